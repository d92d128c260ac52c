"""What the look back says of a real campaign that gave few second doses."""

import numpy as np

import vaxdash
from tests.questions.dose_interval.series import counted, seen_from, truth
from vaxdash.questions.dose_interval.report.fit_charts import look_back_chart
from vaxdash.text.formats import format_about


def test_few_second_doses_are_named_and_explain_the_last_place():
    days, weak = 200, {"first_dose_relative_efficacy": 0.2}
    document = truth(days, schedule={"interval_days": 160}, vaccine=weak)
    run = vaxdash.run(document)
    seen = seen_from(document, counted(run, "admissions")[:days])
    first, second = (np.sum(x[:days]) for x in (run.daily.first_doses, run.daily.second_doses))
    fit = vaxdash.fit(seen)
    said = look_back_chart(seen, fit).subtitle
    assert fit.as_given.deaths > max(row.deaths for row in fit.looking_back)
    assert said.startswith(f"Only {100 * second / first:.2g}% of those vaccinated")
    assert f"trails with {format_about(second)} second doses: every wait here gives" in said
    # Nine in ten of those dosed by 12 weeks before the end come back, at the longest wait.
    longest = fit.looking_back[-1]
    assert second < longest.second_doses <= 0.9 * np.sum(run.daily.first_doses[: days - 84]) + 1
