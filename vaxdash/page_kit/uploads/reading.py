"""What every dialog over the file reader offers: its menus, its notes and the rows left out."""

from collections.abc import Mapping
from dataclasses import replace

from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import Outcome
from vaxdash.page_kit.uploads.sheet import OptionMenu
from vaxdash.tables import Draft
from vaxdash.tables.account import Account
from vaxdash.tables.cells import filled
from vaxdash.tables.reading import NO_COLUMN
from vaxdash.text.language import _

_HEADERS_OFFERED = 15


def option_menus(draft: Draft, roles: Mapping[str, str]) -> list[OptionMenu]:
    """`roles` gives the label of each option that names a column."""
    reading, sheet, table = draft.reading, draft.sheet, draft.table
    menus = []
    if len(draft.sheets) > 1:
        menus.append(OptionMenu("sheet", _("Sheet"), draft.sheets, [sheet.name] if sheet else []))
    if sheet and roles:
        lines = [
            line for line, row in zip(sheet.lines[:-1], sheet.rows, strict=False) if filled(row)
        ]
        headers = {
            str(line): f"{line}: {sheet.line_text(line)}" for line in lines[:_HEADERS_OFFERED]
        }
        chosen = [str(table.header_line)] if table else []
        menus.append(OptionMenu("header_row", _("Header"), headers | {"0": _("No header")}, chosen))
    for option, label in roles.items() if table else ():
        value = getattr(reading, option)
        if isinstance(value, tuple):
            menus.append(
                OptionMenu(option, label, draft.columns, [x for x in value if x != NO_COLUMN])
            )
        else:
            can_lack = [NO_COLUMN] * (option != "date_column")
            menus.append(
                OptionMenu(option, label, can_lack, [value] if reading.role(option) else [])
            )
    if draft.filters:
        menus.append(OptionMenu("where", _("Only rows with"), draft.filters))
    return menus


def with_account(outcome: Outcome, account: Account) -> Outcome:
    return replace(
        outcome,
        left_out=account.left_out_sentences() or [_("No row is left out.")],
        view=[*(Note(text, warning=True) for text in account.notes), *outcome.view],
    )
