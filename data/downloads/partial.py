"""A file on its way, with what is needed to go on where a broken download stopped."""

import json
import re
from pathlib import Path

import httpx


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
