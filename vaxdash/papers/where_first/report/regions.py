"""These tables and charts show where the model's doses went. They are no shipping plan."""

from vaxdash.papers.where_first.analysis.results import RegionDoses, WhereFirstResult
from vaxdash.papers.where_first.report.answer import first_case_date, strategy_names
from vaxdash.papers.where_first.report.assumptions import footnote
from vaxdash.papers.where_first.report.cell_map import areas_table
from vaxdash.presets.places import place_name
from vaxdash.report.axes import Axis
from vaxdash.report.bars import Bar, bar_figure
from vaxdash.report.chart import Chart
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import Column, Table, text_table
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_day,
    format_days,
    format_number,
    format_percent,
)
from vaxdash.text.language import _

_MOST_BARS = 10


def _name(scenario: Scenario, result: WhereFirstResult, region: RegionDoses) -> str:
    if len(result.regions) == 1 and result.regions_from in ("built_in", "none", "borrowed_map"):
        return place_name(scenario.place)
    return region.name or _("No region given")


def regions_title(scenario: Scenario, result: WhereFirstResult) -> str:
    if result.first_dose_day is None:
        return _("Doses by region")
    start = first_case_date(scenario)
    return _("Doses by region, from {first} to {last}").format(
        first=format_day(result.first_dose_day, start),
        last=format_day(scenario.where_first.days - 1, start),
    )


def regions_table(scenario: Scenario, result: WhereFirstResult) -> Table:
    doses = (f"{name} ({_('doses')})" for name in strategy_names(scenario))
    rows = [
        (_name(scenario, result, each), each.population, each.even_doses, each.dense_first_doses)
        for each in result.regions
    ]
    total = (_("Total"), *(sum(column) for column in list(zip(*rows, strict=True))[1:]))
    header = [_("Region"), _("Population"), *doses]
    return text_table(header, [*rows, total] if len(rows) > 1 else rows)


def regions_charts(scenario: Scenario, result: WhereFirstResult) -> list[Chart]:
    """Chart the regions that get most doses, unless there is one region or there are no doses."""
    is_dense = result.advised == "dense_first"
    doses = [each.dense_first_doses if is_dense else each.even_doses for each in result.regions]
    if len(doses) < 2 or not sum(doses):
        return []
    ranked = sorted(zip(doses, result.regions, strict=True), key=lambda pair: -pair[0])
    colour = BLUE if is_dense else ORANGE
    bars = [
        Bar(_name(scenario, result, region), count, format_about(count, 3), colour)
        for count, region in ranked[:_MOST_BARS]
    ]
    title = _("{strategy}: {region} gets {doses} of the doses, for {people} of the people").format(
        strategy=strategy_names(scenario)[is_dense],
        region=bars[0].label,
        doses=format_percent(bars[0].value / sum(doses)),
        people=format_percent(ranked[0][1].population / result.grid.people),
    )
    inputs, subtitle = scenario.where_first, f"{regions_title(scenario, result)}."
    if inputs.days - (result.first_dose_day or 0) > inputs.vaccine_immunity_days:
        again = _("People are vaccinated again when their protection ends, after {period}.")
        subtitle += " " + again.format(period=format_days(inputs.vaccine_immunity_days))
    if len(ranked) > len(bars):
        shown = _("The first {count} of {all} regions.")
        subtitle += " " + shown.format(count=len(bars), all=format_number(len(ranked)))
    figure, table = bar_figure(bars, Axis(), label_letters=32), regions_table(scenario, result)
    return [
        Chart("where-first-top-regions", title, subtitle, footnote(scenario, result), figure, table)
    ]


def dense_areas_title(result: WhereFirstResult) -> str:
    title = _("Where it is dense: squares of {size} km, each named after its largest town")
    return title.format(size=format_number(result.areas.side_km, 1, trim=True))


def dense_areas_table(result: WhereFirstResult) -> Table:
    """List the areas that have dense cells, for a place that has no regions."""
    dense_people = (Column(_("People in dense areas")), result.areas.dense_people)
    table = areas_table(result.areas, dense_people)
    return Table(table.columns, [row for row in table.rows if row[-1]])


def not_a_shipping_plan() -> str:
    return _(
        "This is not a shipping plan. The model vaccinates only those whom its own simulated "
        "epidemic has left without immunity, so a large city can get almost nothing. To share real "
        "doses by reported cases, use the page Districts."
    )


def regions_notes(result: WhereFirstResult) -> list[str]:
    notes = []
    if len(result.regions) == 1:
        notes.append(_("To divide this place, upload a population table that names regions."))
    elif result.regions_from == "nearest_town":
        notes.append(
            _("Your table names no regions, so each row takes that of the nearest known town.")
        )
    elif result.regions_from == "built_in":
        notes.append(
            _("The regions and their people may be out of date. Check them against yours.")
        )
    return notes
