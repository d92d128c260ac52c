"""Fields that hold a value, but that nothing reads because of another field."""

from vaxdash.loading.epidemic import SET_BY_FIT, VARIANT_FIGURES
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import NO_VARIANT, VARIANT_SECTIONS

_REPLACED_BY_REAL_OUTBREAKS = (
    "epidemic.rt",
    *(f"epidemic.fit.{x}" for x in ("share_of_cases_reported", "immune_before", "step_days")),
    *(f"uncertainty.{x}" for x in ("rt", "prior_immunity", "severity")),
    "place.infected",
)


def switched_off(scenario: Scenario) -> dict[str, str]:
    """Map each such field to the switch that would turn it on."""
    protection, epidemic = scenario.protection, scenario.epidemic
    wanes = protection.first_dose_wanes or protection.second_dose_wanes
    rows = [
        (f"protection.{name}", f"protection.{switch}", is_on)
        for name, switch, is_on in (
            ("first_dose_waning_days", "first_dose_wanes", protection.first_dose_wanes),
            ("second_dose_waning_days", "second_dose_wanes", protection.second_dose_wanes),
            ("waned_share", "first_dose_wanes", wanes),
            ("short_interval_days", "short_interval_share", protection.short_interval_share < 1),
            ("long_interval_days", "short_interval_share", protection.short_interval_share < 1),
            ("first_dose_efficacy", "first_dose_by_outcome", protection.first_dose_by_outcome),
        )
    ]
    is_fitted = bool(epidemic.reported or epidemic.fit.wrote_state)
    for name in ("share_of_cases_reported", "immune_before", "step_days"):
        rows.append((f"epidemic.fit.{name}", "epidemic.reported", is_fitted))
    for section in VARIANT_SECTIONS:
        is_chosen = getattr(scenario, section).preset != NO_VARIANT
        for name in (*VARIANT_FIGURES, "arrives_after_days", "arrives_on", "takeover_days"):
            rows.append((f"{section}.{name}", f"{section}.preset", is_chosen))
    return {path: switch for path, switch, is_on in rows if not is_on}


def overridden(scenario: Scenario) -> dict[str, str]:
    """Map each such field to the one that is read in its place."""
    place, epidemic = scenario.place, scenario.epidemic
    rows = [
        ("place.contacts", "place.mixing", place.mixing == "even"),
        ("supply_shock.from_day", "supply_shock.from_date", bool(scenario.supply_shock.from_date)),
    ]
    for name in VARIANT_SECTIONS:
        is_dated = bool(getattr(scenario, name).arrives_on)
        rows.append((f"{name}.arrives_after_days", f"{name}.arrives_on", is_dated))
    rows.append(("epidemic.course", "epidemic.state", epidemic.course != epidemic.course_in_force))
    rows.append(("epidemic.main_wave_day", "epidemic.course", epidemic.course != "waves"))
    for switch in ("sets_rt", "sets_rt_range", "sets_infections"):
        is_on = bool(epidemic.reported and getattr(epidemic.fit, switch))
        rows += [(path, f"epidemic.fit.{switch}", is_on) for path in SET_BY_FIT[switch]]
    for path in _REPLACED_BY_REAL_OUTBREAKS:
        rows.append((path, "epidemic.course", epidemic.follows_real_outbreaks))
    return {path: other for path, other, applies in rows if applies}
