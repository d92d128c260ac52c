"""Against what the paper and its authors published."""

import csv

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval import paper
from tests.questions.dose_interval.plain_run import plain_deaths
from tests.questions.dose_interval.scenarios import scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.engine.epidemic import layout as at
from vaxdash.questions.dose_interval.analysis.curves import efficacy_panels

# Protection against infection, symptoms (by age), admission and death.
TABLE_I = {
    "CoronaVac": (0.000, [0.499, 0.498, 0.494], 0.830, 0.706),
    "AZD1222": (0.599, [0.533, 0.533, 0.537], 0.750, 0.500),
    "BNT162b2": (0.900, [0.402, 0.415, 0.494], -0.300, 0.846),
}


@pytest.mark.parametrize("vaccine", TABLE_I)
def test_table_i(vaccine):
    inputs = scenario(vaccine={"preset": vaccine})
    risks = model_of(inputs).start.risks[0]
    risks[..., at.TO_SYMPTOMATIC] /= 1 - risks[..., at.TO_HOSPITAL]
    protection = 1 - risks[at.TWO_DOSES] / risks[at.UNVACCINATED]
    kinds = (at.SUSCEPTIBILITY, at.TO_SYMPTOMATIC, at.TO_HOSPITAL, at.TO_DEATH)
    for kind, printed in zip(kinds, TABLE_I[vaccine], strict=True):
        # One unit in the last printed place: the table cuts 0.7506 to 0.750.
        np.testing.assert_allclose(protection[:, kind], printed, atol=1e-3)


def test_beta_matches_the_full_next_generation_matrix():
    inputs = scenario()
    beta = 1.1 * model_of(inputs).start.linearised.beta_per_rt[0]
    assert beta == pytest.approx(0.0146795, abs=5e-8)
    assert beta == pytest.approx(paper.beta_for(1.1, inputs.place, paper.start(inputs.place)[0]))


@pytest.mark.parametrize(("rt", "deaths"), [(0.9, 25_330), (1.1, 52_651), (1.4, 100_149)])
def test_deaths_with_no_vaccine(rt, deaths):
    result = vaxdash.compare(scenario(epidemic={"rt": rt}))
    assert result.deaths_without_vaccine == pytest.approx(deaths, abs=1)


@pytest.mark.parametrize(("flow", "count"), [("published", 40), ("conserving", 9)])
def test_reference_runs(reference_dir, flow, count):
    with (reference_dir / f"{flow}_runs.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == count
    errors = []
    for row in rows:
        inputs = scenario(
            epidemic={"rt": float(row["rt"])},
            vaccine={
                "preset": row["vaccine"],
                "first_dose_relative_efficacy": float(row["relative_efficacy"]),
            },
            supply={
                "production_per_day": float(row["production_per_day"]),
                "initial_stock": float(row.get("initial_stock", 0)),
                "production_start_day": int(flow == "published"),
            },
            schedule={"interval_days": int(row["interval_days"])},
            method={"second_dose_flow": flow},
        )
        errors.append(abs(vaxdash.run(inputs).deaths / float(row["deaths_total"]) - 1))
    print(f"largest difference: {max(errors):.4%}")
    assert max(errors) < 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_against_a_plain_run(seed):
    random = np.random.default_rng(seed)
    inputs = scenario(
        epidemic={"rt": random.uniform(0.9, 1.6)},
        vaccine={
            "preset": list(TABLE_I)[seed % 3],
            "first_dose_relative_efficacy": random.uniform(),
        },
        supply={
            "production_per_day": random.uniform(2e4, 3e5),
            "initial_stock": random.uniform(0, 5e6),
        },
        schedule={
            "interval_days": int(random.integers(14, 120)),
            "dropout": random.uniform(0, 0.3),
        },
        method={"second_dose_flow": ("conserving", "published")[seed % 2]},
    )
    deaths, plain = vaxdash.run(inputs).deaths, plain_deaths(inputs)
    print(f"difference: {deaths / plain - 1:.4%}")
    assert deaths == pytest.approx(plain, rel=1e-3)


def test_the_papers_findings_for_every_vaccine_and_rt():
    panels = efficacy_panels(scenario()).panels
    assert len({(panel.vaccine, panel.rt) for panel in panels}) == 18
    for panel in panels:
        efficacy = np.array(panel.relative_efficacy)
        three, seven, twelve = (np.array(curve.outcome) for curve in panel.curves)
        assert (twelve < np.minimum(three, seven))[efficacy >= 0.75].all()
        assert (three < np.minimum(seven, twelve))[efficacy <= 0.4].all()
        weakest = {"preset": panel.vaccine, "first_dose_relative_efficacy": 0.4}
        result = vaxdash.compare(scenario(vaccine=weakest, epidemic={"rt": panel.rt}))
        assert result.best_interval_days == 21
