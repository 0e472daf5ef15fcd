"""Data frames, whether a user's own or read from a file of Stata, R or Parquet."""

import io
import re
import warnings
from collections.abc import Hashable
from dataclasses import replace
from importlib.util import find_spec
from itertools import chain

import pandas as pd
from pandas.io.stata import StataReader

from data.files.inputs import InputFile
from data.grids.grid import Grid, rows_of
from data.grids.isolation import parsed, refusal


def read(file: InputFile, frame: pd.DataFrame, kind: str = "DataFrame") -> Grid:
    """Headings in row 1, or one row for each level of them. The index becomes columns."""
    file.check_extent(len(frame), frame.size)
    levels = frame.columns.nlevels
    stubs = [([""] * (levels - 1) + [level.name], _values(level)) for level in _telling(frame)]
    body = [(_heading(name, levels), _values(column)) for name, column in frame.items()]
    headings = zip(*(heading for heading, _ in stubs + body), strict=True)
    records = zip(*(values for _, values in stubs + body), strict=True)
    rows = rows_of(file, enumerate(chain(headings, records), 1))
    return Grid(file, kind, rows, headed=levels == 1)


def _telling(frame: pd.DataFrame) -> list[pd.Index]:
    """The levels of the index, unless it only numbers the rows."""
    index = frame.index
    is_numbering = index.names == [None] and all(str(label).isdigit() for label in index[:1000])
    if is_numbering and not (_are_years(index) or _are_years(frame.columns)):
        return []
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _are_years(labels: pd.Index) -> bool:
    return len(labels) > 0 and all(re.fullmatch(r"(1[7-9]|2[01])\d\d", str(x)) for x in labels)


def _heading(name: Hashable, levels: int) -> list[object]:
    parts = name if levels > 1 and isinstance(name, tuple) else (name,)
    return [_label(part) for part in parts]


def _values(column: "pd.Series[float] | pd.Index") -> list[object]:
    values = pd.Series(column.array)
    if values.dtype == "float32":  # by way of its text, or 0.1 would become 0.10000000149
        values = values.astype(str).astype(float)
    cells = values.astype(object).where(values.notna(), "").tolist()
    return cells if values.dtype.kind in "iufM" else [_label(cell) for cell in cells]


def _label(value: object) -> object:
    """Pandas' own kinds of label, as a table would spell them.

    >>> _label(pd.Interval(5, 10, closed="left")), _label(pd.Interval(4, 9))
    ('5-9', '5-9')
    >>> _label(pd.Interval(90, float("inf"), closed="left")), _label(pd.Period("2020-03"))
    ('90+', '2020-03')
    """
    if isinstance(value, pd.Interval) and isinstance(value.length, int | float):
        first = max(value.left // 1 + (not value.closed_left), 0)
        last = value.right - (not value.closed_right)
        return f"{first:g}+" if last == float("inf") else f"{first:g}-{last:g}"
    if isinstance(value, pd.Period):
        return value.end_time.date() if value.freqstr.startswith("W") else str(value)
    return value if isinstance(value, Hashable) else str(value)


def read_stata(file: InputFile, content: bytes) -> list[Grid]:
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # about code pages, which only affect names
            StataReader(io.BytesIO(content)) as reader,
        ):
            table, title = reader.read(), reader.data_label  # type: ignore[attr-defined]
    except MemoryError:
        raise refusal(file, "memory") from None
    except Exception as error:  # pandas has no error of its own for a damaged file
        raise refusal(file, "damaged", f"{type(error).__name__}: {error}") from error
    return [replace(read(file, table, "Stata"), title=title)]


def read_r(file: InputFile, content: bytes) -> list[Grid]:
    """An rds file holds one object, which may be a list of tables; an RData file holds several."""
    tables = parsed(file, content, "r_data", "rdata")
    if not tables:
        raise file.unknown("it holds no data frame; in R, save one with saveRDS()")
    return [replace(read(file, table, "R"), sheet=name) for name, table in tables.items()]


def read_parquet(file: InputFile, content: bytes) -> list[Grid]:
    if find_spec("polars") is None:
        raise file.error(
            "Parquet needs the extra `parquet`: run `pip install 'lifeshock[parquet]'`, "
            "or save the table as CSV"
        )
    columns = parsed(file, content, "parquet", "polars")
    records = chain([list(columns)], zip(*columns.values(), strict=True))
    try:
        return [Grid(file, "Parquet", rows_of(file, enumerate(records, 1)), headed=True)]
    except TypeError:
        raise file.error("a column holds lists or records: leave it out") from None
