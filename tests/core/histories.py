"""Invented histories with a known truth."""

from dataclasses import replace

import numpy as np

from core.notes import Note
from tests.made import LAND, mortality

PEOPLE = LAND.mortality().exposure[0]
RATES = 0.0004 + 0.00002 * np.exp(0.098 * LAND.ages)


def history(first=1970, last=2024, rises=None, *, seed=0, size=1.0, swing=0.01, missing=()):
    """Rates that fall by 1.5 % a year, swing from year to year, and are multiplied by `rises`."""
    rng, years = np.random.default_rng(seed), np.arange(first, last + 1)
    level = np.exp(-0.015 * (years - 2019) + rng.normal(0, swing, len(years)))
    level *= [(rises or {}).get(year, 1) for year in years]
    exposure = np.tile(PEOPLE * size, (len(years), 1))
    deaths = rng.poisson(RATES * level[:, None] * exposure).astype(float)
    deaths[np.isin(years, missing)] = np.nan
    return mortality(deaths, exposure, first=first)


def doubting(table, *years):
    doubt = Note("short", "It looks incomplete.", "doubt", years=years)
    return replace(table, source=replace(table.source, doubts=(doubt,)))
