"""Typing the groups into a small table, which starts from the disease's usual ones."""

from dataclasses import dataclass
from typing import Any

from vaxdash.calibration.fitted import model_of
from vaxdash.errors import InputError
from vaxdash.loading.edit import UPLOAD, edit_scenario
from vaxdash.page_kit.controls import box_text, named_message, read_typed
from vaxdash.page_kit.declarations import Declaration, declaration_of
from vaxdash.page_kit.uploads.panel import Dialog, UploadRequest
from vaxdash.presets.groups import usual_groups
from vaxdash.scenario.groups import RiskGroup
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_labelled
from vaxdash.text.language import N_, _

FILE_DIALOG = "groups-file"
KEYS = ("name", "population", "ages", "cases", "relative_risk", "relative_spread", "fixed_place")
_OUR_FIGURE = "*"


def declared(key: str) -> Declaration:
    found = declaration_of(key, RiskGroup)
    assert found is not None
    return found


def label(key: str) -> str:
    return _(declared(key).about.label)


def cells_of_row(group: dict[str, Any]) -> list[str]:
    cells = {key: box_text(declared(key), group.get(key)) for key in KEYS}
    cells["relative_risk"] += _OUR_FIGURE * bool(
        group.get("risk_is_assumed") and group["relative_risk"]
    )
    return [cells[key] if (key, group.get(key)) != ("relative_spread", 1) else "" for key in KEYS]


def _usual_rows(scenario: Scenario) -> list[list[str]]:
    return [
        cells_of_row(usual._asdict() | {"name": _(usual.name), "risk_is_assumed": True})
        for usual in usual_groups(scenario.disease.preset)
    ]


def _group(cells: list[str]) -> dict[str, Any]:
    typed = {key: cell.strip() for key, cell in zip(KEYS, cells, strict=False) if cell.strip()}
    group: dict[str, Any] = {}
    if typed.get("relative_risk", "").endswith(_OUR_FIGURE):
        risk = typed.pop("relative_risk").removesuffix(_OUR_FIGURE)
        if "cases" not in typed:
            typed["relative_risk"], group["risk_is_assumed"] = risk, True
    for key, text in typed.items():
        try:
            group[key] = read_typed(key, text, declared(key))
        except InputError as error:
            raise InputError(error.message, key) from None
    return group


@dataclass(frozen=True)
class GroupEditor(Dialog):
    name: str = "groups"
    title: str = N_("Enter the groups")

    def describe(self) -> dict[str, Any]:
        hint = _(
            "Count each person in one group only. Give its people, and its cases so far or else a "
            "relative risk. A risk with * is our assumption, and cases replace it. A row that we "
            "offer is left out until you fill it in. The last two columns are optional."
        )
        return {"kind": "RowEditor", "hint": hint, "single": False, "asksStartDate": False}

    def open(self, scenario: Scenario) -> dict[str, Any]:
        columns = [
            {"label": _(one.about.label), "isDate": False, "isText": one.kind == "text"}
            for one in map(declared, KEYS)
        ]
        own = [cells_of_row(dict(group)) for group in scenario.groups]
        return {"columns": columns, "rows": own or _usual_rows(scenario)}

    def check(self, request: UploadRequest, scenario: Scenario) -> dict[str, Any]:
        offered = _usual_rows(scenario)
        rows = [
            at
            for at, cells in enumerate(request.rows)
            if "".join(cells).strip() and cells not in offered
        ]
        # A row that was not touched keeps its figures to the last digit, and a restart's state.
        before = {tuple(cells_of_row(dict(x))): x.model_dump(mode="json") for x in scenario.groups}
        groups = []
        for row in rows:
            try:
                groups.append(before.get(tuple(request.rows[row])) or _group(request.rows[row]))
            except InputError as error:
                return _refusal(row, error.field, error)
        edits = {"groups": groups, UPLOAD: FILE_DIALOG}
        try:
            check_groups(edit_scenario(scenario, edits))
        except InputError as error:
            section, *place = (error.field or "").split(".")
            if section != "groups" or not place:
                return {"error": named_message(error)}
            return _refusal(rows[int(place[0])], place[1] if place[1:] else "cases", error)
        return {"edits": edits}


def check_groups(scenario: Scenario) -> None:
    """Refuse groups that do not fit. A fault elsewhere is mended in the side panel afterwards."""
    try:
        model_of(scenario)
    except InputError as error:
        if (error.field or "").startswith("groups"):
            raise


def _refusal(row: int, key: str | None, error: InputError) -> dict[str, Any]:
    key = key if key in KEYS else KEYS[0]
    where = _("{column}, row {row}").format(column=label(key), row=row + 1)
    return {"error": format_labelled(where, error.message), "cell": [row, KEYS.index(key)]}
