"""A view of a page is computed up to the first long job that has not finished."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.paths import is_within
from vaxdash.page_kit.blocks import describe_blocks
from vaxdash.page_kit.messages import RunningJob, ViewRequest
from vaxdash.page_kit.page import Block, Job, Page, View, Viewer
from vaxdash.registry import COMMANDS
from vaxdash.report.briefing import Briefing, briefing_html
from vaxdash.scenario.briefing import OwnWords
from vaxdash.scenario.link import pack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _
from vaxdash.web.dashboard.pages import page_named
from vaxdash.web.dashboard.pinned import PINNED_TAB, pinned_view
from vaxdash.web.dashboard.session import scenario_of
from vaxdash.web.jobs import cancel_job, poll_job
from vaxdash.web.jobs.scheduler import Status


@dataclass(frozen=True)
class Computed:
    """This holds the blocks that are ready, and the job that the rest are waiting for."""

    blocks: list[Block]
    waiting_for: tuple[Job, Status] | None = None


def compute_view(request: ViewRequest, scenario: Scenario) -> Computed:
    # Without the briefing's words, so that typing them starts no job again.
    entries = tuple(x for x in scenario.entries if not is_within(x.path, "briefing"))
    wordless = scenario.model_copy(update={"briefing": OwnWords(), "entries": entries})
    return ready_part(_viewer(page_named(request.page), request)(wordless))


def ready_part(view: View | Job) -> Computed:
    """Collect a view's blocks, and poll its jobs, until one is unfinished."""
    blocks: list[Block] = []
    for block in [view] if isinstance(view, Job) else view:
        if not isinstance(block, Job):
            blocks.append(block)
            continue
        outcome = poll_job(COMMANDS[block.command], block.scenario)
        if isinstance(outcome, Status):
            return Computed([*blocks, *block.meanwhile()], (block, outcome))
        shown = ready_part(block.show(outcome))
        blocks += shown.blocks
        if shown.waiting_for:
            return Computed(blocks, shown.waiting_for)
    return Computed(blocks)


def view_reply(request: ViewRequest) -> dict[str, Any]:
    if request.cancel:
        stop_job(request.job)
        return {"cancelled": True}
    return describe_view(request, compute_view(request, scenario_of(request.link)))


def describe_view(request: ViewRequest, computed: Computed) -> dict[str, Any]:
    reply: dict[str, Any] = {}
    running = None
    if computed.waiting_for:
        job, status = computed.waiting_for
        running = RunningJob(command=job.command, link=pack_link(job.scenario))
        reply["job"] = running.model_dump()
        reply["progress"] = status.share_done
    if request.job != running:
        stop_job(request.job)
    if request.view == "briefing":
        return reply if running else _printed(request, computed.blocks)
    # With nothing ready yet, the old blocks stay on screen.
    if computed.blocks or not running:
        reply["blocks"] = describe_blocks(computed.blocks)
    return reply


def stop_job(job: RunningJob | None) -> None:
    if job is not None and job.command in COMMANDS:
        cancel_job(COMMANDS[job.command], scenario_of(job.link))


def _viewer(page: Page, request: ViewRequest) -> Viewer:
    viewers: dict[str, Viewer | None] = {
        **{tab.name: tab.view for tab in page.tabs},
        PINNED_TAB: partial(pinned_view, page, request.pins),
        "answer": page.answer,
        "followup": page.followup,
        "briefing": partial(_briefing_view, page) if page.briefing else None,
    }
    viewer = viewers.get(request.view)
    if viewer is None:
        raise InputError(_("The page does not match the server. Reload it."))
    return viewer


def _briefing_view(page: Page, scenario: Scenario) -> View | Job:
    assert page.briefing is not None
    briefing = page.briefing(scenario)
    return [briefing] if isinstance(briefing, Briefing) else briefing


def _printed(request: ViewRequest, blocks: View) -> dict[str, Any]:
    [briefing] = (block for block in blocks if isinstance(block, Briefing))
    texts = request.briefing
    html, figures = briefing_html(briefing, texts.title, texts.note, texts.address)
    return {"blocks": [{"type": "markup", "html": html, "figures": figures}]}
