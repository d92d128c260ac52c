"""The user's own rows, with the role of each column and what became of each row."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from vaxdash.tables import Draft
from vaxdash.tables.account import REASONS
from vaxdash.tables.cells import filled, quoted
from vaxdash.tables.reading import NO_COLUMN
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_FIRST_ROWS, _LAST_ROWS, _TITLE_ROWS = 7, 2, 3
_MOST_COLUMNS = 40


@dataclass(frozen=True)
class OptionMenu:
    """A menu that sets one of the reader's options. One that names a column is a role."""

    option: str
    label: str
    choices: Mapping[str, str] | Sequence[str]
    chosen: Sequence[str] = ()

    @property
    def is_role(self) -> bool:
        return self.option.endswith("column")


def describe_sheet(
    draft: Draft, menus: Sequence[OptionMenu], lists: Collection[str], asked: Collection[int | None]
) -> dict[str, Any] | None:
    """`lists` are the options that take several columns, and `asked` the lines in question."""
    sheet, table, account = draft.sheet, draft.table, draft.account
    if sheet is None:
        return None
    header = table.header_line if table else 0
    rows = {n: row for n, row in zip(sheet.lines, sheet.rows, strict=True) if filled(row)}
    below = [n for n in rows if n > header]
    reasons = {n: _(REASONS[reason]) for reason, lines in account.left_out.items() for n in lines}
    shown = {
        *[n for n in rows if n <= header][-_TITLE_ROWS:],
        *below[:_FIRST_ROWS],
        *below[-_LAST_ROWS:],
        *(min(lines) for lines in account.left_out.values() if lines),
        *sorted(account.used)[:2],
        *(n for n in rows if n in asked),
    }
    roles = [menu for menu in menus if menu.is_role]
    sources = table.sources if table else {}
    # In a long table, "DOSE=A: COUNT" names a part of a column. "Year + Week" names two.
    names = {
        menu.option: {p for name in menu.chosen for p in _columns_in(name, draft)} for menu in roles
    }
    width = max(len(row) for n, row in rows.items() if n in shown)
    has_role = {at for at, name in sources.items() if any(name in one for one in names.values())}
    positions = sorted(sorted(range(width), key=lambda at: at not in has_role)[:_MOST_COLUMNS])

    def column(name: str | None) -> dict[str, Any]:
        held = [menu for menu in roles if name in names[menu.option]]
        actions = _actions(name, roles, held, lists) if name else []
        return {"name": name or "", "role": " · ".join(m.label for m in held), "actions": actions}

    def row(n: int) -> dict[str, Any]:
        is_out = account.is_closed and n in reasons
        kind = "asked" if n in asked else "header" if n <= header else "out" if is_out else "used"
        cells = [quoted(rows[n][at]) if at < len(rows[n]) else "" for at in positions]
        return {"line": n, "cells": cells, "kind": kind, "reason": reasons[n] if is_out else ""}

    caption = _("Your file: {shown} of {rows} rows, {some} of {columns} columns").format(
        shown=len(shown),
        rows=format_number(len(sheet.rows)),
        some=len(positions),
        columns=format_number(width),
    )
    return {
        "caption": caption,
        "columns": [column(sources.get(at)) for at in positions],
        "rows": [row(n) for n in rows if n in shown],
    }


def _columns_in(name: str, draft: Draft) -> list[str]:
    return draft.read_from.get(name) or [name, *name.split(" + ")]


def _actions(
    name: str, roles: Sequence[OptionMenu], held: Sequence[OptionMenu], lists: Collection[str]
) -> list[tuple[str, dict[str, Any]]]:
    """Return each role that a column can be given, with the options that give it."""
    freed: dict[str, Any] = {
        menu.option: [one for one in menu.chosen if one != name]
        if menu.option in lists
        else NO_COLUMN
        if NO_COLUMN in menu.choices
        else None
        for menu in held
    }
    actions = []
    for menu in roles:
        is_list = menu.option in lists
        if list(menu.chosen) != [name]:
            actions.append((menu.label, freed | {menu.option: [name] if is_list else name}))
        if is_list and menu.chosen and menu not in held and name in menu.choices:
            label = _("Add to “{role}”").format(role=menu.label)
            actions.append((label, freed | {menu.option: [*menu.chosen, name]}))
    return actions + [(_("Not used"), freed)] * any(freed.values())
