"""What the main page's uploads of counts, doses and deliveries make of a file."""

import base64
import gzip

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import date
from tests.tables.helpers import csv_of
from vaxdash.calibration.fitted import as_fitted, model_of
from vaxdash.presets.places import place_name
from vaxdash.questions.dose_interval.page import controls  # noqa: F401  declares the dialogs
from vaxdash.scenario.link import pack_link
from vaxdash.web.uploads.replies import UploadRequest, upload_reply

PORTUGAL = {"version": 2, "place": {"preset": "PRT"}}


def ask(scenario, **request):
    return upload_reply(UploadRequest(link=pack_link(vaxdash.change(scenario, {})), **request))


def uploaded(scenario, name, text, tick=""):
    """Return the scenario after Apply, with the box that says `tick` ticked, and the notes."""
    content = base64.b64encode(gzip.compress(text.encode(), 1)).decode()
    reply = ask(scenario, action="check", name=name, content=content)
    assert "edits" in reply, reply
    if tick:
        [label] = [label for label, _edits in reply["extras"] if tick in label]
        reply = ask(scenario, action="check", name=name, content=content, ticked=[label])
    said = " ".join(block.get("text", "") for block in reply["blocks"])
    return vaxdash.change(scenario, reply["edits"]), said


def removed(scenario, panel, line=0):
    _text, edits = ask(scenario, action="summaries", panels=[panel])["summaries"][panel][line]
    return vaxdash.change(scenario, edits)


def counts(measure, level, days=70):
    return csv_of(f"date,{measure}", [[date(day), round(level * 1.01**day)] for day in range(days)])


def test_typed_figures_stand_beside_a_fit_unless_the_user_gives_them_up():
    own = {"epidemic.rt": 2, "place.recovered_share": 0.4}
    typed, file = vaxdash.change(PORTUGAL, own), counts("admissions", 100)
    after, said = uploaded(typed, "reported-admissions", file)
    assert after.start_date.isoformat() == date(70)
    assert "Your own figures stay, in place of the fit's: Spread today (Rt) (2)" in said
    assert as_fitted(after).epidemic.rt == 2
    assert as_fitted(after).place.recovered_share == after.place.recovered_share
    assert after == vaxdash.change(uploaded(PORTUGAL, "reported-admissions", file)[0], own)
    given_up, _said = uploaded(typed, "reported-admissions", file, "instead of mine")
    assert as_fitted(given_up).epidemic.rt == pytest.approx(1.1, abs=0.03)
    assert removed(given_up, "reported") == typed


@pytest.mark.parametrize(("first", "second"), [("cases", "deaths"), ("admissions", "cases")])
def test_a_second_series_leaves_the_first_and_each_is_removed_alone(first, second):
    files = {first: counts(first, 100, days=28), second: counts(second, 10, days=35)}
    alone = {name: uploaded(PORTUGAL, f"reported-{name}", files[name])[0] for name in files}
    both, _said = uploaded(alone[first], f"reported-{second}", files[second])
    other_order, _said = uploaded(alone[second], f"reported-{first}", files[first])
    assert both.epidemic == other_order.epidemic and both.start_date == other_order.start_date
    assert both.epidemic.reported == alone[first].epidemic.reported
    assert removed(both, "reported", 1) == alone[first]
    assert removed(both, "reported", 0).epidemic == alone[second].epidemic


def test_remove_undoes_all_that_a_file_of_deliveries_did():
    after, _said = uploaded(PORTUGAL, "deliveries", DELIVERIES)
    assert removed(after, "deliveries") == vaxdash.load_scenario(PORTUGAL)


def test_a_province_does_not_go_by_its_countrys_name():
    kenya = vaxdash.load_scenario({"version": 3, "place": {"preset": "KEN"}})
    census = csv_of("age,population", [["0-19", 600_000], ["20-59", 500_000], ["60+", 60_000]])
    province, said = uploaded(kenya, "people-by-age", census)
    assert place_name(province.place) == "Kenya (part)"
    assert "This replaces: Population; Place (Kenya)" in said
    assert removed(province, "people-by-age") == kenya


@pytest.mark.parametrize("order", [("admissions", "deaths"), ("deaths", "admissions")])
def test_deaths_beside_admissions_scale_them_in_either_order(order):
    scenario = PORTUGAL
    for measure in order:
        level = 100 if measure == "admissions" else 10
        scenario, _said = uploaded(scenario, f"reported-{measure}", counts(measure, level))
    assert scenario.epidemic.reported.measure == "admissions"
    first_day = np.sum(vaxdash.run(scenario).daily.deaths_by_age, axis=0)[0]
    assert first_day == pytest.approx(10 * 1.01**70, rel=0.05)
    alone, _said = uploaded(scenario, "reported-deaths", counts("deaths", 10), "instead")
    assert (alone.epidemic.reported.measure, alone.epidemic.reported_deaths) == ("deaths", None)


@pytest.mark.parametrize(
    "header", ["week ending,new admissions", "week ending,cumulative admissions"]
)
def test_weeks_are_fitted_as_the_days_behind_them(header):
    weeks = (100 * 1.01 ** np.arange(70)).reshape(-1, 7).sum(axis=1).round()
    rows = zip(
        map(date, range(6, 70, 7)), weeks.cumsum() if "cumul" in header else weeks, strict=True
    )
    weekly, _said = uploaded(PORTUGAL, "reported-admissions", csv_of(header, rows))
    daily, _said = uploaded(PORTUGAL, "reported-admissions", counts("admissions", 100))
    assert vaxdash.fit(weekly).rt_today == pytest.approx(vaxdash.fit(daily).rt_today, abs=0.005)
    assert weekly.start_date == daily.start_date


def test_the_last_weeks_alone_can_be_used_and_are_if_the_whole_cannot():
    file = counts("cases", 900)
    chosen, preview = uploaded(PORTUGAL, "reported-cases", file, "only the last weeks")
    assert preview != uploaded(PORTUGAL, "reported-cases", file)[1]
    assert vaxdash.fit(chosen).method == "growth"
    many = csv_of("date,admissions", [[date(day), 1500] for day in range(800)])
    forced, said = uploaded(PORTUGAL, "reported-admissions", many)
    assert "more infections than there are people" in said and "Only the last weeks" in said
    assert vaxdash.fit(forced).rt_today == pytest.approx(1)


def test_admissions_and_doses_keep_their_ages():
    rows = [[date(day), 60 + 25 * (day % 3 - 1), 20 + 9 * (day * 2 % 3 - 1)] for day in range(42)]
    scenario, _said = uploaded(
        PORTUGAL, "reported-admissions", csv_of("date,admissions_0_59,admissions_60_plus", rows)
    )
    assert scenario.epidemic.reported.by_age.model_dump() == {
        "age_from": (0, 60),
        "admissions": (2520, 840),
    }
    rows = [
        [date(day), ages, doses, 0]
        for day in range(30)
        for ages, doses in (("20-29", 900), ("30+", 100))
    ]
    scenario, _said = uploaded(scenario, "doses", csv_of("date,age,first_doses,second_doses", rows))
    by_age = model_of(scenario).history.first_doses.sum(axis=0)
    assert (by_age[4:6].sum(), by_age[6:].sum()) == pytest.approx((27_000, 3000))


def test_a_list_of_patients_by_single_years_is_grouped_by_five():
    rows = [[number, date(number % 40), number * 7 % 95] for number in range(2000)]
    scenario, _said = uploaded(
        PORTUGAL, "reported-admissions", csv_of("id,date of admission,age", rows)
    )
    by_age = scenario.epidemic.reported.by_age
    assert by_age.age_from == tuple(range(0, 85, 5)) and sum(by_age.admissions) == 2000


DELIVERIES = csv_of("date,doses", [[date(0), 400_000], [date(30), 600_000]])


def test_deliveries_replace_only_the_supply_that_is_still_the_presets():
    replaced, said = uploaded(PORTUGAL, "deliveries", DELIVERIES)
    daily = vaxdash.run(replaced).daily
    assert sum(daily.first_doses) + sum(daily.second_doses) == pytest.approx(1e6, rel=0.001)
    assert "This replaces: Doses in stock (292,950); New doses per day (24,413)." in said
    own, _said = uploaded(
        vaxdash.change(PORTUGAL, {"supply.initial_stock": 777}), "deliveries", DELIVERIES
    )
    assert (own.supply.initial_stock, own.supply.production_per_day) == (777, 0)
    kept, _said = uploaded(PORTUGAL, "deliveries", DELIVERIES, "steady supply")
    usual = vaxdash.load_scenario(PORTUGAL | {"start_date": date(0)}).supply
    assert (kept.supply.initial_stock, kept.supply.production_per_day) == (
        0,
        usual.production_per_day,
    )


def test_englands_doses_as_deliveries_give_no_more_doses_than_it_had(reference_dir):
    with open(reference_dir / "england" / "doses.csv") as file:
        rows = [line.strip().split(",") for line in file][1:]
    text = csv_of("date,doses", [[day, int(first) + int(second)] for day, first, second in rows])
    scenario, _said = uploaded({"version": 2, "place": {"preset": "GBR"}}, "deliveries", text)
    daily = vaxdash.run(scenario).daily
    print(f"first doses: {sum(daily.first_doses):,.0f}")
    assert sum(daily.first_doses) == pytest.approx(40_440_402, rel=0.05)
