"""Each question is a function, which loads its model when first called.

Each takes a `Scenario`, a dictionary like a scenario file, or such a file's path. `progress` is
called with the share of the work done.
"""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Any, cast

from vaxdash.compute.result import Progress, no_progress
from vaxdash.errors import InputError
from vaxdash.interface.scenarios import ScenarioLike, checked
from vaxdash.interface.values import plain
from vaxdash.registry import COMMANDS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

if TYPE_CHECKING:
    from vaxdash.papers.where_first.analysis.results import WhereFirstResult
    from vaxdash.papers.which_vaccine.analysis import WhichVaccineResult
    from vaxdash.papers.who_first.analysis.strategies import WhoFirstResult
    from vaxdash.questions.districts.analysis.results import Allocation
    from vaxdash.questions.dose_interval.analysis.fit import Fit
    from vaxdash.questions.dose_interval.analysis.levers import Levers
    from vaxdash.questions.dose_interval.analysis.outlook import Outlook
    from vaxdash.questions.dose_interval.analysis.results import (
        Comparison,
        Confidence,
        IntervalMap,
        Run,
        ShockTest,
    )
    from vaxdash.questions.dose_interval.report.advice import Advice
    from vaxdash.questions.groups.report.answer import Priority


def _answer(command: str, scenario: ScenarioLike, progress: Progress = no_progress) -> Any:
    return COMMANDS[command].answer(checked(scenario), progress)


def advise(scenario: ScenarioLike, progress: Progress = no_progress) -> Advice:
    """Advise a wait, with its gain, its condition and the page's sentences."""
    return cast("Advice", _answer("advise", scenario, progress))


def run(scenario: ScenarioLike) -> Run:
    """Simulate the scenario's own wait, or else the advised one, day by day."""
    return cast("Run", _answer("run", scenario))


def compare(scenario: ScenarioLike) -> Comparison:
    """Give every outcome under each allowed option, and say which options are best."""
    return cast("Comparison", _answer("compare", scenario))


def levers(scenario: ScenarioLike) -> Levers:
    """Rank what each choice would save, and give the cost of delay, the doses and the money."""
    return cast("Levers", _answer("levers", scenario))


def outlook(scenario: ScenarioLike) -> Outlook:
    """Return the cases and deaths ahead with their 80% range, with and without the campaign."""
    return cast("Outlook", _answer("outlook", scenario))


def interval_map(scenario: ScenarioLike) -> IntervalMap:
    """Find the best option for each production rate and first-dose efficacy."""
    return cast("IntervalMap", _answer("map", scenario))


def uncertainty(scenario: ScenarioLike, progress: Progress = no_progress) -> Confidence:
    """Estimate the chance that each option is best, and the cost of choosing it."""
    return cast("Confidence", _answer("uncertainty", scenario, progress))


def supply_shock(scenario: ScenarioLike) -> ShockTest:
    """Count the late second doses, and their cost, if deliveries fall."""
    return cast("ShockTest", _answer("supply-shock", scenario))


def fit(scenario: ScenarioLike, progress: Progress = no_progress) -> Fit:
    """Fit transmission to `epidemic.reported`, and say what other waits would have done."""
    return cast("Fit", _answer("fit", scenario, progress))


def allocate(scenario: ScenarioLike) -> Allocation:
    """Share the doses between `districts`, and say what they avert in each."""
    return cast("Allocation", _answer("allocate", scenario))


def priority(scenario: ScenarioLike) -> Priority:
    """The order of the groups at risk, the doses for each, and whether to split vials."""
    return cast("Priority", _answer("priority", scenario))


def who_first(scenario: ScenarioLike, progress: Progress = no_progress) -> WhoFirstResult:
    """Compare vaccinating the oldest first with adding a high-contact group to them."""
    return cast("WhoFirstResult", _answer("who-first", scenario, progress))


def where_first(scenario: ScenarioLike, progress: Progress = no_progress) -> WhereFirstResult:
    """Compare vaccinating everywhere alike with dense areas first, and give each region's doses."""
    return cast("WhereFirstResult", _answer("where-first", scenario, progress))


def which_vaccine(scenario: ScenarioLike) -> WhichVaccineResult:
    """Compare a vaccine that prevents illness with one that prevents spread."""
    return cast("WhichVaccineResult", _answer("which-vaccine", scenario))


def restart(scenario: ScenarioLike, day: int | datetime.date | str) -> Scenario:
    """Return the same campaign from a later day, given by number or date, to the same end."""
    from vaxdash.questions.dose_interval.analysis.restart import restart as restart_on

    loaded, when = checked(scenario), plain(day)
    if isinstance(when, str) and loaded.start_date:
        try:
            when = loaded.day_of(datetime.date.fromisoformat(when))
        except ValueError:
            message = _("Enter a date as year-month-day, such as 2021-03-01.")
            raise InputError(message, "day") from None
    if isinstance(when, int | float) and when % 1 == 0:
        when = int(when)
    return restart_on(loaded, when)
