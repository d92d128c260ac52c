"""A page that, for some scenarios, can only say why it has no answer."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from vaxdash.page_kit.page import Answer, File, Page, View
from vaxdash.page_kit.shared_controls import DISEASE
from vaxdash.papers.workbook import companion_workbook
from vaxdash.report.briefing import Briefing
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario

Shown = TypeVar("Shown")

# The way back, on a page whose paper is about COVID-19.
OTHER_DISEASE = replace(DISEASE, shown=lambda scenario: scenario.disease.preset != COVID)


def unless(obstacle: Callable[[Scenario], Answer | None], page: Page) -> Page:
    """Where `obstacle` gives an answer, that stands alone on the page and in its exports."""

    def guarded(
        viewer: Callable[[Scenario], Shown], instead: Callable[[Scenario, Answer], View]
    ) -> Callable[[Scenario], Shown | View]:
        def view(scenario: Scenario) -> Shown | View:
            reason = obstacle(scenario)
            return viewer(scenario) if reason is None else instead(scenario, reason)

        return view

    def workbook(scenario: Scenario, reason: Answer) -> View:
        return [File(companion_workbook(scenario, Briefing(reason, []), {}))]

    return replace(
        page,
        answer=guarded(page.answer, lambda _scenario, reason: [reason]),
        tabs=[replace(tab, view=guarded(tab.view, lambda *_unused: [])) for tab in page.tabs],
        briefing=page.briefing
        and guarded(page.briefing, lambda _scenario, reason: [Briefing(reason, [])]),
        workbook=page.workbook and guarded(page.workbook, workbook),
    )
