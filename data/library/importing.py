"""From files to an entry that is worth keeping."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from core.errors import LifeshockError
from data.files.inputs import InputFile
from data.library.entries import LibraryEntry, Origin, entry_of
from data.report import ReadReport


def entry_from(
    files: Sequence[InputFile], loaded: ReadReport, origin: Origin, name: str = ""
) -> LibraryEntry:
    """Deaths without a population are refused: entries are never paired with one another."""
    entry = entry_of(name or _name(files, loaded), origin, loaded.datasets)
    if all(info.kind == "annual" and info.problem for info in entry.contents):
        raise LifeshockError(entry.contents[0].problem)
    return replace(entry, inputs={file.name: file.checksum() for file in files})


def _name(files: Sequence[InputFile], loaded: ReadReport) -> str:
    sources = {dataset.source.key for dataset in loaded.datasets}
    places = {dataset.place.code for dataset in loaded.datasets}
    if len(sources) > 1 or sources == {"file"}:
        return (PurePath(files[0].folder).name if files[0].found else "") or files[0].name.split(
            "."
        )[0]
    return "-".join([*sources, *(places if len(places) == 1 else ["files"])])
