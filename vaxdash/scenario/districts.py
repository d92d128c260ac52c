"""The districts that share a campaign's doses, each with its people and its weekly cases."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from vaxdash.scenario.fields import PEOPLE, About, Date, Name, Section, Switch, is_empty, within
from vaxdash.scenario.place import MOST_PEOPLE
from vaxdash.text.language import N_, _

MOST_DISTRICTS = 1000
MOST_WEEKS = 260

_UNLESS_EMPTY = Field(exclude_if=is_empty)
_UNLESS_ZERO = Field(exclude_if=lambda count: not count)
_People = Annotated[float, within(1, MOST_PEOPLE)]
_Count = Annotated[float, within(0, 1e9)]
_Weekly = Annotated[tuple[_Count | None, ...], Field(max_length=MOST_WEEKS)]


class District(Section):
    name: Annotated[Name, Field(min_length=1), About(N_("District"), N_("Each has its own name."))]
    population: Annotated[
        _People | None,
        About(N_("Population"), N_("If empty, a built-in region of that name lends it."), PEOPLE),
    ] = None
    first_date: Annotated[
        Date | None, About(N_("First date"), N_("The first day of the first week."))
    ] = None
    weekly: Annotated[
        _Weekly, About(N_("Cases"), N_("One count for each week, or null for no report."))
    ] = ()
    include: Annotated[
        Switch | None,
        About(N_("In the plan"), N_("Forces a district in or out. If empty, the plan decides.")),
    ] = None
    weekly_deaths: Annotated[
        _Weekly,
        _UNLESS_EMPTY,
        About(N_("Deaths"), N_("One count for each week, or null for no report.")),
    ] = ()
    implied_population: Annotated[
        _People | None,
        _UNLESS_EMPTY,
        About(N_("Population by the file's attack rate"), N_("Only used as a check."), PEOPLE),
    ] = None
    earlier_cases: Annotated[
        _Count, _UNLESS_ZERO, About(N_("Earlier cases"), N_("Counted before the first week."))
    ] = 0
    earlier_deaths: Annotated[
        _Count, _UNLESS_ZERO, About(N_("Earlier deaths"), N_("Counted before the first week."))
    ] = 0
    code: Annotated[
        Name, _UNLESS_EMPTY, About(N_("Code"), N_("Matches the district in another file."))
    ] = ""
    parts: Annotated[
        tuple[Name, ...],
        Field(max_length=MOST_DISTRICTS, exclude_if=is_empty),
        About(N_("Added up from"), N_("The places whose counts were added up as this district.")),
    ] = ()

    @model_validator(mode="after")
    def _has_a_name_and_dated_weeks(self) -> Self:
        if not self.name.strip():
            raise ValueError(_("Give each district a name."))
        if self.weekly and self.first_date is None:
            raise ValueError(_("Give first_date, the first day of the first week."))
        if len(self.weekly_deaths) not in (0, len(self.weekly)):
            raise ValueError(_("Give deaths for the same weeks as the cases."))
        return self


def _named_once(districts: tuple[District, ...]) -> tuple[District, ...]:
    seen = set()
    for district in districts:
        if (key := " ".join(district.name.casefold().split())) in seen:
            message = _("{name} is listed twice. Add up its rows, or give each its own name.")
            raise ValueError(message.format(name=district.name.strip()))
        seen.add(key)
    return districts


Districts = Annotated[
    tuple[District, ...],
    Field(max_length=MOST_DISTRICTS, exclude_if=is_empty),
    AfterValidator(_named_once),
    About(N_("Districts"), N_("The places that share the doses, with their weekly cases.")),
]
