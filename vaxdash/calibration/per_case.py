"""Converts a place's admissions or deaths to cases."""

import numpy as np

from vaxdash.calibration.groups import bands_of
from vaxdash.engine.epidemic import efficacy
from vaxdash.engine.initial_state import chance_per_infection
from vaxdash.scenario.place import Place


def per_case(place: Place, measure: str) -> float:
    """Return the admissions or deaths that go with each case, among the unvaccinated."""
    bands = bands_of(place)
    shares = (place.asymptomatic_share, place.admitted_share, place.deaths_per_admission)
    risks = efficacy.risks(np.zeros((1, 4)), np.ones(1), efficacy.Severity(*bands.of_band(shares)))
    counted, cases = (chance_per_infection(risks, x) @ bands.people for x in (measure, "cases"))
    return max(float(counted), 1e-12) / max(float(cases), 1e-12)


def cases_this_week(place: Place) -> float:
    if place.daily_cases is None:
        return 7 * place.admissions_per_day / per_case(place, "admissions")
    return 7 * place.daily_cases
