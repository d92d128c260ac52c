"""Groups at risk, such as contacts or health workers, and vials that are split to reach more."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from vaxdash.scenario.ages import AgeRanges
from vaxdash.scenario.fields import PEOPLE, WHOLE, About, Name, Section, Share, Switch, within
from vaxdash.scenario.place import MOST_PEOPLE, Cases, Compartments
from vaxdash.text.language import N_, _

MOST_GROUPS = 12
ALL_AGES = "0+"
LOWEST_RISK, HIGHEST_RISK = 0.001, 1e6


class RiskGroup(Section):
    name: Annotated[Name, About(N_("Group"), N_("A person counts in one group only."))]
    population: Annotated[
        float,
        within(1, MOST_PEOPLE),
        About(N_("People"), N_("They are taken out of the place's people."), PEOPLE),
    ]
    ages: Annotated[AgeRanges, About(N_("Ages"), N_("Such as 18-49, or 18+."))] = ALL_AGES
    cases: Annotated[
        Cases | None, About(N_("Cases so far"), N_("Over the same period in every group."))
    ] = None
    relative_risk: Annotated[
        Annotated[float, within(LOWEST_RISK, HIGHEST_RISK)] | None,
        About(N_("Relative risk"), N_("Of infection, against others of the same ages.")),
    ] = None
    relative_spread: Annotated[
        float,
        within(0.01, 100),
        About(N_("Relative spread"), N_("People whom a case infects, against other cases.")),
    ] = 1.0
    fixed_place: Annotated[
        Annotated[int, within(1, MOST_GROUPS + 1), WHOLE] | None,
        About(N_("Fixed place"), N_("Its place in the order. If empty, the plan decides.")),
    ] = None
    risk_is_assumed: Annotated[
        Switch, About(N_("Assumed"), N_("The relative risk is a guess, and is given a wide range."))
    ] = False
    # Written by a restart: this group's part of `epidemic.state`.
    state: Annotated[
        tuple[Compartments, ...], Field(max_length=8, exclude_if=lambda state: not state)
    ] = ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not self.name.strip():
            raise ValueError(_("Give each group a name."))
        if (self.cases is None) == (self.relative_risk is None):
            message = _("Give “{name}” its cases so far or a relative risk, but not both.")
            raise ValueError(message.format(name=self.name))
        if (self.cases or 0) > self.population:
            raise ValueError(_("“{name}” has more cases than people.").format(name=self.name))
        return self


def _are_distinct(groups: tuple[RiskGroup, ...]) -> tuple[RiskGroup, ...]:
    for index, group in enumerate(groups):
        for earlier in groups[:index]:
            if group.name.strip().casefold() == earlier.name.strip().casefold():
                message = _("Two groups are called “{name}”. Rename one, or join them.")
                raise ValueError(message.format(name=group.name))
            if group.fixed_place and group.fixed_place == earlier.fixed_place:
                message = _("“{first}” and “{second}” are fixed in the same place. Move one.")
                raise ValueError(message.format(first=earlier.name, second=group.name))
        if (group.fixed_place or 0) > len(groups) + 1:
            message = _("Fix “{name}” in a place from 1 to {last}.")
            raise ValueError(message.format(name=group.name, last=len(groups) + 1))
    return groups


RiskGroups = Annotated[
    tuple[RiskGroup, ...], Field(max_length=MOST_GROUPS), AfterValidator(_are_distinct)
]


class Fractional(Section):
    allowed: Annotated[
        Switch,
        About(
            N_("Consider split vials"),
            N_("Fractional doses need trained staff and the regulator's consent."),
        ),
    ] = False
    # Five in theory, and this many in practice: Dimitrov et al. 2023, PNAS Nexus, for MVA-BN.
    doses_per_vial: Annotated[
        float,
        within(1, 20),
        About(
            N_("Doses drawn from a vial"),
            N_("From one whole dose, in practice. For mpox, 3.5 (Dimitrov et al. 2023)."),
        ),
    ] = 3.5
    # Our assumption. No clear difference was seen for intradermal MVA-BN (MMWR 72:20).
    relative_efficacy: Annotated[
        Share,
        About(
            N_("Protection from a split dose"),
            N_("As a share of a whole dose's. 90% is our assumption."),
            percent=True,
        ),
    ] = 0.9
