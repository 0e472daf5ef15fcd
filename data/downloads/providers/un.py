"""The UN's World Population Prospects, from the UN or else from one of two copies."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from core.errors import LifeshockError
from core.mortality.population import Population
from core.notes import Note
from core.types import Array, Sex
from data import sources
from data.dataset_info import Dataset
from data.downloads.provider import Copy, Order, Piece, Provider, changed_source
from data.downloads.providers.github import OWID, OWID_COPY, RAW
from data.files.inputs import InputFile
from data.places.names import country, iso3_of_number

_AGES = np.arange(101)
_SEXES: tuple[Sex, ...] = ("female", "male")
_KOSOVO = 412  # the UN's code, which ISO does not have
_PLAUSIBLE_DEATH_RATES = (0.0003, 0.2)
_PLAUSIBLE_PEOPLE = 2e10
_FROM_RATES = (
    "Deaths are computed as death rates × the mean of the populations at a year's start and end."
)
_SOURCE = sources.noted(sources.WPP, Note("deaths from rates", _FROM_RATES))

# Our World in Data files each snapshot under its MD5.
_DEATHS_AT_OWID = "57/9204084d4bb2c8acb520eeff1e7a47"
_POPULATION_AT_OWID = "f5/e699a447a166783588c8919f18cc8b"
_MID_YEAR = Note("mid-year", "The population of 1 July stands in for the person-years lived.")
_PACKAGE_FILES = ("mxF.txt", "mxM.txt", "popF.txt", "popM.txt")


def populations(files: Sequence[InputFile], order: Order) -> list[Population]:
    """From the UN's R package, whose tables have a row for each place and age, and years across.

    `files` hold the death rates of women and of men, with projections, and then their populations
    of 31 December in thousands.
    """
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


def _paired(order: Order, base: str, names: dict[str, str]) -> list[Dataset]:
    """`names` has each file's path at the provider, and the name to keep it under."""
    files = [order.client.download(f"{base}/{path}", name) for path, name in names.items()]
    datasets = order.read(files)
    if not any(dataset.deaths and getattr(dataset, "exposure", None) for dataset in datasets):
        raise order.unusable("The two files do not hold both deaths and a population.")
    return datasets


def _from_owid(order: Order, base: str) -> list[Dataset]:
    names = {_DEATHS_AT_OWID: "un_deaths.csv.gz", _POPULATION_AT_OWID: "un_population.csv.gz"}
    datasets = _paired(order, base, names)
    return [changed_source(d, notes=(*d.source.notes, _MID_YEAR)) for d in datasets]


def _from_package(order: Order, base: str) -> list[Dataset]:
    files = [order.client.download(f"{base}/{name}", name) for name in _PACKAGE_FILES]
    order.client.progress.works("Reading the UN's tables")
    datasets: list[Dataset] = [*populations(files, order)]
    order.record(files)
    return datasets


def _pieces(order: Order) -> Iterator[Piece]:
    # The name matters: it alone tells a population of 1 January from person-years.
    names = {path: re.sub(r"[^\w.-]", "_", path)[-100:] for path in map(WPP.file, WPP.files)}
    own = partial(_paired, order, WPP.base, names)
    yield Piece(WPP.title, partial(WPP.or_a_copy, order, own))


WPP = Provider(
    "wpp",
    "UN World Population Prospects",
    "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES",
    _pieces,
    probe="WPP_DEATHS_FILE",
    files={
        "WPP_DEATHS_FILE": "WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz",
        "WPP_EXPOSURE_FILE": "WPP2024_PopulationExposureBySingleAgeSex_Medium_1950-2023.csv.gz",
    },
    copies=(
        Copy("owid", OWID_COPY, OWID, _DEATHS_AT_OWID, _from_owid),
        Copy(
            "wpp_package",
            "the UN's R package wpp2024",
            f"{RAW}/PPgp/wpp2024/main/data-raw",
            _PACKAGE_FILES[0],
            _from_package,
        ),
    ),
)
