"""A folder of stored entries that several processes can share."""

import re
import time
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from core.errors import LifeshockError, NotFoundError
from data.library.entries import LibraryEntry, Origin
from data.library.store import PARTIAL, SUFFIX, read_entry, write_entry
from data.places import plain

SAMPLE_PATH = Path(__file__).parent.with_name(f"sample{SUFFIX}")
_ABANDONED_AFTER = 24 * 3600


def entry_id(text: str) -> str:
    """A name that is safe as a file name.

    >>> entry_id("../Dödsfall 2020")
    'dodsfall-2020'
    """
    return re.sub(r"[^a-z0-9]+", "-", plain(text))[:60].strip("-") or "data"


def sample() -> LibraryEntry:
    return read_entry(SAMPLE_PATH, "sample")


class Library:
    def __init__(self, folder: Path, origin: Origin = "library") -> None:
        self.folder, self.origin = folder, origin
        self._seen: dict[tuple[Path, int, int, int], LibraryEntry | str] = {}

    def scan(self) -> tuple[list[LibraryEntry], list[str]]:
        """The entries as they stand now, newest first, and why any others cannot be opened."""
        seen: dict[tuple[Path, int, int, int], LibraryEntry | str] = {}
        for path in self.folder.glob(f"*{SUFFIX}"):
            with suppress(FileNotFoundError):
                status = path.stat()
                key = (path, status.st_mtime_ns, status.st_size, status.st_ino)
                try:
                    seen[key] = self._seen.get(key) or read_entry(path, self.origin)
                except LifeshockError as error:
                    seen[key] = str(error)
        self._seen = seen
        found = [seen[key] for key in sorted(seen, key=lambda key: (-key[1], key[0]))]
        return [f for f in found if isinstance(f, LibraryEntry)], [
            f for f in found if isinstance(f, str)
        ]

    def add(self, entry: LibraryEntry, *, overwrite: bool = False) -> LibraryEntry:
        """Store an entry. Other data under the same id are replaced only with `overwrite`."""
        name = entry_id(entry.id)
        if not overwrite and self._path(name).exists():
            same = any(e.id == name and e.checksum == entry.checksum for e in self.scan()[0])
            name = name if same else f"{name[:50]}-{entry.checksum[:6]}"
        entry = replace(entry, id=name, origin=self.origin, added=date.today().isoformat())
        write_entry(entry, self._path(name))
        for leftover in self.folder.glob(f".*{PARTIAL}"):
            with suppress(OSError):
                if time.time() - leftover.stat().st_mtime > _ABANDONED_AFTER:
                    leftover.unlink()
        return entry

    def remove(self, name: str) -> None:
        stored = {path.stem: path for path in self.folder.glob(f"*{SUFFIX}")}
        if name not in stored:
            held = f"choose from {', '.join(sorted(stored))}" if stored else "it is empty"
            raise NotFoundError(f"The library has no entry {name[:60]!r}: {held}.")
        try:
            stored[name].unlink(missing_ok=True)
        except OSError as error:
            raise LifeshockError(f"{name} cannot be removed: {error.strerror}.") from error

    def _path(self, name: str) -> Path:
        return self.folder / f"{name}{SUFFIX}"
