"""The tables behind the UN's R package: a row for each place and age, a column for each year.

They hold death rates, with projections, and the population of 31 December in thousands.
"""

import io
from collections.abc import Sequence

import numpy as np
import pandas as pd

from core.errors import LifeshockError
from core.population import Population
from core.types import Array, Sex
from data.downloads.provider import Order
from data.files import InputFile
from data.places import country, iso3_of_number
from data.sources import WPP, noted

_AGES = np.arange(101)
_SEXES: tuple[Sex, ...] = ("female", "male")
_KOSOVO = 412  # the UN's code, which ISO does not have
_PLAUSIBLE_DEATH_RATES = (0.0003, 0.2)
_PLAUSIBLE_PEOPLE = 2e10
_SOURCE = noted(
    WPP,
    "Deaths are computed as death rates × the mean of the populations at a year's start and end.",
)


def populations(files: Sequence[InputFile], order: Order) -> list[Population]:
    """`files` hold the rates of women and of men, then the populations of women and of men."""
    tables, found = [_table(file, order) for file in files], []
    columns = [set(table.columns.to_numpy(dtype=int).tolist()) for table in tables]
    years = sorted(y for y in set.intersection(*columns) if y - 1 in columns[2] & columns[3])
    if not years or (np.diff(years) != 1).any():
        raise order.unusable("The tables do not have a column for each year.")
    for code in tables[0].index.unique(0):
        if iso3 := "XKX" if code == _KOSOVO else iso3_of_number(code):
            try:
                found.append(_population(iso3, code, tables, np.array(years)))
            except LifeshockError as error:
                order.left_out.append(f"{country(iso3).name} is left out: {error}")
    if not found:
        raise order.unusable("The tables hold no country whole.")
    return found


def _table(file: InputFile, order: Order) -> pd.DataFrame:
    try:
        table = pd.read_csv(io.BytesIO(file.read()), sep="\t", encoding_errors="replace")
        table["age"] = table["age"].astype(str).str.rstrip("+")
        table = table.astype({"country_code": int, "age": int}).set_index(["country_code", "age"])
        return table.filter(regex=r"^\d{4}$").astype(float).rename(columns=int).sort_index()
    except (ValueError, KeyError):
        raise order.unusable(f"{file.name} is not a table by place, age and year.") from None


def _population(iso3: str, code: int, tables: list[pd.DataFrame], years: Array) -> Population:
    deaths, exposure = {}, {}
    for sex, rates, people in zip(_SEXES, tables[:2], tables[2:], strict=True):
        exposure[sex] = (_rows(people, code, years - 1) + _rows(people, code, years)) * 1000 / 2
        deaths[sex] = _rows(rates, code, years) * exposure[sex]
        low, high = np.multiply(_PLAUSIBLE_DEATH_RATES, exposure[sex].sum())
        if not low < deaths[sex].sum() < high or exposure[sex][-1].sum() > _PLAUSIBLE_PEOPLE:
            raise LifeshockError("its figures are not in the usual units.")
    return Population(country(iso3), _SOURCE, _AGES, years.astype(np.int64), deaths, exposure, {})


def _rows(table: pd.DataFrame, code: int, years: Array) -> Array:
    own = table[table.index.get_level_values(0) == code]
    values = own[years.tolist()].to_numpy().T
    if own.index.get_level_values(1).tolist() != _AGES.tolist() or not (values >= 0).all():
        raise LifeshockError("some of its figures are missing or impossible.")
    return np.asarray(values)
