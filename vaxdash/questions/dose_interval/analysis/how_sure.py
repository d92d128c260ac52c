"""This command counts the simulations in which the advised option beats its rival."""

from vaxdash.calibration.draws import draws_of
from vaxdash.compute.result import Progress, Warned, no_progress
from vaxdash.decision.how_sure import tally_wins
from vaxdash.decision.ranking import rank
from vaxdash.questions.dose_interval.analysis.compare import choice_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.version import MODEL_VERSION


class HowSure(Warned):
    """The draws are those of `uncertainty`. An interval of `null` is one dose only."""

    model_version: str
    interval_days: Option
    rival_interval_days: Option
    draws: int
    wins: int  # draws in which the advised option beats its rival
    losses: int  # draws in which the rival beats it by more than one person
    probability_beats_rival: float


def how_sure(
    scenario: Scenario, progress: Progress = no_progress, until_settled: bool = False
) -> HowSure:
    """Find the share of all the simulations in which the advised option beats its rival."""
    choice, allowed = choice_of(scenario), scenario.schedule.options
    ranking, tally = rank(choice), tally_wins(choice, draws_of(scenario), until_settled, progress)
    return HowSure(
        model_version=MODEL_VERSION,
        interval_days=allowed[ranking.advised],
        rival_interval_days=allowed[ranking.rival],
        probability_beats_rival=tally.wins / tally.draws,
        **dict(tally),
    )


def first_figure(scenario: Scenario) -> HowSure:
    """Run only as many of the simulations as settle a first figure."""
    return how_sure(scenario, until_settled=True)
