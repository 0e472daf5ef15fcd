"""What a named format is. It supplies defaults, and the user's options win."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from core.errors import LifeshockError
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


def chunks_of(
    file: InputFile, whose: str, types: dict[str, str], **options: Any
) -> Iterator[pd.DataFrame]:
    """These columns of an office's large CSV file, piece by piece and within the file's limits."""
    options |= {"encoding": "utf-8-sig", "encoding_errors": "replace", "index_col": False}
    try:
        with file.open() as stream:
            for chunk in pd.read_csv(stream, usecols=list(types), dtype=types, **options):
                file.check_rows(int(chunk.index[-1]) if len(chunk) else 0)
                file.check_size(stream.tell())
                yield chunk
    except LifeshockError:
        raise
    except (ValueError, OverflowError) as error:
        raise file.error(
            f"it has the {whose}'s headings, but not its rows: download it again, and do not save "
            "it from a spreadsheet"
        ) from error
