"""Values whose switch is off, beyond those of waning."""

import pytest

import vaxdash
from vaxdash.compute.result import Warned
from vaxdash.loading.ignored import command_warnings
from vaxdash.registry import COMMANDS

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
    [warning] = command_warnings(vaxdash.load_scenario({"version": 2, **sections}))
    assert warning.text.startswith(f"{field} has no effect")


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
        assert command_warnings(scenario) == command_warnings(saved) == []


DATED = {"version": 3, "start_date": "2021-03-01", "horizon_days": 20}
LATE = {
    "epidemic.rt_changes": [{"date": "2021-06-01", "rt": 2}],
    "supply.deliveries": [{"date": "2021-06-01", "doses": 5000}],
}


@pytest.mark.parametrize("command", ["advise", "run", "supply-shock", "which-vaccine"])
def test_entries_after_the_last_day_are_named_once_by_a_command(command):
    result = COMMANDS[command].answer(vaxdash.change(DATED, LATE))
    warnings = zip(result.warning_codes, result.warnings, strict=True)
    late = [text.partition(":")[0] for code, text in warnings if code == "after_the_period"]
    assert sorted(late) == list(LATE)


def test_every_command_can_carry_these_warnings():
    assert [name for name, one in COMMANDS.items() if not issubclass(one.result_type, Warned)] == []


def test_a_command_names_what_is_set_aside():
    stocked = vaxdash.change(DATED, {"supply.initial_stock": 5e6})
    result = vaxdash.run(vaxdash.change(stocked, {"place.preset": "PER"}))
    assert result.warning_codes == ["entries_set_aside"]
    assert "supply.initial_stock" in result.warnings[0]


def test_a_protection_preset_that_its_figures_overrule_is_reported():
    saved = vaxdash.load_scenario({"version": 2, "place": {"preset": "KEN"}}).model_dump()
    saved["protection"] |= {"first_dose_delay_days": 0, "second_dose_delay_days": 0}
    [warning] = command_warnings(vaxdash.load_scenario(saved))
    assert (warning.path, warning.code) == ("protection.preset", "protection_renamed")
