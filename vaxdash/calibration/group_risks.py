"""Each group's risk against the rest of the people: as given, or worked out from its cases."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincinv, ndtri
from scipy.stats import qmc

from vaxdash.calibration.groups import Order, cells_of, groups_with_people, order_by
from vaxdash.compute.arrays import Floats
from vaxdash.engine.draws import Draws
from vaxdash.errors import InputError
from vaxdash.scenario.groups import HIGHEST_RISK, LOWEST_RISK
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

# Jeffreys' prior for a rate adds half a case. So no case so far is a low risk, but not none.
_PRIOR_CASES = 0.5
# Our assumption: a risk that we assumed is within this factor of the truth, 95 times in 100.
ASSUMED_WITHIN_FACTOR = 3.0
_DRAWS_FOR_A_RANGE = 512


@dataclass(frozen=True, eq=False)
class GroupRisks:
    """Each array has one value for each group, and a last one for the rest."""

    typical: Floats
    cases: Floats  # NaN where the risk was given
    is_assumed: Floats  # 1 where the risk is our own figure
    rest_is_assumed: bool  # the rest's cases, against which the others' are measured

    def drawn(self, count: int, seed: int) -> Floats:
        """Return seeded draws of the risks, as (draw, group). Few cases give a wide range."""
        sobol = qmc.Sobol(len(self.typical), rng=seed + 1)  # apart from the other inputs' points
        quantiles = sobol.random_base2((count - 1).bit_length())[:count].clip(1e-9, 1 - 1e-9)
        counted = ~np.isnan(self.cases)
        cases = np.where(counted, self.cases, 1)
        by_chance = gammaincinv(cases + _PRIOR_CASES, quantiles) / np.maximum(cases, _PRIOR_CASES)
        doubt = ASSUMED_WITHIN_FACTOR ** (self.is_assumed * ndtri(quantiles) / ndtri(0.975))
        rates = np.where(counted, by_chance, 1) * doubt
        against = np.where(counted, rates[:, -1:], 1)
        return np.asarray(self.typical * rates / against).clip(LOWEST_RISK, HIGHEST_RISK)


def group_risks(scenario: Scenario) -> GroupRisks:
    groups, people = scenario.groups, cells_of(scenario).people_by_group
    typical = np.array([*(one.relative_risk or 1.0 for one in groups), 1.0])
    cases = np.array([*(one.cases for one in groups), None], dtype=np.float64)
    assumed = np.array([*(one.risk_is_assumed and one.cases is None for one in groups), 0], float)
    counted = np.flatnonzero(~np.isnan(cases))
    if not len(counted):
        return GroupRisks(typical, cases, assumed, rest_is_assumed=False)

    rates = np.maximum(cases, _PRIOR_CASES) / people
    given = scenario.epidemic.cases_outside_groups
    if (given or 0) > people[-1]:
        message = _("That is more cases than there are people outside the groups.")
        raise InputError(message, "epidemic.cases_outside_groups")
    has_rest = len(groups_with_people(scenario)) > len(groups)
    if given is not None and has_rest:
        cases[-1], usual_rate = given, max(given, _PRIOR_CASES) / people[-1]
    else:
        # Our assumption: the rest had as many cases as the groups, but no more for each person.
        usual_rate = min(max(cases[counted].sum(), _PRIOR_CASES) / people[-1], rates[counted].min())
        cases[-1], assumed[-1] = (usual_rate * people[-1], 1) if has_rest else (np.nan, 0)
    typical[counted] = np.clip(rates[counted] / usual_rate, LOWEST_RISK, HIGHEST_RISK)
    return GroupRisks(typical, cases, assumed, rest_is_assumed=bool(assumed[-1]))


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
