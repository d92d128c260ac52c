"""The advice, tried under assumptions that are as plausible as the scenario's own."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from vaxdash.calibration.course import ORIGINAL, taken_over
from vaxdash.calibration.fit.replay import changed
from vaxdash.calibration.fitted import as_fitted
from vaxdash.decision.ranking import rank
from vaxdash.engine.indirect_protection import without_indirect_protection
from vaxdash.errors import InputError
from vaxdash.loading.defaults import usual_protection
from vaxdash.loading.edit import REMOVE, edit_scenario
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.places import UNDATED_YEAR, Context
from vaxdash.presets.vaccines import field_evidence
from vaxdash.questions.dose_interval.analysis.compare import choice_of, following_the_advice
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.place import HIGHEST_RT, CourseName, RtChange
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import ByOutcome

Doubt = Literal[
    "weak_first_dose",
    "strong_first_dose",
    "other_protection",
    "later_wave",
    "half_supply",
    "variant",
    "other_course",
    "no_indirect_protection",
]

# Our assumptions: a third of the way through the period, spread rises by half, and to this Rt at
# the least.
_WAVE_AT_SHARE = 1 / 3
_WAVE_FACTOR = 1.5
_LEAST_WAVE_RT = 1.5


@dataclass(frozen=True)
class WhatIf:
    doubt: Doubt
    scenario: Scenario
    best: Option
    any_will_do: bool
    holds: bool  # our advice is still about as good
    cost: float  # of keeping it, against the best
    fewest: float  # the outcome under the best
    averted: float  # by our advice


def with_other_protection(scenario: Scenario) -> Scenario:
    """Switch to field evidence or back. For a vaccine with none, add or remove the delays."""
    preset = scenario.protection.preset
    if not field_evidence(scenario.vaccine.preset):
        has_delays = scenario.protection.first_dose_delay_days > 0
        other = "paper" if has_delays else "typical"
    elif preset == "field-evidence":
        other = usual_protection(Context.of(scenario))
    else:
        other = "field-evidence"
    # The doubt is about the user's own figures too, so the other preset's take their place.
    own = ["protection", *["vaccine.first_dose_relative_efficacy"] * (other == "field-evidence")]
    changes = {"protection.preset": other, "method.second_dose_flow": "conserving", REMOVE: own}
    return edit_scenario(scenario, changes)


def _with_first_dose_moved(scenario: Scenario, points: float) -> Scenario:
    share = min(max(round(scenario.first_dose_share + points, 9), 0), 1)
    return edit_scenario(scenario, {"vaccine.first_dose_relative_efficacy": share})


def _with_weak_first_dose(scenario: Scenario) -> Scenario:
    return _with_first_dose_moved(scenario, -scenario.uncertainty.first_dose_efficacy.below)


def _with_strong_first_dose(scenario: Scenario) -> Scenario:
    return _with_first_dose_moved(scenario, scenario.uncertainty.first_dose_efficacy.above)


def _dated(scenario: Scenario) -> tuple[Scenario, datetime.date]:
    """Give a scenario a start date, without what follows from one, such as another population."""
    start = scenario.start_date or datetime.date(UNDATED_YEAR, 1, 1)
    return scenario.model_copy(update={"start_date": start}), start


def later_wave(scenario: Scenario) -> tuple[int, float]:
    """Return the supposed later wave's first day, and its Rt from then on."""
    epidemic = as_fitted(scenario).epidemic
    highest = max([epidemic.rt, *(change.rt for change in epidemic.rt_changes)])
    rt = min(max(round(_WAVE_FACTOR * highest, 2), _LEAST_WAVE_RT), HIGHEST_RT)
    return int(_WAVE_AT_SHARE * scenario.horizon_days), rt


def _with_later_wave(scenario: Scenario) -> Scenario:
    (dated, start), (day, rt) = _dated(scenario), later_wave(scenario)
    wave = RtChange(date=start + datetime.timedelta(days=day), rt=rt)
    earlier = (change for change in scenario.epidemic.rt_changes if change.date < wave.date)
    return changed(dated, epidemic={"rt_changes": (*earlier, wave)})


def _with_half_the_supply(scenario: Scenario) -> Scenario:
    supply = scenario.supply
    halved = {
        "initial_stock": supply.initial_stock / 2,
        "production_per_day": supply.production_per_day / 2,
        "deliveries": tuple(
            row.model_copy(update={"doses": row.doses / 2})
            if scenario.day_of(row.date) >= 0
            else row
            for row in supply.deliveries
        ),
    }
    return changed(scenario, supply=halved)


def with_one_dose_halved(scenario: Scenario) -> Scenario:
    """Add a variant that takes over from day 0, and only halves one dose's protection.

    If one of the scenario's own is still to take over, it is that one. The past is not refitted.
    """
    fitted = as_fitted(scenario)
    *earlier, last = [ORIGINAL, *fitted.variants]
    halved = {name: share / 2 for name, share in last.one_dose_share}
    worse = last.model_copy(update={"preset": "custom", "one_dose_share": ByOutcome(**halved)})
    if earlier and taken_over(fitted, last, np.zeros(1))[0] < 1:
        return fitted.model_copy(update={"variant": earlier[-1], "second_variant": worse})
    arrival = {"arrives_on": None, "arrives_after_days": 0, "takeover_days": ORIGINAL.takeover_days}
    worse = worse.model_copy(update=arrival)
    return fitted.model_copy(update={"variant": last, "second_variant": worse})


_CHANGES: dict[Doubt, Callable[[Scenario], Scenario]] = {
    "weak_first_dose": _with_weak_first_dose,
    "strong_first_dose": _with_strong_first_dose,
    "other_protection": with_other_protection,
    "later_wave": _with_later_wave,
    "half_supply": _with_half_the_supply,
    "variant": with_one_dose_halved,
}


def _with_course(course: CourseName, scenario: Scenario) -> Scenario:
    return changed(scenario, epidemic={"course": course})


def _doubts(scenario: Scenario) -> list[tuple[Doubt, Callable[[Scenario], Scenario]]]:
    doubts, courses = dict(_CHANGES), DISEASES[scenario.disease.preset].courses
    # A strong first dose favours the longest option, so it is a doubt only if that is behind.
    if len(scenario.schedule.options) - 1 in rank(choice_of(scenario)).about_as_good:
        del doubts["strong_first_dose"]
    if scenario.epidemic.course_in_force != "unchecked":
        del doubts["later_wave"]  # the other courses stand for it
    elif courses[0] == "unchecked" or scenario.epidemic.state:
        courses = ()
    return [
        *doubts.items(),
        *(("other_course", partial(_with_course, course)) for course in courses),
        ("no_indirect_protection", lambda same: same),
    ]


def what_ifs(scenario: Scenario) -> Iterator[WhatIf]:
    """Try each doubt, unless it changes nothing or describes an epidemic that cannot happen."""
    scenario = following_the_advice(scenario)
    advised = rank(choice_of(scenario)).advised
    for doubt, change in _doubts(scenario):
        try:
            doubted = change(scenario).model_copy(update={"schedule": scenario.schedule})
            choice = choice_of(doubted)
        except InputError:
            continue
        if doubt == "no_indirect_protection":
            direct = without_indirect_protection(choice.model, choice.with_baseline[-1])
            choice = replace(choice, model=direct)
        elif doubted == scenario:
            continue
        then = rank(choice)
        ours, fewest, baseline = (
            tried.outcomes[choice.judge_by]
            for tried in (then.strategies[advised], then.strategies[then.best], then.baseline)
        )
        yield WhatIf(
            doubt,
            doubted,
            best=scenario.schedule.options[then.best],
            any_will_do=then.nothing_matters is not None,
            holds=advised in then.about_as_good,
            cost=ours - fewest,
            fewest=fewest,
            averted=baseline - ours,
        )
