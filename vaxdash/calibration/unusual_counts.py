"""When weekly counts are unlike those that the outbreak curves were learnt from."""

from collections.abc import Sequence

WORST_ATTACK_RATE = 0.035  # of the 621 cholera outbreaks
# These are our assumptions, and only decide when to warn.
FEWEST_TO_JUDGE = 20
_SUDDEN_FALL = 1 / 3


def has_sudden_fall(weekly: Sequence[float]) -> bool:
    """Tell whether the last week is so far below the one before that it may be incomplete."""
    before, last = [0, 0, *weekly][-2:]
    return before >= FEWEST_TO_JUDGE and last < _SUDDEN_FALL * before
