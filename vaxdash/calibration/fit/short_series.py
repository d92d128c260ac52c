"""Today's Rt and count from the growth of a short series. It says nothing about immunity."""

import numpy as np

from vaxdash.calibration.building import build_model
from vaxdash.calibration.fit.cleaning import Reports
from vaxdash.calibration.fit.goodness import check_enough_people, goodness_of_fit, reported_share
from vaxdash.calibration.fit.replay import changed, flows_per_day, probe_of
from vaxdash.calibration.fit.reported import FIELD, date_of, reported_of, too_few
from vaxdash.calibration.fit.result import PastFit
from vaxdash.calibration.fit.trend import WEEK_DAYS, fit_trend
from vaxdash.errors import InputError
from vaxdash.scenario.place import HIGHEST_RT
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def _check_today(fitted: Scenario) -> None:
    """Refuse an impossible day 0 by the name of the counts, not of a field that the fit set."""
    try:
        build_model(fitted)
    except InputError:
        message = _(
            "The last counts need more infections than there are people. Check the population, "
            "the severity and the prior immunity."
        )
        raise InputError(message, FIELD) from None


def fit_growth(scenario: Scenario, reports: Reports) -> PastFit:
    days, span_days = len(reports.daily), WEEK_DAYS if reports.is_weekly else 1
    ends, used = np.arange(1.0 - days, 1), reports.known
    if reports.is_weekly:
        used = np.intersect1d(reports.week_ends, used)
    last_weekday = date_of(scenario, days - 1).weekday()
    trend = fit_trend(ends[used], span_days, span_days * reports.daily[used], last_weekday)
    if trend is None:
        raise too_few()

    # Rt's link to growth must not hang on the figures that this fit is about to replace.
    probe = probe_of(scenario)
    model = build_model(probe)
    check_enough_people(scenario, model, reports)
    linearised = model.start.linearised
    low, rt, high = (
        linearised.rt_for_growth(trend.growth_per_day + side * trend.growth_margin, HIGHEST_RT)
        for side in (-1, 0, 1)
    )
    if not 0 < rt < HIGHEST_RT:
        raise InputError(
            _("These counts change faster than any epidemic could. Are the last days incomplete?"),
            FIELD,
        )
    level = changed(probe, epidemic={"rt": rt})
    steady = build_model(level).start
    flows = flows_per_day(model, steady.compartments, steady.risks)
    counted = reported_share(scenario) * flows[reported_of(scenario).measure]
    size = trend.rate_per_day / max(counted, 1e-100)
    _check_today(changed(level, place={"cases_per_day": size * flows["cases"]}))
    return PastFit(
        method="growth",
        rt=rt,
        rt_low=low,
        rt_high=high,
        today_per_day={name: size * flow for name, flow in flows.items()},
        rt_daily=[rt] * days,
        **goodness_of_fit(scenario, reports, trend.daily(ends)),
    )
