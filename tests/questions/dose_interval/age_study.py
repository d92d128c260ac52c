"""How the age groups change the advice: python -m tests.questions.dose_interval.age_study

Twenty large countries, each with one dose at 60, 70 and 80%, under the paper's assumptions and
supply per head. The advice from each grouping is then judged in 21 five-year groups.
"""

import numpy as np

import vaxdash
from vaxdash.scenario.ages import DECADES, FIVE_YEAR_GROUPS, PAPER_AGE_GROUPS

COUNTRIES = (
    *("IND", "CHN", "USA", "IDN", "PAK", "NGA", "BRA", "BGD", "RUS", "MEX"),
    *("ETH", "JPN", "EGY", "PHL", "COD", "VNM", "IRN", "TUR", "DEU", "THA"),
)
FINEST = tuple(range(0, 101, 5))
GROUPINGS = (PAPER_AGE_GROUPS, DECADES, FIVE_YEAR_GROUPS)
WAITS_DAYS = (21, 42, 63, 84)


def deaths_by_wait(country, one_dose_share, age_groups):
    everyone = [1] * len(age_groups)
    inputs = {
        "version": 2,
        "place": {"preset": country, "age_groups": list(age_groups)},
        "vaccine": {"first_dose_relative_efficacy": one_dose_share},
        "protection": {"preset": "paper"},
        "campaign": {"eligible_share": everyone, "willing_share": everyone},
        "schedule": {"shortest_interval_days": WAITS_DAYS[0]},
    }
    rows = vaxdash.compare(vaxdash.load_scenario(inputs)).intervals
    return [row.deaths for row in rows if row.interval_days in WAITS_DAYS]


def study(age_groups, countries=COUNTRIES):
    cases = [(country, share) for country in countries for share in (0.6, 0.7, 0.8)]
    coarse, finest = (
        np.array([deaths_by_wait(*case, groups) for case in cases])
        for groups in (age_groups, FINEST)
    )
    cost = finest[np.arange(len(cases)), coarse.argmin(axis=1)] / finest.min(axis=1) - 1
    gain, true_gain = (1 - deaths[:, -1] / deaths[:, 0] for deaths in (coarse, finest))
    return {
        "cases": len(cases),
        "wrong_sign_cases": int((np.sign(gain) != np.sign(true_gain)).sum()),
        "costly_cases": int((cost > 0.005).sum()),
        "worst_extra_deaths_share": float(cost.max()),
        "overstated_gain_share": float(np.median(gain - true_gain)),
        "deaths_ratio": float(np.median(coarse[:, 0] / finest[:, 0])),
    }


if __name__ == "__main__":
    for grouping in GROUPINGS:
        print(len(grouping), "groups:", study(grouping))
