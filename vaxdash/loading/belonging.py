"""What each entry belongs to, and which entries are two ways to say one thing."""

from typing import Any

from vaxdash.loading.epidemic import SET_BY_FIT
from vaxdash.loading.paths import is_within
from vaxdash.scenario.entries import Owner
from vaxdash.scenario.place import TODAYS_COUNTS

_OUTBREAK: set[Owner] = {"disease", "place"}
_CAMPAIGN: set[Owner] = {"vaccine_family", "place"}

# An entry is set aside when any of its owners changes. A section stands for all its fields but
# those that have a line of their own. What is not listed holds everywhere.
_OWNERS: dict[str, set[Owner]] = {
    "horizon_days": {"disease"},
    "disease": {"disease"},
    "disease.preset": set(),
    "place": _OUTBREAK,
    "place.preset": set(),
    "place.age_groups": set(),
    "place.is_custom": {"place"},
    "place.country": {"place"},
    "place.name": {"place"},
    "place.ages": {"place"},
    "place.population": {"place"},
    "place.contacts": {"place"},
    "place.mixing": {"disease"},
    "epidemic": _OUTBREAK,
    "epidemic.rt": {"disease"},
    "epidemic.rt_changes": {"disease"},
    "epidemic.fit.first_dose_share": {*_OUTBREAK, "vaccine"},
    "vaccine": {"vaccine_family"},
    "vaccine.is_custom": {"vaccine_family", "vaccine"},
    "vaccine.efficacy": {"vaccine_family", "vaccine"},
    "protection": {"vaccine_family"},
    "protection.first_dose_efficacy": {"vaccine_family", "vaccine"},
    "supply": _CAMPAIGN,
    "supply.production_start_day": {"vaccine_family"},
    "supply.wastage": {"vaccine_family"},
    "schedule": {"vaccine_family"},
    "campaign": {"vaccine_family"},
    "campaign.start_day": _CAMPAIGN,
    "costs": {"vaccine_family"},
    "costs.per_admission": {"disease"},
    "campaign.doses_given": _CAMPAIGN,
    "campaign.dose_ages": _CAMPAIGN,
    "campaign.totals": _CAMPAIGN,
    "groups": _OUTBREAK,
    "briefing": _OUTBREAK,
    "method": {"disease"},
    "uncertainty": {"vaccine_family"},
    "variant": {"disease"},
    "second_variant": {"disease"},
    "districts": {"disease"},
    "who_first.deaths": {"place"},
    "where_first.population_table": {"place"},
}

_TODAY = tuple(f"place.{name}" for name in TODAYS_COUNTS)
_STATE = ("epidemic.state", "epidemic.fit.wrote_state")
_Rules = list[tuple[tuple[str, ...], tuple[str, ...]]]

# Another figure at any path on the left makes those on the right wrong.
_OUTDATES: _Rules = [
    ((*_TODAY, "place.population", "place.recovered_share", "epidemic.reported"), _STATE),
    (("place.age_groups", "place.ages"), ("place.infected", *_STATE)),
]
# An entry on the left takes the place of earlier ones on the right, which say the same thing.
_RIVALS: _Rules = [
    (_TODAY, _TODAY),
    (("schedule.interval_days",), ("schedule.second_dose",)),
    (("protection.first_dose_efficacy",), ("vaccine.first_dose_relative_efficacy",)),
    (("campaign.youngest_age_years",), ("campaign.eligible_share",)),
    (("campaign.eligible_share",), ("campaign.youngest_age_years",)),
    *((paths, (f"epidemic.fit.{switch}",)) for switch, paths in SET_BY_FIT.items()),
]


def owners_of(path: str) -> set[Owner]:
    listed = [name for name in _OWNERS if is_within(path, name)]
    return _OWNERS[max(listed, key=len)] if listed else set()


def rivals_of(path: str) -> list[str]:
    return [rival for paths, rivals in _RIVALS if is_within(path, *paths) for rival in rivals]


def outdated_by(path: str) -> list[str]:
    return [old for paths, outdated in _OUTDATES if is_within(path, *paths) for old in outdated]


def is_blank(path: str, value: Any) -> bool:
    """Tell whether a value only empties its own box, and so takes the place of no rival."""
    if path == "schedule.interval_days":
        return False  # no wait means the advised one
    return value is None or (path == "place.admissions_per_day" and value == 0)
