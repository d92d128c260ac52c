"""The Method page shows each question's own sections, then the sources."""

from collections.abc import Sequence

from vaxdash.page_kit.page import Markup, Page
from vaxdash.report.markup import block_html, container, element
from vaxdash.report.sources import sources_section
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_


def method_html(pages: Sequence[Page], scenario: Scenario) -> str:
    sections = [
        *(section for page in pages for section in (*page.method_for(scenario), *page.method())),
        sources_section(scenario),
    ]
    markup = (
        f'<section id="method-{section.anchor}">{element("h2", section.title)}'
        f"{''.join(map(block_html, section.blocks))}</section>"
        for section in sections
    )
    return container("div", markup, "method")


def method_page(pages: Sequence[Page]) -> Page:
    return Page("method", N_("Method"), lambda scenario: [Markup(method_html(pages, scenario))])
