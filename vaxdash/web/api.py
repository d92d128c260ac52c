"""The JSON API: one POST route for each question."""

from functools import partial

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import MethodNotAllowed, NotFound, TooManyRequests

from vaxdash.analysis.questions import PUBLIC_QUESTIONS, Question
from vaxdash.data.loading import read_scenario
from vaxdash.scenario.schema import scenario_schema
from vaxdash.web.jobs import BusyError, wait_for_answer
from vaxdash.web.openapi import API_ROOT, openapi_description

RETRY_AFTER_SECONDS = 5


def _answer(question: Question) -> Response:
    scenario = read_scenario(request.get_data())
    if not question.long:
        return Response(question.answer(scenario).model_dump_json(), mimetype="application/json")
    try:
        return Response(wait_for_answer(question.name, scenario), mimetype="application/json")
    except BusyError as error:
        raise TooManyRequests(str(error), retry_after=RETRY_AFTER_SECONDS) from None


def add_api(server: Flask) -> None:
    for name, question in PUBLIC_QUESTIONS.items():
        server.add_url_rule(
            f"{API_ROOT}/{name}", name, partial(_answer, question), methods=["POST"]
        )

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
