"""The blocks of a view, as the JSON that assets/scripts/blocks.mjs draws."""

from dataclasses import asdict
from typing import Any

from vaxdash.page_kit.page import Answer, Block, Clickable, KeyFigure, Listing, Markup, Note, View
from vaxdash.report.chart import Chart
from vaxdash.report.table import Table


def describe_blocks(view: View, with_tables: bool = False) -> list[dict[str, Any]]:
    """A chart's table is left out unless asked for: it is most of the weight and seldom read."""
    return [_describe(block, with_tables) for block in view]


def describe_table(table: Table) -> dict[str, Any]:
    return {
        "header": table.header(),
        "rows": table.shown_rows(),
        "numeric": table.numeric_columns(),
    }


def find_exportable(view: View, name: str) -> Chart | Listing | None:
    for block in view:
        found = block.chart if isinstance(block, Clickable) else block
        if isinstance(found, Chart | Listing) and found.name == name:
            return found
    return None


def _describe(block: Block, with_tables: bool) -> dict[str, Any]:
    match block:
        case Clickable(chart, paths, also, buttons):
            click = {"paths": paths, "also": also, "buttons": list(buttons.items())}
            return _describe(chart, with_tables) | {"click": click}
        case Chart():
            return {
                "type": "chart",
                "name": block.name,
                "title": block.title,
                "subtitle": block.subtitle,
                "footnote": block.footnote,
                "figure": block.figure,
                "height": block.height_px,
                "table": describe_table(block.table) if with_tables else None,
            }
        case Listing():
            return {
                "type": "listing",
                "name": block.name,
                "title": block.title,
                "table": describe_table(block.table),
                "inWorkbook": block.in_workbook,
            }
        case Answer():
            return {"type": "answer", **asdict(block)}
        case KeyFigure():
            return {"type": "figure", **asdict(block)}
        case Note():
            return {"type": "note", **asdict(block)}
        case Markup(html):
            return {"type": "markup", "html": html}
    raise TypeError(f"A page cannot show a {type(block).__name__}.")
