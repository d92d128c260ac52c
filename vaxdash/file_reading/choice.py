"""Which of a table's measures is the one wanted: one that its header vouches for, or a question."""

from collections.abc import Sequence
from dataclasses import replace

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.diseases import diseases_in, names_another_disease, names_disease
from vaxdash.file_reading.headers import (
    HeaderMatch,
    counting_style,
    fit,
    is_no_count,
    topics_in,
    unexplained,
)
from vaxdash.file_reading.measures import Measure, whole_column
from vaxdash.file_reading.options import EVERY_VALUE, NO_COLUMN, AmbiguousFileError
from vaxdash.file_reading.table import SheetTable, closest
from vaxdash.text.language import N_, _

_MOST_COLUMNS_ADDED = 8
WHICH_COLUMN = {
    "doses": N_("Which column holds the doses delivered?"),
    "first_doses": N_("Which column holds the first doses?"),
    "second_doses": N_("Which column holds the second doses?"),
    "admissions": N_("Which column holds the new hospital admissions?"),
    "deaths": N_("Which column holds the deaths?"),
    "cases": N_("Which column holds the new cases?"),
}


class NoLikelyColumn(AmbiguousFileError):
    """No header names what is wanted, so this may well be the wrong sheet."""


def sum_of_columns(names: Sequence[str]) -> dict[str, str]:
    """An answer that adds a few columns up."""
    joined = " + ".join(names)
    return {joined: joined} if 1 < len(names) <= _MOST_COLUMNS_ADDED else {}


def separate_names(answers: Sequence[str], table: SheetTable) -> list[str]:
    names = []
    for answer in answers:
        parts = answer.split(" + ")
        is_sum = answer not in table.columns and all(closest(p, table.columns) for p in parts)
        names += parts if is_sum else [answer]
    return names


def named_measures(
    table: SheetTable, measures: Sequence[Measure], names: Sequence[str], option: str
) -> list[Measure]:
    """The user's choice: a listed measure, or any column at all."""
    parts = [part for measure in measures for part in measure.parts]
    by_name = {measure.name: measure for measure in [*parts, *measures]}
    chosen = []
    for wanted in separate_names(names, table):
        if (name := closest(wanted, by_name)) is not None:
            chosen.append(_marked_if_sum(table, measures, by_name[name]))
        elif wanted == EVERY_VALUE and parts:
            chosen += [measure for measure in measures if measure.parts]
        elif option != "second_column" or wanted != NO_COLUMN:
            column = table.named(wanted, option)
            of_column = [measure for measure in measures if measure.column == column]
            if len(of_column) > 1:  # adding different measures up would mean nothing
                message = _("“{name}” holds several different counts. Which one?")
                raise AmbiguousFileError(
                    message.format(name=column), option, [m.name for m in of_column]
                )
            chosen.append(whole_column(table, column))
    return list(dict.fromkeys(chosen))


def likeliest_measure(
    table: SheetTable,
    measures: Sequence[Measure],
    wanted: str,
    date_column: str,
    disease: str | None,
) -> Measure:
    fits = {measure: fit(measure.description, wanted) for measure in measures}
    # A file about one disease needs no more said, unless the user has named another.
    named = {name for m in measures if fits[m] for name in diseases_in(m.description)}
    if (
        disease
        or len(named) > 1
        or "other" in named
        or len(set(fits.values()) - {HeaderMatch.NO}) > 1
    ):
        fits |= {
            m: HeaderMatch.NO for m in measures if names_another_disease(m.description, disease)
        }
    likely = _likely(fits, wanted, date_column)
    chosen = likely and (_the_whole(table, likely, wanted, disease) or _their_sum(table, fits))
    # Beside other diseases' columns, plain "deaths" may be those of every cause.
    is_of_others = (
        disease and named and not any(names_disease(m.description, disease) for m in fits)
    )
    if chosen and not is_of_others:
        return _marked_if_sum(table, measures, chosen)
    raise _which_column(fits, wanted, AmbiguousFileError if likely else NoLikelyColumn)


def _which_column(
    fits: dict[Measure, HeaderMatch], wanted: str, error: type[AmbiguousFileError]
) -> AmbiguousFileError:
    """Offers every measure, the likeliest first."""
    ranked = sorted(fits, key=lambda measure: (not fits[measure], is_no_count(measure.description)))
    choices = {measure.name: measure.name for measure in ranked}
    message = _(WHICH_COLUMN[wanted])
    if ranked and is_no_count(ranked[0].description):
        message = f"{not_a_count(ranked[0].name)} {message}"
    choices |= sum_of_columns([measure.name for measure in _possible_parts(fits, wanted)])
    if wanted == "second_doses":
        return error(message, "second_column", choices | {NO_COLUMN: NO_COLUMN})
    if wanted != "first_doses" and sum(bool(measure.parts) for measure in fits) > 1:
        choices[EVERY_VALUE] = _("Add up all the columns by age")
    return error(message, "column", choices)


def _possible_parts(fits: dict[Measure, HeaderMatch], wanted: str) -> list[Measure]:
    """Such as a column for each product, or for deaths in hospital and at home."""
    parts = [
        measure
        for measure in fits
        if fits[measure] or (wanted == "doses" and row_terms.BRANDS.found_in(measure.name))
    ]
    rests = {unexplained(measure.description, wanted) for measure in parts}
    are_alike = len({counting_style(measure.description) for measure in parts}) == 1
    are_plain = not any(m.label or m.parts or terms.PLANNED.found_in(m.name) for m in parts)
    return parts if are_alike and are_plain and len(rests) == len(parts) and all(rests) else []


def not_a_count(name: str) -> str:
    return _("“{name}” looks like an age, an ID, a mean or a rate, not a count.").format(name=name)


def _likely(fits: dict[Measure, HeaderMatch], wanted: str, date_column: str) -> list[Measure]:
    """The measures that fit best, unless the rest of the table speaks against them."""
    best = max(fits.values(), default=HeaderMatch.NO)
    others = [measure.description for measure in fits if not fits[measure]]
    likely = [measure for measure in fits if fits[measure] == best]
    is_plain_total = best == HeaderMatch.BARE and not terms.VIALS.found_in(likely[0].description)
    if is_plain_total and any(topics_in(other) - {"other"} for other in others):
        return []  # a bare "total" beside first and second doses is not a delivery
    if wanted == "doses" and best < HeaderMatch.STATED:
        if best == HeaderMatch.BARE and likely[0].parts:
            return []  # shipments have no ages
        beside_first_doses = any(fit(other, "first_doses") for other in others)
        if topics_in(date_column) == {"given"} or beside_first_doses:
            return []
    if wanted == "doses" and all(terms.PLANNED.found_in(m.description) for m in likely):
        # What came may stand beside the plan under a plainer name.
        rest = [measure for measure in fits if measure not in likely]
        if any(fits[m] == HeaderMatch.LIKELY or terms.ACTUAL.found_in(m.name) for m in rest):
            return []
    return likely if best else []


def _the_whole(
    table: SheetTable, likely: list[Measure], wanted: str, disease: str | None
) -> Measure | None:
    """The measure with the plainest header, if each of the others is a part of it."""
    # "New deaths" and "total deaths" are one family; "deaths, men" is another.
    families: dict[frozenset[str], list[Measure]] = {}
    for measure in likely:
        rest = unexplained(measure.description, wanted)
        if names_disease(measure.description, disease):
            rest -= unexplained(disease or "", wanted)
        families.setdefault(rest, []).append(measure)
    plainest = min(families, key=len)
    ours = [measure for measure in likely if names_disease(measure.description, disease)]
    if not wanted.endswith("doses") and set() < set(ours) & set(families[plainest]) < set(
        families[plainest]
    ):
        # Beside a column that names the disease, the others count other patients too.
        return _the_whole(table, ours, wanted, disease)
    family = families.pop(plainest)
    chosen = _new_or_running(table, [m for m in family if not m.parts] or family, wanted)
    if chosen and all(
        plainest < rest and _are_parts(table, rivals, rest - plainest, chosen)
        for rest, rivals in families.items()
    ):
        return chosen
    return None


def _their_sum(table: SheetTable, fits: dict[Measure, HeaderMatch]) -> Measure | None:
    """Of a column for each product and a total, the total."""
    best = max(fits.values())
    for total in fits:
        parts = [measure for measure in fits if fits[measure] == best and measure != total]
        if terms.TOTAL.found_in(total.name) and fits[total] and _adds_up(table, parts, total):
            return replace(total, sums_columns=True)
    return None


def _adds_up(table: SheetTable, parts: Sequence[Measure], whole: Measure) -> bool:
    return len(parts) > 1 and sum(part.total(table) for part in parts) == whole.total(table)


def _marked_if_sum(table: SheetTable, measures: Sequence[Measure], chosen: Measure) -> Measure:
    parts = [measure for measure in measures if measure != chosen]
    is_sum = counting_style(chosen.description) == "total" and _adds_up(table, parts, chosen)
    return replace(chosen, sums_columns=True) if is_sum else chosen


def _are_parts(
    table: SheetTable, rivals: list[Measure], extra_words: frozenset[str], ours: Measure
) -> bool:
    """Whether longer headers name a part of the count, rather than another version of it."""
    return terms.BREAKDOWN.found_in(" ".join(extra_words)) or all(
        rival.total(table) < 0.5 * ours.total(table)
        for rival in rivals
        if counting_style(ours.description) == counting_style(rival.description)
    )


def _new_or_running(table: SheetTable, family: list[Measure], wanted: str) -> Measure | None:
    """Of one count given in several ways, the way that loses least."""
    by_style: dict[str, Measure] = {}
    for measure in family:
        twin = by_style.setdefault(counting_style(measure.description), measure)
        if twin != measure and twin.figures(table) != measure.figures(table):
            return None
    if len(by_style) > 1:
        by_style.pop("weekly", None)
    new = by_style.get("new") or by_style.get("") or by_style.get("total")
    running = by_style.get("cumulative") or by_style.get("total") or by_style.get("")
    if new is None or running is None or new == running:
        return new or running or family[0]
    counts, totals = new.figures(table), running.figures(table)
    accumulates = _accumulates(counts, totals)
    if (by_style.get(""), by_style.get("total")) == (new, running) and not accumulates:
        return None
    if not wanted.endswith("doses") or len(counts) != len(totals):
        return new
    # Doses are all needed: those on days with no figure, and those before the file begins.
    has_gaps = any(c is None and t for c, t in zip(counts, totals, strict=True))
    starts_late = wanted != "doses" and max(filter(None, totals), default=0) > new.total(table)
    is_smoothed = terms.PEOPLE_SO_FAR.found_in(running.name) and not accumulates
    return replace(running, has_daily_twin=True) if has_gaps or starts_late or is_smoothed else new


def _accumulates(counts: list[float | None], totals: list[float | None]) -> bool:
    """Whether most rows' total, less their count, is another row's total."""
    seen = {0.0, *totals}
    pairs = [(c, t) for c, t in zip(counts, totals, strict=False) if c and t is not None]
    return 2 * sum(total - count in seen for count, total in pairs) >= len(pairs)
