"""The warning that doses will expire, and the pace that would save them."""

import numpy as np

from vaxdash.questions.dose_interval.analysis.changed_plan import StandingPlan
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.analysis.saving_pace import saving_pace
from vaxdash.questions.dose_interval.report.wording import Remark, is_countable
from vaxdash.report.document import Offer
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_day, format_number
from vaxdash.text.language import _


def expiry_warning(scenario: Scenario) -> list[Remark]:
    shown = run(scenario)
    if not is_countable(shown.expired_doses):
        return []
    plan = StandingPlan(scenario)
    day = int(np.argmax(np.array(shown.daily.expired) >= min(0.5, max(shown.daily.expired))))
    sentences = [_("About {count} doses expire unused, the first after {day}.")]
    if plan.strategy.supply.expiring_stock:
        sentences.append(_("The stock is dated by the deliveries before the start date."))
    pace, offer = saving_pace(plan.model, plan.strategy), None
    saved = shown.expired_doses - pace.still_expired
    if not is_countable(saved):
        sentences.append(_("A faster pace would not save them."))
    else:
        if is_countable(pace.still_expired):
            sentences.append(_("Giving {pace} doses a day would save about {saved}."))
        else:
            sentences.append(_("Giving {pace} doses a day would save them."))
        offer = Offer(_("Use that pace"), {"supply.capacity_per_day": pace.capacity_per_day})
    text = " ".join(sentences).format(
        count=format_about(shown.expired_doses),
        day=format_day(day, scenario.start_date),
        pace=format_number(pace.capacity_per_day),
        saved=format_about(saved),
    )
    return [Remark("doses_expire", text, offer)]
