"""What the reading of a file of cases did to each district, which its totals do not show."""

from collections.abc import Sequence

from vaxdash.page_kit.page import Note
from vaxdash.questions.districts.page.rows import Row, by_week
from vaxdash.questions.districts.report.wording import named, week_text
from vaxdash.tables import Draft
from vaxdash.tables.cells import as_text, name_key
from vaxdash.tables.places import merges, places_of
from vaxdash.text.language import _

_MOST_DISTRICTS, _MOST_WEEKS = 12, 2


def missing_weeks(rows: Sequence[Row]) -> list[Note]:
    gaps = []
    for row in rows:
        weeks = [week_text(day) for day, x in by_week(row, "weekly").items() if x is None]
        gaps += [f"{row['name']} ({named(weeks, _MOST_WEEKS)})"] if weeks else []
    message = _("These weeks have no report, and are not taken as zero: {names}.")
    return [Note(message.format(names=named(gaps, _MOST_DISTRICTS)), warning=True)] * bool(gaps)


def respellings(draft: Draft) -> list[Note]:
    """List the names that were read as another. The reader itself lists those joined by a code."""
    table, column = draft.table, draft.reading.role("place_column")
    if not table or not column or column not in table.columns:
        return []
    rows = set(zip(table.columns[column], places_of(table, draft.reading) or [], strict=True))
    names = {name_key(place.name): place.name for _cell, place in rows}
    same, pairs = merges(draft.reading.same), set()
    for cell, place in rows:
        key = name_key(place.name)
        if name_key(cell) == key and as_text(cell) != (name := names.get(same.get(key, key))):
            pairs.add(f"{as_text(cell)} = {name}")
    message = _("These spellings are read as one place: {names}.")
    return [Note(message.format(names=named(sorted(pairs), _MOST_DISTRICTS)))] * bool(pairs)
