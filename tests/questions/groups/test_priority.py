"""The advice among groups, against arithmetic, a published finding and every plan."""

import io

import openpyxl
import pytest

import vaxdash
from tests.questions.groups.every_plan import best_of_all, random_scenario
from tests.questions.groups.scenarios import EIGHT, THREE, group, mpox
from vaxdash.compute.cache import one_request
from vaxdash.decision.margin import margin
from vaxdash.questions.dose_interval.report.rollout import weekly_plan_table
from vaxdash.questions.groups.analysis.decision import decide
from vaxdash.questions.groups.analysis.plans import GroupPlan
from vaxdash.questions.groups.analysis.search import search
from vaxdash.questions.groups.report import exports, tables
from vaxdash.report.briefing import briefing_html
from vaxdash.report.csv_file import csv_bytes

TOWN = {"preset": "custom", "country": "UGA", "population": 1e6, "cases_per_week": 100}
EVERYONE_COMES = {"campaign": {"willing_share": [1] * 17}}
# One dose gives 73.6% and two give 81.8%, and 73.6 / 8.2 = 9.
NINE_TO_ONE = {
    "efficacy": dict.fromkeys(["infection", "symptoms", "admission", "death"], 0.818),
    "first_dose_relative_efficacy": 0.9,
}


def by_name(result):
    return {one.name: one for one in result.groups}


def test_three_groups_get_an_order_by_their_cases_and_all_the_doses():
    result = vaxdash.priority(mpox())
    assert result.order == ["Contacts", "Sex workers", "Health workers", "Everyone else"]
    assert [one.name for one in result.groups] == [*(x["name"] for x in THREE), "Everyone else"]
    assert sum(x.first_doses + x.second_doses for x in result.groups) == pytest.approx(25e3, 5e-3)
    assert by_name(result)["Sex workers"].first_doses == pytest.approx(0.8 * 12_000)
    assert result.sentences[0] == "Vaccinate Contacts first, then Sex workers and Health workers."
    assert not result.fractional and "other_cases_assumed" in result.warning_codes


def test_with_no_vaccine_the_total_still_follows_the_outlook():
    without_groups = vaxdash.outlook(mpox([])).cases.average
    groups = vaxdash.priority(mpox(EIGHT)).groups
    assert sum(x.cases_without_vaccine for x in groups) == pytest.approx(without_groups, rel=0.02)


def test_forty_thousand_adults_get_all_the_doses():
    adults = {"preset": "custom", "country": "UGA", "population": 40_000, "ages": "18+"}
    alone = mpox([], place=adults)
    assert vaxdash.run(alone).first_doses == pytest.approx(25_000)
    assert vaxdash.advise(alone).sentences[0] == "Give one dose to 1.9 times as many people."
    assert "18+" in weekly_plan_table(alone).rows[0]
    named = vaxdash.priority(mpox([group("Adults", 40_000, "18+", relative_risk=1)]))
    assert named.groups[0].first_doses + named.groups[0].second_doses == pytest.approx(25_000, 5e-3)


def test_naming_a_group_whose_risk_is_1_or_splitting_one_moves_no_total():
    def totals(groups):
        result = vaxdash.priority(mpox(groups, 150_000, 10_000, place=TOWN))
        return result.averted, sum(one.cases for one in result.groups), result.vials

    whole = [group("A", 20_000, relative_risk=30)]
    halves = [group(name, 10_000, relative_risk=30) for name in "AB"]
    assert totals(halves) == pytest.approx(totals(whole), rel=2e-3)
    assert totals([*whole, group("C", 5e4, relative_risk=1)]) == pytest.approx(totals(whole), 2e-3)


@pytest.mark.parametrize(("risk", "wins"), [(3, False), (8.5, False), (100, True)])
def test_a_second_dose_beats_somebody_elses_first_only_at_nine_times_the_risk(risk, wins):
    scenario = mpox(
        [group("A", 30_000, relative_risk=risk)], 150_000, 50_000, place=TOWN, vaccine=NINE_TO_ONE
    )
    at_risk, rest = vaxdash.priority(scenario).groups
    assert (at_risk.second_doses > 0) == wins
    assert rest.first_doses > 0 == rest.second_doses


@pytest.mark.parametrize(("risk", "wins"), [(8.7, False), (9.8, True)])
def test_in_a_small_level_epidemic_where_the_wait_costs_little_it_is_nine_times(risk, wins):
    level = {
        "place": {"preset": "UGA", "cases_per_week": 5},
        "epidemic": {"course": "unchecked", "rt": 1},
        "horizon_days": 730,
        "schedule": {"interval_days": 14},
        "protection": {"preset": "paper"},
    }
    groups = [group("A", 1000, relative_risk=risk)]
    tried = search(mpox(groups, 5000, 5000, vaccine=NINE_TO_ONE, **level))
    cases = dict(zip(tried.plans, tried.outcome, strict=True))
    two_doses, one_dose = (cases[GroupPlan(((0,), (1,)), back)] for back in [(0,), ()])
    assert (two_doses < one_dose) == wins


def with_split_vials(vials, efficacy):
    fractional = {"allowed": True, "relative_efficacy": efficacy}
    groups = [group("High risk", 30_000, relative_risk=500)]
    vaccine = {"fractional": fractional}
    return mpox(groups, vials, 30_000, place=TOWN, vaccine=vaccine, **EVERYONE_COMES)


@pytest.mark.parametrize(("vials", "wins"), [(10_000, True), (25_000, False)])
def test_split_vials_at_40_percent_win_only_when_vials_are_few(vials, wins):
    """As Dimitrov et al. 2023 found."""
    result = vaxdash.priority(with_split_vials(vials, 0.4))
    injections = sum(one.first_doses + one.second_doses for one in result.groups)
    assert result.fractional == wins == ("split_vials_need_consent" in result.warning_codes)
    assert (result.vials, injections) == pytest.approx((vials, vials * (3.5 if wins else 1)), 0.01)


def test_splitting_loses_below_the_efficacy_that_is_given():
    point = vaxdash.priority(with_split_vials(6000, 0.9)).splitting_loses_below_efficacy
    assert point == pytest.approx(1 / 3.5, abs=0.02)  # while every dose goes to the one group
    savings = [decide(with_split_vials(6000, point + x)).split_vials.saving for x in (-0.01, 0.01)]
    assert savings[0] < 0 < savings[1]


def test_split_vials_are_not_compared_once_whole_doses_have_been_given():
    totals = {"first_doses": 500, "second_doses": 0, "start_date": "2026-02-01"}
    under_way = {"start_date": "2026-03-01", "campaign": {"totals": totals}}
    result = vaxdash.priority(mpox(vaccine={"fractional": {"allowed": True}}, **under_way))
    assert not result.fractional and "split_vials_not_compared" in result.warning_codes


@pytest.mark.parametrize(("seed", "count"), [(3, 5), (6, 4), (11, 5), (14, 4), (19, 5), (29, 5)])
def test_the_advice_is_about_as_good_as_the_best_of_all_plans(seed, count):
    scenario = random_scenario(seed, count)
    with one_request():
        decision, best = decide(scenario), best_of_all(scenario)
    assert decision.outcome <= best + margin(best, decision.without_vaccine)


def test_a_fixed_place_is_kept_on_every_page_and_its_cost_is_given():
    free, scenario = vaxdash.priority(mpox()), vaxdash.change(mpox(), {"groups.0.fixed_place": 1})
    fixed = vaxdash.priority(scenario)
    assert fixed.order == ["Health workers", "Contacts", "Sex workers", "Everyone else"]
    assert fixed.cost_of_fixed_places == pytest.approx(free.averted - fixed.averted, rel=1e-3)
    assert fixed.cost_of_fixed_places > 100 and "fixed_places" in fixed.warning_codes
    assert vaxdash.run(scenario).weeks[0].first_doses_by_group[0] == pytest.approx(14_000)


def test_the_advice_swaps_with_its_rival_at_the_tipping_point():
    point = vaxdash.priority(mpox(EIGHT[3:6])).tipping_relative_efficacy
    below, above = (
        vaxdash.compare(mpox(EIGHT[3:6], vaccine={"first_dose_relative_efficacy": point + step}))
        for step in (-0.01, 0.01)
    )
    assert below.judged(28) < below.judged(None) and above.judged(28) > above.judged(None)


def test_where_only_two_doses_are_allowed_the_oldest_can_still_go_first():
    workers = group("Health workers", 1e6, "20-59", relative_risk=1.5)
    result = vaxdash.priority(vaxdash.load_scenario({"version": 3, "groups": [workers]}))
    assert result.sentences[0] == "Call all the groups together." and result.saving > 500
    assert all(one.doses_each == 2 for one in result.groups)


@pytest.mark.parametrize(
    "changes", [{"supply.initial_stock": 0}, {"place.cases_per_week": 0}, {"horizon_days": 1}]
)
def test_with_nothing_at_stake_nothing_is_claimed(changes):
    scenario = vaxdash.change(mpox(), changes)
    result = vaxdash.priority(scenario)
    assert result.averted < 1 and result.probability_beats_rival is None
    assert tables.cases_chart(scenario).title == "The plan averts almost no cases"


def test_names_stay_text_in_every_export():
    names = ["=1+1", "<img src=x onerror=alert(1)>", "%{x} {others}"]
    scenario = mpox([one | {"name": name} for one, name in zip(THREE, names, strict=True)])
    with one_request():
        html, [figure] = briefing_html(exports.briefing(scenario))
        book = openpyxl.load_workbook(io.BytesIO(exports.workbook_bytes(scenario)))
        lines = csv_bytes(tables.cases_chart(scenario).table).decode().splitlines()
    assert "<img" not in html + str(figure) and "%{x} {" not in str(figure) and "&lt;img" in html
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]
    assert all(cell.data_type != "f" for cell in cells)
    assert {"3. =1+1", "First doses, =1+1", "=1+1 People"} <= {cell.value for cell in cells}
    assert lines[3].startswith("'=1+1,")


def test_the_workbook_holds_the_figures_for_split_vials():
    book = openpyxl.load_workbook(io.BytesIO(exports.workbook_bytes(with_split_vials(6000, 0.7))))
    inputs = {row[0]: row[2] for row in book["Inputs"].values}
    assert (inputs["Doses drawn from a vial"], inputs["Protection from a split dose"]) == (3.5, 0.7)


def test_each_groups_doses_are_credited_with_what_they_add_and_no_more():
    result = vaxdash.priority(mpox(doses=90_000, capacity=5000))
    ranked = sorted(result.groups, key=lambda one: one.place)
    per_case = [one.doses_per_case_averted for one in ranked]
    averted = [(x.first_doses + x.second_doses) / x.doses_per_case_averted for x in ranked]
    assert per_case == sorted(per_case) and sum(averted) == pytest.approx(result.averted, 1e-3)
