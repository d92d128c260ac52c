"""The counts that a table offers: columns, sets of columns by age, or rows under one label."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.ages import Ages, find_ages, finest_chain
from vaxdash.file_reading.cells import Cell, as_text, is_error, is_missing, words
from vaxdash.file_reading.headers import fit, topics_in
from vaxdash.file_reading.numbers import is_number, rough_number
from vaxdash.file_reading.scales import split_scale
from vaxdash.file_reading.table import SheetTable

_MOST_MEASURES_IN_A_COLUMN = 30
_DOSE_TOPICS = {"first", "second", "completed"}


@dataclass(frozen=True)
class Measure:
    """A column of counts; in a long table, only its rows where `label` holds `value`."""

    name: str
    column: str
    description: str  # all that the file says of it
    label: str | None = None
    value: str = ""
    parts: tuple["Measure", ...] = ()  # if it is the sum of a column for each age group
    part_of: str = ""  # the name of that sum, for such a part
    age_from: int | None = None
    has_daily_twin: bool = field(default=False, compare=False)
    sums_columns: bool = field(default=False, compare=False)

    def rows(self, table: SheetTable) -> Sequence[int]:
        if self.label is None:
            return range(len(table.lines))
        return [row for row, c in enumerate(table.columns[self.label]) if as_text(c) == self.value]

    def figures(self, table: SheetTable) -> list[float | None]:
        """Roughly read, to compare measures: the chosen one is read with more care."""
        if self.parts:
            rows = zip(*(part.figures(table) for part in self.parts), strict=True)
            return [sum(filter(None, row)) for row in rows]
        cells = table.columns[self.column]
        read = {cell: rough_number(cell) for cell in set(cells)}
        return [read[cells[row]] for row in self.rows(table)]

    def total(self, table: SheetTable) -> float:
        return sum(filter(None, self.figures(table)))


def whole_column(table: SheetTable, name: str) -> Measure:
    return Measure(name, name, table.heading(name))


def _is_figure(cell: Cell) -> bool:
    return is_number(cell) or is_error(cell) or split_scale(cell)[1] is not None


def is_numeric(table: SheetTable, name: str) -> bool:
    cells = table.columns[name]
    sample = [cell for cell in list(dict.fromkeys(cells))[:200] if not is_missing(cell)]
    return bool(sample) and 2 * sum(_is_figure(c) for c in sample) >= len(sample)


def is_code(table: SheetTable, name: str) -> bool:
    """Numbers that label the rows, or just number them."""
    if row_terms.CODE.found_in(name):
        return not (topics_in(name) or terms.TOTAL.found_in(name) or find_ages(name))
    return not row_terms.ROW_NUMBER.removed_from(words(name)).strip() and all(
        as_text(cell) == str(number) for number, cell in enumerate(table.columns[name], 1)
    )


def all_measures(
    table: SheetTable, time_columns: set[str], wanted: str, counts: list[str] | None = None
) -> list[Measure]:
    """`counts` are the columns of counts, if they are known."""
    names = [name for name in table.columns if name not in time_columns]
    numeric = [name for name in names if is_numeric(table, name)]
    counts = counts or [name for name in numeric if not is_code(table, name)] or numeric
    for label in names:
        columns = [name for name in counts if name != label]
        values = [as_text(cell) for cell in dict.fromkeys(table.columns[label]) if cell != ""]
        is_full = 10 * sum(cell == "" for cell in table.columns[label]) <= len(table.lines)
        if columns and is_full and _names_measures(label, values, columns, wanted):
            return [
                labelled(table, name, label, value, with_column=len(columns) > 1)
                for name in columns
                for value in values
            ]
    if wanted == "first_doses" and not any(fit(name, "second_doses") for name in counts):
        # Early in a campaign, the column of second doses is there but still blank.
        counts += [
            name
            for name in names
            if fit(name, "second_doses") and all(map(is_missing, table.columns[name]))
        ]
    return _with_age_groups_joined(table, counts)


def labelled(table: SheetTable, column: str, label: str, value: str, with_column: bool) -> Measure:
    is_dose_number = value.isdecimal() and row_terms.DOSE_NUMBER.found_in(label)
    description = f"{'dose ' * is_dose_number}{value} {table.heading(column)}"
    name = f"{label}={value}" + f": {column}" * with_column
    return Measure(name, column, description, label, value)


def _names_measures(label: str, values: list[str], columns: list[str], wanted: str) -> bool:
    """Whether a column says, row by row, what the count beside it is."""
    if not 0 < len(values) <= _MOST_MEASURES_IN_A_COLUMN or any("://" in v for v in values):
        return False
    if wanted.endswith("_doses"):
        if any(topics_in(name) & {"first", "second"} for name in [label, *columns]):
            return False
        is_short = all(len(value) <= 2 for value in values)
        return (row_terms.DOSE_NUMBER.found_in(label) and is_short) or any(
            fit(value, wanted) for value in values
        )
    counts = [name for name in columns if not terms.RATE.found_in(name)]
    if any(topics_in(name) - {"other", "cases"} or fit(name, wanted) > 2 for name in counts):
        return False
    named = [topics for value in values if (topics := topics_in(value) - _DOSE_TOPICS)]
    if row_terms.MEASURE.found_in(label):
        return bool(named)
    # Remarks such as "arrived late" do not make a column one of measures.
    is_plain = not any(terms.DOSES.found_in(name) for name in columns)
    return is_plain * (len(values) == len(named) == 1) + len(set(named)) > 1


def _with_age_groups_joined(table: SheetTable, names: list[str]) -> list[Measure]:
    """ "deaths_0_59" and "deaths_60_plus" are one measure, "deaths_*"."""
    by_stem: dict[str, dict[str, Ages]] = defaultdict(dict)
    for name in names:
        if found := find_ages(name):
            by_stem[found[1]][name] = found[0]
    measures = {name: whole_column(table, name) for name in names}
    for stem, groups in by_stem.items():
        chain = finest_chain(groups)
        if len(chain) > 1 and groups[list(chain)[-1]].last == max(a.last for a in groups.values()):
            parts = tuple(
                replace(measures[name], part_of=stem, age_from=first)
                for name, first in chain.items()
            )
            description = terms.AGE.removed_from(words(stem))
            for name in groups.keys() - {parts[0].name}:
                del measures[name]
            measures[parts[0].name] = Measure(stem, parts[0].column, description, parts=parts)
    return list(measures.values())
