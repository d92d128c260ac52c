"""What an upload will replace, for its preview."""

from vaxdash.loading.entries import entries_of
from vaxdash.loading.ignored import entry_warnings, label_at
from vaxdash.loading.overlay import BORROWED, CHOICES, REPORTED, in_force
from vaxdash.page_kit.controls import entry_text
from vaxdash.page_kit.declarations import value_at
from vaxdash.page_kit.page import Note
from vaxdash.presets.places import place_name
from vaxdash.scenario.fields import is_empty
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses
from vaxdash.text.language import _

# What is seen to change, where an entry only says how other fields are filled.
_SEEN_IN = {"supply.typical_doses": ("supply.initial_stock", "supply.production_per_day")}


def consequences(before: Scenario, after: Scenario, upload: str) -> list[Note]:
    """List what the upload replaces, and warn of the entries that it leaves with no effect."""
    old, new = entries_of(before), entries_of(after)
    paths = [entry.path for entry in new if entry.upload == upload and not entry.set_aside_for]
    paths += [path for path in in_force(old) if path not in in_force(new)]
    if all(entry in new for entry in old if entry.path == REPORTED):
        paths = [path for path in paths if path != REPORTED]  # each series is kept
    replaced = [
        entry_text(seen, value)
        for path in paths
        for seen in _SEEN_IN.get(path, (path,))
        if path not in (*CHOICES, BORROWED, "districts")  # whose dialogs name what they replace
        and not is_empty(value := value_at(before, seen))
        and value != value_at(after, seen)
    ]
    if place_name(before.place) != place_name(after.place):
        replaced.append(f"{label_at('place.preset')} ({place_name(before.place)})")
    sentence = _("This replaces: {entries}.").format(
        entries=format_clauses(dict.fromkeys(replaced))
    )
    earlier = entry_warnings(before)
    warnings = [one.text for one in entry_warnings(after) if one not in earlier]
    return [Note(text, warning=True) for text in [sentence] * bool(replaced) + warnings]
