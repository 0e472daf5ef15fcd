"""Input files, whether loose, in a folder, zipped or gzipped, and the limits on their size."""

import gzip
import hashlib
import io
import lzma
import os
import secrets
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, TYPE_CHECKING, Any, TypeAlias, cast

from core.errors import LifeshockError

if TYPE_CHECKING:
    import pandas as pd

Frame: TypeAlias = "pd.DataFrame | pd.Series[Any]"
Input: TypeAlias = "str | os.PathLike[str] | Frame | Mapping[str, Frame]"
"""A file, a folder, a data frame, or data frames by name."""

MEGABYTE = 1_000_000
_UNPACK_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)


@dataclass(frozen=True)
class Limits:
    unpacked_bytes: int
    rows: int
    files: int

    @property
    def cells(self) -> int:
        return self.rows * 30


LOCAL_LIMITS = Limits(4000 * MEGABYTE, 20_000_000, 10_000)
UPLOAD_LIMITS = Limits(200 * MEGABYTE, 1_000_000, 200)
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

    @classmethod
    def of(cls, name: str, content: bytes, limits: Limits = LOCAL_LIMITS) -> "InputFile":
        return cls(name, partial(io.BytesIO, content), limits)

    @classmethod
    def at(cls, path: Path, *, found: bool = False) -> "InputFile":
        return cls(path.name, lambda: path.open("rb"), LOCAL_LIMITS, str(path.parent), found)

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            opened = self.opener()
        except (*_UNPACK_ERRORS, ValueError) as error:
            raise self._unreadable(error) from error
        try:
            with opened as stream:
                yield stream
        except _UNPACK_ERRORS as error:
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
        return b"".join(self.chunks())

    def checksum(self) -> str:
        digest = hashlib.sha256()
        for chunk in self.chunks():
            digest.update(chunk)
        return digest.hexdigest()

    def check_size(self, size: int) -> None:
        if size > self.limits.unpacked_bytes:
            limit = self.limits.unpacked_bytes // MEGABYTE
            raise self.error(f"it unpacks to more than {limit:,} MB: split it or import it")

    def check_rows(self, rows: int) -> None:
        if rows > self.limits.rows:
            raise self.error(f"it has more than {self.limits.rows:,} rows: split it or import it")

    def check_extent(self, rows: int, cells: int) -> None:
        self.check_rows(rows)
        if cells > self.limits.cells:
            raise self.error(f"it has more than {self.limits.cells:,} cells: split it or import it")

    def error(self, problem: str, row: int | None = None) -> LifeshockError:
        return LifeshockError(f"{self.name}{'' if row is None else f', row {row}'}: {problem}.")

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
    if not path.exists():
        raise LifeshockError(f"There is no file or folder {path}: check the path.")
    inside = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [
        InputFile.at(p, found=p != path)
        for p in inside
        if p.is_file() and not _hidden(p.relative_to(path).parts)
    ]


def _in_memory(name: str, given: object) -> InputFile:
    import pandas as pd

    frame = given.to_frame() if isinstance(given, pd.Series) else given
    if not isinstance(frame, pd.DataFrame):
        kind = f"{type(given).__module__}.{type(given).__name__}".removeprefix("builtins.")
        raise LifeshockError(f"Data cannot be read from a {kind}: give paths or pandas DataFrames.")
    content = frame.to_csv(index=any(frame.index.names)).encode(errors="replace")
    return replace(InputFile.of(name, content), frame=frame)


def unpacked(files: Iterable[InputFile]) -> list[InputFile]:
    """Replace each archive by what it holds. Nothing is ever written to disk."""
    plain: list[InputFile] = []
    for file in files:
        members = zip_members(file, file.read()) if file.head(4) == b"PK\x03\x04" else [file]
        if any(member.name in ("[Content_Types].xml", "mimetype") for member in members):
            members = [file]  # a workbook
        plain += [_gunzipped(m) if m.head(2) == b"\x1f\x8b" else m for m in members]
        if len(plain) > file.limits.files:
            raise file.error(f"that makes more than {file.limits.files:,} files: load fewer")
    return plain


def _hidden(parts: tuple[str, ...]) -> bool:
    return any(part.startswith((".", "__MACOSX", "~$")) for part in parts)


def _gunzipped(file: InputFile) -> InputFile:
    def opener() -> IO[bytes]:
        stream = gzip.GzipFile(fileobj=(packed := file.opener()))
        stream.myfileobj = packed  # type: ignore[assignment]  # so that closing closes both
        return cast("IO[bytes]", stream)

    return replace(file, name=file.name.removesuffix(".gz"), opener=opener)


def zip_members(file: InputFile, content: bytes) -> list[InputFile]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (*_UNPACK_ERRORS, ValueError) as error:
        raise file.error("the archive is damaged or cut short: get the file again") from error
    members = [member for member in archive.infolist() if not member.is_dir()]
    file.check_size(sum(member.file_size for member in members))
    if len(members) > file.limits.files:
        raise file.error(f"it holds more than {file.limits.files:,} files: load fewer")
    return [
        InputFile(
            path.name,
            partial(archive.open, member),
            file.limits,
            f"{file.folder}/{file.name}/{path.parent}",
            found=True,
        )
        for member in members
        if not _hidden((path := PurePosixPath(member.filename)).parts)
    ]


def write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    temporary = path.with_name(f".{secrets.token_hex(8)}")
    temporary.write_bytes(content)
    temporary.replace(path)
