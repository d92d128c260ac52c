"""The whole scenario: every input of every page."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from vaxdash.scenario.briefing import OwnWords
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS, Campaign, Schedule, Supply, SupplyShock
from vaxdash.scenario.costs import Costs
from vaxdash.scenario.disease import Disease
from vaxdash.scenario.districts import Districts
from vaxdash.scenario.entries import Entries
from vaxdash.scenario.fields import DAYS, WHOLE, About, Date, Name, Section, is_empty, within
from vaxdash.scenario.groups import RiskGroups
from vaxdash.scenario.place import Epidemic, Place
from vaxdash.scenario.uncertainty import Uncertainty
from vaxdash.scenario.vaccine import Protection, Vaccine
from vaxdash.scenario.variant import NO_VARIANT, Variant
from vaxdash.scenario.where_first import WhereFirst
from vaxdash.scenario.which_vaccine import WhichVaccine
from vaxdash.scenario.who_first import WhoFirst
from vaxdash.text.language import N_

FORMAT_VERSION = 3

Outcome = Literal["deaths", "admissions", "cases", "life_years"]


class Method(Section):
    second_dose_flow: Annotated[
        Literal["conserving", "published"],
        About(
            N_("Second-dose equation"),
            N_("The published one can give negative counts; use it only to check the paper."),
            choices=(("conserving", N_("Corrected")), ("published", N_("As published"))),
        ),
    ] = "conserving"
    judge_by: Annotated[
        Outcome,
        About(
            N_("Judge by"),
            N_("What the best interval has fewest of."),
            choices=(
                ("deaths", N_("Deaths")),
                ("admissions", N_("Admissions")),
                ("cases", N_("Cases")),
                ("life_years", N_("Years of life lost")),
            ),
        ),
    ]


class Scenario(Section):
    """A scenario holds every input, with its presets resolved. Make one with `load_scenario`."""

    version: Annotated[
        int,
        within(1, FORMAT_VERSION),
        WHOLE,
        About(N_("Format version"), N_("It only chooses the defaults.")),
    ]
    name: Annotated[
        Name, About(N_("Name of the scenario"), N_("Shown on charts and in exports."))
    ] = ""
    start_date: Annotated[
        Date | None,
        About(N_("Start date"), N_("The scenario's first day. Charts then use calendar dates.")),
    ] = None
    horizon_days: Annotated[
        int,
        within(1, LONGEST_HORIZON_DAYS),
        WHOLE,
        About(N_("Time ahead"), N_("The period over which results are counted."), DAYS),
    ]
    disease: Disease
    place: Place
    epidemic: Epidemic
    vaccine: Vaccine
    protection: Protection
    supply: Supply
    schedule: Schedule
    campaign: Campaign
    groups: Annotated[
        RiskGroups,
        Field(exclude_if=is_empty),
        About(N_("Groups at risk"), N_("A person counts in one group only.")),
    ] = ()
    method: Method
    uncertainty: Uncertainty
    costs: Annotated[Costs, Field(exclude_if=lambda costs: costs == Costs())] = Costs()
    variant: Variant = Variant()
    second_variant: Variant = Variant()
    supply_shock: SupplyShock = SupplyShock()
    who_first: WhoFirst = WhoFirst()
    where_first: WhereFirst = WhereFirst()
    which_vaccine: WhichVaccine = WhichVaccine()
    districts: Districts = ()
    briefing: Annotated[OwnWords, Field(exclude_if=lambda words: words == OwnWords())] = OwnWords()
    entries: Entries = ()

    @property
    def first_dose_share(self) -> float:
        return self.vaccine.first_dose_relative_efficacy

    @property
    def past_first_dose_share(self) -> float:
        """Return one dose's share in a fit, which is fixed so that the slider repeats no fit."""
        share = self.epidemic.fit.first_dose_share
        return self.first_dose_share if share is None else share

    def first_dose_efficacy(self, share: float) -> tuple[float, ...]:
        """Return one dose's efficacy by outcome, were it to give `share` of full protection.

        Values set by outcome keep their pattern: they move in a straight line towards nothing
        below their own share, and towards the efficacy of two doses above it.
        """
        full = self.vaccine.efficacy.as_tuple()
        if not self.protection.first_dose_by_outcome:
            return tuple(share * value for value in full)
        given = self.protection.first_dose_efficacy.as_tuple()
        own_share = self.protection.first_dose_efficacy.share_of(self.vaccine.efficacy)
        if share < own_share:
            return tuple(value * share / own_share for value in given)
        rise = (share - own_share) / (1 - own_share) if share > own_share else 0.0
        return tuple(one + rise * (two - one) for one, two in zip(given, full, strict=True))

    @property
    def variants(self) -> list[Variant]:
        """Return the variants that are chosen, in the order of their arrival."""
        chosen = (one for one in (self.variant, self.second_variant) if one.preset != NO_VARIANT)
        return sorted(chosen, key=self.arrival_day)

    def arrival_day(self, variant: Variant) -> int:
        return self.day_of(variant.arrives_on) if variant.arrives_on else variant.arrives_after_days

    def day_of(self, date: datetime.date) -> int:
        """Count the days from the start date, which every scenario with dated inputs has."""
        assert self.start_date is not None
        return (date - self.start_date).days
