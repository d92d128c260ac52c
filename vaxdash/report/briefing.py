"""Any page's briefing is laid out here as two printed sheets, styled by assets/briefing.css."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from urllib.parse import urlsplit

from vaxdash.errors import InputError
from vaxdash.report.chart import Chart, Figure, stamp
from vaxdash.report.document import Answer, Bullets, KeyFigure
from vaxdash.report.markup import block_html, container, element
from vaxdash.report.table import Table
from vaxdash.scenario.briefing import MOST_NOTE_LETTERS, MOST_TITLE_LETTERS
from vaxdash.text.formats import format_number
from vaxdash.text.language import SOURCE_LANGUAGE, _, current_language

# What two pages have room for in every language.
_MOST_CHARTS = 3
_MOST_LETTERS_BESIDE_ALL_CHARTS = 2600

# Within the printable width of both A4 and Letter.
_CHART_WIDTH_PX = 680
_CHART_HEIGHT_PX = 220


@dataclass(frozen=True)
class Briefing:
    answer: Answer
    charts: Sequence[Chart]  # the first three are printed; two, if the text is long
    figures: Sequence[KeyFigure] = ()
    assumptions: Sequence[str] = ()
    limits: Sequence[str] = ()
    title: str = ""  # used unless the user gives one
    what_if: Table | None = None
    after_what_if: Sequence[str] = ()
    tables: Sequence[tuple[str, Table]] = ()  # by their headings; long ones add pages

    def stated_assumptions(self, charts: Sequence[Chart]) -> Sequence[str]:
        """Return the assumptions, or else the footnotes of `charts`, each once."""
        return self.assumptions or list(dict.fromkeys(chart.footnote for chart in charts))


def briefing_html(
    briefing: Briefing, title: str = "", note: str = "", link: str = ""
) -> tuple[str, list[Figure]]:
    """Return an HTML fragment, and the figure to draw in each of its `data-chart` elements."""
    if len(title) > MOST_TITLE_LETTERS or len(note) > MOST_NOTE_LETTERS:
        raise InputError(
            _("Keep the title to {title} characters and the note to {note}.").format(
                title=format_number(MOST_TITLE_LETTERS), note=format_number(MOST_NOTE_LETTERS)
            )
        )
    answer = briefing.answer
    texts = [note, *answer.paragraphs(), *briefing.assumptions, *briefing.limits]
    is_crowded = sum(map(len, texts)) > _MOST_LETTERS_BESIDE_ALL_CHARTS
    charts = briefing.charts[: _MOST_CHARTS - is_crowded]
    assumptions = briefing.stated_assumptions(charts)
    parts = [
        element("h1", title.strip() or briefing.title or _("Briefing")),
        element("p", stamp(), "stamp"),
        # Line breaks are run together, or a short note could fill a page.
        element("p", " ".join(note.split()), "own-note"),
        element("p", answer.context, "context"),
        element("p", answer.headline, "advice"),
        _reasons(answer),
        *(element("p", warning, "caution") for warning in answer.warnings),
        element("p", " ".join(answer.notes), "remarks"),
        container("div", map(_key_figure, briefing.figures), "numbers"),
        *(_table(heading, table) for heading, table in briefing.tables),
        *(_chart(index, chart) for index, chart in enumerate(charts)),
        _what_if(briefing),
        container(
            "div",
            [_section(_("Assumptions"), assumptions), _section(_("Limits"), briefing.limits)],
            "small-print",
        ),
        _footer(link),
    ]
    return container("article", parts, "briefing"), [_sized(chart) for chart in charts]


def _reasons(answer: Answer) -> str:
    if not answer.labels:
        return element("p", " ".join(answer.details), "reasons")
    lines = zip(answer.labels, answer.details, strict=True)
    return container(
        "dl", (element("dt", name) + element("dd", text) for name, text in lines), "reasons"
    )


def _what_if(briefing: Briefing) -> str:
    if not briefing.what_if or not briefing.what_if.rows:
        return ""
    parts = [
        element("h2", _("What if we are wrong?")),
        block_html(briefing.what_if),
        element("p", " ".join(briefing.after_what_if)),
    ]
    return container("section", parts, "what-if")


def _table(heading: str, table: Table) -> str:
    return container("section", [element("h2", heading), block_html(table)], "figures")


def _key_figure(figure: KeyFigure) -> str:
    texts = [element("span", figure.label), element("b", figure.value)]
    return container("div", [*texts, element("span", figure.detail)])


def _section(heading: str, items: Sequence[str]) -> str:
    if not items:
        return ""
    return container("section", [element("h2", heading), block_html(Bullets(items))])


def _chart(index: int, chart: Chart) -> str:
    caption = container("figcaption", [element("b", chart.title), element("span", chart.subtitle)])
    size = f"width:{_CHART_WIDTH_PX}px;height:{_height_px(chart)}px"
    return container("figure", [caption, f'<div data-chart="{index}" style="{size}"></div>'])


def _height_px(chart: Chart) -> int:
    return chart.printed_height_px or _CHART_HEIGHT_PX


def _sized(chart: Chart) -> Figure:
    size = {"width": _CHART_WIDTH_PX, "height": _height_px(chart), "autosize": False}
    return {"data": chart.figure["data"], "layout": chart.figure["layout"] | size}


def _footer(link: str) -> str:
    parts = []
    if link.startswith(("http://", "https://")):
        # The whole link can run to pages. A PDF keeps it behind the text.
        text = _("Open this scenario on {server}").format(server=urlsplit(link).netloc)
        parts.append(f'<a href="{escape(link)}">{escape(text)}</a>')
    if current_language() != SOURCE_LANGUAGE:
        parts.append(element("span", _("Model-translated from English.")))
    return container("footer", parts)
