"""`vaxdash read`: an official's file as tidy CSV."""

import argparse
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from vaxdash.errors import InputError
from vaxdash.file_reading.limits import MAX_FILE_BYTES
from vaxdash.file_reading.options import (
    AmbiguousFileError,
    BadRows,
    Calendar,
    Counts,
    DateOrder,
    DecimalMark,
    Doubt,
    Falls,
    Kind,
    PeriodName,
    ReadOptions,
    Repeats,
)

if TYPE_CHECKING:
    from vaxdash.file_reading.population import PeopleByAge
    from vaxdash.file_reading.reading import Reading

_MOST_FILTERS_SHOWN = 40


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "read",
        help="print a file of deliveries, doses, admissions, deaths, cases or ages as tidy CSV",
        description="Print a CSV, TSV, xlsx, xls or ods file as tidy CSV. What was used and left "
        "out goes to standard error. A file that reads more than one way gets a question, "
        "with exit status 2 and the options that answer it.",
    )
    add = parser.add_argument
    add("kind", choices=[*get_args(Kind), "population"], metavar="KIND", help="one of: %(choices)s")
    add("file", metavar="FILE", help="the file, or - for standard input")
    add("--sheet", metavar="S", help="a sheet's name, or its position from 1")
    add("--column", metavar="C", action="append", help="the counts, or first doses; repeat to add")
    add("--second-column", metavar="C", action="append", help="the second doses, or 'none'")
    add("--date-column", metavar="C", help="the dates")
    add(
        "--where",
        metavar="COL=VALUE",
        action="append",
        type=_condition,
        help="keep only these rows; repeat for more columns or values; COL!=VALUE leaves them "
        "out; COL=* adds all rows up",
    )
    add("--date-order", choices=get_args(DateOrder), help="the order of day, month and year")
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark")
    add("--counts", choices=get_args(Counts), help="new on each date, running totals or 7-day sums")
    add("--bad-rows", choices=get_args(BadRows), help="for an unreadable count or a missing date")
    add("--repeats", choices=get_args(Repeats), help="for identical rows")
    add("--disease", metavar="NAME", help="whose columns are preferred (default: COVID-19)")
    add("--scenario", metavar="FILE", help="gives the disease, and the population to check against")
    add("--period", choices=get_args(PeriodName), help="what 2021-03 is")
    add("--calendar", choices=get_args(Calendar), help="of the dates, if not the Gregorian one")
    add("--year", metavar="Y", type=_year, help="of the earliest date that has none, or 'none'")
    add("--unit", metavar="N", type=_unit, help="what a figure of 1 stands for, such as 1000")
    add("--falls", choices=get_args(Falls), help="what a deep fall in a running total is")
    add("--accept", choices=get_args(Doubt), action="append", help="read on despite this doubt")
    add("--by-age", action="store_true", help="print a row for each date and age group")
    add("--encoding", metavar="E", help="of a text file, such as cp1250")
    parser.set_defaults(handler=print_tidy_csv)


def _condition(text: str) -> str:
    if "=" not in text:
        raise argparse.ArgumentTypeError("write it as COL=VALUE, such as region=Ontario")
    return text


def _year(text: str) -> int | str:
    if text != "none" and not re.fullmatch(r"(19|20)[0-9]{2}", text):
        raise argparse.ArgumentTypeError("write a year in full, such as 2021")
    return text if text == "none" else int(text)


def _unit(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,8}", text):
        raise argparse.ArgumentTypeError("write a whole number, such as 1000")
    return int(text)


def print_tidy_csv(arguments: argparse.Namespace) -> int:
    given = {name: getattr(arguments, name) for name in ReadOptions.model_fields}
    options = ReadOptions(**{name: value for name, value in given.items() if value is not None})
    people = None
    if arguments.scenario:
        disease, people = _disease_and_people(arguments.scenario)
        options = options.model_copy(update={"disease": options.disease or disease})
    try:
        reading, rows = _read(arguments, options, people)
    except AmbiguousFileError as question:
        raise InputError(f"{arguments.file}: {_with_answers(question)}") from question
    except InputError as error:
        raise InputError(f"{arguments.file}: {error.message}") from error

    for row in rows:
        print(*map(_plain, row), sep=",")
    facts = [f"{label}: {text}" for label, text in reading.facts()]
    remarks = [*reading.remarks.notes, *reading.remarks.left_out_sentences()]
    print(*map(_printable, facts + remarks), sep="\n", file=sys.stderr)
    return 0


def _disease_and_people(file: str) -> tuple[str, float]:
    from vaxdash.file_reading.diseases import wanted_disease
    from vaxdash.loading.load import read_scenario

    try:
        scenario = read_scenario(_content(file))
    except InputError as error:
        raise InputError(f"{file}: {error}") from error
    return wanted_disease(scenario.disease), sum(scenario.place.population)


def _read(
    arguments: argparse.Namespace, options: ReadOptions, people: float | None
) -> "tuple[Reading | PeopleByAge, list[Sequence[object]]]":
    # Late, so that other commands start fast.
    from vaxdash.file_reading.population import read_people_by_age
    from vaxdash.file_reading.reader import read_series

    content = _content(arguments.file)
    if arguments.kind == "population":
        ages = read_people_by_age(content, options, expected_people=people)
        return ages, [("age_from", "population"), *zip(ages.age_from, ages.people, strict=True)]
    reading = read_series(arguments.kind, content, options, people=people)
    if not arguments.by_age:
        rows = zip(reading.dates, *reading.counts.values(), strict=True)
        return reading, [("date", *reading.counts), *rows]
    if not reading.age_from:
        raise InputError("No age groups that add up to the counts were found. Leave out --by-age.")
    return reading, [("date", "age_from", *reading.counts)] + [
        (date, age, *(groups[group][row] for groups in reading.counts_by_age.values()))
        for row, date in enumerate(reading.dates)
        for group, age in enumerate(reading.age_from)
    ]


def _plain(value: object) -> object:
    return f"{value + 0.0:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else value


def _content(file: str) -> bytes:
    """One byte past the limit is enough for the reader to refuse it."""
    if file == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    try:
        with Path(file).open("rb") as source:
            return source.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}.") from error


def _with_answers(question: AmbiguousFileError) -> str:
    flag = "--" + question.option.replace("_", "-")
    lines = [question.message]
    if question.choices:
        lines.append("Answer with one of:")
    most = _MOST_FILTERS_SHOWN if question.option == "where" else len(question.choices)
    for value, label in list(question.choices.items())[:most]:
        lines.append(f"  {flag} {shlex.quote(value)}" + f"   ({label})" * (label not in value))
    if len(question.choices) > most:
        lines.append("  and more of the same form")
    if question.option.endswith("column") and question.option != "date_column":
        lines.append(f"Give {flag} more than once to add columns up.")
    return "\n".join(map(_printable, lines))


def _printable(text: str) -> str:
    """A file's control characters must not reach the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
