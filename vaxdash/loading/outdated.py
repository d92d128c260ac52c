"""Which of a scenario's values a change makes wrong."""

from vaxdash.loading.epidemic import VARIANT_OUTDATES
from vaxdash.loading.place import SHAPE_OF_INFECTIONS
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.variant import VARIANT_SECTIONS


def in_place(*names: str) -> tuple[str, ...]:
    return tuple(f"place.{name}" for name in names)


_TODAY = in_place(*TODAYS_COUNTS)
_HEALTH = (
    *_TODAY,
    *in_place("asymptomatic_share", "admitted_share", "deaths_per_admission", "recovered_share"),
    *in_place("infected", "borrowed"),
    "epidemic.state",
)
_EFFICACY = ("vaccine.efficacy", "protection.first_dose_efficacy")
VACCINES = "the disease's vaccines"

# What a new value at each path makes wrong, even if it was the user's own. A section stands for
# all its fields.
OUTDATES: dict[str, tuple[str, ...]] = {
    "disease.preset": (
        *_HEALTH,
        *("disease", "epidemic", "horizon_days", "method", *VARIANT_SECTIONS),
        *in_place("mixing", "life_years_per_death"),
    ),
    VACCINES: ("vaccine", "protection", "supply", "schedule", "campaign", "uncertainty"),
    "place.preset": (
        *_HEALTH,
        *in_place("name", "country", "population", "contacts", "life_years_per_death"),
    ),
    "place.country": in_place("contacts", "life_years_per_death"),
    "place.age_groups": ("place.infected", "epidemic.state"),
    "vaccine.preset": (*_EFFICACY, "uncertainty.second_dose_efficacy"),
    "protection.preset": (*_EFFICACY, "protection"),
    "protection.first_dose_efficacy": ("vaccine.first_dose_relative_efficacy",),
    **{f"place.{name}": ("place.infected",) for name in SHAPE_OF_INFECTIONS},
    "place.population": ("place.infected", "epidemic.state"),
    "place.recovered_share": ("epidemic.state",),
    **dict.fromkeys(_TODAY, (*_TODAY, "epidemic.state")),
    **VARIANT_OUTDATES,
}
