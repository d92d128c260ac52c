"""Real outbreaks from the reference folder, cut into what was known and what followed."""

import os
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

SCORED_AGES_WEEKS = (3, 4, 6, 8, 12)
WEEKS_AHEAD = 26
# Confirmed mpox cases a week in 2025: Sierra Leone's National Public Health Agency, through
# fbranda/ADAMS, interpolated to weeks. The outbreak went on after these.
SIERRA_LEONE_KNOWN = (7, 2, 3, 2, 3, 13, 34, 32, 6, 12, 14, 105)
SIERRA_LEONE_AHEAD = (235, 369, 532, 602, 630, 476, 384, 346, 233)


@dataclass(frozen=True)
class Point:
    """An outbreak on the day of a decision, with its weekly cases before and after."""

    country: str
    population: float
    known: np.ndarray
    ahead: np.ndarray
    date: pd.Timestamp | None = None

    @property
    def is_large(self):
        return self.known[-2:].sum() >= 10 and self.known.sum() >= 30

    @property
    def is_scored(self):
        return len(self.known) in SCORED_AGES_WEEKS and self.is_large


def reference_folder():
    folder = os.environ.get("VAXDASH_REFERENCE_DIR")
    return Path(folder or sys.exit("Set VAXDASH_REFERENCE_DIR to the folder of reference data."))


@cache
def table(folder, name):
    return pd.read_csv(folder / "outbreaks" / f"{name}.csv", parse_dates=["week"])


@cache
def points(folder, name):
    """List every week of every outbreak. Weeks between a place's outbreaks count as no cases."""
    found = []
    for _, place in table(folder, name).groupby("place"):
        weeks = ((place.week - place.week.min()).dt.days / 7).round().to_numpy(int)
        cases = np.bincount(weeks, place.cases, minlength=weeks.max() + 1 + WEEKS_AHEAD)
        first_weeks = {}
        for week, row in zip(weeks, place.itertuples(), strict=True):
            known = cases[first_weeks.setdefault(row.outbreak, week) : week + 1]
            ahead = cases[week + 1 : week + 1 + WEEKS_AHEAD]
            found.append(Point(row.country, row.population, known, ahead, row.week))
    return found


def yemen(folder):
    """List the governorates 4 and 8 weeks after the first report, with the 12 weeks that followed.

    Populations are those that the file's attack rates imply, because the reference table of
    populations gives Al Hodeidah an eighth of its people.
    """
    rows = pd.read_csv(
        folder / "districts" / "ye_cholera_by_governorate.csv", parse_dates=["Date"], thousands=","
    )
    rows["day"] = (rows.Date - rows.Date.min()).dt.days
    # Names change their spelling, so we go by code. Hadramawt's two late parts have none.
    for _, place in rows.sort_values("day").groupby("COD Gov Pcode"):
        last = place.iloc[-1]
        population = 1000 * last.Cases / last["Attack Rate (per 1000)"]
        totals = np.interp(7 * np.arange(21), place.day, place.Cases, left=0)
        cases = np.diff(np.maximum.accumulate(totals))
        for age in (4, 8):
            yield Point("YEM", population, cases[:age], cases[age : age + 12])


def sierra_leone():
    return Point("SLE", 8_800_000, np.array(SIERRA_LEONE_KNOWN), np.array(SIERRA_LEONE_AHEAD))
