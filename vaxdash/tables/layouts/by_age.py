"""Finding a table by age on a sheet, and laying it out with a row for each age."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, pairwise

from vaxdash.tables.cells import Cell, Sheet, as_text, filled, is_missing, quoted, words
from vaxdash.tables.layouts.table import Table, header_above, header_index, is_numeric, table_under
from vaxdash.tables.limits import SEARCHED_ROWS, check_shape
from vaxdash.tables.reading import FileQuestion, Reading
from vaxdash.tables.spellings.ages import OLDEST_AGE, Ages, ages_of, find_ages, months_of
from vaxdash.tables.spellings.month_names import letters, month_number
from vaxdash.tables.spellings.numbers import is_number
from vaxdash.tables.words import labels
from vaxdash.tables.words import vocabulary as terms
from vaxdash.tables.words.headers import is_no_count, kind_named
from vaxdash.text.language import _

_FEWEST_BARE_AGES = 5


@lru_cache(maxsize=16_384)
def ages_in(cell: Cell) -> Ages | None:
    """A spreadsheet turns "5-9" into 5 September, and "10-14" into October 2014."""
    if isinstance(cell, datetime.date):
        other = cell.year % 100 if cell.day == 1 and cell.month > 9 else cell.day
        return Ages(min(cell.month, other), max(cell.month, other))
    text = as_text(cell)
    match = re.fullmatch(r"(\d\d?)[-/]([^\W\d]{3,4})\.?|([^\W\d]{3,4})\.?[-/](\d\d)", text)
    if match and (month := month_number(letters(text), in_any_language=False)):
        other = int(match[1] or match[4])
        return Ages(min(month, other), max(month, other))
    return None if len(text) > 40 or re.search(r"\d{4}", text) else ages_of(text)


def is_year(cell: Cell) -> bool:
    return re.fullmatch(r"(?:19|20)\d\d", as_text(cell)) is not None


def age_table(sheet: Sheet, reading: Reading) -> tuple[Table, str] | None:
    """Return the table, and its column of ages."""
    column: str | None
    is_told = reading.header_row is not None
    for header in [header_index(sheet, reading.header_row or 0)] if is_told else _headers(sheet):
        table = table_under(sheet, header)
        if header is not None and any(
            map(_is_header_of_ages, sheet.rows[max(header - 1, 0) : header + 1])
        ):
            table, column = _unpivoted(table), "age"
        elif column := (
            reading.age_column and table.named(reading.age_column, "age_column")
        ) or _age_column(table):
            table = _stacked(table, column)
        if column and any(map(ages_in, table.columns[column])):
            plain = _with_plain_ends(_with_words_as_ages(table.columns[column], reading))
            return _with_sections(
                replace(table, columns=table.columns | {column: plain}), column
            ), column
    return None


def plain_table(sheet: Sheet, reading: Reading) -> Table | None:
    """Return the table over the first row that has a name and a figure."""
    if reading.header_row is not None:
        return table_under(sheet, header_index(sheet, reading.header_row))
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        figures = [cell for cell in row if is_number(cell)]
        if len(figures) < len(filled(row)) and not all(map(is_year, figures)):
            return table_under(sheet, _header(sheet, index))
    return None


def _headers(sheet: Sheet) -> Iterator[int | None]:
    tried: set[int | None] = set()
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        if _is_header_of_ages(row):
            under = [
                c for below in sheet.rows[index + 1 : index + 2] for c in below if not is_missing(c)
            ]
            has_sexes = (
                len(under) > 2 and not any(map(is_number, under)) and "#" not in as_text(under[0])
            )
            yield index + has_sexes
        is_data = len(tried) < 5 and any(map(ages_in, row)) and any(map(is_number, row))
        if is_data and (header := _header(sheet, index)) not in tried:
            tried.add(header)
            yield header


def _with_words_as_ages(cells: Sequence[Cell], reading: Reading) -> Sequence[Cell]:
    """Adults begin where the numbered groups end. Only the user knows where the elderly do."""
    last = max(ages.last for ages in map(ages_in, set(cells)) if ages)
    named = [cell for cell in dict.fromkeys(cells) if _is_age_in_words(cell)]
    old = [cell for cell in named if labels.ELDERLY.found_in(as_text(cell))]
    if last >= OLDEST_AGE or not named or (len(old) == len(named) and last < 49):
        return cells
    old_from = reading.old_from if len(old) < len(named) else last + 1
    if old and old_from is None:
        message = _("From what age is “{value}”?").format(value=quoted(old[0]))
        raise FileQuestion(
            message, "old_from", [str(age) for age in (50, 55, 60, 65, 70) if age > last + 1]
        )
    adults = f"{last + 1}-{old_from - 1}" if old and old_from else f"{last + 1}+"
    return [f"{old_from}+" if cell in old else adults if cell in named else cell for cell in cells]


def _is_age_in_words(cell: Cell) -> bool:
    text = as_text(cell)
    return not re.search(r"\d", text) and (
        labels.ADULTS.found_in(text) or labels.ELDERLY.found_in(text)
    )


def _header(sheet: Sheet, first_data_row: int) -> int | None:
    """Years are numbers, but may head the columns."""
    header = header_above(sheet, first_data_row)
    for index in range(first_data_row - 1, -1 if header is None else header, -1):
        numbers = [cell for cell in sheet.rows[index] if is_number(cell)]
        is_total = any(labels.is_total_label(as_text(cell)) for cell in sheet.rows[index])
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


def _age_column(table: Table) -> str | None:
    def score(name: str) -> tuple[bool, bool, int]:
        values = list(dict.fromkeys(table.columns[name]))[:300]
        aged = [cell for cell in values if ages_in(cell)]
        has_groups = sum(isinstance(c, str) and not is_number(c) for c in aged) > 1
        is_ages = has_groups or terms.AGE.found_in(name) or _count_up(values)
        return is_ages and len(aged) > 1, has_groups, terms.AGE.found_in(name)

    best = max(table.columns, key=score, default=None)
    return best if best is not None and score(best)[0] else None


def _stacked(table: Table, ages: str) -> Table:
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


def _with_sections(table: Table, ages: str) -> Table:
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
        rest = terms.FILLER.removed_from(words(found[1].replace("*", " ")))
        return ages, " ".join(rest.split())
    if re.fullmatch(r"\d{4}-\d\d-\d\d", name):
        return datetime.date.fromisoformat(name), ""
    if ages_in(name):
        return name, ""
    if said := [word for word in words(name).split() if _is_age_in_words(word)]:
        return " ".join(said), " ".join(word for word in words(name).split() if word not in said)
    match = re.fullmatch(r"(\D+?)[ _]?(\d{1,3})|(\d{1,3})[ _](\D+)", name)
    sex = match and (match[1] or match[4])
    if match and sex and (labels.is_sex(sex) or labels.is_total_label(sex)):
        return match[2] or match[3], sex
    return None


def _unpivoted(wide: Table) -> Table:
    has_figures = zip(*(map(is_number, cells) for cells in wide.columns.values()), strict=True)
    wide = wide.keep([row for row, figures in enumerate(has_figures) if any(figures)])
    numeric = [name for name in wide.columns if is_numeric(wide, name)]
    aged = {name: found for name in numeric if (found := _split(name))}
    if len(stems := {rest for _ages, rest in aged.values()}) == 1:
        totals = (name for name in numeric if labels.is_total_label(name) and name not in aged)
        aged = {n: (a, "") for n, (a, _rest) in aged.items()} | {n: (n, "") for n in totals}
    if aged and all(a.last < OLDEST_AGE for ages, _rest in aged.values() if (a := ages_in(ages))):
        # The old may stand next, under a word that we do not know.
        after = numeric[max(map(numeric.index, aged)) + 1 :]
        unknown = (n for n in after if not (labels.HEADER_WORDS.found_in(n) or is_no_count(n)))
        aged |= {name: (name, min(stems) if len(stems) > 1 else "") for name in unknown}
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
    title = " ".join([wide.title, *(n for n in wide.columns if n not in aged)])
    lines = [line for line in wide.lines for _name in aged]
    under = {"population": " ".join(sorted(stem for stem in stems if kind_named(stem)))}
    sources = {at: "population" if name in aged else name for at, name in wide.sources.items()}
    return replace(
        wide, columns=columns, lines=lines, title=title, subheadings=under, sources=sources
    )
