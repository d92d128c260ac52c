"""People by age, from a table as a statistics office publishes it."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from vaxdash.errors import InputError
from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.age_table import age_table, ages_in, is_year
from vaxdash.file_reading.ages import Ages, describe_groups
from vaxdash.file_reading.breakdown import label_columns, without_double_counts
from vaxdash.file_reading.cells import Sheet, as_text, is_missing
from vaxdash.file_reading.choice import separate_names, sum_of_columns
from vaxdash.file_reading.counting import is_settled
from vaxdash.file_reading.headers import topics_in
from vaxdash.file_reading.measures import is_code, is_numeric, whole_column
from vaxdash.file_reading.mixtures import refuse_mixtures, which_value
from vaxdash.file_reading.numbers import is_number, parse_numbers
from vaxdash.file_reading.options import AmbiguousFileError, ReadOptions
from vaxdash.file_reading.population_checks import (
    check_against_place,
    check_total,
    whole_set_of_groups,
)
from vaxdash.file_reading.reading import Offers, Remarks
from vaxdash.file_reading.rows import (
    Entry,
    leave_out_or_ask,
    offered_filters,
    parse_filters,
    rows_passing,
)
from vaxdash.file_reading.scales import which_unit
from vaxdash.file_reading.table import SheetTable, read_sheets, sheet_named
from vaxdash.file_reading.units import column_units
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_MOST_FOR_SHARES = 101  # percentages, with their rounding


@dataclass(frozen=True)
class PeopleByAge:
    age_from: list[int]  # rising from 0; the last group has no end
    people: list[float]
    sheet: str
    age_column: str
    columns: list[str]
    remarks: Remarks

    def facts(self) -> list[tuple[str, str]]:
        total = _("{total} in all, from column “{column}”").format(
            total=format_number(sum(self.people)), column=" + ".join(self.columns)
        )
        return [
            *[(_("Sheet"), self.sheet)] * bool(self.sheet),
            (_("Age groups"), describe_groups(self.age_from)),
            (_("Population"), total),
        ]


def read_people_by_age(
    content: bytes,
    options: ReadOptions | None = None,
    offers: Offers | None = None,
    expected_people: float | None = None,
) -> PeopleByAge:
    """Asks and refuses as `reader.read_series` does. `expected_people` is the place's so far."""
    options, offers = options or ReadOptions(), offers or Offers()
    remarks = Remarks(accepted=options.accept)
    sheet, whole, age_column = _find(read_sheets(content, options.encoding), options, offers)
    aged = whole.keep([row for row, c in enumerate(whole.columns[age_column]) if ages_in(c)])
    about_age = {name for name in whole.columns if _is_about_age(aged, name)} | {age_column}
    years = [
        name
        for name, cells in aged.columns.items()
        if all(map(is_year, cells)) and 2 * len(set(cells)) <= len(cells)
    ]
    labels = [*label_columns(aged, about_age | set(years)), *years]
    counts = [
        name
        for name in aged.columns
        if name not in (*about_age, *labels) and is_numeric(aged, name) and not is_code(aged, name)
    ]
    offers.columns.update({name: name for name in counts})
    offers.filters.extend(offered_filters(aged, labels))
    named = [whole.named(name, "column") for name in separate_names(options.column, whole)]
    columns = named or _likeliest(counts)

    filters = parse_filters(whole, options.where)
    table = whole.keep(rows_passing(whole, filters, remarks))
    for name in years:
        if name not in filters and len(set(filter(is_year, table.columns[name]))) > 1:
            raise which_value(aged, name, None)
    by_ages: dict[Ages, float] = defaultdict(float)
    for column in dict.fromkeys(columns):
        found = _people(table, age_column, column, labels, filters, options, remarks)
        for ages, people in found.items():
            by_ages[ages] += people
    groups = whole_set_of_groups(by_ages, remarks)
    for reason, lines in remarks.left_out.items():
        if reason not in ("filter", "part") and min(lines) in table.lines:
            remarks.first_rows[reason] = table.row_text(table.lines.index(min(lines)))
    people_in = [round(by_ages[ages], 6) for ages in groups]
    if expected_people and options.unit is None:
        check_against_place(sum(people_in), expected_people)
    return PeopleByAge(list(groups.values()), people_in, sheet.name, age_column, columns, remarks)


def _find(
    sheets: Sequence[Sheet], options: ReadOptions, offers: Offers
) -> tuple[Sheet, SheetTable, str]:
    offers.sheets.extend(sheet.name for sheet in sheets if sheet.name)
    if options.sheet is not None and offers.sheets:
        sheets = [sheet_named(sheets, options.sheet)]
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    found = [(sheet, *table) for sheet in shown if (table := age_table(sheet))]
    if not found:
        labels = {cell for sheet in shown for row in sheet.rows[:50] for cell in row[:50]}
        if sum(isinstance(c, str) and not is_number(c) and bool(ages_in(c)) for c in labels) > 1:
            raise InputError(_("No column of numbers was found beside the ages."))
        raise InputError(_("No ages were found. Label the rows or columns as in 0-4, 5-9 and 80+."))
    if len(found) > 1:
        names = [sheet.name for sheet, _table, _ages in found]
        raise AmbiguousFileError(_("Which sheet do you want?"), "sheet", names)
    return found[0]


def _is_about_age(table: SheetTable, name: str) -> bool:
    """Such as the last year of each group. "Population by age" is not."""
    is_named_so = terms.AGE.found_in(name) and not terms.POPULATION.found_in(name)
    return (
        is_named_so and not row_terms.is_total_label(name) and len(set(table.columns[name])) < 150
    )


def _likeliest(counts: list[str]) -> list[str]:
    """Everyone; or else men and women."""
    likely = [
        name
        for name in counts
        if not (terms.SUMMARY.found_in(name) or topics_in(name) - {"other", "given"})
    ]
    men = [name for name in likely if row_terms.MEN.found_in(name)]
    women = [name for name in likely if row_terms.WOMEN.found_in(name)]
    rest = [name for name in likely if (name in men) == (name in women)]
    wholes = [name for name in rest if row_terms.is_total_label(name)]
    wholes = wholes or [name for name in rest if terms.POPULATION.is_all_of(name)]
    if len(wholes) == 1 or (
        len(rest) == 1 and (len(likely) == 1 or terms.POPULATION.found_in(rest[0]))
    ):
        return wholes or rest
    if len(men) == len(women) == 1 and men != women and len(rest) <= 1:
        return [*men, *women]
    if not counts:
        raise InputError(_("No column of numbers was found beside the ages."))
    parts = [name for name in likely if not (is_year(name) or row_terms.is_total_label(name))]
    choices = {name: name for name in counts} | sum_of_columns(parts)
    raise AmbiguousFileError(_("Which column is the population?"), "column", choices)


def _people(
    table: SheetTable,
    age_column: str,
    column: str,
    labels: list[str],
    filters: dict[str, set[str]],
    options: ReadOptions,
    remarks: Remarks,
) -> dict[Ages, float]:
    """One column's people in each group of ages, checked against the file's own total."""
    ages = list(map(ages_in, table.columns[age_column]))
    figures = _figures(table, column, ages, options, remarks)
    groups = sorted(set(filter(None, ages)))
    # The rules for totals among regions compare date by date, and serve for ages alike.
    as_date = {group: datetime.date.fromordinal(at) for at, group in enumerate(groups, 1)}
    entries, totals, of_no_age = [], [], 0.0
    for row, (group, figure) in enumerate(zip(ages, figures, strict=True)):
        label, cell = as_text(table.columns[age_column][row]), table.columns[column][row]
        if group and figure is not None and figure >= 0:
            entries.append(Entry(row, as_date[group], figure))
        elif group and cell in ("-", "–"):  # nobody, in a statistical table
            entries.append(Entry(row, as_date[group], 0))
        elif group:
            leave_out_or_ask(
                table, row, table.row_text(row) if is_missing(cell) else cell, options, remarks
            )
        elif figure is None or is_year(cell) or terms.SUMMARY.found_in(label):
            remarks.leave_out("note", table.lines[row])
        elif row_terms.is_total_label(label) or row_terms.is_sex(label) or not label:
            remarks.leave_out("total", table.lines[row])
            totals.append(figure)
        else:
            remarks.leave_out("no age", table.lines[row])
            of_no_age += figure
    unfiltered = [name for name in labels if name not in filters]
    refuse_mixtures(table, entries, labels, unfiltered, None)
    unsettled = [name for name in labels if not is_settled(filters.get(name, set()))]
    entries = without_double_counts(table, entries, unsettled, remarks)
    people: dict[Ages, float] = defaultdict(float)
    for entry in _without_repeats(table, entries, [age_column, *labels], options, remarks):
        people[groups[entry.date.toordinal() - 1]] += entry.amount
    if not people:
        raise InputError(_("No column of numbers was found beside the ages."))
    everyone = sum(
        people[group] for group in whole_set_of_groups(people, Remarks(accepted=("total",)))
    )
    check_total(column, everyone, of_no_age, totals, remarks)
    return people


def _figures(
    table: SheetTable, column: str, ages: list[Ages | None], options: ReadOptions, remarks: Remarks
) -> list[float | None]:
    notes = [table.row_text(row) for row, group in enumerate(ages) if not group][-20:]
    cells, factors = column_units(table, whole_column(table, column), notes, options, remarks)
    is_scaled = max(factors) > 1
    marks = {",": ",", ";": "" if is_scaled else "."}
    usual_marks = marks.get(table.delimiter, "" if is_scaled else ".,")
    numbers = parse_numbers(
        cells, options.decimal, whole=max(factors) <= 1000, usual_thousands_marks=usual_marks
    )
    if not any(number and number > 0 for number in numbers):  # one side of a drawn pyramid
        numbers = [number and -number for number in numbers]
    aged = [number for number, group in zip(numbers, ages, strict=True) if group and number]
    if not is_scaled and options.unit is None and 2 * sum(n % 1 > 0 for n in aged) > len(aged):
        if sum(aged) <= _MOST_FOR_SHARES and round(sum(aged)) in (1, 99, 100, 101):
            raise InputError(
                _("“{name}” holds shares. Give numbers of people.").format(name=column)
            )
        raise which_unit(as_text(next(n for n in aged if n % 1)), [1, 1_000, 1_000_000])
    return [n and n * factor for n, factor in zip(numbers, factors, strict=True)]


def _without_repeats(
    table: SheetTable,
    entries: list[Entry],
    labels: list[str],
    options: ReadOptions,
    remarks: Remarks,
) -> list[Entry]:
    """One age twice, with nothing to tell the rows apart, may be two sexes or two years."""
    first: dict[object, Entry] = {}
    for entry in entries if options.repeats != "add" else ():
        key = (entry.date, *(table.columns[name][entry.row] for name in labels))
        if (other := first.setdefault(key, entry)) is entry:
            continue
        if options.repeats is None:
            message = _("Lines {one} and {other} are for the same ages.")
            raise AmbiguousFileError(
                message.format(one=table.lines[other.row], other=table.lines[entry.row]),
                "repeats",
                {"add": _("Add all rows up"), "once": _("Count it once")},
            )
        remarks.leave_out("repeat", table.lines[entry.row])
    return list(first.values()) or entries
