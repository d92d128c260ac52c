"""What a campaign does for the vaccinated alone, if it lowers nobody else's risk."""

from dataclasses import replace

import numpy as np

from vaxdash.compute.cache import cached
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.model import Model
from vaxdash.engine.simulate import simulate
from vaxdash.engine.strategy import Strategy


@cached
def without_indirect_protection(model: Model, baseline: Strategy) -> Model:
    """Return a model in which everyone meets the risk of the baseline, whatever doses are given."""
    people = simulate(model, baseline, "highs").trajectory.people
    susceptible = np.maximum(people[:, at.UNVACCINATED, :, at.S], 1e-300)
    hazard = -np.diff(np.log(susceptible), axis=0)
    course = replace(model.course, rt=np.zeros(model.days), outside_hazard=hazard.clip(0))
    return replace(model, course=course)
