"""What the page says about a scenario as a whole: what it is about, and what is set aside."""

import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.edit import DISCARD, KEEP
from vaxdash.loading.set_aside import PART_SUFFIX, can_be_kept, family_of, set_aside
from vaxdash.page_kit.controls import entry_text
from vaxdash.presets.places import check_preset, place_name, preset_name
from vaxdash.report.inputs import choice_label
from vaxdash.scenario.entries import Owner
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
    texts = defaultdict(list)
    for entry in entries:
        texts[_earlier(scenario, entry.set_aside_for)].append(entry_text(entry.path, entry.value))
    sentence = _("Set aside, as entered for {earlier}: {entries}.")
    lines = [
        sentence.format(earlier=earlier, entries=format_clauses(dict.fromkeys(named)))
        for earlier, named in texts.items()
    ]
    keep = {KEEP: True} if can_be_kept(entries, scenario.disease.preset) else None
    return {"lines": lines, "keep": keep, "discard": {DISCARD: True}} if lines else None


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
    if (place := setting.get("place")) not in (None, scenario.place.preset):
        names.append(_place_name(str(place)))
    return format_list(names or [_("another place")])


def _place_name(place: str) -> str:
    with suppress(InputError):  # a link can hold anything
        check_preset(preset := place.removesuffix(PART_SUFFIX))
        part = _("{country} (part)").format(country=preset_name(preset))
        return preset_name(preset) if preset == place else part
    return _("another place")
