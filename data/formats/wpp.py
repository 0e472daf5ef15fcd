"""The UN's World Population Prospects: its large official files."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from core.errors import LifeshockError
from core.provenance import Place
from core.types import Sex
from data.files.inputs import InputFile
from data.files.text import head_text
from data.formats.format import FileFormat
from data.options import Measure, ReadOptions
from data.places.names import country
from data.sources import WPP
from data.tables.age_table import AgeTable, is_absurd

_SEXES: dict[str, Sex] = {"Female": "female", "Male": "male", "Total": "both"}
_KEYS = ["LocID", "Time", "AgeGrpStart"]
_WORLD = 900
_THOUSAND = 1000
_CHUNK = 250_000
_MOST_PEOPLE, _MOST_DEATHS = 2e10, 5e8


def _fits(file: InputFile, head: str) -> bool:
    """As the UN wrote it. Saved again in another way, it takes the slower general route."""
    if b"\0" in file.head(8):  # UTF-16
        return False
    names = set(head.partition("\n")[0].replace('"', "").split(","))
    return {*_KEYS, "ISO3_code", "Variant"} <= names and bool({"DeathMale", "PopMale"} & names)


def _read(file: InputFile, options: ReadOptions) -> list[AgeTable]:
    """Read in pieces: each file has about four million rows, most of them for aggregates."""
    prefix = "Death" if "DeathMale" in head_text(file).partition("\n")[0] else "Pop"
    columns = {f"{prefix}{name}": sex for name, sex in _SEXES.items()}
    try:
        frame = pd.concat(_country_rows(file, list(columns)), ignore_index=True)
    except LifeshockError:
        raise
    except ValueError as error:
        raise file.error(
            "it has the UN's headings, but not its rows: download it again, and do not save it "
            "from a spreadsheet"
        ) from error
    measure: Measure = "deaths" if prefix == "Death" else "exposure"
    parts = [
        _part(file, country(str(code)), measure, rows, columns)
        for code, rows in frame.groupby("ISO3_code")
    ]
    if not parts:
        raise file.error("it has no rows for a country in the medium variant: download it again")
    if re.search(r"1January", file.name):
        parts = [replace(part, measure="population", counted_at="start") for part in parts]
    return parts


def _country_rows(file: InputFile, figures: list[str]) -> Iterator[pd.DataFrame]:
    types = dict.fromkeys([*_KEYS, *figures], "float64")
    types |= dict.fromkeys(("ISO3_code", "Variant"), "category")
    with file.open() as stream:
        chunks = pd.read_csv(
            stream,
            usecols=list(types),
            dtype=types,
            encoding="utf-8-sig",
            encoding_errors="replace",
            keep_default_na=False,
            na_values=[""],
            index_col=False,
            chunksize=_CHUNK,
        )
        for chunk in chunks:
            file.check_rows(int(chunk.index[-1]) if len(chunk) else 0)
            file.check_size(stream.tell())
            chunk["ISO3_code"] = (
                chunk["ISO3_code"].astype(object).mask(chunk["LocID"] == _WORLD, "WLD")
            )
            kept = chunk["ISO3_code"].notna() & chunk["Variant"].isin(["Medium", "Estimates"])
            yield chunk.loc[kept, ["ISO3_code", "Time", "AgeGrpStart", *figures]]


def _part(
    file: InputFile, place: Place, measure: Measure, rows: pd.DataFrame, columns: dict[str, Sex]
) -> AgeTable:
    keys = rows[["Time", "AgeGrpStart"]].to_numpy()
    if not ((keys >= [1600, 0]) & (keys <= [2199, 130]) & (keys % 1 == 0)).all():
        raise file.error(f"a year or an age of {place.name} is not one: download it again")
    years, row = np.unique(keys[:, 0].astype(np.int64), return_inverse=True)
    ages, column = np.unique(keys[:, 1].astype(np.int64), return_inverse=True)
    if (np.bincount(row * len(ages) + column, minlength=len(years) * len(ages)) != 1).any():
        raise file.error(f"{place.name} lacks or repeats some ages: download it again")
    values = {}
    for name, sex in columns.items():
        table = values[sex] = np.empty((len(years), len(ages)))
        table[row, column] = rows[name].to_numpy()
        if not (table >= 0).all() or is_absurd(table).any():
            raise file.error(f"{place.name} has a missing or impossible figure: download it again")
        table *= _THOUSAND
        if table.sum(axis=-1).max() > (_MOST_DEATHS if measure == "deaths" else _MOST_PEOPLE):
            raise file.error(f"the figures of {place.name} are too large to be in thousands")
    return AgeTable(file.name, place, WPP, measure, ages, years, values, folder=file.folder)


FORMAT = FileFormat("UN World Population Prospects", _fits, _read)
