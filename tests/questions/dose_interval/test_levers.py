"""Every figure and sentence of What matters, against plain runs of the change that it names."""

import io
import re

import numpy as np
import openpyxl
import pytest

import vaxdash
from tests.questions.dose_interval.test_claims import drawn, first_number, fresh_run
from vaxdash.calibration.draws import INPUTS
from vaxdash.questions.dose_interval.page.examples import EXAMPLES
from vaxdash.questions.dose_interval.page.shipment import HOW_SOON
from vaxdash.questions.dose_interval.page.what_matters import take_step
from vaxdash.questions.dose_interval.report.beds import beds_charts
from vaxdash.questions.dose_interval.report.briefing import interval_briefing
from vaxdash.questions.dose_interval.report.budget import cost_figures, order_figures
from vaxdash.questions.dose_interval.report.expiry import expiry_warning
from vaxdash.questions.dose_interval.report.interval_charts import options_that_differ
from vaxdash.questions.dose_interval.report.levers import (
    delay_chart,
    doses_chart,
    matters_most_sentence,
    step_name,
)
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes

FORMAT_3 = {"version": 3, "start_date": "2026-03-01"}
DISTRICT = {"preset": "custom", "country": "MWI", "population": 400_000, "cases_per_week": 120}
SHORT_DATED = {"date": "2026-03-22", "doses": 300_000, "expires": "2026-04-30"}


def cholera(*deliveries, **sections):
    rows = deliveries or [{"date": "2026-03-22", "doses": 200_000}]
    document = {
        "disease": {"preset": "cholera"},
        "place": DISTRICT,
        "supply": {"initial_stock": 0, "deliveries": rows} | sections.pop("supply", {}),
    }
    return vaxdash.load_scenario(FORMAT_3 | document | sections)


SCENARIOS = {
    "cholera": lambda: cholera(campaign={"start_day": 30}),
    "lots": lambda: cholera(
        {"date": "2026-03-08", "doses": 150_000, "expires": "2026-03-31"},
        {"date": "2026-04-20", "doses": 50_000},
        supply={"capacity_per_day": 4000, "wastage": 0.1},
        schedule={"interval_days": 14},
    ),
    **{seed: lambda seed=seed: drawn(seed) for seed in (0, 1, 2, 3, 5, 6, 10)},
}


@pytest.fixture(scope="module", params=SCENARIOS)
def case(request):
    scenario = SCENARIOS[request.param]()
    return scenario, vaxdash.levers(scenario)


def averted(run, outcome):
    return getattr(run, f"{outcome}_without_vaccine") - getattr(run, outcome)


def as_run(result, count):
    """Within 1% of what the plan averts. The two solvers differ by a hundredth of a person."""
    return pytest.approx(count, abs=0.01 * result.averted + 0.01)


def about(count):
    return pytest.approx(count, rel=0.05, abs=0.5)


def test_each_lever_saves_what_a_plain_run_of_its_change_does(case):
    scenario, result = case
    before = getattr(vaxdash.run(scenario), result.judged_by)
    savings = [one.saving for one in result.levers]
    assert savings == sorted(savings, reverse=True)
    for lever in result.levers:
        for changes in (lever.changes, take_step(scenario, lever.name)):
            after = getattr(vaxdash.run(vaxdash.change(scenario, changes)), result.judged_by)
            assert lever.saving == as_run(result, before - after), lever.name


def test_the_line_names_the_largest_lever_and_a_weeks_delay(case):
    scenario, result = case
    first, _point, second = matters_most_sentence(scenario).partition(". ")
    if result.levers[0].saving < 1.5:
        assert first.startswith("No one step")
    else:
        name, _colon, saved = first.partition(": ")
        count = re.search(r"\(([\d,]+)\)", saved) or re.search(r"about ([\d,]+)", saved)
        assert name == step_name(scenario, result.levers[0]) and "fewer" in saved
        assert first_number(count[1]) == about(result.levers[0].saving)
    assert bool(second) == (result.lost_in_a_week >= 1.5)
    if second:
        assert first_number(delay_chart(scenario, result).title) == about(result.lost_in_a_week)


def test_each_delay_averts_what_a_plain_run_from_that_day_does(case):
    scenario, result = case
    delays = [one.delay_days for one in result.by_delay]
    later = result.by_delay[delays.index(0) :]
    assert delays == sorted(set(delays)) and len(later) >= 6 and result.by_delay[0].first_day >= 0

    def averted_if_delayed(days):
        changes = {"campaign.start_day": later[0].first_day + days}
        if scenario.supply.production_per_day:
            changes["supply.production_start_day"] = scenario.supply.production_start_day + days
        return averted(fresh_run(scenario, result.interval_days, **changes), result.judged_by)

    for one in later[::2]:
        assert one.averted == as_run(result, averted_if_delayed(one.delay_days))
    assert result.averted - result.lost_in_a_week == as_run(result, averted_if_delayed(7))


def with_doses(scenario, result, doses):
    supply, factor = scenario.supply, doses / result.doses
    rows = [one.model_dump() | {"doses": factor * one.doses} for one in supply.deliveries]
    changes = {
        "supply.initial_stock": factor * supply.initial_stock,
        "supply.production_per_day": factor * supply.production_per_day,
        "supply.deliveries": rows,
    }
    return averted(fresh_run(scenario, result.interval_days, **changes), result.judged_by)


def test_each_number_of_doses_averts_what_a_plain_run_with_them_does(case):
    scenario, result = case
    doses = [one.doses for one in result.by_doses]
    assert doses == sorted(set(doses)) and doses[0] == 0 and result.doses in doses
    for one in result.by_doses[1::3]:
        assert one.averted == as_run(result, with_doses(scenario, result, one.doses))
    if result.enough:
        said = first_number(doses_chart(scenario, result).title)
        is_past_demand = result.enough.doses > 1.25 * result.doses_for_the_willing
        assert said == about(
            result.doses_for_the_willing if is_past_demand else result.enough.doses
        )
        enough, more = (with_doses(scenario, result, x * result.enough.doses) for x in (1, 3))
        assert more <= 1.011 * enough + 0.01


@pytest.mark.parametrize(
    ("sections", "limit", "doses"),
    [
        ({}, "willingness", 311_000),
        ({"supply": {"capacity_per_day": 1000}, "horizon_days": 51}, "capacity", 30_000),
        ({"supply": {"capacity_per_day": 1000}}, "outbreak_ends", 107_000),
        ({"supply": {"capacity_per_day": 5000, "deliveries": [SHORT_DATED]}}, "capacity", 200_000),
    ],
)
def test_the_reason_that_more_doses_stop_helping(sections, limit, doses):
    no_delay = {"protection": {"first_dose_delay_days": 0}, "schedule": {"second_dose": False}}
    enough = vaxdash.levers(cholera(**sections, **no_delay)).enough
    assert (enough.limited_by, enough.doses) == (limit, pytest.approx(doses, rel=0.2))


def test_nothing_starts_before_today():
    steps = {
        x.name: x for x in vaxdash.levers(cholera({"date": "2026-03-04", "doses": 1e5})).levers
    }
    assert steps["start_sooner"].days_sooner == 3
    assert not any("sooner" in one.name for one in vaxdash.levers({"version": 3}).levers)


def test_no_step_moves_the_doses_already_given():
    assert {"order", "uptake"}.isdisjoint(one.name for one in vaxdash.levers(drawn(5)).levers)


def test_the_doses_to_order_reach_the_coverage():
    campaign = {"target_coverage": 0.6, "youngest_age_years": 0}
    scenario = cholera(supply={"wastage": 0.2}, campaign=campaign, schedule={"interval_days": 14})
    result = vaxdash.levers(scenario)
    ordered = [{"date": "2026-03-22", "doses": result.order.doses}]
    run = vaxdash.run(vaxdash.change(scenario, {"supply.deliveries": ordered}))
    assert run.first_doses == pytest.approx(0.6 * 400_000, rel=1e-3)
    [tile] = order_figures(scenario, result)
    assert tile.value == "570,000" and "370,000 to order" in tile.detail


def test_the_cost_is_of_the_doses_used_and_given():
    costs = {"per_dose": 2, "delivery_per_dose": 1, "per_admission": 50, "currency": "MWK"}
    scenario = vaxdash.change(SCENARIOS["lots"](), {"costs": costs})
    result, run = vaxdash.levers(scenario), vaxdash.run(scenario)
    given, cost = sum(run.daily.first_doses) + sum(run.daily.second_doses), result.cost
    assert run.expired_doses > 1000
    assert cost.total == pytest.approx(2 * (given + run.expired_doses) / 0.9 + given, rel=1e-3)
    assert cost.per_averted == pytest.approx(cost.total / averted(run, "cases"), rel=0.01)
    assert cost.admissions_saved == pytest.approx(50 * averted(run, "admissions"), rel=0.01)
    deaths = cost.per_death_averted
    assert deaths.as_planned == pytest.approx(cost.total / averted(run, "deaths"), rel=0.01)
    assert cost.per_case_averted.low < cost.per_averted < (cost.per_case_averted.high or np.inf)
    assert all(tile.value.startswith("MWK") for tile in cost_figures(result))


def test_the_range_of_the_cost_closes_on_it_when_nothing_is_in_doubt():
    doubted = vaxdash.load_scenario({"version": 2, "costs": {"per_dose": 5}})
    none = {name: {"below": 0, "above": 0} for name in INPUTS}
    wide, closed = (
        vaxdash.levers(one).cost.per_death_averted
        for one in (doubted, vaxdash.change(doubted, {"uncertainty": none}))
    )
    assert wide.low < 0.8 * wide.as_planned and 1.2 * wide.as_planned < wide.high
    assert (closed.low, closed.high) == pytest.approx((wide.as_planned,) * 2, rel=1e-3)


def test_there_is_no_cost_without_a_price():
    result = vaxdash.levers({"version": 3})
    assert result.cost is None and not cost_figures(result)


def test_the_days_over_the_beds_are_those_of_plain_runs():
    scenario = cholera(place=DISTRICT | {"beds": 4})
    unvaccinated = vaxdash.change(scenario, {"supply.capacity_per_day": 0})
    days = [(np.array(vaxdash.run(x).daily.beds) >= 4.5).sum() for x in (scenario, unvaccinated)]
    [chart] = beds_charts(scenario, vaxdash.levers(scenario).beds)
    assert 0 < days[0] < days[1] and "Treatment centre" in chart.subtitle
    assert f"too few for {days[0]} days, against {days[1]} days" in chart.title


def test_the_pace_in_the_warning_saves_the_doses_and_a_slower_one_does_not():
    scenario = SCENARIOS["lots"]()
    [warning] = expiry_warning(scenario)
    assert warning.text in vaxdash.advise(scenario).warnings
    assert first_number(warning.text) == about(vaxdash.run(scenario).expired_doses)
    [pace] = warning.offer.changes.values()
    assert f"Giving {pace:,.0f} doses a day would save them." in warning.text
    expired = [
        vaxdash.run(vaxdash.change(scenario, {"supply.capacity_per_day": one})).expired_doses
        for one in (pace, pace - 100)
    ]
    assert expired[0] < 1 < expired[1]


def test_no_pace_is_offered_for_doses_that_nobody_would_take():
    [warning] = expiry_warning(
        cholera({"date": "2026-03-08", "doses": 9e5, "expires": "2026-06-30"})
    )
    assert "would not save them" in warning.text and not warning.offer


def test_doses_that_are_all_sent_back_can_still_be_scaled():
    rows = [{"date": "2026-03-05", "doses": doses} for doses in (1001, 1001, 1001, -3003)]
    assert vaxdash.levers(cholera(*rows)).averted == 0


def test_doses_that_avert_half_the_outbreak_are_not_said_to_come_after_it():
    advice = vaxdash.advise(cholera({"date": "2026-03-22", "doses": 300_000}))
    assert "doses_after_the_wave" not in advice.warning_codes
    late = vaxdash.advise(cholera({"date": "2026-06-01", "doses": 300_000}))
    assert "doses_after_the_wave" in late.warning_codes


def test_every_option_left_off_the_page_is_close_to_one_that_is_shown():
    scenario = cholera()
    comparison, shown = vaxdash.compare(scenario), options_that_differ(scenario)
    counts = [row.cases for row in comparison.intervals]
    assert len(shown) <= 7 and len(counts) == 26 and comparison.advised_interval_days in shown
    for count in counts:
        assert min(abs(count - comparison.judged(x)) for x in shown) <= np.ptp(counts) / 5


def test_the_briefing_leads_with_the_largest_lever_and_the_workbook_has_it_all():
    scenario = cholera(place=DISTRICT | {"beds": 4})
    result, briefing = vaxdash.levers(scenario), interval_briefing(scenario)
    assert briefing.answer.details[0].startswith("Start 2 weeks sooner")
    assert briefing.charts[0].name == "levers"
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(scenario)))
    cells = {row[0]: row[1] for name in ("Summary", "What matters") for row in book[name].values}
    assert cells["Start 2 weeks sooner"] == round(result.levers[0].saving)
    assert cells["Cost of the plan"] == pytest.approx(200_000 * (1.65 + 0.97))
    assert (cells["At least one dose"], cells["Fully vaccinated"]) == (200_000, 0)
    assert any("The 4 beds" in str(text) for text in cells)


def test_doses_not_yet_requested_come_in_the_stockpiles_time_and_keep_their_lot():
    scenario = cholera(SHORT_DATED)
    [choice] = (one for one in HOW_SOON.choices(scenario) if one.label == "Not yet requested")
    [lot] = vaxdash.change(scenario, HOW_SOON.changes(scenario, choice.value)).supply.deliveries
    assert (scenario.day_of(lot.date), str(lot.expires)) == (5 + 13 + 15, "2026-04-30")
    assert 33 in [one.first_day for one in vaxdash.levers(scenario).by_delay]


def test_the_influenza_example_reads_sensibly():
    scenario = vaxdash.load_scenario(EXAMPLES[-1].scenario)
    result, (headline, condition, *_rest) = (
        vaxdash.levers(scenario),
        vaxdash.advise(scenario).sentences,
    )
    assert result.lost_in_a_week > 0.02 * result.averted
    assert first_number(doses_chart(scenario, result).title) < 2 * sum(scenario.place.population)
    assert re.search(r"\d+%", headline)[0] not in condition


def test_a_cholera_patient_stays_3_days_from_format_3():
    stays = [
        vaxdash.load_scenario(
            {"version": x, "disease": {"preset": "cholera"}}
        ).disease.hospital_days
        for x in (2, 3)
    ]
    assert stays == [5, 3]
