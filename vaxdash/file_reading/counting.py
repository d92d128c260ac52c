"""From a chosen measure to its new count on each date."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from vaxdash.file_reading import row_terms
from vaxdash.file_reading.accumulation import how_counted
from vaxdash.file_reading.breakdown import ByDate, label_columns, without_double_counts
from vaxdash.file_reading.headers import counting_style
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.mixtures import refuse_mixtures
from vaxdash.file_reading.new_counts import new_counts, separate_series
from vaxdash.file_reading.options import EVERY_VALUE, ROWS, Counts, Kind, ReadOptions
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.rows import Entry, Rows, read_rows
from vaxdash.file_reading.timeline import Timeline


@dataclass(frozen=True)
class Counted:
    """One measure, from its rows to its new count on each date."""

    wanted: str
    timeline: Timeline
    measure: Measure
    series: list[list[Entry]]  # the rows used, one list for each region or product
    by_date: ByDate
    counts: Counts
    rows: Rows

    @property
    def entries(self) -> list[Entry]:
        return [entry for one in self.series for entry in one]


def on_dates(counted: Sequence[Counted], dates: Sequence[datetime.date]) -> list[float]:
    return [round(sum(one.by_date.get(day, 0.0) for one in counted), 6) for day in dates]


class Counter:
    def __init__(
        self,
        kind: Kind,
        timeline: Timeline,
        chosen: dict[str, list[Measure]],
        filters: dict[str, set[str]],
        options: ReadOptions,
    ) -> None:
        self.kind, self.timeline, self.options = kind, timeline, options
        used = {name for group in chosen.values() for m in group for name in (m.column, m.label)}
        self.labels = label_columns(timeline.table, timeline.time_columns | set(filter(None, used)))
        self._unfiltered = [name for name in self.labels if name not in filters]
        self._may_hold_totals = [n for n in self.labels if not is_settled(filters.get(n, set()))]
        if ROWS in used:  # no person is the total of others
            self.labels = self._unfiltered = self._may_hold_totals = []
        # How columns with matching headers count, for when a column's figures fit either way.
        self._styles: dict[str, Counts] = {}

    def count(self, wanted: str, measures: Sequence[Measure], remarks: Remarks) -> list[Counted]:
        # The largest age group shows best how they all count.
        table = self.timeline.table
        counted: list[Counted | None] = []
        for measure in measures:
            counts = self.options.counts
            for part in sorted(measure.parts, key=lambda p: -p.total(table)) or [measure]:
                rows = read_rows(self.timeline, part, self.options, remarks)
                refuse_mixtures(
                    table,
                    rows.entries,
                    self.labels,
                    self._unfiltered,
                    self.options.disease,
                    part.description,
                    is_supply=self.kind == "deliveries",
                )
                counted.append(one := self.count_rows(wanted, part, rows, counts, remarks))
                counts = one.counts if one else counts
        return list(filter(None, counted))

    def count_rows(
        self, wanted: str, measure: Measure, rows: Rows, counts: Counts | None, remarks: Remarks
    ) -> Counted | None:
        table = self.timeline.table
        entries = without_double_counts(table, rows.entries, self._may_hold_totals, remarks)
        if not entries:
            return None
        series = separate_series(table, entries, self.labels)
        style = counting_style(measure.description)
        like = self._styles.get(style)
        counts = counts or how_counted(self.kind, table, measure, series, remarks, like)
        self._styles.setdefault(style, counts)
        by_date = new_counts(table, measure, series, counts, self.options, remarks)
        return Counted(wanted, self.timeline, measure, series, by_date, counts, rows)


def is_settled(filter_values: set[str]) -> bool:
    """The user has said which of a column's rows to add up."""
    return EVERY_VALUE in filter_values or (
        len(filter_values) > 1 and not any(map(row_terms.is_total_label, filter_values))
    )
