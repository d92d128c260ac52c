"""This one list of questions gives the commands, the routes and the pages."""

import pkgutil
from collections.abc import Iterable
from pathlib import Path

from vaxdash.compute.cache import SOURCE_DIGEST, using_store
from vaxdash.compute.install_store import read_from_install, write_to_install
from vaxdash.compute.store import Store
from vaxdash.declaration import Question
from vaxdash.settings import settings


def _declared_in(package: str, *folders: str) -> tuple[Question, ...]:
    return tuple(pkgutil.resolve_name(f"vaxdash.{package}.{name}:QUESTION") for name in folders)


# In the order of the navigation bar.
CAMPAIGN_QUESTIONS = _declared_in("questions", "dose_interval", "districts", "groups")
RESEARCH_MODELS = _declared_in("papers", "who_first", "where_first", "which_vaccine")
QUESTIONS = (*CAMPAIGN_QUESTIONS, *RESEARCH_MODELS)
COMMANDS = {command.name: command for question in QUESTIONS for command in question.commands}


def warm_up(questions: Iterable[Question] = QUESTIONS, *, jobs: bool = True) -> None:
    """Compile every kernel and load the bundled data, so that no request has to."""
    # With the cache off, or a stored result would stand in for the work.
    with using_store(Store(settings().cache_dir, size_bytes=0)):
        for question in questions:
            for command in question.commands:
                pkgutil.resolve_name(command.target)
            for_jobs = question.warm_up_jobs if jobs else None
            for step in filter(None, (question.warm_up, for_jobs, question.probe)):
                pkgutil.resolve_name(step)()
            if question is QUESTIONS[0]:
                write_to_install("warmed-up", SOURCE_DIGEST)


def has_been_warmed_up() -> bool:
    """Guess, without importing numba, whether the main page's kernels are on disk."""
    is_same_source = read_from_install("warmed-up", SOURCE_DIGEST) is not None
    return is_same_source and any(Path(__file__).parent.rglob("*.nbi"))
