"""The one function that lays entries over the presets. The order of typing plays no part in it."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any, get_args

from vaxdash.loading import mismatch
from vaxdash.loading.all_ages import BY_AGE_PATHS, MEAN_PATHS, in_groups, is_number, with_mean
from vaxdash.loading.defaults import Document, merged
from vaxdash.loading.epidemic import SET_BY_FIT
from vaxdash.loading.load import context_of, resolve
from vaxdash.loading.paths import DECLARED_DEFAULTS, is_within, set_value, value_in
from vaxdash.loading.place import age_groups_of, is_a_part
from vaxdash.presets.countries import countries
from vaxdash.presets.place_figures import default_figures
from vaxdash.presets.places import Context
from vaxdash.scenario.entries import Entry
from vaxdash.scenario.place import CUSTOM, SAO_PAULO, Borrowable
from vaxdash.scenario.reported import Measure
from vaxdash.scenario.scenario import Scenario

# Entries that are no field. A custom place or vaccine starts from the preset chosen before it.
CUSTOM_PLACE, CUSTOM_VACCINE = "place.is_custom", "vaccine.is_custom"
FITTED_MEASURE = "epidemic.fitted_measure"  # which of several uploaded series is fitted
STOCK_DATE = "supply.stock_date"  # the preset's stock is not in hand, but comes on this date
CHOSEN_START = "start_date_is_chosen"  # an upload's start date is the user's, and not the file's
CHOICES = (CUSTOM_PLACE, CUSTOM_VACCINE, FITTED_MEASURE, STOCK_DATE, CHOSEN_START)

REPORTED = "epidemic.reported"
FIRST_DOSE_SHARE = "vaccine.first_dose_relative_efficacy"
FIRST_DOSE_BY_OUTCOME = "protection.first_dose_efficacy"
BORROWED = "place.borrowed"  # as an entry: the figures that a saved file holds, but only on loan
_OWN_DOSES = ("supply.initial_stock", "supply.deliveries", "supply.typical_doses")
BEST_TO_FIT: tuple[Measure, ...] = ("admissions", "cases", "deaths")


def in_force(entries: Sequence[Entry]) -> dict[str, Entry]:
    """Return the entry that counts at each path. An upload covers what was there before it."""
    return {entry.path: entry for entry in entries if not entry.set_aside_for}


def overlay(entries: Sequence[Entry]) -> Scenario:
    """Resolve the presets and these entries. Raises `InputError`, naming the field."""
    active = in_force(entries)
    values: dict[str, Any] = {path: entry.value for path, entry in active.items()}
    values |= _series(entries, values.get(FITTED_MEASURE))
    values = _beside_the_fit(values) | _unmoved_by_the_slider(entries, values) | values
    means = {path: values.pop(path) for path in MEAN_PATHS if is_number(values.get(path))}
    lists = [active[path] for path in BY_AGE_PATHS if isinstance(values.get(path), list)]
    document: Document = {}
    for path in sorted(values.keys() - {*CHOICES, *(entry.path for entry in lists)}):
        set_value(document, path, deepcopy(values[path]))

    start = _name_the_place(document, values)
    document = _with_lists(document, lists, start)
    for path, mean in means.items():
        set_value(document, path, with_mean(resolve(document).scenario, path, mean))
    if STOCK_DATE in values and values.keys().isdisjoint(_OWN_DOSES):
        late = {
            "date": values[STOCK_DATE],
            "doses": resolve(document).scenario.supply.initial_stock,
        }
        document = merged(document, {"supply": {"initial_stock": 0, "deliveries": [late]}})
    resolved = resolve(document)
    scenario = resolved.scenario
    is_changed = scenario.vaccine.efficacy.model_dump() != resolved.defaults["vaccine"]["efficacy"]
    if values.get(CUSTOM_VACCINE, is_changed):
        figures = scenario.model_dump(include={"vaccine", "protection", "schedule", "campaign"})
        figures["vaccine"]["preset"] = CUSTOM
        scenario = resolve(document | figures).scenario
    mismatch.check_vaccine(scenario)
    return mismatch.with_protection_named(scenario)


def uploaded_series(entries: Sequence[Entry]) -> dict[str, Any]:
    """Return the reported counts that are not set aside, by what they count."""
    return {
        str(value_in(entry.value, "measure")): entry.value
        for entry in entries
        if entry.path == REPORTED and entry.value is not None and not entry.set_aside_for
    }


def _series(entries: Sequence[Entry], chosen: Any) -> dict[str, Any]:
    """One series is fitted. Deaths go beside it, and any other waits its turn."""
    series = uploaded_series(entries)
    fitted = next((name for name in (str(chosen), *BEST_TO_FIT) if name in series), None)
    if fitted is None:
        return {}
    if fitted == "deaths" or "deaths" not in series:
        return {REPORTED: series[fitted]}
    deaths = {key: value for key, value in series["deaths"].items() if key != "measure"}
    deaths.pop("by_age", None)
    return {REPORTED: series[fitted], "epidemic.reported_deaths": deaths}


def _beside_the_fit(values: Mapping[str, Any]) -> dict[str, Any]:
    """A figure of the user's stands in place of the fit's."""
    entered = [path for path, value in values.items() if value is not None]
    return {
        f"epidemic.fit.{switch}": not any(is_within(path, *paths) for path in entered)
        for switch, paths in SET_BY_FIT.items()
        if values.get(REPORTED)
    }


def _unmoved_by_the_slider(entries: Sequence[Entry], values: Mapping[str, Any]) -> dict[str, Any]:
    """Return what one dose's share leaves alone: a fitted past, and efficacies typed by outcome."""
    paths = ["epidemic.fit.first_dose_share"] if values.get(REPORTED) else []
    if any(is_within(path, FIRST_DOSE_BY_OUTCOME) for path in values):
        paths += [path for path in DECLARED_DEFAULTS if is_within(path, FIRST_DOSE_BY_OUTCOME)]
        paths.append("protection.first_dose_by_outcome")
    if FIRST_DOSE_SHARE not in values or not paths:
        return {}
    unmoved = overlay([entry for entry in entries if entry.path != FIRST_DOSE_SHARE])
    document = unmoved.model_dump(include={"epidemic": {"fit"}, "protection": True})
    return {path: value_in(document, path) for path in paths}


def _name_the_place(document: Document, values: Mapping[str, Any]) -> Context:
    """Make a district the user's own place in its country. Return the preset that it lies in."""
    place = document.setdefault("place", {})
    start = context_of(document)
    people = values.get("place.population")
    # With other people by age, São Paulo is still the paper's setting.
    if isinstance(people, list) and all(map(is_number, people)) and start.preset != SAO_PAULO:
        people = sum(people)
    is_part = is_number(people) and is_a_part(start, people)
    if start.preset != CUSTOM and values.get(CUSTOM_PLACE, is_part):
        place |= {"preset": CUSTOM, "country": start.country_code}
    return start


def _with_lists(document: Document, lists: Sequence[Entry], start: Context) -> Document:
    """Enter each list in the age groups that it was given in, and regroup from there."""
    final = age_groups_of(context_of(document), document["place"])
    given_in = {entry.age_groups or final for entry in lists} - {final}
    stages = [*sorted(given_in, key=lambda groups: (len(groups), groups)), final]
    # A custom place keeps the people of the region that it started from.
    lends_people = document["place"].get("preset") == CUSTOM and start.preset not in (
        CUSTOM,
        *countries(),
    )
    entered = {entry.path for entry in lists}
    staged: Document = {}
    for groups in stages:
        carried = in_groups(resolve(staged).scenario, groups, entered) if staged else {}
        staged = merged(carried, deepcopy(document))
        staged["place"]["age_groups"] = groups
        if carried:
            own = {*document["place"], *(path.removeprefix("place.") for path in entered)}
            own -= set(document["place"].get("borrowed", ()))
            staged["place"]["borrowed"] = [x for x in get_args(Borrowable) if x not in own]
        if lends_people:
            staged["place"].setdefault("population", default_figures(start, groups)["population"])
        for entry in lists:
            if (entry.age_groups or final) == groups:
                set_value(staged, entry.path, _with_gaps_filled(entry, staged))
    return staged


def _with_gaps_filled(entry: Entry, document: Document) -> Any:
    """Where only some ages were typed, the others are still the preset's."""
    typed: Any = entry.value
    if None not in typed or not entry.age_groups:
        return typed
    usual = value_in(resolve(document).scenario.model_dump(), entry.path)
    return [preset if own is None else own for own, preset in zip(typed, usual, strict=False)]
