"""Each sentence is checked against the numbers that it speaks of, in the edge cases too."""

import json
import re

import pytest

from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario, load_scenario
from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.compare import compare
from vaxdash.questions.dose_interval.analysis.interval_map import interval_map
from vaxdash.questions.dose_interval.analysis.shock import supply_shock
from vaxdash.questions.dose_interval.analysis.uncertainty import uncertainty
from vaxdash.questions.dose_interval.report.advice import answer, evidence_sentence, key_figures
from vaxdash.questions.dose_interval.report.briefing import interval_briefing
from vaxdash.questions.dose_interval.report.confidence import confidence_charts, confidence_sentence
from vaxdash.questions.dose_interval.report.epidemic_charts import epidemic_charts
from vaxdash.questions.dose_interval.report.interval_charts import (
    efficacy_chart,
    efficacy_grid_charts,
    interval_chart,
)
from vaxdash.questions.dose_interval.report.map_chart import map_chart
from vaxdash.questions.dose_interval.report.pinned import (
    differences_table,
    outcomes_table,
    pinned_charts,
)
from vaxdash.questions.dose_interval.report.rollout import rollout_chart
from vaxdash.questions.dose_interval.report.shock import shock_answer, shock_charts
from vaxdash.questions.dose_interval.report.wording import interval_set
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes
from vaxdash.report.briefing import briefing_html
from vaxdash.report.chart import picture
from vaxdash.report.csv_file import csv_bytes
from vaxdash.web.dashboard.method import method_html
from vaxdash.web.dashboard.pages import PAGES

EFFICACY = "vaccine.first_dose_relative_efficacy"
NO_DIFFERENCE = "The interval makes no difference here."
UNDER_WAY = {
    "start_date": "2021-04-01",
    "campaign": {"totals": {"first_doses": 9e6, "second_doses": 0, "start_date": "2021-01-01"}},
    "supply": {"initial_stock": 0},
}
NO_SUPPLY = {"supply": {"initial_stock": 0, "production_per_day": 0}}
NO_EPIDEMIC = {"place": {"admissions_per_day": 0}}


def scenario(**sections):
    return load_scenario({"version": 1, **sections})


def deaths_at(share):
    comparison = compare(edit_scenario(default_scenario(), {EFFICACY: share}))
    return {row.interval_days: row.deaths for row in comparison.intervals}, comparison


@pytest.mark.parametrize(
    ("days", "compared", "text"),
    [
        ([63, 70, 77, 84], range(21, 85, 7), "9 to 12 weeks"),
        ([21, 70, 77], range(21, 85, 7), "3 weeks or 10 to 11 weeks"),
        ([25, 28], [25, 28, 35, 40], "25 to 28 days"),
        ([28, 40], [25, 28, 35, 40], "4 weeks or 40 days"),
    ],
)
def test_a_range_never_includes_a_worse_interval(days, compared, text):
    assert interval_set(days, compared) == text


def test_the_papers_setting():
    said = answer(default_scenario())
    assert said.headline == "Wait 9 to 12 weeks between doses."
    assert said.details[0] == "About 3,000 fewer deaths than at 3 weeks, over 300 days."
    assert not said.warnings
    values = [figure.value for figure in key_figures(default_scenario())]
    assert values[:2] == ["28,100", "24,600"]


def test_the_advice_flips_where_it_says_and_as_it_says():
    sentence = answer(default_scenario()).details[1]
    beyond, percent, preferred = map(int, re.findall(r"\d+", sentence))
    deaths, holding = deaths_at(percent / 100)
    _deaths, flipped = deaths_at((percent - 1) / 100)
    assert 7 * preferred in holding.equally_good_days
    assert deaths[84] > 1.005 * deaths[7 * preferred]
    assert max(flipped.equally_good_days) < 63
    assert flipped.best_interval_days == 7 * beyond


def test_the_curves_title_gives_the_shares_averted_and_the_flip_can_be_seen():
    chart = efficacy_chart(default_scenario())
    assert chart.title == "Waiting 12 weeks averts 47% of deaths; 3 weeks averts 41%"
    assert [column.name for column in chart.table.columns[1:]] == [
        f"{weeks} weeks" for weeks in (3, 7, 9, 12)
    ]


@pytest.mark.parametrize(("place", "share"), [("GBR", 0.51), ("sao-paulo-2021", 0.5)])
def test_a_setting_on_the_tipping_point_is_called_that(place, share):
    poised = scenario(place={"preset": place}, vaccine={"first_dose_relative_efficacy": share})
    sentence = answer(poised).details[-1]
    assert sentence.startswith("This is a tipping point: 3 weeks is best")
    assert f"{share - 0.1:.0%}" in sentence and f"{share + 0.1:.0%}" in sentence


def test_a_picture_names_the_assumptions_that_were_changed():
    changed = scenario(
        supply={"wastage": 0.5, "production_start_day": 200}, campaign={"willing_share": [0.3] * 3}
    )
    for fact in ("50% wasted", "starting after 200 days", "not all eligible or willing"):
        assert fact in efficacy_chart(changed).footnote


def test_rows_that_are_not_counted_are_said_so():
    dated = scenario(
        start_date="2021-03-01",
        supply={"deliveries": [{"date": "2021-02-01", "doses": 5000}]},
        campaign={"doses_given": [{"date": "2021-03-01", "first_doses": 70, "second_doses": 0}]},
    )
    deliveries, doses = answer(dated).warnings
    assert "5,000 doses delivered before the start date are not counted" in deliveries
    assert "70 doses given on or after the start date are not counted" in doses


def test_judging_by_admissions_never_speaks_of_deaths():
    judged = scenario(method={"judge_by": "admissions"})
    charts = [efficacy_chart(judged), interval_chart(judged)]
    texts = " ".join([*answer(judged).details, *(c.title + c.subtitle for c in charts)]).lower()
    assert "admissions" in texts and "death" not in texts


@pytest.mark.parametrize(
    ("sections", "headline", "reason"),
    [
        (NO_SUPPLY, NO_DIFFERENCE, "No doses"),
        (NO_EPIDEMIC, NO_DIFFERENCE, "no epidemic"),
        ({"schedule": {"dropout": 1}}, NO_DIFFERENCE, "Across 3 to 12 weeks"),
        ({"schedule": {"shortest_interval_days": 84}}, "Only 12 weeks is allowed.", "Widen"),
    ],
)
def test_when_there_is_nothing_to_choose(sections, headline, reason):
    said = answer(scenario(**sections))
    assert said.headline == headline
    assert len(said.details) == 1 and reason in said.details[0]


def test_missing_doses_are_told_with_their_date():
    under_way = scenario(**UNDER_WAY)
    assert advise(under_way).run.shortfall.from_day == 0
    assert re.search(
        r"[\d,]+ second doses are missing from 1 Apr 2021", answer(under_way).warnings[0]
    )
    assert "no further doses" in key_figures(under_way)[1].detail


def test_a_saving_that_only_part_of_the_range_gives_is_an_upper_limit():
    assert answer(scenario(**UNDER_WAY)).details[0].startswith("Up to about")


def test_borrowed_figures_are_marked_until_replaced():
    kenya = scenario(place={"preset": "KEN"})
    assert "prior immunity" in answer(kenya).warnings[0]
    assert "borrowed from São Paulo" in rollout_chart(kenya).footnote
    own = edit_scenario(kenya, {"place.recovered_share": [0.1, 0.1, 0.1]})
    assert "prior immunity" not in answer(own).warnings[0]


def test_field_evidence_is_reported_or_said_to_be_missing():
    coronavac = scenario(vaccine={"preset": "CoronaVac"})
    assert re.search("34%.*advice is 3 weeks", evidence_sentence(coronavac))
    assert "no field evidence" in evidence_sentence(scenario(vaccine={"preset": "custom"}))


@pytest.mark.parametrize(
    ("chance", "words"),
    [(1, "in all 512"), (0.96, "over 9 of 10"), (0.81, "in 8 of 10"), (0.02, "under 1 of 10")],
)
def test_confidence_is_never_rounded_to_certainty(chance, words):
    result = uncertainty(default_scenario())
    rows = [
        row.model_copy(update={"probability_equally_good": chance if row.interval_days > 56 else 0})
        for row in result.intervals
    ]
    changed = result.model_copy(update={"intervals": rows, "separates_options": chance > 0.6})
    sentence = confidence_sentence(default_scenario(), changed)
    assert words in sentence
    assert ("cannot separate" in sentence) == (chance < 0.6)


def test_a_fall_of_nothing_costs_nothing():
    steady = scenario(supply_shock={"fall": 0})
    said = shock_answer(steady, supply_shock(steady))
    assert said.headline == "The fall makes no second dose late."
    assert not any("The fall costs" in detail for detail in said.details)


def test_map_cells_carry_the_inputs_that_a_click_sets():
    small = scenario(horizon_days=120, schedule={"longest_interval_days": 40})
    result = interval_map(small)
    cells, ring = map_chart(small, result).figure["data"]
    assert cells["customdata"][3][5][:2] == [
        result.production_per_day[5],
        result.relative_efficacy[3],
    ]
    assert (ring["x"][0], ring["y"][0]) == (small.supply.production_per_day, 0.8)
    assert cells["text"][0][0] == "3"


def test_the_full_figure_has_every_vaccine_and_rt():
    charts = efficacy_grid_charts(default_scenario())
    assert [len(chart.figure["data"]) for chart in charts] == [6 * 3] * 3


def test_pins_show_only_the_inputs_that_differ():
    pins = [("A", default_scenario()), ("B", scenario(schedule={"interval_days": 21}))]
    assert differences_table(pins).shown_rows() == [["Dose interval (days)", "84", "21"]]
    assert [row[3] for row in outcomes_table(pins).rows] == pytest.approx([28055, 31039], rel=1e-3)
    assert pinned_charts(pins)[0].title == "A has the fewest deaths"
    shorter = [*pins, ("C", scenario(horizon_days=30))]
    assert "different populations or periods" in pinned_charts(shorter)[0].title


def test_method_page_gives_the_figures_in_use():
    page = method_html(PAGES)
    assert "4.5% / 13.7% / 42.2%" in page and "GPL-3.0" in page and "5.8 days" in page
    assert "Delay before dose 1 protects (days)</th><td>–</td><td>21</td>" in page
    assert "−0.2 / +0.2" in page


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
    assert not re.search(r"[{}]|\bnan\b|\bNone\b|-0\b", " ".join(texts))
    assert workbook_bytes(edge).startswith(b"PK")
