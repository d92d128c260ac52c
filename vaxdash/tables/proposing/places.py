"""Which columns name the places, and whether two names are one place."""

from collections import defaultdict
from collections.abc import Sequence

from vaxdash.tables.applying.measures import rough_figures
from vaxdash.tables.applying.rows import conditions, keys_in, names_in, which_rows
from vaxdash.tables.cells import as_text, name_key, quoted
from vaxdash.tables.draft import Draft
from vaxdash.tables.layouts.table import Table, is_numeric, values_in
from vaxdash.tables.places import merges, nearest
from vaxdash.tables.reading import EVERY_VALUE, NO_COLUMN, Answer, FileQuestion, Reading
from vaxdash.tables.words import labels
from vaxdash.tables.words import vocabulary as terms
from vaxdash.text.language import _

_LIKE_SPELLING = 0.7  # our assumption: only to ask, on the scale of `places.nearest`


def _keys(table: Table, name: str) -> set[str]:
    return set(map(name_key, values_in(table, name)))


def _pairs(table: Table, name: str, other: str) -> dict[str, set[str]]:
    """Return the values of `other` that stand beside each value of a column."""
    found, known = defaultdict[str, set[str]](set), _keys(table, other) - {"#na"}
    for key, beside in set(zip(keys_in(table, name), keys_in(table, other), strict=True)):
        found[key] |= {beside} & known
    return found


def _holds_codes(table: Table, name: str) -> bool:
    texts = list(map(as_text, values_in(table, name)[:20]))
    is_coded = 2 * sum(
        any(map(str.isdigit, text)) or (text.isupper() and len(text) <= 3) for text in texts
    ) > len(texts)
    return is_numeric(table, name) or (labels.PLACE_CODE.found_in(table.heading(name)) and is_coded)


def _widest_first(table: Table, names: Sequence[str]) -> list[str]:
    def is_wide(name: str) -> bool:
        return labels.PROVINCE.found_in(name) or labels.COUNTRY.found_in(name)

    return sorted(
        names, key=lambda name: (len(_keys(table, name)) / (1 + is_wide(name)), not is_wide(name))
    )


def propose_places(
    table: Table, names: Sequence[str], days: Sequence[int | None], draft: Draft
) -> None:
    """`names` are the labels. The finest that names districts or provinces holds the places."""
    named = [
        n for n in names if labels.PLACE.found_in(table.heading(n)) or labels.COUNTRY.found_in(n)
    ]
    named = _widest_first(
        table, [n for n in named if not (_holds_codes(table, n) or labels.LEVEL.found_in(n))]
    )
    official = [
        n
        for n in named
        if any(k.found_in(table.heading(n)) for k in (labels.PROVINCE, labels.DISTRICT))
    ]
    if draft.reading.lists_people:  # a village in nearly every row is an address
        official = [n for n in official if 3 * len(_keys(table, n)) <= len(table.lines)] or official
    draft.settle(place_column=next(reversed(official or named), None))
    if not (place := draft.reading.role("place_column")):
        return
    place = table.named(place, "place_column")
    draft.reading, count = draft.reading.changed(place_column=place), len(_keys(table, place))
    wider = _widest_first(table, list(dict.fromkeys([*named, place])))
    for name in reversed(wider[: wider.index(place)]):
        pairs = _pairs(table, place, name)
        if 2 * sum(len(one) <= 1 for one in pairs.values()) >= len(pairs) or count == 1:
            draft.settle(parent_column=name)
    for name in table.columns:
        is_of_people = terms.IDENTIFIER.found_in(name) and (
            draft.reading.lists_people or not labels.ADDS_UP.found_in(name)
        )
        if name == place or is_of_people or not labels.PLACE_CODE.found_in(table.heading(name)):
            continue
        codes = _keys(table, name) - {"#na"}
        # A province's code stands beside several districts at once, and a district's never does.
        rows = {
            one
            for one in zip(days, keys_in(table, name), keys_in(table, place), strict=True)
            if one[1] in codes
        }
        is_own = len({one[:2] for one in rows}) == len(rows)
        if is_own and count / 2 <= len(codes) <= 1.5 * count and _holds_codes(table, name):
            draft.settle(code_column=name)


def refuse_shared_name(whole: Table, kept: Table, names: Sequence[str], reading: Reading) -> None:
    """A filter on a name may keep two places, in different provinces."""
    filters = list(conditions(whole, reading.where))
    filtered = {name for name, _is_left_out, _value in filters}
    order = _widest_first(whole, names)
    for name, is_left_out, value in filters:
        if (
            is_left_out
            or value == EVERY_VALUE
            or name not in names
            or not (labels.PLACE.found_in(name) or name == reading.place_column)
        ):
            continue
        wider = [
            n
            for n in order[: order.index(name)]
            if labels.PLACE.found_in(n) or labels.COUNTRY.found_in(n)
        ]
        others = [
            *wider[::-1],
            *filter(None, [reading.role("code_column")] * (name == reading.place_column)),
        ]
        for other in others if not filtered & set(others) else ():
            if len(_pairs(kept, name, other).get(name_key(value), ())) > 1:
                message = _("More than one place is called “{value}”. Which “{name}” do you want?")
                raise which_rows(kept, other, message, value)


def refuse_respelling(
    table: Table,
    name: str,
    days: Sequence[int | None],
    running: str | None,
    wanted: set[str],
    reading: Reading,
) -> None:
    """Ask about a name that begins where another stops. `running` is a column of running totals.

    Only names whose keys are in `wanted` are asked about, if there are any.
    """
    merged, answered = (
        merges(reading.same),
        {name_key(one.partition("=")[0]) for one in reading.same},
    )
    figures = rough_figures(table, running) if running else [1.0] * len(days)
    amounts: dict[str, dict[int, float]] = defaultdict(dict)
    for text, day, figure in zip(names_in(table, name, reading), days, figures, strict=True):
        if text and day and figure is not None:
            amounts[text][day] = amounts[text].get(day, 0) + figure
    position = {
        day: at for at, day in enumerate(sorted({day for one in amounts.values() for day in one}))
    }
    first, last = (
        {text: position[end(one)] for text, one in amounts.items()} for end in (min, max)
    )
    # In a report that has every place on every date, a gap means something.
    is_full = sum(map(len, amounts.values())) >= 0.8 * sum(last[t] - first[t] + 1 for t in amounts)
    gapped = [text for text in amounts if len(amounts[text]) < len(position) - first[text]]
    stopped: dict[int, list[str]] = defaultdict(list)
    for text in gapped:
        stopped[last[text]] += [text] * (is_full and len(amounts[text]) > 1)
    for text in sorted(amounts, key=first.__getitem__) if NO_COLUMN not in reading.same else ():
        if not first[text] or name_key(text) in answered:
            continue
        begins, at = min(amounts[text]), first[text]
        earlier = []
        for other in dict.fromkeys(
            [*nearest(text, gapped, _LIKE_SPELLING), *stopped[at - 1], *stopped[at - 2]]
        ):
            if first[other] < at and amounts[other].keys().isdisjoint(amounts[text]):
                so_far = amounts[other][max(day for day in amounts[other] if day < begins)]
                is_split = (
                    3 * sum(amounts[t].get(begins, 0) for t in amounts if first[t] == at) >= so_far
                )
                is_wanted = not wanted or wanted & {
                    merged.get(k, k) for k in map(name_key, (text, other))
                }
                earlier += [other] * bool(so_far > 0 and is_split and is_wanted)
        if earlier:
            message = _(
                "“{name}” first appears part-way. Is it another spelling of an earlier name?"
            )
            choices = {
                f"{text}={one}": _("It is “{name}”").format(name=quoted(one)) for one in earlier
            }
            raise FileQuestion(
                message.format(name=quoted(text)),
                "same",
                choices | {f"{text}={text}": _("None of these")},
                Answer("same", NO_COLUMN, _("No other name is respelt")),
            )
