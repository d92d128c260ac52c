"""Districts with cases are given their people. Whatever does not match for sure is a question."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from vaxdash.page_kit.page import Note
from vaxdash.questions.districts.analysis.counts import is_far
from vaxdash.questions.districts.page.rows import Row, merged
from vaxdash.questions.districts.report.wording import named
from vaxdash.tables import FileQuestion, Place, Reading, match_places
from vaxdash.tables.reading import Answer
from vaxdash.text.formats import format_about, format_number
from vaxdash.text.language import _

_ALL_OTHERS = "*="
_MOST_NAMED = 12


class Joining(Reading):
    matches: tuple[str, ...] = ()  # each "NAME=THE OTHER LIST'S NAME", or "NAME=" for none
    populations: Literal["implied", "given"] | None = None  # where the two are far apart

    def of_the_file(self) -> Reading:
        return Reading(**{name: getattr(self, name) for name in Reading.model_fields})


def _place(row: Row) -> Place:
    """Names that two places share are followed by their wider area, in brackets."""
    parts = re.fullmatch(r"(.+) \((.+)\)", row["name"])
    name, parent = parts.groups() if parts else (row["name"], "")
    return Place(name, parent, row.get("code", ""), row["name"])


def _counterparts(with_cases: Sequence[Row], others: Sequence[Row], told: Joining) -> list[str]:
    """Return for each district its name among the others, or "" if it has none."""
    ours, theirs = list(map(_place, with_cases)), list(map(_place, others))
    names = {str(place) for place in theirs}
    confirmed: dict[str, str | None] = {name: name for name in map(str, ours) if name in names}
    for answer in told.matches:
        for name in (name for name in map(str, ours) if answer.startswith(f"{name}=")):
            confirmed[name] = answer.removeprefix(f"{name}=") or None
    matches = match_places(ours, theirs, confirmed)
    unsure = [match for match in matches if not match.by]
    taken = {str(match.other) for match in matches if match.other}
    answered = {name for name in confirmed.values() if name} - set(map(str, ours))
    can_lend = {row["name"] for row in others if row.get("population")} - taken | answered
    if unsure and can_lend and _ALL_OTHERS not in told.matches:
        name = str(unsure[0].place)
        offered = [
            *map(str, unsure[0].suggestions),
            *sorted(answered & names),
            *sorted(names - taken),
            *sorted(taken),
        ]
        message = _(
            "Which of these is “{name}”, or holds it? Places that get the same answer are added "
            "up. Names left to match: {count}."
        ).format(name=name, count=format_number(len(unsure)))
        choices = {f"{name}={other}": other for other in offered} | {f"{name}=": _("None of these")}
        skip = Answer("matches", _ALL_OTHERS, _("Match no more names"))
        raise FileQuestion(message, "matches", choices, skip)
    return [str(match.other or "") for match in matches]


def joined(
    with_cases: Sequence[Row], others: Sequence[Row], told: Joining
) -> tuple[list[Row], list[Note]]:
    """Give each district the people of its counterpart. Return the rows, and what to point out."""
    by_name, parts = {row["name"]: row for row in others}, defaultdict(list)
    for row, other in zip(with_cases, _counterparts(with_cases, others, told), strict=True):
        parts[other, "" if other else row["name"]].append(row)
    rows, notes = [], []
    for (other, _name), some in parts.items():
        row, lent = some[0], by_name.pop(other, {})
        if len(some) > 1:
            row = merged(other, some)
            message = _("{names} are added up as {name}.")
            notes.append(Note(message.format(names=named([x["name"] for x in some]), name=other)))
        rows.append(
            row | {x: lent[x] for x in ("population", "include") if lent.get(x) is not None}
        )
    rows += [by_name.pop(name) for name, row in list(by_name.items()) if row.get("include")]
    for message, names in (
        (_("Left out, since the cases do not name them: {names}."), list(by_name)),
        (
            _("With no population yet: {names}."),
            [x["name"] for x in rows if not x.get("population")],
        ),
    ):
        if names and others:
            notes.append(Note(message.format(names=named(names, _MOST_NAMED)), warning=True))
    return rows, notes


def with_doubts_settled(rows: Sequence[Row], told: Joining) -> tuple[list[Row], list[Note]]:
    """Ask which population holds, where the attack rates imply a very different one."""
    pairs = {row["name"]: (row.get("population"), row.get("implied_population")) for row in rows}
    doubted = {
        x: (own, other) for x, (own, other) in pairs.items() if own and other and is_far(own, other)
    }
    message = _("{name} has {people} people, but the file's attack rate implies about {other}.")
    said = " ".join(
        message.format(name=name, people=format_number(own), other=format_about(other, 3))
        for name, (own, other) in list(doubted.items())[:_MOST_NAMED]
    )
    choices = {
        "implied": _("Use what the attack rates imply"),
        "given": _("Keep the populations as given"),
    }
    if doubted and not told.populations:
        raise FileQuestion(said, "populations", choices)
    if not doubted or told.populations == "given":
        return list(rows), [Note(said, warning=True)] * bool(doubted)
    rows = [x | {"population": doubted[x["name"]][1]} if x["name"] in doubted else x for x in rows]
    note = _("These populations are those that the attack rates imply: {names}.")
    return rows, [Note(note.format(names=named(list(doubted), _MOST_NAMED)))]
