"""Changing a scenario: its entries are changed, and then laid over the presets afresh."""

from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from typing import Any

from pydantic_core import to_jsonable_python

from vaxdash.errors import InputError
from vaxdash.loading.all_ages import ALL_AGES_PATHS, BY_AGE_PATHS, is_number, with_mean
from vaxdash.loading.belonging import rivals_of
from vaxdash.loading.entries import ALWAYS_ENTERED, entries_of, in_order, with_entries
from vaxdash.loading.load import resolve
from vaxdash.loading.overlay import CUSTOM_PLACE, CUSTOM_VACCINE, REPORTED, SHARE, in_force, overlay
from vaxdash.loading.paths import DECLARED_DEFAULTS, field_by_field, is_within, set_value, value_in
from vaxdash.loading.set_aside import can_be_kept, moved, restored
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.places import Context, check_preset
from vaxdash.scenario.entries import Entry
from vaxdash.scenario.fields import Name, Section, is_empty
from vaxdash.scenario.place import CUSTOM
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.validation import validated
from vaxdash.text.language import _

# Among the changes, these keys act on the entries themselves.
UPLOAD, REMOVE, KEEP, DISCARD = (f"entries.{x}" for x in ("upload", "remove", "keep", "discard"))

_MAKES_CUSTOM = {CUSTOM_PLACE: "place.population", CUSTOM_VACCINE: "vaccine.efficacy"}


class _Actions(Section):
    upload: Name = ""  # the changes came through this dialog
    remove: tuple[Name, ...] = ()  # uploads, fields or sections
    keep: bool = False  # put what is set aside in force
    discard: bool = False  # forget what is set aside


def edit_scenario(
    scenario: Scenario, changes: Mapping[str, Any], keep: Collection[Entry] = ()
) -> Scenario:
    """Return a copy with new entries, keyed by dotted path: `{"place.population.2": 1e6}`.

    One number for a list by age is its total or mean. A new preset sets aside the entries that it
    makes wrong, except for those in `keep`.
    """
    try:
        as_json = to_jsonable_python(dict(changes), serialize_unknown=True)
    except ValueError:  # such as a key that is not Unicode
        raise InputError(_("This value is not valid here.")) from None
    given = dict(field_by_field(as_json))
    named = {path: given.pop(path) for path in list(given) if is_within(path, "entries")}
    named.pop("entries", None)  # as when the changes are a whole saved scenario
    actions = validated(_Actions, {x.partition(".")[2]: named[x] for x in named}, ("entries",))

    entries = [x for x in entries_of(scenario) if not _is_removed(x, actions)]
    if actions.keep:
        entries = restored(entries, can_be_kept(scenario))
    values = _as_entered(scenario, in_force(entries), given)
    if "place.country" in given and "place.preset" not in given:
        keep = entries  # the country only lends its ages and contacts to the same place
    # A list of which only some ages were typed is in the groups that were on screen.
    groups = {path: scenario.place.age_groups for path in BY_AGE_PATHS if path not in given}
    new = [
        Entry.model_construct(
            path=path, value=value, upload=actions.upload, age_groups=groups.get(path, ())
        )
        for path, value in values.items()
    ]
    entries = _laid_over(moved(scenario, entries, values, keep), new)
    try:
        edited = overlay(entries)
    except InputError as error:
        if error.field != "start_date" or "start_date" in given or not scenario.start_date:
            raise
        # It came with a file that has gone, but other dates are still counted from it.
        entries = _laid_over(entries, [Entry(path="start_date", value=str(scenario.start_date))])
        edited = overlay(entries)
    return with_entries(edited, _settled(entries, edited))


def replace_values(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """Return a checked copy in which nothing but `changes` differs."""
    document = scenario.model_dump(mode="json")
    for path, value in changes.items():
        set_value(document, path, value)
    return resolve(document).scenario


def _is_removed(entry: Entry, actions: _Actions) -> bool:
    if entry.set_aside_for:
        return actions.discard
    is_named = entry.upload in actions.remove or is_within(entry.path, *actions.remove)
    if entry.path == REPORTED and entry.upload:  # each uploaded series is removed by its own name
        is_named = entry.upload in actions.remove
    return is_named and entry.path not in ALWAYS_ENTERED


def _as_entered(
    scenario: Scenario, active: Mapping[str, Entry], given: Mapping[str, Any]
) -> dict[str, Any]:
    """Turn changes into the values of whole entries."""
    values: dict[str, Any] = {}
    for path, value in given.items():
        field = next((x for x in DECLARED_DEFAULTS if path.startswith(f"{x}.")), None)
        if field:
            whole: dict[str, Any] = {}
            before = values.get(field) or _before_a_part_is_typed(scenario, active, field)
            set_value(whole, field, deepcopy(before))
            set_value(whole, path, value)
            values[field] = value_in(whole, field)
            if value is None and field in BY_AGE_PATHS:
                raise InputError(_("Enter a value; this cannot be blank."), path)
        elif is_number(value) and path in ALL_AGES_PATHS and _has_pattern(active, path, given):
            values[path] = with_mean(scenario, path, value)
        else:
            values[path] = value
    one_dose = "protection.first_dose_efficacy"
    if SHARE in active and any(is_within(path, one_dose) for path in given):
        # They take the place of the slider's entry, which the ones not typed were following.
        shown = scenario.protection.first_dose_efficacy
        values = {f"{one_dose}.{outcome}": share for outcome, share in shown} | values
    disease = scenario.disease.preset
    if scenario.version == 1 and values.get("disease.preset", disease) != disease:
        values.setdefault("version", 2)  # format 1's defaults are COVID-19's
    if values.get("vaccine.preset") == CUSTOM:
        del values["vaccine.preset"]
        values[CUSTOM_VACCINE] = True
    _name_a_custom_place(scenario, values)
    return values


def _before_a_part_is_typed(scenario: Scenario, active: Mapping[str, Entry], field: str) -> Any:
    entry, groups = active.get(field), scenario.place.age_groups
    if field in ALL_AGES_PATHS and active.keys().isdisjoint([field, *rivals_of(field)]):
        return [None] * len(groups)  # the other ages go on following the preset
    if entry and entry.age_groups == groups:
        return entry.value
    return value_in(scenario.model_dump(mode="json"), field)


def _has_pattern(active: Mapping[str, Entry], path: str, given: Mapping[str, Any]) -> bool:
    """Tell whether the user gave this list by age, so that one number for all must scale theirs."""
    changes_ages = given.keys() & {"place.preset", "place.age_groups", "disease.preset"}
    return path in active and isinstance(active[path].value, list) and not changes_ages


def _name_a_custom_place(scenario: Scenario, values: dict[str, Any]) -> None:
    """A custom place is entered as the preset that it starts from, and a choice to make it so."""
    if values.get("place.preset", scenario.place.preset) != CUSTOM:
        if values.get("place.country") in (None, Context.of(scenario).country_code):
            values.pop("place.country", None)
        return
    if values.pop("place.preset", None) or "place.country" in values:
        values[CUSTOM_PLACE] = True
    country = values.pop("place.country", ...)
    if country not in (..., Context.of(scenario).country_code):
        check_preset(CUSTOM, country)
        values["place.preset"] = country or CUSTOM


def _laid_over(entries: Sequence[Entry], new: Sequence[Entry]) -> list[Entry]:
    """What is typed replaces the entries before it. An upload only covers them, until it goes."""
    paths, upload = {entry.path for entry in new}, new[0].upload if new else ""
    rivals = [rival for path in paths for rival in rivals_of(path)]
    kept, covers = [], []
    for entry in entries:
        is_rival = is_within(entry.path, *rivals) and entry.path not in paths
        # A file's own figures may stand under a preset's name, but new ones are judged afresh.
        if entry.value is False and (cause := _MAKES_CUSTOM.get(entry.path)):
            is_rival = any(is_within(path, cause) for path in paths)
        is_replaced = is_rival or (entry.path in paths and upload in ("", entry.upload))
        if entry.set_aside_for or not is_replaced:
            kept.append(entry)
        elif is_rival and upload and DECLARED_DEFAULTS.get(entry.path, ...) is not ...:
            kept.append(entry)
            covers.append(
                Entry(path=entry.path, value=DECLARED_DEFAULTS[entry.path], upload=upload)
            )
    return list(in_order([*kept, *covers, *new]))


def _settled(entries: Sequence[Entry], edited: Scenario) -> list[Entry]:
    """Note the age groups of each new list, and drop the entries that say nothing."""
    usual = DECLARED_DEFAULTS | {
        "vaccine.preset": DISEASES[edited.disease.preset].vaccines[0],
        "schedule.interval_days": None if edited.version > 1 else ...,
        "protection.efficacy_by_age": ...,
    }

    def says_nothing(entry: Entry) -> bool:
        is_blank = is_empty(entry.value) or entry.path in ("vaccine.preset", "schedule.second_dose")
        is_typed = not (entry.upload or entry.set_aside_for)
        return is_typed and is_blank and entry.value == usual.get(entry.path, ...)

    return [
        entry.model_copy(update={"age_groups": edited.place.age_groups})
        if entry.path in BY_AGE_PATHS and isinstance(entry.value, list) and not entry.age_groups
        else entry
        for entry in entries
        if not says_nothing(entry)
    ]
