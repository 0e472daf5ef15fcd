"""What the routes and the page share."""

import re

from flask import Flask, request

from callbacks.cache import Answers
from data.catalog import Catalog
from data.fetching.job import Job
from data.settings import Settings
from data.uploads import Uploads, sweep
from data.workspace import Workspace

COOKIE = "lifeshock-uploads"


class Services:
    def __init__(self, server: Flask, settings: Settings) -> None:
        self.settings = settings
        self.workspace = Workspace(settings)
        self.workspace.catalog()  # before the workers fork, so that they share it
        self.answers = Answers(server, settings)
        self.job = Job(settings.library_dir, settings.cache_dir)
        sweep(settings.uploads_dir)

    def token(self) -> str:
        token = request.cookies.get(COOKIE, "")
        return token if re.fullmatch(r"[0-9a-f]{64}", token) else ""

    def uploads(self) -> Uploads | None:
        """Those of the browser that is asking."""
        return Uploads(self.settings.uploads_dir, token) if (token := self.token()) else None

    def catalog(self) -> Catalog:
        uploads = self.uploads()
        return self.workspace.catalog(uploads.entries() if uploads else ())
