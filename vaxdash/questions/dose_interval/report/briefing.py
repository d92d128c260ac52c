"""What goes into the main page's briefing."""

from vaxdash.presets.places import place_name
from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.results import Confidence
from vaxdash.questions.dose_interval.report.advice import (
    answer,
    evidence_sentence,
    key_figures,
    tipping_sentences,
)
from vaxdash.questions.dose_interval.report.assumptions import (
    assumption_sentences,
    main_limits,
    source_line,
)
from vaxdash.questions.dose_interval.report.confidence import (
    confidence_sentence,
    measure_next_sentence,
)
from vaxdash.questions.dose_interval.report.interval_charts import efficacy_chart, interval_chart
from vaxdash.questions.dose_interval.report.rollout import rollout_chart
from vaxdash.report.briefing import Briefing
from vaxdash.report.document import Answer
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

_MOST_BARS = 14  # more would overlap at a briefing chart's height


def interval_briefing(scenario: Scenario, uncertainty: Confidence | None = None) -> Briefing:
    said, tipping = answer(scenario), tipping_sentences(advise(scenario))
    charts = [efficacy_chart(scenario), rollout_chart(scenario)]
    if len(scenario.schedule.compared_days) <= _MOST_BARS:
        charts.insert(0, interval_chart(scenario))
    confidence = [_("The simulations that test this advice were not run.")]
    if uncertainty:
        sentence = confidence_sentence(scenario, uncertainty)
        confidence = [sentence, f"{measure_next_sentence(uncertainty)}."] if sentence else []
    title = _("Dose interval: {place}").format(place=place_name(scenario.place))
    return Briefing(
        Answer(
            said.headline, [text for text in said.details if text not in tipping], said.warnings
        ),
        charts,
        key_figures(scenario),
        confidence,
        [*tipping, evidence_sentence(scenario)],
        [*assumption_sentences(scenario), source_line()],
        main_limits(),
        scenario.name or title,
    )
