"""The Data tab's state, and the routes that change it."""

from collections.abc import Callable

from flask import Blueprint, Response, jsonify, request

from callbacks import security
from callbacks.saving import holdings, link_to, prospects_of
from callbacks.services import Services, new_token
from components.saving import Prospects
from components.tabs.data import TEMPLATE, DataView, StoredEntry
from core.errors import LifeshockError
from data.files.inputs import MEGABYTE, UPLOAD_BYTES, UPLOAD_LIMITS
from data.library.catalog import Catalog
from data.library.entries import LibraryEntry, summary
from data.library.folder import Library
from data.library.place_data import PlaceData
from data.uploads import Uploads
from data.uploads.expiry import HOURS_KEPT
from lifeshock.text.reading_advice import without_flags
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
    uploads, editable = services.uploads(), security.may_edit(services.settings)
    contents = [info for entry in catalog.entries for info in entry.contents]
    draft, prospects, problems = uploads.preview() if uploads else None, Prospects(), []
    if uploads and draft and not draft["problem"]:
        try:
            prospects = prospects_of(uploads.drafted(draft), draft["corrects"], catalog, editable)
        except LifeshockError as error:
            problems.append(str(error))
    return DataView(
        loaded=sorted(map(summary, contents), key=lambda row: row["place"]),
        entries=[
            _stored(entry, uploads)
            for entry in catalog.entries
            if entry.origin in ("upload", "library")
        ],
        problems=[*problems, *catalog.problems],
        draft=draft,
        prospects=prospects,
        editable=editable,
        fetched={e.id: e.added for e in catalog.entries if e.origin == "library"},
        largest_upload=UPLOAD_BYTES,
        limits=_LIMITS,
        privacy=_PRIVACY,
    )


def _stored(entry: LibraryEntry, uploads: Uploads | None) -> StoredEntry:
    is_upload = entry.origin == "upload"
    where = "In this browser only" if is_upload else "In the library"
    licences = "; ".join(dict.fromkeys(source.licence for source in entry.sources))
    return StoredEntry(
        entry.id,
        entry.origin,
        f"{holdings(entry)}. {where} since {entry.added}. {credit(*entry.sources[:3])} "
        f"(licence: {licences}). Checksum {entry.checksum[:12]}.",
        is_correctable=bool(is_upload and uploads and uploads.can_correct(entry.id)),
    )


def routes(services: Services) -> Blueprint:
    blueprint, library = Blueprint("data", __name__), services.workspace.library

    def own() -> Uploads:
        if (uploads := services.uploads()) is None:
            raise LifeshockError("This browser has no upload: allow cookies, and upload again.")
        return uploads

    def version() -> str:
        return request.form.get("version", "")

    def keep(destination: Library | None) -> LibraryEntry:
        return own().keep(destination, version(), request.form.get("replace", ""))

    def post(path: str, action: Callable[[], LibraryEntry | str | None]) -> None:
        """An action gives the entry that it stored, or the draft's new version."""

        def view() -> Response:
            security.require_own_page(services.settings, editing=path.startswith("library"))
            try:
                done = action()
            except LifeshockError as error:
                error.args = (without_flags(str(error)),)
                raise
            link = None
            if isinstance(done, LibraryEntry):
                link = link_to(done, services.catalog())
            response = jsonify(link=link, version=done if isinstance(done, str) else None)
            return (
                services.with_cookie(response, token) if (token := services.token()) else response
            )

        blueprint.post(f"/{path}", endpoint=path)(view)

    post(
        "uploads/answer",
        lambda: own().answer(request.form["question"], request.form["answer"], version()),
    )
    post("uploads/take-out", lambda: own().take_out(request.form["id"], version()))
    post("uploads/keep", lambda: keep(None))
    post("uploads/discard", lambda: own().discard(version()))
    post("uploads/correct", lambda: own().correct(request.form["id"]))
    post("uploads/remove", lambda: own().remove(request.form["id"]))
    post("library/keep", lambda: keep(library))
    post("library/adopt", lambda: own().move(request.form["id"], library))
    post("library/remove", lambda: library.remove(request.form["id"]))

    @blueprint.post("/uploads")
    def upload() -> Response:
        security.require_own_page(services.settings, editing=False)
        request.max_content_length = UPLOAD_BYTES + MEGABYTE // 10  # with the form's own bytes
        files = [(file.filename or "", file.read()) for file in request.files.getlist("files")]
        if not files:
            raise LifeshockError("No file arrived: choose one and try again.")
        token = services.token() or new_token()
        Uploads(services.settings.uploads_dir, token).add(files)
        return services.with_cookie(jsonify(link=None), token)

    @blueprint.get("/uploads/progress")
    def progress() -> Response:
        uploads = services.uploads()
        return jsonify(uploads and uploads.progress())

    @blueprint.get("/template.csv")
    def template() -> Response:
        return Response(TEMPLATE, mimetype="text/csv")

    return blueprint
