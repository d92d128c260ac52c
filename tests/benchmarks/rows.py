"""What a benchmark reports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    name: str
    value: float
    unit: str
    target: float | None = None
    at_most: bool = True

    @property
    def is_met(self):
        if self.target is None:
            return True
        return self.value <= self.target if self.at_most else self.value >= self.target
