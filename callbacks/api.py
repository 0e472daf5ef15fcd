"""The HTTP API, and the downloads of a whole selection."""

import json

from flask import Blueprint, Response, request

from callbacks.services import Services
from core.errors import LifeshockError, NotFoundError
from data.library.folder import entry_id
from lifeshock import records
from lifeshock.selection import Selection
from lifeshock.survey import Survey

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def routes(services: Services) -> Blueprint:
    blueprint = Blueprint("api", __name__)

    def asked() -> Survey:
        params = {key: text for key, text in request.args.items() if key != "format"}
        return Survey(services.catalog(), Selection.parse(params))

    @blueprint.get("/api/v1/<name>")
    def answer(name: str) -> Response:
        if name not in records.ANSWERS:
            known = ", ".join(records.ANSWERS)
            raise NotFoundError(f"There is no answer {name[:40]!r}: choose from {known}.")
        form = request.args.get("format", "json").lower()
        if form not in ("json", "csv"):
            raise LifeshockError(f"{form[:40]!r} is no value for format: give json or csv.")
        results = asked()

        def compute() -> bytes:
            record = records.ANSWERS[name](results)
            text = (
                records.as_table(record).csv()
                if form == "csv"
                else json.dumps(record, allow_nan=False)
            )
            return text.encode()

        question = f"{name} {form} {results.selection.query}"
        mimetype = "text/csv" if form == "csv" else "application/json"
        return Response(services.answer(results.catalog, question, compute), mimetype=mimetype)

    @blueprint.get("/briefing")
    def briefing() -> Response:
        from lifeshock.reports.briefing import briefing

        results = asked()
        scheme = "https" if request.headers.get("X-Forwarded-Proto") == "https" else request.scheme
        address = f"{scheme}://{request.host}{services.settings.base_path}"
        return _download(briefing(results, address), results, "html", "text/html")

    @blueprint.get("/workbook")
    def workbook() -> Response:
        from lifeshock.reports.workbook import workbook

        results = asked()
        return _download(workbook(results), results, "xlsx", _XLSX)

    return blueprint


def _download(content: str | bytes, results: Survey, suffix: str, mimetype: str) -> Response:
    name = entry_id(f"lifeshock {results.place.name[:30]} {results.selection.sex} {results.year}")
    headers = {"Content-Disposition": f'attachment; filename="{name}.{suffix}"'}
    return Response(content, mimetype=mimetype, headers=headers)
