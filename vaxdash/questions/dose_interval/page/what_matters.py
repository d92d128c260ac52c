"""The first tab: each lever, the delay, the doses, the money and the beds."""

from typing import get_args

from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.declarations import Declaration
from vaxdash.page_kit.items import Changes, Choice, Control, Group
from vaxdash.page_kit.page import Block, Clickable, Note, Tab, View
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.levers import levers
from vaxdash.questions.dose_interval.analysis.steps import LeverName, steps_of
from vaxdash.questions.dose_interval.page.figures import figure
from vaxdash.questions.dose_interval.report.beds import beds_charts
from vaxdash.questions.dose_interval.report.budget import (
    cost_figures,
    order_figures,
    prices_sentence,
)
from vaxdash.questions.dose_interval.report.levers import lever_curves, levers_chart, step_name
from vaxdash.scenario.costs import Costs
from vaxdash.scenario.fields import About
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_, _

_BUDGET = N_("Coverage, prices and beds")


def take_step(scenario: Scenario, name: str) -> Changes:
    """Return a lever's changes. The wait is set only if the advice would not give it anyway."""
    changes = next((one.changes for one in steps_of(scenario).levers if one.name == name), {})
    if name == "wait" and changes:  # this step is to follow the advice
        return {"schedule.interval_days": None, "schedule.second_dose": True}
    alone = {path: value for path, value in changes.items() if not path.startswith("schedule.")}
    is_same_wait = chosen_option(edit_scenario(scenario, alone)) == chosen_option(scenario)
    return alone if is_same_wait else changes


# It is never drawn: a click on a bar sends it the lever's name.
_STEP = Control(
    "levers.step",
    declared=Declaration(str, About(N_("Step"), "")),
    shown=lambda _scenario: False,
    value=lambda _scenario: None,
    choices=lambda _scenario: [Choice(name, name) for name in get_args(LeverName)],
    changes=take_step,
)


def _view(scenario: Scenario) -> View:
    result, view = levers(scenario), list[Block]()
    if result.levers:
        buttons = {step_name(scenario, one): [one.name] for one in result.levers if one.changes}
        view += [
            Note(_("Click a bar to take that step.")),
            Clickable(levers_chart(scenario), [_STEP.path], buttons=buttons),
        ]
    view += lever_curves(scenario, result)
    view += [*order_figures(scenario, result), *cost_figures(result)]
    prompt = _("To see what the plan costs, enter prices under “{group}”.").format(group=_(_BUDGET))
    view.append(Note(prices_sentence(scenario) or prompt))
    return [*view, *beds_charts(scenario, result.beds)]


WHAT_MATTERS = Tab(
    "levers",
    N_("What matters"),
    _view,
    [
        _STEP,
        Group(
            "budget",
            _BUDGET,
            [
                figure("campaign.target_coverage"),
                *(Control(f"costs.{name}") for name in Costs.model_fields),
                Control("place.beds"),
            ],
        ),
    ],
)
