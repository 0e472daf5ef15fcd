"""The downloads of a whole selection: the briefing and the workbook."""

from flask import Blueprint, Response, request

from callbacks.api import selection_asked
from callbacks.services import Services
from core.errors import NotFoundError
from data.library.folder import entry_id
from lifeshock.reports.briefing.compose import briefing_of
from lifeshock.studies.annual import Study

_OFFICE = "application/vnd.openxmlformats-officedocument"
_BRIEFINGS = {
    "html": "text/html",
    "pdf": "application/pdf",
    "pptx": f"{_OFFICE}.presentationml.presentation",
}


def routes(services: Services) -> Blueprint:
    blueprint = Blueprint("reports", __name__)

    @blueprint.get("/briefing")
    @blueprint.get("/briefing.<form>")
    def briefing(form: str = "") -> Response:
        named = request.args.get("format", "").lower()
        form = form or (named if named in _BRIEFINGS else "html")
        if form not in _BRIEFINGS:
            raise NotFoundError(f"There is no briefing as {form[:40]!r}: choose html, pdf or pptx.")
        study = Study(services.catalog(), selection_asked())
        scheme = "https" if request.headers.get("X-Forwarded-Proto") == "https" else request.scheme
        address = f"{scheme}://{request.host}{services.settings.base_path}"
        content = briefing_of(study, address).to_bytes(f".{form}")
        return _download(content, study, form, _BRIEFINGS[form])

    @blueprint.get("/workbook")
    def workbook() -> Response:
        from lifeshock.reports.workbook import workbook_of

        study = Study(services.catalog(), selection_asked())
        return _download(workbook_of(study), study, "xlsx", f"{_OFFICE}.spreadsheetml.sheet")

    return blueprint


def _download(content: bytes, study: Study, suffix: str, mimetype: str) -> Response:
    name = entry_id(f"lifeshock {study.place.name[:30]} {study.selection.sex} {study.span.text}")
    headers = {"Content-Disposition": f'attachment; filename="{name}.{suffix}"'}
    return Response(content, mimetype=mimetype, headers=headers)
