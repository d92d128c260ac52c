"""Values whose switch is off, beyond those of waning."""

import pytest

import vaxdash
from vaxdash.loading.ignored import ignored_warnings

BY_OUTCOME_OFF = {"first_dose_by_outcome": False, "first_dose_efficacy": {"death": 0.3}}


@pytest.mark.parametrize(
    ("sections", "field"),
    [
        ({"protection": BY_OUTCOME_OFF}, "protection.first_dose_efficacy"),
        ({"variant": {"preset": "none", "spread": 2}}, "variant.spread"),
        ({"epidemic": {"fit": {"immune_before": 0.3}}}, "epidemic.fit.immune_before"),
    ],
)
def test_a_value_that_nothing_reads_is_named(sections, field):
    [warning] = ignored_warnings(vaxdash.load_scenario({"version": 2, **sections}))
    assert warning.startswith(f"{field} has no effect")


def test_ordinary_changes_leave_nothing_to_warn_of():
    scenario = vaxdash.load_scenario({"version": 2})
    for path, value in [
        ("variant.preset", "delta"),
        ("variant.preset", "none"),
        ("protection.first_dose_by_outcome", True),
        ("protection.first_dose_by_outcome", False),
        ("vaccine.first_dose_relative_efficacy", 0.5),
        ("protection.preset", "field-evidence"),
        ("protection.preset", "paper"),
    ]:
        scenario = vaxdash.change(scenario, {path: value})
        saved = vaxdash.read_scenario(scenario.model_dump_json())
        assert ignored_warnings(scenario) == ignored_warnings(saved) == []
