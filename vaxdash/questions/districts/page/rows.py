"""Districts as plain rows, whose weeks can be read, set and added up by their dates."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from vaxdash.scenario.districts import MOST_WEEKS, District

Row = dict[str, Any]  # the fields of a `District`, not yet checked
ByWeek = Mapping[datetime.date, float | None]  # by each week's first day

_EARLIER = {"weekly": "earlier_cases", "weekly_deaths": "earlier_deaths"}


def row_of(district: District) -> Row:
    return district.model_dump()


def by_week(row: Row, series: str) -> dict[datetime.date, float | None]:
    counts = enumerate(row.get(series, ()))
    return {row["first_date"] + datetime.timedelta(weeks=week): count for week, count in counts}


def with_weeks(row: Row, cases: ByWeek, deaths: ByWeek) -> Row:
    """Set a row's series. Weeks that it has no room for join the count of those before."""
    if not cases:
        return row
    count = (max(cases) - min(cases)).days // 7 + 1
    weeks = [min(cases) + datetime.timedelta(weeks=week) for week in range(count)][-MOST_WEEKS:]
    row = row | {"first_date": weeks[0]}
    for series, counts in (("weekly", cases), ("weekly_deaths", deaths)):
        row[series] = [counts.get(week) for week in weeks] if counts else []
        before = sum(count or 0 for week, count in counts.items() if week < weeks[0])
        row[_EARLIER[series]] = row.get(_EARLIER[series], 0) + before
    return row


def merged(name: str, parts: Sequence[Row]) -> Row:
    """Add up the parts of one district. A week has no report only if no part has one."""
    sums: list[dict[datetime.date, float | None]] = []
    for series in _EARLIER:
        each = [by_week(part, series) for part in parts]
        reports = {
            week: [x[week] for x in each if x.get(week) is not None] for x in each for week in x
        }
        sums.append({week: sum(filter(None, x)) if x else None for week, x in reports.items()})
    row: Row = {"name": name} | {
        x: sum(part.get(x, 0) for part in parts) for x in _EARLIER.values()
    }
    row["parts"] = [name for part in parts for name in part.get("parts") or [part["name"]]]
    if all(part.get("population") for part in parts):
        row["population"] = sum(part["population"] for part in parts)
    if len(forced := {part.get("include") for part in parts} - {None}) == 1:
        row["include"] = forced.pop()
    return with_weeks(row, *sums)
