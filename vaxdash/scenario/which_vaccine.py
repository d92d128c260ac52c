"""Inputs of "Which vaccine?": one that prevents illness, or one that prevents transmission."""

from typing import Annotated

from vaxdash.scenario.fields import About, Section, Share, within
from vaxdash.text.language import N_

_ILLNESS_HELP = N_("The cut in the risk of illness, once infected.")
_TRANSMISSION_HELP = N_("The cut in passing the infection on.")


class WhichVaccine(Section):
    """The defaults are the paper's, but for `coverage`."""

    coverage: Annotated[
        Share,
        About(N_("Coverage"), N_("The share of people vaccinated before the wave."), percent=True),
    ] = 0.5
    vaccine_1_illness_reduction: Annotated[
        Share, About(N_("Vaccine 1: less illness"), _ILLNESS_HELP, percent=True)
    ] = 0.7
    vaccine_1_transmission_reduction: Annotated[
        Share, About(N_("Vaccine 1: less transmission"), _TRANSMISSION_HELP, percent=True)
    ] = 0.3
    vaccine_2_illness_reduction: Annotated[
        Share, About(N_("Vaccine 2: less illness"), _ILLNESS_HELP, percent=True)
    ] = 0.3
    vaccine_2_transmission_reduction: Annotated[
        Share, About(N_("Vaccine 2: less transmission"), _TRANSMISSION_HELP, percent=True)
    ] = 0.7
    r0: Annotated[
        float,
        within(0.5, 8),
        About(
            N_("Spread with nobody immune"),
            N_("R0: how many people one case would infect. For COVID-19 only."),
        ),
    ] = 2.5
    immune_share: Annotated[
        float,
        within(0, 0.9),
        About(
            N_("Already immune"),
            N_("The share who have had the infection. For COVID-19 only."),
            percent=True,
        ),
    ] = 0.2
