"""Values that a scenario sets, but that nothing reads because their switch is off."""

from collections.abc import Iterator

import numpy as np

from vaxdash.loading.defaults import vaccine_figures
from vaxdash.loading.epidemic import VARIANT_FIGURES
from vaxdash.presets.places import Context
from vaxdash.scenario.reported import FitSettings
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import Protection
from vaxdash.scenario.variant import NO_VARIANT, VARIANT_SECTIONS, Variant
from vaxdash.text.language import _

# Each field of `protection` is read only if one of these is on.
_SWITCHES = {
    "first_dose_waning_days": ("first_dose_wanes",),
    "second_dose_waning_days": ("second_dose_wanes",),
    "waned_share": ("first_dose_wanes", "second_dose_wanes"),
    "short_interval_days": ("short_interval_share",),
    "long_interval_days": ("short_interval_share",),
}


def ignored_values(scenario: Scenario) -> Iterator[tuple[str, str]]:
    """The path of each, and of the switch that would turn it on."""
    protection, written = scenario.protection, scenario.protection.model_fields_set
    usual = vaccine_figures(Context.of(scenario), scenario.vaccine.preset, protection.preset)
    for name, value in protection.model_dump(include=set(_SWITCHES)).items():
        switches, preset = _SWITCHES[name], usual["protection"]
        if any(getattr(protection, x) != Protection.model_fields[x].default for x in switches):
            continue
        # A saved file holds every value, and its switch too.
        is_written_alone = name in written - set(preset) and written.isdisjoint(switches)
        if is_written_alone or value != preset.get(name, Protection.model_fields[name].default):
            yield f"protection.{name}", f"protection.{switches[0]}"


def _left_unread(scenario: Scenario) -> Iterator[tuple[str, str]]:
    """Like `ignored_values`, but an edit keeps these for when their switch is on again."""
    protection, epidemic = scenario.protection, scenario.epidemic
    # A saved file holds one dose's efficacies whether or not anyone chose them.
    is_saved = protection.model_fields_set >= set(Protection.model_fields) - {"efficacy_by_age"}
    is_chosen = {"first_dose_efficacy", "first_dose_by_outcome"} <= protection.model_fields_set
    if is_chosen and not is_saved and not protection.first_dose_by_outcome:
        usual = np.multiply(scenario.vaccine.efficacy.as_tuple(), scenario.first_dose_share)
        if not np.allclose(protection.first_dose_efficacy.as_tuple(), usual):
            yield "protection.first_dose_efficacy", "protection.first_dose_by_outcome"
    for section in VARIANT_SECTIONS:
        variant = getattr(scenario, section)
        for name in VARIANT_FIGURES if variant.preset == NO_VARIANT else ():
            if getattr(variant, name) != Variant.model_fields[name].default:
                yield f"{section}.{name}", f"{section}.preset"
    if not epidemic.reported and not epidemic.fit.wrote_state:
        for name in ("share_of_cases_reported", "immune_before"):
            is_alone = epidemic.fit.model_fields_set < set(FitSettings.model_fields)
            if is_alone and getattr(epidemic.fit, name) != FitSettings.model_fields[name].default:
                yield f"epidemic.fit.{name}", "epidemic.reported"


def ignored_warnings(scenario: Scenario) -> list[str]:
    message = _("{field} has no effect, because {switch} is off. Set that too, or remove it.")
    ignored = (*ignored_values(scenario), *_left_unread(scenario))
    return [message.format(field=path, switch=switch) for path, switch in ignored]
