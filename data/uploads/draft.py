"""Files that are not yet in use, with the user's answers and what was understood of them."""

import json
import re
import secrets
import shutil
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from core.errors import LifeshockError
from data.files.archives import unpacked
from data.files.inputs import UPLOAD_LIMITS, InputFile, write_atomically
from data.library.entries import LibraryEntry
from data.library.store import read_entry, write_entry
from data.readback.preview import previewed
from data.uploads.answers import (
    Answers,
    command_line,
    is_about,
    options_from,
    with_answer,
    without_files,
)
from data.uploads.expiry import PERSONAL

State = dict[str, Any]


class Draft:
    """A folder with the files, each under a number; `preview.json`; and the `entry` they make.

    Each reading gives the preview a new `version`. The caller keeps other writers out.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def state(self) -> State | None:
        try:
            state = dict(json.loads((self.folder / "preview.json").read_bytes()))
        except (OSError, ValueError):
            return None
        # Up to version 1.2.0 a file's number was its place in the list.
        return {"numbers": {name: at for at, name in enumerate(state["names"])}} | state

    def required(self, version: str = "") -> State:
        """`version` is that which the user sees."""
        if (state := self.state()) is None:
            raise LifeshockError("The upload has expired or was put to use: upload it again.")
        if version and version != state.get("version"):
            raise LifeshockError(
                "Nothing was done, because the upload has changed since this page showed it: "
                "check it as it stands, and try again."
            )
        return state

    def entry(self, state: State) -> LibraryEntry:
        if state["problem"]:
            raise LifeshockError(state["problem"])
        return replace(read_entry(self.folder / "entry", "upload"), id=state["id"])

    def add(self, files: Iterable[tuple[str, bytes]]) -> None:
        """A file that is there already is not taken twice, and another of its name is numbered."""
        state = self.state() or {"numbers": {}, "answers": {}}
        numbers = dict(state["numbers"])
        try:
            for given, content in files:
                if name := self._name_for(_tidy_name(given), content, numbers):
                    if len(numbers) >= UPLOAD_LIMITS.files:
                        raise LifeshockError(
                            f"That makes over {UPLOAD_LIMITS.files} files: upload fewer."
                        )
                    numbers[name] = max(numbers.values(), default=-1) + 1
                    write_atomically(self.folder / str(numbers[name]), content)
            self._read(state, numbers, state["answers"])
        finally:
            self._drop_unlisted()

    def take_out(self, name: str, version: str) -> None:
        state = self.required(version)
        if name not in state["numbers"]:
            raise LifeshockError("That file is not in the upload: reload the page.")
        if numbers := {other: n for other, n in state["numbers"].items() if other != name}:
            gone = state.get("members", {}).get(name, [name])
            self._read(state, numbers, without_files(state["answers"], gone))
            self._drop_unlisted()
        else:
            self.discard()

    def answer(self, question: str, answer: str, version: str) -> None:
        state = self.required(version)
        self._read(state, state["numbers"], with_answer(state["answers"], question, answer))

    def read_again(self, corrects: str = "") -> None:
        """`corrects` is the upload in use that this draft is to take the place of."""
        state = self.required()
        answers = state["answers"] if "doubts" in state else {}  # 1.0.0 had other questions
        self._read(state | {"corrects": corrects}, state["numbers"], answers)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def _name_for(self, name: str, content: bytes, numbers: Mapping[str, int]) -> str:
        taken = {other.casefold(): number for other, number in numbers.items()}
        stem, ending = re.split(r"(?=(?:\.[A-Za-z]\w{0,7}){0,2}$)", name, maxsplit=1)
        for copy in count(2):
            if name.casefold() not in taken:
                break
            if self._content(taken[name.casefold()]) == content:
                return ""
            name = f"{stem} ({copy}){ending}"
        return name

    def _content(self, number: int) -> bytes:
        return (self.folder / str(number)).read_bytes()

    def _drop_unlisted(self) -> None:
        if (state := self.state()) is None:
            self.discard()
            return
        for path in self.folder.glob("[0-9]*"):
            if int(path.name) not in state["numbers"].values():
                path.unlink()

    def _read(self, before: State, numbers: Mapping[str, int], answers: Answers) -> None:
        files = [InputFile.of(name, self._content(n), UPLOAD_LIMITS) for name, n in numbers.items()]
        preview, entry = previewed(files, options_from(answers))
        if entry:
            write_entry(entry, self.folder / "entry")
        else:
            (self.folder / "entry").unlink(missing_ok=True)
        members = {file.name: _members(file) for file in files}
        state = preview | _remembered(before, preview, [n for own in members.values() for n in own])
        state |= {
            "names": list(numbers),
            "numbers": numbers,
            "members": members,
            "answers": answers,
            "id": entry and entry.id,
            "corrects": before.get("corrects", ""),
            "command": command_line(list(numbers), answers),
            "version": secrets.token_hex(8),
        }
        if state["personal"]:
            (self.folder / PERSONAL).touch()
        else:
            (self.folder / PERSONAL).unlink(missing_ok=True)
        write_atomically(self.folder / "preview.json", json.dumps(state).encode())


def _remembered(before: State, preview: State, files: Collection[str]) -> State:
    """Once sheets are chosen, the others are not read and would be forgotten."""
    workbooks = preview["workbooks"] | before.get("workbooks", {})
    read = {table["name"] for table in preview["tables"]}
    personal = {*preview["personal"], *({*before.get("personal", ())} - read)}
    return {
        "workbooks": {name: sheets for name, sheets in workbooks.items() if name in files},
        "personal": sorted(name for name in personal if is_about(name, files)),
    }


def _members(file: InputFile) -> list[str]:
    """The names that options know it by, which differ from its own if it is packed."""
    try:
        return list(dict.fromkeys(one.name for one in unpacked([file]) if not one.is_litter))
    except LifeshockError:  # the preview has this refusal
        return [file.name]


def _tidy_name(name: str) -> str:
    """Whole, as it may give the place or the year."""
    last = re.split(r"[\\/]", name)[-1]
    return "".join(c for c in last if c.isprintable())[-255:] or "upload"
