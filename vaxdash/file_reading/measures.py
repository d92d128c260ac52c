"""Which columns hold the counts that are wanted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.cells import as_text, is_missing, words
from vaxdash.file_reading.numbers import is_number, rough_number
from vaxdash.file_reading.options import NO_COLUMN, AmbiguousFileError
from vaxdash.file_reading.table import SheetTable, closest
from vaxdash.text.language import N_, _

WHICH_COLUMN = {
    "doses": N_("Which column holds the doses delivered?"),
    "first_doses": N_("Which column holds the first doses?"),
    "second_doses": N_("Which column holds the second doses?"),
    "admissions": N_("Which column holds the new hospital admissions?"),
    "deaths": N_("Which column holds the deaths?"),
    "cases": N_("Which column holds the new cases?"),
}
_MOST_MEASURES_IN_A_COLUMN = 30
_DOSE_NUMBERS = (terms.FIRST, terms.PARTLY, terms.SECOND, terms.COMPLETED)
_DOSE_TOPICS = {"first", "second", "completed"}
_EXPLAINED = (
    *(terms.ADMISSIONS, terms.DEATHS, terms.DOSES, terms.THOUSANDS, terms.MILLIONS),
    *(terms.CUMULATIVE, terms.NEW, terms.WEEKLY, terms.TOTAL, terms.ANY_COUNT, terms.GIVEN),
    *(terms.IN_HOSPITAL, terms.DATE, terms.FILLER, terms.CASES),
)


class NoLikelyColumn(AmbiguousFileError):
    """No header names what is wanted, so this may well be the wrong sheet."""


@dataclass(frozen=True)
class Measure:
    """A column of counts; in a long table, only its rows where `label` holds `value`."""

    name: str
    column: str
    label: str | None = None
    value: str = ""
    has_daily_twin: bool = field(default=False, compare=False)
    sums_columns: bool = field(default=False, compare=False)

    @property
    def description(self) -> str:
        if self.label is None:
            return self.column
        is_dose_number = self.value.isdecimal() and terms.DOSE_NUMBER.found_in(self.label)
        return f"{'dose ' * is_dose_number}{self.value} {self.column}"

    def rows(self, table: SheetTable) -> Sequence[int]:
        if self.label is None:
            return range(len(table.lines))
        return [row for row, c in enumerate(table.columns[self.label]) if as_text(c) == self.value]


def is_numeric(table: SheetTable, name: str) -> bool:
    cells = table.columns[name]
    sample = [cell for cell in list(dict.fromkeys(cells))[:200] if not is_missing(cell)]
    return bool(sample) and 2 * sum(map(is_number, sample)) >= len(sample)


def _is_code(name: str) -> bool:
    return terms.CODE.found_in(name) and not (topics_in(name) or terms.TOTAL.found_in(name))


def _numbers_the_rows(table: SheetTable, name: str) -> bool:
    cells = table.columns[name]
    return not terms.ROW_NUMBER.removed_from(words(name)).strip() and all(
        as_text(cell) == str(number) for number, cell in enumerate(cells, 1)
    )


def topics_in(text: str) -> set[str]:
    """What a header or a label says is counted."""
    topics = {
        "deaths": terms.DEATHS,
        "admissions": terms.ADMISSIONS,
        "in hospital": terms.IN_HOSPITAL,
        "delivered": terms.DELIVERED,
        "given": terms.GIVEN,
        "first": terms.FIRST,
        "second": terms.SECOND,
        "completed": terms.COMPLETED,
        "other": terms.OTHER_COUNT,
    }
    return {topic for topic, found in topics.items() if found.found_in(text)}


def all_measures(table: SheetTable, time_columns: set[str], wanted: str) -> list[Measure]:
    names = [name for name in table.columns if name not in time_columns]
    numeric = [name for name in names if is_numeric(table, name)]
    counts = [n for n in numeric if not (_is_code(n) or _numbers_the_rows(table, n))] or numeric
    for label in names:
        columns = [name for name in counts if name != label]
        values = [as_text(cell) for cell in dict.fromkeys(table.columns[label]) if cell != ""]
        is_full = 10 * sum(cell == "" for cell in table.columns[label]) <= len(table.lines)
        if columns and is_full and _names_measures(label, values, columns, wanted):
            return [
                Measure(f"{label}={value}" + f": {name}" * (len(columns) > 1), name, label, value)
                for name in columns
                for value in values
            ]
    if wanted == "first_doses" and not any(_fit(name, "second_doses") for name in counts):
        # Early in a campaign, the column of second doses is there but still blank.
        counts += [
            name
            for name in names
            if _fit(name, "second_doses") and all(map(is_missing, table.columns[name]))
        ]
    return [Measure(name, name) for name in counts]


def _names_measures(label: str, values: list[str], columns: list[str], wanted: str) -> bool:
    """Whether a column says, row by row, what the count beside it is."""
    if not 0 < len(values) <= _MOST_MEASURES_IN_A_COLUMN or any("://" in v for v in values):
        return False
    if wanted.endswith("_doses"):
        if any(topics_in(name) & {"first", "second"} for name in [label, *columns]):
            return False
        is_code = all(len(value) <= 2 for value in values)
        return (terms.DOSE_NUMBER.found_in(label) and is_code) or any(
            _fit(value, wanted) for value in values
        )
    if any(topics_in(name) - {"other"} for name in columns if not terms.RATE.found_in(name)):
        return False
    named = [frozenset(topics) for value in values if (topics := topics_in(value) - _DOSE_TOPICS)]
    if terms.MEASURE.found_in(label):
        return bool(named)
    # Remarks such as "arrived late" do not make a column one of measures.
    is_plain = not any(terms.DOSES.found_in(name) for name in columns)
    return is_plain * (len(values) == len(named) == 1) + len(set(named)) > 1


def _fit(text: str, wanted: str) -> int:
    """3: the header says so. 2: it very likely means it. 1: it is just "count". 0: it is not."""
    topics = topics_in(text)
    if terms.RATE.found_in(text) or (
        terms.NOT_COVID.found_in(text) and not wanted.endswith("doses")
    ):
        return 0
    if wanted.endswith("_doses"):
        if terms.OTHER_DOSE.found_in(text) or topics & {"deaths", "admissions", "other"}:
            return 0
        if "delivered" in topics and "given" not in topics:
            return 0
        if wanted == "second_doses":
            return (
                0 if "first" in topics else 3 if "second" in topics else 2 * ("completed" in topics)
            )
        if topics & {"second", "completed"}:
            return 0
        if terms.PARTLY.found_in(text):
            return 3 * terms.NEW.found_in(text)
        return 3 if "first" in topics else 2 * terms.VACCINATED.found_in(text)
    if wanted == "doses":
        if terms.NOT_DELIVERED_DOSES.found_in(text) or topics & {"deaths", "other"}:
            return 0
        if "delivered" in topics and "given" not in topics:
            return 3
        if topics or terms.OTHER_DOSE.found_in(text):
            return 0
        if terms.DOSES.found_in(text):
            return 2
    elif "deaths" in topics:
        return 3 * (wanted == "deaths")
    elif wanted == "cases" and terms.CASES.found_in(text):
        return 3 * (topics == {"other"} and not terms.NOT_NEW_CASES.found_in(text))
    elif wanted == "admissions" and topics & {"admissions", "in hospital"}:
        is_flow = "admissions" in topics or terms.ENTERING.found_in(text)
        return 3 * (is_flow and not terms.NOT_ALL_ADMISSIONS.found_in(text))
    is_plain = not (topics or _unexplained(text, wanted) or terms.DOSES.found_in(text))
    return int(is_plain or re.fullmatch(r"#\d+", text) is not None)


def _unexplained(text: str, wanted: str) -> frozenset[str]:
    rest = words(text)
    dose_numbers = _DOSE_NUMBERS if wanted.endswith("_doses") else ()
    for known in (*dose_numbers, *_EXPLAINED):
        rest = known.removed_from(rest)
    return frozenset(rest.split())


def named_measures(
    table: SheetTable, measures: Sequence[Measure], names: Sequence[str], option: str
) -> list[Measure]:
    """The user's choice: a listed measure, or any column at all."""
    by_name = {measure.name: measure for measure in measures}
    chosen = []
    for wanted in names:
        if (name := closest(wanted, by_name)) is not None:
            chosen.append(_marked_if_sum(table, measures, by_name[name]))
        elif option != "second_column" or wanted != NO_COLUMN:
            column = table.named(wanted, option)
            of_column = [measure for measure in measures if measure.column == column]
            if len(of_column) > 1:  # adding different measures up would mean nothing
                message = _("“{name}” holds several different counts. Which one?")
                raise AmbiguousFileError(
                    message.format(name=column), option, [m.name for m in of_column]
                )
            chosen.append(Measure(column, column))
    return list(dict.fromkeys(chosen))


def likeliest_measure(
    table: SheetTable, measures: Sequence[Measure], wanted: str, date_column: str
) -> Measure:
    option = "second_column" if wanted == "second_doses" else "column"
    if not measures and option == "column":
        raise InputError(_("No column of numbers was found beside the dates."))
    fits = {measure: _fit(measure.description, wanted) for measure in measures}
    best = max(fits.values(), default=0)
    others = [measure for measure in measures if not fits[measure]]
    if best == 1 and any(topics_in(measure.description) - {"other"} for measure in others):
        best = 0  # a bare "total" beside first and second doses is not a delivery
    if wanted == "doses" and best < 3 and _is_about_doses_given(others, date_column):
        best = 0
    if best == 0:
        choices = [m.name for m in measures] + [NO_COLUMN] * (option == "second_column")
        raise NoLikelyColumn(_(WHICH_COLUMN[wanted]), option, choices)

    # "New deaths" and "total deaths" are one family; "deaths, men" is another.
    likely = [measure for measure in measures if fits[measure] == best]
    if wanted == "doses" and all(terms.PLANNED.found_in(m.description) for m in likely):
        # What came may stand beside the plan under a plainer name.
        likely += [
            m
            for m in measures
            if m not in likely and (fits[m] == 2 or terms.ACTUAL.found_in(m.name))
        ]
        if any(fits[measure] < best for measure in likely):
            raise AmbiguousFileError(
                _(WHICH_COLUMN[wanted]), option, [measure.name for measure in likely]
            )
    families: dict[frozenset[str], list[Measure]] = {}
    for measure in likely:
        families.setdefault(_unexplained(measure.description, wanted), []).append(measure)
    plainest = min(families, key=len)
    of_covid = [m for m in families[plainest] if terms.COVID.found_in(m.description)]
    if not wanted.endswith("doses") and 0 < len(of_covid) < len(families[plainest]):
        # Beside a column that names the disease, the others count other patients too.
        named = [measure for measure in likely if terms.COVID.found_in(measure.description)]
        return likeliest_measure(table, named, wanted, date_column)
    chosen = _within_family(table, families[plainest], wanted)
    if chosen is not None and all(
        _is_lesser(table, rivals, rest - plainest, chosen) and plainest < rest
        for rest, rivals in families.items()
        if rest != plainest
    ):
        return _marked_if_sum(table, measures, chosen)
    # Of a column for each product and a total, the total.
    for total in measures:
        parts = [measure for measure in likely if measure != total]
        if terms.TOTAL.found_in(total.name) and fits[total] and _adds_up(table, parts, total):
            return replace(total, sums_columns=True)
    raise AmbiguousFileError(_(WHICH_COLUMN[wanted]), option, [measure.name for measure in likely])


def _is_about_doses_given(others: Sequence[Measure], date_column: str) -> bool:
    """Plain "doses" beside a date of vaccination, or beside first doses, are not deliveries."""
    return topics_in(date_column) == {"given"} or any(
        _fit(measure.description, "first_doses") for measure in others
    )


def _numbers(table: SheetTable, measure: Measure) -> list[float | None]:
    cells = table.columns[measure.column]
    read = {cell: rough_number(cell) for cell in set(cells)}
    return [read[cells[row]] for row in measure.rows(table)]


def _sum(table: SheetTable, measure: Measure) -> float:
    return sum(filter(None, _numbers(table, measure)))


def _adds_up(table: SheetTable, parts: Sequence[Measure], total: Measure) -> bool:
    return len(parts) > 1 and sum(_sum(table, part) for part in parts) == _sum(table, total)


def _marked_if_sum(table: SheetTable, measures: Sequence[Measure], chosen: Measure) -> Measure:
    parts = [measure for measure in measures if measure != chosen]
    is_sum = header_style(chosen) == "total" and _adds_up(table, parts, chosen)
    return replace(chosen, sums_columns=is_sum)


def header_style(measure: Measure) -> str:
    text = measure.description
    if terms.CUMULATIVE.found_in(text):
        return "cumulative"
    if terms.WEEKLY.found_in(text):
        return "weekly"
    return "new" if terms.NEW.found_in(text) else "total" if terms.TOTAL.found_in(text) else ""


def _is_lesser(
    table: SheetTable, rivals: list[Measure], extra_words: frozenset[str], ours: Measure
) -> bool:
    """Whether longer headers name a part of the count, rather than another version of it."""
    return terms.BREAKDOWN.found_in(" ".join(extra_words)) or all(
        _sum(table, rival) < 0.5 * _sum(table, ours)
        for rival in rivals
        if header_style(ours) == header_style(rival)
    )


def _within_family(table: SheetTable, family: list[Measure], wanted: str) -> Measure | None:
    by_style: dict[str, Measure] = {}
    for measure in family:
        twin = by_style.setdefault(header_style(measure), measure)
        if twin != measure and _numbers(table, twin) != _numbers(table, measure):
            return None
    if len(by_style) > 1:
        by_style.pop("weekly", None)
    new = by_style.get("new") or by_style.get("") or by_style.get("total")
    running = by_style.get("cumulative") or by_style.get("total") or by_style.get("")
    if new is None or running is None or new == running:
        return new or running or family[0]
    if (
        header_style(new) == ""
        and header_style(running) == "total"
        and not _accumulates(table, new, running)
    ):
        return None
    counts, totals = _numbers(table, new), _numbers(table, running)
    if not wanted.endswith("doses") or len(counts) != len(totals):
        return new
    # Doses are all needed: those on days with no figure, and those before the file begins.
    has_gaps = any(c is None and t for c, t in zip(counts, totals, strict=True))
    starts_late = wanted != "doses" and max(filter(None, totals), default=0) > _sum(table, new)
    is_smoothed = terms.PEOPLE_SO_FAR.found_in(running.name) and not _accumulates(
        table, new, running
    )
    return replace(running, has_daily_twin=True) if has_gaps or starts_late or is_smoothed else new


def _accumulates(table: SheetTable, new: Measure, running: Measure) -> bool:
    """Whether most rows' total, less their count, is another row's total."""
    counts, totals = _numbers(table, new), _numbers(table, running)
    seen = {0.0, *totals}
    pairs = [(c, t) for c, t in zip(counts, totals, strict=False) if c and t is not None]
    return 2 * sum(total - count in seen for count, total in pairs) >= len(pairs)
