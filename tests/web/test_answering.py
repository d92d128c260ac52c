"""The callback behind every change, without a browser."""

from typing import Literal, get_args, get_origin

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vaxdash.errors import InputError, SolverError
from vaxdash.loading.load import load_scenario
from vaxdash.page_kit import age_table
from vaxdash.page_kit.controls import control_state, declaration_for, describe_control, read_typed
from vaxdash.page_kit.declarations import declaration_of, value_at
from vaxdash.page_kit.messages import AnswerRequest
from vaxdash.page_kit.page import Control
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import LANGUAGES, use_language
from vaxdash.web.dashboard import answering
from vaxdash.web.dashboard.answering import answer_reply
from vaxdash.web.dashboard.pages import PAGES
from vaxdash.web.dashboard.session import scenario_of

CONTROLS = [item for page in PAGES for item in page.inputs() if isinstance(item, Control)]
BOXES = sorted(
    {box["path"] for one in CONTROLS if not one.declared for box in describe_control(one)["boxes"]}
)


def reply_to(typed, **more):
    edits = [{"path": path, "typed": text} for path, text in typed.items()]
    return answer_reply(AnswerRequest(edits=edits, **more))


@pytest.mark.parametrize(
    ("language", "path", "typed", "stored"),
    [
        ("pt", "epidemic.rt", "0,8", 0.8),
        ("pt", "supply.initial_stock", "1.311.587", 1_311_587),
        ("fr", "supply.initial_stock", "1 311 587", 1_311_587),
        ("en", "supply.initial_stock", "1,311,587", 1_311_587),
        ("en", "schedule.dropout", "7 %", 0.07),
        ("es", "place.recovered_share.2", "17,5", 0.175),
        ("es", "epidemic.rt", "1,125", 1.125),
        ("es", "supply.initial_stock", "150.000", 150_000),
        ("es", "supply.initial_stock", "1,500,000", 1_500_000),
        ("en", "place.admissions_per_day", "0.125", 0.125),
        ("en", "start_date", "", None),
    ],
)
def test_typing_follows_the_language_and_the_unit(language, path, typed, stored):
    with use_language(language):
        assert read_typed(path, typed) == stored


@pytest.mark.parametrize(
    ("language", "typed"), [("es", "150,000"), ("en", "150.000"), ("fr", "150.000")]
)
def test_doses_with_another_countrys_thousands_mark_are_not_guessed_at(language, typed):
    with use_language(language), pytest.raises(InputError, match=r"150 \w+ 150000"):
        read_typed("supply.production_per_day", typed)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_box_reads_back_what_it_shows(language):
    scenario = load_scenario({"version": 2})
    with use_language(language):
        for control in CONTROLS:
            state = control_state(control, scenario)
            for path, text in state.get("texts", {}).items():
                stored = state["value"] if path == control.path else value_at(scenario, path)
                near = pytest.approx(stored, rel=1e-4) if isinstance(stored, float) else stored
                assert read_typed(path, text, control.declared) == near, path


@given(st.sampled_from(BOXES), st.text("0123456789.,-+% e", max_size=12) | st.text(max_size=6))
def test_any_typing_is_within_limits_or_refused(path, typed):
    declared = declaration_for(Control(path))
    try:
        value = read_typed(path, typed)
    except InputError:
        return
    if declared.kind == "number" and value is not None:
        assert declared.lowest <= value <= declared.highest


def test_every_menu_has_a_label_for_each_value():
    for control in CONTROLS:
        declared = declaration_for(control)
        assert declared.kind != "rows" or control.drawn_as, control.path
        if get_origin(declared.annotation) is Literal:
            assert tuple(dict(declared.about.choices)) == get_args(declared.annotation)


def test_every_input_of_the_main_model_can_be_set_on_screen():
    def leaves(path):
        declared = declaration_of(path)
        names = [] if declared.optional else declared.parts
        return [leaf for name in names for leaf in leaves(f"{path}.{name}")] or [path]

    on_screen = {*BOXES, *age_table.PATHS, *(control.path for control in CONTROLS)}
    sections = set(Scenario.model_fields) - {"version", "who_first", "where_first"}
    assert {leaf for section in sections for leaf in leaves(section)} - on_screen == {
        # These have editors of their own.
        "supply.deliveries",
        "campaign.doses_given",
        "campaign.totals",
        "epidemic.rt_changes",
        "protection.efficacy_by_age",
        "epidemic.reported",
        "epidemic.reported_deaths",
        "campaign.dose_ages",
        "districts",
        "groups",
        "supply.typical_doses",
        "briefing.title",
        "briefing.note",
        # And these are worked out.
        "entries",
        "epidemic.state",
        "epidemic.fit.wrote_state",
        "place.infected",
        "place.borrowed",
    }


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [("", "cannot be blank"), ("-5", "from 0 to 100"), ("101", "from 0 to 100"), ("x", "number")],
)
def test_a_bad_value_is_named_and_a_good_one_still_applies(typed, remedy):
    reply = reply_to({"schedule.dropout": typed, "epidemic.rt": "1.2"})
    [message] = reply["refused"].values()
    assert message.startswith("Dropout: ")
    assert remedy in message
    scenario = scenario_of(reply["link"])
    assert (scenario.schedule.dropout, scenario.epidemic.rt) == (0.1, 1.2)


def test_two_values_that_are_right_only_together_are_accepted():
    shortest = {"schedule.shortest_interval_days": "91"}
    assert list(reply_to(shortest)["refused"]) == list(shortest)
    reply = reply_to(shortest | {"schedule.longest_interval_days": "98"})
    assert reply["refused"] == {}
    assert scenario_of(reply["link"]).schedule.compared_days == (91, 98)


def test_efficacies_that_the_model_refuses_do_not_reach_the_link():
    reply = reply_to({"vaccine.efficacy.death": "0", "vaccine.efficacy.admission": "99"})
    assert "vaccine.efficacy.death" in reply["refused"]
    assert scenario_of(reply["link"]).vaccine.efficacy.death == 0.95


def test_a_failed_solver_keeps_the_edit(monkeypatch):
    def fail(request, scenario):
        raise SolverError("Out of time.")

    monkeypatch.setattr(answering, "compute_view", fail)
    reply = reply_to({"epidemic.rt": "1.3"})
    assert reply["error"] == "Out of time."
    assert "blocks" not in reply
    assert scenario_of(reply["link"]).epidemic.rt == 1.3
