"""Dated counts from a file as an official saved it, for the page and the command alike."""

import datetime
from collections.abc import Sequence

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.accumulation import how_counted_question
from vaxdash.file_reading.breakdown import label_columns
from vaxdash.file_reading.by_age import counts_by_age
from vaxdash.file_reading.cells import Sheet
from vaxdash.file_reading.checks import check_count, check_population
from vaxdash.file_reading.choice import NoLikelyColumn, likeliest_measure, named_measures
from vaxdash.file_reading.counting import Counter, on_dates
from vaxdash.file_reading.dated_table import NoDates
from vaxdash.file_reading.headers import is_no_count
from vaxdash.file_reading.line_list import count_the_rows, is_line_list, is_regular, people_counted
from vaxdash.file_reading.measures import Measure, all_measures, whole_column
from vaxdash.file_reading.options import EVERY_VALUE, ROWS, AmbiguousFileError, Kind, ReadOptions
from vaxdash.file_reading.periods import SUNDAY
from vaxdash.file_reading.reading import SERIES, Offers, Reading, Remarks
from vaxdash.file_reading.rows import offered_filters, parse_filters, rows_passing
from vaxdash.file_reading.table import read_sheets, sheet_named
from vaxdash.file_reading.timeline import Timeline, find_timeline
from vaxdash.text.language import _


def read_series(
    kind: Kind,
    content: bytes,
    options: ReadOptions | None = None,
    offers: Offers | None = None,
    people: float | None = None,
) -> Reading:
    """Raises AmbiguousFileError if the file reads several ways, and InputError if it reads none.

    `offers` is filled with the sheets, columns and filters found, even when this raises.
    `people` is the place's population, against which the totals are checked.
    """
    options, offers = options or ReadOptions(), offers or Offers()
    if options.year == "none":
        options = options.model_copy(update={"bad_rows": "leave-out"})
    sheets = read_sheets(content, options.encoding)
    offers.sheets.extend(sheet.name for sheet in sheets if sheet.name)
    if options.sheet is not None and offers.sheets:
        sheet = sheet_named(sheets, options.sheet)
    else:
        sheet = _likeliest_sheet(kind, [s for s in sheets if not s.hidden] or sheets, options)
    reading = _read_sheet(kind, sheet, options, offers)
    if people is not None:
        check_population(reading, people)
    return reading


def _likeliest_sheet(kind: Kind, sheets: Sequence[Sheet], options: ReadOptions) -> Sheet:
    if len(sheets) == 1:
        return sheets[0]
    dated, likely, refusal = [], [], NoDates()
    for sheet in sheets:
        try:
            _read_sheet(kind, sheet, options, Offers())
        except NoDates as error:
            refusal = error if error.is_explained else refusal
            continue
        except NoLikelyColumn:
            dated.append(sheet)
            continue
        except InputError:
            pass  # it may be the right sheet with a fault, so it is not passed over
        likely.append(sheet)
    candidates = likely or dated
    if not candidates:
        raise refusal
    if len(candidates) > 1:
        raise AmbiguousFileError(
            _("Which sheet do you want?"), "sheet", [s.name for s in candidates]
        )
    return candidates[0]


def _read_sheet(kind: Kind, sheet: Sheet, options: ReadOptions, offers: Offers) -> Reading:
    remarks = Remarks(accepted=options.accept)
    whole = find_timeline(kind, sheet, options, remarks)
    _offer(whole, kind, offers)
    filters = parse_filters(whole.table, options.where)
    timeline = whole.keep(rows_passing(whole.table, filters, remarks))
    if lists_people := is_line_list(kind, whole, options):
        timeline, options = people_counted(kind, timeline, set(filters), options, remarks)
    measures = _measures(kind, timeline, lists_people)
    chosen = _chosen_measures(kind, timeline, measures, options)
    counter = Counter(kind, timeline, chosen, filters, options)
    counted = {name: counter.count(name, group, remarks) for name, group in chosen.items()}
    everything = [one for group in counted.values() for one in group]
    dates = sorted({date for one in everything for date in one.by_date})
    if not dates:
        raise InputError(_("No row has both a date and a count."))
    if len({one.counts for one in everything}) > 1:
        # One column may be too short to judge, but two in one file seldom differ.
        _refuse_mixed_styles(chosen)
    for one in everything:
        check_count(one, options, remarks)

    rows = {entry.row for one in everything for entry in one.entries}
    _account_for_rows(timeline, {timeline.table.lines[row] for row in rows}, remarks)
    days = {dated.start: dated.days for row in rows if (dated := timeline.dates[row])}
    has_periods = max(days.values(), default=1) > 1
    if set(days.values()) == {7} and all(day.weekday() == SUNDAY for day in days):
        remarks.note(_("Each week is dated by its first day, a Sunday."))
    elif has_periods:
        remarks.note(_("Each week or month is dated by its first day."))
    if lists_people and len(lengths := set(days.values())) == 1 and (step := min(lengths)) <= 7:
        span = range(0, (dates[-1] - dates[0]).days + 1, step)
        days |= {dates[0] + datetime.timedelta(offset): step for offset in span}
        dates = sorted(days)
    age_from, by_age = counts_by_age(counter, counted, measures, dates)
    return Reading(
        dates=dates,
        counts={name: on_dates(group, dates) for name, group in counted.items()},
        sheet=sheet.name,
        date_column=timeline.column,
        columns={name: [measure.name for measure in group] for name, group in chosen.items()},
        cumulative=any(one.counts == "cumulative" for one in everything),
        dates_start_periods=has_periods,
        dates_end_periods=not has_periods and terms.PERIOD_END.found_in(timeline.column),
        remarks=remarks,
        stated_days=[days[d] for d in dates] if all(days.get(d, 1) > 1 for d in dates) else [],
        filters=tuple(one for one in options.where if not one.endswith(f"={EVERY_VALUE}")),
        lists_people=lists_people,
        age_from=age_from,
        counts_by_age=by_age,
    )


def _offer(timeline: Timeline, kind: Kind, offers: Offers) -> None:
    table = timeline.table
    measures = all_measures(table, timeline.time_columns, SERIES[kind][0])
    offers.date_columns.extend(timeline.alternatives)
    offers.columns.update({measure.name: measure.name for measure in measures})
    if kind != "deliveries":
        offers.columns.update(count_the_rows())
    dated = timeline.dated_rows()
    labels = label_columns(dated, timeline.time_columns | {m.column for m in measures})
    offers.filters.extend(offered_filters(dated, labels))


def _measures(kind: Kind, timeline: Timeline, lists_people: bool) -> list[Measure]:
    table, wanted = timeline.dated_rows(), SERIES[kind][0]
    if not lists_people:
        return all_measures(table, timeline.time_columns, wanted)
    if kind != "doses":
        return [whole_column(table, ROWS)]
    return all_measures(table, timeline.time_columns, wanted, counts=[ROWS])


def _chosen_measures(
    kind: Kind, timeline: Timeline, measures: list[Measure], options: ReadOptions
) -> dict[str, list[Measure]]:
    table = timeline.dated_rows()
    if kind != "doses" and [measure.name for measure in measures] == [ROWS]:
        return {SERIES[kind][0]: measures}
    first = tuple(name for name in options.column if name != ROWS or kind != "doses")
    answers = (("column", first), ("second_column", options.second_column))
    chosen: dict[str, list[Measure]] = {}
    for name, (option, named) in zip(SERIES[kind], answers, strict=False):
        taken = [measure for group in chosen.values() for measure in group]
        free = [measure for measure in measures if measure not in taken]
        if named:
            chosen[name] = named_measures(timeline.table, measures, named, option)
            continue
        try:
            chosen[name] = [likeliest_measure(table, free, name, timeline.column, options.disease)]
        except NoLikelyColumn as question:
            has_days = any(dated and dated.days == 1 for dated in timeline.dates)
            may_list_people = not is_regular(timeline) or any(is_no_count(m.name) for m in measures)
            if kind != "deliveries" and option == "column" and has_days and may_list_people:
                question.choices |= count_the_rows()
            if not question.choices:
                raise NoDates from question
            raise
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
