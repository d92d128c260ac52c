"""Both the questions and the research models use these phrases."""

from vaxdash.decision.margin import EQUALLY_GOOD_MARGIN, MARGIN_OF_AVERTED
from vaxdash.report.inputs import label_of
from vaxdash.report.origins import Lender, borrowed_in_use, lender_of
from vaxdash.scenario.place import Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses, format_list, format_number, format_share
from vaxdash.text.language import _, ngettext

_SEVERITY = {"asymptomatic_share", "admitted_share", "deaths_per_admission"}


def format_rt(rt: float) -> str:
    return "Rt " + format_number(rt, 1 if round(rt, 1) == round(rt, 2) else 2)


def borrowed_sentence(scenario: Scenario) -> str:
    """Say which of the place's figures are borrowed and from where, or return "" if none is."""
    lent: dict[Lender, list[str]] = {}
    for name in borrowed_in_use(scenario):
        lent.setdefault(lender_of(scenario, name), []).append(name)
    if not lent:
        return ""
    if set(lent) == {"sao_paulo"}:
        return _("Borrowed from São Paulo until you enter your own: {figures}.").format(
            figures=format_clauses(_labels(lent["sao_paulo"]))
        )
    whose = {
        "sao_paulo": _("{figures} (São Paulo's)"),
        "studies": _("{figures} (from studies elsewhere)"),
        "assumed": _("{figures} (our assumption)"),
    }
    return _("Borrowed until you enter your own: {figures}.").format(
        figures=format_clauses(
            whose[lender].format(figures=format_list(_labels(names)))
            for lender, names in lent.items()
        )
    )


def _labels(names: list[str]) -> list[str]:
    if _SEVERITY.issubset(names):
        return [_("severity"), *_labels([name for name in names if name not in _SEVERITY])]
    return [label_of(Place, name).lower() for name in names]


def margin_sentence() -> str:
    return _(
        "An option is about as good if it is behind the best by no more than {share} of its "
        "total and {averted} of what it averts, or by one person."
    ).format(share=format_share(EQUALLY_GOOD_MARGIN), averted=format_share(MARGIN_OF_AVERTED))


def doses_text(doses: float) -> str:
    count = round(doses)
    return ngettext("{count} dose", "{count} doses", count).format(count=format_number(count))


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
