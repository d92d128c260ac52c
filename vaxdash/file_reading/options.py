"""What a user can tell the reader, and how the reader asks."""

from collections.abc import Iterable, Mapping
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from vaxdash.errors import InputError

Kind = Literal["deliveries", "doses", "admissions", "deaths", "cases"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
Counts = Literal["new", "cumulative", "rolling-week"]
BadRows = Literal["leave-out", "date-above"]
Repeats = Literal["add", "once"]
PeriodName = Literal["week", "month"]
Calendar = Literal["buddhist"]
Falls = Literal["correction", "restart"]
Doubt = Literal[
    "short-rows", "jump", "parts", "no-count", "undated", "total", "calendar", "population"
]

EVERY_VALUE = "*"  # in a filter: add all rows up, and look for no total among them
NO_COLUMN = "none"  # as the second-dose column: none was given yet
ROWS = "rows"  # as the column: each row is one person


class ReadOptions(BaseModel):
    """Answers to the reader's questions. What is left unset is worked out from the file."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    sheet: str | None = None
    column: tuple[str, ...] = ()  # several are added up
    second_column: tuple[str, ...] = ()
    date_column: str | None = None
    where: tuple[str, ...] = ()  # each "COLUMN=VALUE"
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    counts: Counts | None = None
    bad_rows: BadRows | None = None
    repeats: Repeats | None = None
    encoding: str | None = None
    disease: str | None = None  # a preset's key or any name; COVID-19 is preferred if unset
    period: PeriodName | None = None
    calendar: Calendar | None = None
    year: int | Literal["none"] | None = None  # of the earliest date that lacks one
    unit: float | None = Field(None, gt=0, le=1e9)  # what a figure of 1 stands for
    falls: Falls | None = None
    accept: tuple[Doubt, ...] = ()


class AmbiguousFileError(InputError):
    """The file reads more than one way. Set `option` to one of the keys of `choices`."""

    def __init__(
        self, message: str, option: str, choices: Mapping[str, str] | Iterable[str]
    ) -> None:
        super().__init__(message)
        self.option = option
        self.choices = dict(choices) if isinstance(choices, Mapping) else {c: c for c in choices}
