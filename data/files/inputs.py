"""Input files, whether loose, in a folder, packed or in memory, and the limits on their size."""

import hashlib
import io
import lzma
import os
import secrets
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from core.errors import LifeshockError
from core.notes import Note, Weight

if TYPE_CHECKING:
    import pandas as pd

Frame: TypeAlias = "pd.DataFrame | pd.Series[Any]"
Input: TypeAlias = "str | os.PathLike[str] | Frame | Mapping[str, Frame]"
"""A file, a folder, `-` for standard input, a data frame, or data frames by name."""

MEGABYTE = 1_000_000
UNPACK_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)
_SYSTEM_FILES = ("thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r", "__macosx")


@dataclass(frozen=True)
class Limits:
    """For an archive or a file that is read piece by piece, and for one that is held in memory."""

    unpacked_bytes: int
    rows: int
    files: int
    held_bytes: int
    held_rows: int
    cells: int
    remedy: str


LOCAL_LIMITS = Limits(
    unpacked_bytes=4000 * MEGABYTE,
    rows=20_000_000,
    files=10_000,
    held_bytes=250 * MEGABYTE,
    held_rows=5_000_000,
    cells=60_000_000,
    remedy="split it",
)
UPLOAD_LIMITS = Limits(
    unpacked_bytes=200 * MEGABYTE,
    rows=1_000_000,
    files=200,
    held_bytes=200 * MEGABYTE,
    held_rows=1_000_000,
    cells=30_000_000,
    remedy="split it or import it",
)
UPLOAD_BYTES = 50 * MEGABYTE


class UnknownFormatError(LifeshockError):
    """A file that holds no data that Lifeshock uses. In a folder it is reported and passed over."""


@dataclass(frozen=True)
class InputFile:
    name: str
    opener: Callable[[], IO[bytes]]
    limits: Limits = LOCAL_LIMITS
    folder: str = ""
    found: bool = False
    """Met in a folder or an archive, not named by the user."""
    frame: "pd.DataFrame | None" = field(default=None, compare=False, repr=False)
    """Set for a table that was handed over in memory."""
    is_litter: bool = False
    """Left in a folder by the operating system or an editor, and never opened."""

    @classmethod
    def of(cls, name: str, content: bytes, limits: Limits = LOCAL_LIMITS) -> "InputFile":
        return cls(name, partial(io.BytesIO, content), limits)

    @classmethod
    def at(cls, path: Path, *, found: bool = False) -> "InputFile":
        name, folder = legible(os.fsencode(path.name)), legible(os.fsencode(path.parent))
        return cls(name, lambda: path.open("rb"), LOCAL_LIMITS, folder, found)

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            opened = self.opener()
        except (*UNPACK_ERRORS, ValueError) as error:
            raise self._unreadable(error) from error
        try:
            with opened as stream:
                yield stream
        except UNPACK_ERRORS as error:
            raise self._unreadable(error) from error

    def _unreadable(self, error: Exception) -> LifeshockError:
        reason = getattr(error, "strerror", None) or "it is damaged, cut short or encrypted"
        return self.error(f"it cannot be read ({reason}): get the file again")

    def head(self, size: int = 16_384) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def chunks(self) -> Iterator[bytes]:
        size = 0
        with self.open() as stream:
            while chunk := stream.read(4 * MEGABYTE):
                size += len(chunk)
                self.check_size(size)
                yield chunk

    def read(self) -> bytes:
        content = io.BytesIO()
        for chunk in self.chunks():
            content.write(chunk)
            self.check_held(content.tell())
        return content.getvalue()

    def checksum(self) -> str:
        digest = hashlib.sha256()
        for chunk in self.chunks():
            digest.update(chunk)
        return digest.hexdigest()

    def check_size(self, size: int) -> None:
        self._check(size / MEGABYTE, self.limits.unpacked_bytes // MEGABYTE, "unpacks to", "MB")

    def check_held(self, size: int) -> None:
        self._check(size / MEGABYTE, self.limits.held_bytes // MEGABYTE, "unpacks to", "MB")

    def check_rows(self, rows: int) -> None:
        self._check(rows, self.limits.rows, "has", "rows")

    def check_extent(self, rows: int, cells: int) -> None:
        self._check(rows, self.limits.held_rows, "has", "rows")
        self._check(cells, self.limits.cells, "has", "cells")

    def _check(self, amount: float, limit: int, verb: str, unit: str) -> None:
        if amount > limit:
            raise self.error(f"it {verb} more than {limit:,} {unit}: {self.limits.remedy}")

    def error(self, problem: str, row: int | None = None) -> LifeshockError:
        return LifeshockError(f"{self.name}{'' if row is None else f', row {row}'}: {problem}.")

    def note(self, kind: str, text: str, weight: Weight = "remark", **figures: str) -> Note:
        """Notes of one kind on many files merge into one, which names the others."""
        return Note(kind, text, weight, subject=self.name).changed(**figures)

    def unknown(self, problem: str) -> UnknownFormatError:
        return UnknownFormatError(f"{self.name}: {problem}.")


def files_at(inputs: Iterable[Input]) -> list[InputFile]:
    files: list[InputFile] = []
    for given in inputs:
        if isinstance(given, str | os.PathLike):
            files += _files_under(Path(given))
        elif isinstance(given, Mapping):
            files += [_in_memory(str(name), frame) for name, frame in given.items()]
        else:
            files.append(_in_memory(f"DataFrame{len(files) + 1 if files else ''}", given))
    return files


def _files_under(path: Path) -> list[InputFile]:
    if str(path) == "-" or path.is_fifo():
        return [_piped(path)]
    if not path.exists():
        shown = legible(os.fsencode(path))
        raise LifeshockError(f"There is no file or folder {shown}: check the path.")
    if not path.is_dir():
        return [InputFile.at(path)]
    inside = [p for p in sorted(path.rglob("*")) if p.is_file()]
    return litter_apart((p.relative_to(path).parts, InputFile.at(p, found=True)) for p in inside)


@cache
def _piped(path: Path) -> InputFile:
    """A pipe gives its content only once, so that is kept."""
    if str(path) != "-":
        return InputFile.of("piped data", InputFile.at(path).read())
    if sys.stdin.isatty():
        raise LifeshockError("`-` stands for standard input, but nothing is piped in: name a file.")
    name = "standard input"
    return InputFile.of(name, InputFile(name, lambda: sys.stdin.buffer).read())


def legible(name: bytes, code_page: str = "cp1252") -> str:
    """Names come in any code page, and from macOS with their accents set apart."""
    try:
        return unicodedata.normalize("NFC", name.decode())
    except UnicodeDecodeError:
        return name.decode(code_page, errors="replace")


def litter_apart(found: Iterable[tuple[tuple[str, ...], InputFile]]) -> list[InputFile]:
    """The files, then one stand-in for each name of a hidden or system file or folder."""
    files, litter = [], {}
    for parts, file in found:
        hidden = [part for part in parts if _is_litter(part)]
        if hidden:
            name = legible(os.fsencode(hidden[0])).strip()
            litter[name] = replace(file, name=name, opener=io.BytesIO, is_litter=True)
        else:
            files.append(file)
    return [*files, *litter.values()]


def _is_litter(name: str) -> bool:
    return name.lower() in _SYSTEM_FILES or (name.startswith((".", "~$")) and name != "..")


def _in_memory(name: str, given: object) -> InputFile:
    import pandas as pd

    frame = given.to_frame() if isinstance(given, pd.Series) else given
    if not isinstance(frame, pd.DataFrame):
        kind = f"{type(given).__module__}.{type(given).__name__}".removeprefix("builtins.")
        raise LifeshockError(f"Data cannot be read from a {kind}: give paths or pandas DataFrames.")
    content = frame.to_csv(index=any(frame.index.names)).encode(errors="replace")
    return replace(InputFile.of(name, content), frame=frame)


def write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    temporary = path.with_name(f".{secrets.token_hex(8)}")
    temporary.write_bytes(content)
    temporary.replace(path)
