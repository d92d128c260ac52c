"""Versions of one model that run side by side: along a slider, or drawn at random."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.compute.arrays import Floats


@dataclass(frozen=True, eq=False)
class Draws:
    """Each array has one row for each draw."""

    first_dose_share: Floats
    second_dose_shift: Floats  # added to the efficacy of two doses against symptoms
    rt_shift: Floats
    immunity_factor: Floats
    severity_factor: Floats  # on deaths per infection
    fatality_factor: Floats  # on deaths per admission alone
    size_factor: Floats  # on today's admissions or cases
    supply_factor: Floats | None = None  # on the doses to come; each value needs its own plans
    # With these, each draw has its own. `rt_shift` then only shapes day 0's infections.
    rt: Floats | None = None  # (draw, day), in place of `Course.rt`
    contacts: Floats | None = None  # (draw, group, group), in place of `Population.contacts`
    risk_factor: Floats | None = None  # (draw, group), on `Population.relative_risk`

    @classmethod
    def varying(
        cls,
        first_dose_share: ArrayLike,
        second_dose_shift: ArrayLike = 0.0,
        rt_shift: ArrayLike = 0.0,
        immunity_factor: ArrayLike = 1.0,
        severity_factor: ArrayLike = 1.0,
        fatality_factor: ArrayLike = 1.0,
        size_factor: ArrayLike = 1.0,
        supply_factor: Floats | None = None,
        rt: Floats | None = None,
        contacts: Floats | None = None,
    ) -> "Draws":
        """Make draws in which whatever is given as one number, or not given, does not vary."""
        given = (first_dose_share, second_dose_shift, rt_shift, immunity_factor, severity_factor)
        values = [np.array(x, float, ndmin=1) for x in (*given, fatality_factor, size_factor)]
        count = max(len(one) for one in (*values, supply_factor, rt, contacts) if one is not None)
        arrays = (np.broadcast_to(one, count) for one in values)
        return cls(*arrays, supply_factor, rt, contacts)  # type: ignore[call-arg]

    def __len__(self) -> int:
        return len(self.first_dose_share)

    def __getitem__(self, some: slice) -> "Draws":
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        return Draws(**{name: x[some] for name, x in arrays.items() if x is not None})
