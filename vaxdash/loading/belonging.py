"""What each entry belongs to, and which entries are two ways to say one thing."""

from vaxdash.loading.epidemic import SET_BY_FIT
from vaxdash.loading.paths import is_within
from vaxdash.scenario.entries import Owner
from vaxdash.scenario.place import TODAYS_COUNTS

_OUTBREAK: set[Owner] = {"disease", "place"}
_CAMPAIGN: set[Owner] = {"vaccines", "place"}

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
    "vaccine": {"vaccines"},
    "vaccine.is_custom": {"vaccines", "vaccine"},
    "vaccine.efficacy": {"vaccines", "vaccine"},
    "protection": {"vaccines"},
    "protection.first_dose_efficacy": {"vaccines", "vaccine"},
    "supply": _CAMPAIGN,
    "supply.production_start_day": {"vaccines"},
    "supply.wastage": {"vaccines"},
    "schedule": {"vaccines"},
    "campaign": {"vaccines"},
    "campaign.start_day": _CAMPAIGN,
    "costs": {"vaccines"},
    "costs.per_admission": {"disease"},
    "campaign.doses_given": _CAMPAIGN,
    "campaign.dose_ages": _CAMPAIGN,
    "campaign.totals": _CAMPAIGN,
    "groups": _OUTBREAK,
    "method": {"disease"},
    "uncertainty": {"vaccines"},
    "variant": {"disease"},
    "second_variant": {"disease"},
    "districts": {"disease"},
    "who_first.deaths": {"place"},
    "where_first.population_table": {"place"},
}

_TODAY = tuple(f"place.{name}" for name in TODAYS_COUNTS)
_STATE = ("epidemic.state", "epidemic.fit.wrote_state")  # which a restart wrote, and not the user

# An entry at each path takes the place of earlier ones at these, as a box that is typed in again.
_RIVALS: list[tuple[tuple[str, ...], tuple[str, ...]]] = [
    (_TODAY, (*_TODAY, *_STATE)),
    (("place.population", "place.recovered_share", "epidemic.reported"), _STATE),
    (("place.age_groups", "place.ages"), ("place.infected", *_STATE)),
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
