"""Where a scenario's figures come from, and which of them the model does not read."""

from typing import Literal

from vaxdash.loading.edit import preset_paths
from vaxdash.presets.diseases import ASSUMED
from vaxdash.presets.places import Context
from vaxdash.presets.sources import preset_source
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

Lender = Literal["sao_paulo", "studies", "assumed"]

_DAY_0 = {f"place.{name}" for name in ("recovered_share", "infected", *TODAYS_COUNTS)}


def unused_paths(scenario: Scenario) -> set[str]:
    """Fields that hold a value, but that another field switches off or replaces."""
    place, protection = scenario.place, scenario.protection
    unused_if = {
        "place.contacts": place.mixing == "even",
        "place.admissions_per_day": place.daily_cases is not None,
        "protection.first_dose_waning_days": not protection.first_dose_wanes,
        "protection.second_dose_waning_days": not protection.second_dose_wanes,
        "protection.waned_share": not (protection.first_dose_wanes or protection.second_dose_wanes),
        "protection.short_interval_days": protection.short_interval_share == 1,
        "protection.long_interval_days": protection.short_interval_share == 1,
        "protection.first_dose_efficacy": not protection.first_dose_by_outcome,
        "variant.arrives_after_days": bool(scenario.variant.arrives_on),
        "second_variant.arrives_after_days": bool(scenario.second_variant.arrives_on),
    }
    unused = {path for path, applies in unused_if.items() if applies}
    # A fit's state goes with figures for day 0; a restart's replaces them.
    is_restart = scenario.epidemic.state and not scenario.epidemic.fit.wrote_state
    return unused | _DAY_0 if is_restart else unused


def _field_of(path: str) -> str:
    return ".".join(path.split(".")[:2])


def is_unused(scenario: Scenario, path: str) -> bool:
    return _field_of(path) in unused_paths(scenario)


def borrowed_in_use(scenario: Scenario) -> list[str]:
    """The names of the place's figures that are not its own, and that bear on the result."""
    unused = unused_paths(scenario)
    return [name for name in scenario.place.borrowed if f"place.{name}" not in unused]


def lender_of(scenario: Scenario, name: str) -> Lender:
    """Of a borrowed figure of the place."""
    context = Context.of(scenario)
    if context.follows_the_paper or (context.disease == COVID and f"place.{name}" in _DAY_0):
        return "sao_paulo"
    return "assumed" if preset_source(scenario, f"place.{name}") == _(ASSUMED) else "studies"


def is_borrowed(scenario: Scenario, path: str) -> bool:
    return path in (f"place.{name}" for name in scenario.place.borrowed)


def source_of(scenario: Scenario, path: str) -> str | None:
    """Of the value at `path`, or at the field that `path` lies in. None if the user entered it."""
    field = _field_of(path)
    if is_borrowed(scenario, field) or field in preset_paths(scenario):
        return preset_source(scenario, field)
    return None
