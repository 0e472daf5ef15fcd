"""What a named format is. It supplies defaults, and the user's options win."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from core.provenance import Source
from data.files.inputs import InputFile
from data.options import ReadOptions
from data.sources import OWN
from data.tables.table import Table
from data.tables.tidy import AgeTable, TidyRows


@dataclass(frozen=True)
class Format:
    """A table that is known by its headings, and then read as any other."""

    name: str
    source: Source
    fits: Callable[[Table], bool]
    defaults: ReadOptions = field(default_factory=ReadOptions)
    prepare: Callable[[Table], Table] = lambda table: table
    finish: Callable[[TidyRows], TidyRows] = lambda rows: rows


@dataclass(frozen=True)
class FileFormat:
    """A file that is too large for a grid. It is known by its first lines, and read in pieces."""

    name: str
    fits: Callable[[InputFile, str], bool]
    read: Callable[[InputFile, ReadOptions], Iterable[TidyRows | AgeTable]]


ANY_TABLE = Format("Table", OWN, lambda table: True)
