"""A browser that comes before the models are ready."""

import os
import signal
import sys

import pytest
import requests

from tests.browser.driver import link_to
from tests.web.running import ROOT, Server, has_ended, running_command, wait_until

# The real command, with models that are ready only once a file exists.
SLOW_START = """
import os, sys, time
from vaxdash.cli import main
from vaxdash import registry
from vaxdash.web.server import starting

def warm_up(questions, real=registry.warm_up, **options):
    print("held", flush=True)
    while not os.path.exists(sys.argv[1]):
        time.sleep(0.02)
    real(questions, **options)

registry.warm_up, starting.USUAL_START_SECONDS = warm_up, 0
sys.exit(main(["serve", "--port", "0"]))
"""
PASSWORD = "correct horse"


@pytest.fixture
def starting(tmp_path):
    command = [sys.executable, "-c", SLOW_START, tmp_path / "go"]
    settings = {"WORKERS": "1", "SUB_PATH": "/vaxdash", "PASSWORD": PASSWORD}
    environment = os.environ | {f"VAXDASH_{name}": value for name, value in settings.items()}
    with running_command(
        command, tmp_path, Server.address_once_starting, cwd=ROOT, env=environment
    ) as server:
        yield server


def test_a_page_says_what_is_prepared_then_opens_the_link(starting, new_dashboard, tmp_path):
    assert requests.get(f"{starting.url}/", timeout=60).status_code == 401
    health = requests.get(f"{starting.url}/healthz", timeout=60)
    assert (health.status_code, health.json()["status"]) == (503, "starting")
    refusal = requests.post(f"{starting.url}/api/v1/run", auth=("", PASSWORD), timeout=60)
    assert refusal.headers["Retry-After"] and "being prepared" in refusal.json()["error"]

    credentials = {"username": "official", "password": PASSWORD}
    dashboard = new_dashboard(starting.url, locale="fr-FR", http_credentials=credentials)
    dashboard.open(link=link_to(name="Plan B", horizon_days=60), wait=False)
    assert dashboard.page.locator("h1").inner_text() == "vaxdash démarre"
    (tmp_path / "go").touch()
    assert dashboard.settle().scenario.name == "Plan B"


def test_sigterm_ends_a_start(starting):
    wait_until(lambda: "held" in starting.log())
    family = starting.family()
    starting.process.send_signal(signal.SIGTERM)
    wait_until(lambda: all(has_ended(process.pid) for process in family), seconds=10)
