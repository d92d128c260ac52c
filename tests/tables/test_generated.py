"""Whatever the layout, the reader returns the known counts, or asks what it could not know."""

import pytest

from tests.tables.generator import generate
from vaxdash.tables import Draft, FileQuestion, Reading, apply_series, read_series

SEEDS = range(120)


def read_truthfully(sample, **options):
    """Return the result, its draft, and the options that were asked about."""
    asked = []
    while True:
        draft = Draft()
        try:
            return read_series("cases", sample.content, Reading(**options), draft), draft, asked
        except FileQuestion as question:
            option = question.option
            offered = [value for name, value, _label in question.answers if name == option]
            right = sample.same if option == "same" else [sample.answers.get(option)]
            if option == "where":  # a district that happens to match the sum of the others
                right = [value for value in offered if value.endswith("=*")]
            assert option not in asked and set(right) & set(offered), question.message
            asked.append(option)
            options[option] = right if option in ("same", "column", "where") else right[0]


def check_sample(seed):
    sample = generate(seed)
    series, draft, asked = read_truthfully(sample)
    days = next(iter(sample.counts.values()))
    expected = {day: sum(one[day] for one in sample.counts.values()) for day in days}
    read = dict(zip(series.dates, series.counts["cases"], strict=True))
    assert {day: n for day, n in read.items() if n} == {d: n for d, n in expected.items() if n}

    account = series.account
    lines = [
        *account.used,
        *account.headings,
        *(n for one in account.left_out.values() for n in one),
    ]
    assert sorted(lines) == list(draft.sheet.lines)
    assert apply_series("cases", sample.content, series.reading).counts == series.counts
    assert set(read_truthfully(sample, **draft.saved())[2]) <= {"bad_rows", "week_start", "decimal"}

    by_place = read_truthfully(sample, by_place=True)[0].by_place
    assert sorted(sum(one.values()) for one in by_place.values()) == sorted(
        sum(one.values()) for one in sample.counts.values()
    )
    return asked


@pytest.mark.parametrize("seeds", [SEEDS[at::3] for at in range(3)], ids=str)
def test_known_counts_come_back(seeds):
    asked = list(map(check_sample, seeds))
    assert sum(not options for options in asked) > len(asked) / 3  # asking always would be no feat
