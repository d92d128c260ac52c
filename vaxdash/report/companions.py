"""What the pages with a model of their own all say."""

from vaxdash.presets.places import place_name
from vaxdash.report.document import Bullets, Heading
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_number
from vaxdash.text.language import _


def different_model_sentence() -> str:
    return _(
        "This page uses a different model. Its totals are not comparable with the main page's."
    )


def companion_footnote(scenario: Scenario, facts: list[str], source: str) -> str:
    listed = "; ".join(filter(None, [scenario.name, place_name(scenario.place), *facts]))
    return f"{listed}. {source} {_('Not comparable with the dose-interval model.')}"


def supply_facts(scenario: Scenario) -> list[str]:
    supply = scenario.supply
    return [
        _("{doses} doses in stock").format(doses=format_number(supply.initial_stock)),
        _("{doses} new a day").format(doses=format_number(supply.production_per_day)),
        _("dated deliveries") if supply.deliveries else "",
        _("up to {doses} given a day").format(doses=format_number(supply.capacity_per_day)),
    ]


def format_about_range(*counts: float) -> str:
    """8,900 to 28,000; or one number, where both ends round to it."""
    low, high = format_about(min(counts)), format_about(max(counts))
    return low if low == high else _("{low} to {high}").format(low=low, high=high)


def section_parts(
    paper: list[str], ours: list[str], corrections: list[str]
) -> list[Heading | Bullets]:
    return [
        Heading(_("From the paper")),
        Bullets(paper),
        Heading(_("Our assumptions")),
        Bullets(ours),
        Heading(_("What we corrected")),
        Bullets(corrections),
    ]
