"""The JSON API: one POST route for each question."""

import threading
import time
from functools import partial

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import MethodNotAllowed, NotFound, TooManyRequests

from vaxdash.analysis.questions import PUBLIC_QUESTIONS, Question
from vaxdash.analysis.result import Result
from vaxdash.data.loading import read_scenario
from vaxdash.errors import InputError, SolverError
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.schema import scenario_schema
from vaxdash.text.language import _
from vaxdash.web.jobs import poll_job
from vaxdash.web.openapi import API_ROOT, openapi_description

# In each worker. A request that waits for a job holds a thread, and pages need the others.
MAX_WAITING_REQUESTS = 3
RETRY_AFTER_SECONDS = 5
POLL_SECONDS = 0.05


def _wait_for_job(question: Question, scenario: Scenario, seats: threading.Semaphore) -> Result:
    busy = TooManyRequests(
        _("The server is busy. Try again in a few seconds."), retry_after=RETRY_AFTER_SECONDS
    )
    if not seats.acquire(blocking=False):
        raise busy
    try:
        while (job := poll_job(question.name, scenario)).state in ("waiting", "running"):
            time.sleep(POLL_SECONDS)
    finally:
        seats.release()
    if job.result is not None:
        return job.result
    if job.state == "busy":
        raise busy
    raise InputError(job.message, job.field) if job.input_at_fault else SolverError(job.message)


def add_api(server: Flask) -> None:
    seats = threading.Semaphore(MAX_WAITING_REQUESTS)

    def answer(question: Question) -> Response:
        scenario = read_scenario(request.get_data())
        if question.long:
            result = _wait_for_job(question, scenario, seats)
        else:
            result = question.answer(scenario)
        return Response(result.model_dump_json(), mimetype="application/json")

    for name, question in PUBLIC_QUESTIONS.items():
        server.add_url_rule(f"{API_ROOT}/{name}", name, partial(answer, question), methods=["POST"])

    @server.get(f"{API_ROOT}/openapi.json")
    def openapi() -> Response:
        return jsonify(openapi_description())

    @server.get(f"{API_ROOT}/scenario.schema.json")
    def schema() -> Response:
        return jsonify(scenario_schema())

    # Otherwise the dashboard would answer these with a page.
    @server.route("/api/<path:rest>", methods=["GET", "POST"])
    def unknown(rest: str) -> Response:
        if request.path.removeprefix(f"{API_ROOT}/") in PUBLIC_QUESTIONS:
            raise MethodNotAllowed(["POST"])
        raise NotFound
