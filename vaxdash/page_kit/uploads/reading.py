"""What every dialog over the file reader shows: its menus, its notes and the rows left out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from vaxdash.file_reading.reading import Offers, Remarks
from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import OptionMenu, Outcome
from vaxdash.text.language import _


def option_menus(
    offers: Offers,
    sheet: str,
    columns: Mapping[str, tuple[str, Sequence[str]]],
    date_column: str = "",
) -> list[OptionMenu]:
    """`columns` gives each option's label and the columns that were read for it."""
    menus = [
        OptionMenu(option, label, choices, [chosen] if chosen else [])
        for option, label, choices, chosen in (
            ("sheet", _("Sheet"), offers.sheets, sheet),
            ("date_column", _("Dates"), offers.date_columns, date_column),
        )
        if len(choices) > 1
    ]
    for option, (label, used) in columns.items() if offers.columns else ():
        menus.append(OptionMenu(option, label, offers.columns, used))
    if offers.filters:
        menus.append(OptionMenu("where", _("Only rows with"), offers.filters))
    return menus


def with_remarks(outcome: Outcome, remarks: Remarks) -> Outcome:
    return replace(
        outcome,
        left_out=remarks.left_out_sentences() or [_("No row is left out.")],
        view=[*(Note(text, warning=True) for text in remarks.notes), *outcome.view],
    )
