"""The counts of each age group, from a column for each group or from a column of ages."""

import datetime
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.ages import ages_of, finest_chain
from vaxdash.file_reading.breakdown import grouped
from vaxdash.file_reading.cells import as_text, words
from vaxdash.file_reading.counting import Counted, Counter, on_dates
from vaxdash.file_reading.headers import counting_style, topics_in
from vaxdash.file_reading.measures import Measure, is_numeric
from vaxdash.file_reading.options import ROWS
from vaxdash.file_reading.reading import Remarks
from vaxdash.scenario.ages import FIVE_YEAR_GROUPS

_MOST_OF_UNKNOWN_AGE = 0.1  # our assumption: with more, the groups do not describe the count
_FEWEST_SINGLE_YEARS = 30

Parts = list[tuple[int, Counted]]  # each with the first year of its group


def counts_by_age(
    counter: Counter,
    counted: dict[str, list[Counted]],
    measures: Sequence[Measure],
    dates: list[datetime.date],
) -> tuple[list[int], dict[str, list[list[float]]]]:
    """The first year of each group, and each series by group and date. Empty if there are none."""
    try:
        parts = {name: _parts(counter, group, measures) for name, group in counted.items()}
    except InputError:
        return [], {}  # the whole was read soundly, so a fault in its parts only loses the ages
    for name, group in counted.items():
        whole, known = (
            sum(on_dates(group, dates)),
            sum(on_dates([c for _, c in parts[name]], dates)),
        )
        if abs(whole - known) > _MOST_OF_UNKNOWN_AGE * abs(whole):
            return [], {}
    age_from = _shared_bounds(parts)
    if age_from and any(_has_each_persons_age(one) for group in counted.values() for one in group):
        age_from = list(FIVE_YEAR_GROUPS)
    if len(age_from) < 2:
        return [], {}
    return age_from, {
        name: [
            on_dates([one for first, one in found if bisect_right(age_from, first) == at], dates)
            for at in range(1, len(age_from) + 1)
        ]
        for name, found in parts.items()
    }


def _has_each_persons_age(counted: Counted) -> bool:
    """The ages that happen to occur in a line list are no bounds of groups."""
    table = counted.timeline.table
    ages = (name for name in table.columns if terms.AGE.found_in(name))
    return counted.measure.column == ROWS and any(is_numeric(table, name) for name in ages)


def _shared_bounds(parts: dict[str, Parts]) -> list[int]:
    """Sets of columns that are grouped differently keep only the bounds that they all have."""
    sets: dict[str, set[int]] = {}
    for first, one in (part for found in parts.values() for part in found):
        sets.setdefault(one.measure.part_of, set()).add(first)
    every = sorted(set().union(*sets.values()))
    return [age for age in every if all(age in own or age < min(own) for own in sets.values())]


def _parts(counter: Counter, counted: list[Counted], measures: Sequence[Measure]) -> Parts:
    parts: Parts = []
    for one in counted:
        if one.measure.age_from is not None:
            parts.append((one.measure.age_from, one))
        else:
            parts += _from_rows(counter, one) or _from_columns_beside(counter, one, measures)
    return parts


def _from_rows(counter: Counter, whole: Counted) -> Parts:
    table = whole.timeline.table
    for name in filter(terms.AGE.found_in, table.columns):
        if name == whole.measure.column:
            continue
        groups = grouped(whole.rows.entries, table.columns[name])
        ages = {cell: found for cell in groups if (found := ages_of(as_text(cell)))}
        are_years = all(found.first == found.last for found in ages.values())
        are_first_years = whole.measure.column == ROWS or words(name) in ("age from", "from age")
        if are_years and len(ages) < _FEWEST_SINGLE_YEARS and not are_first_years:
            continue  # codes, which may stand for either end of a group
        starts = (
            {cell: found.first for cell, found in ages.items()} if are_years else finest_chain(ages)
        )
        parts = []
        for cell, first in starts.items():
            rows = replace(whole.rows, entries=groups[cell])
            if part := counter.count_rows(
                whole.wanted, whole.measure, rows, whole.counts, Remarks()
            ):
                parts.append((first, part))
        if parts:
            return parts
    return []


def _from_columns_beside(counter: Counter, whole: Counted, measures: Sequence[Measure]) -> Parts:
    """Of "deaths" beside "deaths_0_59" and "deaths_60_plus"."""
    ours = whole.measure.description
    for measure in measures:
        is_alike = topics_in(measure.description) in (topics_in(ours), frozenset())
        if (
            measure.parts
            and is_alike
            and counting_style(measure.description) in (counting_style(ours), "")
        ):
            found = counter.count(whole.wanted, [measure], Remarks())
            return [(one.measure.age_from or 0, one) for one in found]
    return []
