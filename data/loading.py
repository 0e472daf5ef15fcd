"""From files to datasets: pick each file's reader, then pair what belongs together."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from core.errors import LifeshockError
from data.assemble import assemble
from data.entries import Dataset
from data.files import InputFile, UnknownFormatError, files_at, unpacked
from data.parts import Reading, ReadOptions
from data.readers import hmd
from data.readers.text import head_text


@dataclass(frozen=True)
class Loaded:
    datasets: list[Dataset]
    readings: list[Reading]
    passed_over: list[str]
    """Why files in a folder or an archive were not used."""


def read_file(file: InputFile, options: ReadOptions) -> Reading:
    if hmd.recognises(head_text(file)):
        return hmd.read(file, options)
    raise file.unknown("it is in no format that Lifeshock reads")


def load_files(files: Iterable[InputFile], options: ReadOptions) -> Loaded:
    readings, parts, passed_over = [], [], []
    for file in unpacked(files):
        try:
            reading = read_file(file, options)
        except UnknownFormatError as error:
            if not file.found:
                raise
            passed_over.append(str(error))
            continue
        readings.append(reading)
        parts += [replace(part, folder=file.folder) for part in reading.parts]
    datasets: list[Dataset] = [*assemble(parts, options), *(s for r in readings for s in r.series)]
    if not datasets:
        raise LifeshockError(passed_over[0] if passed_over else "There are no files there to read.")
    return Loaded(datasets, readings, passed_over)


def load(*paths: str | Path, options: ReadOptions | None = None) -> list[Dataset]:
    """Read files or folders into populations and series."""
    return load_files(files_at(map(Path, paths)), options or ReadOptions()).datasets
