"""Recent admissions, and the growth that was fitted to them."""

from vaxdash.questions.dose_interval.analysis.results import RtFit
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table
from vaxdash.report.style import BLUE, INK
from vaxdash.report.table import day_column
from vaxdash.text.formats import format_number
from vaxdash.text.language import _


def rt_fit_chart(fit: RtFit) -> Chart:
    start = fit.dates[0]
    days = [(day - start).days for day in fit.dates]
    lines = [
        Line(_("Reported"), days, fit.observed_per_day, INK, dots=True),
        Line(_("Fitted"), days, fit.fitted_per_day, BLUE, band=(fit.fitted_low, fit.fitted_high)),
    ]
    y = Axis(decimals=decimals_for(max(fit.observed_per_day)))
    return Chart(
        "rt-fit",
        _("Recent admissions imply an Rt of {rt} ({low} to {high})").format(
            rt=format_number(fit.rt, 2),
            low=format_number(fit.rt_low, 2),
            high=format_number(fit.rt_high, 2),
        ),
        _("Hospital admissions a day. Ranges are 95% intervals of the fit alone."),
        _("Source: your file, with steady growth or decline fitted by vaxdash."),
        line_figure(lines, time_axis(start, days[-1]), y),
        lines_table(day_column(days, start), [Panel(lines, y)]),
    )
