"""The HTTP API."""

import json

from flask import Blueprint, Response, request

from callbacks.services import Services
from components.view import View
from core.errors import LifeshockError, NotFoundError
from lifeshock import records
from lifeshock.analyses import ANALYSES
from lifeshock.selection import Selection


def selection_asked() -> Selection:
    """The page's own keys are allowed, so that its query can be pasted."""
    params = {key: text for key, text in request.args.items() if key != "format"}
    return View.parse(params).only(Selection.table())


def routes(services: Services) -> Blueprint:
    blueprint = Blueprint("api", __name__)

    @blueprint.get("/api/v1/<name>")
    def answer(name: str) -> Response:
        if name not in ANALYSES:
            known = ", ".join(ANALYSES)
            raise NotFoundError(f"There is no answer {name[:40]!r}: choose from {known}.")
        form = request.args.get("format", "json").lower()
        if form not in ("json", "csv"):
            raise LifeshockError(f"{form[:40]!r} is no value for format: give json or csv.")
        selection, catalog = selection_asked(), services.catalog()

        def compute() -> bytes:
            record = ANALYSES[name].run(catalog, selection).record
            text = (
                records.as_table(record).csv()
                if form == "csv"
                else json.dumps(record, allow_nan=False)
            )
            return text.encode()

        question = f"{name} {form} {selection.query}"
        mimetype = "text/csv" if form == "csv" else "application/json"
        return Response(services.answer(catalog, question, compute), mimetype=mimetype)

    return blueprint
