"""England's admissions three weeks ahead, against the outlook's 80% range.

Each fit sees the counts before its date, and the doses that followed.
"""

import datetime

import numpy as np

import vaxdash
from tests.questions.dose_interval import england

DAYS_AHEAD = 21
FIRST_DATE, LAST_DATE = datetime.date(2020, 10, 22), datetime.date(2021, 8, 24)


def england_scores(folder, every_days):
    rows = []
    for day in range(0, (LAST_DATE - FIRST_DATE).days + 1, every_days):
        start, end = (FIRST_DATE + datetime.timedelta(day + x) for x in (0, DAYS_AHEAD))
        inputs = england.document(folder, start.isoformat(), horizon_days=DAYS_AHEAD, version=3)
        ahead = vaxdash.outlook(inputs).with_campaign.admissions
        real = sum(england.counts(folder, "admissions", start.isoformat(), end.isoformat()))
        rows.append((ahead.low <= real <= ahead.high, abs(np.log(ahead.typical / real))))
    inside, misses = np.array(rows).T
    return {
        "dates": len(rows),
        "inside": inside.mean(),
        "miss": np.exp(np.median(misses)),
        "worst": np.exp(misses.max()),
    }
