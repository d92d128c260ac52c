"""From a scenario to the result, its sentences and its charts."""

import json

import numpy as np
import pytest

from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import load_scenario
from vaxdash.papers.where_first.analysis.decision import decide
from vaxdash.papers.where_first.analysis.results import Estimate
from vaxdash.papers.where_first.analysis.strategies import warm_up, where_first
from vaxdash.papers.where_first.model.epidemic import _advance
from vaxdash.papers.where_first.report import answer as words
from vaxdash.papers.where_first.report.assumptions import footnote
from vaxdash.papers.where_first.report.cell_map import in_view
from vaxdash.papers.where_first.report.charts import epidemic_charts, infections_chart
from vaxdash.papers.where_first.report.maps import gains_map, infections_map
from vaxdash.papers.where_first.report.regions import regions_charts, regions_table
from vaxdash.report.chart import picture

TABLE = {
    "latitude": [38.7, 41.15, 40.2, 37.0, 39.8],
    "longitude": [-9.15, -8.6, -8.4, -7.9, -7.5],
    "population": [700_000, 400_000, 60_000, 50_000, 40_000],
}
SUPPLY = {"initial_stock": 10_000, "production_per_day": 2000, "capacity_per_day": 4000}


def scenario_with(supply=SUPPLY, **inputs):
    return load_scenario(
        {
            "version": 1,
            "place": {"preset": "PRT", "population": [250_000, 700_000, 300_000]},
            "supply": supply,
            "where_first": {"population_table": TABLE, "runs": 20} | inputs,
        }
    )


def charts_of(scenario):
    result = where_first(scenario)
    makers = (infections_chart, gains_map, infections_map)
    return [*(make(scenario, result) for make in makers), *epidemic_charts(scenario, result)]


def test_both_strategies_use_the_main_supply_from_the_start_day():
    result = where_first(scenario_with(SUPPLY | {"wastage": 0.1}))
    people = 0.9 * (10_000 + 390 * 2000) / 2
    assert result.first_dose_day == 330
    for outcome in (result.even, result.dense_first):
        assert outcome.vaccinations.mean == pytest.approx(people)
        assert max(outcome.daily_vaccinations.high) <= 2000
    assert result.even.daily_infections.mean[:330] == result.dense_first.daily_infections.mean[:330]


def test_stages_replace_the_supply_and_each_has_its_pace():
    stages = [{"day": 60, "doses": 1e6}, {"day": 10, "doses": 50_000}, {"day": 900, "doses": 1e6}]
    still = [{"from_day": 0, "mobility": 0, "noise": 0}]
    result = where_first(scenario_with(stages=stages, mobility=still, doses_per_person=1, days=67))
    daily = result.even.daily_vaccinations.mean
    assert result.first_dose_day == 10
    assert 7 * daily[16] == pytest.approx(1.25e6 * (1 - 0.997**7), rel=1e-3)
    assert daily[50] == 0
    assert 7 * daily[66] == pytest.approx(1.2e6 * (1 - 0.98**7), rel=1e-3)


def test_no_request_compiles_after_warming_up(empty_cache):
    warm_up()
    compiled = list(_advance.signatures)
    disease = {"isolated_share": 0, "survival": 1, "life_expectancy_years": 80}
    where_first(scenario_with(long_trips=False, dense_threshold=1, disease=disease))
    where_first(scenario_with(stages=[{"day": 0, "doses": 5}], population_table=None, runs=1))
    assert _advance.signatures == compiled


def test_the_sentence_the_figures_the_map_and_the_table_agree():
    steady = [{"from_day": 0, "mobility": 0.9, "noise": 0.5}]
    scenario = scenario_with(dense_threshold=0.5, mobility=steady)
    result = where_first(scenario)
    averted = result.even.infections.mean - result.dense_first.infections.mean
    assert result.infections_averted.mean == pytest.approx(averted, abs=0.02)
    assert averted > 0 and result.grid.dense_people == 1_100_000
    rows = gains_map(scenario, result).table.rows
    assert sum(row[3] * row[5] / 100 for row in rows) == pytest.approx(averted, abs=625)
    last_day = infections_chart(scenario, result).table.rows[-1]
    assert last_day[1] - last_day[4] == pytest.approx(averted, abs=0.02)
    answer, shown = words.answer(scenario, result), words.key_figures(scenario, result)[2].value
    assert float(shown.replace(",", "")) == pytest.approx(averted, rel=0.05)
    assert f"About {shown} fewer" in answer.details[0]
    assert "different model" in answer.notes[-1]


@pytest.mark.parametrize(
    ("averted", "without_doses", "finding"),
    [
        ((1e5, 3e4), 2e6, "dense_first"),
        ((-1e5, 3e4), 2e6, "even"),
        ((1e5, 4e4), 2e6, "undecided"),
        ((3000, 5), 2e6, "about_as_good"),
        ((3000, 5), 1.1e6, "dense_first"),  # small beside the total, but not beside the gain
    ],
)
def test_the_advice_follows_the_size_and_the_steadiness_of_the_difference(
    averted, without_doses, finding
):
    result, (mean, error) = where_first(scenario_with()), averted

    def infecting(count):
        total = Estimate(mean=count, low=count, high=count)
        return result.even.model_copy(update={"infections_from_first_dose": total})

    changes = {
        "even": infecting(1e6),
        "dense_first": infecting(1e6 - mean),
        "averted_standard_error": error,
        "infections_without_doses": without_doses,
    }
    assert decide(result.model_copy(update=changes)) == finding


def test_too_few_runs_are_no_advice_for_an_even_spread():
    scenario = scenario_with(runs=5)
    assert words.answer(scenario, where_first(scenario)).headline == "Too few runs to advise."


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"supply": SUPPLY | {"capacity_per_day": 0}}, "No doses"),
        ({"days": 30}, "No doses"),
        ({"dense_threshold": 0.001}, "Every cell"),
        ({"population_table": {key: cells[:1] for key, cells in TABLE.items()}}, "Every cell"),
        ({"disease": {"transmission_per_day": 0}, "runs": 1}, "almost no epidemic"),
    ],
)
def test_where_nothing_is_at_stake_the_page_says_so(inputs, reason):
    scenario = scenario_with(**inputs)
    answer = words.answer(scenario, where_first(scenario))
    assert "little difference" in answer.headline and reason in answer.details[0]
    for chart in charts_of(scenario):
        json.dumps(picture(chart), allow_nan=False)


def test_the_map_shows_the_chosen_period_without_new_runs():
    scenario = edit_scenario(scenario_with(), {"start_date": "2021-01-27"})
    result = where_first(scenario)
    later = edit_scenario(scenario, {"where_first.map_day": 359})
    assert where_first(later, progress=pytest.fail) == result
    chart = infections_map(later, result)
    assert chart.title.startswith("Infections a day from 27 Jan 2021 to 25 Feb 2021")
    infections = np.array(result.even.infections_by_period_and_area[11])
    rates = 1e5 * infections / result.areas.people / 30
    assert chart.table.rows[0][5] == round(rates[np.argmax(result.areas.people)], 1) > 0
    tooltips = [cell for row in chart.figure["data"][0]["customdata"] for cell in row if cell]
    assert sorted(tooltips) == sorted((row[5], row[3]) for row in chart.table.rows)


def test_a_tables_map_names_the_largest_towns_and_not_those_near_its_largest_rows():
    table = {"latitude": [38.72, 38.8], "longitude": [-9.14, -9.38], "population": [100, 900]}
    scenario = scenario_with(population_table=table, runs=1, days=30)
    labels = gains_map(scenario, where_first(scenario)).figure["layout"]["annotations"]
    assert labels[0]["text"] == "Lisbon"


def test_a_remote_island_is_left_to_the_table():
    island = {"latitude": 37.7, "longitude": -25.7, "population": 2000}
    scenario = scenario_with(population_table={key: [*TABLE[key], island[key]] for key in TABLE})
    result = where_first(scenario)
    chart = gains_map(scenario, result)
    assert (len(in_view(result.areas)), len(chart.table.rows)) == (5, 6)
    assert "Remote areas" in chart.subtitle


def test_a_table_of_another_place_is_pointed_out():
    def warned(table):
        scenario = scenario_with(population_table=table)
        return "does not match" in " ".join(words.answer(scenario, where_first(scenario)).warnings)

    assert not warned(TABLE)
    assert warned(TABLE | {"latitude": TABLE["longitude"], "longitude": TABLE["latitude"]})
    assert warned(TABLE | {"population": [700, 400, 60, 50, 40]})


@pytest.mark.parametrize(("preset", "rough"), [("PRI", True), ("ETH", False)])
def test_a_map_of_towns_alone_says_so_in_pictures_too(preset, rough):
    scenario = load_scenario(
        {"version": 1, "place": {"preset": preset}, "where_first": {"runs": 1}}
    )
    result = where_first(scenario)
    assert ("unreliable" in words.answer(scenario, result).warnings[0]) == rough
    assert ("unreliable" in gains_map(scenario, result).footnote) == rough


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"runs": 201}, "runs"),
        ({"days": 1096}, "days"),
        ({"mobility": [{"from_day": 5, "mobility": 0.5}]}, "mobility"),
        ({"disease": {"infectious_days": 3}}, "disease"),
        ({"population_table": TABLE | {"population": [1]}}, "population_table"),
    ],
)
def test_bad_inputs_name_their_field(inputs, field):
    with pytest.raises(InputError) as refusal:
        scenario_with(**inputs)
    assert refusal.value.field == f"where_first.{field}"


def test_a_few_infections_in_a_country_get_no_advice():
    inputs = {"disease": {"transmission_per_day": 0.1}, "runs": 20, "cell_km": 20}
    scenario = load_scenario({"version": 1, "place": {"preset": "PRT"}, "where_first": inputs})
    assert "almost no epidemic" in words.answer(scenario, where_first(scenario)).details[0]


def test_doses_by_region_follow_the_people_or_the_dense_cells():
    table = TABLE | {"region": ["=South", "North", "North", "=South", ""]}
    still = [{"from_day": 0, "mobility": 0, "noise": 0}]
    scenario = scenario_with(
        population_table=table, mobility=still, dense_threshold=0.9, days=360, runs=1
    )
    result, doses = where_first(scenario), 10_000 + 30 * 2000
    assert regions_table(scenario, result).rows == [
        ("=South", 750_000, pytest.approx(0.6 * doses, abs=2), doses),
        ("North", 460_000, pytest.approx(0.368 * doses, abs=2), 0),
        ("No region given", 40_000, pytest.approx(0.032 * doses, abs=2), 0),
        ("Total", 1_250_000, doses, doses),
    ]
    assert regions_table(scenario, result).header()[2] == "By people not immune (doses)"
    assert "=South gets 60% of the doses, for 60% of" in regions_charts(scenario, result)[0].title


def test_a_table_with_no_regions_takes_those_of_the_nearest_towns():
    result = where_first(scenario_with())
    assert [region.name for region in result.regions[:3]] == ["Lisboa", "Porto", "Coimbra"]


@pytest.mark.parametrize(
    ("preset", "fault"),
    [("ARG", "Entre Ríos"), ("TUR", "for Bursa,"), ("KEN-bomet", "may miss dense")],
)
def test_faults_of_the_built_in_map_are_named(preset, fault):
    inputs = {"runs": 1, "days": 30}
    scenario = load_scenario({"version": 1, "place": {"preset": preset}, "where_first": inputs})
    assert fault in words.answer(scenario, where_first(scenario)).warnings[0]


def test_kakamega_is_a_small_town_in_a_rural_county():
    inputs = {"version": 1, "place": {"preset": "KEN"}, "where_first": {"runs": 1}}
    result = where_first(load_scenario(inputs))
    county = next(region for region in result.regions if region.name == "Kakamega")
    share = county.dense_first_doses / sum(region.dense_first_doses for region in result.regions)
    assert share < 1.5 * county.population / result.grid.people


def under_way(**inputs):
    totals = {"first_doses": 300_000, "second_doses": 300_000, "start_date": "2021-03-01"}
    changes = {"start_date": "2021-04-30", "campaign.totals": totals, "schedule.dropout": 0}
    return edit_scenario(scenario_with(**inputs), changes)


def test_the_campaign_so_far_acts_like_an_even_campaign_before_the_start():
    scenario = under_way(days=340)
    result = where_first(scenario)
    same_doses = {"initial_stock": 600_000, "production_per_day": 0, "capacity_per_day": 10_000}
    earlier = where_first(scenario_with(same_doses, days=340, vaccination_start_day=270))
    for outcome in (result.even, result.dense_first):
        before = outcome.daily_infections.mean[:330]
        assert before == pytest.approx(earlier.even.daily_infections.mean[:330], abs=0.02)
    assert (result.first_dose_day, result.past_doses_counted) == (330, 600_000)
    doses = sum(region.even_doses for region in result.regions)
    assert doses == pytest.approx(2 * result.even.vaccinations.mean, abs=1)
    assert result.even.vaccinations.high == (10_000 + 10 * 2000) / 2
    assert "past doses counted" in footnote(scenario, result)


@pytest.mark.parametrize(
    ("inputs", "left_out"),
    [({"vaccination_start_day": 20}, "400,000"), ({"stages": [{"day": 9, "doses": 9}]}, "600,000")],
)
def test_past_doses_that_cannot_be_counted_are_named(inputs, left_out):
    scenario = under_way(days=40, **inputs)
    warnings = words.answer(scenario, where_first(scenario)).warnings
    assert f"Not counted: {left_out} doses" in " ".join(warnings)
