"""Whether a table by age holds everyone, once."""

from vaxdash.errors import InputError
from vaxdash.file_reading.ages import OLDEST_AGE, Ages, finest_chain
from vaxdash.file_reading.cells import quoted
from vaxdash.file_reading.options import AmbiguousFileError
from vaxdash.file_reading.reading import TOLERATED_SHARE, Remarks, differ
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_YOUNGEST_LAST_AGE = 74  # a table that stops sooner has left the old out
_LIKE_SIZE = 1.5  # our assumption: two estimates of one place differ by less than this factor


def whole_set_of_groups(people: dict[Ages, float], remarks: Remarks) -> dict[Ages, int]:
    """The finest groups that hold everyone once, each with its first year."""
    youngest, oldest = min(people), max(people, key=lambda ages: ages.last)
    if youngest.first > 0:
        message = _("The ages begin at {age}. Give the whole population, from age 0.")
        raise InputError(message.format(age=youngest.first))
    bare = sorted(ages for ages in people if ages.first == ages.last)
    is_by_first_year = len(people) - len(bare) <= (oldest.last == OLDEST_AGE) and not (
        len(bare) > 2 and bare[2].first == 2 and bare[-1].first < _YOUNGEST_LAST_AGE
    )
    if is_by_first_year:  # 0, 5, 10; or single years, where some of the oldest may have nobody
        for before, ages, after, next_after in zip(
            bare, bare[1:], bare[2:], bare[3:], strict=False
        ):
            is_yearly = before.first + 1 == ages.first and after.first + 1 == next_after.first
            if is_yearly and ages.first + 1 < min(after.first, _YOUNGEST_LAST_AGE):
                remarks.doubt("total", _no_group(ages.first + 1))
        return {ages: ages.first for ages in sorted(people) if oldest.first >= ages.first}
    chain = finest_chain({ages: ages for ages in people})
    last = list(chain)[-1].last
    if last < oldest.last:
        raise InputError(_no_group(last + 1))
    if last < _YOUNGEST_LAST_AGE:
        remarks.doubt(
            "total", _("The ages end at {age}, so the old may be missing.").format(age=last)
        )
    if len(chain) < len(people):
        remarks.note(_("Broad age groups that repeat the finer ones are left out."))
    return chain


def _no_group(age: int) -> str:
    return _("No group holds age {age}. Give every age once.").format(age=age)


def check_total(
    column: str, everyone: float, of_no_age: float, totals: list[float], remarks: Remarks
) -> None:
    # A row that is named after the place, and holds everyone, is its total.
    if not differ(of_no_age, everyone):
        of_no_age = 0
    if of_no_age > TOLERATED_SHARE * everyone:
        message = _("Rows with no age hold {count} and are left out. The others hold {total}.")
        remarks.doubt(
            "undated", message.format(count=format_number(of_no_age), total=format_number(everyone))
        )
    # Totals of regions and sexes add up to the whole once, twice or four times.
    stated = [*totals, *(sum(totals) / times for times in (1, 2, 4))]
    if totals and all(differ(total, everyone + of_no_age) for total in stated):
        message = _("The rows of “{name}” add up to {total}, but its total row says {stated}.")
        remarks.doubt(
            "total",
            message.format(
                name=quoted(column),
                total=format_number(everyone),
                stated=format_number(max(totals)),
            ),
        )


def check_against_place(total: float, expected_people: float) -> None:
    """Statistics offices often count in thousands, and say so only on their website."""
    if 1 / _LIKE_SIZE < 1000 * total / expected_people < _LIKE_SIZE:
        message = _(
            "The file adds up to {total}, about a thousandth of the place's {people} people. "
            "How many does a figure of 1 stand for?"
        ).format(total=format_number(total), people=format_number(expected_people))
        raise AmbiguousFileError(message, "unit", {str(n): format_number(n) for n in (1, 1000)})
