"""The answer to "Where first?", in words."""

from datetime import date, timedelta

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.presets.places import place_name
from vaxdash.questions.where_first.analysis.results import StrategyOutcome, WhereFirstResult
from vaxdash.report.companions import (
    companion_footnote,
    different_model_sentence,
    format_about_range,
    supply_facts,
)
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.where_first import ARGENTINA_MOBILITY
from vaxdash.text.formats import (
    format_about,
    format_day,
    format_days,
    format_number,
    format_percent,
)
from vaxdash.text.language import _

FEWEST_TELLING_RUNS = 20
# GeoNames, or an uploaded table, is doubted when its total is this far from the place's.
_LEAST_LISTED_SHARE, _MOST_LISTED_SHARE = 0.6, 1.4
_UPLOAD_TOLERANCE = 0.1


def first_case_date(scenario: Scenario) -> date | None:
    """The scenario's start date is the day that vaccination starts."""
    days = timedelta(days=scenario.where_first.vaccination_start_day)
    return scenario.start_date and scenario.start_date - days


def strategies(scenario: Scenario, result: WhereFirstResult) -> list[tuple[str, StrategyOutcome]]:
    dense = _("Dense areas only") if scenario.where_first.dense_only else _("Dense areas first")
    return [(_("Even spread"), result.even), (dense, result.dense_first)]


def averted_share(result: WhereFirstResult) -> float:
    """By serving dense areas first, of an even spread's infections from the first dose on."""
    even = result.even.infections_from_first_dose.mean
    return result.infections_averted.mean / even if even >= 1 else 0.0


def answer(scenario: Scenario, result: WhereFirstResult) -> Answer:
    headline, reasons = _advice(scenario, result)
    return Answer(headline, [*reasons, different_model_sentence()], _warnings(scenario, result))


def _advice(scenario: Scenario, result: WhereFirstResult) -> tuple[str, list[str]]:
    no_difference = _("Where the doses go makes little difference.")
    if result.first_dose_day is None:
        return no_difference, [_("No doses are given in this period.")]
    if result.grid.dense_cells == result.grid.cells:
        return no_difference, [_("Every cell counts as dense, so the strategies are the same.")]
    share, averted = averted_share(result), result.infections_averted.mean
    if abs(share) < EQUALLY_GOOD_MARGIN or abs(averted) < 1:
        return no_difference, [_("Both strategies give about the same number of infections.")]

    if averted > 0:
        headline, wins = _("Send doses to dense areas first."), result.runs_dense_first_wins
        reason = _("Dense areas first gives about {count} fewer infections in {period}.")
    else:
        headline, wins = _("Spread doses evenly."), result.runs_even_wins
        reason = _("An even spread gives about {count} fewer infections in {period}.")
    band = result.infections_averted
    if band.low <= 0 <= band.high or result.runs < FEWEST_TELLING_RUNS:
        headline = _("These runs cannot separate the two strategies.")
    period = format_days(scenario.where_first.days - result.first_dose_day)
    return headline, [
        reason.format(count=format_about(abs(averted)), period=period),
        _("It does better in {wins} of {runs} runs.").format(
            wins=format_number(wins), runs=format_number(result.runs)
        ),
        _("The model assumes that infection spreads faster where people live densely."),
    ]


def _listed_share(scenario: Scenario, result: WhereFirstResult) -> float:
    return result.grid.listed_people / sum(scenario.place.population)


def _is_map_rough(scenario: Scenario, result: WhereFirstResult) -> bool:
    plausible = _LEAST_LISTED_SHARE <= _listed_share(scenario, result) <= _MOST_LISTED_SHARE
    return scenario.where_first.population_table is None and not plausible


def _warnings(scenario: Scenario, result: WhereFirstResult) -> list[str]:
    inputs, warnings = scenario.where_first, []
    listed_share = _listed_share(scenario, result)
    if inputs.population_table is None:
        if _is_map_rough(scenario, result):
            message = _(
                "The built-in map's towns add up to {share} of the population, so its densities "
                "are unreliable. Upload your own table."
            )
            warnings.append(message.format(share=format_percent(listed_share)))
    elif abs(listed_share - 1) > _UPLOAD_TOLERANCE or not any(result.areas.name):
        message = _("Your table does not match the size or position of {place}. Check the supply.")
        warnings.append(message.format(place=place_name(scenario.place)))
    if inputs.mobility == ARGENTINA_MOBILITY:
        warnings.append(_("Mobility is borrowed from the paper's fit to Argentina in 2020."))
    if result.runs < FEWEST_TELLING_RUNS:
        message = _("Use at least {runs} runs to tell the strategies apart.")
        warnings.append(message.format(runs=format_number(FEWEST_TELLING_RUNS)))
    return warnings


def key_figures(scenario: Scenario, result: WhereFirstResult) -> list[KeyFigure]:
    grid, figures = result.grid, []
    for name, outcome in strategies(scenario, result) if result.first_dose_day is not None else []:
        detail = _("infections from {day}").format(
            day=format_day(result.first_dose_day or 0, first_case_date(scenario))
        )
        infections = format_about(outcome.infections_from_first_dose.mean, 3)
        figures.append(KeyFigure(name, infections, detail))
    averted = result.infections_averted
    return [
        *figures,
        KeyFigure(
            _("Infections averted"),
            format_about(averted.mean),
            _("{range} in 9 of 10 runs").format(
                range=format_about_range(averted.low, averted.high)
            ),
        ),
        KeyFigure(
            _("In dense areas, on this map"),
            format_percent(grid.dense_people / grid.people),
            _("at least {count} per km²").format(count=format_about(grid.dense_from_per_km2)),
        ),
    ]


def _map_source(scenario: Scenario) -> str:
    if table := scenario.where_first.population_table:
        return _("map: {source}").format(source=table.name or _("Your own population table"))
    # The user's own name and population may stand for a province, but the map is the preset's.
    mapped = place_name(scenario.place.model_copy(update={"name": ""}))
    return _("map: {source}").format(source=f"GeoNames, {mapped} (CC BY 4.0)")


def footnote(scenario: Scenario, result: WhereFirstResult) -> str:
    inputs = scenario.where_first
    settings = _(
        "cells of {size} km; dense from {density} people per km²; doses per person: {doses}; "
        "protection lasts {period}; runs: {runs}"
    ).format(
        size=format_number(inputs.cell_km, 1, trim=True),
        density=format_about(result.grid.dense_from_per_km2),
        doses=format_number(inputs.doses_per_person),
        period=format_days(inputs.vaccine_immunity_days),
        runs=format_number(result.runs),
    )
    staged = format_number(sum(stage.doses for stage in inputs.stages))
    supply = [_("{doses} doses in stages").format(doses=staged)]
    facts = [
        _map_source(scenario),
        _("its densities are unreliable") if _is_map_rough(scenario, result) else "",
        settings,
        _("Dense areas only") if inputs.dense_only else "",
        *(supply if inputs.stages else supply_facts(scenario)),
        _("mobility borrowed from Argentina") if inputs.mobility == ARGENTINA_MOBILITY else "",
    ]
    return companion_footnote(scenario, facts, _("Source: vaxdash, after Barreiro et al. 2022."))


def limits() -> list[str]:
    return [
        _(
            "The model has no ages. Spread rises with density by assumption, so thinly peopled "
            "areas have little to lose. It counts infections, not fairness or access to care."
        ),
        _(
            "Only susceptible people are vaccinated, all accept, and protection is complete until "
            "it ends. The bands show chance alone, not doubt about the assumptions."
        ),
        _("The totals depend heavily on the population map, its cell size and mobility."),
    ]


def built_in_map_limit() -> str:
    return _(
        "The built-in map (GeoNames, CC BY 4.0) counts some cities along with their districts and "
        "misses many rural people. We rescale it to the place's population, so rural countries "
        "look too urban."
    )
