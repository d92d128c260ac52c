"""Every question that can be asked of a scenario. Commands, routes and jobs come from this list."""

import importlib
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

from vaxdash.analysis.cache import result_type, using_store
from vaxdash.analysis.result import Progress, Result, no_progress
from vaxdash.analysis.store import Store
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings


@dataclass(frozen=True)
class Question:
    name: str
    target: str  # "module.function" in this package, imported on use so that commands start fast
    summary: str
    long: bool = False  # on the server, answered by a job instead of in the request
    public: bool = True  # has a command and a route

    @property
    def module(self) -> ModuleType:
        return importlib.import_module(f"{__package__}.{self.target.rpartition('.')[0]}")

    @property
    def function(self) -> Callable[..., Result]:
        function: Callable[..., Result] = getattr(self.module, self.target.rpartition(".")[2])
        return function

    @property
    def result_type(self) -> type[Result]:
        return result_type(self.function)

    def answer(self, scenario: Scenario, progress: Progress = no_progress) -> Result:
        if "progress" in inspect.signature(self.function).parameters:
            return self.function(scenario, progress=progress)
        return self.function(scenario)


QUESTIONS = {
    question.name: question
    for question in (
        Question("run", "run.run", "Deaths, doses and stock at the chosen interval"),
        Question("compare", "compare.compare", "Every interval compared, and the best one"),
        Question(
            "map",
            "interval_map.interval_map",
            "The best interval by production rate and first-dose efficacy",
            long=True,
        ),
        Question(
            "uncertainty",
            "uncertainty.uncertainty",
            "The chance that each interval is best, and the cost of choosing it",
            long=True,
        ),
        Question("supply-shock", "shock.supply_shock", "Late second doses if deliveries fall"),
        Question("who-first", "who_first.who_first", "Which group to vaccinate first", long=True),
        Question("where-first", "where_first.where_first", "Where to send doses first", long=True),
        Question(
            "which-vaccine",
            "which_vaccine.which_vaccine",
            "Direct against indirect protection, by coverage",
        ),
    )
}
PUBLIC_QUESTIONS = {name: question for name, question in QUESTIONS.items() if question.public}


def warm_up() -> None:
    """Compile every kernel and load the bundled data, so that no request has to."""
    # With the cache off, or a stored result would stand in for the work.
    with using_store(Store(settings().cache_dir, size_bytes=0)):
        for module in dict.fromkeys(question.module for question in QUESTIONS.values()):
            if hasattr(module, "warm_up"):
                module.warm_up()
