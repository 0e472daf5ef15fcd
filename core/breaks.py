"""Years that do not continue the others: too few deaths, or another population."""

from collections.abc import Iterator

import numpy as np

from core.outliers import beyond_chance
from core.population import Mortality
from core.types import Array, ratio

_REACH = 5
_CALM_SINCE = 1960
"""Before it, wars, famines and new borders moved the figures much further."""
_PANDEMIC = range(2020, 2023)
_SHORT, _SHORT_IN_TURMOIL = 0.85, 0.55
_JUMP, _JUMP_IN_TURMOIL = 0.045, 0.3
_USUAL_GROWTH = (0.0, 0.03)
_FEWEST_PEOPLE = 5000


def short_years(m: Mortality) -> Iterator[tuple[int, int, float]]:
    """The row of each such year, that of the best year near it, and its rates' share of that one's.

    A fall after a shock is no sign, so a year must lie below all that are near it.
    """
    rows = np.flatnonzero(m.has_counts)
    shares = ratio(m.deaths[rows].sum(axis=-1)[:, None], m.exposure[rows] @ m.rates[rows].T)
    usable = np.abs(rows[:, None] - rows) <= _REACH
    np.fill_diagonal(usable, False)
    for i in reversed(range(len(rows))):
        near = np.flatnonzero(usable[i])
        if not len(near) or (near[0] > i and len(near) < _REACH - 1):
            continue  # the years after the first may all be a shock
        best = near[::-1][shares[i, near[::-1]].argmax()]
        if shares[i, best] >= _SHORT:
            continue
        years, deaths = m.years[rows[near]], m.deaths[rows[i]].sum()
        is_calm = years[0] >= _CALM_SINCE - _REACH and not set(years) <= set(_PANDEMIC)
        limit = _SHORT if is_calm else _SHORT_IN_TURMOIL
        if shares[i, best] < limit and beyond_chance(deaths, deaths / shares[i, best]):
            usable[:, i] = False
            yield int(rows[i]), int(rows[best]), float(shares[i, best])


def population_jumps(m: Mortality) -> Iterator[tuple[int, bool]]:
    """The row of each year that jumps, and whether the new level lasts.

    Migrants are young, so the population must jump at the ages at which people die as well.
    """
    people = np.where(m.has_counts, m.exposure.sum(axis=-1), np.nan)
    at_risk = ratio((m.rates[:-1] * m.exposure[1:]).sum(-1), (m.rates * m.exposure)[:-1].sum(-1))
    of_all, of_old = (_unusual(np.log(g)) for g in (ratio(people[1:], people[:-1]), at_risk))
    jump = np.where(of_all * of_old > 0, np.sign(of_all) * np.minimum(abs(of_all), abs(of_old)), 0)
    limit = np.where(m.years[1:] >= _CALM_SINCE, _JUMP, _JUMP_IN_TURMOIL)
    limit = np.where(np.fmax(people[1:], people[:-1]) < _FEWEST_PEOPLE, _JUMP_IN_TURMOIL, limit)
    found = np.flatnonzero(abs(jump) > limit).tolist()
    while found:
        i = found.pop(0)
        returns = found[:1] == [i + 1] and abs(jump[i] + jump[i + 1]) < limit[i]
        if returns:
            found.pop(0)
        yield i + 1, not returns


def _unusual(growth: Array) -> Array:
    """How far each year's growth lies from the median of the years near it."""
    unusual = growth - np.clip(growth, *_USUAL_GROWTH)
    for i in np.flatnonzero(abs(growth) > _JUMP / 2):
        near = np.concatenate([growth[max(i - _REACH, 0) : i], growth[i + 1 : i + 1 + _REACH]])
        if np.isfinite(near).sum() >= 3:
            unusual[i] = growth[i] - np.nanmedian(near)
    return unusual
