"""A folder of stored entries that several processes can share."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path

from core.errors import LifeshockError, NotFoundError
from data.dataset_info import DatasetInfo
from data.library import store
from data.library.entries import LibraryEntry, Origin
from data.library.format_2 import serialized
from data.library.store import PARTIAL, SUFFIX, DamagedError, read_entry, write_entry
from data.places.names import plain
from data.places.un_tables import SAMPLE_PATH

_LONGEST_WAIT = 300  # seconds; the largest entry is written in a few


def entry_id(text: str) -> str:
    """A name that is safe as a file name.

    >>> entry_id("../Dödsfall 2020")
    'dodsfall-2020'
    """
    return re.sub(r"[^a-z0-9]+", "-", plain(text))[:60].strip("-") or "data"


def sample() -> LibraryEntry:
    return read_entry(SAMPLE_PATH, "sample")


def _without_notes(info: DatasetInfo) -> bytes:
    source = replace(info.source, notes=(), doubts=(), checked=False)
    return serialized(replace(info.load(), source=source))


class Library:
    """Readers take no lock, as an entry is moved into place whole. Writers take turns."""

    def __init__(self, folder: Path, origin: Origin = "library") -> None:
        self.folder, self.origin = folder, origin
        self._seen: dict[tuple[Path, int, int, int, int], LibraryEntry] = {}

    def scan(self, written: LibraryEntry | None = None) -> tuple[list[LibraryEntry], list[str]]:
        """The entries as they stand now, newest first, and why any others cannot be opened.

        One that was `written` just now is not read back.
        """
        try:
            paths = self._paths()
        except LifeshockError as error:
            return [], [str(error)]
        seen, problems = {}, []
        for path in paths:
            try:
                status = path.stat()
                key = (path, status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
                known = written if written and written.id == path.stem else self._seen.get(key)
                seen[key] = known or read_entry(path, self.origin)
            except FileNotFoundError:  # removed since it was listed
                continue
            except OSError as error:
                problems.append(str(store.unreadable(f"The entry {path.stem}", self.folder, error)))
            except LifeshockError as error:
                problems.append(str(error))
        self._seen = seen
        # The stored day comes before the file's time, which a copy of the library may not keep.
        by_time = [seen[key] for key in sorted(seen, key=lambda key: (-key[1], key[0]))]
        return sorted(by_time, key=lambda entry: entry.added, reverse=True), problems

    def damage(self) -> dict[str, str]:
        """Reads all the figures against their checksums: each damaged entry's id → a sentence."""
        found = {}
        for entry in self.scan()[0]:
            try:
                store.verify(self._path(entry.id))
            except LifeshockError as error:
                found[entry.id] = str(error)
        return found

    def add(self, entry: LibraryEntry, *, overwrite: bool = False) -> LibraryEntry:
        """Store an entry. Other data under the same id are replaced only with `overwrite`.

        A damaged entry with the same data is mended, whatever it is called.
        """
        with self._locked():
            name = entry_id(entry.id)
            return self._write(entry, name if overwrite else self._name_for(entry, name))

    def replace(self, name: str, entry: LibraryEntry) -> LibraryEntry:
        """A newer release takes an entry's place. The old one stays until the new one is whole."""
        with self._locked():
            return self._write(entry, self.path_of(name).stem)

    def update(
        self, name: str, renewed: Callable[[LibraryEntry | None], LibraryEntry]
    ) -> LibraryEntry:
        """Replace an entry by what `renewed` makes of it, with no other writer in between."""
        with self._locked():
            name, old = entry_id(name), None
            if self._path(name).exists():
                try:
                    old = read_entry(self._path(name), self.origin)
                except DamagedError:  # nothing in it can be kept, and the new entry mends it
                    old = None
            return self._write(renewed(old), name)

    def remove(self, name: str) -> None:
        path = self.path_of(name)
        with self._locked():
            path.unlink(missing_ok=True)

    def path_of(self, name: str) -> Path:
        """Raises `NotFoundError` unless an entry has exactly this id."""
        stored = {path.stem: path for path in self._paths()}
        if name not in stored:
            choice = f"choose from {', '.join(sorted(stored))}" if stored else "it is empty"
            raise NotFoundError(f"The library has no entry {name[:60]!r}: {choice}.")
        return stored[name]

    def require_writable(self) -> None:
        """To be asked before a long download, rather than found out after it."""
        with self._locked():
            return

    def _name_for(self, entry: LibraryEntry, name: str) -> str:
        for path in self._paths():
            if self._is_damaged_copy(path, entry):
                return path.stem
        apart = f"{name[:50]}-{entry.checksum[:6]}"
        for path in (self._path(name), *self.folder.glob(f"{name[:50]}-{'[0-9a-f]' * 6}{SUFFIX}")):
            if path.exists() and self._has_same_figures(path, entry):
                return path.stem
        if not self._path(name).exists():
            return name
        try:
            read_entry(self._path(name), self.origin)
        except LifeshockError as error:  # another user's, or a newer version's, stays
            return name if isinstance(error, DamagedError) else apart
        return apart

    def _has_same_figures(self, path: Path, entry: LibraryEntry) -> bool:
        """Another version makes other notes, and so other checksums, of the same files."""
        try:
            stored = read_entry(path, self.origin).contents
            return len(stored) == len(entry.contents) and all(
                old.checksum == new.checksum or _without_notes(old) == _without_notes(new)
                for old, new in zip(stored, entry.contents, strict=True)
            )
        except LifeshockError:  # `scan` or `damage` reports it
            return False

    def _is_damaged_copy(self, path: Path, entry: LibraryEntry) -> bool:
        checksums = {info.checksum for info in entry.contents}
        try:
            stored = read_entry(path, self.origin)
        except DamagedError:
            return store.stored_checksums(path) == checksums
        except LifeshockError:  # `scan` reports it
            return False
        # Another version makes other checksums of the same files.
        same_files = bool(entry.inputs) and set(stored.inputs.values()) == {*entry.inputs.values()}
        same_places = stored.place_keys == entry.place_keys
        if stored.checksum == entry.checksum or (same_files and same_places):
            try:
                store.verify(path)
            except DamagedError:
                return True
        return False

    def _write(self, entry: LibraryEntry, name: str) -> LibraryEntry:
        for leftover in self.folder.glob(f".*{PARTIAL}"):  # of a writer that was killed
            leftover.unlink(missing_ok=True)
        entry = replace(entry, id=name, origin=self.origin, added=date.today().isoformat())
        return write_entry(entry, self._path(name))

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """The system frees the lock of a process that dies."""
        from filelock import (  # it imports asyncio, which a reader need not wait for
            FileLock,
            Timeout,
        )

        try:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            with FileLock(self.folder / ".lock", timeout=_LONGEST_WAIT):
                yield
        except Timeout:
            raise LifeshockError(
                f"Another Lifeshock has been writing to {self.folder} for five minutes: "
                "let it finish or stop it, and try again."
            ) from None
        except OSError as error:
            raise store.unwritable(self.folder, error) from error

    def _paths(self) -> list[Path]:
        try:
            return sorted(path for path in self.folder.iterdir() if path.suffix == SUFFIX)
        except FileNotFoundError:
            return []
        except OSError as error:
            raise store.unreadable("The library", self.folder, error) from error

    def _path(self, name: str) -> Path:
        return self.folder / f"{name}{SUFFIX}"
