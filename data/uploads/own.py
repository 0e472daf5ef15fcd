"""One browser's uploads: a folder that all workers share, named by a secret that it alone has."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from core.errors import LifeshockError, NotFoundError
from data.files.inputs import MEGABYTE
from data.library.entries import LibraryEntry
from data.library.folder import Library
from data.progress import watched_by, within_memory
from data.uploads.draft import Draft, State
from data.uploads.expiry import expire, sweep
from data.uploads.shared_progress import SharedProgress

_MOST_ENTRIES = 20
_ROOM = 2000 * MEGABYTE
_LONGEST_WAIT = 100  # seconds, which is less than a worker is given


class Uploads:
    """One draft, and the entries that are in use, each with the draft that made it.

    A `version` is that of the preview which the user sees, and any other is refused.
    """

    def __init__(self, root: Path, token: str) -> None:
        self._root = root
        self._folder = root / hashlib.sha256(token.encode()).hexdigest()
        self._draft = Draft(self._folder / "draft")
        self._kept = _library(self._folder)
        self._progress = SharedProgress(self._folder / ".progress")
        expire(self._folder)

    def exist(self) -> bool:
        return self._folder.exists()

    def entries(self) -> list[LibraryEntry]:
        return self._kept.scan()[0]

    def draft(self) -> State | None:
        """What was understood of the files that are not yet in use."""
        return self._draft.state()

    def preview(self) -> State | None:
        """The draft for the page. One of an earlier release lacks some of it, so is read again."""
        if (draft := self.draft()) and "version" not in draft:
            with self._turn():
                if self.draft() == draft:  # no other page was quicker
                    self._draft.read_again()
        return self.draft()

    def progress(self) -> dict[str, Any] | None:
        """Of the reading that is under way, in whichever worker."""
        return self._progress.last_step()

    def drafted(self, draft: State) -> LibraryEntry:
        return self._draft.entry(draft)

    def add(self, files: Mapping[str, bytes] | Iterable[tuple[str, bytes]]) -> None:
        """Files join the draft, so deaths and population may come one after the other."""
        sweep(self._root)
        if _size_of(self._root) > _ROOM:
            raise LifeshockError("This server has no room for more uploads: try again tomorrow.")
        with self._turn():
            self._draft.add(files.items() if isinstance(files, Mapping) else files)

    def answer(self, question: str, answer: str, version: str = "") -> str:
        """Returns the version that this answer makes."""
        with self._turn():
            self._draft.answer(question, answer, version)
            return str(self._draft.required()["version"])

    def take_out(self, name: str, version: str = "") -> None:
        with self._turn():
            self._draft.take_out(name, version)

    def discard(self, version: str = "") -> None:
        with self._turn():
            if version and self.draft():
                self._draft.required(version)
            self._draft.discard()

    def keep(
        self, library: Library | None = None, version: str = "", replacing: str = ""
    ) -> LibraryEntry:
        """Put the draft to use: in this browser, or for good in `library`."""
        with self._turn():
            draft = self._draft.required(version)
            entry, own = self._draft.entry(draft), [entry.id for entry in self.entries()]
            corrected = draft["corrects"] if draft.get("corrects") in own else ""
            if library is None and replacing:
                self._entry(replacing)
            elif library is None and not (replacing := corrected) and len(own) >= _MOST_ENTRIES:
                raise LifeshockError(f"This browser has {_MOST_ENTRIES} uploads: remove one first.")
            store = library or self._kept
            entry = store.replace(replacing, entry) if replacing else store.add(entry)
            if corrected and (library or entry.id != corrected):
                self._remove(corrected)
            if library is None:
                self._set_aside(draft, entry.id)
            self._draft.discard()
            return entry

    def can_correct(self, name: str) -> bool:
        return self._source(name).folder.exists()

    def correct(self, name: str) -> None:
        """Make an upload that is in use the draft again. It stays in use meanwhile."""
        with self._turn():
            if not self.can_correct(self._entry(name).id):
                raise LifeshockError(f"The files of {name} are not kept: upload them again.")
            if self.draft():
                raise LifeshockError("Another upload is open: use or discard that one first.")
            self._draft.discard()
            shutil.copytree(self._source(name).folder, self._draft.folder)
            self._draft.read_again(corrects=name)

    def move(self, name: str, library: Library) -> LibraryEntry:
        """Save an upload that is in use for good."""
        with self._turn():
            entry = library.add(self._entry(name))
            self._remove(name)
            return entry

    def remove(self, name: str) -> None:
        with self._turn():
            self._remove(self._entry(name).id)

    def _remove(self, name: str) -> None:
        self._kept.remove(name)
        self._source(name).discard()

    def _entry(self, name: str) -> LibraryEntry:
        if entry := next((entry for entry in self.entries() if entry.id == name), None):
            return entry
        raise NotFoundError(f"This browser has no upload {name[:60]!r}: reload the page.")

    def _source(self, name: str) -> Draft:
        return Draft(self._folder / f"source-{name}")

    def _set_aside(self, draft: State, name: str) -> None:
        """For a later correction. Files about persons do not outlive their draft."""
        self._source(name).discard()
        if "version" in draft and not draft["personal"]:
            (self._draft.folder / "entry").unlink()
            self._draft.folder.rename(self._source(name).folder)

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """One change at a time, whichever worker makes it."""
        from filelock import FileLock, Timeout  # slow to import, and a reader needs none

        for folder in (self._root, self._folder):
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        try:
            with FileLock(self._folder / ".turn", timeout=_LONGEST_WAIT), within_memory():
                os.utime(self._folder)
                with watched_by(self._progress):
                    yield
        except Timeout:
            raise LifeshockError(
                "An earlier upload is still being read: let it finish, and try again."
            ) from None


@lru_cache(maxsize=16)
def _library(folder: Path) -> Library:
    """Kept between requests, so that a page does not open the same datasets again."""
    return Library(folder, "upload")


def _size_of(root: Path) -> int:
    size = 0
    for folder, _, names in os.walk(root):
        for name in names:
            with suppress(FileNotFoundError):  # another browser's, which went meanwhile
                size += Path(folder, name).stat().st_size
    return size
