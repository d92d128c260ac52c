"""What the pages with a model of their own all say."""

from vaxdash.presets.places import place_name
from vaxdash.report.document import Bullets, Heading
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_clauses, format_number
from vaxdash.text.language import _, ngettext


def different_model_sentence() -> str:
    return _(
        "This page uses a different model. Its totals are not comparable with the main page's."
    )


def companion_footnote(scenario: Scenario, facts: list[str], source: str) -> str:
    listed = format_clauses([scenario.name, place_name(scenario.place), *facts])
    return f"{listed}. {source} {_('Not comparable with the dose-interval model.')}"


def supply_facts(scenario: Scenario) -> list[str]:
    supply = scenario.supply
    stock, new, given = map(
        round, (supply.initial_stock, supply.production_per_day, supply.capacity_per_day)
    )
    return [
        ngettext("{doses} dose in stock", "{doses} doses in stock", stock).format(
            doses=format_number(stock)
        ),
        ngettext("{doses} new dose a day", "{doses} new doses a day", new).format(
            doses=format_number(new)
        ),
        _("dated deliveries") if supply.deliveries else "",
        ngettext("up to {doses} dose given a day", "up to {doses} doses given a day", given).format(
            doses=format_number(given)
        ),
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
