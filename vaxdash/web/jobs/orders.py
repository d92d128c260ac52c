"""How long work may take, and the order that says so."""

from vaxdash.compute.work import Work
from vaxdash.errors import InputError
from vaxdash.settings import settings
from vaxdash.text.formats import format_about, format_number
from vaxdash.text.language import _
from vaxdash.web.jobs.messages import Order


def refuse_past_limit(work: Work, cores: int) -> None:
    """Reckoned with every slot in use, or two jobs that each fit could both be cut off."""
    seconds = work.seconds_on(max(cores / settings().max_jobs, 1))
    if seconds > settings().time_limit_seconds:
        message = _("This could take about {needed} s, and the server allows {limit} s.").format(
            needed=format_about(seconds, 3), limit=format_number(settings().time_limit_seconds)
        )
        raise InputError(f"{message} {_(work.remedy)}", work.field)


def in_full(order: Order, payload: str, work: Work, cores: int, limit_seconds: int) -> Order:
    stopped = _("This was stopped at the server's limit of {limit} s.")
    return order.model_copy(
        update={
            "payload": payload,
            "expected_seconds": work.seconds_on(cores),
            "limit_seconds": limit_seconds,
            "too_long": f"{stopped.format(limit=format_number(limit_seconds))} {_(work.remedy)}",
        }
    )
