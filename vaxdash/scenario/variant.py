"""A variant that replaces the strain before it. Those who have recovered stay immune to it."""

from typing import Annotated, Literal

from vaxdash.scenario.campaign import DayNumber
from vaxdash.scenario.fields import DAYS, WHOLE, About, Date, Section, within
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.text.language import N_

VariantName = Literal["none", "alpha", "delta", "custom"]
NO_VARIANT: VariantName = "none"
VARIANT_SECTIONS = ("variant", "second_variant")

Factor = Annotated[float, within(0.1, 5)]
_TIMES = N_("times")
_AGAINST_TODAYS = N_("Against the strain before any variant here, whose figures are the place's.")
_ALL_LEFT = ByOutcome(infection=1.0, symptoms=1.0, admission=1.0, death=1.0)


class Variant(Section):
    """The defaults change nothing. Alpha and Delta bring their own figures."""

    preset: Annotated[
        VariantName,
        About(
            N_("Variant"),
            N_("It cannot reinfect those who have recovered."),
            choices=(
                ("none", N_("No variant")),
                ("alpha", N_("Alpha")),
                ("delta", N_("Delta")),
                ("custom", N_("Custom variant")),
            ),
        ),
    ] = NO_VARIANT
    arrives_after_days: Annotated[
        DayNumber, About(N_("The variant arrives after"), N_("Counted from the first day."), DAYS)
    ] = 30
    arrives_on: Annotated[
        Date | None,
        About(
            N_("The variant arrives on"),
            N_("In the past or ahead. If set, this replaces the number of days."),
        ),
    ] = None
    takeover_days: Annotated[
        int,
        within(1, 365),
        WHOLE,
        About(N_("Time to take over"), N_("From its arrival until it is the only strain."), DAYS),
    ] = 56
    spread: Annotated[Factor, About(N_("Spread of the variant"), _AGAINST_TODAYS, _TIMES)] = 1.0
    admission_risk: Annotated[
        Factor, About(N_("Admissions per infection"), _AGAINST_TODAYS, _TIMES)
    ] = 1.0
    death_risk: Annotated[Factor, About(N_("Deaths per infection"), _AGAINST_TODAYS, _TIMES)] = 1.0
    one_dose_share: Annotated[
        ByOutcome,
        About(N_("Efficacy left after one dose"), N_("As a share of the vaccine's own figures.")),
    ] = _ALL_LEFT
    two_dose_share: Annotated[
        ByOutcome,
        About(N_("Efficacy left after two doses"), N_("As a share of the vaccine's own figures.")),
    ] = _ALL_LEFT
