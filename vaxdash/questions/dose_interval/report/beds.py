"""Beds in use against the beds that there are."""

from vaxdash.questions.dose_interval.analysis.beds import Beds
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import footnote, wait_shown
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table
from vaxdash.report.style import BLUE, INK, ORANGE
from vaxdash.report.table import day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_days, format_number
from vaxdash.text.language import N_, _

_WARDS = {"cholera": N_("Treatment centre beds in use")}


def beds_name(scenario: Scenario) -> str:
    return _(_WARDS.get(scenario.disease.preset, N_("Hospital beds in use")))


def _baseline(scenario: Scenario) -> str:
    return _("With no further doses") if run(scenario).campaign_under_way else _("With no vaccine")


def beds_finding(scenario: Scenario, beds: Beds) -> str:
    peak, other = (format_about(max(x)) for x in (beds.in_use, beds.in_use_without_vaccine))
    if beds.days_over is None and peak == other:
        title = _("Beds in use peak at about {peak}, with this plan or {baseline}")
    elif beds.days_over is None:
        title = _("Beds in use peak at about {peak}, against {other} {baseline}")
    elif beds.days_over:
        title = _("The {beds} beds are too few for {days}, against {other_days} {baseline}")
    elif beds.days_over_without_vaccine:
        title = _("The {beds} beds are enough; {baseline} they are too few for {other_days}")
    else:
        title = _("The {beds} beds are enough, even {baseline}")
    return title.format(
        peak=peak,
        other=other,
        beds=format_number(scenario.place.beds or 0),
        days=format_days(beds.days_over or 0),
        other_days=format_days(beds.days_over_without_vaccine or 0),
        baseline=_baseline(scenario).lower(),
    )


def beds_charts(scenario: Scenario, beds: Beds) -> list[Chart]:
    """There is no chart if no bed is ever in use, unless the user has given their number."""
    limit, most = scenario.place.beds, max(beds.in_use + beds.in_use_without_vaccine)
    if limit is None and most < 1:
        return []
    days = range(len(beds.in_use))
    lines = [
        Line(_baseline(scenario), days, beds.in_use_without_vaccine, ORANGE, "dash"),
        Line(_("With this plan"), days, beds.in_use, BLUE),
    ]
    subtitle = f"{beds_name(scenario)}, {wait_shown(scenario)}."
    stay = format_number(scenario.disease.hospital_days, 1, trim=True)
    subtitle += " " + _("Mean stay, in days: {stay}.").format(stay=stay)
    if limit is not None:
        lines.append(Line(_("Beds"), days, [limit] * len(days), INK, "dot", width_px=1))
        subtitle += " " + _("Deaths for lack of a bed are not counted.")
    y = Axis(decimals=decimals_for(most))
    chart = Chart(
        "beds",
        beds_finding(scenario, beds),
        subtitle,
        footnote(scenario),
        line_figure(lines, time_axis(scenario.start_date, days[-1]), y),
        lines_table(day_column(days, scenario.start_date), [Panel(lines, y)]),
    )
    return [chart]
