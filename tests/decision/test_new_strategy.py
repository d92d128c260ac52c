"""A new kind of strategy gets the whole answer, with no change to the engine or the decision."""

from dataclasses import replace

import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import scenario
from vaxdash.calibration.draws import draws_of
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.decision.how_sure import tally_wins
from vaxdash.decision.ranking import Choice, rank
from vaxdash.decision.tipping_point import tipping_point

STOCK, KEPT_EFFICACY = 4_000_000, 0.8


def inputs(first_dose_share=0.8, stock=STOCK, **vaccine):
    return scenario(
        supply={"initial_stock": stock, "production_per_day": 0},
        vaccine={"first_dose_relative_efficacy": first_dose_share, **vaccine},
        schedule={"interval_days": 28},
    )


def halved_and_given_once(whole):
    """The new kind: each dose is split between two people, who get no second."""
    supply = replace(whole.supply, initial_stock=2 * whole.supply.initial_stock)
    return replace(whole, wait_days=None, supply=supply, efficacy_factor=KEPT_EFFICACY)


def choice(first_dose_share=0.8):
    whole = strategy_of(inputs(), 28)
    return Choice(
        model_of(inputs(first_dose_share)), (whole, halved_and_given_once(whole)), "deaths"
    )


def saving_by_plain_runs(share):
    """The same comparison, written as two scenarios and run by the other solver."""
    weaker = {name: KEPT_EFFICACY * value for name, value in inputs().vaccine.efficacy}
    split = inputs(share, 2 * STOCK, preset="custom", efficacy=weaker)
    once = vaxdash.change(split, {"schedule.second_dose": False})
    return vaxdash.run(inputs(share)).deaths - vaxdash.run(once).deaths


def test_it_gets_a_decision():
    ranking = rank(choice())
    assert (ranking.advised, ranking.rival) == (1, 0)
    assert ranking.saving == pytest.approx(saving_by_plain_runs(0.8), rel=0.002)


def test_it_gets_a_tipping_point():
    point = tipping_point(choice()).nearest
    assert saving_by_plain_runs(point - 0.01) < 0 < saving_by_plain_runs(point + 0.01)


def test_it_gets_how_sure():
    sure = tally_wins(choice(), draws_of(inputs()))
    assert sure.wins > 0.95 * sure.draws
    point = tipping_point(choice()).nearest
    level = tally_wins(choice(point), draws_of(inputs(point)))
    assert 0.3 < level.wins / level.draws < 0.7
