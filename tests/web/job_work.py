"""Work for the tests of jobs, in a module that a new interpreter can import."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

from vaxdash.errors import InputError
from vaxdash.text.language import current_language


def work(order, progress):
    if order.question == "hang":
        solver = subprocess.Popen(["sleep", "120"])
        leftovers = {"pids": [os.getpid(), solver.pid], "file": tempfile.mkstemp()[1]}
        Path(order.payload).write_text(json.dumps(leftovers))
        progress(0.25)
        time.sleep(120)
    if order.question == "refuse":
        raise InputError(f"No, in {current_language()}.", "supply")
    if order.question == "bug":
        raise KeyError(order.payload)
    if order.question == "die":
        os._exit(9)
    is_idle = os.sched_getscheduler(0) == os.SCHED_IDLE
    return json.dumps(
        {"niceness": os.nice(0), "is_idle": is_idle, "padding": "\n" * 200_000}
    ).encode()
