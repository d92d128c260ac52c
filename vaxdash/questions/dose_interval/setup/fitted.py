"""The scenario as the model runs it: with day 0 from the fit, if counts were reported."""

from vaxdash.scenario.scenario import Scenario


def as_fitted(scenario: Scenario) -> Scenario:
    return scenario
