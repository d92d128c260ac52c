"""A line list has one row for each person, so its rows are counted and no column is added up."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.cells import as_text, is_missing, quoted
from vaxdash.file_reading.diseases import diseases_in
from vaxdash.file_reading.headers import fit, is_no_count, topics_in, unexplained
from vaxdash.file_reading.measures import is_code, is_numeric
from vaxdash.file_reading.mixtures import values_of, which_value
from vaxdash.file_reading.numbers import rough_number
from vaxdash.file_reading.options import ROWS, AmbiguousFileError, Kind, ReadOptions
from vaxdash.file_reading.reading import SERIES, Remarks
from vaxdash.file_reading.table import SheetTable
from vaxdash.file_reading.timeline import Timeline
from vaxdash.text.language import _

_MOST_OUTCOMES = 12
_MOST_UNNAMED_OUTCOMES = 5
_FEWEST_SERIAL_NUMBERS = 4
_YES_OR_NO_CODES = ({0, 1}, {1, 2, 9, 97, 98, 99})


def count_the_rows() -> dict[str, str]:
    return {ROWS: _("Count the rows: each is one person")}


def is_line_list(kind: Kind, timeline: Timeline, options: ReadOptions) -> bool:
    """Only if columns describe single people, and none may hold a count. Asks if one may."""
    if options.column:
        return options.column == (ROWS,) and ROWS not in timeline.table.columns
    table = timeline.dated_rows()
    names = [name for name in table.columns if name not in timeline.time_columns]
    numeric = [name for name in names if is_numeric(table, name)]
    has_ids = any(_holds_ids(table, name) for name in names)
    if kind == "deliveries" or (any(map(terms.SUMMARY.found_in, numeric)) and not has_ids):
        return False
    has_ages = any(terms.AGE.found_in(name) and is_no_count(name) for name in numeric)
    has_sex = any(map(row_terms.SEX.found_in, names))
    is_of_event = kind in topics_in(timeline.column) or terms.ONSET.found_in(timeline.column)
    has_outcomes = any(map(row_terms.OUTCOME.found_in, names))
    # A report has one row a date, or as many on each.
    shares_dates = len(set(timeline.dates) - {None}) < len(table.lines)
    signs = sum((has_ages, has_ids, has_sex, is_of_event, has_outcomes, shares_dates))
    if signs + (not is_regular(timeline)) < 3 or (
        is_regular(timeline) and not (has_ages or has_ids)
    ):
        return False
    others = [name for name in numeric if not _describes_a_person(table, name)]
    counts = [name for name in others if any(fit(name, wanted) for wanted in SERIES[kind])]
    # "Décès" over 1 and 2 may be small counts, or codes for yes and no.
    unclear = [
        name
        for name in numeric
        if any(fit(name, wanted) for wanted in SERIES[kind])
        and not (row_terms.MANY.found_in(name) or _holds_ids(table, name))
        and ((has_ages and _are_distinct(table, name)) or 2 in _codes(table, name))
    ]
    if unclear:
        message = _("Is each row one person, or does a column hold the counts?")
        raise AmbiguousFileError(message, "column", count_the_rows() | {n: n for n in unclear})
    return not counts and (not others or (has_ages and signs >= 4))


def is_regular(timeline: Timeline) -> bool:
    """A report has as many rows on each of its evenly spaced dates. People fall ill unevenly."""
    rows = Counter(dated for dated in timeline.dates if dated)
    gaps = {(later.start - earlier.start).days for earlier, later in pairwise(sorted(rows))}
    is_even = len(gaps) <= 1 or all(dated.days > 1 for dated in rows)
    return is_even and len(set(rows.values())) == 1


def _are_distinct(table: SheetTable, name: str) -> bool:
    return len(set(table.columns[name])) == len(table.lines) >= _FEWEST_SERIAL_NUMBERS


def _is_serial(table: SheetTable, name: str) -> bool:
    numbers = (rough_number(cell) or 0 for cell in table.columns[name])
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    return _are_distinct(table, name) and steps in ({1}, {-1})


def _holds_ids(table: SheetTable, name: str) -> bool:
    if terms.IDENTIFIER.found_in(name):
        return len(set(table.columns[name])) > 0.8 * len(table.lines)
    if row_terms.ONE_PERSON.is_all_of(name):
        return _are_distinct(table, name)
    is_of_many = row_terms.MANY.found_in(name) and not row_terms.ROW_NUMBER.is_all_of(name)
    return is_numeric(table, name) and _is_serial(table, name) and not is_of_many


def _codes(table: SheetTable, name: str) -> set[float | None]:
    """The column's numbers, if they may all be answers of yes or no."""
    numbers = {rough_number(cell) for cell in set(table.columns[name])} - {None}
    return numbers if any(numbers <= codes for codes in _YES_OR_NO_CODES) else set()


def _describes_a_person(table: SheetTable, name: str) -> bool:
    if is_no_count(name) or is_code(table, name) or _holds_ids(table, name):
        return True
    is_answer = bool(_codes(table, name))
    is_coded = is_answer or row_terms.OUTCOME.found_in(name) or row_terms.DOSE_NUMBER.found_in(name)
    return is_coded and not row_terms.MANY.found_in(name)


def people_counted(
    kind: Kind, timeline: Timeline, filtered_on: set[str], options: ReadOptions, remarks: Remarks
) -> tuple[Timeline, ReadOptions]:
    """The rows of the people whom `kind` counts, with a column of ones, and how to read it."""
    table = timeline.table
    everyone = range(len(table.lines))
    values = {
        name: values_of(cells, everyone)
        for name, cells in table.columns.items()
        if name not in timeline.time_columns | filtered_on
    }
    for name, texts in values.items():
        others = list(filter(row_terms.NO_CASE.found_in, texts)) if kind == "cases" else []
        diseases = {disease for text in texts for disease in diseases_in(text)}
        if row_terms.HISTORY.found_in(name):
            continue
        is_disease = row_terms.DISEASE.found_in(name) and len(texts) > 1
        if is_disease or (len(texts) <= _MOST_OUTCOMES and (others or len(diseases) > 1)):
            question = which_value(table, name, options.disease)
            if len(others) == 1 and len(texts) > 2:
                label = _("All but “{value}”").format(value=quoted(others[0]))
                question.choices = {f"{name}!={others[0]}": label} | question.choices
            raise question
    rows = list(everyone)
    if kind in ("deaths", "admissions") and not any(_is_outcome(kind, n) for n in filtered_on):
        rows = _with_the_outcome(kind, timeline, values, options, remarks)
    remarks.leave_out("filter", *set(table.lines).difference(table.lines[row] for row in rows))
    kept = timeline.keep(rows)
    # A footnote or a total under the list is nobody.
    filled = zip(
        *([not is_missing(c) for c in cells] for cells in kept.table.columns.values()), strict=True
    )
    ones = [
        1.0 if dated or sum(cells) > max(1, len(cells) // 2) else ""
        for dated, cells in zip(kept.dates, filled, strict=True)
    ]
    remarks.note(_("Each row is counted as one person."))
    has_ids = any(terms.IDENTIFIER.found_in(name) for name in table.columns)
    settled = {
        "counts": "new",
        "unit": 1,
        "repeats": options.repeats or (None if has_ids else "add"),
    }
    with_ones = replace(kept.table, columns={**kept.table.columns, ROWS: ones})
    return replace(kept, table=with_ones), options.model_copy(update=settled)


def _is_outcome(kind: Kind, name: str) -> bool:
    return row_terms.OUTCOME.found_in(name) or kind in topics_in(name)


def _with_the_outcome(
    kind: Kind,
    timeline: Timeline,
    values: dict[str, list[str]],
    options: ReadOptions,
    remarks: Remarks,
) -> list[int]:
    """Those who died, or were admitted, if the list also holds others."""
    table, dated = timeline.table, timeline.dated_rows()
    everyone = list(range(len(table.lines)))
    few = {
        name: texts
        for name, texts in values.items()
        if 0 < len(texts) <= _MOST_OUTCOMES
        and not (row_terms.HISTORY.found_in(name) or _holds_ids(dated, name))
    }
    own_topics = {kind, "in hospital"} if kind == "admissions" else {kind}
    is_dated_by_event = kind in topics_in(timeline.column)
    # "Admitted" as an outcome leaves out those who were, and have since gone home.
    for name, texts in few.items() if kind == "deaths" or not is_dated_by_event else ():
        if own_topics & topics_in(name) and "2" not in texts:
            matches = [text for text in texts if row_terms.YES.is_all_of(text)]
        else:
            matches = [text for text in texts if kind == "deaths" and kind in topics_in(text)]
        if len({text.casefold() for text in matches}) > 1 and any(
            unexplained(text, kind) or terms.ANY_COUNT.found_in(text) for text in matches
        ):
            raise which_value(table, name, None)
        if matches:
            message = _("Only the rows with {name} “{value}” are counted.")
            remarks.note(message.format(name=name, value=" / ".join(matches)))
            return [row for row in everyone if as_text(table.columns[name][row]) in matches]
    if is_dated_by_event:
        cells = table.columns[timeline.column]
        is_of_others_too = len(timeline.alternatives) > 1
        return [row for row in everyone if not (is_of_others_too and is_missing(cells[row]))]
    for name, texts in few.items():
        is_coded = kind in topics_in(name) and all(len(text) <= 2 for text in texts)
        if (row_terms.OUTCOME.found_in(name) or is_coded) and not terms.AGE.found_in(name):
            raise which_value(table, name, None)
    # A cause of death that most rows lack does not make it a list of the dead.
    full = [n for n, c in table.columns.items() if 2 * sum(map(is_missing, c)) < len(everyone)]
    named = {topic for text in [table.title, *full] for topic in topics_in(text)}
    if kind in named or options.column:
        return everyone
    for name, texts in few.items():
        is_known = row_terms.ADDS_UP.found_in(name) or is_no_count(name)
        if not is_known and 1 < len(texts) <= _MOST_UNNAMED_OUTCOMES:
            raise which_value(table, name, None)
    topics = named.union(*map(topics_in, table.columns))
    if topics & {"cases", "deaths", "admissions"} or terms.ONSET.found_in(timeline.column):
        message = _("Each row is one person, but no column says what became of them.")
        raise AmbiguousFileError(message, "column", count_the_rows())
    return everyone
