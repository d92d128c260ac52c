"""The fit's part of the Epidemic tab."""

from vaxdash.page_kit.page import Block, Job, Note, View
from vaxdash.questions.dose_interval.analysis.fit import Fit
from vaxdash.questions.dose_interval.report import fit_words
from vaxdash.questions.dose_interval.report.fit_charts import fit_chart, look_back_chart
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def fit_summary(scenario: Scenario, fit: Fit) -> list[Block]:
    warnings = (Note(text, warning=True) for text in fit.warnings)
    return [*warnings, Note(" ".join(fit_words.findings(scenario, fit)))]


def fit_blocks(scenario: Scenario) -> list[Block]:
    variants = [fit_words.variant_line(scenario, variant) for variant in scenario.variants]
    about_variants = [Note(" ".join([*variants, fit_words.no_reinfection()]))] if variants else []
    if scenario.epidemic.reported is None:
        return [*about_variants]

    def show(fit: Fit) -> View:
        view = [*fit_summary(scenario, fit), fit_chart(scenario, fit)]
        if fit.looking_back:
            view += [look_back_chart(scenario, fit), Note(fit_words.look_back_caveat(scenario))]
        return [*view, *about_variants]

    return [
        Job("fit", scenario, show, meanwhile=lambda: [Note(_("Fitting the model to your counts…"))])
    ]
