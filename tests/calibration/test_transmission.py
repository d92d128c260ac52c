"""Transmission worked out from a curve of cases gives that curve back, in the full equations."""

from dataclasses import replace

import numpy as np
import pytest

from tests.questions.dose_interval.scenarios import scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.outbreak_curves import outbreak_curves
from vaxdash.calibration.strategies import strategy_of
from vaxdash.calibration.transmission import draws_following, level_start, weeks_needed
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.indirect_protection import without_indirect_protection
from vaxdash.presets.courses import course_curves

PEOPLE, WEEKS = 400_000, 26


def district(disease, mixing="even", **sections):
    place = {"preset": "custom", "country": "MWI", "population": PEOPLE, "mixing": mixing}
    return scenario(
        version=2, disease={"preset": disease}, place=place, horizon_days=7 * WEEKS, **sections
    )


def weekly_cases(model, inputs, curves):
    baseline = strategy_of(inputs, None).without_doses()
    so_far = evaluate(model, [baseline], draws_following(model, curves), daily=True).by_day["cases"]
    return np.diff(so_far[0, :, 6::7, 0], prepend=0)


@pytest.mark.parametrize(("mixing", "allowed"), [("even", 0.01), ("by-age", 0.05)])
@pytest.mark.parametrize("count", [5, 120, 2000])
@pytest.mark.parametrize("course", ["fading", "lasting"])
@pytest.mark.parametrize("disease", ["cholera", "mpox"])
def test_with_no_vaccine_the_model_gives_the_curve(disease, course, count, mixing, allowed):
    inputs, outbreak = (
        district(disease, mixing),
        outbreak_curves(course_curves(disease, course), count, PEOPLE),
    )
    weeks = weeks_needed(inputs.horizon_days)
    curves = np.vstack([outbreak.average(weeks), outbreak.at([0.1, 0.5, 0.9], weeks)])
    found, wanted = (
        weekly_cases(level_start(model_of(inputs), 1), inputs, curves),
        curves[:, :WEEKS],
    )
    miss = np.abs(found - wanted).sum(axis=1) / wanted.sum(axis=1)
    print(miss.round(4))
    assert miss.max() < allowed


def test_a_group_at_high_risk_does_not_move_the_total():
    inputs = district("mpox")
    model = level_start(model_of(inputs), 1)
    risk = np.where(np.arange(17) == 5, 20.0, 1.0)
    model = replace(model, population=replace(model.population, relative_risk=risk))
    curve = outbreak_curves(course_curves("mpox", "fading"), 400, PEOPLE).average(28)[None]
    assert weekly_cases(model, inputs, curve).sum() == pytest.approx(curve[0, :WEEKS].sum(), 0.01)


def test_a_curve_of_zeros_gives_no_cases():
    inputs = district("cholera")
    found = weekly_cases(level_start(model_of(inputs), 0), inputs, np.zeros((1, 28)))
    assert 0 <= found.sum() < 1e-9


def test_with_no_indirect_protection_only_the_vaccinated_gain():
    """A small epidemic after everyone's dose: what is averted is coverage times efficacy."""
    inputs = district(
        "cholera",
        epidemic={"rt": 1.0},
        protection={"preset": "paper"},
        supply={"initial_stock": 100_000, "capacity_per_day": 100_000},
    )
    plan, model = strategy_of(inputs, None), model_of(inputs)
    both = [plan, plan.without_doses()]
    whole = evaluate(model, both).total("cases")[:, 0]
    direct = evaluate(without_indirect_protection(model, both[1]), both).total("cases")[:, 0]
    assert direct[1] == pytest.approx(whole[1], rel=1e-3)
    efficacy = inputs.first_dose_efficacy(inputs.first_dose_share)[1]
    assert 1 - direct[0] / direct[1] == pytest.approx(100_000 / PEOPLE * efficacy, rel=0.03)
    assert whole[0] < 0.6 * direct[0]
