"""Data frames as Stata, R and Parquet store them."""

import io
import warnings
from dataclasses import replace
from importlib.util import find_spec
from itertools import chain

from pandas.io.stata import StataReader

from data.files import InputFile
from data.grids import frame
from data.grids.grid import Grid, rows_of
from data.grids.isolation import parsed, refusal


def read_stata(file: InputFile, content: bytes) -> list[Grid]:
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # about code pages, which only affect names
            StataReader(io.BytesIO(content)) as reader,
        ):
            table, title = reader.read(), reader.data_label  # type: ignore[attr-defined]
    except Exception as error:  # pandas has no error of its own for a damaged file
        raise refusal(file, "damaged") from error
    return [replace(frame.read(file, table, "Stata"), title=title)]


def read_r(file: InputFile, content: bytes) -> list[Grid]:
    """An rds file holds one object, which may be a list of tables; an RData file holds several."""
    tables = parsed(file, content, "r_data", "rdata")
    if not tables:
        raise file.unknown("it holds no data frame; in R, save one with saveRDS()")
    return [replace(frame.read(file, table, "R"), sheet=name) for name, table in tables.items()]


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
