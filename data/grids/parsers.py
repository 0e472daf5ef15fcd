"""The parsers that run in a process of their own: see `isolation.py` for why.

This file is run as a script and imports nothing of Lifeshock, so that it starts at once. It takes
a file on standard input, and writes a pickle of its tables, or of a `(problem, detail)` pair.
"""

import importlib
import io
import math
import pickle
import re
import sys
import time
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_MEMORY = 1_400_000_000
_LARGEST_SPAN = 25_000_000  # calamine fills the rectangle around a sheet's cells, at 32 bytes each


class RefusedError(Exception):
    """Its arguments are the problem's key in `isolation.py` and a detail."""


def workbook(content: bytes, most_cells: int) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_span(archive)
        if "content.xml" in archive.namelist():
            _check_ods(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        rows = []
        for number, row in _filled_rows(sheet):
            rows.append((number, row))
            if (cells := cells + len(row)) > most_cells:
                raise RefusedError("cells", cells)
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible or _is_link(about.name),
                "rows": rows,
            }
        )
        del sheet  # before the next one takes its own rectangle
    return sheets


def _is_link(name: str) -> bool:
    """An ods keeps a copy of each sheet of another file that a formula refers to."""
    return re.match(r"'\w+:.*'#", name) is not None


def _filled_rows(sheet: Any) -> Iterator[tuple[int, list[object]]]:
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]  # the rows come from row 1, but from the first filled column
    for number, row in enumerate(sheet.iter_rows(), 1):
        if row.count("") < len(row):
            while row[-1] == "":
                row.pop()
            yield number, margin + row


def _check_span(archive: zipfile.ZipFile) -> None:
    """Name the cell that lies far outside the table, before it takes all memory."""
    span = 0
    for name in archive.namelist():
        if not re.search(r"worksheets/[^/]+\.xml$", name):
            continue
        far = re.findall(
            rb'c r="([A-Z]{3}(?=\d)|[A-Z]+(?=\d{5}))(\d{1,9})"[^<>]*(?<!/)>', archive.read(name)
        )
        if far:
            rows = max(int(row) for _, row in far)
            span += rows * max(map(_column_number, {letters for letters, _ in far}))
            if span > _LARGEST_SPAN:
                raise RefusedError("far cell", b"".join(far[-1]).decode())


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * int(26**place) for place, letter in enumerate(reversed(letters[:9])))


def _check_ods(archive: zipfile.ZipFile) -> None:
    """Calamine calls a locked or an oversized ods a file of unknown format."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise RefusedError("locked", "")
    for table in archive.read("content.xml").split(b"</table:table>"):
        if (last := table.rfind(b"office:value-type")) < 0:
            continue  # blank cells take no room, however often they are repeated
        filled = table[:last]
        rest_of_cell = table[len(filled) : table.find(b">", len(filled))]
        rows, columns = (
            max(map(int, re.findall(way + rb'-repeated="(\d{1,9})"', text)), default=1)
            for way, text in (
                (b"rows", filled),
                (b"columns", filled[filled.rfind(b"<table:table-row") :] + rest_of_cell),
            )
        )
        if rows * columns > _LARGEST_SPAN:
            raise RefusedError("memory", "")


def parquet(content: bytes, most_cells: int) -> dict[str, list[object]]:
    import polars as pl

    table = pl.scan_parquet(io.BytesIO(content))
    cells = table.select(pl.len()).collect().item() * len(table.collect_schema())
    if cells > most_cells:
        raise RefusedError("cells", cells)
    columns = (
        table.drop(r"^__index_level_\d+__$", strict=False)  # pandas' row numbers
        .with_columns(pl.col(pl.Float32, pl.Decimal).cast(pl.String).cast(pl.Float64))
        .collect()
    )
    return {column.name: _shared(column.to_list()) for column in columns}


def _shared(values: list[object]) -> list[object]:
    """Pickle writes a text once if every use of it is the same object."""
    return [sys.intern(value) if isinstance(value, str) else value for value in values]


def r_data(content: bytes, most_cells: int) -> dict[str, Any]:
    import pandas as pd
    import rdata

    def days(values: Any, _: Any) -> Any:
        return pd.to_datetime(pd.array(values, dtype="Float64"), unit="D")

    def moments(values: Any, attributes: Any) -> Any:
        zone = next(iter(attributes.get("tzone", ())), "") or "UTC"
        return pd.to_datetime(values, unit="s", utc=True).tz_convert(str(zone))

    def labelled(values: Any, attributes: Any) -> Any:
        labels = attributes["labels"].to_series()
        names = dict(zip(labels, labels.index, strict=True))
        return pd.array([names.get(value, value) for value in values], dtype=object)

    classes: dict[Any, Any] = {"Date": days, "POSIXct": moments, "haven_labelled": labelled}
    parsed = rdata.parser.parse_data(content, extension=".rda" if content[:2] == b"RD" else ".rds")
    found = rdata.conversion.convert(
        parsed, {**rdata.conversion.DEFAULT_CLASS_MAP, **classes}, default_encoding="utf-8"
    )
    frames, cells = {}, 0
    for name, value in (found if isinstance(found, dict) else {"": found}).items():
        if hasattr(value, "dims"):  # a matrix or an array with names on its sides
            value = value.to_pandas() if value.ndim == 2 else value.to_dataframe("value")
            value = value.rename_axis([_side_name(side) for side in value.index.names])
        if isinstance(value, pd.DataFrame):
            frames[str(name)] = value
            if (cells := cells + value.size) > most_cells:
                raise RefusedError("cells", cells)
    return frames


def _side_name(name: str) -> str | None:
    return None if re.fullmatch(r"dim_\d+", str(name)) else name


def _limit_resources(seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    for kind, limit in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_DATA, _MEMORY),
        (resource.RLIMIT_CPU, math.ceil(time.process_time()) + seconds),
    ):
        with suppress(ValueError):  # a stricter limit is in force
            # The soft limit on time comes first, as its signal tells why the process ended.
            resource.setrlimit(kind, (limit, limit + (kind == resource.RLIMIT_CPU)))


def main(parser: str, library: str, most_cells: str, seconds: str) -> None:
    warnings.simplefilter("ignore")
    importlib.import_module(library)
    content = sys.stdin.buffer.read()
    _limit_resources(int(seconds))
    parse = {"workbook": workbook, "parquet": parquet, "r_data": r_data}[parser]
    try:
        answer: object = parse(content, int(most_cells))
    except RefusedError as refusal:
        answer = refusal.args
    except MemoryError:
        answer = ("memory", "")
    except Exception as error:
        problem = "locked" if "password" in str(error).lower() else "damaged"
        answer = (problem, f"{type(error).__name__}: {error}")
    except BaseException as panic:  # of a parser in Rust
        answer = ("crash", str(panic))
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main(*sys.argv[1:])
