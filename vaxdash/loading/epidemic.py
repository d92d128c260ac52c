"""What variants and reported counts ask of loading."""

from collections.abc import Mapping
from typing import Any

from vaxdash.loading.defaults import Document
from vaxdash.loading.paths import value_in
from vaxdash.presets.variants import VARIANTS, variant_figures
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import VARIANT_SECTIONS

# Each switch of `epidemic.fit`, and the fields whose values the fit replaces while it is on.
SET_BY_FIT = {
    "sets_rt": ("epidemic.rt",),
    "sets_rt_range": ("uncertainty.rt",),
    "sets_infections": tuple(f"place.{name}" for name in TODAYS_COUNTS),
    "sets_immunity": ("place.recovered_share",),
}
VARIANT_FIGURES = ("spread", "admission_risk", "death_risk", "one_dose_share", "two_dose_share")


def variant_defaults(document: Mapping[str, Any], defaults: Document) -> Document:
    """Return both variants' figures. `defaults` must hold the vaccine's already."""
    vaccine, protection = (
        str(value_in(document, f"{name}.preset", defaults[name]["preset"]))
        for name in ("vaccine", "protection")
    )
    today = VARIANTS.get(str(value_in(document, "epidemic.circulating_strain")), {})
    sections = {}
    for name in VARIANT_SECTIONS:
        preset = str(value_in(document, f"{name}.preset"))
        figures = variant_figures(preset, vaccine, protection)
        # A preset is measured against the original strain, and the place's figures are today's.
        against_today = {x: round(figures[x] / today[x], 3) for x in today if preset in VARIANTS}
        sections[name] = figures | against_today
    return sections


def with_implied_switches(scenario: Scenario, document: Mapping[str, Any]) -> Scenario:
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
