"""The HTTP API."""

import json

from flask import Blueprint, Response, request

from callbacks.services import Services
from components.view import View
from core.errors import LifeshockError, NotFoundError
from data.files.inputs import MEGABYTE, UPLOAD_BYTES, UPLOAD_LIMITS, InputFile
from data.options import ReadOptions
from lifeshock.analyses import ANALYSES
from lifeshock.analyses.inspection import figures, inspection
from lifeshock.keys.reading import READING, read_options
from lifeshock.keys.selection import Selection
from lifeshock.results import records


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
        form, selection, catalog = _format(), selection_asked(), services.catalog()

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

    @blueprint.post("/api/v1/inspect")
    def inspect() -> Response:
        """Nothing is stored, so any program may ask."""
        from data.loading import load_files

        request.max_content_length = UPLOAD_BYTES + MEGABYTE // 10  # with the form's own bytes
        sent = [file for name in request.files for file in request.files.getlist(name)]
        if not sent:
            raise LifeshockError(
                "No file arrived: send it as form data, as in curl -F file=@a.csv."
            )
        given = {name: request.values.getlist(name) for name in request.values if name != "format"}
        if unknown := sorted(given.keys() - READING.keys()):
            raise LifeshockError(
                f"There is no option {unknown[0][:40]!r}: choose from {', '.join(READING)}."
            )
        form = _format()
        files = [InputFile.of((f.filename or "file")[-100:], f.read(), UPLOAD_LIMITS) for f in sent]
        report = load_files(files, read_options(given, ReadOptions()))
        if form == "csv":
            return Response(figures(report).csv(), mimetype="text/csv")
        return Response(json.dumps(inspection(report).record), mimetype="application/json")

    return blueprint


def _format() -> str:
    form = request.values.get("format", "json").lower()
    if form not in ("json", "csv"):
        raise LifeshockError(f"{form[:40]!r} is no value for format: give json or csv.")
    return form
