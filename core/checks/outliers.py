"""Single figures that do not fit their neighbours in a table of years × ages."""

import numpy as np

from core.types import Array, Ints, Mask

_TIMES, _TIMES_FOR_CODES = 4, 1.8
_TIMES_ALONE, _TIMES_ALONE_FOR_CODES = 20, 3
_SIGMAS = 7
_CODES = [float(digit * size) for digit in "98" for size in range(3, 11)]
_REPEATS = 3


def is_code(counts: Array) -> Mask:
    """Numbers such as 9999, which files use for what is missing."""
    return np.isin(counts, _CODES)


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
    alone = inner & (level > times * above) & beyond_chance(counts, above * size)
    long_codes = codes & (counts > 1000)
    plain = alone | (long_codes & (long_codes.sum(axis=-1, keepdims=True) >= _REPEATS))

    level = np.where(plain, np.nan, level)  # or its neighbours would look odd beside it
    sides, guesses = _beside(level, 1), _guesses(level)
    low, high = np.fmin.reduce(guesses), np.fmax.reduce(guesses)
    times = np.where(codes, _TIMES_FOR_CODES, np.where(ages < 95, _TIMES, _TIMES_ALONE))
    peak = (level > times * high) & (level > np.fmax(*sides)) & beyond_chance(counts, high * size)
    dip = (level < low / times) & (level < np.fmin(*sides)) & beyond_chance(counts, low * size)
    return np.asarray(plain | peak | dip)


def _guesses(level: Array) -> list[Array]:
    """Each figure of the years beside it, as it is and changed like each of the ages beside it."""
    guesses, sides = [], _beside(level, 1)
    for year in _beside(level, 0):
        changes = (now / then for now, then in zip(sides, _beside(year, 1), strict=True))
        guesses += [year, *(year * change for change in changes)]
    return guesses


def _beside(table: Array, axis: int) -> tuple[Array, Array]:
    """The figure before and the figure after each; NaN past the ends."""
    before, after = np.full_like(table, np.nan), np.full_like(table, np.nan)
    np.moveaxis(before, axis, 0)[1:] = np.moveaxis(table, axis, 0)[:-1]
    np.moveaxis(after, axis, 0)[:-1] = np.moveaxis(table, axis, 0)[1:]
    return before, after
