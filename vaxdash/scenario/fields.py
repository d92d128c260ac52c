"""How an input is declared: once, for validation, controls and docs alike."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, Field


class Section(BaseModel):
    """A frozen group of inputs. Unknown keys are errors."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True
    )


@dataclass(frozen=True)
class About:
    """What users read about a field. Texts are marked with `N_` and translated when shown."""

    label: str
    help: str
    unit: str = ""
    percent: bool = False  # stored as a share, shown and typed as a percentage

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        described = {"title": self.label, "description": self.help}
        return handler(schema) | described | ({"x-unit": self.unit} if self.unit else {})


def within(lowest: float, highest: float) -> Any:
    """Inclusive limits of a number. Strict, so that `true` or "3" is never taken for one."""
    return Field(ge=lowest, le=highest, strict=True)
