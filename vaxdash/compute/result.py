"""What every analysis returns, and how a long one reports its progress."""

import datetime
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ConfigDict, Field

if TYPE_CHECKING:
    import pandas

Value = str | int | float | datetime.date | None
Row = dict[str, Value]

_LONGEST_SHOWN_LETTERS = 60
_LONGEST_REPR_LETTERS = 700


class Result(BaseModel):
    """A result is frozen and made of JSON types, so it serves the cache and the API alike."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    def single_values(self) -> Row:
        """Return every field that is not a list. Nested ones get a prefix: `deaths_median`."""
        row: Row = {}
        for name, value in self:
            if isinstance(value, Result):
                row |= {f"{name}_{inner}": cell for inner, cell in value.single_values().items()}
            elif isinstance(value, Value):
                row[name] = value
        return row

    def table_rows(self) -> list[Row]:
        """Return the result's main table, for `to_dataframe` and `--csv`."""
        return [self.single_values()]

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return the result's main table."""
        import pandas

        rows = self.table_rows()
        table = pandas.DataFrame(rows)
        for name in table.columns:
            kinds = {type(row.get(name)) for row in rows}
            if datetime.date in kinds:
                table[name] = pandas.to_datetime(table[name])
            elif kinds == {int, type(None)}:  # or one dose only would turn the waits into floats
                table[name] = table[name].astype("Int64")
        return table

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        """Yield what fits on a few lines. Pydantic's `str` and notebooks read this too."""
        letters = 0
        for name, value in self:
            text = _brief(value)
            letters += len(name) + len(text)
            if letters > _LONGEST_REPR_LETTERS:
                yield None, _Verbatim("...")
                return
            yield name, _Verbatim(text)


class Warned(Result):
    """A command's result, to which `Command.answer` adds the warnings about the user's entries."""

    warnings: list[str] = Field(default_factory=list)
    warning_codes: list[str] = Field(default_factory=list)  # one for each warning


class _Verbatim(str):
    def __repr__(self) -> str:
        return str(self)


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    if isinstance(value, BaseModel):
        return f"<{type(value).__name__}>"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, list | tuple):
        text = f"[{', '.join(map(_brief, value[:_LONGEST_SHOWN_LETTERS]))}]"
    else:
        text = repr(value)
    if len(text) <= _LONGEST_SHOWN_LETTERS:
        return text
    if isinstance(value, str):
        return repr(value[:_LONGEST_SHOWN_LETTERS] + "...")
    return "<1 item>" if len(value) == 1 else f"<{len(value)} items>"


def rows_of(**columns: Iterable[Value]) -> list[Row]:
    """Make rows from columns, which must be equally long."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


# Called with the share of the work done. It may raise to cancel the work.
Progress = Callable[[float], None]


def no_progress(share_done: float) -> None:
    """Ignore progress, for callers that do not follow the work."""
