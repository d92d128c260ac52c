"""Rows are added up only if they count one thing: not two diseases, or receipts and issues."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby, islice

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.ages import ages_of
from vaxdash.file_reading.cells import Cell, as_text, is_missing
from vaxdash.file_reading.diseases import (
    diseases_in,
    diseases_meant,
    names_another_disease,
    names_disease,
)
from vaxdash.file_reading.headers import is_no_count, topics_in
from vaxdash.file_reading.month_names import is_weekday, letters, month_number
from vaxdash.file_reading.options import AmbiguousFileError
from vaxdash.file_reading.rows import Entry, which_rows
from vaxdash.file_reading.scales import is_scale
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.language import _

_MOST_VALUES_JUDGED = 500


def values_of(cells: Sequence[Cell], rows: Sequence[int]) -> list[str]:
    texts = (as_text(cell) for cell in dict.fromkeys(cells[row] for row in rows))
    kept = (text for text in texts if not (is_missing(text) or row_terms.is_total_label(text)))
    return list(islice(kept, _MOST_VALUES_JUDGED))


def which_value(table: SheetTable, name: str, disease: str | None) -> AmbiguousFileError:
    question = which_rows(table, name, _("Which “{name}” do you want?"))
    ours = {key: text for key, text in question.choices.items() if names_disease(text, disease)}
    question.choices = ours | question.choices
    return question


def refuse_mixtures(
    table: SheetTable,
    entries: list[Entry],
    labels: Sequence[str],
    unsettled: Sequence[str],
    disease: str | None,
    heading: str = "",
    is_supply: bool = False,
) -> None:
    """`unsettled` are the labels on which the user has said nothing. `heading` is the counts'."""
    rows = [entry.row for entry in entries]
    if terms.CUMULATIVE.found_in(heading) and len({e.date for e in entries}) == len(entries):
        # One running total goes on, whatever the source or status beside it becomes.
        unsettled = [name for name in unsettled if _take_turns(table.columns[name], entries)]
    values = {name: values_of(table.columns[name], rows) for name in unsettled}
    # A name makes a better question than its code, and plain evidence than a header.
    for is_mixed in (holds_different_things, partial(_is_headed_as_mixed, heading)):
        for name in sorted(unsettled, key=terms.IDENTIFIER.found_in):
            if is_mixed(name, values[name]) or _are_countries(table, name, values[name], entries):
                raise which_value(table, name, disease)
    # Shipments from two sources add up. Deaths from two sources are the same deaths.
    sources = [name for name in labels if row_terms.ORIGIN.found_in(name)]
    known = [
        name
        for name in labels
        if name not in values or _adds_up(name, values[name]) or (is_supply and name in sources)
    ]
    for name in unsettled:
        meant = " ".join(found for value in values[name] for found in diseases_meant(value))
        is_about_it = len(values[name]) == 1 or row_terms.PRODUCT.found_in(name)
        if disease and is_about_it and names_another_disease(meant, disease):
            raise which_value(table, name, disease)
        # A remark or a waybill number sets single rows apart, and makes no series of its own.
        if name in known or not 1 < len(values[name]) <= len(rows) / 2:
            continue
        is_flag = any(map(row_terms.YES.is_all_of, values[name]))
        alternates = not (name in sources or is_flag) and _take_turns(table.columns[name], entries)
        has_one_row_a_date = len({entry.date for entry in entries}) == len(entries)
        if _tells_rows_apart(table, entries, name, known) or (alternates and has_one_row_a_date):
            raise which_value(table, name, disease)


def _take_turns(cells: Sequence[Cell], entries: list[Entry]) -> bool:
    """Whether values come back after others, as time goes on."""
    in_order = (cells[entry.row] for entry in sorted(entries, key=lambda entry: entry.date))
    runs = [cell for cell, _run in groupby(filter(None, in_order))]
    return len(runs) > len(set(runs)) + 1


def holds_different_things(name: str, values: list[str]) -> bool:
    if len({frozenset(diseases_meant(value)) for value in values} - {frozenset()}) > 1:
        return True
    is_name = row_terms.PLACE.found_in(name) or row_terms.NOTES.found_in(name)
    if len(values) < 2 or is_name or row_terms.ORIGIN.found_in(name):
        return False
    others = (row_terms.NOT_VACCINE, row_terms.OUTGOING, terms.PLANNED, terms.RATE)
    if any(other.found_in(value) for value in values for other in others):
        return True
    named = [topics_in(value) - {"first", "second", "completed", "given"} for value in values]
    is_product = all(row_terms.BRANDS.found_in(v) or diseases_in(v) for v in values)
    return sum(map(bool, named)) > 1 or (
        not is_product
        and 0 < sum(map(bool, map(diseases_in, values))) < len(values)
        and not row_terms.PRODUCT.found_in(name)
    )


def _is_headed_as_mixed(heading: str, name: str, values: list[str]) -> bool:
    """Goods add up if they are counted in doses, or are all plainly vaccines."""
    are_vaccines = terms.DOSES.found_in(heading) or all(
        diseases_meant(value) or row_terms.VACCINE.found_in(f"{name} {value}") for value in values
    )
    is_coded = all(len(value) <= 2 for value in values)
    is_goods = row_terms.GOODS.found_in(name) and not (are_vaccines or is_coded)
    return len(values) > 1 and (is_goods or row_terms.DIFFERENT_THINGS.found_in(name))


def _are_countries(table: SheetTable, name: str, values: list[str], entries: list[Entry]) -> bool:
    """Those of a world file, and not those that shipments come from."""
    countries = sum(map(row_terms.is_country_name, values))
    is_named_so = row_terms.COUNTRY.found_in(name)
    if len(values) < 2 or not (is_named_so or (countries > 1 and 2 * countries > len(values))):
        return False
    if row_terms.ORIGIN.found_in(name) or any(map(row_terms.DONORS.found_in, values)):
        return False
    # A world file has a row for nearly every country on every date.
    pairs = {(entry.date, table.columns[name][entry.row]) for entry in entries}
    dates = {entry.date for entry in entries}
    return (
        is_named_so or row_terms.PLACE.found_in(name) or len(pairs) > 0.6 * len(dates) * len(values)
    )


def _adds_up(name: str, values: list[str]) -> bool:
    """By the header, or by values that are plainly products, sexes, ages or donors."""
    if row_terms.UNIT.found_in(name):
        return all(
            terms.DOSES.found_in(v) or terms.VIALS.found_in(v) or is_scale(v) for v in values
        )
    if row_terms.ADDS_UP.found_in(name) or is_no_count(name):
        return True
    if all(is_weekday(letters(value)) or month_number(letters(value)) for value in values):
        return True
    kinds = (row_terms.BRANDS, row_terms.MEN, row_terms.WOMEN, row_terms.PLACE, row_terms.DONORS)
    plain = sum(
        any(kind.found_in(value) for kind in kinds)
        or ages_of(value) is not None
        or row_terms.is_country_name(value)
        for value in values
    )
    return 3 * plain >= len(values)


def _tells_rows_apart(
    table: SheetTable, entries: list[Entry], name: str, known: Sequence[str]
) -> bool:
    """Whether it is all that differs between two rows of one date."""
    beside = [table.columns[label] for label in known if not terms.IDENTIFIER.found_in(label)]
    first: dict[object, Cell] = {}
    for entry in entries:
        value = table.columns[name][entry.row]
        if first.setdefault((entry.date, *(c[entry.row] for c in beside)), value) != value:
            return True
    return False
