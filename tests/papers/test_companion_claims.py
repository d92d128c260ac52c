"""Every statement on the three companion pages, checked against fresh runs of their models."""

import io
import json
import re

import numpy as np
import openpyxl
import pytest

from tests.papers.which_vaccine.test_seir import plain_run
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import load_scenario
from vaxdash.papers.where_first.analysis.strategies import where_first
from vaxdash.papers.where_first.report import exports as where_exports
from vaxdash.papers.which_vaccine.analysis import which_vaccine
from vaxdash.papers.which_vaccine.report import exports as which_exports
from vaxdash.papers.who_first.analysis.strategies import who_first
from vaxdash.papers.who_first.report import exports as who_exports
from vaxdash.report.chart import picture

NUMBER = r"(\d[\d,.]*)"
PLACES = [
    (1, {"preset": "PRT"}),
    (2, {"preset": "HTI"}),
    (2, {"preset": "KEN", "age_groups": [0]}),
    (2, {"preset": "PRT", "age_groups": list(range(0, 101, 5)), "mixing": "even"}),
    (2, {"preset": "KEN-nakuru", "age_groups": [0, 18, 65]}),
    (2, {"preset": "custom", "country": "HTI", "age_groups": [0, 5], "population": [1, 8]}),
]


def drawn(seed, own_inputs):
    """No supply or ample, a village or a country, at the start of a campaign or in its middle."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    version, place = pick(*PLACES)
    shares = np.array(load_scenario({"version": version, "place": place}).place.population)
    people = pick(950, 4e4, 3e6, 3e6, 4e7)
    population = (people * shares / shares.sum()).round().clip(1)
    daily = people * pick(0, 0.001, 0.004, 0.004, 0.05)
    totals = {"first_doses": 0.5 * people, "second_doses": 0.3 * people, "start_date": "2021-03-01"}
    return load_scenario(
        {
            "version": version,
            "start_date": "2021-07-01",
            "place": place | {"population": population.tolist()},
            "epidemic": {"rt": pick(0.6, 1.1, 1.4)},
            "supply": {"initial_stock": 0, "production_per_day": daily, "capacity_per_day": daily},
            "campaign": {
                "totals": pick(None, None, totals),
                "willing_share": [pick(1, 1, 0.2)] * len(population),
            },
            **own_inputs(pick, random),
            "schedule": {"second_dose": pick(True, True, False)},
        }
    )


def numbers(pattern, text):
    found = re.search(pattern.replace("#", NUMBER), text)
    return found and [float(each.rstrip(".,").replace(",", "")) for each in found.groups()]


def about(count):
    """Two digits, or the nearest person."""
    return pytest.approx(count, rel=0.05, abs=0.5)


def beats(best, other, without):
    margin = max(min(0.005 * best, 0.01 * (without - best)), 1)
    return other - best > margin and round(other - best) >= 2


def checked_text(exports, scenario, result):
    """The answer's sentences, after what every page must get right."""
    briefing = exports.briefing(scenario, result)
    answer, titles = briefing.answer, [chart.title for chart in briefing.charts]
    tiles = [f"{figure.value} {figure.detail}" for figure in briefing.figures]
    text = " ".join([answer.headline, *answer.paragraphs()])
    everything = " ".join([text, *titles, *tiles])
    assert answer.context.startswith(result.disease) and len(set(titles)) == len(titles)
    assert not re.search(
        r"\b[01] fewer|(?<![\d,.])1 (deaths|infections|runs|people|lives)", everything
    )
    assert not re.search(r"\bnan\b|[{}]", everything)
    for chart in briefing.charts:
        assert result.disease in chart.footnote
        json.dumps(picture(chart), allow_nan=False)
    book = openpyxl.load_workbook(
        io.BytesIO(exports.workbook_bytes(scenario, result)), read_only=True
    )
    summary = [row[0] for row in book["Summary"].values]
    assert summary[: 1 + len(answer.paragraphs())] == [answer.headline, *answer.paragraphs()]
    return text, briefing


def assert_gain(text, best, other):
    count, percent = numbers(r"About # fewer .*? \(#%\)", text)
    assert count == about(other - best)
    assert percent == pytest.approx(100 * (1 - best / other), rel=0.05)


def without_supply(scenario):
    return edit_scenario(scenario, {"supply.capacity_per_day": 0})


def who_inputs(pick, random):
    days = {"distancing_end_day": pick(0, 60, 150, 400), "horizon_days": pick(60, 200, 200)}
    return {"who_first": days | {"efficacy": pick(0.1, 0.7, 0.95), "group_share": pick(0.05, 0.6)}}


def check_who_first(scenario):
    result = who_first(scenario)
    text, briefing = checked_text(who_exports, scenario, result)
    without = who_first(without_supply(scenario)).oldest_first.deaths.totals
    oldest, group = result.oldest_first.deaths.totals, result.high_contact_first.deaths.totals
    middle = result.contact_factors.index(6)
    orders = {
        "Oldest first": (oldest, group),
        "High-contact group with the oldest": (group, oldest),
    }
    advised = None
    for name, (own, other) in orders.items():
        won = [at for at in range(len(own)) if beats(own[at], other[at], without[at])]
        if middle in won:
            advised = name
            assert name.lower() in briefing.answer.headline and name in briefing.charts[0].title
            assert_gain(text, own[middle], other[middle])
        claim = re.search(rf"At ([^“]*?) times, “{name}” saves about (.*?) lives", text)
        assert bool(claim) == (bool(won) and "lasts throughout" not in text)
        if claim:
            factors, lives = (re.findall(r"\d[\d,]*", part) for part in claim.groups())
            factors = [int(factor.rstrip(",")) for factor in factors]
            factors = range(factors[0], factors[1] + 1) if " to " in claim[1] else factors
            assert list(factors) == [result.contact_factors[at] for at in won]
            saved = [other[at] - own[at] for at in won]
            ends = [float(lives[end].replace(",", "")) for end in (0, -1)]
            assert ends == [about(min(saved)), about(max(saved))]
    if advised is None:
        assert text.startswith("Keep to the oldest first") and "fewer" not in text
    if apart := numbers("differ by about # death", text):
        assert apart == [about(np.abs(np.subtract(oldest, group)).max())]
    shown = [numbers("#", figure.value)[0] for figure in briefing.figures[:3]]
    assert shown == [about(deaths[middle]) for deaths in (without, oldest, group)]
    assert numbers("#", briefing.figures[3].detail)[0] <= sum(scenario.place.population)
    assert ("campaign so far" in text) == bool(scenario.campaign.totals)
    assert ("one dose only" in text) != scenario.schedule.second_dose
    return advised


def where_inputs(pick, random):
    return {
        "where_first": {
            "days": 150,
            "vaccination_start_day": pick(0, 40, 40, 200),
            "runs": pick(1, 20, 20, 20),
            "cell_km": 40,
            "dense_threshold": pick(0.001, 0.1, 0.3, 0.9),
            "dense_only": pick(False, True),
            "mobility": [{"from_day": 0, "mobility": pick(0.3, 0.9), "noise": pick(0.1, 0.5)}],
            "disease": {"transmission_per_day": pick(0.05, 0.91, 0.91, 3)},
        }
    }


def check_where_first(scenario):
    if scenario.place.preset == "custom":
        people = sum(scenario.place.population)
        towns = [round(0.8 * people), round(people) - round(0.8 * people)]
        table = {"latitude": [18.5, 18.2], "longitude": [-72.3, -72.5], "population": towns}
        scenario = edit_scenario(scenario, {"where_first.population_table": table})
    result = where_first(scenario)
    text, briefing = checked_text(where_exports, scenario, result)
    even, dense = (each.infections.mean for each in (result.even, result.dense_first))
    earlier = even - result.even.infections_from_first_dose.mean
    without = where_first(without_supply(scenario)).even.infections.mean
    even, dense, without = even - earlier, dense - earlier, without - earlier
    assert text.startswith("Too few runs") == (result.finding == "undecided" and result.runs < 20)
    if text.startswith(("Favour no area", "Too few runs")):
        assert "fewer" not in text + briefing.charts[0].title and result.advised == "even"
        assert (numbers("differ by about # inf", text) or [0]) == [about(abs(even - dense))]
    else:
        best, other = (dense, even) if text.startswith("Send doses to dense") else (even, dense)
        assert beats(best, other, without)
        assert_gain(text, best, other)
        wins, runs = numbers("better in # of # runs", text)
        assert runs == scenario.where_first.runs >= 20 and wins > runs / 2
        again = where_first(edit_scenario(scenario, {"where_first.seed": 2}))
        assert (again.infections_averted.mean > 0) == (dense < even)
    if "about the same number" in text:
        assert not beats(min(even, dense), max(even, dense), without)
    if "almost no epidemic" in text:
        assert without < 0.002 * result.grid.people
    assert ("No doses" in text) == (result.even.vaccinations.mean == 0)
    assert ("of runs" in str(briefing.figures) + briefing.charts[0].subtitle) == (result.runs >= 20)
    assert ("so far" in text) == bool(scenario.campaign.totals)
    assert ("one dose only" in text) != scenario.schedule.second_dose
    for name in ("even", "dense_first"):
        doses = sum(getattr(region, f"{name}_doses") for region in result.regions)
        assert doses == pytest.approx(2 * getattr(result, name).vaccinations.mean, abs=1)
    people = sum(region.population for region in result.regions)
    assert people == pytest.approx(sum(scenario.place.population), abs=1)
    return result.finding


def which_inputs(pick, random):
    effects = {
        f"vaccine_{number}_{effect}_reduction": round(random.random(), 1)
        for number in (1, 2)
        for effect in ("illness", "transmission")
    }
    inputs = {"coverage": pick(0, 0.1, 0.5, 0.5, 0.95), "r0": pick(0.8, 2.5, 2.5, 6)}
    return {"which_vaccine": inputs | pick({}, effects)}


def check_which_vaccine(scenario):
    inputs, people = scenario.which_vaccine, sum(scenario.place.population)
    text, briefing = checked_text(which_exports, scenario, which_vaccine(scenario))

    def deaths(number, coverage):
        ill = 0.14 * (1 - getattr(inputs, f"vaccine_{number}_illness_reduction"))
        spread = inputs.r0 / 5 * (1 - getattr(inputs, f"vaccine_{number}_transmission_reduction"))
        return plain_run(coverage, ill, spread, inputs.r0 / 5, 0.2)[0] * people / 1e5

    def better(coverage):
        first, second = deaths(1, coverage), deaths(2, coverage)
        is_clear = beats(min(first, second), max(first, second), deaths(1, 0))
        return [1 if first < second else 2] if is_clear else None

    doses_each = 2 if scenario.schedule.second_dose else 1
    begun, covered = (0.5, 0.5 if doses_each == 1 else 0.3) if scenario.campaign.totals else (0, 0)
    willing = np.multiply(scenario.campaign.eligible_share, scenario.campaign.willing_share)
    reachable = max(willing @ scenario.place.population / people, begun)
    coverage = np.clip(inputs.coverage, covered, reachable)
    assert numbers("^At #% coverage", text) == [pytest.approx(100 * coverage, abs=0.06)]
    advised = numbers("coverage, vaccine # saves more", text)
    assert advised == better(coverage)
    both = [deaths(number, coverage) for number in (1, 2)]
    if advised:
        assert_gain(text, *sorted(both))
    else:
        assert (numbers("by about # death", text) or [0])[0] == pytest.approx(
            np.ptp(both), rel=0.05, abs=1
        )
    if turn := numbers("Vaccine # is better below #% coverage, and vaccine # above", text):
        below, percent, above = turn
        for winner, loser, at in ((below, above, percent - 1), (above, below, percent + 1)):
            at = np.clip(at, 0.1, 100) / 100
            assert deaths(int(winner), at) < deaths(int(loser), at)
    if always := numbers("Vaccine # is better, or about as good, at every", text):
        assert all(better(coverage) in (None, always) for coverage in (0.2, 0.6, 1))
    is_out_of_reach = briefing.figures[3].value == "Out of reach"
    assert is_out_of_reach == ("out of reach" in text) == (inputs.coverage > reachable)
    if days := numbers("^# day", briefing.figures[3].value):
        firsts, seconds = max(coverage - begun, 0), (doses_each - 1) * (coverage - covered)
        needed = people * (firsts + seconds)
        assert days[0] == pytest.approx(needed / scenario.supply.capacity_per_day, abs=1.5)
    return advised and advised[0]


@pytest.mark.parametrize(
    ("inputs", "check", "draws", "answers"),
    [
        (who_inputs, check_who_first, 24, 3),
        (where_inputs, check_where_first, 30, 5),
        (which_inputs, check_which_vaccine, 14, 3),
    ],
    ids=["who-first", "where-first", "which-vaccine"],
)
def test_every_claim_holds(inputs, check, draws, answers):
    seen = set()
    for seed in range(draws):
        print("seed", seed)
        seen.add(check(drawn(seed, inputs)))
    assert len(seen) >= answers, seen  # or the draws would be too narrow to prove much
