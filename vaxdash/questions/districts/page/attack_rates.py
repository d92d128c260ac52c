"""The populations that a file of cases implies, if it has a column of attack rates."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from vaxdash.tables import Draft, Place
from vaxdash.tables.cells import Cell, fold
from vaxdash.tables.places import places_of
from vaxdash.tables.reading import DecimalMark
from vaxdash.tables.spellings.numbers import parse_number, proven_decimal

_ATTACK_RATE = re.compile(r"attack.?rate|taux.?d.?attaque|ta[sx]a.?de.?ataque|inciden")
_PER = re.compile(r"%|\b10{0,2}(?:[ ,.]?000)+\b")
# Rates are rounded, so only a place's largest count, and those near it, say much. They must agree,
# or the rate is of other cases than these.
_LARGE_SHARE, _AGREEMENT = 0.9, 1.1
_LEAST_CASES = 10


def _rates(cells: Sequence[Cell], per: int) -> list[float | None]:
    """Read the rates, if only one decimal mark keeps them all within the whole population."""
    marks: Collection[DecimalMark] = proven_decimal(cells) or ("point", "comma")
    readings = {tuple(parse_number(cell, mark) for cell in cells) for mark in marks}
    possible = [rates for rates in readings if max(filter(None, rates), default=0) <= per]
    return list(possible[0]) if len(possible) == 1 else [None] * len(cells)


def implied_populations(draft: Draft) -> dict[Place, float]:
    table, reading = draft.table, draft.reading
    if table is None or len(reading.column) != 1 or reading.column[0] not in table.columns:
        return {}
    headings = {name: fold(table.heading(name)) for name in table.columns}
    found = [(x, _PER.search(text)) for x, text in headings.items() if _ATTACK_RATE.search(text)]
    places = places_of(table, reading)
    if len(found) != 1 or not (unit := found[0][1]) or not places:
        return {}
    per = 100 if unit[0] == "%" else int(re.sub(r"\D", "", unit[0]))
    pairs = defaultdict(list)
    counts = (parse_number(x, reading.decimal or "point") for x in table.columns[reading.column[0]])
    for place, cases, rate in zip(
        places, counts, _rates(table.columns[found[0][0]], per), strict=True
    ):
        if cases and rate and rate > 0 and cases >= _LEAST_CASES:
            pairs[place].append((cases, per * cases / rate))
    implied = {}
    for place, rows in pairs.items():
        largest = max(rows)[0]
        people = sorted(people for cases, people in rows if cases >= _LARGE_SHARE * largest)
        middle = people[len(people) // 2]
        if 2 * sum(middle / _AGREEMENT < one < middle * _AGREEMENT for one in people) > len(people):
            implied[place] = float(round(middle))
    return implied
