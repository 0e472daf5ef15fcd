"""The Data tab's state, and the routes that change it."""

import secrets
from collections.abc import Callable

from flask import Blueprint, Response, jsonify, request

from callbacks import security
from callbacks.services import COOKIE, Services
from components.tabs.data import TEMPLATE, DataView, StoredEntry
from components.view import View
from core.errors import LifeshockError
from core.span import Span
from data.files.inputs import MEGABYTE, UPLOAD_BYTES, UPLOAD_LIMITS
from data.library.catalog import Catalog
from data.library.entries import LibraryEntry, summary
from data.library.place_data import PlaceData
from data.uploads import HOURS_KEPT, Uploads
from lifeshock.studies.annual import Study, usual_year
from lifeshock.text.words import credit

_LIMITS = (
    f"Up to {UPLOAD_BYTES // MEGABYTE} MB ({UPLOAD_LIMITS.unpacked_bytes // MEGABYTE} MB "
    f"unpacked) and {UPLOAD_LIMITS.rows:,} rows."
)
_PRIVACY = (
    f"An upload stays private to this browser and is deleted after {HOURS_KEPT} hours. "
    "A link to it will not open for others."
)


def privacy_note(place_data: PlaceData) -> list[str]:
    uploaded = any(item.entry.origin == "upload" for item in place_data.items)
    return [f"This uses your upload. {_PRIVACY}"] if uploaded else []


def data_view(services: Services, catalog: Catalog) -> DataView:
    uploads = services.uploads()
    contents = [info for entry in catalog.entries for info in entry.contents]
    return DataView(
        loaded=sorted(map(summary, contents), key=lambda row: row["place"]),
        entries=[
            _stored(entry) for entry in catalog.entries if entry.origin in ("upload", "library")
        ],
        problems=catalog.problems,
        draft=uploads.preview() if uploads else None,
        editable=security.may_edit(services.settings),
        fetched={e.id: e.added for e in catalog.entries if e.origin == "library"},
        largest_upload=UPLOAD_BYTES,
        limits=_LIMITS,
        privacy=_PRIVACY,
    )


def _stored(entry: LibraryEntry) -> StoredEntry:
    where = "in this browser only" if entry.origin == "upload" else "in the library"
    licences = "; ".join(dict.fromkeys(source.licence for source in entry.sources))
    return StoredEntry(
        entry.id,
        entry.origin,
        f"{where} since {entry.added}. {credit(*entry.sources[:3])} (licence: {licences}). "
        f"Checksum {entry.checksum[:12]}.",
    )


def routes(services: Services) -> Blueprint:
    blueprint, library = Blueprint("data", __name__), services.workspace.library

    def own() -> Uploads:
        if (uploads := services.uploads()) is None:
            raise LifeshockError("This browser has no upload: allow cookies, and upload again.")
        return uploads

    def post(path: str, action: Callable[[], LibraryEntry | None]) -> None:
        def view() -> Response:
            security.require_own_page(services.settings, editing=path.startswith("library"))
            entry = action()
            return jsonify(link=_link_to(entry, services.catalog()) if entry else None)

        blueprint.post(f"/{path}", endpoint=path)(view)

    post("uploads/answer", lambda: own().answer(request.form["question"], request.form["answer"]))
    post("uploads/keep", lambda: own().keep())
    post("uploads/discard", lambda: own().discard())
    post("uploads/remove", lambda: own().remove(request.form["id"]))
    post("library/keep", lambda: own().keep(library))
    post("library/remove", lambda: library.remove(request.form["id"]))

    @blueprint.post("/uploads")
    def upload() -> Response:
        security.require_own_page(services.settings, editing=False)
        request.max_content_length = UPLOAD_BYTES + MEGABYTE // 10  # with the form's own bytes
        files = {file.filename or "": file.read() for file in request.files.getlist("files")}
        if not files:
            raise LifeshockError("No file arrived: choose one and try again.")
        token = services.token() or secrets.token_hex(32)
        Uploads(services.settings.uploads_dir, token).add(files)
        response = jsonify(link=None)
        response.set_cookie(
            COOKIE,
            token,
            max_age=HOURS_KEPT * 3600,
            path=services.settings.base_path,
            secure=request.origin is not None and request.origin.startswith("https:"),
            httponly=True,
            samesite="Lax",
        )
        return response

    @blueprint.get("/template.csv")
    def template() -> Response:
        return Response(TEMPLATE, mimetype="text/csv")

    return blueprint


def _link_to(entry: LibraryEntry, catalog: Catalog) -> str | None:
    """To a result from the entry itself, which is named wherever another would answer."""
    usable = [info for info in entry.contents if info.kind != "structure" and info.years]
    place_data = catalog.get(usable[0].place.key) if usable else None
    if place_data is None:
        return None
    first, named = usable[0], f"{entry.id}:{place_data.handle}"
    view = View(place_data.handle, first.sexes[0])
    if first.is_series:
        return view.link(series=entry.id, tab="within")
    if not any(item.entry.id == entry.id for item in place_data.annual):
        return view.link(country=named, shock=Span.of(usual_year(first)), tab="causes")
    study = Study(catalog, view.only(["country", "sex"]).automatic_by_default())
    return view.link() if study.choice.item.entry.id == entry.id else view.link(country=named)
