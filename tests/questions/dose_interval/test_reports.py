"""What the assumptions, the epidemic charts, the plan and the Method page say, against runs."""

import json
import re

import numpy as np
import pytest

from vaxdash.calibration.fitted import as_fitted
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario, load_scenario
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.measured import THREE_GROUPS
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import (
    assumption_sentences,
    footnote,
    main_limits,
)
from vaxdash.questions.dose_interval.report.epidemic_charts import epidemic_charts
from vaxdash.questions.dose_interval.report.method import method_sections
from vaxdash.questions.dose_interval.report.method_figures import figures_section, vaccines_section
from vaxdash.questions.dose_interval.report.pinned import differences_table
from vaxdash.questions.dose_interval.report.rollout import rollout_chart, weekly_plan_table
from vaxdash.questions.dose_interval.report.sourced_inputs import sourced_inputs
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes
from vaxdash.report.chart import picture
from vaxdash.report.markup import block_html
from vaxdash.report.origins import source_of
from vaxdash.report.sources import sources_section
from vaxdash.report.wording import borrowed_sentence, format_rt
from vaxdash.text.language import use_language


def scenario(**sections):
    return load_scenario({"version": 2, "place": {"preset": "KEN"}, **sections})


def cholera(**sections):
    district = {"preset": "custom", "country": "HTI", "population": 400_000, "cases_per_week": 120}
    return scenario(**{"disease": {"preset": "cholera"}, "place": district, **sections})


def text_of(*sections):
    return " ".join(block_html(block) for section in sections for block in section.blocks)


def column(table, heading):
    index = next(at for at, name in enumerate(table.header()) if name.startswith(heading))
    return [row[index] for row in table.rows]


@pytest.mark.parametrize("disease", [name for name in DISEASES if name != "covid-19"])
def test_nothing_of_covid_or_sao_paulo_is_said_of_another_disease(disease):
    other = scenario(disease={"preset": disease}, horizon_days=30, schedule={"interval_days": 28})
    said = [
        footnote(other),
        borrowed_sentence(other),
        *assumption_sentences(other),
        *main_limits(other),
        text_of(figures_section(other), vaccines_section(other)),
    ]
    assert not re.search("COVID|São Paulo|AZD|Herrera|Salje|the paper\\b(?!')", " ".join(said))


def test_borrowed_figures_name_their_lenders_until_they_are_replaced():
    assert borrowed_sentence(scenario()) == (
        "Borrowed until you enter your own: severity (from studies elsewhere); "
        "prior immunity and hospital admissions today (São Paulo's)."
    )
    own = edit_scenario(scenario(), {"place.admissions_per_day": 50})
    assert "admissions today" not in borrowed_sentence(own)
    assert borrowed_sentence(cholera()).endswith("; prior immunity (our assumption).")
    assert borrowed_sentence(default_scenario()) == ""
    assert "borrowed" not in footnote(default_scenario())


def test_a_figure_keeps_its_source_only_while_it_is_the_presets():
    assert source_of(cholera(), "disease.latent_days") == "Azman et al. 2013"
    assert source_of(cholera(), "disease.hospital_days") == "Our assumption"
    assert "Daily contacts" not in text_of(figures_section(cholera()))  # which even mixing ignores
    edited = edit_scenario(cholera(), {"disease.latent_days": 3})
    assert source_of(edited, "disease.latent_days") is None
    assert source_of(scenario(), "campaign.willing_share") == "Our assumption"


@pytest.mark.parametrize(("country", "year"), [("JPN", 2017), ("HTI", 2017), ("KEN", 2021)])
def test_contacts_are_cited_by_the_study_that_they_come_from(country, year):
    place = scenario(place={"preset": country})
    assert f"Prem et al. {year}" in text_of(figures_section(place))
    assert re.search(rf"Prem K.*?\(({year})\)\.</td>", text_of(sources_section(place)))


def test_a_fit_replaces_the_figures_that_it_sets_wherever_they_are_told():
    daily = [round(200 * 0.98**day) for day in range(56)]
    fitted = scenario(
        start_date="2021-03-01",
        horizon_days=30,
        place={"preset": "PRT", "age_groups": [0, 40, 70]},
        epidemic={
            "reported": {"measure": "admissions", "first_date": "2021-01-04", "daily": daily}
        },
        variant={"preset": "delta"},
    )
    rt = as_fitted(fitted).epidemic.rt
    assert rt < 0.95 < fitted.epidemic.rt
    assert f"; {format_rt(rt)}; fitted to reported counts; variant: Delta; " in footnote(fitted)
    assert format_rt(rt) in assumption_sentences(fitted)[0]
    listed = {item.path: (item, source) for item, source in sourced_inputs(fitted)}
    for path in ("epidemic.rt", "place.recovered_share", "place.admissions_per_day"):
        assert listed[path][1] == "Fitted to the reported counts"
        assert not listed[path][0].borrowed
    assert listed["epidemic.rt"][0].value == rt
    assert listed["variant.spread"][1].startswith("Campbell")
    assert "São Paulo's" not in text_of(figures_section(fitted))
    assert workbook_bytes(fitted).startswith(b"PK")


def test_footnotes_count_and_punctuate_in_each_language():
    single = scenario(supply={"initial_stock": 1})
    assert "; 1 dose in stock; " in footnote(single)
    with use_language("fr"):
        assert not re.search("[^\N{NO-BREAK SPACE}];", footnote(single))


def test_every_picture_names_the_disease_the_place_the_vaccine_and_the_wait():
    kenya = scenario(horizon_days=60, schedule={"interval_days": 42})
    for chart in (rollout_chart(kenya), *epidemic_charts(kenya)):
        drawn = json.dumps(picture(chart)["layout"]["annotations"]).replace("<br>", " ")
        assert all(name in drawn for name in ("COVID-19", "Kenya", "AZD1222", "6 weeks"))
        assert "6 weeks" in " ".join(chart.table.header())


def test_broad_groups_add_up_their_five_year_groups():
    kenya = scenario(horizon_days=60, schedule={"interval_days": 42})
    cases, _admissions, _deaths, coverage = epidemic_charts(kenya)
    daily, people = run(kenya).daily, np.array(kenya.place.population)
    assert cases.table.header()[2:] == ["0-19", "20-39", "40-59", "60-79", "80+"]
    assert column(cases.table, "60-79") == pytest.approx(np.sum(daily.cases_by_age[12:16], axis=0))
    dosed = np.sum(daily.first_doses_by_age[8:12]) / people[8:12].sum()
    assert 0 < dosed < 0.8
    assert column(coverage.table, "At least one dose, 40-59")[-1] == pytest.approx(dosed)
    assert f"{sum(daily.first_doses) / people.sum():.0%} of people" in coverage.title


def test_the_last_day_is_never_called_a_peak():
    early = {"epidemic": {"rt": 1.5}, "place": {"admissions_per_day": 2}}
    for chart in epidemic_charts(scenario(**early, horizon_days=90))[:3]:
        assert "still rising" in chart.title
    cases = epidemic_charts(scenario(horizon_days=200, place={}))[0]
    month = 1 + np.argmax(column(cases.table, "All ages")) // 30
    assert cases.title.endswith(f"highest around month {month}")


def test_the_weekly_plan_calls_the_oldest_first_and_calls_them_back_after_the_wait():
    plan = weekly_plan_table(
        scenario(schedule={"interval_days": 28}, horizon_days=450), by_age=True
    )
    called, back = column(plan, "Ages called"), column(plan, "Ages called back")
    youngest = int(called[0].removesuffix("+"))
    given = [plan.rows[0][plan.header().index(f"First doses, {a}-{a + 4}")] for a in (60, 65, 70)]
    assert [doses > 1000 for doses in given] == [age >= youngest for age in (60, 65, 70)]
    assert back[:4] == [""] * 4
    assert back[4] == called[0]
    firsts = [int(re.match(r"\d+", ages)[0]) for ages in called if ages]
    assert firsts == sorted(firsts, reverse=True)
    assert firsts[-1] == 18  # the vaccine's youngest age, within the group 15-19


def test_ranges_that_cut_an_age_group_are_called_by_their_own_ages():
    cut = scenario(place={}, campaign={"priority": "80+,18-29,70-79"}, horizon_days=150)
    called = column(weekly_plan_table(cut), "Ages called")
    assert called[0] == "18–29 and 80+"
    assert {"18–29", "70–79"} & set(called[1:])
    assert not any("80+" in ages for ages in called[2:])


def test_one_dose_only_has_no_second_doses_anywhere():
    single = cholera(schedule={"second_dose": False}, supply={"initial_stock": 300_000})
    chart, plan, coverage = (
        rollout_chart(single),
        weekly_plan_table(single),
        epidemic_charts(single)[3],
    )
    assert chart.title == "The plan: one dose each for about 300,000 people"
    assert chart.subtitle.endswith("with one dose only. None after day 5.")
    assert column(plan, "First doses") == pytest.approx([300_000], abs=1)
    assert column(plan, "Ages called") == ["1+"]
    assert coverage.title == "By the end, 75% of people have had one dose"
    headings = " ".join([*chart.table.header(), *plan.header(), *coverage.table.header()])
    assert not re.search("Second|Two|back", headings)


@pytest.mark.parametrize("groups", [[0], [0, 1], list(range(0, 101, 5))])
def test_any_number_of_age_groups_can_be_reported(groups):
    grouped = scenario(place={"preset": "JPN", "age_groups": groups}, horizon_days=30)
    for chart in epidemic_charts(grouped)[:3]:
        assert len(chart.table.columns) == 2 + (min(len(groups), 5) if len(groups) > 1 else 0)
    assert len(weekly_plan_table(grouped, by_age=True).columns) == 9 + 2 * len(groups)
    assert "{" not in text_of(*method_sections(grouped))


def test_method_page_gives_the_figures_in_use_and_the_measured_cost_of_three_groups():
    page = text_of(*method_sections(default_scenario()))
    assert "Time to illness (days)</th><td>5.8</td><td>Wei et al. 2020" in page
    assert "Delay before dose 1 protects (days)</th><td>–</td><td>21</td><td>21</td>" in page
    assert "−0.2 / +0.2" in page and "42.2%" in page
    assert f"In {THREE_GROUPS.wrong_sign_cases} of {THREE_GROUPS.cases}," in page
    assert "Time to illness (days)</th><td>1.4<" in text_of(*method_sections(cholera()))


def test_a_stock_of_a_few_doses_is_drawn_flat():
    daily_supply = scenario(disease={"preset": "influenza-1918"}, place={"preset": "IND"})
    layout = rollout_chart(daily_supply).figure["layout"]
    assert min(layout[axis]["range"][1] for axis in ("yaxis", "yaxis2")) > 1e6


def test_pinned_scenarios_give_one_figure_for_all_ages_unless_that_hides_a_difference():
    kenya = scenario()
    rows = {row[0]: row[1:] for row in differences_table([("A", kenya), ("B", cholera())]).rows}
    assert list(rows["Population (people)"]) == [f"{sum(kenya.place.population):,.0f}", "400,000"]
    assert rows["Country"][1] == "Haiti"
    assert " / " not in str(rows)
    young, older, *others = kenya.place.population
    swapped = edit_scenario(kenya, {"place.population": [older, young, *others]})
    rows = {row[0]: row[1:] for row in differences_table([("A", kenya), ("B", swapped)]).rows}
    assert rows["Population (people)"][1].startswith(f"{older:,.0f} / {young:,.0f} / ")
