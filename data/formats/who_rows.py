"""The raw files of the WHO Mortality Database, read piece by piece into compact rows."""

import csv
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from core.types import Ints
from data.files.inputs import InputFile
from data.formats.format import chunks_of

AGES: Ints = np.array([0, 1, *range(5, 100, 5)])
KEYS = ["Year", "Sex", "Frmat"]
FIGURES = ["all", *map(str, AGES)]
_COLUMNS = 25  # all ages, the ages 0 to 4, and five-year groups to 95+
_CHUNK = 100_000
_VAPING = "U070"  # shares the category U07 with COVID-19


@dataclass
class RawRows:
    """National rows by country. Causes are cut to their three-character categories."""

    pieces: dict[int, list[pd.DataFrame]] = field(default_factory=lambda: defaultdict(list))
    regional: set[int] = field(default_factory=set)
    """The countries that have rows for parts of them."""

    def add(
        self, file: InputFile, measure: str, countries: Collection[int] | None, order: int
    ) -> None:
        for chunk in _chunks(file, measure):
            rows = chunk if countries is None else chunk[chunk["Country"].isin(list(countries))]
            national = rows["Admin1"].isna() & rows["SubDiv"].isna()
            self.regional.update(rows.loc[~national, "Country"].unique().tolist())
            for number, own in _summed(file, rows[national], measure).groupby("Country"):
                self.pieces[int(str(number))].append(own.assign(file=np.int16(order)))

    def take(self, country: int) -> pd.DataFrame:
        """A country's rows, which are then let go. A year in two files counts once."""
        rows = pd.concat(self.pieces.pop(country), ignore_index=True)
        return rows[rows["file"] == rows.groupby("Year")["file"].transform("max")]


def measure_of(head: str) -> str:
    """`Deaths` or `Pop` for a raw file, as its columns are named; else empty."""
    names = set(head.partition("\n")[0].strip().replace('"', "").split(","))
    fits = (
        m for m in ("Deaths", "Pop") if {"Country", "Frmat", f"{m}1", f"{m}{_COLUMNS}"} <= names
    )
    return next(fits, "")


def names_countries(head: str) -> bool:
    heading, _, rest = head.lower().replace('"', "").partition("\n")
    return heading.strip() == "country,name" and rest[:4].isdigit() and rest[4:5] == ","


def country_names(file: InputFile) -> dict[int, str]:
    lines = file.read().decode("utf-8-sig", errors="replace").splitlines()
    rows = (row for row in csv.reader(lines) if len(row) == 2 and row[0].isdecimal())
    return {int(number): name.strip() for number, name in rows}


def _figure_columns(measure: str) -> list[str]:
    return [f"{measure}{number}" for number in range(1, _COLUMNS + 1)]


def _chunks(file: InputFile, measure: str) -> Iterator[pd.DataFrame]:
    texts = ["Admin1", "SubDiv", *(("List", "Cause") if measure == "Deaths" else ())]
    types = dict.fromkeys(["Country", *KEYS], "int16") | dict.fromkeys(texts, "str")
    # Single precision holds every count of deaths exactly, but not every population.
    types |= dict.fromkeys(_figure_columns(measure), "f4" if measure == "Deaths" else "f8")
    return chunks_of(file, "WHO", types, chunksize=_CHUNK, skipinitialspace=True)


def _summed(file: InputFile, rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A merged age group stands in its first column, so blanks count as nothing."""
    values = rows[_figure_columns(measure)].to_numpy()
    wrong = np.isnan(values[:, 0]) | (values < 0).any(axis=1) | (values > 1e10).any(axis=1)
    wrong |= ~(rows["Year"].between(1900, 2199) & rows["Sex"].isin([1, 2, 9])).to_numpy()
    if wrong.any():
        raise file.error(
            "its year, sex or figures are missing or impossible: download the file again",
            int(rows.index[wrong.argmax()]) + 2,
        )
    by_age = np.add.reduceat(np.nan_to_num(values), [0, 1, 2, *range(6, _COLUMNS)], axis=1)
    keys = rows[["Country", *KEYS]]
    if measure == "Deaths":
        codes = rows["Cause"].astype("category").cat.categories
        keys = keys.assign(List=rows["List"], Cause=rows["Cause"].map({c: _cut(c) for c in codes}))
    figures = pd.DataFrame(by_age, columns=FIGURES, index=rows.index)
    summed = pd.concat([keys, figures], axis=1).groupby(list(keys), observed=True).sum()
    texts = [name for name in ("List", "Cause") if name in keys]
    return summed.reset_index().astype(dict.fromkeys(texts, "category"))


def _cut(code: str) -> str:
    """The numbers of the condensed list, and Portugal's CH00, stay whole."""
    return code[:3] if code[1:3].isdigit() and code[0].isalpha() and code != _VAPING else code
