"""Work for the tests of jobs, in a module that a new interpreter can import."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

from vaxdash.compute.cache import current_store
from vaxdash.errors import InputError
from vaxdash.text.language import current_language


def work(command, text, progress):
    if command == "hang":
        solver = subprocess.Popen(["sleep", "120"])
        leftovers = {"pids": [os.getpid(), solver.pid], "file": tempfile.mkstemp()[1]}
        Path(text).write_text(json.dumps(leftovers))
        progress(0.25)
        time.sleep(120)
    if command == "refuse":
        raise InputError(f"No, in {current_language()}.", "supply")
    if command == "bug":
        raise KeyError(text)
    if command == "die":
        os._exit(9)
    if command == "write":
        with current_store().guard:
            progress(0.25)
            while not Path(text).exists():
                time.sleep(0.01)
        time.sleep(120)
    priority = {"niceness": os.nice(0), "policy": os.sched_getscheduler(0)}
    return json.dumps(priority | {"padding": "\n" * 200_000}).encode()
