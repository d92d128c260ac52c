"""Finding a table by age on a sheet, and laying it out with a row for each age."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.ages import Ages, ages_of, find_ages, months_of
from vaxdash.file_reading.cells import Cell, Sheet, as_text, is_missing
from vaxdash.file_reading.limits import SEARCHED_ROWS, check_shape
from vaxdash.file_reading.measures import is_numeric
from vaxdash.file_reading.month_names import letters, month_number
from vaxdash.file_reading.numbers import is_number
from vaxdash.file_reading.table import SheetTable, header_above, table_under

_FEWEST_BARE_AGES = 5


def ages_in(cell: Cell) -> Ages | None:
    """A spreadsheet turns "5-9" into 5 September, and "10-14" into October 2014."""
    if isinstance(cell, datetime.date):
        other = cell.year % 100 if cell.day == 1 and cell.month > 9 else cell.day
        return Ages(*sorted((cell.month, other)))
    text = as_text(cell)
    match = re.fullmatch(r"(\d\d?)[-/]([^\W\d]{3,4})\.?|([^\W\d]{3,4})\.?[-/](\d\d)", text)
    if match and (month := month_number(letters(text), in_any_language=False)):
        return Ages(*sorted((month, int(match[1] or match[4]))))
    return None if len(text) > 40 or re.search(r"\d{4}", text) else ages_of(text)


def is_year(cell: Cell) -> bool:
    return re.fullmatch(r"(?:19|20)\d\d", as_text(cell)) is not None


def age_table(sheet: Sheet) -> tuple[SheetTable, str] | None:
    """The table, and its column of ages."""
    tried: set[int | None] = set()
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        if _is_header_of_ages(row):
            under = [
                c for below in sheet.rows[index + 1 : index + 2] for c in below if not is_missing(c)
            ]
            last = index + (len(under) > 2 and not any(map(is_number, under)))  # a row of sexes
            return _unpivoted(table_under(sheet, last, last + 1))
        if not (any(map(ages_in, row)) and any(map(is_number, row))):
            continue
        header = _header(sheet, index)
        if header not in tried and len(tried) < 5:
            tried.add(header)
            table = table_under(sheet, header, index)
            if column := _age_column(table):
                table = _stacked(table, column)
                plain = {column: _with_plain_ends(table.columns[column])}
                return _with_sections(replace(table, columns=table.columns | plain), column), column
    return None


def _header(sheet: Sheet, first_data_row: int) -> int | None:
    """Years are numbers, but may head the columns."""
    header = header_above(sheet, first_data_row)
    while header and (ages := ages_in(sheet.rows[header][0])) and ages.first == 0:
        header = header_above(sheet, header)  # that was the youngest group, with no figure
    for index in range(first_data_row - 1, -1 if header is None else header, -1):
        numbers = [cell for cell in sheet.rows[index] if is_number(cell)]
        is_total = any(row_terms.is_total_label(as_text(cell)) for cell in sheet.rows[index])
        if numbers and all(map(is_year, numbers)) and not is_total:
            return index
    return header


def _count_up(cells: Sequence[Cell]) -> bool:
    """0, 1, 2 or 0, 5, 10, which no counts do."""
    texts = list(dict.fromkeys(as_text(cell) for cell in cells if is_number(cell)))
    runs = ([str(step * n) for n in range(_FEWEST_BARE_AGES)] for step in (1, 5, 10))
    return texts[:_FEWEST_BARE_AGES] in runs


def _is_header_of_ages(row: Sequence[Cell]) -> bool:
    groups = {ages for cell in row if not is_number(cell) and (ages := ages_in(cell))}
    has_counts = any(is_number(cell) and not is_year(cell) for cell in row)
    return _count_up(row) or (len(groups) > 1 and not has_counts)


def _age_column(table: SheetTable) -> str | None:
    def score(name: str) -> tuple[bool, bool, int]:
        values = list(dict.fromkeys(table.columns[name]))[:300]
        aged = [cell for cell in values if ages_in(cell)]
        has_groups = sum(isinstance(c, str) and not is_number(c) for c in aged) > 1
        is_ages = has_groups or terms.AGE.found_in(name) or _count_up(values)
        return is_ages and len(aged) > 1, has_groups, terms.AGE.found_in(name)

    best = max(table.columns, key=score, default=None)
    return best if best is not None and score(best)[0] else None


def _stacked(table: SheetTable, ages: str) -> SheetTable:
    """A printed table may go on in further blocks of the same columns, side by side."""
    blocks: dict[str, list[Sequence[Cell]]] = {}
    for name, cells in table.columns.items():
        blocks.setdefault(name.partition(" #")[0], []).append(cells)
    count = len(blocks.get(ages, ()))
    if count < 2 or any(len(columns) != count for columns in blocks.values()):
        return table
    stacked: dict[str, Sequence[Cell]] = {name: list(chain(*c)) for name, c in blocks.items()}
    return replace(table, columns=stacked, lines=list(table.lines) * count)


def _with_plain_ends(cells: Sequence[Cell]) -> list[Cell]:
    """In any language, a label with one number that adjoins all the others is the open group."""
    known = list(filter(None, map(ages_in, set(cells))))
    first, last = min(ages.first for ages in known), max(ages.last for ages in known)
    plain: dict[Cell, str] = {}
    for cell in set(cells):
        numbers = [int(number) for number in re.findall(r"\d+", as_text(cell)[:60])]
        if len(numbers) == 1 and not ages_in(cell):
            if numbers[0] in (last, last + 1):
                plain[cell] = f"{numbers[0]}+"  # `finest_chain` knows "over 79" after 75-79
            elif first and numbers[0] in (first - 1, first):
                plain[cell] = f"0-{first - 1}"
    # Groups in months that follow on within a year become one group, in two rows.
    in_months = {found: cell for cell in set(cells) if (found := months_of(as_text(cell)))}
    for younger, older in pairwise(sorted(in_months)):
        if older[0] == younger[1] + 1 and older[0] % 12:
            years = f"{younger[0] // 12}-{older[1] // 12}"
            plain |= {in_months[younger]: f"{years} (a)", in_months[older]: f"{years} (b)"}
    return [plain.get(cell, cell) for cell in cells]


def _with_sections(table: SheetTable, ages: str) -> SheetTable:
    """Headings such as "Men" and "Women", each over a run of ages, become a column."""
    sections, current, seen = [], "", set()
    repeats = False
    for row, cell in enumerate(table.columns[ages]):
        cells = [column[row] for column in table.columns.values()]
        texts = [as_text(c) for c in cells if c != "" and not is_number(c)]
        if ages_in(cell):
            repeats |= (key := (cell, *texts)) in seen
            seen.add(key)
        elif texts:
            current = texts[0]
        sections.append(current)
    if not repeats or len(set(sections)) < 2:
        return table
    return replace(table, columns={**table.columns, "section": sections})


def _split(name: str) -> tuple[Cell, str] | None:
    """ "Men 0-4" gives its ages and "Men"."""
    name = name.partition(" #")[0]
    if found := find_ages(name):
        ages = f"{found[0].first}-{found[0].last}"
        return ages, terms.FILLER.removed_from(found[1].replace("*", " ")).strip(" _-")
    if re.fullmatch(r"\d{4}-\d\d-\d\d", name):
        return datetime.date.fromisoformat(name), ""
    if ages_in(name):
        return name, ""
    match = re.fullmatch(r"(\D+?)[ _]?(\d{1,3})|(\d{1,3})[ _](\D+)", name)
    sex = match and (match[1] or match[4])
    if match and sex and (row_terms.is_sex(sex) or row_terms.is_total_label(sex)):
        return match[2] or match[3], sex
    return None


def _unpivoted(wide: SheetTable) -> tuple[SheetTable, str]:
    has_figures = zip(*(map(is_number, cells) for cells in wide.columns.values()), strict=True)
    wide = wide.keep([row for row, figures in enumerate(has_figures) if any(figures)])
    numeric = [name for name in wide.columns if is_numeric(wide, name)]
    aged = {name: found for name in numeric if (found := _split(name))}
    if len({rest for _ages, rest in aged.values()}) == 1:
        totals = (name for name in numeric if row_terms.is_total_label(name) and name not in aged)
        aged = {n: (a, "") for n, (a, _rest) in aged.items()} | {n: (n, "") for n in totals}
    check_shape(len(wide.lines), len(aged))
    rows = range(len(wide.lines))
    columns: dict[str, Sequence[Cell]] = {
        name: [cell for cell in cells for _name in aged]
        for name, cells in wide.columns.items()
        if name not in numeric or (name not in aged and all(is_year(c) for c in cells if c != ""))
    }
    columns["group"] = [rest for _row in rows for _ages, rest in aged.values()]
    columns["age"] = [ages for _row in rows for ages, _rest in aged.values()]
    columns["population"] = [wide.columns[name][row] for row in rows for name in aged]
    # The unit may stand over the first column.
    title = " ".join([wide.title, *(name for name in wide.columns if name not in aged)])
    lines = [line for line in wide.lines for _name in aged]
    return replace(wide, columns=columns, lines=lines, title=title, subheadings={}), "age"
