"""The UN's World Population Prospects: its large official files, and tables with their columns."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from core.notes import Note
from core.provenance import Place
from core.types import Sex
from data.files.inputs import InputFile
from data.files.text import head_text
from data.formats.format import FileFormat, Format, chunks_of
from data.options import Measure, ReadOptions
from data.places.names import country, iso3_of
from data.sources import WPP
from data.tables.coded import zipped
from data.tables.labels.meanings import Meaning
from data.tables.table import Table
from data.tables.tidy import AgeTable, is_absurd

_SEXES: dict[str, Sex] = {"Female": "female", "Male": "male", "Total": "both"}
_KEYS = ["LocID", "Time", "AgeGrpStart"]
_WORLD = 900
_THOUSAND = 1000
_CHUNK = 250_000
_MOST_PEOPLE, _MOST_DEATHS = 2e10, 5e8
_LAST_ESTIMATE = 2023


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
    frame = pd.concat(_country_rows(file, list(columns)), ignore_index=True)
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
    chunks = chunks_of(file, "UN", types, chunksize=_CHUNK, keep_default_na=False, na_values=[""])
    for chunk in chunks:
        chunk["ISO3_code"] = chunk["ISO3_code"].astype(object).mask(chunk["LocID"] == _WORLD, "WLD")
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


def _is_extract(table: Table) -> bool:
    has_ages = table.has("age") or table.has("agegrpstart", "iso3_code")
    return has_ages and table.has("locid", "location", "variant", "time")


def _extract(table: Table) -> Table:
    table = table.where(table.texts("variant").mask(lambda v: v.lower() in ("medium", "estimates")))
    years = table.texts("time").map(
        lambda text: int(text) if text.isdecimal() and len(text) == 4 else 0
    )
    if years.mask(lambda year: year > date.today().year).any():
        said = (
            f"Projections after {_LAST_ESTIMATE} are left out. In revisions before that of "
            "2024, the last years are projections too (from 2022 in that of 2022)."
        )
        table = table.where(years.mask(lambda year: year <= _LAST_ESTIMATE)).noted(
            Note("projections", said)
        )
    is_official = table.has("agegrpstart")
    if is_official:
        names = zipped(table.texts("locid"), table.texts("iso3_code"))
        codes = names.map(
            lambda pair: "WLD" if pair[0] == str(_WORLD) else iso3_of(pair[1]) or pair[1]
        )
        table = table.with_column("location", codes.map(country)).where(codes.mask(bool))
    meanings = {
        short + name: Meaning(measure, sex, scale=1000 if is_official else 1)
        for short, measure in (("death", "deaths"), ("pop", "exposure"))
        for name, sex in _SEXES.items()
    }
    age = "agegrpstart" if is_official else "age"
    return table.keeping("location", "time", age, *meanings).headed(meanings)


EXTRACT = Format(
    "UN extract",
    WPP,
    _is_extract,
    ReadOptions(columns={"agegrpstart": "age", "time": "year"}),
    _extract,
)
