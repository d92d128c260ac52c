"""Dated counts from a file as an official saved it, for the page and the command alike."""

from collections import defaultdict
from collections.abc import Sequence

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.accumulation import how_counted_question
from vaxdash.file_reading.breakdown import ByDate, label_columns, without_double_counts
from vaxdash.file_reading.cells import Sheet
from vaxdash.file_reading.measures import (
    Measure,
    NoLikelyColumn,
    all_measures,
    header_style,
    likeliest_measure,
    named_measures,
)
from vaxdash.file_reading.new_counts import new_counts
from vaxdash.file_reading.options import EVERY_VALUE, AmbiguousFileError, Counts, Kind, ReadOptions
from vaxdash.file_reading.reading import SERIES, Offers, Reading, Remarks
from vaxdash.file_reading.rows import (
    MOST_VALUES_OFFERED,
    filter_choices,
    filtered,
    parse_filters,
    read_entries,
)
from vaxdash.file_reading.table import read_sheets, sheet_named
from vaxdash.file_reading.timeline import NoDates, Timeline, find_timeline
from vaxdash.text.language import _


def read_series(
    kind: Kind, content: bytes, options: ReadOptions | None = None, offers: Offers | None = None
) -> Reading:
    """Raises AmbiguousFileError if the file reads several ways, and InputError if it reads none.

    `offers` is filled with the sheets, columns and filters found, even when this raises.
    """
    options, offers = options or ReadOptions(), offers or Offers()
    sheets = read_sheets(content, options.encoding)
    offers.sheets.extend(sheet.name for sheet in sheets if sheet.name)
    if options.sheet is not None and offers.sheets:
        sheet = sheet_named(sheets, options.sheet)
    else:
        sheet = _likeliest_sheet(kind, [s for s in sheets if not s.hidden] or sheets, options)
    return _read_sheet(kind, sheet, options, offers)


def _likeliest_sheet(kind: Kind, sheets: Sequence[Sheet], options: ReadOptions) -> Sheet:
    if len(sheets) == 1:
        return sheets[0]
    dated, likely = [], []
    for sheet in sheets:
        try:
            _read_sheet(kind, sheet, options, Offers())
        except NoDates:
            continue
        except NoLikelyColumn:
            dated.append(sheet)
            continue
        except InputError:
            pass  # it may be the right sheet with a fault, so it is not passed over
        likely.append(sheet)
    candidates = likely or dated
    if not candidates:
        raise NoDates
    if len(candidates) > 1:
        raise AmbiguousFileError(
            _("Which sheet do you want?"), "sheet", [s.name for s in candidates]
        )
    return candidates[0]


def _read_sheet(kind: Kind, sheet: Sheet, options: ReadOptions, offers: Offers) -> Reading:
    remarks = Remarks()
    whole = find_timeline(sheet, options)
    _offer(whole, kind, offers)
    filters = parse_filters(whole.table, options.where)
    timeline = filtered(whole, filters, remarks)
    table = timeline.table
    chosen = _chosen_measures(kind, timeline, options)
    used = {name for group in chosen.values() for m in group for name in (m.column, m.label or "")}
    labels = label_columns(table, timeline.time_columns | used)
    unsettled = [name for name in labels if not _is_settled(filters.get(name, set()))]

    sums: dict[str, ByDate] = {}
    styles: dict[Measure, Counts] = {}
    used_lines: set[int] = set()
    for name, measures in chosen.items():
        sums[name] = defaultdict(float)
        for measure in measures:
            entries = read_entries(timeline, measure, options, remarks)
            entries = without_double_counts(table, entries, unsettled, remarks)
            if entries:
                alike = (s for m, s in styles.items() if header_style(m) == header_style(measure))
                counts, styles[measure] = new_counts(
                    kind, table, measure, entries, labels, options, remarks, next(alike, None)
                )
                used_lines.update(table.lines[entry.row] for entry in entries)
                for date, count in counts.items():
                    sums[name][date] += count
    dates = sorted({date for counts in sums.values() for date in counts})
    if not dates:
        raise InputError(_("No row has both a date and a count."))
    if len(set(styles.values())) > 1:
        # One column may be too short to judge, but two in one file seldom differ.
        _refuse_mixed_styles(chosen)
    _account_for_rows(timeline, used_lines, remarks)

    spans = {
        dated.span
        for dated, line in zip(timeline.dates, table.lines, strict=True)
        if dated and line in used_lines
    } or {"day"}
    if spans != {"day"}:
        remarks.note(_("Each week or month is dated by its first day."))
    return Reading(
        dates=dates,
        counts={name: [round(by.get(day, 0.0), 6) for day in dates] for name, by in sums.items()},
        sheet=sheet.name,
        date_column=timeline.column,
        columns={name: [measure.name for measure in group] for name, group in chosen.items()},
        cumulative="cumulative" in styles.values(),
        dates_start_periods=spans != {"day"},
        dates_end_periods=spans == {"day"} and terms.PERIOD_END.found_in(timeline.column),
        remarks=remarks,
    )


def _is_settled(filter_values: set[str]) -> bool:
    """The user has said which of a column's rows to add up."""
    return EVERY_VALUE in filter_values or (
        len(filter_values) > 1 and not any(map(terms.is_total_label, filter_values))
    )


def _offer(timeline: Timeline, kind: Kind, offers: Offers) -> None:
    table = timeline.table
    measures = all_measures(table, timeline.time_columns, SERIES[kind][0])
    offers.date_columns.extend(timeline.alternatives)
    offers.columns.extend(measure.name for measure in measures)
    dated = table.keep([row for row, date in enumerate(timeline.dates) if date])
    for name in label_columns(dated, timeline.time_columns | {m.column for m in measures}):
        if 1 < len(set(dated.columns[name])) <= MOST_VALUES_OFFERED:
            offers.filters.extend(filter_choices(dated, name))


def _chosen_measures(
    kind: Kind, timeline: Timeline, options: ReadOptions
) -> dict[str, list[Measure]]:
    table = timeline.table
    dated = table.keep([row for row, date in enumerate(timeline.dates) if date])
    measures = all_measures(dated, timeline.time_columns, SERIES[kind][0])
    answers = (("column", options.column), ("second_column", options.second_column))
    chosen: dict[str, list[Measure]] = {}
    for name, (option, named) in zip(SERIES[kind], answers, strict=False):
        taken = [measure for group in chosen.values() for measure in group]
        free = [measure for measure in measures if measure not in taken]
        if named:
            chosen[name] = named_measures(table, measures, named, option)
        else:
            chosen[name] = [likeliest_measure(dated, free, name, timeline.column)]
    return chosen


def _refuse_mixed_styles(chosen: dict[str, list[Measure]]) -> None:
    headers = [measure.description for group in chosen.values() for measure in group]
    stated = (terms.CUMULATIVE, terms.NEW, terms.PEOPLE_SO_FAR)
    if not all(any(style.found_in(header) for style in stated) for header in headers):
        raise how_counted_question(", ".join(m.name for g in chosen.values() for m in g))


def _account_for_rows(timeline: Timeline, used_lines: set[int], remarks: Remarks) -> None:
    """Each row is used, or left out for one reason: a row used for one series counts as used."""
    table = timeline.table
    seen = used_lines - remarks.left_out.get("repeat", set())
    remarks.leave_out("filter", *set(table.lines).difference(*remarks.left_out.values()))
    for reason, lines in list(remarks.left_out.items()):
        lines -= seen if reason != "unreadable" else set()
        seen |= lines
        if not lines:
            del remarks.left_out[reason]
        elif reason not in ("filter", "part") and min(lines) in table.lines:
            remarks.first_rows[reason] = table.row_text(table.lines.index(min(lines)))
