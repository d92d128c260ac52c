"""Scaling a place's severity to its own ages at admission, and to its own deaths."""

import numpy as np
from scipy.optimize import brentq

from vaxdash.calibration.fit.cleaning import Reports, clean
from vaxdash.calibration.fit.reported import by_past_day
from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.presets import ages
from vaxdash.presets.places import people_by_year
from vaxdash.scenario.place import HIGHEST_ADMITTED_SHARE
from vaxdash.scenario.reported import AgesAtAdmission
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

_DEATHS_FIELD = "epidemic.reported_deaths"
_FEWEST_DEATHS = 10
# Our assumption: the recent weeks are at least so many, and hold at least so many deaths.
_RECENT_WEEKS, _RECENT_DEATHS = 8, 200
# Our assumption: ages at admission move one age's share admitted by this factor at most.
_MOST_AGE_FACTOR = 10


def admitted_share_for(scenario: Scenario, reported: AgesAtAdmission, modelled: Floats) -> Floats:
    """Return the shares admitted that turn the `modelled` ages at admission into the reported.

    Ages younger than the file's first group keep their share.
    """
    place, people = scenario.place, people_by_year(scenario)
    yearly = ages.spread(modelled, place.age_groups, people)
    # Each group counts one more, so that chance empties none.
    wanted = np.add(reported.admissions, 1)
    found = ages.total(yearly, reported.age_from).clip(1e-100)
    factors = wanted / wanted.sum() * found.sum() / found
    by_year = np.append(factors, 1)[ages.group_of_year(reported.age_from)]
    by_group = ages.mean(by_year, people, place.age_groups)
    limited = by_group.clip(1 / _MOST_AGE_FACTOR, _MOST_AGE_FACTOR)
    return np.asarray(np.minimum(limited * place.admitted_share, HIGHEST_ADMITTED_SHARE))


def death_reports(scenario: Scenario) -> Reports | None:
    if scenario.epidemic.reported_deaths is None:
        return None
    reports = clean(by_past_day(scenario, scenario.epidemic.reported_deaths))
    if np.nansum(reports.daily) < _FEWEST_DEATHS:
        message = _("Scaling needs {count} deaths or more, within the dates of the other counts.")
        raise InputError(message.format(count=_FEWEST_DEATHS), _DEATHS_FIELD)
    return reports


def with_factor(scenario: Scenario, factor: float) -> Floats:
    return np.asarray(np.minimum(factor * np.array(scenario.place.deaths_per_admission), 1))


def deaths_factors(scenario: Scenario, reports: Reports, modelled: Floats) -> tuple[float, float]:
    """Return the factors on deaths per admission that match all the reports, and the recent ones.

    `modelled` is deaths by day and age. Care and the ages of patients change, so the time ahead
    goes by the recent weeks.
    """
    fatal = np.array(scenario.place.deaths_per_admission)
    if_all_died = reports.as_reported(modelled.T) / fatal.clip(1e-100)[:, None]

    def factor_for(weeks: slice) -> float | None:
        def excess(log_factor: float) -> float:
            deaths = with_factor(scenario, np.exp(log_factor)) @ if_all_died[:, weeks]
            return float(deaths.sum() - reports.weekly[weeks].sum())

        return float(np.exp(brentq(excess, -30, 30))) if excess(30) > 0 else None

    if (whole := factor_for(slice(None))) is None:
        raise InputError(
            _(
                "There are more deaths than the model has people in hospital. Check that both "
                "files are for this place, or fit to the deaths alone."
            ),
            _DEATHS_FIELD,
        )
    enough_weeks = int(np.searchsorted(reports.weekly[::-1].cumsum(), _RECENT_DEATHS)) + 1
    return whole, factor_for(slice(-max(enough_weeks, _RECENT_WEEKS), None)) or whole
