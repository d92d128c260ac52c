"""Scenarios for the model's tests."""

import datetime

from hypothesis import assume
from hypothesis import strategies as st

from vaxdash import InputError, load_scenario
from vaxdash.calibration.fitted import model_of

START = datetime.date(2021, 2, 1)
EVERY_OPTION = {
    "preset": "field-evidence",
    "older_efficacy_share": 0.85,
    "first_dose_transmission_cut": 0.3,
    "second_dose_transmission_cut": 0.45,
}


def scenario(**sections):
    return load_scenario({"version": 1, "start_date": START.isoformat(), **sections})


def date(day):
    return (START + datetime.timedelta(days=day)).isoformat()


def _between(lowest, highest):
    return st.sampled_from([lowest, highest]) | st.floats(lowest, highest, allow_subnormal=False)


_share = _between(0, 1)
_three_shares = st.tuples(_share, _share, _share)
_doses = st.floats(2, 7.5).map(lambda power: 10**power) | _between(0, 1e10)


@st.composite
def any_scenario(draw):
    """Over the whole input range, with the options and a campaign under way in about half."""
    protection = {
        "first_dose_delay_days": st.integers(0, 42),
        "second_dose_delay_days": st.integers(0, 42),
        "first_dose_wanes": st.booleans(),
        "first_dose_waning_days": _between(42, 400),
        "second_dose_wanes": st.booleans(),
        "short_interval_share": _between(0.5, 1),
        "older_efficacy_share": _share,
        "first_dose_transmission_cut": _share,
    }
    campaign = {
        "willing_share": _three_shares,
        "priority": st.sampled_from(["20-59,60+,0-19", "0-19,20-59,60+"]),
        "totals": st.builds(
            lambda first, share, days: {
                "first_doses": first,
                "second_doses": first * share,
                "start_date": date(-days),
            },
            _between(0, 4e7),
            _share,
            st.integers(1, 400),
        ),
    }
    delivery = st.fixed_dictionaries({"date": st.integers(0, 400).map(date), "doses": _doses})
    sections = {
        "horizon_days": draw(st.sampled_from([1, 300, 730]) | st.integers(1, 730)),
        "place": {"recovered_share": [draw(_between(0, 0.9))] * 3},
        "epidemic": {"rt": draw(st.floats(0.7, 2) | _between(0, 10))},
        "vaccine": {
            "preset": draw(st.sampled_from(["CoronaVac", "AZD1222", "BNT162b2"])),
            "first_dose_relative_efficacy": draw(_share),
        },
        "supply": {
            "initial_stock": draw(_doses),
            "production_per_day": draw(_doses),
            "capacity_per_day": draw(_doses),
            "deliveries": draw(st.lists(delivery, max_size=3)),
            "wastage": draw(st.just(0) | _share),
        },
        "schedule": {"interval_days": draw(st.integers(14, 182)), "dropout": draw(_share)},
        "protection": draw(st.just({}) | st.fixed_dictionaries(protection)),
        "campaign": draw(st.fixed_dictionaries({}, optional=campaign)),
    }
    try:
        model_of(inputs := scenario(**sections))
    except InputError:
        assume(False)
    return inputs
