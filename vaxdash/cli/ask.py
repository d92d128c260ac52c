"""`vaxdash run`, `compare` and the other commands: a line of JSON for each scenario file."""

import argparse
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from vaxdash.cli.status import report
from vaxdash.errors import InputError, VaxdashError
from vaxdash.loading.load import read_scenario
from vaxdash.questions.registry import COMMANDS
from vaxdash.scenario.scenario import Scenario

MAX_FILE_MB = 16


def add_parsers(subparsers: Any) -> None:
    for name, command in COMMANDS.items():
        parser = subparsers.add_parser(name, help=command.summary, description=command.summary)
        parser.add_argument(
            "files", nargs="+", metavar="FILE", help="a scenario in JSON, or - for standard input"
        )
        parser.set_defaults(handler=_answer_files, command=command)


def _read(name: str) -> Scenario:
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
            content = file.read(MAX_FILE_MB * 2**20 + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}. Give the path of a scenario file.") from None
    if len(content) > MAX_FILE_MB * 2**20:
        raise InputError(f"This is over {MAX_FILE_MB} MB, too large to be a scenario file.")
    return read_scenario(content)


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
            line = options.command.answer(scenario).model_dump_json(ensure_ascii=True)
        except VaxdashError as error:
            return report(error, name)
        print(line, flush=True)
    return 0
