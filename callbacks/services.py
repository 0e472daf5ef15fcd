"""What the routes and the page share."""

import re
import secrets
import threading
import time
from collections.abc import Callable

from flask import Flask, Response, request

from callbacks.cache import Answers
from data.downloads.job import Job
from data.library.catalog import Catalog
from data.library.workspace import Workspace
from data.settings import Settings
from data.uploads import Uploads
from data.uploads.expiry import HOURS_KEPT, forget, sweep

COOKIE = "lifeshock-uploads"
_SWEEP_SECONDS = 600
_FORGET_SECONDS = 300


def new_token() -> str:
    return secrets.token_hex(32)


class Services:
    def __init__(self, server: Flask, settings: Settings) -> None:
        self.settings = settings
        self.workspace = Workspace(settings)
        # Before the workers fork, so that they share it, and useless data are refused at the start.
        self.workspace.catalog().default()
        self._answers = Answers(server, settings)
        self.job = Job(settings.library_dir, settings.cache_dir)
        self._next_sweep = 0.0
        self._will_forget = threading.Lock()
        server.teardown_request(self._forget_soon)

    def _forget_soon(self, _: BaseException | None) -> None:
        """By the clock: an idle worker does not learn that an upload expired or was removed."""
        has_uploads = request.endpoint == "data.upload" or ((own := self.uploads()) and own.exist())
        if has_uploads and self._will_forget.acquire(False):
            timer = threading.Timer(_FORGET_SECONDS, self._forget)
            timer.daemon = True
            timer.start()

    def _forget(self) -> None:
        self._will_forget.release()  # first, so that a request which ends meanwhile asks again
        forget()

    def token(self) -> str:
        token = request.cookies.get(COOKIE, "")
        return token if re.fullmatch(r"[0-9a-f]{64}", token) else ""

    def with_cookie(self, response: Response, token: str) -> Response:
        response.set_cookie(
            COOKIE,
            token,
            max_age=HOURS_KEPT * 3600,
            path=self.settings.base_path,
            secure=request.origin is not None and request.origin.startswith("https:"),
            httponly=True,
            samesite="Lax",
        )
        return response

    def uploads(self) -> Uploads | None:
        """Those of the browser that is asking."""
        return Uploads(self.settings.uploads_dir, token) if (token := self.token()) else None

    def answer(self, catalog: Catalog, question: str, compute: Callable[[], bytes]) -> bytes:
        """From the shared cache, unless an upload is involved: that must not outlive its day."""
        if any(entry.origin == "upload" for entry in catalog.entries):
            return compute()
        return self._answers.get(f"{catalog.fingerprint} {question}", compute)

    def catalog(self) -> Catalog:
        if time.monotonic() > self._next_sweep:
            self._next_sweep = time.monotonic() + _SWEEP_SECONDS
            sweep(self.settings.uploads_dir)
        uploads = self.uploads()
        return self.workspace.catalog(uploads.entries() if uploads else ())
