"""`vaxdash read`: an official's file as tidy CSV."""

import argparse
import shlex
import sys
from pathlib import Path
from typing import Any, get_args

from vaxdash.errors import InputError
from vaxdash.file_reading.limits import MAX_FILE_BYTES
from vaxdash.file_reading.options import (
    AmbiguousFileError,
    BadRows,
    Counts,
    DateOrder,
    DecimalMark,
    Kind,
    ReadOptions,
    Repeats,
)

_MOST_CHOICES_SHOWN = 40


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "read",
        help="print a file of deliveries, doses, admissions, deaths or cases as tidy CSV",
        description="Print a CSV, TSV, xlsx, xls or ods file as tidy CSV. What was used and left "
        "out goes to standard error. A file that reads more than one way gets a question, "
        "with exit status 2 and the options that answer it.",
    )
    add = parser.add_argument
    add("kind", choices=get_args(Kind), metavar="KIND", help="one of: %(choices)s")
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
        help="keep only these rows; repeat for more columns or values; COL=* adds all rows up",
    )
    add("--date-order", choices=get_args(DateOrder), help="the order of day, month and year")
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark")
    add("--counts", choices=get_args(Counts), help="new on each date, running totals or 7-day sums")
    add("--bad-rows", choices=get_args(BadRows), help="for an unreadable count or a missing date")
    add("--repeats", choices=get_args(Repeats), help="for identical rows")
    add("--encoding", metavar="E", help="of a text file, such as cp1250")
    parser.set_defaults(handler=print_tidy_csv)


def _condition(text: str) -> str:
    if "=" not in text:
        raise argparse.ArgumentTypeError("write it as COL=VALUE, such as region=Ontario")
    return text


def print_tidy_csv(arguments: argparse.Namespace) -> int:
    from vaxdash.file_reading.reader import read_series  # late, so that other commands start fast

    given = {name: getattr(arguments, name) for name in ReadOptions.model_fields}
    options = ReadOptions(**{name: value for name, value in given.items() if value is not None})
    try:
        reading = read_series(arguments.kind, _content(arguments.file), options)
    except AmbiguousFileError as question:
        raise InputError(f"{arguments.file}: {_with_answers(question)}") from question
    except InputError as error:
        raise InputError(f"{arguments.file}: {error.message}") from error

    print(",".join(["date", *reading.counts]))
    for date, *counts in zip(reading.dates, *reading.counts.values(), strict=True):
        print(date, *(f"{count + 0.0:.6f}".rstrip("0").rstrip(".") for count in counts), sep=",")
    facts = [f"{label}: {text}" for label, text in reading.facts()]
    remarks = [*reading.remarks.notes, *reading.remarks.left_out_sentences()]
    print(*map(_printable, facts + remarks), sep="\n", file=sys.stderr)
    return 0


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
    for value, label in list(question.choices.items())[:_MOST_CHOICES_SHOWN]:
        lines.append(f"  {flag} {shlex.quote(value)}" + f"   ({label})" * (label not in value))
    if len(question.choices) > _MOST_CHOICES_SHOWN:
        lines.append("  and more of the same form")
    if question.option.endswith("column") and question.option != "date_column":
        lines.append(f"Give {flag} more than once to add columns up.")
    return "\n".join(map(_printable, lines))


def _printable(text: str) -> str:
    """A file's control characters must not reach the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
