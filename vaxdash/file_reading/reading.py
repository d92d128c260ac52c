"""What was read from a file, and how."""

import datetime
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median_low

from vaxdash.file_reading.ages import describe_groups
from vaxdash.file_reading.options import ROWS, AmbiguousFileError, Doubt, Kind
from vaxdash.text.formats import format_clauses, format_date, format_number
from vaxdash.text.language import N_, _

SERIES: dict[Kind, tuple[str, ...]] = {
    "deliveries": ("doses",),
    "doses": ("first_doses", "second_doses"),
    "admissions": ("admissions",),
    "deaths": ("deaths",),
    "cases": ("cases",),
}
SERIES_LABELS = {
    "doses": N_("Doses delivered"),
    "first_doses": N_("First doses"),
    "second_doses": N_("Second doses"),
    "admissions": N_("Admissions"),
    "deaths": N_("Deaths"),
    "cases": N_("Cases"),
}
REASONS = {
    "total": N_("a total"),
    "note": N_("a note or heading"),
    "blank": N_("no figure"),
    "no date": N_("no date"),
    "no age": N_("no age"),
    "unreadable": N_("unreadable"),
    "repeat": N_("a repeat"),
    "filter": N_("not in the filter"),
    "part": N_("already in the total rows"),
}
TOLERATED_SHARE = 0.03  # of a count, left out or unaccounted for: our assumption
_LISTED_LINES = 5
_LONGEST_PERIOD_DAYS = 31


def differ(one: float, other: float) -> bool:
    return abs(one - other) > max(TOLERATED_SHARE * max(abs(one), abs(other)), 1)


@dataclass
class Remarks:
    """Collected while reading: nothing is left out or assumed without a word."""

    left_out: dict[str, set[int]] = field(default_factory=dict)  # lines, by key of REASONS
    first_rows: dict[str, str] = field(default_factory=dict)  # the text of one, by the same keys
    notes: list[str] = field(default_factory=list)
    accepted: tuple[Doubt, ...] = ()

    def doubt(self, name: Doubt, message: str) -> None:
        """A question, until the user accepts the file as it is. It is then a note."""
        if name not in self.accepted:
            raise AmbiguousFileError(message, "accept", {name: _("Read it as it is")})
        self.note(message)

    def leave_out(self, reason: str, *lines: int) -> None:
        if lines:
            self.left_out.setdefault(reason, set()).update(lines)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def left_out_sentences(self) -> list[str]:
        sentences = []
        for reason, lines in self.left_out.items():
            listed = [str(line) for line in sorted(lines)[:_LISTED_LINES]]
            sentences.append(
                _("Rows left out ({reason}): {count}. Lines: {lines}").format(
                    reason=_(REASONS[reason]),
                    count=format_number(len(lines)),
                    lines=", ".join(listed + ["…"] * (len(lines) > _LISTED_LINES)),
                )
                + (f" (“{self.first_rows[reason]}”)" if reason in self.first_rows else "")
            )
        return sentences


@dataclass(frozen=True)
class Offers:
    """What the file holds, for a user who wants to read it another way. Filled as it is read."""

    sheets: list[str] = field(default_factory=list)
    date_columns: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # each with its label
    filters: list[str] = field(default_factory=list)  # each "COLUMN=VALUE"


@dataclass(frozen=True)
class Period:
    last_day: datetime.date
    days: int
    amount: float


@dataclass(frozen=True)
class Reading:
    dates: list[datetime.date]  # rising
    counts: dict[str, list[float]]  # new on each date, by name in SERIES; corrections are negative
    sheet: str
    date_column: str
    columns: dict[str, list[str]]  # those used, by name in SERIES
    cumulative: bool  # in the file
    # If neither is known, a week's count starts on its date, and a running total ends there.
    dates_start_periods: bool
    dates_end_periods: bool
    remarks: Remarks
    stated_days: list[int] = field(default_factory=list)  # if every date names its period
    filters: tuple[str, ...] = ()  # the user's
    lists_people: bool = False  # so a date with nobody has a count of 0
    # The first year of each age group: empty if the file has no ages, and from 18, say, if it
    # leaves children out. People of unknown age are in `counts` only.
    age_from: list[int] = field(default_factory=list)
    counts_by_age: dict[str, list[list[float]]] = field(default_factory=dict)  # [name][group][date]
    whole: "Reading | None" = None  # of which this is one age group

    def of_age_group(self, group: int) -> "Reading":
        """One group alone, for its `totals`, `periods` and `daily`."""
        counts = {name: groups[group] for name, groups in self.counts_by_age.items()}
        return replace(self, counts=counts, age_from=[], counts_by_age={}, whole=self)

    @property
    def totals(self) -> dict[str, float]:
        return {name: sum(counts) for name, counts in self.counts.items()}

    def facts(self) -> list[tuple[str, str]]:
        """Labelled lines by which a user can check the reading against the file."""
        facts = [(_("Sheet"), self.sheet)] if self.sheet else []
        span = _("{first} to {last}, from column “{column}”").format(
            first=format_date(self.dates[0]),
            last=format_date(self.dates[-1]),
            column=self.date_column,
        )
        facts.append((_("Dates"), span))
        for name, total in self.totals.items():
            text = (
                _("{total} in all, one for each row")
                if self.columns[name] == [ROWS]
                else _("{total} in all, from column “{column}”")
            ).format(total=format_number(total), column=" + ".join(self.columns[name]))
            facts.append((_(SERIES_LABELS[name]), text if self.columns[name] else "0"))
        if self.filters:
            facts.append((_("Only rows with"), format_clauses(self.filters)))
        if self.age_from:
            facts.append((_("Age groups"), describe_groups(self.age_from)))
        return facts

    def periods(self, name: str | None = None, keep_opening: bool = False) -> list[Period]:
        """The days that each count covers.

        A running total's first figure is dropped, unless `keep_opening`, when it plainly holds
        all that went before.
        """
        name = name or next(iter(self.counts))
        counts, of_all = self.counts[name], (self.whole or self).counts[name]
        gaps = [(later - earlier).days for earlier, later in pairwise(self.dates)] or [1]
        if self.stated_days:
            lengths = self.stated_days
        elif self.cumulative and not self.dates_start_periods:
            lengths = [min(gaps[0], _LONGEST_PERIOD_DAYS), *gaps]
        else:
            beside = [gaps[0], *gaps] if self.dates_end_periods else [*gaps, gaps[-1]]
            lengths = [_period_days(beside, index) for index in range(len(self.dates))]
        is_end = self.dates_end_periods or (self.cumulative and not self.dates_start_periods)
        periods = [
            Period(date + datetime.timedelta(0 if is_end else days - 1), days, count)
            for date, days, count in zip(self.dates, lengths, counts, strict=False)
        ]
        is_backlog = self.cumulative and len(counts) > 1 and of_all[0] > 1.5 * max(of_all[1:8])
        return periods[1:] if is_backlog and not keep_opening else periods

    def daily(
        self, name: str | None = None, keep_opening: bool = False
    ) -> tuple[datetime.date, list[float | None]]:
        """The first day, and a count for each day from it: None where the file has no figure."""
        by_day: dict[int, float] = {}
        for period in self.periods(name, keep_opening):
            for back in range(period.days):
                day = period.last_day.toordinal() - back
                by_day[day] = by_day.get(day, 0.0) + period.amount / period.days
        days = range(min(by_day), max(by_day) + 1)
        return datetime.date.fromordinal(days[0]), [by_day.get(day) for day in days]


def _period_days(gaps: list[int], index: int) -> int:
    """A gap is a period if the rows around keep that rhythm, and else just missing days."""
    gap = gaps[index]
    nearby = gaps[max(0, index - 3) : index + 4]
    usual = median_low(nearby)
    if gap == 7 and 7 in gaps[max(0, index - 1) : index] + gaps[index + 1 : index + 2]:
        return 7
    if 28 <= usual <= _LONGEST_PERIOD_DAYS:
        return min(gap, _LONGEST_PERIOD_DAYS)
    if usual < 6:
        return 1
    return min(gap, 14 if min(nearby) == 14 else 7)
