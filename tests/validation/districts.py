"""Score `allocate` on real cholera outbreaks, by the rule of docs/validation.md.

VAXDASH_REFERENCE_DIR=path/to/reference python -m tests.validation.districts
"""

from collections import defaultdict
from unittest import mock

import numpy as np
import pandas as pd

from tests.validation import outbreaks, score
from tests.validation.learn import LESSONS
from vaxdash import load_scenario
from vaxdash.questions.districts.analysis import outlooks
from vaxdash.questions.districts.analysis.allocation import allocation_of

EFFECT, WEEKS_TO_PROTECTION = 0.6, 3


def allocated(districts):
    """Ask the product, with doses for a quarter of the people that protect after three weeks."""
    start, people = districts[0].date + pd.Timedelta(weeks=1), sum(x.population for x in districts)
    rows = [
        {
            "name": str(index),
            "population": one.population,
            "first_date": (start - pd.Timedelta(weeks=len(one.known))).date(),
            "weekly": one.known,
        }
        for index, one in enumerate(districts)
    ]
    document = {
        "version": 3,
        "start_date": start.date(),
        "horizon_days": 7 * outbreaks.WEEKS_AHEAD,
        "disease": {"preset": "cholera"},
        "place": {"preset": "MWI"},
        "supply": {"initial_stock": people // 4, "capacity_per_day": people},
        "protection": {"first_dose_delay_days": 7 * WEEKS_TO_PROTECTION},
        "schedule": {"second_dose": False},
        "districts": rows,
    }
    return allocation_of(load_scenario(document)).districts


def scores(weeks, course_by_country):
    """Return the cases averted for 1,000 doses by each rule, and how true "how sure" was."""
    averted, doses, calls = defaultdict(float), 0, []
    for districts in weeks:
        course = course_by_country[districts[0].country]
        with mock.patch.object(outlooks, "course_of", return_value=course):
            plans = allocated(districts)
        rows = [
            (x.population, x.ahead[WEEKS_TO_PROTECTION:].sum(), x.known[-2:].sum())
            for x in districts
        ]
        people, real, recent = np.array(rows).T
        given, target = np.array([(x.first_doses, x.target_people) for x in plans]).T
        supply, per_dose = people.sum() // 4, EFFECT * real / people
        doses += supply
        averted["allocate"] += given @ per_dose
        averted["population"] += supply * people / people.sum() @ per_dose
        expected = score.outlooks(course_by_country, districts)[:, 3, WEEKS_TO_PROTECTION:].sum(1)
        for rule, cases in {"outlook": expected, "recent cases": recent, "hindsight": real}.items():
            order = np.argsort(-cases / people, kind="stable")
            dosed = np.diff(np.minimum(target[order].cumsum(), supply), prepend=0)
            averted[rule] += dosed @ per_dose[order]
        calls += _calls(plans, per_dose)
    said, right = np.array(calls).T
    sureness = {
        name: (chosen.sum(), said[chosen].mean(), right[chosen].mean())
        for name, chosen in {"too close": said < 2 / 3, "the others": said >= 2 / 3}.items()
    }
    return {rule: 1000 * cases / doses for rule, cases in averted.items()}, sureness


def _calls(plans, per_dose):
    """Pair each district's stated chance with whether it really was on the right side."""
    ranked = sorted((x.rank, index) for index, x in enumerate(plans) if x.how_sure is not None)
    served = [index for _rank, index in ranked if plans[index].first_doses]
    waiting = [index for _rank, index in ranked if not plans[index].first_doses]
    gaps = {x: per_dose[x] - per_dose[waiting[0]] for x in served}
    gaps |= {x: per_dose[served[-1]] - per_dose[x] for x in waiting}
    return [(plans[index].how_sure, (np.sign(gap) + 1) / 2) for index, gap in gaps.items()]


def main():
    points = outbreaks.points(outbreaks.reference_folder(), "cholera_districts")
    weeks = score.decisions(points)
    averted, sureness = scores(
        weeks, score.learnt_without_each_country(LESSONS["CHOLERA_FADING"], points)
    )
    print(f"{len(weeks)} decisions in {len({week[0].country for week in weeks})} countries")
    for rule, cases in averted.items():
        print(f"{rule}: {cases:.3f} for 1,000 doses; ratio {averted['allocate'] / cases:.3f}")
    for name, (count, said, right) in sureness.items():
        print(f"How sure, {name}: {count} places; said {said:.0%}, right {right:.0%}")


if __name__ == "__main__":
    main()
