"""Each group's risk against the rest of the people: as given, or worked out from its cases."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincinv, ndtri
from scipy.stats import qmc

from vaxdash.calibration.fit.reported import by_past_day
from vaxdash.calibration.groups import Order, cells_of, groups_with_people, order_by
from vaxdash.calibration.per_case import cases_this_week, per_case
from vaxdash.compute.arrays import Floats
from vaxdash.engine.draws import Draws
from vaxdash.errors import InputError
from vaxdash.scenario.groups import HIGHEST_RISK, LOWEST_RISK
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

# Jeffreys' prior for a rate adds half a case. So no case so far is a low risk, but not none.
_PRIOR_CASES = 0.5
# Our assumption: a risk that we assumed is within this factor of the truth, 95 times in 100.
ASSUMED_WITHIN_FACTOR = 3.0
# Our assumption: with each further so many cases, a count's distrust falls by a factor of e.
_CASES_TO_TRUST = 2.0
# Our assumption: the cases so far are those of this many weeks like the present one.
WEEKS_SO_FAR = 8
# Our assumption: with no count for the place, the rest had this many cases more than the groups,
# or this share of their people if that is fewer.
_UNSEEN_CASES, _UNSEEN_SHARE = 100.0, 0.01
_DRAWS_FOR_A_RANGE = 512


@dataclass(frozen=True, eq=False)
class GroupRisks:
    """Each array has one value for each group, and a last one for the rest."""

    typical: Floats
    cases: Floats  # NaN where the risk was given
    expected: Floats  # cases at the rest's rate; NaN where the risk was given
    is_assumed: Floats  # 1 where the risk is our own figure
    rest_is_assumed: bool  # the rest's cases, against which the others' are measured

    def drawn(self, count: int, seed: int) -> Floats:
        """Return seeded draws of the risks, as (draw, group). Few cases give a wide range."""
        sobol = qmc.Sobol(len(self.typical), rng=seed + 1)  # apart from the other inputs' points
        quantiles = sobol.random_base2((count - 1).bit_length())[:count].clip(1e-9, 1 - 1e-9)
        counted = ~np.isnan(self.cases)
        cases = np.where(counted, self.cases, 1)
        drawn_cases = gammaincinv(cases + _PRIOR_CASES, quantiles)
        by_chance = np.where(counted, drawn_cases / np.maximum(cases, _PRIOR_CASES), 1)
        doubt = ASSUMED_WITHIN_FACTOR ** (self.is_assumed * ndtri(quantiles) / ndtri(0.975))
        risks = self.typical * by_chance * doubt
        # More cases would also be trusted more, so a range from few reaches far upwards.
        if_more = _risk_from(drawn_cases, self.expected)
        risks[:, :-1] = np.where(by_chance > 1, np.fmax(risks, if_more), risks)[:, :-1]
        against = np.where(counted, risks[:, -1:], 1)
        return np.asarray(risks / against).clip(LOWEST_RISK, HIGHEST_RISK)


def _risk_from(cases: Floats, expected: Floats) -> Floats:
    """Return cases over those expected, drawn towards 1 while both are few. None gives under 1."""
    ratio = np.maximum(cases / expected, _PRIOR_CASES / (expected + _PRIOR_CASES))
    trust = -np.expm1(-np.maximum(cases, expected) / _CASES_TO_TRUST)
    return np.asarray(ratio**trust).clip(LOWEST_RISK, HIGHEST_RISK)


def todays_count_is_assumed(scenario: Scenario) -> bool:
    epidemic = scenario.epidemic
    is_replaced = epidemic.state or (epidemic.reported and epidemic.fit.sets_infections)
    return not is_replaced and not set(TODAYS_COUNTS).isdisjoint(scenario.place.borrowed)


def _assumed_other_cases(scenario: Scenario, group_cases: float, other_people: float) -> float:
    place, reported = scenario.place, scenario.epidemic.reported
    unseen = min(_UNSEEN_CASES, _UNSEEN_SHARE * other_people)
    if reported:
        so_far = np.nansum(by_past_day(scenario, reported)) / per_case(place, reported.measure)
        return max(float(so_far) - group_cases, unseen)
    if todays_count_is_assumed(scenario):
        return group_cases + unseen
    return max(WEEKS_SO_FAR * cases_this_week(place), unseen)


def group_risks(scenario: Scenario) -> GroupRisks:
    groups, people = scenario.groups, cells_of(scenario).people_by_group
    typical = np.array([*(one.relative_risk or 1.0 for one in groups), 1.0])
    cases = np.array([*(one.cases for one in groups), None], dtype=np.float64)
    assumed = np.array([*(one.risk_is_assumed and one.cases is None for one in groups), 0], float)
    counted, expected = np.flatnonzero(~np.isnan(cases)), np.full(len(cases), np.nan)
    if not len(counted):
        return GroupRisks(typical, cases, expected, assumed, rest_is_assumed=False)

    given, group_cases = scenario.epidemic.cases_outside_groups, float(cases[counted].sum())
    if (given or 0) > people[-1]:
        message = _("That is more cases than there are people outside the groups.")
        raise InputError(message, "epidemic.cases_outside_groups")
    usual_rate = groups_rate = max(group_cases, _PRIOR_CASES) / people[counted].sum()
    if len(groups_with_people(scenario)) > len(groups):
        if given is None:
            # Our assumption: the rest had no more cases for each person than the groups together.
            most = people[-1] * (groups_rate if group_cases else 1)
            given, assumed[-1] = (
                min(_assumed_other_cases(scenario, group_cases, people[-1]), most),
                1,
            )
        cases[-1], usual_rate = given, max(given, _PRIOR_CASES) / people[-1]
    expected[counted] = usual_rate * people[counted]
    typical[counted] = _risk_from(cases[counted], expected[counted])
    return GroupRisks(typical, cases, expected, assumed, rest_is_assumed=bool(assumed[-1]))


def risk_ranges(scenario: Scenario) -> Floats:
    """Return each group's 95% range. Doubt about the rest's cases would move all alike."""
    risks = group_risks(scenario)
    own = replace(risks, is_assumed=np.append(risks.is_assumed[:-1], 0))
    drawn = own.drawn(_DRAWS_FOR_A_RANGE, scenario.uncertainty.seed)
    return np.asarray(np.quantile(drawn, [0.025, 0.975], axis=0))


def with_drawn_risks(scenario: Scenario, draws: Draws) -> Draws:
    """Give each draw its own risks. They move cases between groups, and leave the mean as it is."""
    if not scenario.groups:
        return draws
    risks, cells = group_risks(scenario), cells_of(scenario)
    drawn, people = risks.drawn(len(draws), scenario.uncertainty.seed), cells.people_by_group
    factor = drawn / risks.typical * (risks.typical @ people / (drawn @ people))[:, None]
    return replace(draws, risk_factor=factor[:, cells.group])


def order_of_risk(scenario: Scenario) -> Order:
    if not scenario.groups:
        return ((0,),)
    return order_by(group_risks(scenario).typical, groups_with_people(scenario))
