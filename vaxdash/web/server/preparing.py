"""The main page's model is prepared before the first request, and the jobs' models after."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from functools import partial

from vaxdash.compute.cache import fresh_cache
from vaxdash.compute.compiling import core_count
from vaxdash.compute.install_store import is_install_writable
from vaxdash.declaration import Command
from vaxdash.loading.load import load_scenario
from vaxdash.presets.countries import keep_every_country
from vaxdash.registry import QUESTIONS, has_been_warmed_up, warm_up
from vaxdash.scenario.scenario import FORMAT_VERSION
from vaxdash.web.forking import fork, stop_child, until_exit
from vaxdash.web.jobs.daemon import Preparation
from vaxdash.web.logs import log

_MAIN = QUESTIONS[0]
_LATER = [question for question in QUESTIONS[1:] if question.is_all_jobs]


def prepare_pages() -> None:
    """Compile and load everything that a request computes without a job."""
    can_share_the_work = hasattr(os, "fork") and core_count() > 1 and is_install_writable()
    if can_share_the_work and not has_been_warmed_up():
        _compile_on_two_cores()
    warm_up([question for question in QUESTIONS if question not in _LATER], jobs=False)


def preparation_of_jobs() -> Preparation:
    questions = [one for one in QUESTIONS if one in _LATER or one.warm_up_jobs]

    def carry_out() -> None:
        warm_up(questions)
        keep_every_country()

    return Preparation(
        [one.name for question in questions for one in question.commands if one.long], carry_out
    )


def _compile_on_two_cores() -> None:
    """Fill the kernel cache from two processes, since numba compiles on one core. The first
    takes the kernels in order, until the second has done the slowest."""
    slowest = next(one for one in _MAIN.commands if one.name == _MAIN.slowest_to_compile)
    in_order_pid = _fork(partial(warm_up, [_MAIN], jobs=False))
    try:
        os.waitpid(_fork(partial(_answer_a_small_scenario, slowest)), 0)
    finally:
        stop_child(in_order_pid, signal.SIGKILL)


def _answer_a_small_scenario(command: Command) -> None:
    log.setLevel(logging.WARNING)  # the other process says that it is compiling
    with fresh_cache():
        command.answer(load_scenario({"version": FORMAT_VERSION, "horizon_days": 2}))


def _fork(task: Callable[[], None]) -> int:
    parent_pid = os.getpid()

    def end_with_parent() -> None:
        with until_exit():
            while os.getppid() == parent_pid:
                time.sleep(0.1)

    def work() -> None:
        threading.Thread(target=end_with_parent, daemon=True).start()
        task()

    return fork(work)
