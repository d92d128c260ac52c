"""Every view of a research model's page reads one result, or one reason why there is none."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from vaxdash.page_kit.page import Answer, File, Job, View, Viewer
from vaxdash.page_kit.shared_controls import DISEASE
from vaxdash.report.briefing import Briefing
from vaxdash.report.workbook import briefing_workbook
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario

ModelResult = TypeVar("ModelResult")

# A model of COVID-19 shows the disease's control only while another disease is chosen.
OTHER_DISEASE = replace(DISEASE, shown=lambda scenario: scenario.disease.preset != COVID)


@dataclass(frozen=True)
class Viewers(Generic[ModelResult]):
    """This turns functions of a scenario and its result into the viewers that a `Page` takes."""

    # Computes the result, at once or as a job, and passes it to the function given.
    compute: Callable[[Scenario, Callable[[ModelResult], View]], View | Job]
    # Where this gives an answer, that stands alone on the page and in its exports.
    refusal: Callable[[Scenario], Answer | None] = lambda _scenario: None

    def answer(self, show: Callable[[Scenario, ModelResult], View]) -> Viewer:
        return self._viewer(show, lambda _scenario, reason: [reason])

    def tab(self, show: Callable[[Scenario, ModelResult], View]) -> Viewer:
        return self._viewer(show, lambda _scenario, _reason: [])

    def briefing(self, write: Callable[[Scenario, ModelResult], Briefing]) -> Viewer:
        return self._viewer(
            lambda scenario, result: [write(scenario, result)],
            lambda _scenario, reason: [Briefing(reason, [])],
        )

    def workbook(self, write: Callable[[Scenario, ModelResult], bytes]) -> Viewer:
        return self._viewer(
            lambda scenario, result: [File(write(scenario, result))],
            lambda scenario, reason: [File(briefing_workbook(scenario, Briefing(reason, []), {}))],
        )

    def _viewer(
        self,
        show: Callable[[Scenario, ModelResult], View],
        show_refusal: Callable[[Scenario, Answer], View],
    ) -> Viewer:
        def view(scenario: Scenario) -> View | Job:
            if reason := self.refusal(scenario):
                return show_refusal(scenario, reason)
            return self.compute(scenario, partial(show, scenario))

        return view
