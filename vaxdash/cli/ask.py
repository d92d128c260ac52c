"""Each question's command prints a line of JSON for each file, or one table for them all."""

import argparse
import io
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vaxdash.cli.status import report
from vaxdash.compute.result import Row
from vaxdash.errors import InputError, VaxdashError
from vaxdash.interface.scenarios import change, read_scenario
from vaxdash.registry import COMMANDS
from vaxdash.report.csv_file import write_rows
from vaxdash.scenario.scenario import Scenario


def add_parsers(subparsers: Any) -> None:
    for name, command in COMMANDS.items():
        parser = subparsers.add_parser(name, help=command.summary, description=command.summary)
        parser.add_argument(
            "files", nargs="+", metavar="FILE", help="a scenario in JSON, or - for standard input"
        )
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            type=_setting,
            dest="settings",
            metavar="KEY=VALUE",
            help="change a field in every file, as in --set epidemic.rt=1.3; may be repeated",
        )
        parser.add_argument(
            "--csv", action="store_true", help="print one table for all the files, instead of JSON"
        )
        parser.set_defaults(handler=_answer_files, command=command)


def _setting(text: str) -> tuple[str, str]:
    path, equals, value = text.partition("=")
    if not (path.strip() and equals):
        raise argparse.ArgumentTypeError("write KEY=VALUE, such as epidemic.rt=1.3")
    return path.strip(), value


def _value(scenario: Scenario, path: str, text: str) -> Any:
    """Read a --set value as JSON, or else as text. A field that holds text takes 2024 as text."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return text
    held: object = scenario
    for name in path.split("."):
        held = getattr(held, name, None)
    return text if isinstance(held, str) and not isinstance(value, str | None) else value


def _read(name: str, settings: Sequence[tuple[str, str]]) -> Scenario:
    scenario = read_scenario(sys.stdin.buffer if name == "-" else Path(name))
    changes = {path: _value(scenario, path, text) for path, text in settings}
    return change(scenario, changes) if changes else scenario


def _answer_files(options: argparse.Namespace) -> int:
    """Check every file before answering any, so that line n always belongs to file n."""
    scenarios, status = [], 0
    for name in options.files:
        try:
            scenarios.append(_read(name, options.settings))
        except InputError as error:
            status = report(error, name)
    if status:
        return status
    rows: list[Row] = []
    for name, scenario in zip(options.files, scenarios, strict=True):
        try:
            result = options.command.answer(scenario)
        except VaxdashError as error:
            return report(error, name)
        if not options.csv:
            print(result.model_dump_json(ensure_ascii=True), flush=True)
            continue
        rows += [{"file": name} | row for row in result.table_rows()]
        # A table has no place for them.
        for warning in getattr(result, "warnings", ()):
            print(f"vaxdash: {name}: {warning}", file=sys.stderr)
    if options.csv:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        write_rows(rows, sys.stdout)
    return 0
