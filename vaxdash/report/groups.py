"""Groups at risk are named, and warned of, in the same way on every page."""

from collections.abc import Sequence

from vaxdash.calibration.campaign import usual_order
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.group_figures import with_group_figures
from vaxdash.calibration.group_risks import group_risks
from vaxdash.calibration.groups import Order, cells_of
from vaxdash.calibration.per_case import cases_this_week
from vaxdash.calibration.strategies import strategy_of
from vaxdash.compute.cache import cached
from vaxdash.engine.evaluate import evaluate
from vaxdash.report.wording import counted
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses, format_list, format_percent, format_significant
from vaxdash.text.language import _

# People who were ill when called come later. A group counts as called in a week if it gets this
# share of the week's doses, or if this share of its own people get one.
_MORE_THAN_STRAGGLERS = 0.05
# Ours: we warn if this share of a group falls ill, and that is so many times the whole place's.
_MANY_ILL_SHARE, _TIMES_THE_PLACE = 0.25, 2


def group_names(scenario: Scenario) -> list[str]:
    """List the names as they were given, and then that of the rest."""
    names = [group.name for group in scenario.groups]
    taken = {name.strip().casefold() for name in names}
    rest = _("Everyone else") if names else _("Everyone")
    if rest.casefold() in taken:
        rest = _("People in no group")
    while rest.casefold() in taken:
        rest += "*"
    return [*names, rest]


def groups_called(scenario: Scenario, doses: Sequence[float], order: Order | None = None) -> str:
    """Name, in their turn, the groups that get one week's doses."""
    names, people = group_names(scenario), cells_of(scenario).people_by_group
    return format_clauses(
        names[group]
        for together in order or usual_order(scenario)
        for group in together
        if doses[group] >= max(_MORE_THAN_STRAGGLERS * min(sum(doses), people[group]), 0.5)
    )


def group_warnings(scenario: Scenario) -> dict[str, str]:
    """Return, by code, what we assumed because of the groups, and what is hard to believe."""
    if not scenario.groups:
        return {}
    warnings, risks, place = {}, group_risks(scenario), with_group_figures(scenario).place
    if risks.rest_is_assumed:
        warnings["other_cases_assumed"] = _(
            "We assume that everyone else has had about {count} so far. Enter the real number: "
            "every risk is measured against it."
        ).format(count=counted("cases", risks.cases[-1]))
    if place != scenario.place:
        warnings["count_follows_groups"] = _(
            "To suit your groups, we assume that this week's cases are about {count}, not our "
            "usual {usual}. Enter the real number: it sets the size of every count."
        ).format(
            count=format_significant(cases_this_week(place), 2),
            usual=format_significant(cases_this_week(scenario.place), 2),
        )
    cases, people = _cases_without_vaccine(scenario), cells_of(scenario).people_by_group
    many = max(_MANY_ILL_SHARE, _TIMES_THE_PLACE * sum(cases) / people.sum())
    if names := [
        f"{group.name} ({format_percent(ill / group.population)})"
        for group, ill in zip(scenario.groups, cases, strict=False)
        if ill > many * group.population
    ]:
        warnings["much_of_a_group_falls_ill"] = _(
            "With no further doses, much of a group falls ill: {groups}. That may be far too "
            "high. Check its people and risk, and the place's cases."
        ).format(groups=format_list(names))
    return warnings


@cached
def _cases_without_vaccine(scenario: Scenario) -> list[float]:
    no_doses, group = strategy_of(scenario, None).without_doses(), cells_of(scenario).group
    counts = evaluate(model_of(scenario), [no_doses], band_of_group=group)
    return list(counts.by_day["cases"][0, 0, -1].tolist())
