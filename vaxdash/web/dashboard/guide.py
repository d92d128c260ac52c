"""The one-page guide for officials."""

from vaxdash.page_kit.page import Markup, Page, View
from vaxdash.report.markup import container, element
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_, _

# A test keeps docs/guide.md in step with this.
GUIDE = {
    N_("What it answers"): (
        N_(
            "With too few doses, a longer wait gives more people a first dose sooner, but leaves "
            "them partly protected for longer. vaxdash tries each interval on your supply and "
            "epidemic, and tells you which gives the fewest deaths."
        ),
    ),
    N_("Put in your numbers"): (
        N_(
            "Choose your country and vaccine. Set your stock, your new doses and how many you can "
            "give a day. Shipments and doses already given can be typed, pasted or uploaded."
        ),
        N_(
            "Replace the figures marked as borrowed from São Paulo. Until you do, trust the "
            "comparison of intervals more than the number of deaths."
        ),
    ),
    N_("Read the answer"): (
        N_(
            "A range of weeks means that those intervals are equally good: choose among them on "
            "practical grounds, and within the vaccine's licence."
        ),
        N_(
            "The advice rests above all on how much one dose protects. Ask your scientific "
            "advisers whether it could lie beyond the point at which the advice flips."
        ),
    ),
    N_("Test it before you decide"): (
        N_(
            "The lines under the answer say how often it holds when the inputs vary, and whether "
            "field evidence changes it. The tabs show what to measure next, and what happens to "
            "second doses if deliveries fall."
        ),
    ),
    N_("Take it to the meeting"): (
        N_(
            "The briefing prints on two pages. Every chart downloads as a picture that holds its "
            "assumptions. The link holds all your inputs, so share it only with those who may "
            "see them."
        ),
        N_("Call the results scenarios, not forecasts: they show what follows from the inputs."),
    ),
}


def _guide(scenario: Scenario) -> View:
    parts = [
        html
        for heading, paragraphs in GUIDE.items()
        for html in (element("h2", _(heading)), *(element("p", _(text)) for text in paragraphs))
    ]
    return [Markup(container("div", parts, "method"))]


PAGE = Page("guide", N_("Guide"), _guide)
