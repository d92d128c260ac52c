"""What many draws say of every strategy, and of which input to measure next.

`outcome` is (strategy, draw) throughout.
"""

from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.decision.ranking import NEGLIGIBLE, about_as_good, is_best

# An input's range is cut into this many parts, within each of which it counts as known.
_PARTS = 16


class Chances(NamedTuple):
    """Each array has one value for each strategy."""

    best: Floats  # the strict share of draws won, ties split evenly
    about_as_good: Floats
    expected_regret: Floats  # the mean extra outcome against each draw's best


def chances(outcome: Floats, without_vaccine: Floats) -> Chances:
    wins = is_best(outcome)
    return Chances(
        (wins / wins.sum(axis=0)).mean(axis=1),
        about_as_good(outcome, without_vaccine).mean(axis=1),
        (outcome - outcome.min(axis=0)).mean(axis=1),
    )


def value_of_information(quantiles: Floats, outcome: Floats) -> tuple[float, float]:
    """Return the outcome avoided by learning an input first, and its share of the gaps' variance.

    `quantiles` gives that input's place in its range in each draw.
    """
    gaps = outcome - outcome[outcome.mean(axis=1).argmin()]
    part = (quantiles * _PARTS).astype(np.int64)
    members = part[:, None] == np.arange(_PARTS)
    expected = (gaps @ members / np.maximum(members.sum(axis=0), 1))[:, part]
    explained = expected.var(axis=1).sum() / (gaps.var(axis=1).sum() + NEGLIGIBLE)
    return max(0.0, -expected.min(axis=0).mean()), round(explained, 9)
