"""Every statement of the answer, against fresh runs by the other solver, over varied scenarios."""

import io
import random
import re

import numpy as np
import openpyxl
import pytest

import vaxdash
from vaxdash.loading.edit import edit_scenario
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.questions.dose_interval.report.briefing import interval_briefing
from vaxdash.questions.dose_interval.report.efficacy_charts import efficacy_chart
from vaxdash.questions.dose_interval.report.key_figures import key_figures
from vaxdash.questions.dose_interval.report.rollout import rollout_chart, weekly_plan_title
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes

EFFICACY = "vaccine.first_dose_relative_efficacy"
SOLVERS_DIFFER = 2e-4  # of a total
KINDS = ("short supply", "no supply", "ample supply", "Rt under 1", "tiny place", "mid-campaign")
DISEASES = ("covid-19", "cholera", "covid-19", "influenza-1957", "mpox")
SEEDS = range(18)


def drawn(seed):
    """Kinds and diseases take turns, so that each kind meets several diseases."""
    luck, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    disease = DISEASES[seed % len(DISEASES)]
    people = round(10 ** (luck.uniform(2.3, 3.5) if kind == "tiny place" else luck.uniform(5, 8)))
    doses = people * {"no supply": 0, "ample supply": 30}.get(kind, luck.uniform(0.1, 0.6))
    document = {
        "version": 2,
        "start_date": "2026-03-01",
        "horizon_days": luck.choice([60, 120, 200]),
        "disease": {"preset": disease},
        "place": {
            "preset": "custom",
            "country": luck.choice(["KEN", "JPN", "HTI"]),
            "population": people,
            "age_groups": luck.choice([[0, 20, 60], [0, 5, 20, 50, 70]]),
            "cases_per_week": people * 10 ** luck.uniform(-4, -2.5),
        },
        "epidemic": {"rt": luck.uniform(0.6, 1) if kind == "Rt under 1" else luck.uniform(1, 1.8)},
        "vaccine": {"first_dose_relative_efficacy": luck.randint(5, 100) / 100},
        "supply": {
            "initial_stock": doses * luck.random(),
            "production_per_day": doses / 200 * luck.choice([0, 1, 1]),
            "production_start_day": luck.choice([0, 0, 50]),
            "capacity_per_day": max(doses / 15, 1),
        },
        "schedule": {"longest_interval_days": luck.choice([42, 56, 70])},
        "method": {"judge_by": luck.choice(["deaths", "admissions", "cases", "life_years"])},
    }
    if kind == "mid-campaign":
        given = {"first_doses": 0.2 * people, "second_doses": 0, "start_date": "2026-01-01"}
        document["campaign"] = {"totals": given}
    return vaxdash.load_scenario(document)


def fresh_run(scenario, option, **changes):
    choice = {"schedule.interval_days": option} if option else {"schedule.second_dose": False}
    return vaxdash.run(edit_scenario(scenario, choice | changes))


def outcome(scenario, option, share=None):
    changes = {} if share is None else {EFFICACY: share}
    return getattr(fresh_run(scenario, option, **changes), scenario.method.judge_by)


def first_number(text):
    return float(re.search(r"\d[\d,.]*", text)[0].rstrip(".").replace(",", ""))


@pytest.fixture(scope="module", params=SEEDS)
def case(request):
    scenario = drawn(request.param)
    return scenario, vaxdash.advise(scenario)


def test_the_advice_and_its_gain_follow_the_rule(case):
    scenario, advice = case
    options = list(scenario.schedule.options)
    counts = {option: outcome(scenario, option) for option in options}
    without = getattr(vaxdash.run(scenario), f"{advice.judged_by}_without_vaccine")
    best, noise = min(counts.values()), SOLVERS_DIFFER * max(counts.values()) + 1e-6
    margin = max(1, min(0.005 * best, 0.01 * (without - best)))
    for option, count in counts.items():
        if abs(count - best - margin) > noise:
            assert (option in advice.about_as_good_days) == (count <= best + margin)
    advised, rival = advice.interval_days, advice.rival_interval_days
    assert advised == advice.about_as_good_days[0]
    assert rival == options[-1 if advised == options[0] else 0]

    text = " ".join(advice.sentences)
    if rival in advice.about_as_good_days:
        assert advice.saving == 0 and "fewer" not in text
    else:
        assert advice.saving == pytest.approx(counts[rival] - counts[advised], abs=noise)
        assert ("fewer" in text) == (advice.saving >= 1.5)
    if gain := next((line for line in advice.sentences if "fewer" in line), None):
        said = [float(x.replace(",", "")) for x in re.findall(r"(?:About |\()([\d,.]+)", gain)]
        expected = [advice.saving, 100 * advice.saving / counts[rival]]
        if re.match(r"About [\d.]+%", gain):
            said.reverse()
        assert said[0] == pytest.approx(expected[0], rel=0.05, abs=0.5)
        assert said[1] == pytest.approx(expected[1], rel=0.05)
    assert advice.sentences[0].startswith("Keep") == (advice.about_as_good_days == options)
    if "largest difference" in text:
        said = first_number(text.partition("largest difference")[2])
        gap = max(counts.values()) - best
        assert said == pytest.approx(max(gap, 1), rel=0.05, abs=0.5 + noise)


def test_the_condition_is_true_on_both_sides(case):
    scenario, advice = case

    def lead(share):
        rivals = outcome(scenario, advice.rival_interval_days, share)
        return rivals - outcome(scenario, advice.interval_days, share)

    for crossing in advice.crossings:
        point, sign = crossing.relative_efficacy, -1 if crossing.rival_is_better_above else 1
        assert sign * lead(max(point - 0.02, 0)) < 0 < sign * lead(min(point + 0.02, 1))
    if advice.probability_beats_rival is None:
        assert min(map(lead, (0, 0.5, 1))) > -max(1.5, 1.01 * advice.margin)
    elif len(advice.crossings) == 1:
        line = next(line for line in advice.sentences[1:] if "full protection" in line)
        assert first_number(line) == pytest.approx(100 * advice.tipping_relative_efficacy, abs=0.51)
        assert ("over" in line) == advice.crossings[0].rival_is_better_above
    if point := advice.overtaken_relative_efficacy:
        pair = (advice.interval_days, scenario.schedule.options[-1])
        ours, longest = (
            [outcome(scenario, option, min(point + step, 1)) for step in (-0.02, 0.02)]
            for option in pair
        )
        assert ours[0] < longest[0] and ours[1] > longest[1]
    if said := re.search(r"At (\d+)%, the (.*)", " ".join(advice.sentences)):
        then = vaxdash.compare(edit_scenario(scenario, {EFFICACY: int(said[1]) / 100}))
        days = then.advised_interval_days
        words = f"would be a wait of {days // 7} weeks" if days else "would be the one-dose plan"
        assert ("too small" if days == advice.interval_days else words) in said[2]
    if any("does no better" in line for line in advice.sentences):
        assert min(map(lead, (0, 0.5, 1))) > -1.5


def test_the_warnings_are_true(case):
    scenario, advice = case
    shown, warnings = vaxdash.run(scenario), " ".join(advice.warnings)
    longer = fresh_run(scenario, advice.interval_days, horizon_days=scenario.horizon_days + 3)
    last = scenario.horizon_days - 1
    growth = [
        (daily[last] / daily[last - 1], daily[last])
        for by_age in (longer.daily.cases_by_age, longer.daily.deaths_by_age)
        if (daily := np.sum(by_age, axis=0))[last - 1] > 0
    ]
    if "still growing" in warnings:
        assert max(rate for rate, _count in growth) > 0.999
    else:
        assert all(rate < 1.001 or count < 0.01 for rate, count in growth)

    missing = shown.shortfall.missing_doses if shown.shortfall else 0
    said = re.search(r"about ([\d,]+) second doses are missing", warnings)
    assert (first_number(said[1]) if said else 0) == pytest.approx(missing, rel=0.05, abs=0.5)


def test_everything_names_the_same_wait(case):
    scenario, advice = case
    days, headline = advice.interval_days, advice.sentences[0]
    words = f"{days // 7} weeks" if days else "one dose"
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(scenario)))
    summary = [cell for row in book["Summary"].values for cell in row if isinstance(cell, str)]
    assert headline in summary and interval_briefing(scenario).answer.headline == headline
    for text in (
        headline,
        key_figures(scenario)[0].detail,
        rollout_chart(scenario).subtitle,
        weekly_plan_title(scenario),
        next(cell for cell in summary if cell.startswith("This workbook")),
    ):
        assert words in text.lower()
    assert vaxdash.run(scenario).interval_days == days
    assert vaxdash.compare(scenario).advised_interval_days == days
    thickest = max(
        efficacy_chart(scenario).figure["data"], key=lambda t: t.get("line", {}).get("width", 0)
    )
    assert words in thickest["name"].lower()
    if days is None and (ratio := re.search(r"to ([\d.]+ times|twice) as many", headline)):
        given = [
            sum(fresh_run(scenario, x).daily.first_doses)
            for x in (None, advice.rival_interval_days)
        ]
        said = 2 if ratio[1] == "twice" else first_number(ratio[1])
        assert said == pytest.approx(given[0] / given[1], abs=0.06)
    assert any("this outbreak" in note for note in advice.notes) == (days is None)


def test_a_choice_of_the_users_is_priced_and_changes_no_advice(case):
    scenario, advice = case
    rival = advice.rival_interval_days
    choice = {"schedule.interval_days": rival} if rival else {"schedule.second_dose": False}
    chosen = edit_scenario(scenario, choice)
    said = answer(chosen)
    assert [said.headline, *said.details] == advice.sentences[: 1 + len(said.details)]
    [line] = (text for text in said.offers if "your choice" in text)
    assert (f"{rival // 7} weeks" if rival else "one dose") in key_figures(chosen)[0].detail
    assert (" more " in line) == (advice.saving >= 1.5)
    if " more " in line:
        count = re.search(r"([\d,]+)(?: more|\)\.)", line.partition("means")[2])[1]
        assert first_number(count) == pytest.approx(advice.saving, rel=0.05, abs=0.5)
    assert edit_scenario(chosen, said.offers[line].changes) == scenario


def test_the_scenarios_reach_every_kind_of_answer():
    found = [vaxdash.advise(drawn(seed)) for seed in SEEDS]
    text = " ".join(line for one in found for line in [*one.sentences, *one.warnings])
    for words in (
        "Give one dose",
        "Wait",
        "Keep",
        "at least",
        "unless",
        "growing",
        "missing",
        "would be",
    ):
        assert words in text
