"""The HTTP API, and the downloads of a whole selection."""

import json

from flask import Blueprint, Response, request

from callbacks.services import Services
from components.view import View
from core.errors import LifeshockError, NotFoundError
from data.library.folder import entry_id
from lifeshock import records
from lifeshock.analyses import ANALYSES
from lifeshock.selection import Selection
from lifeshock.study import Study

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def routes(services: Services) -> Blueprint:
    blueprint = Blueprint("api", __name__)

    def asked() -> Selection:
        """The page's own keys are allowed, so that its query can be pasted."""
        params = {key: text for key, text in request.args.items() if key != "format"}
        return View.parse(params).only(Selection.table())

    @blueprint.get("/api/v1/<name>")
    def answer(name: str) -> Response:
        if name not in ANALYSES:
            known = ", ".join(ANALYSES)
            raise NotFoundError(f"There is no answer {name[:40]!r}: choose from {known}.")
        form = request.args.get("format", "json").lower()
        if form not in ("json", "csv"):
            raise LifeshockError(f"{form[:40]!r} is no value for format: give json or csv.")
        selection, catalog = asked(), services.catalog()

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

    @blueprint.get("/briefing")
    def briefing() -> Response:
        from lifeshock.reports.briefing import briefing

        study = Study(services.catalog(), asked())
        scheme = "https" if request.headers.get("X-Forwarded-Proto") == "https" else request.scheme
        address = f"{scheme}://{request.host}{services.settings.base_path}"
        return _download(briefing(study, address), study, "html", "text/html")

    @blueprint.get("/workbook")
    def workbook() -> Response:
        from lifeshock.reports.workbook import workbook

        study = Study(services.catalog(), asked())
        return _download(workbook(study), study, "xlsx", _XLSX)

    return blueprint


def _download(content: str | bytes, study: Study, suffix: str, mimetype: str) -> Response:
    name = entry_id(f"lifeshock {study.place.name[:30]} {study.selection.sex} {study.span.text}")
    headers = {"Content-Disposition": f'attachment; filename="{name}.{suffix}"'}
    return Response(content, mimetype=mimetype, headers=headers)
