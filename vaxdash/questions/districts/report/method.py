"""This module writes the Method page's section on Districts."""

from vaxdash.questions.districts.report.answer import limits
from vaxdash.report.document import Block, Bullets, MethodSection
from vaxdash.report.wording import margin_sentence
from vaxdash.text.language import _


def how_sure_sentence() -> str:
    return _(
        "“How sure” is the chance that a district is on the right side of the nearest one across "
        "the line. Under 2 in 3 is too close to call. Below the line, the gain for 1,000 doses is "
        "what more doses would avert if they followed the plan's."
    )


def order_sentence() -> str:
    return _(
        "The order can differ from that of recent cases, since the last week weighs most, and an "
        "outbreak that has already reached many people tends to fade sooner."
    )


def method_section() -> MethodSection:
    method = _(
        "Each district's weekly cases give its outlook, from the courses of real outbreaks. The "
        "model then gives what one dose, or two, would avert there on each day. A linear program "
        "chooses the rounds that avert most for the doses, with at most one district in part. "
        "They take their turn at the stock and the daily capacity, the best first. Second doses "
        "take the place of first doses only if one dose everywhere is not about as good."
    )
    blocks: list[Block] = [
        f"{method} {margin_sentence()}",
        order_sentence(),
        how_sure_sentence(),
        Bullets(limits()),
    ]
    return MethodSection("districts", _("Districts"), blocks)
