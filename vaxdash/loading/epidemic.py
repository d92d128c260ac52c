"""What variants and reported counts ask of loading, and of an edit."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from vaxdash.loading.defaults import Document
from vaxdash.loading.paths import value_in
from vaxdash.presets.variants import variant_figures
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import NO_VARIANT, VARIANT_SECTIONS

# Each switch of `epidemic.fit`, and the fields whose values the fit replaces while it is on.
SET_BY_FIT = {
    "sets_rt": ("epidemic.rt",),
    "sets_rt_range": ("uncertainty.rt",),
    "sets_infections": tuple(f"place.{name}" for name in TODAYS_COUNTS),
    "sets_immunity": ("place.recovered_share",),
}
VARIANT_FIGURES = ("spread", "admission_risk", "death_risk", "one_dose_share", "two_dose_share")
# For an edit: what a new value at each path makes wrong.
VARIANT_OUTDATES = {
    f"{name}.preset": tuple(f"{name}.{figure}" for figure in VARIANT_FIGURES)
    for name in VARIANT_SECTIONS
}
# Each of these needs a new fit in any case, which then takes up the slider's value.
_NEW_VACCINE = (
    "vaccine.preset",
    "vaccine.efficacy",
    "protection.preset",
    "protection.first_dose_efficacy",
)
_NEW_PAST = (*_NEW_VACCINE, "epidemic.reported", "campaign.doses_given", "campaign.totals")
PAST_SHARE = "epidemic.fit.first_dose_share"


def variant_defaults(document: Mapping[str, Any], defaults: Document) -> Document:
    """`defaults` must hold the vaccine's already."""
    vaccine, protection = (
        str(value_in(document, f"{name}.preset", defaults[name]["preset"]))
        for name in ("vaccine", "protection")
    )
    return {
        name: variant_figures(str(value_in(document, f"{name}.preset")), vaccine, protection)
        for name in VARIANT_SECTIONS
    }


def as_meant(scenario: Scenario, document: Mapping[str, Any]) -> Scenario:
    """Whoever writes a value down means it to be used, even without its switch or its preset."""
    updates: dict[str, Any] = {}
    for name in VARIANT_SECTIONS:
        variant = getattr(scenario, name)
        if value_in(document, name) and value_in(document, f"{name}.preset") is None:
            updates[name] = variant.model_copy(update={"preset": "custom"})
    epidemic = scenario.epidemic
    if epidemic.reported:
        settings: dict[str, Any] = {
            switch: not any(_is_own(scenario, document, path) for path in paths)
            for switch, paths in SET_BY_FIT.items()
            if value_in(document, f"epidemic.fit.{switch}") is None
        }
        if epidemic.fit.first_dose_share is None:
            settings["first_dose_share"] = scenario.first_dose_share
        fit = epidemic.fit.model_copy(update=settings)
        updates["epidemic"] = epidemic.model_copy(update={"fit": fit})
    return scenario.model_copy(update=updates) if updates else scenario


def _is_own(scenario: Scenario, document: Mapping[str, Any], path: str) -> bool:
    is_borrowed = path.removeprefix("place.") in scenario.place.borrowed
    return value_in(document, path) is not None and not is_borrowed


def before_the_slider_moved(scenario: Scenario, changes: Collection[str]) -> Scenario | None:
    """If an edit changes the vaccine, the fit's share of one dose follows as in this scenario.

    Otherwise trying another vaccine would repeat the fit at each move of the slider.
    """
    share = scenario.past_first_dose_share
    if share == scenario.first_dose_share or set(changes).isdisjoint(_NEW_VACCINE):
        return None
    vaccine = scenario.vaccine.model_copy(update={"first_dose_relative_efficacy": share})
    return scenario.model_copy(update={"vaccine": vaccine})


def edit_consequences(
    old: Scenario,
    presets: Collection[str],
    touches: Callable[[str], bool],
    is_new: Callable[[str], bool],
) -> dict[str, Any]:
    """Values to set beside an edit, unless it sets them itself. `presets` are paths in `old`."""
    further: dict[str, Any] = {}
    for switch, paths in SET_BY_FIT.items():
        if any(map(touches, paths)) and (old.epidemic.reported or touches("epidemic.reported")):
            further[f"epidemic.fit.{switch}"] = False
        elif is_new("epidemic.reported"):
            # Counts say more about today than a typed figure, but little about earlier immunity.
            further[f"epidemic.fit.{switch}"] = switch != "sets_immunity" or paths[0] in presets
    if any(map(is_new, _NEW_PAST)):
        further[PAST_SHARE] = None
    if is_new("epidemic.reported"):
        further |= {"epidemic.state": None, "epidemic.fit.wrote_state": False}
    for name in VARIANT_SECTIONS:
        variant = getattr(old, name)
        if is_new("disease.preset") or (variant.preset == NO_VARIANT and not touches(name)):
            further[f"{name}.preset"] = NO_VARIANT
    return further
