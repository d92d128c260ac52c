"""The dialogs of "Where first?": a population table, mobility steps and delivery stages."""

import heapq

from vaxdash.page_kit.page import Block, Listing, Note
from vaxdash.page_kit.uploads.dialog import OptionMenu, Outcome, Upload, Uploaded
from vaxdash.page_kit.uploads.editor import RowEditor
from vaxdash.papers.where_first.report.answer import first_case_date
from vaxdash.papers.where_first.setup.population_table import PopulationOptions, read_population
from vaxdash.report.csv_file import csv_bytes
from vaxdash.report.table import Column, Table
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.where_first import ARGENTINA_MOBILITY, DeliveryStage, MobilityStep
from vaxdash.tables.reading import NO_COLUMN
from vaxdash.text.formats import format_number
from vaxdash.text.language import N_, _

_PREVIEWED_ROWS = 5
_TABLE_PATH = "where_first.population_table"


def _columns() -> list[Column]:
    return [Column(_("Latitude"), 2), Column(_("Longitude"), 2), Column(_("Population"))]


def _template(scenario: Scenario) -> bytes:
    rows = [
        (-23.55, -46.64, 12_400_000, "Grande São Paulo"),
        (-22.91, -47.06, 1_030_000, "Campinas"),
    ]
    return csv_bytes(Table([*_columns(), Column(_("Region"))], rows))


def _read(file: Uploaded[PopulationOptions], scenario: Scenario) -> Outcome:
    reading = read_population(file.content, file.name, file.options, file.draft)
    table, facts = reading.table, []
    options = ("latitude_column", "longitude_column", "population_column")
    for option, column, used in zip(options, _columns(), reading.columns, strict=True):
        file.menus.append(OptionMenu(option, column.name, reading.all_columns, [used]))
        facts.append((column.name, f"“{used}”"))
    regions = {NO_COLUMN: _("No regions")} | {name: name for name in reading.all_columns}
    chosen = [reading.region_column or NO_COLUMN]
    file.menus.append(OptionMenu("region_column", _("Region"), regions, chosen))
    if reading.region_column:
        facts.append((_("Region"), f"“{reading.region_column}”"))
    facts += [
        (_("Rows read"), format_number(reading.rows_read)),
        (_("People in all"), format_number(sum(table.population))),
    ]
    left_out = [
        _("Line {line} is left out: “{text}”").format(line=line, text=text)
        for line, text in reading.left_out[:_PREVIEWED_ROWS]
    ]
    if left_out:
        facts.append((_("Rows left out"), format_number(len(reading.left_out))))

    places = zip(table.latitude, table.longitude, table.population, strict=True)
    largest = heapq.nlargest(_PREVIEWED_ROWS, places, key=lambda place: place[2])
    view: list[Block] = [Listing("largest", _("The largest places"), Table(_columns(), largest))]
    if reading.merged_within_degrees:
        message = _("To fit in a link, places within {degrees}° of each other were merged.")
        degrees = format_number(reading.merged_within_degrees, 2, trim=True)
        view.insert(0, Note(message.format(degrees=degrees), warning=True))
    edits = {_TABLE_PATH: table.model_dump(mode="json")}
    return Outcome(edits, facts, left_out or [_("No row is left out.")], view)


def _population_summary(scenario: Scenario) -> str:
    table = scenario.where_first.population_table
    if table is None:
        return ""
    return _("{name}: {count} people").format(
        name=table.name or _("Your own population table"),
        count=format_number(sum(table.population)),
    )


def _mobility_summary(scenario: Scenario) -> str:
    return "" if scenario.where_first.mobility == ARGENTINA_MOBILITY else _("Your own mobility")


def _stages_summary(scenario: Scenario) -> str:
    stages = scenario.where_first.stages
    doses = format_number(sum(stage.doses for stage in stages))
    return _("{doses} doses in stages").format(doses=doses) if stages else ""


POPULATION = Upload(
    "population",
    N_("Upload a population table"),
    N_("A row for each place, with its latitude, longitude, population and, if you like, region."),
    _template,
    _read,
    PopulationOptions,
).slot(_population_summary, {_TABLE_PATH: None})

MOBILITY = RowEditor(
    "mobility", N_("Edit mobility"), "where_first.mobility", MobilityStep, day_zero=first_case_date
).slot(
    _mobility_summary, {"where_first.mobility": [step.model_dump() for step in ARGENTINA_MOBILITY]}
)

STAGES = RowEditor(
    "stages", N_("Delivery stages"), "where_first.stages", DeliveryStage, day_zero=first_case_date
).slot(_stages_summary, {"where_first.stages": []})
