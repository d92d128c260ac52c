"""What each allowed wait would have given, from the doses that were really given.

Transmission is the fit's, as if people and governments would have behaved no differently.
"""

from dataclasses import dataclass, replace

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.analysis.outcomes import Outcomes
from vaxdash.questions.dose_interval.analysis.plans import plan_with_highs
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import pack_calendar
from vaxdash.questions.dose_interval.model.past import left_in
from vaxdash.questions.dose_interval.model.rollout import Rollout
from vaxdash.questions.dose_interval.model.sweep import sweep
from vaxdash.questions.dose_interval.setup.campaign import priority_tiers
from vaxdash.questions.dose_interval.setup.past_fit import Steps
from vaxdash.questions.dose_interval.setup.replay import Replay, with_severity
from vaxdash.scenario.campaign import ONE_DOSE_ONLY, Option
from vaxdash.scenario.scenario import Scenario

# Second doses owed on day 0 need a supply after it. It is taken to keep the pace of these days.
_RECENT_DAYS = 14


@dataclass(frozen=True)
class LookBack:
    by_option: Outcomes
    as_given: Outcomes
    mean_interval_days: Option  # one dose only, if nobody has had a second dose
    first_day: int  # of the doses that could have gone otherwise, from the first count


def _order_of_ages(scenario: Scenario, replay: Replay) -> Floats:
    """Tiers: each day's people as they really came, then those still to be called."""
    later = left_in(priority_tiers(scenario), replay.whole.first_doses.sum(axis=0))
    return np.vstack([replay.first_doses, later])


def look_back(scenario: Scenario, steps: Steps) -> LookBack | None:
    """None if no dose was given while the counts were reported."""
    fitted = with_severity(scenario, steps.admitted_share, steps.deaths_per_admission)
    replay, logs = Replay(fitted, np.array(steps.first_days)), np.array(steps.logs)
    given = replay.first_doses.sum(axis=1) + replay.second_doses
    if given.sum() < 1:
        return None
    options, past = scenario.schedule.options, replay.arrays.past
    tiers, pace = _order_of_ages(scenario, replay), given[-_RECENT_DAYS:].mean()
    plans = plan_with_highs(
        [
            Rollout(
                supply=np.append(given, np.full(option or 0, pace)),
                capacity_per_day=float(given.max()),
                interval_days=option or 0,
                returning_share=replay.whole.returned_share if option else 0.0,
                reachable_people=float(tiers.sum()),
                waiting=past.waiting,
            )
            for option in options
        ]
    )
    epidemics = replay.epidemics(logs, options)
    batch = epidemics.batch
    batch.parameters[..., at.REACHABLE] = tiers.sum(axis=0)
    totals = sweep(
        replace(batch, calendar=pack_calendar(batch.calendar.by_day, tiers)),
        [past.timetable(plan.first_doses, plan.rollout.backlog.served_to) for plan in plans],
        epidemics.rows,
        np.arange(len(plans)),
    )
    real, only = replay.epidemics(logs, [replay.option]).batch, np.zeros(1, np.int64)
    return LookBack(
        Outcomes.of_runs(totals, (len(plans),)),
        Outcomes.of_runs(sweep(real, [replay.timetable], only, only), ()),
        replay.option if replay.whole.second_doses.any() else ONE_DOSE_ONLY,
        int(np.flatnonzero(given)[0]),
    )
