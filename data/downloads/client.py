"""HTTP with time-outs, bounded retries, and a check that the answer is data."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

import httpx

from core.errors import LifeshockError
from data.files import MEGABYTE, InputFile
from data.settings import setting

Progress = Callable[[str, int, int | None], None]
"""What is happening, bytes done, and bytes in all where known."""
T = TypeVar("T")

_ATTEMPTS = 3
_RETRIED = (408, 429, 500, 502, 503, 504)
_LARGEST = 1000 * MEGABYTE
_LONGEST_SECONDS = 3600
_BY_HAND = "download it by hand and run `lifeshock import FILE`"


class AbsentError(LifeshockError):
    """The provider has no such file."""


class PageError(LifeshockError):
    """A web page came in place of data, as it does when a login is wanted."""


@dataclass(frozen=True)
class Downloader:
    http: httpx.Client
    folder: Path
    progress: Progress

    def download(self, url: str, name: str) -> InputFile:
        path = self.folder / name
        self._retrying(url, partial(self._save, url, path))
        file = InputFile.at(path)
        head = file.head(2000)
        if not head.strip() or re.match(rb"(\xef\xbb\xbf)?\s*<", head):
            raise PageError(f"{url} answered with a page, not with data: {_BY_HAND}.")
        return file

    def page(self, url: str) -> str:
        return self._retrying(url, lambda: self.http.get(url).raise_for_status().text)

    def submit(self, url: str, form: dict[str, str]) -> httpx.Response:
        """Sent once and never redirected, so a password goes to this address alone."""
        try:
            return self.http.post(url, data=form, follow_redirects=False)
        except httpx.HTTPError as error:
            raise _failure(url, error) from None

    def _save(self, url: str, path: Path) -> None:
        deadline = time.monotonic() + _LONGEST_SECONDS
        with self.http.stream("GET", url) as response, path.open("wb") as out:
            response.raise_for_status()
            length = response.headers.get("Content-Length", "")
            for chunk in response.iter_bytes():
                out.write(chunk)
                if out.tell() > _LARGEST or time.monotonic() > deadline:
                    raise LifeshockError(f"{url} is far too large or too slow: {_BY_HAND}.")
                total = int(length) if length.isdecimal() else None
                self.progress(path.name, response.num_bytes_downloaded, total)

    def _retrying(self, url: str, action: Callable[[], T]) -> T:
        attempt = 1
        while True:
            try:
                return action()
            except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
                passing = isinstance(error, httpx.TransportError) or _status(error) in _RETRIED
                if not passing or attempt == _ATTEMPTS:
                    raise _failure(url, error) from None
            time.sleep(_seconds("RETRY_WAIT", 2) * attempt)
            attempt += 1


def http_client() -> httpx.Client:
    headers = {"User-Agent": "Lifeshock"}
    return httpx.Client(timeout=_seconds("TIMEOUT", 60), follow_redirects=True, headers=headers)


def _seconds(name: str, default: float) -> float:
    text = setting(name, str(default))
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]+)?", text):
        raise LifeshockError(f"LIFESHOCK_{name} must be a number of seconds.")
    return float(text)


def _status(error: Exception) -> int | None:
    return error.response.status_code if isinstance(error, httpx.HTTPStatusError) else None


def _failure(url: str, error: Exception) -> LifeshockError:
    status = _status(error)
    if status:
        cause = f"the answer was HTTP {status}"
    elif isinstance(error, httpx.TimeoutException):
        cause = "no answer came in time"
    elif isinstance(error, OSError):
        cause = f"it could not be saved: {error.strerror}"
    else:
        cause = "the connection failed or broke off"
    kinds = {400: AbsentError, 404: AbsentError, 401: PageError, 403: PageError}
    kind = kinds.get(status or 0, LifeshockError)
    return kind(f"{url} could not be fetched ({cause}): try again later, or {_BY_HAND}.")
