"""Score the outbreak curves on real outbreaks, each country with parameters learnt without it.

VAXDASH_REFERENCE_DIR=path/to/reference python -m tests.validation.score
"""

from collections import defaultdict

import numpy as np
import pandas as pd

from tests.validation import outbreaks
from tests.validation.england_ahead import england_scores
from tests.validation.learn import LESSONS, curves_of, learn, learn_fatality
from vaxdash.calibration.outbreak_curves import deaths_per_case_at, updated_fatality
from vaxdash.presets import courses

RANGE = (0.1, 0.5, 0.9)


def outlooks(course_by_country, points, is_typed=False):
    """Return the low, typical, high and average curves, as (point, curve, week)."""
    weeks = len(points[0].ahead)
    each = (curves_of(course_by_country[point.country], point, is_typed) for point in points)
    return np.array([[*curves.at(RANGE, weeks), curves.average(weeks)] for curves in each])


def learnt_without_each_country(lesson, points):
    return {
        country: learn(lesson, [point for point in points if point.country != country])
        for country in {point.country for point in points}
    }


def scores(points, curves):
    real = np.array([point.ahead for point in points])
    total, (low, typical, high, average) = real.sum(axis=1), curves.sum(axis=2).T
    return {
        "points": len(points),
        "miss": np.exp(np.median(np.abs(np.log((typical + 10) / (total + 10))))),
        "inside": np.mean((low <= total) & (total <= high)),
        "above": np.mean(total > high),
        "weeks inside": np.mean((curves[:, 0].round() <= real) & (real <= curves[:, 2].round())),
        "average/real": average.sum() / total.sum(),
        "after 4 weeks": curves[:, 3, 4:].sum() / average.sum(),
        "really": real[:, 4:].sum() / total.sum(),
    }


def decision_scores(course_by_country, points, is_typed=False):
    """Score the decision points. Nobody types a count of 0, so those are left out if typed."""
    points = [p for p in points if p.is_scored and (p.known[-1] > 0 or not is_typed)]
    return scores(points, outlooks(course_by_country, points, is_typed))


def simple_curve_miss(points):
    """Score level * exp(-0.15 t - 0.009 t^2), which was fitted to these same cholera outbreaks."""
    points, week = [p for p in points if p.is_scored], np.arange(1, outbreaks.WEEKS_AHEAD + 1)
    levels = np.array([(2 * p.known[-1] + p.known[-2]) / 3 for p in points])
    curves = levels[:, None, None] * np.exp(-0.15 * week - 0.009 * week**2) * np.ones((4, 1))
    return scores(points, curves)["miss"]


def decisions(points):
    """List each country's weeks with five or more districts that are two weeks into an outbreak."""
    weeks = defaultdict(list)
    for point in points:
        if len(point.known) >= 2 and point.known[-2:].any():
            weeks[point.country, point.date].append(point)
    return [districts for districts in weeks.values() if len(districts) >= 5]


def district_scores(course_by_country, points):
    """Return the cases averted for 1,000 doses under each way of ranking a country's districts.

    In each decision a quarter of the people get a dose. It averts 60% of cases from three weeks on.
    """
    averted, doses = defaultdict(float), 0
    for districts in decisions(points):
        rows = [(p.population, p.ahead[3:].sum(), p.known[-2:].sum()) for p in districts]
        people, real, recent = np.array(rows).T
        expected = outlooks(course_by_country, districts)[:, 3, 3:].sum(axis=1)
        supply = people.sum() / 4
        doses += supply
        averted["population"] += 0.6 * real.sum() / 4
        for rule, cases in {"recent cases": recent, "outlook": expected, "hindsight": real}.items():
            order = np.argsort(-cases / people, kind="stable")
            dosed = np.diff(np.minimum(people[order].cumsum(), supply), prepend=0)
            averted[rule] += 0.6 * (dosed / people[order]) @ real[order]
    return {rule: 1000 * cases / doses for rule, cases in averted.items()}


def fatality_scores(rows):
    """Foretell each outbreak's deaths after its fourth week, given its cases, with and without
    its own first four weeks. The usual figure is learnt without its country."""
    rows = rows.assign(is_late=rows.groupby(["place", "outbreak"]).cumcount() >= 4).dropna()
    usual = {name: learn_fatality(rows[rows.country != name]) for name in set(rows.country)}
    found = defaultdict(list)
    for (country, *_), outbreak in rows.groupby(["country", "place", "outbreak"]):
        early, late = (outbreak[outbreak.is_late == x][["cases", "deaths"]].sum() for x in (0, 1))
        own = updated_fatality(usual[country], early.cases, early.deaths)
        for name, fatality in {"usual": usual[country], "with its own": own}.items():
            expected = (
                late.cases * np.r_[deaths_per_case_at(fatality, RANGE), fatality.deaths_per_case]
            )
            if late.cases >= 100:
                found[name].append((*expected, late.deaths))
    return {
        name: {
            "outbreaks": len(real),
            "mean error": np.abs(typical - real).mean(),
            "inside": np.mean((low.round() <= real) & (real <= high.round())),
            "average/real": average.sum() / real.sum(),
        }
        for name, each in found.items()
        for low, typical, high, average, real in [np.array(each).T]
    }


def show(rows):
    print(pd.DataFrame(rows).T.to_string(float_format="{:.4g}".format), end="\n\n")


def main():
    folder, rows = outbreaks.reference_folder(), {}
    districts = outbreaks.points(folder, "cholera_districts")
    others = [point for point in districts if point.country != "COD"]
    countries = outbreaks.points(folder, "mpox_countries")
    cholera = learnt_without_each_country(LESSONS["CHOLERA_FADING"], districts)
    mpox = learnt_without_each_country(LESSONS["MPOX_FADING"], countries)
    yemen, sierra_leone = list(outbreaks.yemen(folder)), outbreaks.sierra_leone()
    for is_typed, start in ((False, "history"), (True, "one count")):
        rows[f"Cholera, {start}"] = decision_scores(cholera, districts, is_typed)
        rows[f"  outside the DRC, {start}"] = decision_scores(cholera, others, is_typed)
        rows[f"Mpox, {start}"] = decision_scores(mpox, countries, is_typed)
        curves = outlooks({"YEM": courses.CHOLERA_LASTING}, yemen, is_typed)
        for first, age in enumerate((4, 8)):
            rows[f"Yemen after {age} weeks, {start}"] = scores(yemen[first::2], curves[first::2])
        curves = outlooks({"SLE": courses.MPOX_FADING}, [sierra_leone], is_typed)
        low, typical, high, _ = curves[0].sum(axis=1)
        print(
            f"Sierra Leone's next 9 weeks, {start}: {typical:.0f} ({low:.0f} to {high:.0f}); "
            f"really {sierra_leone.ahead.sum()}\n"
        )
    show(rows)
    sets = {"All districts": districts, "Outside the DRC": others}
    show({name: {"the simple curve's miss": simple_curve_miss(x)} for name, x in sets.items()})
    print("Cases averted for 1,000 doses, by how districts are ranked")
    show({name: district_scores(cholera, x) for name, x in sets.items()})
    weeks = outbreaks.table(folder, "cholera_districts")
    print(f"Deaths for each reported cholera case: {learn_fatality(weeks).deaths_per_case:.2%}")
    show(fatality_scores(weeks))
    show({"England, three weeks ahead": england_scores(folder, every_days=7)})


if __name__ == "__main__":
    main()
