"""The vaccine, and how its protection builds and fades."""

from typing import Annotated, Literal

from pydantic import Field

from vaxdash.scenario.ages import MOST_AGE_GROUPS, AgeRanges
from vaxdash.scenario.fields import DAYS, WHOLE, About, Section, Share, Switch, within
from vaxdash.scenario.groups import Fractional
from vaxdash.text.language import N_

VaccineName = Literal[
    "CoronaVac", "AZD1222", "BNT162b2", "pandemic-influenza", "OCV", "MVA-BN", "custom"
]
ProtectionName = Literal["paper", "typical", "field-evidence"]

SHORTEST_INTERVAL_DAYS = 14

IntervalDays = Annotated[int, within(SHORTEST_INTERVAL_DAYS, 182), WHOLE]
DelayDays = Annotated[int, within(0, 42), WHOLE]
# Faster waning than this would cost the delay equations their precision over two years.
WaningDays = Annotated[float, within(42, 3650)]


class ByOutcome(Section):
    infection: Annotated[
        Share, About(N_("Against infection"), N_("Any infection, noticed or not."), percent=True)
    ]
    symptoms: Annotated[
        Share, About(N_("Against symptoms"), N_("Any illness, mild or severe."), percent=True)
    ]
    admission: Annotated[
        Share, About(N_("Against admission"), N_("Illness that needs a hospital."), percent=True)
    ]
    death: Annotated[Share, About(N_("Against death"), N_("Death from the disease."), percent=True)]

    def as_tuple(self) -> tuple[float, float, float, float]:
        return (self.infection, self.symptoms, self.admission, self.death)

    def share_of(self, full: "ByOutcome") -> float:
        """Return the efficacy against death as a share of `full`'s. It stands for all four."""
        return min(1.0, round(self.death / full.death, 12)) if full.death else 1.0


class Vaccine(Section):
    preset: Annotated[
        VaccineName,
        About(
            N_("Vaccine"),
            N_("Sets the efficacy of two doses."),
            choices=(
                ("CoronaVac", N_("CoronaVac (Sinovac)")),
                ("AZD1222", N_("AZD1222 (AstraZeneca)")),
                ("BNT162b2", N_("BNT162b2 (Pfizer-BioNTech)")),
                ("pandemic-influenza", N_("Pandemic influenza vaccine")),
                ("OCV", N_("Oral cholera vaccine")),
                ("MVA-BN", N_("MVA-BN (Bavarian Nordic)")),
                ("custom", N_("Custom vaccine")),
            ),
        ),
    ]
    first_dose_relative_efficacy: Annotated[
        Share,
        About(
            N_("Protection from one dose"),
            N_("As a share of what two doses give (relative efficacy)."),
            percent=True,
        ),
    ]
    efficacy: Annotated[
        ByOutcome,
        About(N_("Efficacy of two doses"), N_("As observed in trials or in the field.")),
    ]
    fractional: Annotated[Fractional, Field(exclude_if=Fractional().__eq__)] = Fractional()


class EfficacyAtAges(Section):
    ages: Annotated[AgeRanges, About(N_("Ages"), N_("Such as 0-4, or 80+."))]
    one_dose_share: Annotated[
        Share,
        About(
            N_("Efficacy left after one dose"),
            N_("As a share of that at other ages."),
            percent=True,
        ),
    ]
    two_dose_share: Annotated[
        Share,
        About(
            N_("Efficacy left after two doses"),
            N_("As a share of that at other ages."),
            percent=True,
        ),
    ]


class Protection(Section):
    """The defaults turn everything off, as in the paper."""

    preset: Annotated[
        ProtectionName,
        About(
            N_("How protection behaves"),
            N_("In the paper it starts at once and never fades."),
            choices=(
                ("paper", N_("The paper's assumptions")),
                ("typical", N_("Typical delays")),
                ("field-evidence", N_("Field evidence")),
            ),
        ),
    ] = "paper"
    first_dose_delay_days: Annotated[
        DelayDays,
        About(N_("Delay before dose 1 protects"), N_("Until then it gives no protection."), DAYS),
    ] = 0
    second_dose_delay_days: Annotated[
        DelayDays,
        About(N_("Delay before dose 2 protects"), N_("Until then only dose 1 protects."), DAYS),
    ] = 0
    first_dose_wanes: Annotated[
        Switch, About(N_("One dose wanes"), N_("Protection fades during the wait."))
    ] = False
    first_dose_waning_days: Annotated[
        WaningDays,
        About(N_("Time until one dose wanes"), N_("The mean, from when it protects."), DAYS),
    ] = 168
    second_dose_wanes: Annotated[
        Switch, About(N_("Two doses wane"), N_("Full protection fades too."))
    ] = False
    second_dose_waning_days: Annotated[
        WaningDays,
        About(N_("Time until two doses wane"), N_("The mean, from when they protect."), DAYS),
    ] = 168
    waned_share: Annotated[
        ByOutcome,
        About(
            N_("Efficacy left after waning"),
            N_("As a share of what it was. Without field evidence, 50% is our assumption."),
        ),
    ] = ByOutcome(infection=0.5, symptoms=0.5, admission=0.5, death=0.5)
    short_interval_share: Annotated[
        Share,
        About(
            N_("Efficacy left after a short interval"),
            N_("Of two doses, against infection and symptoms. At 100% the interval has no effect."),
            percent=True,
        ),
    ] = 1.0
    short_interval_days: Annotated[
        IntervalDays,
        About(N_("An interval is short up to"), N_("Efficacy rises steadily from here."), DAYS),
    ] = 42
    long_interval_days: Annotated[
        IntervalDays,
        About(N_("Efficacy is full from"), N_("A longer interval adds nothing."), DAYS),
    ] = 84
    first_dose_by_outcome: Annotated[
        Switch,
        About(
            N_("Set first-dose efficacy by outcome"),
            N_("The slider then starts at their share against death, and moves them together."),
        ),
    ] = False
    first_dose_efficacy: Annotated[
        ByOutcome, About(N_("Efficacy of one dose"), N_("As observed in trials or in the field."))
    ]
    older_efficacy_share: Annotated[
        Share,
        About(
            N_("Efficacy at 60 and over"),
            N_("As a share of the efficacy in younger people."),
            percent=True,
        ),
    ] = 1.0
    efficacy_by_age: Annotated[
        tuple[EfficacyAtAges, ...],
        Field(max_length=MOST_AGE_GROUPS),
        About(
            N_("Lower efficacy at some ages"), N_("Where ranges overlap, their shares multiply.")
        ),
    ] = ()
    first_dose_transmission_cut: Annotated[
        Share,
        About(
            N_("Less onward spread after one dose"),
            N_("How much less infectious a vaccinated case is."),
            percent=True,
        ),
    ] = 0.0
    second_dose_transmission_cut: Annotated[
        Share,
        About(
            N_("Less onward spread after two doses"),
            N_("How much less infectious a vaccinated case is."),
            percent=True,
        ),
    ] = 0.0
