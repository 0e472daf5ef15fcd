"""Single counts that fit neither the years nor the ages beside them."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from core.types import Array, Ints, Mask

_TIMES, _TIMES_FOR_CODES = 4, 1.8
_TIMES_ALONE, _TIMES_ALONE_FOR_CODES = 20, 3
_SIGMAS = 7
_CODES = [float(digit * size) for digit in "98" for size in range(3, 11)]
_REPEATS = 3


def is_code(counts: Array) -> Mask:
    """Numbers such as 9999, which files use for what is missing."""
    found = np.asarray(counts >= min(_CODES))
    if found.any():
        found[found] = np.isin(np.asarray(counts)[found], _CODES)
    return found


def beyond_chance(counts: Array, expected: Array) -> Mask:
    """Whether two Poisson counts differ: the root of each has a standard error of one half."""
    return np.asarray(np.abs(np.sqrt(counts) - np.sqrt(expected)) > _SIGMAS / np.sqrt(2))


def outliers(counts: Array, size: Array, ages: Ints) -> Mask:
    """`size` makes ages comparable: the population for deaths, a group's width for a population.

    A war or an epidemic raises neighbouring ages together. So a figure is odd only if it stands
    apart from the years beside it, however the ages beside it changed, and from those ages too.
    """
    level = (counts + 0.5) / np.where(size > 0, size, np.nan)
    codes, above = is_code(counts), np.fmax(*_beside(level, 1))
    times = np.where(codes, _TIMES_ALONE_FOR_CODES, _TIMES_ALONE)
    inner = (ages >= 1) & (ages < ages[-1])
    alone = _unlikely(inner & (level > times * above), counts, above, size)
    long_codes = codes & (counts > 1000)
    plain = alone | (long_codes & (long_codes.sum(axis=-1, keepdims=True) >= _REPEATS))

    level = np.where(plain, np.nan, level)  # or its neighbours would look odd beside it
    sides, years = _beside(level, 1), _beside(level, 0)
    times = np.where(codes, _TIMES_FOR_CODES, np.where(ages < 95, _TIMES, _TIMES_ALONE))
    peak = (level > times * np.fmax(*years)) & (level > np.fmax(*sides))
    dip = (level < np.fmin(*years) / times) & (level < np.fmin(*sides))
    at = np.nonzero(peak | dip)  # few are left, so only their guesses are worked out
    guesses = _guesses(sides, years, at)
    low, high = reduce(np.fmin, guesses), reduce(np.fmax, guesses)
    peak, dip = peak[at] & (level[at] > times[at] * high), dip[at] & (level[at] < low / times[at])
    plain[at] |= _unlikely(peak | dip, counts[at], np.where(peak, high, low), size[at])
    return np.asarray(plain)


def _unlikely(odd: Mask, counts: Array, level: Array, size: Array) -> Mask:
    """Those of the odd counts that chance cannot explain at this level."""
    at = np.flatnonzero(odd)
    odd.flat[at] = beyond_chance(counts.flat[at], level.flat[at] * size.flat[at])
    return odd


def _guesses(sides: Sequence[Array], years: Sequence[Array], at: tuple[Ints, ...]) -> list[Array]:
    """Each figure of the years beside it, as it is and changed like each of the ages beside it."""
    guesses = []
    for year in years:
        changes = (now[at] / then[at] for now, then in zip(sides, _beside(year, 1), strict=True))
        guesses += [year[at], *(year[at] * change for change in changes)]
    return guesses


def _beside(table: Array, axis: int) -> tuple[Array, Array]:
    """The figure before and the figure after each; NaN past the ends."""
    ends = np.full((1, table.shape[1]) if axis == 0 else (len(table), 1), np.nan)
    padded = np.concatenate([ends, table, ends], axis)
    return (padded[:-2], padded[2:]) if axis == 0 else (padded[:, :-2], padded[:, 2:])
