"""What packed files hold: zip, gz, bz2 and xz, unpacked in memory."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from data.files.inputs import UNPACK_ERRORS, InputFile, legible, litter_apart

_COMPRESSIONS: dict[bytes, tuple[str, Callable[..., Any]]] = {
    b"\x1f\x8b": (".gz", gzip.open),
    b"BZh": (".bz2", bz2.open),
    b"\xfd7zXZ": (".xz", lzma.open),
}
_DEEPEST_PACKING = 4
_TIGHTEST_PACKING = 50  # real tables shrink to a tenth or so


def unpacked(files: Iterable[InputFile]) -> list[InputFile]:
    """Replace each archive by what it holds. Nothing is ever written to disk."""
    plain: list[InputFile] = []
    for file in files:
        size = 0
        for member, member_size in _contents(file):
            plain.append(member)
            file.check_size(size := size + member_size)
            if len(plain) > file.limits.files:
                raise file.error(f"that makes more than {file.limits.files:,} files: load fewer")
    return plain


def _contents(file: InputFile, size: int = 0, depth: int = 0) -> Iterator[tuple[InputFile, int]]:
    """What a file holds, with the sizes that count towards an archive's limit."""
    if depth > _DEEPEST_PACKING:
        raise file.error("it is packed in too many layers: unpack it first")
    head = file.head(8)
    packing = next((how for start, how in _COMPRESSIONS.items() if head.startswith(start)), None)
    if packing:
        inner = _decompressed(file, *packing)
        yield from _contents(inner, size and sum(map(len, inner.chunks())), depth + 1)
    elif head.startswith(b"PK\x03\x04"):
        archive = open_zip(file, file.read() if depth else b"".join(file.chunks()))
        sizes = {member.filename: member.file_size for member in archive.infolist()}
        if "[Content_Types].xml" in sizes or "content.xml" in sizes:  # a workbook or a document
            yield file, size and sum(sizes.values())
        else:
            file.check_size(sum(sizes.values()))
            for member, member_size in _members(file, archive):
                yield from _contents(member, member_size, depth + 1)
    else:
        yield file, size


class _Unpacking(io.RawIOBase):
    """Only a table's own variety may take it past what can be held: repetition is stopped early."""

    def __init__(self, file: InputFile, unpack: Callable[..., Any]) -> None:
        self._file, self._packed = file, file.opener()
        self._stream = unpack(self._packed)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return int(self._stream.seek(offset, whence))

    def tell(self) -> int:
        return int(self._stream.tell())

    def readinto(self, buffer: Any) -> int:
        count: int = self._stream.readinto(buffer)
        if self.tell() > _TIGHTEST_PACKING * self._packed.tell():
            self._file.check_held(self.tell())
        return count

    def close(self) -> None:
        super().close()
        self._packed.close()


def _decompressed(file: InputFile, suffix: str, unpack: Callable[..., Any]) -> InputFile:
    inner = replace(file, name=file.name.removesuffix(suffix))
    return replace(inner, opener=lambda: io.BufferedReader(_Unpacking(inner, unpack)))


def open_zip(file: InputFile, content: bytes) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except (*UNPACK_ERRORS, ValueError) as error:
        raise file.error("it is damaged or cut short: get the file again") from error


def _members(file: InputFile, archive: zipfile.ZipFile) -> list[tuple[InputFile, int]]:
    members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    if len(members) > file.limits.files:
        raise file.error(f"it holds more than {file.limits.files:,} files: load fewer")
    found, sizes = [], {}
    for member in members:
        path = PurePosixPath(_member_name(member).replace("\\", "/"))
        folder = f"{file.folder}/{file.name}/{path.parent}"
        inner = InputFile(path.name, partial(archive.open, member), file.limits, folder, found=True)
        found.append((path.parts, inner))
        sizes[inner] = member.file_size
    return [(inner, sizes.get(inner, 0)) for inner in litter_apart(found)]


def _member_name(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without saying so; Windows writes a code page of DOS."""
    says_utf8 = member.flag_bits & 0x800
    name = member.filename.encode("utf-8" if says_utf8 else "cp437", errors="replace")
    return legible(name, "cp850")
