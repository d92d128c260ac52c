"""Twenty users move sliders through the real callbacks while another runs the heaviest job.

Alone, and for a shorter time: python -m tests.benchmarks.load Y_SECONDS DURATION_SECONDS
"""

import hashlib
import itertools
import json
import random
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import requests
from plotly.io.json import to_json_plotly

from tests.benchmarks.rows import Row
from tests.benchmarks.unit import plain_run_seconds
from tests.browser.driver import link_to
from tests.web.callbacks import call
from tests.web.running import running_server
from vaxdash.compute.cache import fresh_cache
from vaxdash.page_kit.messages import AnswerRequest, ViewRequest
from vaxdash.settings import Settings
from vaxdash.web.dashboard.answering import answer_reply
from vaxdash.web.dashboard.views import view_reply

USERS = 20
DURATION_SECONDS = 300
MOVE_EVERY_SECONDS = 5
# The page's own pauses, from assets/.
TAB_DELAY_SECONDS = 0.15
FOLLOWUP_DELAY_SECONDS = 0.6
POLL_SECONDS = 0.4
QUEUED_POLL_SECONDS = 1.5

# Finer than the sliders' steps, so that users seldom find each other's results in the cache.
SLIDERS = {
    "vaccine.first_dose_relative_efficacy": lambda luck: luck.randint(200, 1000) / 1000,
    "supply.production_per_day": lambda luck: luck.randint(20_000, 300_000),
    "supply.capacity_per_day": lambda luck: luck.randint(100_000, 500_000),
    "supply.initial_stock": lambda luck: luck.randint(0, 5_000_000),
    "schedule.interval_days": lambda luck: 7 * luck.randint(3, 12),
}


@dataclass
class Record:
    answer_seconds: list = field(default_factory=list)
    replies: list = field(default_factory=list)  # (channel, request, digest)
    errors: list = field(default_factory=list)
    heavy_jobs_done: int = 0


def _digest(reply):
    shown = {key: reply.get(key) for key in ("link", "blocks")}
    return hashlib.sha256(json.dumps(shown, sort_keys=True).encode()).digest()


def _sleep_until(moment):
    time.sleep(max(0, moment - time.monotonic()))


class User:
    def __init__(self, url, record):
        self.url, self.record = url, record
        self.session = requests.Session()
        self.session.trust_env = False  # no proxy, and no search for one on every request
        self.serials = itertools.count(1)

    def ask(self, channel, request):
        serial = next(self.serials)
        try:
            reply = call(self.session, self.url, channel, request | {"serial": serial})
        except requests.RequestException as error:
            reply = {"error": repr(error), "serial": serial}
        if fault := reply.get("error") or reply.get("broken") or reply.get("refused"):
            self.record.errors.append(fault)
        elif reply["serial"] != serial:
            self.record.errors.append("another request's reply")
        return reply

    def move_sliders(self, number, start, end):
        luck, page, job = random.Random(number), {"language": "en", "link": link_to()}, None
        first = start + luck.uniform(0, MOVE_EVERY_SECONDS)
        for due in np.arange(first, end, MOVE_EVERY_SECONDS):
            _sleep_until(due)
            path = luck.choice(list(SLIDERS))
            edit = {"path": path, "changes": {path: SLIDERS[path](luck)}}
            request = page | {"edits": [edit], "controls": list(SLIDERS)}
            reply = self.ask("answer", request)
            answered = time.monotonic()
            # From when the move was due, so that a slow server cannot thin out its own load.
            self.record.answer_seconds.append(answered - due)
            self.record.replies.append(("answer", request, _digest(reply)))
            page = page | {"link": reply.get("link", page["link"])}

            _sleep_until(answered + TAB_DELAY_SECONDS)
            request = page | {"view": "intervals"}
            self.record.replies.append(("tab", request, _digest(self.ask("tab", request))))

            _sleep_until(answered + FOLLOWUP_DELAY_SECONDS)
            job = self.follow("followup", page | {"view": "followup"}, job, due)
            if time.monotonic() > end:
                return

    def follow(self, channel, request, job, moved_at):
        """Poll until done, or until just before the next move. Gives the job still running."""
        while "job" in (reply := self.ask(channel, request | {"job": job})):
            is_queued = reply["progress"] is None and reply["job"] == job
            pause, job = QUEUED_POLL_SECONDS if is_queued else POLL_SECONDS, reply["job"]
            if time.monotonic() + pause + POLL_SECONDS > moved_at + MOVE_EVERY_SECONDS:
                return job
            time.sleep(pause)
        return None

    def run_heavy_jobs(self, end):
        for seed in itertools.count():
            link = link_to(place={"preset": "ARG"}, where_first={"seed": seed})
            job = self.follow("answer", {"page": "where-first", "link": link}, None, end)
            self.record.heavy_jobs_done += job is None
            if time.monotonic() > end:
                return


def _memory_mb(server):
    """Of all workers together, and of the largest."""
    sizes = [worker.memory_info().rss / 2**20 for worker in server.workers()]
    return sum(sizes), max(sizes)


def _wrong_replies(record):
    """Each reply is worked out again here, one at a time, with a cache of its own."""
    again = {
        "answer": lambda request: answer_reply(AnswerRequest(**request)),
        "tab": lambda request: view_reply(ViewRequest(**request)),
    }
    with fresh_cache():
        return sum(
            _digest(json.loads(to_json_plotly(again[channel](request)))) != digest
            for channel, request, digest in record.replies
        )


def measure(y_seconds, duration_seconds=DURATION_SECONDS):
    record, memory = Record(), []
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server(Path(folder), workers=Settings().workers) as server,
        ThreadPoolExecutor(USERS + 1) as pool,
    ):
        start = time.monotonic()
        end = start + duration_seconds
        users = [pool.submit(User(server.url, record).run_heavy_jobs, end)] + [
            pool.submit(User(server.url, record).move_sliders, number, start, end)
            for number in range(USERS)
        ]
        while time.monotonic() < end:
            time.sleep(1)
            memory.append(_memory_mb(server))
        for user in users:
            user.result()
        record.errors += [line for line in server.log().splitlines() if "[ERROR]" in line]
    y_after_seconds = plain_run_seconds()
    for error in record.errors[:5]:
        print("Under load:", error, file=sys.stderr)
    totals, largest = zip(*memory, strict=True)
    fifths = [statistics.median(part) for part in np.array_split(totals, 5)]
    moves = USERS * int(duration_seconds // MOVE_EVERY_SECONDS)
    p95_seconds = float(np.percentile(record.answer_seconds, 95))
    mean_y_seconds = (y_seconds + y_after_seconds) / 2
    return [
        Row("Load: slider moves answered", len(record.answer_seconds), "", moves, at_most=False),
        Row("Load: heaviest jobs finished", record.heavy_jobs_done, "", 1, at_most=False),
        Row("Load: errors", len(record.errors), "", 0),
        Row("Load: wrong replies", _wrong_replies(record), "", 0),
        Row("Load: Y afterwards", y_after_seconds, "s"),
        Row("Load: 95th percentile, move to answer", p95_seconds / mean_y_seconds, "Y", 1),
        Row("Load: workers' memory, last fifth over second", fifths[4] / fifths[1], "times", 1.1),
        Row("Load: largest worker", max(largest), "MB", 500),
    ]


if __name__ == "__main__":
    for row in measure(*map(float, sys.argv[1:])):
        print(row)
