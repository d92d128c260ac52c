"""The one way from a scenario to the epidemics that the solvers take."""

from vaxdash.compute.cache import once_per_request
from vaxdash.questions.dose_interval.setup.arrays import Arrays
from vaxdash.questions.dose_interval.setup.fitted import as_fitted
from vaxdash.questions.dose_interval.setup.levels import Levels
from vaxdash.scenario.scenario import Scenario


class Setup(Arrays):
    """Starts from the fit, if counts were reported. Its `scenario` then holds the fitted values."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(as_fitted(scenario))
        if scenario.epidemic.reported:
            Levels(scenario, self.past)  # refuses the user's own efficacies, if they conflict


@once_per_request
def setup_of(scenario: Scenario) -> Setup:
    return Setup(scenario)
