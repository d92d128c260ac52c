"""`vaxdash run`, `compare` and the other questions: a line of JSON for each scenario file."""

import argparse
import sys
from pathlib import Path
from typing import Any

from vaxdash.analysis.questions import PUBLIC_QUESTIONS
from vaxdash.cli.status import report
from vaxdash.data.loading import read_scenario
from vaxdash.errors import InputError, VaxdashError
from vaxdash.scenario.scenario import Scenario

# Enough for the scenario reader to see that a file is over its limit.
MAX_READ_BYTES = 32 * 2**20


def add_parsers(subparsers: Any) -> None:
    for name, question in PUBLIC_QUESTIONS.items():
        parser = subparsers.add_parser(name, help=question.summary, description=question.summary)
        parser.add_argument(
            "files", nargs="+", metavar="FILE", help="a scenario in JSON, or - for standard input"
        )
        parser.set_defaults(handler=_answer_files, question=question)


def _read(name: str) -> Scenario:
    try:
        if name == "-":
            return read_scenario(sys.stdin.buffer.read(MAX_READ_BYTES))
        with Path(name).open("rb") as file:
            return read_scenario(file.read(MAX_READ_BYTES))
    except OSError as error:
        raise InputError(f"{error.strerror}. Give the path of a scenario file.") from None


def _answer_files(options: argparse.Namespace) -> int:
    """Every file is checked before any is answered, so that line n always belongs to file n."""
    scenarios, status = [], 0
    for name in options.files:
        try:
            scenarios.append(_read(name))
        except InputError as error:
            status = report(error, name)
    if status:
        return status
    for name, scenario in zip(options.files, scenarios, strict=True):
        try:
            line = options.question.answer(scenario).model_dump_json(ensure_ascii=True)
        except VaxdashError as error:
            return report(error, name)
        print(line, flush=True)
    return 0
