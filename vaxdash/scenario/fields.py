"""How an input is declared: once, for validation, controls and docs alike."""

import datetime
import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from vaxdash.text.language import N_, _

MOST_DOSES = 1e10
MOST_DATED_ROWS = 5000
DAYS = N_("days")
DOSES = N_("doses")
DOSES_PER_DAY = N_("doses a day")
PEOPLE = N_("people")


class Section(BaseModel):
    """A section is a frozen group of inputs, in which unknown keys are errors."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True
    )


@dataclass(frozen=True)
class About:
    """This is what users read about a field. Its texts are marked with `N_`."""

    label: str
    help: str
    unit: str = ""
    percent: bool = False  # stored as a share, shown and typed as a percentage
    choices: tuple[tuple[str, str], ...] = ()  # (value, label) for a field with fixed values

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        described = {"title": self.label, "description": self.help}
        return handler(schema) | described | ({"x-unit": self.unit} if self.unit else {})


def within(lowest: float, highest: float) -> Any:
    """Set the inclusive limits of a number. `true` or "3" is never taken for one."""
    return Field(ge=lowest, le=highest, strict=True)


def is_empty(value: Any) -> bool:
    """Tell whether a field is blank. A saved file leaves out those that format 3 added."""
    return value is None or value in ("", (), [], {})


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _written_as_iso(value: Any) -> Any:
    # Left alone, pydantic would read a number as seconds since 1970.
    if isinstance(value, datetime.date) or re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        return value
    raise ValueError(_("Enter a date as year-month-day, such as 2021-03-01."))


def _one_line(text: str) -> str:
    if re.search(r"[\x00-\x1f\x7f]", text):
        raise ValueError(_("Enter one line of ordinary text."))
    return text


# Goes after `within`: JSON has one kind of number, so 84.0 is as good as 84.
WHOLE = BeforeValidator(_whole)
Share = Annotated[float, within(0, 1)]
Switch = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(max_length=80, strict=True), AfterValidator(_one_line)]
Date = Annotated[
    datetime.date,
    Field(ge=datetime.date(1900, 1, 1), le=datetime.date(2200, 1, 1)),
    BeforeValidator(_written_as_iso),
]
