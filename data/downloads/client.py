"""HTTP with time-outs, bounded retries, resumption, and a check that the answer is data."""

import json
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from functools import partial
from pathlib import Path
from typing import TypeVar

import httpx

from core.errors import LifeshockError
from data.downloads.connection import proxy_for
from data.downloads.failures import (
    BY_HAND,
    EmptyError,
    PageError,
    PassingError,
    UnreachableError,
    failure,
    shown,
)
from data.downloads.progress import Progress
from data.files.inputs import MEGABYTE, InputFile
from data.settings import seconds

T = TypeVar("T")

_ATTEMPTS = 3
_ATTEMPTS_THAT_GET_FURTHER = 30
_LARGEST = 1000 * MEGABYTE
_LARGEST_PAGE = 2 * MEGABYTE
_GLANCE = 100_000  # enough of a page to hold its login form
_SLOWEST = 1000  # bytes a second, over the length of a time-out
_LONGEST_RETRY_AFTER = 120
_FAILURES = (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError)


class Partial:
    def __init__(self, path: Path, url: str) -> None:
        self.path, self._url = path, url
        self._label = path.with_name(f".{path.name}.json")
        self.total: int | None = None
        self._version = ""
        try:
            url_then, total, version = json.loads(self._label.read_bytes())
        except (OSError, ValueError, TypeError):  # nothing to go on from
            return
        # Another day's bytes are of use only if the provider can say that the file is the same.
        if url_then == url and version:
            self.total, self._version = total, version

    @property
    def resumable_bytes(self) -> int:
        """One short of a whole file, so that the provider has a range to confirm."""
        if not (self.total and self.path.exists()):
            return 0
        return min(self.path.stat().st_size, self.total - 1)

    def headers(self) -> dict[str, str]:
        if not self.resumable_bytes:
            return {}
        rest = {"Range": f"bytes={self.resumable_bytes}-", "Accept-Encoding": "identity"}
        return rest | ({"If-Range": self._version} if self._version else {})

    def start_of(self, response: httpx.Response) -> int:
        """Where in the file this answer's bytes belong."""
        if response.status_code not in (206, 416):
            self._begin(response)
            return 0
        sent = re.fullmatch(r"bytes (\d+)-(\d+)/(\d+)", response.headers.get("Content-Range", ""))
        start, total = self.resumable_bytes, self.total or 0
        same = not self._version or _version_of(response) in ("", self._version)
        if same and sent and [*map(int, sent.groups())] == [start, total - 1, total]:
            return start
        self.total = None
        raise httpx.RemoteProtocolError("the rest is not that of the same file")

    def _begin(self, response: httpx.Response) -> None:
        length = response.headers.get("Content-Length", "")
        plain = response.headers.get("Content-Encoding", "identity") == "identity"
        self.total = int(length) if plain and length.isdecimal() else None
        self._version = _version_of(response)
        self.path.write_bytes(b"")  # first, so that the label never describes another's bytes
        self._label.write_text(json.dumps([self._url, self.total, self._version]))


def _version_of(response: httpx.Response) -> str:
    tag: str = response.headers.get("ETag", "")
    version = tag if tag.startswith('"') else response.headers.get("Last-Modified", "")
    return version if version.isascii() else ""


def is_page(start: bytes) -> bool:
    return not start.strip() or re.match(rb"(\xef\xbb\xbf)?\s*<", start) is not None


@dataclass(frozen=True)
class Client:
    http: httpx.Client
    folder: Path
    progress: Progress
    site: str
    """Whom it asks, as the progress names them."""

    def download(self, url: str, name: str) -> InputFile:
        """`name` must be this address's alone within one source."""
        saved = Partial(self.folder / name, url)
        self._retrying(url, partial(self._save, url, saved), lambda: saved.resumable_bytes)
        file = InputFile.at(saved.path)
        if not (start := file.head()).strip():
            raise EmptyError(f"{shown(url)} answered with nothing: try again later, or {BY_HAND}.")
        if is_page(start):
            raise PageError(
                f"{shown(url)} answered with a page, not with data: {BY_HAND}.",
                start.decode(errors="replace"),
            )
        return file

    def page(self, url: str) -> str:
        content = self._retrying(url, partial(self._start, url, _LARGEST_PAGE))
        return content.decode(errors="replace")

    def peek(self, url: str) -> bytes:
        """The first bytes, with one attempt."""
        self.progress.waits(f"Waiting for {self.site}")
        try:
            return self._start(url, _GLANCE)
        except _FAILURES as error:
            raise _failure(url, error) from None

    def submit(self, url: str, form: dict[str, str]) -> httpx.Response:
        """Never redirected, so that a password goes to this address alone."""

        def post() -> httpx.Response:
            response = self.http.post(url, data=form, follow_redirects=False)
            is_verdict = response.is_redirect or response.status_code == 401
            return response if is_verdict else response.raise_for_status()

        return self._retrying(url, post)

    def wait(self, why: str, duration: float) -> None:
        self.progress.waits(why)
        time.sleep(duration)

    def _start(self, url: str, size: int) -> bytes:
        content = b""
        with self.http.stream("GET", url) as response:
            for chunk in _chunks(response.raise_for_status()):
                content += chunk
                if len(content) >= size:
                    break
        return content

    def _save(self, url: str, saved: Partial) -> None:
        with self.http.stream("GET", url, headers=saved.headers()) as response:
            if response.status_code != 416:
                response.raise_for_status()
            start = saved.start_of(response)
            with saved.path.open("r+b", buffering=0) as out:
                out.truncate(out.seek(start))
                for chunk in _chunks(response):
                    _write_all(out.write, chunk)
                    if out.tell() > _LARGEST:
                        raise LifeshockError(f"{shown(url)} is far too large: {BY_HAND}.")
                    self.progress.receives(saved.path.name, self.site, out.tell(), saved.total)

    def _retrying(self, url: str, action: Callable[[], T], gained: Callable[[], int] = int) -> T:
        """An attempt that gets further than all before it does not count as a failure."""
        failures, furthest = 0, gained()
        for attempt in range(1, _ATTEMPTS_THAT_GET_FURTHER + 1):
            again = f", attempt {failures + 1} of {_ATTEMPTS}" if failures else ""
            self.progress.waits(f"Waiting for {self.site}{again}")
            try:
                return action()
            except _FAILURES as error:
                problem, asked = _failure(url, error), _retry_after(error)
            failures = 1 if gained() > furthest else failures + 1
            furthest = max(furthest, gained())
            if not isinstance(problem, PassingError):
                break
            if asked > _LONGEST_RETRY_AFTER:
                raise UnreachableError(
                    f"{shown(url)} is busy and asks for a pause of {asked / 60:,.0f} minutes: "
                    f"try again then, or {BY_HAND}."
                )
            if failures == _ATTEMPTS or attempt == _ATTEMPTS_THAT_GET_FURTHER:
                break
            pause = max(asked, seconds("RETRY_WAIT", 2) * failures)
            self.wait(f"Waiting to ask {self.site} again", pause)
        raise problem


def _write_all(write: Callable[[bytes], int], chunk: bytes) -> None:
    """Unbuffered, so that a killed download keeps every byte. Such a write may be a short one."""
    while chunk:
        chunk = chunk[write(chunk) :]


def _chunks(response: httpx.Response) -> Iterator[bytes]:
    """A trickle would never meet the time-out."""
    window, since, before = seconds("TIMEOUT", 60), time.monotonic(), 0
    for chunk in response.iter_bytes():
        yield chunk
        if time.monotonic() - since > window:
            if response.num_bytes_downloaded - before < _SLOWEST * window:
                raise httpx.ReadTimeout("too slow")
            since, before = time.monotonic(), response.num_bytes_downloaded


def _failure(url: str, error: Exception) -> LifeshockError:
    on_the_way = isinstance(error, httpx.TransportError)
    return failure(url, error, proxy_for(httpx.URL(url)) if on_the_way else "")


def _retry_after(error: Exception) -> float:
    """Seconds. The header holds a number of them, or a date."""
    if not isinstance(error, httpx.HTTPStatusError):
        return 0
    text = error.response.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return int(text[:9])
    moment = parsedate_tz(text)
    return mktime_tz(moment) - time.time() if moment and moment[0] < 10_000 else 0
