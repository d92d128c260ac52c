"""Inputs of the map model (Barreiro et al. 2022). Its day 0 is the day of the first case."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from vaxdash.scenario.fields import DAYS, MOST_DOSES, WHOLE, About, Name, Section, Switch, within
from vaxdash.text.formats import format_number
from vaxdash.text.language import N_, _

MAX_DAYS = 1095
MAX_RUNS = 200
MAX_STEPS = 60
MAX_PLACES = 20_000
MAX_REGIONS = 1000
MAX_PEOPLE = 2_000_000_000


class PopulationTable(Section):
    """An uploaded table of places is kept by column, which packs into a shorter link."""

    name: Name = ""
    latitude: Annotated[tuple[Annotated[float, within(-90, 90)], ...], Field(max_length=MAX_PLACES)]
    longitude: Annotated[
        tuple[Annotated[float, within(-180, 180)], ...], Field(max_length=MAX_PLACES)
    ]
    population: Annotated[
        tuple[Annotated[int, within(0, MAX_PEOPLE), WHOLE], ...], Field(max_length=MAX_PLACES)
    ]
    region: Annotated[tuple[Name, ...], Field(max_length=MAX_PLACES)] = ()  # for all, or for none

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        if not len(self.latitude) == len(self.longitude) == len(self.population):
            raise ValueError(_("Give a latitude, a longitude and a population for every place."))
        if len(self.region) not in (0, len(self.population)):
            raise ValueError(_("Give a region for every place, or for none."))
        if len(set(self.region)) > MAX_REGIONS:
            message = _("A table can name {count} regions at most.")
            raise ValueError(message.format(count=format_number(MAX_REGIONS)))
        if not 0 < sum(self.population) <= MAX_PEOPLE:
            message = _("The places must hold between 1 and {count} people in all.")
            raise ValueError(message.format(count=format_number(MAX_PEOPLE)))
        return self


class MobilityStep(Section):
    """A step says how freely people move, from its day until the next step."""

    from_day: Annotated[
        int, within(0, MAX_DAYS), WHOLE, About(N_("From day"), N_("Counted from the first case."))
    ]
    mobility: Annotated[
        float,
        within(0, 1),
        About(N_("Mobility"), "", percent=True),
    ]
    noise: Annotated[
        float,
        within(0, 10),
        About(N_("Noise"), ""),
    ] = 0.1


class DeliveryStage(Section):
    day: Annotated[
        int, within(0, MAX_DAYS), WHOLE, About(N_("Day"), N_("Counted from the first case."))
    ]
    doses: Annotated[
        float, within(0, MOST_DOSES), About(N_("Doses"), N_("Doses that arrive on that day."))
    ]


# The authors' fit to Argentina, whose first case was on 3 March 2020.
ARGENTINA_MOBILITY = tuple(
    MobilityStep(from_day=from_day, mobility=mobility, noise=noise)
    for from_day, mobility, noise in [
        (0, 0.60, 0.1),
        (23, 0.18, 0.1),
        (79, 0.20, 0.1),
        (102, 0.295, 0.1),
        (136, 0.655, 0.1),
        (235, 0.655, 0.9),
        (285, 1.0, 0.9),
        (315, 0.70, 0.1),
        (350, 0.50, 0.1),
    ]
)

# Their campaign there: one dose a person, in dense areas only.
ARGENTINA_CAMPAIGN = {
    "stages": [
        {"day": day, "doses": thousands * 1000}
        for day, thousands in [(330, 300), (360, 5000), (390, 5000), (450, 9000), (510, 8700)]
    ],
    "doses_per_person": 1,
    "dense_only": True,
}


class MapDisease(Section):
    """The symbols are those of eq. S1-S6; the defaults are the authors' for Argentina."""

    transmission_per_day: Annotated[
        float,
        within(0, 5),
        About(N_("Transmission"), N_("In the densest cell, on a day when people mix (beta).")),
    ] = 0.91
    latent_days: Annotated[
        int,
        within(0, 14),
        WHOLE,
        About(N_("Latent period"), N_("From infection to being infectious (epsilon)."), DAYS),
    ] = 1
    infectious_days: Annotated[
        int,
        within(1, 30),
        WHOLE,
        About(N_("Infectious period"), N_("For a case that is not isolated (sigma)."), DAYS),
    ] = 14
    immunity_days: Annotated[
        int,
        within(1, MAX_DAYS),
        WHOLE,
        About(N_("Immunity after infection"), N_("It then ends at once (omega)."), DAYS),
    ] = 140
    isolated_share: Annotated[
        float,
        within(0, 1),
        About(
            N_("Cases found and isolated"),
            N_("These are the reported cases (p). At 0 the model is SEIRS-V."),
            percent=True,
        ),
    ] = 0.1
    isolation_delay_days: Annotated[
        int,
        within(1, 30),
        WHOLE,
        About(N_("Time to isolation"), N_("From becoming infectious (alpha)."), DAYS),
    ] = 5
    survival: Annotated[
        float,
        within(0, 1),
        About(N_("Survival"), N_("Share of those infected who survive."), percent=True),
    ] = 0.9973
    life_expectancy_years: Annotated[
        float,
        within(20, 120),
        About(N_("Life expectancy"), N_("Sets births and other deaths (mu)."), N_("years")),
    ] = 77
    outbreak_share: Annotated[
        float,
        within(1e-7, 0.01),
        About(
            N_("Size of a new outbreak"),
            N_("Share of a cell that is infectious when an outbreak starts (eta)."),
        ),
    ] = 1e-5

    @model_validator(mode="after")
    def _check_isolation(self) -> Self:
        if self.isolation_delay_days > self.infectious_days:
            raise ValueError(_("The time to isolation cannot exceed the infectious period."))
        return self


class WhereFirst(Section):
    dense_threshold: Annotated[
        float,
        within(0.001, 1),
        About(
            N_("What counts as dense"),
            N_("A cell with at least this share of the fullest cell's people (rho)."),
            percent=True,
        ),
    ] = 0.1
    vaccination_start_day: Annotated[
        int,
        within(0, MAX_DAYS),
        WHOLE,
        About(
            N_("Vaccination starts"),
            N_("When the main page's supply begins, counted from the first case."),
            DAYS,
        ),
    ] = 330
    vaccine_immunity_days: Annotated[
        int,
        within(1, MAX_DAYS),
        WHOLE,
        About(N_("Vaccine protection lasts"), N_("It then ends at once (delta)."), DAYS),
    ] = 180
    doses_per_person: Annotated[
        int,
        within(1, 3),
        WHOLE,
        About(N_("Doses per person"), N_("This model counts them all on one day.")),
    ] = 2
    dense_only: Annotated[
        Switch,
        About(
            N_("Dense areas only"),
            N_("As in the paper: doses that dense areas cannot use stay in stock."),
        ),
    ] = False
    stages: Annotated[
        tuple[DeliveryStage, ...],
        Field(max_length=MAX_STEPS),
        About(N_("Delivery stages"), N_("If you list any, they replace the main page's supply.")),
    ] = ()
    first_stage_pace: Annotated[
        float,
        within(0, 1),
        About(
            N_("Pace in the first stage"),
            N_("Share of susceptible people vaccinated a day, while doses last."),
            percent=True,
        ),
    ] = 0.003
    later_stage_pace: Annotated[
        float,
        within(0, 1),
        About(
            N_("Pace in later stages"),
            N_("Share of susceptible people vaccinated a day, while doses last."),
            percent=True,
        ),
    ] = 0.02
    mobility: Annotated[
        tuple[MobilityStep, ...],
        Field(min_length=1, max_length=MAX_STEPS),
        About(
            N_("Mobility over time"),
            N_(
                "Mobility is the chance that people mix on a day (nu). Noise starts chance "
                "outbreaks (KT): 0.1 is almost none, 0.9 is many."
            ),
        ),
    ] = ARGENTINA_MOBILITY
    long_trips: Annotated[
        Switch,
        About(N_("Long trips"), N_("Travel carries infection between distant cities.")),
    ] = True
    population_table: Annotated[
        PopulationTable | None,
        About(
            N_("Your own population table"),
            N_("A row for each place, with its latitude, longitude and population."),
        ),
    ] = None
    cell_km: Annotated[
        float,
        within(2, 200),
        About(N_("Cell size"), N_("The side of a square on the map."), N_("km")),
    ] = 7
    highest_density_per_km2: Annotated[
        float,
        within(1000, 1_000_000),
        About(
            N_("Highest density"),
            N_("A city listed as one point spills into the cells around it above this."),
            N_("people per km²"),
        ),
    ] = 15_000
    days: Annotated[
        int,
        within(30, MAX_DAYS),
        WHOLE,
        About(N_("Days simulated"), N_("Counted from the first case."), DAYS),
    ] = 720
    runs: Annotated[
        int,
        within(1, MAX_RUNS),
        WHOLE,
        About(N_("Runs"), N_("Each run has its own luck, shared by both strategies.")),
    ] = 100
    seed: Annotated[
        int,
        within(0, 2**32 - 1),
        WHOLE,
        About(N_("Random seed"), N_("The same seed always gives the same result.")),
    ] = 1
    disease: MapDisease = MapDisease()
    map_day: Annotated[
        int,
        within(0, MAX_DAYS),
        WHOLE,
        About(N_("Day on the map"), N_("Counted from the first case."), DAYS),
    ] = 480

    def as_computed(self) -> Self:
        """Leave out what only changes the view, so that moving through time starts no runs."""
        return self.model_copy(update={"map_day": 0})

    @field_validator("mobility")
    @classmethod
    def _order_steps(cls, steps: tuple[MobilityStep, ...]) -> tuple[MobilityStep, ...]:
        ordered = tuple(sorted(steps, key=lambda step: step.from_day))
        repeated = any(one.from_day == other.from_day for one, other in pairwise(ordered))
        if ordered[0].from_day != 0 or repeated:
            raise ValueError(_("Start the first step on day 0, and each other on its own day."))
        return ordered
