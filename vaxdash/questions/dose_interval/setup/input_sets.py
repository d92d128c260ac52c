"""Versions of one scenario that run side by side: along a slider, or drawn at random."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.compute.arrays import Floats
from vaxdash.scenario.scenario import Scenario


@dataclass(frozen=True)
class InputSets:
    """Each array has one value for each version."""

    first_dose_share: Floats
    second_dose_shift: Floats  # added to the efficacy of two doses against symptoms
    rt_shift: Floats
    immunity_factor: Floats
    severity_factor: Floats  # on deaths per infection
    size_factor: Floats  # on today's admissions or cases

    def __len__(self) -> int:
        return len(self.first_dose_share)

    def __getitem__(self, some: slice) -> "InputSets":
        return InputSets(*(getattr(self, field.name)[some] for field in fields(self)))


def vary(scenario: Scenario, **changes: ArrayLike) -> InputSets:
    """The scenario's own values but for `changes`; with none, just the scenario."""
    own = {
        "first_dose_share": scenario.first_dose_share,
        "second_dose_shift": 0.0,
        "rt_shift": 0.0,
        "immunity_factor": 1.0,
        "severity_factor": 1.0,
        "size_factor": 1.0,
    }
    values = (
        np.array(changes.get(field.name, own[field.name]), float, ndmin=1)
        for field in fields(InputSets)
    )
    return InputSets(*np.broadcast_arrays(*values))
