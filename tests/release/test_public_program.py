import hashlib
import os
import subprocess
import sys
from pathlib import Path

from tests.web.running import ROOT

PROGRAM = Path(__file__).with_name("program_1_0.py")


def test_a_script_written_for_the_release_still_runs(live_server):
    done = subprocess.run(
        [sys.executable, PROGRAM, live_server.url],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith("The interface of 1.0 works.\n")


def test_the_script_is_as_it_was_written():
    digest = hashlib.sha256(PROGRAM.read_text(encoding="utf-8").encode()).hexdigest()
    assert digest[:16] == "0d9de1fe63292a33", "mend the product, not the script"
