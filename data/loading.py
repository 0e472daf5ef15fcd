"""From files to datasets: pick each file's reader, then pair what belongs together."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from core.errors import LifeshockError
from data.assemble import assemble
from data.doubts import checked
from data.files import InputFile, UnknownFormatError, files_at, unpacked
from data.formats import hmd, un_five_yearly, wpp
from data.formats.providers import format_of
from data.grids.sheet import sheets_of
from data.grids.text import head_text
from data.library.entries import Dataset
from data.options import ReadOptions
from data.tables import general
from data.tables.general import Reading
from data.tables.table import Table, table_of


@dataclass(frozen=True)
class Loaded:
    datasets: list[Dataset]
    readings: list[Reading]
    passed_over: list[str]
    """Why files in a folder or an archive were not used."""


def read_file(file: InputFile, options: ReadOptions) -> list[Reading]:
    """One reading for each table: a workbook may hold several, beside sheets of notes."""
    head = head_text(file)
    if hmd.recognises(head):
        return [Reading(file.name, "Human Mortality Database", hmd.read(file, options))]
    if wpp.is_official(file, head):
        return [Reading(file.name, "UN World Population Prospects", wpp.read_official(file, head))]
    readings, unknown = [], []
    for sheet in sheets_of(file):
        try:
            readings.append(_read_table(table_of(sheet), options))
        except UnknownFormatError as error:
            unknown.append(error)
    if not readings:
        raise unknown[0] if unknown else file.unknown("it is empty")
    readings[0].passed_over = [str(error) for error in unknown]
    return readings


def _read_table(table: Table, options: ReadOptions) -> Reading:
    if un_five_yearly.is_five_yearly(table):
        return un_five_yearly.read_five_yearly(table, options)
    if known := format_of(table):
        return known.read(table, options)
    return general.read(table, options)


def general_tables(file: InputFile) -> list[Table]:
    """The tables of a file that are in no provider's format, so that their columns are open."""
    head, tables = head_text(file), []
    if not (hmd.recognises(head) or wpp.is_official(file, head)):
        with suppress(LifeshockError):
            for sheet in sheets_of(file):
                with suppress(LifeshockError):
                    tables.append(table_of(sheet))
    return [
        table for table in tables if not (un_five_yearly.is_five_yearly(table) or format_of(table))
    ]


def load_files(files: Iterable[InputFile], options: ReadOptions) -> Loaded:
    readings, parts, passed_over = [], [], []
    for file in unpacked(files):
        try:
            found = read_file(file, options)
        except UnknownFormatError as error:
            if not file.found:
                raise
            passed_over.append(str(error))
            continue
        readings += found
        passed_over += found[0].passed_over
        parts += [replace(part, folder=file.folder) for own in found for part in own.parts]
    datasets: list[Dataset] = [*assemble(parts, options), *(s for r in readings for s in r.series)]
    if not datasets:
        raise LifeshockError(passed_over[0] if passed_over else "There are no files there to read.")
    return Loaded(checked(datasets), readings, passed_over)


def load(*paths: str | Path, options: ReadOptions | None = None) -> list[Dataset]:
    """Read files or folders into populations and series."""
    return load_files(files_at(map(Path, paths)), options or ReadOptions()).datasets
