"""The fit's part of the Epidemic tab."""

from vaxdash.loading.ignored import command_warnings
from vaxdash.page_kit.page import Block, Job, Note, View
from vaxdash.questions.dose_interval.analysis.fit import Fit, fit
from vaxdash.questions.dose_interval.report import fit_words
from vaxdash.questions.dose_interval.report.fit_charts import fit_chart, look_back_chart
from vaxdash.questions.dose_interval.report.outlook import findings, outlook_chart
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def fit_with_words(scenario: Scenario, fit: Fit, with_ahead: bool = True) -> list[Block]:
    said_above = {warning.code for warning in command_warnings(scenario)}
    warnings = zip(fit.warning_codes, fit.warnings, strict=True)
    return [
        *(Note(text, warning=True) for code, text in warnings if code not in said_above),
        fit_chart(scenario, fit, with_ahead),
        Note(" ".join(fit_words.findings(scenario, fit))),
    ]


def counts_preview(scenario: Scenario) -> View:
    """Show what uploaded counts lead to: the outlook, or else the fit."""
    if scenario.epidemic.is_fitted:
        return fit_with_words(scenario, fit(scenario), with_ahead=False)
    return [outlook_chart(scenario), Note(" ".join(findings(scenario)))]


def fit_blocks(scenario: Scenario) -> list[Block]:
    about_variants = [Note(fit_words.variant_line(scenario, one)) for one in scenario.variants]
    if not scenario.epidemic.is_fitted:
        return [*about_variants]

    def show(fit: Fit) -> View:
        view = fit_with_words(scenario, fit)
        if fit.looking_back and (nothing := fit_words.no_wait_mattered(scenario, fit)):
            view.append(Note(nothing))
        elif fit.looking_back:
            view += [look_back_chart(scenario, fit), Note(fit_words.look_back_caveat(scenario))]
        return [*view, *about_variants]

    return [
        Job("fit", scenario, show, meanwhile=lambda: [Note(_("Fitting the model to your counts…"))])
    ]
