"""Every country's name, and for most an approximate life table and population for any year.

They are in the sample's file, in the table `country(iso3, name, note, tables)`, and not in its
manifest: nothing is read at the start, and a country's tables only when they are first used.
"""

import hashlib
import zlib
from functools import cache, partial

import numpy as np

from core.mortality.ages import ABRIDGED_AGES
from core.mortality.life_table import life_table
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place, Source
from core.types import Array, Ints, Sex
from data.dataset_info import DatasetInfo
from data.library.entries import LibraryEntry
from data.library.folder import SAMPLE_PATH
from data.library.store import opened
from data.places.names import plain
from data.sources import WPP, noted

TENTH_YEARS = np.arange(1950, 2031, 10)
FIVE_YEAR_GROUPS = np.arange(0, 101, 5)
ENTRY = LibraryEntry("world", "sample", ())
SEXES: tuple[Sex, ...] = ("female", "male")
_YEARS = np.arange(TENTH_YEARS[0], TENTH_YEARS[-1] + 1)
_FEWEST_PEOPLE = 0.01  # in place of nobody, whose death rate would be 0/0
_APPROXIMATE = (
    "The life table and the population are approximate: they are interpolated between the UN's "
    "figures for every tenth year, without the pandemic, and rest on a projection after 2010."
)
SOURCE = Source(
    "wpp10",
    "UN World Population Prospects 2024 (every tenth year, approximate)",
    WPP.licence,
    WPP.citation,
    modelled=True,
    notes=(Note("tenth years", _APPROXIMATE),),
    interpolated=True,
)


@cache
def countries() -> dict[str, Place]:
    """The countries and areas that the UN has figures for, by ISO3 code, in order of name."""
    with opened(SAMPLE_PATH) as database:
        rows = database.execute("SELECT iso3, name FROM country").fetchall()
    rows.sort(key=lambda row: plain(row[1]))
    return {iso3: Place(name, iso3, iso3) for iso3, name in rows}


@cache
def with_tables() -> frozenset[str]:
    with opened(SAMPLE_PATH) as database:
        rows = database.execute("SELECT iso3 FROM country WHERE tables NOT NULL")
        return frozenset(iso3 for (iso3,) in rows)


@cache
def approximate(iso3: str) -> DatasetInfo:
    """Of any of `countries`. It has no years where the sample holds the name alone."""
    with opened(SAMPLE_PATH) as database:
        query = "SELECT note, tables NOT NULL FROM country WHERE iso3 = ?"
        note, has_tables = database.execute(query, [iso3]).fetchone()
    source = noted(SOURCE, Note("crisis in a tenth year", note)) if note else SOURCE
    return DatasetInfo(
        kind="approximate",
        place=countries()[iso3],
        source=source,
        description="approximate life tables and populations",
        ages=f"{len(ABRIDGED_AGES)} groups to 100+",
        sexes=("both", *SEXES),
        years=tuple(_YEARS.tolist()) if has_tables else (),
        counted_years=(),
        days=365,
        problem="",
        checksum=hashlib.sha256(f"{source.key} {iso3}".encode()).hexdigest(),
        load=partial(_population, iso3, source),
    )


def summary() -> str:
    count = len(with_tables())
    return (
        f"The sample also holds approximate life tables and populations of {count} countries, "
        "from the UN's figures for every tenth year. They serve a series of deaths or a gap "
        "between two populations, but show no year's shock."
    )


def packed(rates: Array, people: Array) -> bytes:
    """Both are tenth years × sexes × ages. A year whose rates are NaN is bridged."""
    return zlib.compress(np.concatenate([rates, people], axis=-1).astype("<f4").tobytes(), 9)


@cache
def _population(iso3: str, source: Source) -> Population:
    with opened(SAMPLE_PATH) as database:
        query = "SELECT tables FROM country WHERE iso3 = ?"
        (content,) = database.execute(query, [iso3]).fetchone()
        tables = np.frombuffer(zlib.decompress(content), "<f4").astype(float)
    tables = tables.reshape(len(TENTH_YEARS), len(SEXES), -1)
    deaths, exposure, rates = {}, {}, {}
    for column, sex in enumerate(SEXES):
        given, people = np.split(tables[:, column], [len(ABRIDGED_AGES)], axis=-1)
        known = np.isfinite(given[:, 0])
        rates[sex] = np.exp(_between(np.log(given[known]), TENTH_YEARS[known]))
        exposure[sex] = _yearly_population(people, life_table(rates[sex], ABRIDGED_AGES, sex).Lx)
        deaths[sex] = rates[sex] * exposure[sex]
    return Population(countries()[iso3], source, ABRIDGED_AGES, _YEARS, deaths, exposure, {})


def _between(rows: Array, years: Ints) -> Array:
    return np.stack([np.interp(_YEARS, years, column) for column in rows.T], axis=-1)


def _yearly_population(people: Array, lived: Array) -> Array:
    """Mid-decade populations follow the cohorts, so that a large one ages and does not fade."""
    infants = lived[:, :1] / lived[:, :2].sum(axis=-1, keepdims=True)
    stationary = np.log(np.add.reduceat(lived, np.searchsorted(ABRIDGED_AGES, FIVE_YEAR_GROUPS), 1))
    survival = np.diff(stationary[5::10], axis=-1)
    logs = np.log(people.clip(min=_FEWEST_PEOPLE))
    middle = (logs[:-1] + logs[1:]) / 2
    # The youngest were not born at a decade's start, and the open group mixes cohorts.
    forward, backward = logs[:-1, :-3] + survival[:, :-2], logs[1:, 2:-1] - survival[:, 1:-1]
    middle[:, 1:-2] = (forward + backward) / 2
    fifth_years = np.insert(logs, np.arange(1, len(logs)), middle, axis=0)
    grouped = np.exp(_between(fifth_years, _YEARS[::5]))
    return np.hstack([grouped[:, :1] * infants, grouped[:, :1] * (1 - infants), grouped[:, 1:]])
