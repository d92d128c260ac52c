"""Reported counts that the model itself made, so that the truth behind them is known."""

import datetime

import numpy as np

import vaxdash
from tests.questions.dose_interval.scenarios import START, date

# Relative to the first day's immunity, as `rt_changes` are. No change falls where a step begins.
RT_PATH = {0: 1.5, 45: 0.85, 100: 1.35, 150: 1.15}
WEEKDAYS = np.array([1.25, 1.15, 1.1, 1.05, 1.05, 0.75, 0.65])  # START is a Monday


def truth(days, path=RT_PATH, **sections):
    """A campaign in Portugal's 17 groups, 60 days longer than the part that is reported."""
    changes = [{"date": date(day), "rt": rt} for day, rt in path.items() if day]
    return {
        "version": 2,
        "start_date": date(0),
        "horizon_days": days + 60,
        "place": {"preset": "PRT", "recovered_share": [0] * 17, "admissions_per_day": 10},
        "epidemic": {"rt": path[0], "rt_changes": changes},
        "schedule": {"interval_days": 56},
        "supply": {"initial_stock": 0, "production_per_day": 20_000, "production_start_day": 30},
        **sections,
    }


def counted(run, measure):
    return np.sum(getattr(run.daily, f"{measure}_by_age"), axis=0)


def noisy(daily, seed):
    """Poisson counts with a weekday pattern, and 5% more scatter."""
    random = np.random.default_rng(seed)
    mean = daily * np.resize(WEEKDAYS, len(daily)) * random.gamma(400, 1 / 400, len(daily))
    return random.poisson(mean).astype(float)


def reported(counts, measure="admissions", **more):
    daily = [None if np.isnan(count) else float(count) for count in np.array(counts, float)]
    return {"measure": measure, "first_date": date(0), "daily": daily, **more}


def seen_from(document, counts, measure="admissions", **epidemic):
    """What a ministry knows on the day after its last count: those, its doses and its stock."""
    days, daily = len(counts), vaxdash.run(document).daily
    doses = [
        {"date": date(day), "first_doses": first, "second_doses": second}
        for day, first, second in zip(
            range(days), daily.first_doses, daily.second_doses, strict=False
        )
    ]
    supply = {"initial_stock": max(daily.stock[days - 1], 0), "production_start_day": 0}
    return vaxdash.load_scenario(
        document
        | {
            "start_date": date(days),
            "horizon_days": document["horizon_days"] - days,
            "place": {"preset": "PRT"},
            "epidemic": {"reported": reported(counts, measure), **epidemic},
            "campaign": {"doses_given": doses},
            "supply": document["supply"] | supply,
        }
    )


def counts_alone(counts, measure="admissions", first_day=0, **sections):
    """São Paulo, with no doses given."""
    first = START + datetime.timedelta(first_day)
    series = reported(counts, measure, first_date=first.isoformat())
    return vaxdash.load_scenario(
        {
            "version": 2,
            "start_date": date(first_day + len(counts)),
            **sections,
            "epidemic": {"reported": series, **sections.get("epidemic", {})},
        }
    )
