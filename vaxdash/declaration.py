"""A question or a paper declares its commands and its page, which are imported only when used."""

import inspect
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from vaxdash.compute.cache import one_request, result_type
from vaxdash.compute.result import Progress, Result, no_progress
from vaxdash.compute.work import Work
from vaxdash.scenario.scenario import Scenario


@dataclass(frozen=True)
class Command:
    """A command gives one result of a scenario, as a subcommand, a route and, if long, a job."""

    name: str
    target: str  # "module:function"
    summary: str
    long: bool = False  # on the server, answered by a job instead of in the request
    only_refines: bool = False  # what a page shows meanwhile, so a crowded server puts it off
    estimate: str | None = None  # "module:function" from a scenario to its `Work`

    @property
    def function(self) -> Callable[..., Result]:
        function: Callable[..., Result] = pkgutil.resolve_name(self.target)
        return function

    @property
    def result_type(self) -> type[Result]:
        return result_type(self.function)

    def work(self, scenario: Scenario) -> Work:
        if self.estimate is None:
            return Work(processor_seconds=1)
        estimate: Callable[[Scenario], Work] = pkgutil.resolve_name(self.estimate)
        return estimate(scenario)

    def answer(self, scenario: Scenario, progress: Progress = no_progress) -> Result:
        with one_request():
            if "progress" in inspect.signature(self.function).parameters:
                return self.function(scenario, progress=progress)
            return self.function(scenario)


@dataclass(frozen=True)
class Question:
    page: str  # "module:name" of its `Page`
    commands: tuple[Command, ...]
    warm_up: str | None = None  # "module:function" that compiles its kernels
    warm_up_jobs: str | None = None  # likewise, those that only its long commands use
    slowest_to_compile: str | None = None  # a command that goes straight to the largest kernel
    probe: str | None = None  # "module:function" that tries the programs that it calls

    @property
    def is_all_jobs(self) -> bool:
        return all(command.long for command in self.commands)
