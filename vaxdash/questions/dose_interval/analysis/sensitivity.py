"""Which input to measure next: how much each one moves the decision, not the death toll."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.analysis.draws import INPUTS, Draws
from vaxdash.questions.dose_interval.analysis.outcomes import NEGLIGIBLE
from vaxdash.questions.dose_interval.analysis.results import InputValue

_GROUPS = 16


def _given(quantiles: Floats, values: Floats) -> Floats:
    """The mean of `values` (interval, draw) among the draws in which an input was alike."""
    group = (quantiles * _GROUPS).astype(np.int64)
    members = group[:, None] == np.arange(_GROUPS)
    return np.asarray((values @ members / np.maximum(members.sum(axis=0), 1))[:, group])


def rank_inputs(draws: Draws, outcome: Floats) -> list[InputValue]:
    """By the expected value of learning each input exactly. `outcome` is (interval, draw).

    Where nothing would change the choice, by each one's part in the gaps between intervals.
    """
    gaps = outcome - outcome[outcome.mean(axis=1).argmin()]
    variance = gaps.var(axis=1).sum()
    values = []
    for name in INPUTS:
        expected = _given(draws.quantiles.get(name, np.zeros(gaps.shape[1])), gaps)
        values.append(
            InputValue(
                name=name,
                value_of_knowing=max(0.0, -expected.min(axis=0).mean()),
                regret_share_explained=round(
                    expected.var(axis=1).sum() / (variance + NEGLIGIBLE), 9
                ),
            )
        )
    return sorted(
        values, key=lambda value: (-value.value_of_knowing, -value.regret_share_explained)
    )
