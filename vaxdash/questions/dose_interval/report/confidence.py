"""How sure the advice is, and what to measure next."""

from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.results import Confidence, Spread
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.questions.dose_interval.report.wording import for_outcome, outcome_name
from vaxdash.report.axes import Axis
from vaxdash.report.bars import Bar, bar_figure, bars_height_px
from vaxdash.report.chart import Chart
from vaxdash.report.inputs import about_of
from vaxdash.report.style import GREEN, interval_colour
from vaxdash.report.table import Cell, Column, Table, table_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import Uncertainty
from vaxdash.text.formats import format_about, format_interval, format_number
from vaxdash.text.language import _


def confidence_sentence(scenario: Scenario, uncertainty: Confidence) -> str:
    """Empty when there is no advice to be sure of."""
    reason = advise(scenario).comparison.no_interval_matters
    if reason in ("no_epidemic", "no_doses") or _always_equal(uncertainty):
        return ""
    sentences = [_chance_sentence(uncertainty)]
    if not uncertainty.separates_options:
        sentences.insert(0, _("The evidence cannot separate the options."))
    if uncertainty.least_regret_interval_days not in uncertainty.advised_days:
        sentences.append(f"{_least_regret_title(uncertainty)}.")
    return " ".join(sentences)


def _always_equal(uncertainty: Confidence) -> bool:
    return all(row.probability_equally_good == 1 for row in uncertainty.intervals)


def _chance_sentence(uncertainty: Confidence) -> str:
    """For the advised interval that does best, since the central winner may lead by one death."""
    advised = (
        row for row in uncertainty.intervals if row.interval_days in uncertainty.advised_days
    )
    surest = max(advised, key=lambda row: row.probability_equally_good)
    chance = surest.probability_equally_good
    tenths = round(10 * chance)
    if chance == 1:
        sentence = _("A wait of {interval} is best or equally good in all {draws} simulations.")
    elif tenths == 10:
        sentence = _("A wait of {interval} is best or equally good in over 9 of 10 simulations.")
    elif tenths == 0:
        sentence = _("A wait of {interval} is best or equally good in under 1 of 10 simulations.")
    else:
        sentence = _("A wait of {interval} is best or equally good in {tenths} of 10 simulations.")
    return sentence.format(
        interval=format_interval(surest.interval_days),
        tenths=tenths,
        draws=format_number(uncertainty.draws),
    )


def _least_regret_title(uncertainty: Confidence) -> str:
    return _("Over all simulations, {interval} risks the least").format(
        interval=format_interval(uncertainty.least_regret_interval_days)
    )


def measure_next_sentence(uncertainty: Confidence) -> str:
    first = uncertainty.inputs[0] if uncertainty.inputs else None
    if first is None or first.value_of_knowing < 0.5:
        return _("No single measurement would improve the choice")
    return _("What to measure next: {input}").format(input=_input_label(first.name))


def _input_label(name: str) -> str:
    about = about_of(Uncertainty.model_fields[name])
    assert about is not None
    return _(about.label)


def confidence_charts(scenario: Scenario, uncertainty: Confidence) -> list[Chart]:
    draws = _("{draws} simulations over the plausible ranges.").format(
        draws=format_number(uncertainty.draws)
    )
    note = f"{draws} {footnote(scenario)}"
    builders = (_chance_chart, _regret_chart, _range_chart, _inputs_chart)
    return [build(uncertainty, note) for build in builders]


def _interval_bars(
    uncertainty: Confidence,
    values: list[float],
    texts: list[str],
    spreads: list[Spread] | None = None,
) -> list[Bar]:
    return [
        Bar(
            format_interval(row.interval_days),
            values[index],
            texts[index],
            interval_colour(row.interval_days),
            strong=spreads is None,
            spread=(spreads[index].low, spreads[index].high) if spreads else None,
        )
        for index, row in enumerate(uncertainty.intervals)
    ]


def _table(bars: list[Bar], *columns: tuple[Column, list[float]]) -> Table:
    names: list[Cell] = [bar.label for bar in bars]
    return table_of((Column(_("Dose interval")), names), *columns)


def _chance_chart(uncertainty: Confidence, note: str) -> Chart:
    chances = [row.probability_equally_good for row in uncertainty.intervals]
    column = Column(_("Best or equally good"), percent=True)
    bars = _interval_bars(uncertainty, chances, [column.shown(chance) for chance in chances])
    if _always_equal(uncertainty):
        title = _("No interval is better than another")
    else:
        title = _("A wait of {interval} is most often best or equally good").format(
            interval=max(bars, key=lambda bar: bar.value).label
        )
    strict = [row.probability_best for row in uncertainty.intervals]
    return Chart(
        "chance-of-best",
        title,
        _("Share of simulations. Several intervals can be equally good in one."),
        note,
        bar_figure(bars, Axis(percent=True, limits=(0, 1))),
        _table(bars, (column, chances), (Column(_("Strictly best"), percent=True), strict)),
        bars_height_px(bars),
    )


def _regret_chart(uncertainty: Confidence, note: str) -> Chart:
    regrets = [row.expected_regret for row in uncertainty.intervals]
    bars = _interval_bars(uncertainty, regrets, [format_number(regret) for regret in regrets])
    outcome = uncertainty.judged_by
    name = for_outcome(outcome, _("Expected extra deaths"), _("Expected extra admissions"))
    is_flat = _always_equal(uncertainty)
    return Chart(
        "expected-extra",
        _("No interval is better than another") if is_flat else _least_regret_title(uncertainty),
        f"{name}. {_('The mean, against the best interval of each simulation.')}",
        note,
        bar_figure(bars, Axis()),
        _table(bars, (Column(name), regrets)),
        bars_height_px(bars),
    )


def _range_chart(uncertainty: Confidence, note: str) -> Chart:
    outcome = uncertainty.judged_by
    spreads: list[Spread] = [getattr(row, outcome) for row in uncertainty.intervals]
    medians = [spread.median for spread in spreads]
    texts = [f"{format_about(spread.low)}–{format_about(spread.high)}" for spread in spreads]
    bars = _interval_bars(uncertainty, medians, texts, spreads)
    safest = next(
        getattr(row, outcome)
        for row in uncertainty.intervals
        if row.interval_days == uncertainty.least_regret_interval_days
    )
    title = for_outcome(
        outcome,
        _("At {interval}, deaths range from about {low} to {high}"),
        _("At {interval}, admissions range from about {low} to {high}"),
    ).format(
        interval=format_interval(uncertainty.least_regret_interval_days),
        low=format_about(safest.low),
        high=format_about(safest.high),
    )
    name = outcome_name(outcome)
    return Chart(
        "range",
        title,
        f"{name}. {_('Bars show the median, and lines hold 95% of simulations.')}",
        note,
        bar_figure(bars, Axis()),
        _table(
            bars,
            (Column(f"{name}, {_('median')}"), medians),
            (Column(f"{name}, {_('low')}"), [spread.low for spread in spreads]),
            (Column(f"{name}, {_('high')}"), [spread.high for spread in spreads]),
        ),
        bars_height_px(bars),
    )


def _inputs_chart(uncertainty: Confidence, note: str) -> Chart:
    inputs = uncertainty.inputs
    bars = [
        Bar(
            _input_label(row.name), row.value_of_knowing, format_number(row.value_of_knowing), GREEN
        )
        for row in inputs
    ]
    name = for_outcome(
        uncertainty.judged_by,
        _("Deaths avoided by knowing it before you choose"),
        _("Admissions avoided by knowing it before you choose"),
    )
    return Chart(
        "measure-next",
        measure_next_sentence(uncertainty),
        f"{name}. {_('The mean over all simulations.')}",
        note,
        bar_figure(bars, Axis()),
        table_of(
            (Column(_("Input")), [bar.label for bar in bars]),
            (Column(name), [bar.value for bar in bars]),
            (
                Column(_("Part in the differences between intervals"), percent=True),
                [row.regret_share_explained for row in inputs],
            ),
        ),
        bars_height_px(bars),
    )
