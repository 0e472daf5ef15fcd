"""One browser's uploads: a folder that all workers share, named by a secret that it alone has.

What a user picks on the Data tab answers a question. That is an option's name, with what it is
about after a colon: `sheet:FILE`, or `where:FILE:HEADING`.
"""

import gc
import hashlib
import json
import os
import re
import shutil
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from core.errors import LifeshockError
from data.files.inputs import MEGABYTE, UPLOAD_LIMITS, InputFile, write_atomically
from data.library.entries import LibraryEntry
from data.library.folder import Library
from data.library.store import read_entry, write_entry
from data.options import READ_CHOICES, ReadOptions, pair, quoted
from data.readback.preview import previewed

HOURS_KEPT = 24
_MOST_ENTRIES = 20
_ROOM = 2000 * MEGABYTE
_MOST_ANSWERS = 500

_PAIRS = ("column", "where", "value")
_FOR_A_FILE = ("sheet", "year", "weeks")


class Uploads:
    def __init__(self, root: Path, token: str) -> None:
        self._root = root
        self._folder = root / hashlib.sha256(token.encode()).hexdigest()
        self._draft = self._folder / "draft"
        self._kept = _library(self._folder)
        if _has_expired(self._folder):
            shutil.rmtree(self._folder, ignore_errors=True)

    def entries(self) -> list[LibraryEntry]:
        return self._kept.scan()[0]

    def draft(self) -> dict[str, Any] | None:
        """What was understood of the files that are not yet in use."""
        try:
            return dict(json.loads((self._draft / "preview.json").read_bytes()))
        except (OSError, ValueError):
            return None

    def preview(self) -> dict[str, Any] | None:
        """The draft for the page. One of version 1.0.0 lacks most of that, so it is read again."""
        if (draft := self.draft()) and "doubts" not in draft:
            self._read(draft["names"], {})
        return self.draft()

    def add(self, files: Mapping[str, bytes]) -> None:
        """Files join the draft, so deaths and population may come one after the other."""
        sweep(self._root)
        used = sum(path.stat().st_size for path in self._root.rglob("*") if path.is_file())
        if used > _ROOM:
            raise LifeshockError("This server has no room for more uploads: try again tomorrow.")
        draft = self.draft() or {"names": [], "answers": {}}
        names = list(dict.fromkeys([*draft["names"], *map(_tidy_name, files)]))
        if len(names) > UPLOAD_LIMITS.files:
            raise LifeshockError(f"That makes over {UPLOAD_LIMITS.files} files: upload fewer.")
        self._root.mkdir(parents=True, exist_ok=True, mode=0o700)
        for name, content in files.items():
            write_atomically(self._draft / str(names.index(_tidy_name(name))), content)
        self._read(names, draft["answers"])

    def answer(self, question: str, answer: str) -> None:
        draft = self._required_draft()
        if len(question + answer) > 600 or len(draft["answers"]) > _MOST_ANSWERS:
            raise LifeshockError("That answer is too long: shorten it.")
        answers = {
            key: text
            for key, text in (draft["answers"] | answered(question, answer)).items()
            if text
        }
        self._read(draft["names"], answers)

    def keep(self, library: Library | None = None) -> LibraryEntry:
        """Put the draft to use: in this browser, or for good in `library`."""
        draft = self._required_draft()
        if draft["problem"]:
            raise LifeshockError(draft["problem"])
        if library is None and len(self.entries()) >= _MOST_ENTRIES:
            raise LifeshockError(f"This browser has {_MOST_ENTRIES} uploads: remove one first.")
        entry = replace(read_entry(self._draft / "entry", "upload"), id=draft["id"])
        entry = (library or self._kept).add(entry)
        self.discard()
        return entry

    def discard(self) -> None:
        shutil.rmtree(self._draft, ignore_errors=True)

    def remove(self, name: str) -> None:
        self._kept.remove(name)

    def _required_draft(self) -> dict[str, Any]:
        if (draft := self.draft()) is None:
            raise LifeshockError("The upload has expired or was put to use: upload it again.")
        return draft

    def _read(self, names: list[str], answers: dict[str, str]) -> None:
        files = [
            InputFile.of(name, (self._draft / str(index)).read_bytes(), UPLOAD_LIMITS)
            for index, name in enumerate(names)
        ]
        preview, entry = previewed(files, options_from(answers))
        if entry:
            write_entry(entry, self._draft / "entry")
        draft = preview | {"names": names, "answers": answers, "id": entry and entry.id}
        # Once a sheet is chosen, the others are not read and would be forgotten.
        draft["workbooks"] |= (self.draft() or {}).get("workbooks", {})
        draft["command"] = command_line(names, answers)
        write_atomically(self._draft / "preview.json", json.dumps(draft).encode())
        os.utime(self._folder)


@lru_cache(maxsize=16)
def _library(folder: Path) -> Library:
    """Kept between requests, so that a page does not open the same datasets again."""
    return Library(folder, "upload")


def forget() -> None:
    """Empty every bounded cache in which this process may hold figures or labels of an upload.

    They are looked for, not listed, so that a new one cannot be overlooked. The unbounded ones hold
    Lifeshock's own tables, and the library's datasets stay with their entries.
    """
    for cached in [x for x in gc.get_objects() if type(x) is type(_library)]:
        is_ours = str(cached.__module__).startswith(("core.", "data.", "lifeshock."))
        if is_ours and cached.cache_info().maxsize:
            cached.cache_clear()
    gc.collect()


def sweep(root: Path) -> None:
    """Delete every browser's expired uploads."""
    for folder in root.glob("*"):
        if _has_expired(folder):
            shutil.rmtree(folder, ignore_errors=True)


def _has_expired(folder: Path) -> bool:
    with suppress(OSError):
        return time.time() - folder.stat().st_mtime > HOURS_KEPT * 3600
    return False


def _tidy_name(name: str) -> str:
    """Whole, as it may give the place or the year. On disk a file goes by its number."""
    last = re.split(r"[\\/]", name)[-1]
    return "".join(c for c in last if c.isprintable())[-255:] or "upload"


def answered(question: str, answer: str) -> dict[str, str]:
    """`where` with `basis=final` is `where:basis` with `final`, so that it can be changed later."""
    option, _, subject = question.partition(":")
    is_free = option in (*_PAIRS, *_FOR_A_FILE) or question in ("place", "region_of")
    is_choice = question in READ_CHOICES and answer in ("", *READ_CHOICES[question])
    if not (is_free or is_choice):
        raise LifeshockError("That is not one of the choices: reload the page.")
    if option in _PAIRS and not subject and answer:
        subject, answer = pair(option, answer)
        return {f"{option}:{subject}": answer}
    return {question: answer}


def _typed(answers: Mapping[str, str]) -> list[tuple[str, str]]:
    typed = []
    for question, answer in answers.items():
        option, _, subject = question.partition(":")
        joint = "=" if option in _PAIRS else ":"
        typed.append((option, f"{subject}{joint}{answer}" if subject else answer))
    return typed


def options_from(answers: Mapping[str, str]) -> ReadOptions:
    values: dict[str, Any] = {"columns": {}}
    for option, text in _typed(answers):
        if option == "column":
            heading, _, role = text.rpartition("=")
            values["columns"][heading] = role
        elif option in (*_PAIRS, *_FOR_A_FILE):
            values[option] = (*values.get(option, ()), text)
        else:
            values[option] = text
    return ReadOptions(**values)


def command_line(names: Sequence[str], answers: Mapping[str, str]) -> str:
    """
    >>> command_line(["my file.csv"], {"where:basis": "final", "region_of": "Italy"})
    'lifeshock import "my file.csv" --where basis=final --region-of Italy'
    """
    paths = [quoted(f"./{name}" if name.startswith("-") else name) for name in names]
    flags = [f"--{option.replace('_', '-')} {quoted(text)}" for option, text in _typed(answers)]
    return " ".join(["lifeshock import", *paths, *flags])
