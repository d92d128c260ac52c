"""`allocate` scores as the outlook's ranking does, whose targets `test_real_outbreaks` holds."""

from collections import defaultdict

import pytest

from tests.validation import districts, outbreaks, score
from vaxdash.presets import courses


def test_allocate_on_a_tenth_of_the_real_decisions(reference_dir):
    weeks = score.decisions(outbreaks.points(reference_dir, "cholera_districts"))[::10]
    averted, sureness = districts.scores(weeks, defaultdict(lambda: courses.CHOLERA_FADING))
    assert averted["allocate"] == pytest.approx(averted["outlook"], rel=0.01)
    assert all(abs(said - right) < 0.1 for _count, said, right in sureness.values())
