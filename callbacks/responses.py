"""What happens to every request: limits, refusals in plain words, compression and caching."""

from cachelib import SimpleCache
from dash import Dash
from dash.exceptions import DependencyException
from dash.fingerprint import check_fingerprint
from flask import Flask, Response, abort, jsonify, request
from flask_compress import Compress
from werkzeug.exceptions import HTTPException

from callbacks import security
from core.errors import LifeshockError, NotFoundError
from data.files.inputs import MEGABYTE, UPLOAD_BYTES
from lifeshock.text.advice import refusal

_YEAR = 365 * 24 * 3600


def register(app: Dash, server: Flask) -> None:
    server.config |= {"MAX_CONTENT_LENGTH": MEGABYTE // 10, "COMPRESS_REGISTER": False}
    server.config["COMPRESS_MIMETYPES"] = [
        *(f"text/{kind}" for kind in ("html", "css", "csv", "javascript")),
        *("application/javascript", "application/json", "image/svg+xml"),
    ]
    answers = Compress(server)
    # The libraries are megabytes that never change, so they are compressed once.
    server.config["COMPRESS_CACHE_BACKEND"] = lambda: SimpleCache(100, default_timeout=0)
    server.config["COMPRESS_CACHE_KEY"] = lambda request: check_fingerprint(request.path)[0]
    libraries = Compress(server)
    hashes = app.csp_hashes()

    @server.before_request
    def refuse_the_unknown() -> None:
        if request.url_rule and request.url_rule.rule.endswith("/<path:path>"):
            abort(404, "There is no such page: check the address.")
        if request.content_encoding:
            abort(415, "Send the request uncompressed.")

    @server.after_request
    def finish(response: Response) -> Response:
        security.add_headers(response, hashes)
        library = "/_dash-component-suites/" in request.path and response.status_code < 400
        if "/assets/" in request.path and response.status_code < 400:
            response.direct_passthrough = False
            response.make_sequence()  # a stream cannot be sent as gzip
            response.headers["Cache-Control"] = f"max-age={_YEAR if 'm' in request.args else 3600}"
        elif library:
            response.headers.setdefault("Cache-Control", "max-age=86400")
        else:
            response.headers["Cache-Control"] = "no-store"
        compressed: Response = (libraries if library else answers).after_request(response)
        return compressed

    server.register_error_handler(Exception, lambda error: _failure(server, error))


def _failure(server: Flask, error: Exception) -> tuple[Response, int]:
    if isinstance(error, LifeshockError):
        message, status = refusal(error), 404 if isinstance(error, NotFoundError) else 400
    elif isinstance(error, HTTPException):
        message, status = error.description or error.name, error.code or 400
        if status == 413:
            message = (
                f"An upload may be {UPLOAD_BYTES // MEGABYTE} MB at most: zip it or import it."
            )
    elif isinstance(error, DependencyException):
        message, status = "There is no such file: reload the page.", 404
    elif "/_dash-" in request.path:
        message, status = "The request is garbled: reload the page.", 400
    else:
        server.logger.error("Failed on %s", request.path, exc_info=error)
        message, status = "Lifeshock failed on this request; the server's log has the cause.", 500
    return jsonify(error=message), status
