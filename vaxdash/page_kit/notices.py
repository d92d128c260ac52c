"""What the page says about a scenario as a whole: its subject, and what became of its entries."""

import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.all_ages import is_number
from vaxdash.loading.belonging import rivals_of
from vaxdash.loading.edit import DISCARD, KEEP
from vaxdash.loading.entries import entries_of
from vaxdash.loading.overlay import in_force
from vaxdash.loading.paths import is_within
from vaxdash.loading.set_aside import PART_SUFFIX, can_be_kept, family_of, set_aside
from vaxdash.page_kit.controls import entry_text
from vaxdash.presets.places import check_preset, place_name, preset_name
from vaxdash.report.inputs import choice_label
from vaxdash.scenario.entries import Entry, Owner
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses, format_list
from vaxdash.text.language import _, use_language

_LONGEST_SUBJECT_LETTERS = 60


def subject_of(scenario: Scenario) -> str:
    """Name the disease and the place in a way that suits a file name, the same in any language."""
    with use_language("en"):
        words = f"{scenario.disease.name or scenario.disease.preset} {place_name(scenario.place)}"
    return "-".join(re.findall(r"\w+", words.lower()))[:_LONGEST_SUBJECT_LETTERS]


def describe_set_aside(scenario: Scenario) -> dict[str, Any] | None:
    """Describe the notice: a sentence for each earlier disease or place, and its buttons' edits."""
    entries = set_aside(scenario)
    texts: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for entry in entries:  # an upload comes after the figure that it covered
        texts[_earlier(scenario, entry.set_aside_for)][entry.path] = _text_of(entry)
    sentence = _("Set aside, as entered for {earlier}: {entries}.")
    lines = [
        sentence.format(earlier=earlier, entries=format_clauses(dict.fromkeys(named.values())))
        for earlier, named in texts.items()
    ]
    keep = {KEEP: True} if can_be_kept(entries, scenario.disease.preset) else None
    return {"lines": lines, "keep": keep, "discard": {DISCARD: True}} if lines else None


def describe_side_effects(before: Scenario, after: Scenario) -> str:
    """Say what edits did to boxes that the user did not touch, but for setting them aside."""
    old, new = in_force(entries_of(before)), in_force(entries_of(after))
    aside = {entry.path for entry in after.entries if entry.set_aside_for}
    gone = [entry for path, entry in old.items() if path not in new and path not in aside]
    # An upload has said all this in its preview.
    typed = [path for path, entry in new.items() if entry != old.get(path) and not entry.upload]
    rivals = [rival for path in typed for rival in rivals_of(path) if ".fit." not in rival]
    sentences = []
    if replaced := [_text_of(x) for x in gone if x.value and is_within(x.path, *rivals)]:
        sentences.append(_("This replaces: {entries}.").format(entries=format_clauses(replaced)))
    doses = [
        entry_text(path, value)
        for name in ("initial_stock", "production_per_day")
        if (path := f"supply.{name}") not in new and (value := getattr(after.supply, name))
    ]
    if doses and any(entry.path == "supply.typical_doses" for entry in gone):
        sentence = _("With no doses of your own, a typical campaign's are assumed: {entries}.")
        sentences.append(sentence.format(entries=format_clauses(doses)))
    return " ".join(sentences)


def _text_of(entry: Entry) -> str:
    value: Any = entry.value
    if entry.path == "place.population" and isinstance(value, list) and all(map(is_number, value)):
        value = round(sum(value))
    return entry_text(entry.path, value)


def _earlier(scenario: Scenario, setting: dict[Owner, str]) -> str:
    """Name the disease, place or vaccine in which a setting differs from the scenario's."""
    if "first_day" in setting:
        return _("other figures on the first day")
    names = []
    disease = scenario.disease.preset
    earlier = setting.get("disease", setting.get("vaccine_family", disease))
    if earlier not in (disease, family_of(disease)):
        is_influenza = "disease" not in setting and earlier.startswith("influenza")
        names.append(
            _("Influenza") if is_influenza else choice_label(scenario.disease, "preset", earlier)
        )
    elif setting.get("vaccine") not in (None, scenario.vaccine.preset):
        names.append(choice_label(scenario.vaccine, "preset", setting["vaccine"]))
    here = in_force(entries_of(scenario))["place.preset"].value
    if (place := setting.get("place")) not in (None, here):
        own_names = (
            str(entry.value)
            for entry in scenario.entries
            if entry.path == "place.name" and entry.set_aside_for.get("place") == place
        )
        names.append(next(own_names, "") or _place_name(str(place)))
    return format_list(names or [_("another place")])


def _place_name(place: str) -> str:
    with suppress(InputError):  # a link can hold anything
        check_preset(preset := place.removesuffix(PART_SUFFIX))
        part = _("{country} (part)").format(country=preset_name(preset))
        return preset_name(preset) if preset == place else part
    return _("another place")
