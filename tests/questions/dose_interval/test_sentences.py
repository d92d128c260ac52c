"""The words of the answer and of its charts, in cases that each have a sentence of their own."""

import json
import re

import pytest

import vaxdash
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario, load_scenario
from vaxdash.presets.diseases import DISEASES
from vaxdash.questions.dose_interval.analysis.how_sure import how_sure
from vaxdash.questions.dose_interval.analysis.interval_map import interval_map
from vaxdash.questions.dose_interval.analysis.shock import supply_shock
from vaxdash.questions.dose_interval.analysis.uncertainty import uncertainty
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.questions.dose_interval.report.briefing import interval_briefing
from vaxdash.questions.dose_interval.report.confidence import confidence_charts
from vaxdash.questions.dose_interval.report.efficacy_charts import (
    efficacy_chart,
    efficacy_grid_charts,
)
from vaxdash.questions.dose_interval.report.epidemic_charts import epidemic_charts
from vaxdash.questions.dose_interval.report.interval_charts import interval_chart
from vaxdash.questions.dose_interval.report.key_figures import key_figures
from vaxdash.questions.dose_interval.report.map_chart import map_chart
from vaxdash.questions.dose_interval.report.pinned import (
    differences_table,
    outcomes_table,
    pinned_charts,
)
from vaxdash.questions.dose_interval.report.reasons import how_sure_sentence
from vaxdash.questions.dose_interval.report.shock import shock_answer, shock_charts
from vaxdash.questions.dose_interval.report.wording import interval_set
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes
from vaxdash.report.briefing import briefing_html
from vaxdash.report.chart import picture
from vaxdash.report.csv_file import csv_bytes

UNDER_WAY = {
    "start_date": "2021-06-01",
    "vaccine": {"first_dose_relative_efficacy": 0.3},
    "campaign": {"totals": {"first_doses": 1e7, "second_doses": 0, "start_date": "2021-02-01"}},
}
NO_SUPPLY = {"supply": {"initial_stock": 0, "production_per_day": 0}}
LATE_SUPPLY = {"supply": {"initial_stock": 0, "production_start_day": 90}}
NO_EPIDEMIC = {"place": {"admissions_per_day": 0}}


def outbreak(disease, **sections):
    place = {"preset": "HTI", "age_groups": [0, 5, 20, 60]} | sections.pop("place", {})
    schedule = {"longest_interval_days": 42}
    return scenario(
        version=2, disease={"preset": disease}, place=place, schedule=schedule, **sections
    )


def taking(offered, words):
    """The scenario after a click on the offer beside the sentence that has these words."""
    [offer] = (offer for text, offer in answer(offered).offers.items() if words in text)
    return edit_scenario(offered, offer.changes)


def scenario(**sections):
    return load_scenario({"version": 1, **sections})


@pytest.mark.parametrize(
    ("days", "compared", "text"),
    [
        ([63, 70, 77, 84], range(21, 85, 7), "9 to 12 weeks"),
        ([21, 70, 77], range(21, 85, 7), "3 weeks or 10 to 11 weeks"),
        ([25, 28], [25, 28, 35, 40], "25 to 28 days"),
        ([28, 40], [25, 28, 35, 40], "4 weeks or 40 days"),
        ([28, None], [21, 28], "4 weeks or one dose only"),
    ],
)
def test_a_range_never_includes_a_worse_interval(days, compared, text):
    assert interval_set(days, compared) == text


def test_the_papers_setting():
    advice = vaxdash.advise(default_scenario())
    assert advice.context == "COVID-19 in São Paulo State · AZD1222 (AstraZeneca) · 300 days"
    assert advice.sentences == [
        "Wait 9 weeks between doses.",
        "About 3,000 fewer deaths than with a wait of 3 weeks (9.6%).",
        "One dose must give at least 52% of full protection, or a wait of 3 weeks is better.",
        "It beat 3 weeks in 99 of 100 simulations.",
    ]
    assert not advice.warnings
    assert [figure.value for figure in key_figures(default_scenario())[:2]] == ["28,100", "24,600"]
    bars = interval_chart(default_scenario()).figure
    assert bars["layout"]["annotations"][0]["text"] == "31,000 (+3,000)"
    assert bars["data"][0]["x"][0] == 31_000


def test_the_advice_and_its_rival_stand_out_and_their_crossing_is_marked():
    chart = efficacy_chart(default_scenario())
    assert chart.title == "9 weeks beats 3 weeks if one dose gives over 52%"
    *lines, ring, _setting = chart.figure["data"]
    faint = {line["name"]: "opacity" in line for line in lines}
    assert faint == {"3 weeks": False, "7 weeks": True, "9 weeks": False, "12 weeks": True}
    assert ring["x"] == pytest.approx([0.515], abs=0.003)


@pytest.mark.parametrize(
    ("sections", "headline", "words"),
    [
        ({"place": {"preset": "KEN"}}, "Wait 3 weeks", "your choice, a wait of 12 weeks. Against"),
        (
            {
                "place": {"preset": "JPN"},
                "epidemic": {"rt": 1.5},
                "supply": {"production_per_day": 0},
            },
            "Wait 3 weeks",
            "3,800 more deaths",
        ),
        (
            {"place": {"preset": "JPN"}, "epidemic": {"rt": 2}, **LATE_SUPPLY},
            "Wait 10 weeks",
            "1,300 fewer deaths",
        ),
        (
            {"place": {"preset": "IND"}, "epidemic": {"rt": 0.9}, **LATE_SUPPLY},
            "Wait 6 weeks",
            "at least 52%",
        ),
        ({"schedule": {"longest_interval_days": 182}}, "Wait 9 weeks", "in 99 of 100"),
        (UNDER_WAY, "Wait 3 weeks", "At 3 weeks, about 6,100,000 second doses would be missing"),
        ({"schedule": {"longest_interval_days": 42}}, "Wait 6 weeks", "outside what you allow"),
        ({"schedule": {"shortest_interval_days": 84}}, "Only 12 weeks is allowed", "Widen"),
        (NO_SUPPLY, "Keep the shortest wait, 3 weeks", "No doses"),
        (NO_SUPPLY | {"vaccine": {"preset": "BNT162b2"}}, "Keep the standard wait", "No doses"),
        (NO_EPIDEMIC, "Keep", "almost no epidemic"),
        (
            {"vaccine": {"preset": "CoronaVac", "first_dose_relative_efficacy": 0.9}},
            "Wait",
            "outside WHO's range for this vaccine: 2 to 4 weeks",
        ),
        ({"schedule": {"longest_interval_days": 42}}, "Wait 6 weeks", "vaccine: 8 to 12 weeks"),
        (NO_SUPPLY, "Keep the shortest wait, 3 weeks", "this vaccine's label: 4 to 12 weeks"),
        ({"vaccine": {"preset": "BNT162b2"}}, "Wait", "3 to 6 weeks. That was its advice of Jan"),
        ({"protection": {"first_dose_waning_days": 90}}, "Wait", "waning_days has no effect"),
    ],
)
def test_what_a_sceptic_would_try(sections, headline, words):
    advice = vaxdash.advise(scenario(**sections))
    assert advice.sentences[0].startswith(headline)
    assert words in " ".join([*advice.sentences, *advice.warnings])


def test_an_epidemic_that_is_still_growing_is_offered_a_longer_period():
    early = scenario(epidemic={"rt": 1.5}, place={"admissions_per_day": 2}, horizon_days=90)
    longer = vaxdash.advise(taking(early, "still growing"))
    assert longer.saving > 30 * vaxdash.advise(early).saving
    assert not any("still growing" in text for text in longer.warnings)


def test_an_epidemic_without_deaths_is_still_an_epidemic():
    harmless = scenario(place={"deaths_per_admission": [0, 0, 0]})
    assert re.search(
        "no deaths to avert, but about [\\d,]+ admissions", answer(harmless).details[0]
    )
    assert "fewer admissions" in answer(taking(harmless, "other outcomes")).details[0]


def test_three_age_groups_are_offered_five_year_groups():
    finer = taking(default_scenario(), "overstate")
    assert len(finer.place.age_groups) == 17
    assert not any("overstate" in text for text in answer(finer).notes)


@pytest.mark.parametrize(("dropout", "people"), [(0, "twice"), (0.3, "1.7 times")])
def test_one_dose_only_gives_its_true_ratio(dropout, people):
    cholera = edit_scenario(outbreak("cholera"), {"schedule.dropout": dropout})
    assert answer(cholera).headline == f"Give one dose to {people} as many people."


@pytest.mark.parametrize(
    ("disease", "place", "first_line"),
    [
        ("cholera", {}, r"About \d+% fewer cases"),
        ("cholera", {"cases_per_week": 900}, r"About [\d,]+ fewer cases"),
        ("mpox", {"cases_per_week": 900}, r"About \d+% fewer cases"),
    ],
)
def test_percentages_lead_where_counts_mislead(disease, place, first_line):
    inputs = outbreak(disease, place=place)
    assert re.match(first_line, answer(inputs).details[0])
    assert key_figures(inputs)[0].value.endswith("%") == ("%" in first_line)


def test_influenza_leads_with_the_tipping_point():
    early = outbreak("influenza-1957", supply={"production_start_day": 0})
    said = answer(early)
    point = vaxdash.advise(early).tipping_relative_efficacy
    assert f"unless one dose gives over {point:.0%}" in said.headline
    assert said.labels == ["Condition", "Gain"]
    assert f"{point:.0%}" not in said.details[0]


@pytest.mark.parametrize(("start_day", "is_late"), [(0, False), (100, True)])
def test_doses_that_come_after_the_wave_are_said_to(start_day, is_late):
    inputs = outbreak("influenza-1918", supply={"production_start_day": start_day})
    assert (
        any("Most of the epidemic is over" in text for text in answer(inputs).warnings) == is_late
    )
    if is_late:
        compared = vaxdash.compare(inputs)
        assert compared.chosen.deaths > 0.99 * compared.without_vaccine()


def test_no_chart_is_drawn_of_zeros_alone():
    choices = {"schedule.interval_days": 14, "schedule.longest_interval_days": 140}
    inputs = edit_scenario(outbreak("cholera", horizon_days=120), choices)
    charts = [*shock_charts(inputs, supply_shock(inputs))]
    charts += confidence_charts(inputs, vaxdash.uncertainty(inputs))
    assert {"shock-overdue", "measure-next"}.isdisjoint(chart.name for chart in charts)
    chances = next(chart for chart in charts if chart.name == "chance-of-best")
    assert len(chances.figure["data"][0]["x"]) < 15 < len(chances.table.rows)


def test_a_middling_wait_says_where_the_longest_option_overtakes_it():
    france = {"disease": {"preset": "influenza-1957"}, "place": {"preset": "FRA"}}
    inputs = scenario(version=2, **france, supply={"production_start_day": 20})
    advice = vaxdash.advise(inputs)
    point = advice.overtaken_relative_efficacy
    assert (advice.interval_days, advice.rival_interval_days) == (28, 21)
    assert f"unless one dose gives over {point:.0%}" in advice.sentences[0]
    assert f"unless one dose gives over {point:.0%}" in advice.sentences[0]
    assert advice.sentences[1].startswith("Then the one-dose plan does better. Over ")
    then = vaxdash.advise(edit_scenario(inputs, {"vaccine.first_dose_relative_efficacy": 0.85}))
    weeks = then.interval_days // 7
    assert advice.sentences[1].endswith(f"At 85%, the advice would be a wait of {weeks} weeks.")
    level = vaxdash.compare(edit_scenario(inputs, {"vaccine.first_dose_relative_efficacy": point}))
    assert level.judged(28) == pytest.approx(level.judged(None), rel=1e-4)


@pytest.mark.parametrize("disease", [name for name in DISEASES if name != "covid-19"])
def test_another_disease_is_named_everywhere_with_its_limit_and_nothing_of_covid(disease):
    inputs = outbreak(disease, horizon_days=150)
    briefing, shock = interval_briefing(inputs), supply_shock(inputs)
    name = briefing.answer.context.partition(" in Haiti")[0]
    charts = [*briefing.charts, *shock_charts(inputs, shock), *pinned_charts([("A", inputs)])]
    assert all(name in chart.footnote and "Haiti" in chart.footnote for chart in charts)
    assert DISEASES[disease].limit in briefing.answer.notes
    texts = [briefing_html(briefing)[0], *(c.title + c.subtitle + c.footnote for c in charts)]
    texts += shock_answer(inputs, shock).paragraphs()
    assert not re.search("COVID|Paulo|paper|Omicron|AZD|None\\b(?!:| to| after)", " ".join(texts))


def test_rows_that_are_not_counted_are_said_so():
    dated = scenario(
        start_date="2021-03-01",
        supply={"deliveries": [{"date": "2021-02-01", "doses": 5000}]},
        campaign={"doses_given": [{"date": "2021-03-01", "first_doses": 70, "second_doses": 0}]},
    )
    deliveries, doses = answer(dated).warnings[-2:]
    assert "5,000 doses delivered before the start date are not counted" in deliveries
    assert "70 doses given on or after the start date are not counted" in doses


@pytest.mark.parametrize(
    ("outcome", "noun"),
    [("admissions", "admissions"), ("cases", "cases"), ("life_years", "years of life")],
)
def test_judging_by_another_outcome_never_speaks_of_deaths(outcome, noun):
    judged = scenario(method={"judge_by": outcome})
    charts = [efficacy_chart(judged), interval_chart(judged)]
    charts += [*shock_charts(judged, supply_shock(judged)), pinned_charts([("A", judged)])[0]]
    texts = " ".join([*answer(judged).details, *(c.title + c.subtitle for c in charts)]).lower()
    assert f"fewer {noun}" in texts and "death" not in texts
    assert key_figures(judged)[0].label.lower().startswith(noun)


@pytest.mark.parametrize(
    ("wins", "draws", "words"),
    [
        (512, 512, "in all 512 simulations."),
        (511, 512, "in 99 of 100 simulations."),
        (1, 512, "in 1 of 100 simulations."),
        (250, 512, "in 49 of 100 simulations. That is too close to call."),
        (32, 32, "in 32 of the first 32 simulations."),
    ],
)
def test_confidence_is_never_rounded_to_certainty(wins, draws, words):
    tally = {"wins": wins, "losses": draws - wins, "probability_beats_rival": wins / draws}
    sure = how_sure(default_scenario()).model_copy(update=tally | {"draws": draws})
    assert how_sure_sentence(default_scenario(), sure).endswith(words)


def test_a_period_of_60_days_has_its_supply_shock_half_way():
    assert supply_shock(scenario(horizon_days=60)).from_day == 30
    with pytest.raises(vaxdash.InputError, match="within the time ahead"):
        supply_shock(scenario(horizon_days=60, supply_shock={"from_day": 70}))


def test_a_fall_of_nothing_costs_nothing():
    steady = scenario(supply_shock={"fall": 0})
    said = shock_answer(steady, supply_shock(steady))
    assert said.headline == "The fall makes no second dose late."
    assert not any("The fall means" in detail for detail in said.details)


def test_map_cells_carry_the_inputs_that_a_click_sets():
    small = scenario(horizon_days=120, schedule={"longest_interval_days": 40})
    result = interval_map(small)
    figure = map_chart(small, result).figure
    [cells], box = figure["data"], figure["layout"]["shapes"][0]
    assert cells["customdata"][3][5][:2] == [
        result.production_per_day[5],
        result.relative_efficacy[3],
    ]
    here = [small.supply.production_per_day, 0.8]
    assert box["x0"] < here[0] < box["x1"] and box["y0"] < here[1] < box["y1"]
    [own] = (
        text
        for row in zip(cells["customdata"], cells["text"], strict=True)
        for point, text in zip(*row, strict=True)
        if point[:2] == here
    )
    assert float(own) == round(vaxdash.compare(small).advised_interval_days / 7, 1)
    assert cells["text"][0][0] == "3"


def test_the_map_and_the_pins_show_one_dose_only():
    cholera = outbreak("cholera", horizon_days=120)
    chart = map_chart(cholera, interval_map(cholera))
    assert chart.figure["data"][0]["text"][-1][0] == "①"
    assert "① means one dose only" in chart.subtitle
    assert outcomes_table([("A", cholera)]).rows[0][1:4] == ["Cholera", *["One dose only"] * 2]


def test_the_full_figure_has_every_vaccine_and_rt():
    charts = efficacy_grid_charts(default_scenario())
    assert [len(chart.figure["data"]) for chart in charts] == [6 * 3] * 3
    [mpox] = efficacy_grid_charts(outbreak("mpox", horizon_days=60))
    assert mpox.title.startswith("MVA-BN") and mpox.table.header()[-1] == "One dose only"


def test_pins_show_only_the_inputs_that_differ():
    pins = [("A", scenario()), ("B", scenario(schedule={"interval_days": 21}))]
    assert differences_table(pins).shown_rows() == [["Dose interval (days)", "84", "21"]]
    assert [row[2:5] for row in outcomes_table(pins).rows] == [
        ["9 weeks", "12 weeks", 28_100],
        ["9 weeks", "3 weeks", 31_000],
    ]
    assert pinned_charts(pins)[0].title == "Fewest deaths: A"
    shorter = [*pins, ("C", scenario(horizon_days=30))]
    assert "different populations or periods" in pinned_charts(shorter)[0].title


@pytest.mark.parametrize(
    "sections",
    [
        NO_SUPPLY | {"horizon_days": 40},
        NO_EPIDEMIC | {"horizon_days": 40},
        UNDER_WAY | {"horizon_days": 40},
        {"horizon_days": 1, "start_date": "2021-01-01"},
        {
            "horizon_days": 60,
            "place": {"population": [20, 30, 10]},
            "schedule": {"interval_days": 17},
        },
    ],
)
def test_everything_can_be_drawn_and_exported_in_edge_cases(sections):
    edge = scenario(**sections, supply_shock={"from_day": 0})
    spread, shock = uncertainty(edge), supply_shock(edge)
    briefing = interval_briefing(edge, spread)
    charts = [
        *briefing.charts,
        *epidemic_charts(edge, spread),
        *confidence_charts(edge, spread),
        *shock_charts(edge, shock),
        *pinned_charts([("A", edge), ("B", default_scenario())]),
    ]
    for chart in charts:
        json.dumps(picture(chart), allow_nan=False)
        assert len(csv_bytes(chart.table).splitlines()) == len(chart.table.shown_rows()) + 1 > 1
    texts = [briefing_html(briefing)[0], *(c.title + c.subtitle + c.footnote for c in charts)]
    assert not re.search(r"[{}]|\bnan\b|\bNone\b(?!:| to| after)|-0\b", " ".join(texts))
    assert workbook_bytes(edge).startswith(b"PK")


@pytest.mark.parametrize(
    ("own", "is_said"),
    [({}, True), ({"country": "KEN"}, False), ({"life_years_per_death": [50, 9]}, False)],
)
def test_a_place_with_no_country_is_told_whose_life_table_it_has(own, is_said):
    place = {"preset": "custom", "age_groups": [0, 60], "population": [9e4, 1e4], **own}
    inputs = outbreak("cholera", place=place, method={"judge_by": "life_years"}, horizon_days=30)
    assert any("Brazil's life table" in text for text in answer(inputs).warnings) == is_said
