"""The UN's death rates and populations for every tenth year, and the years between them.

They are in the sample's file, in the column `tables` of `country`, and are read when first used.
"""

import sqlite3
import zlib
from contextlib import closing
from functools import cache
from pathlib import Path

import numpy as np

from core.mortality.ages import ABRIDGED_AGES
from core.mortality.life_table import life_table
from core.types import Array, Ints, Sex

SAMPLE_PATH = Path(__file__).parent.with_name("sample.sqlite")
TENTH_YEARS = np.arange(1950, 2031, 10)
YEARS = np.arange(TENTH_YEARS[0], TENTH_YEARS[-1] + 1)
FIVE_YEAR_GROUPS = np.arange(0, 101, 5)
SEXES: tuple[Sex, ...] = ("female", "male")
_FEWEST_PEOPLE = 0.01  # in place of nobody, whose death rate would be 0/0


def packed(rates: Array, people: Array) -> bytes:
    """Both are tenth years × sexes × ages. A year whose rates are NaN is bridged."""
    return zlib.compress(np.concatenate([rates, people], axis=-1).astype("<f4").tobytes(), 9)


@cache
def deaths_and_people(iso3: str) -> tuple[dict[Sex, Array], dict[Sex, Array]]:
    """By sex, `YEARS` × abridged ages. Both are empty for a country that has no tables."""
    uri = f"{SAMPLE_PATH.absolute().as_uri()}?immutable=1&mode=ro"
    with closing(sqlite3.connect(uri, uri=True)) as database:
        query = "SELECT tables FROM country WHERE iso3 = ? AND tables NOT NULL"
        found = database.execute(query, [iso3]).fetchone()
    if found is None:
        return {}, {}
    tables = np.frombuffer(zlib.decompress(found[0]), "<f4").astype(float)
    tables = tables.reshape(len(TENTH_YEARS), len(SEXES), -1)
    deaths, exposure = {}, {}
    for column, sex in enumerate(SEXES):
        given, people = np.split(tables[:, column], [len(ABRIDGED_AGES)], axis=-1)
        known = np.isfinite(given[:, 0])
        rates = np.exp(_between(np.log(given[known]), TENTH_YEARS[known]))
        exposure[sex] = _yearly_population(people, life_table(rates, ABRIDGED_AGES, sex).Lx)
        deaths[sex] = rates * exposure[sex]
    return deaths, exposure


def _between(rows: Array, years: Ints) -> Array:
    return np.stack([np.interp(YEARS, years, column) for column in rows.T], axis=-1)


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
    grouped = np.exp(_between(fifth_years, YEARS[::5]))
    return np.hstack([grouped[:, :1] * infants, grouped[:, :1] * (1 - infants), grouped[:, 1:]])
