"""What is known of each district on the start date, and whether that is enough to judge it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from vaxdash.calibration.unusual_counts import has_sudden_fall
from vaxdash.presets.places import Context
from vaxdash.presets.regions import regions_of
from vaxdash.scenario.districts import District
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables.cells import name_key
from vaxdash.text.formats import DAYS_PER_WEEK

# These limits are our own.
RECENT_WEEKS = 2
QUIET_WEEKS = 4  # a district with no case in this many reports is the user's call
LATE_WEEKS = 2  # a report this old is pointed out
SILENT_WEEKS = 12  # and one this old says too little to go on
# Two figures for one population may differ by these factors. A built-in region may have other
# borders or be of another year, but the file's attack rate is for this very place and time.
IMPLIED_FACTOR, _REGION_FACTOR = 1.25, 2
_DOUBTED_ATTACK_RATE = 0.15  # the worst of Yemen's governorates reached 9%

Status = Literal["judged", "no_population", "no_recent_report", "no_cases"]


@dataclass(frozen=True)
class Situation:
    district: District
    population: float | None
    is_borrowed: bool
    weekly: tuple[float | None, ...]  # to the last report that ends before the start date
    days_since_report: int
    other_population: float | None  # where a second source is far from `population`

    @property
    def cases(self) -> float:
        return self.district.earlier_cases + sum(filter(None, self.weekly))

    def latest(self, weeks: int) -> list[float]:
        """Return the counts that were reported in the last weeks."""
        return [count for count in self.weekly[-weeks:] if count is not None]

    def last_reports(self, count: int) -> list[float]:
        """Return the last counts, reaching back past weeks with no report, which are not zeros."""
        return self.latest(SILENT_WEEKS)[-count:]

    @property
    def status(self) -> Status:
        if self.population is None:
            return "no_population"
        if not self.weekly or self.days_since_report >= SILENT_WEEKS * DAYS_PER_WEEK:
            return "no_recent_report"
        return "judged" if any(self.last_reports(QUIET_WEEKS)) else "no_cases"

    @property
    def has_sudden_fall(self) -> bool:
        return self.status == "judged" and has_sudden_fall(self.last_reports(2))

    @property
    def is_late(self) -> bool:
        is_used = self.status in ("judged", "no_cases")
        return is_used and self.days_since_report >= LATE_WEEKS * DAYS_PER_WEEK

    @property
    def is_population_doubted(self) -> bool:
        has_too_many_cases = self.cases > _DOUBTED_ATTACK_RATE * (self.population or float("inf"))
        return self.other_population is not None or has_too_many_cases


def _end_of(district: District, weeks: int) -> datetime.date:
    assert district.first_date
    return district.first_date + datetime.timedelta(weeks=weeks)


def _reported(weekly: tuple[float | None, ...]) -> tuple[float | None, ...]:
    last = max((week for week, count in enumerate(weekly) if count is not None), default=-1)
    return weekly[: last + 1]


def start_date_of(scenario: Scenario) -> datetime.date:
    """Return the scenario's start date, or else the day after the latest week reported."""
    ends = (_end_of(one, len(_reported(one.weekly))) for one in scenario.districts if one.weekly)
    return scenario.start_date or max(ends, default=datetime.date.today())


def dated_apart(districts: Sequence[District]) -> list[District]:
    """Return the few districts, if any, whose weeks begin long after all the others' have ended."""
    dated = sorted((one for one in districts if one.weekly), key=lambda one: _end_of(one, 0))
    ends = accumulate((_end_of(one, len(one.weekly) + SILENT_WEEKS) for one in dated[:-1]), max)
    for earlier, (end, later) in enumerate(zip(ends, dated[1:], strict=True), 1):
        if _end_of(later, 0) >= end and 2 * earlier >= len(dated):
            return dated[earlier:]
    return []


def country_of(scenario: Scenario) -> str:
    """Return the code of the chosen country, or "". The first screen's São Paulo is no choice."""
    return "" if scenario.place.preset == SAO_PAULO else Context.of(scenario).country_code or ""


def is_far(population: float, other: float, factor: float) -> bool:
    return max(population / other, other / population) > factor


def situations_of(scenario: Scenario) -> list[Situation]:
    start, code = start_date_of(scenario), country_of(scenario)
    by_name = {name_key(one.name): one.population for one in (regions_of(code) if code else ())}
    return [_known(one, start, by_name.get(name_key(one.name))) for one in scenario.districts]


def _known(district: District, start: datetime.date, regions_people: float | None) -> Situation:
    whole_weeks = (start - (district.first_date or start)).days // DAYS_PER_WEEK
    weekly = _reported(district.weekly[: max(whole_weeks, 0)])
    population = district.population or regions_people
    # The file's own attack rate outweighs a built-in region, which may only share the name.
    other = district.implied_population or regions_people
    factor = IMPLIED_FACTOR if district.implied_population else _REGION_FACTOR
    return Situation(
        district,
        population,
        is_borrowed=population != district.population,
        weekly=weekly,
        days_since_report=(start - _end_of(district, len(weekly))).days if weekly else 0,
        other_population=other
        if population and other and is_far(population, other, factor)
        else None,
    )
