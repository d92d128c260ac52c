"""Changing a scenario: its entries are changed, and then laid over the presets afresh."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from pydantic_core import to_jsonable_python

from vaxdash.errors import InputError
from vaxdash.loading.all_ages import BY_AGE_PATHS
from vaxdash.loading.belonging import is_blank, outdated_by, rivals_of
from vaxdash.loading.changes import entry_values, is_new, saved_sections
from vaxdash.loading.entries import ALWAYS_ENTERED, entries_of, in_order, with_entries
from vaxdash.loading.load import resolve
from vaxdash.loading.overlay import (
    BORROWED,
    CHOICES,
    CUSTOM_PLACE,
    CUSTOM_VACCINE,
    REPORTED,
    in_force,
    overlay,
)
from vaxdash.loading.paths import (
    DECLARED_DEFAULTS,
    FIELDS,
    NO_DEFAULT,
    field_by_field,
    is_within,
    set_value,
)
from vaxdash.loading.set_aside import after_change_of_presets, disease_after, with_copies_kept
from vaxdash.presets.diseases import DISEASES
from vaxdash.scenario.entries import Entry
from vaxdash.scenario.fields import Name, Section, is_empty
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.validation import validated
from vaxdash.text.language import _

# Among the changes, these keys act on the entries themselves.
UPLOAD, REMOVE, KEEP, DISCARD = (f"entries.{x}" for x in ("upload", "remove", "keep", "discard"))

_MAKES_CUSTOM = {CUSTOM_PLACE: "place.population", CUSTOM_VACCINE: "vaccine.efficacy"}
_REMOVABLE = {*FIELDS, *CHOICES} - {*ALWAYS_ENTERED, "entries"}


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

    # One age's figure goes into its list as the other changes leave it.
    one_age = [x for x in given if is_within(x, *BY_AGE_PATHS) and x not in BY_AGE_PATHS]
    if one_age and (len(one_age) < len(given) or actions != _Actions(upload=actions.upload)):
        others = {path: given.pop(path) for path in list(given) if path not in one_age}
        scenario = _edited(scenario, others, actions, keep)
        actions = _Actions(upload=actions.upload)
    edited = _edited(scenario, given, actions, keep)
    if not actions.upload and (sections := saved_sections(as_json, edited)):
        return _read_as_saved(edited, sections)
    return edited


def replace_values(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """Return a checked copy in which nothing but `changes` differs."""
    document = scenario.model_dump(mode="json")
    for path, value in changes.items():
        set_value(document, path, value)
    return resolve(document).scenario


def _edited(
    scenario: Scenario, given: Mapping[str, Any], actions: _Actions, keep: Collection[Entry]
) -> Scenario:
    entries = _without(entries_of(scenario), actions.remove)
    values = entry_values(scenario, in_force(entries), given)
    presets = dict(values)
    if CUSTOM_PLACE in values and "place.preset" in values:
        # Another country only lends its ages and contacts to the same place.
        del presets[CUSTOM_PLACE], presets["place.preset"]
    entries = after_change_of_presets(scenario, entries, presets, entries if actions.keep else keep)
    if actions.keep:
        entries = with_copies_kept(entries, disease_after(scenario, values))
    if actions.discard:
        entries = [entry for entry in entries if not entry.set_aside_for]

    # A list of which only some ages were typed is in the groups that were on screen.
    groups = {path: scenario.place.age_groups for path in BY_AGE_PATHS if path not in given}
    new = [
        Entry.model_construct(
            path=path, value=value, upload=actions.upload, age_groups=groups.get(path, ())
        )
        for path, value in values.items()
    ]
    outdated = {
        old: path
        for path, value in given.items()
        for old in outdated_by(path)
        if is_new(scenario, path, value)
    }
    entries = _laid_over(entries, new, outdated)
    try:
        edited = overlay(entries)
    except InputError as error:
        if error.field != "start_date" or "start_date" in given or not scenario.start_date:
            raise
        # It came with a file that has gone, but other dates are still counted from it.
        start = Entry(path="start_date", value=str(scenario.start_date))
        entries = _laid_over(entries, [start], {})
        edited = overlay(entries)
    return with_entries(edited, _worth_recording(entries, edited))


def _without(entries: Sequence[Entry], names: Collection[str]) -> list[Entry]:
    """Remove the entries in force that these uploads, fields or sections hold."""
    uploads = {entry.upload for entry in entries if entry.upload}
    for name in names:
        if name not in _REMOVABLE and name not in uploads:
            message = _("“{name}” cannot be removed. Name a whole field, a section or an upload.")
            raise InputError(message.format(name=name), REMOVE)
    # Several series share one path. Beside uploaded ones, that path names the one with no upload.
    has_own_series = any(x.path == REPORTED and not (x.upload or x.set_aside_for) for x in entries)

    def is_named(entry: Entry) -> bool:
        is_spared = entry.path == REPORTED and entry.upload and has_own_series
        return entry.upload in names or (is_within(entry.path, *names) and not is_spared)

    return [x for x in entries if x.set_aside_for or x.path in ALWAYS_ENTERED or not is_named(x)]


def _laid_over(
    entries: Sequence[Entry], new: Sequence[Entry], outdated: Mapping[str, str]
) -> list[Entry]:
    """What is typed replaces the entries before it. An upload only covers them, until it goes.

    `outdated` maps each path that the new entries make wrong to the one that does so.
    """
    paths, upload = {entry.path for entry in new}, new[0].upload if new else ""
    rivals = [rival for x in new if not is_blank(x.path, x.value) for rival in rivals_of(x.path)]
    kept, covers = [], []
    for entry in entries:
        default = DECLARED_DEFAULTS.get(entry.path, NO_DEFAULT)
        gives_way = is_within(entry.path, *rivals, *outdated)
        # A file's own figures may stand under a preset's name, but new ones are judged afresh.
        if entry.value is False and (cause := _MAKES_CUSTOM.get(entry.path)):
            gives_way = any(is_within(path, cause) for path in paths)
        if entry.set_aside_for or not (gives_way or entry.path in paths):
            kept.append(entry)
        elif entry.path in paths:
            if upload not in ("", entry.upload):
                kept.append(entry)
        elif upload and default is not NO_DEFAULT:
            kept.append(entry)
            covers.append(Entry(path=entry.path, value=default, upload=upload))
        elif entry.path in outdated and entry.value:
            reason = {"first_day": outdated[entry.path]}
            kept.append(entry.model_copy(update={"set_aside_for": reason}))
    return list(in_order([*kept, *covers, *new]))


def _worth_recording(entries: Sequence[Entry], edited: Scenario) -> list[Entry]:
    """Note the age groups of each new list, and drop the entries that say nothing."""
    usual = DECLARED_DEFAULTS | {
        "vaccine.preset": DISEASES[edited.disease.preset].vaccines[0],
        "schedule.interval_days": None if edited.version > 1 else NO_DEFAULT,
        "protection.efficacy_by_age": NO_DEFAULT,
        BORROWED: [],
    }

    def says_nothing(entry: Entry) -> bool:
        is_bare = is_empty(entry.value) or entry.path in ("vaccine.preset", "schedule.second_dose")
        is_typed = not (entry.upload or entry.set_aside_for)
        return is_typed and is_bare and entry.value == usual.get(entry.path, NO_DEFAULT)

    return [
        entry.model_copy(update={"age_groups": edited.place.age_groups})
        if entry.path in BY_AGE_PATHS and isinstance(entry.value, list) and not entry.age_groups
        else entry
        for entry in entries
        if not says_nothing(entry)
    ]


def _read_as_saved(scenario: Scenario, sections: Collection[str]) -> Scenario:
    """Replace these sections' entries with their figures that differ from the presets."""
    bare = scenario.model_copy(update={"entries": ()})
    others = [
        x for x in entries_of(scenario) if x.set_aside_for or not is_within(x.path, *sections)
    ]
    differing = [x for x in entries_of(bare) if is_within(x.path, *sections)]
    return with_entries(bare, [*others, *differing])
