"""Districts with cases are given their people. Whatever does not match for sure is a question."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from vaxdash.page_kit.page import Note
from vaxdash.questions.districts.analysis.counts import IMPLIED_FACTOR, is_far
from vaxdash.questions.districts.page.rows import Row, merged
from vaxdash.questions.districts.report.wording import added_up, named
from vaxdash.tables import FileQuestion, Place, Reading, match_places
from vaxdash.tables.reading import Answer
from vaxdash.text.formats import format_about, format_list, format_number
from vaxdash.text.language import _

_ALL_OTHERS = "*="
_MOST_NAMED = 12


class Joining(Reading):
    matches: tuple[str, ...] = ()  # each "NAME=THE OTHER LIST'S NAME", or "NAME=" for none
    populations: Literal["implied", "given"] | None = None  # where the two are far apart
    # These two are read beside the cases.
    deaths_column: str | None = None
    people_column: str | None = None

    def of_the_file(self) -> Reading:
        return Reading(**{name: getattr(self, name) for name in Reading.model_fields})


def _place(row: Row) -> Place:
    """Names that two places share are followed by their wider area, in brackets."""
    parts = re.fullmatch(r"(.+) \((.+)\)", row["name"])
    name, parent = parts.groups() if parts else (row["name"], "")
    return Place(name, parent, row.get("code", ""), row["name"])


def _counterparts(
    with_cases: Sequence[Row], others: Sequence[Row], told: Joining, others_are_newer: bool
) -> list[str]:
    """Return for each district its name among the others, or "" if it has none."""
    ours, theirs = list(map(_place, with_cases)), list(map(_place, others))
    names = {str(place) for place in theirs}
    confirmed: dict[str, str | None] = {name: name for name in map(str, ours) if name in names}
    for answer in told.matches:
        for name in (name for name in map(str, ours) if answer.startswith(f"{name}=")):
            confirmed[name] = answer.removeprefix(f"{name}=") or None
    matches = match_places(ours, theirs, confirmed)
    pairs = zip(matches, with_cases, strict=True)
    unsure = [x for x, row in pairs if not x.by and (others_are_newer or not row.get("population"))]
    taken = defaultdict(list)
    for match in filter(lambda match: match.other, matches):
        taken[str(match.other)].append(str(match.place))
    answered = {name for name in confirmed.values() if name} - set(map(str, ours))
    can_lend = {row["name"] for row in others if row.get("population")} - set(taken) | answered
    if unsure and can_lend and _ALL_OTHERS not in told.matches:
        name = str(unsure[0].place)
        offered = [
            *map(str, unsure[0].suggestions),
            *sorted(answered & names),
            *sorted(names - set(taken)),
            *sorted(taken),
        ]
        message = _("Which of these is “{name}”, or holds it? Names left to match: {count}.")
        message = message.format(name=name, count=format_number(len(unsure)))
        # A menu opens on its first choice, which must change nothing.
        choices = {f"{name}=": _("None: keep it as it is")}
        for other in offered:
            merge = _("{name} (add up with {names})").format(
                name=other, names=format_list(taken.get(other, []))
            )
            choices[f"{name}={other}"] = merge if other in taken else other
        skip = Answer("matches", _ALL_OTHERS, _("Keep all the remaining names as they are"))
        raise FileQuestion(message, "matches", choices, skip)
    return [str(match.other or "") for match in matches]


def joined(
    with_cases: Sequence[Row], others: Sequence[Row], told: Joining, others_are_newer: bool
) -> tuple[list[Row], list[Note]]:
    """Give each district the newer of two populations, but never a blank for a figure.

    Return the rows, and what to point out.
    """
    by_name, parts = {row["name"]: row for row in others}, defaultdict(list)
    counterparts = _counterparts(with_cases, others, told, others_are_newer)
    for row, other in zip(with_cases, counterparts, strict=True):
        parts[other, "" if other else row["name"]].append(row)
    rows, notes, kept, replaced = [], [], [], []
    for (other, _name), some in parts.items():
        row, lent = merged(other, some) if len(some) > 1 else some[0], by_name.pop(other, {})
        if len(some) > 1:
            notes.append(Note(added_up(other, row["parts"]), warning=True))
        old, new = (x.get("population") for x in ((row, lent) if others_are_newer else (lent, row)))
        if old and new and old != new:
            replaced.append(f"{row['name']} ({format_number(old)} → {format_number(new)})")
        kept += [row["name"]] if old and not new else []
        include = row.get("include") if lent.get("include") is None else lent["include"]
        rows.append(row | {"population": new or old, "include": include})
    rows += [by_name.pop(name) for name, row in list(by_name.items()) if row.get("include")]
    file_has_people = others_are_newer or any(row.get("population") for row in with_cases)
    for message, names in (
        (_("Left out, since the cases do not name them: {names}."), list(by_name)),
        (_("The file replaces these populations: {names}."), replaced),
        (
            _("The file has no population for these, so yours is kept: {names}."),
            kept * file_has_people,
        ),
    ):
        if names:
            notes.append(Note(message.format(names=named(names, _MOST_NAMED)), warning=True))
    return rows, notes


def lacking_people(rows: Sequence[Row]) -> list[Note]:
    """Name the districts that have no population, unless none has one yet."""
    names = [row["name"] for row in rows if not row.get("population")]
    if len(names) in (0, len(rows)):
        return []
    message = _("With no population yet: {names}. Apply, then enter it under “{dialog}”.")
    return [
        Note(
            message.format(names=named(names, _MOST_NAMED), dialog=_("Type or edit")), warning=True
        )
    ]


def with_doubts_settled(rows: Sequence[Row], told: Joining) -> tuple[list[Row], list[Note]]:
    """Ask which population holds, where the attack rates imply a very different one."""
    pairs = {row["name"]: (row.get("population"), row.get("implied_population")) for row in rows}
    doubted = {
        x: (own, other)
        for x, (own, other) in pairs.items()
        if own and other and is_far(own, other, IMPLIED_FACTOR)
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
