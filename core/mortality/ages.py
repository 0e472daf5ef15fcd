"""Age grids. A grid lists the first age of each group; the last group is open."""

from functools import lru_cache, reduce
from itertools import pairwise

import numpy as np

from core.errors import LifeshockError
from core.types import Array, Ints

TOP_AGE = 100
ABRIDGED_AGES: Ints = np.array([0, 1, *range(5, TOP_AGE + 1, 5)])
_BROAD_AGES = np.array([0, 1, 15, 30, 45, 55, 65, 75, 85, 95])


def check_grid(ages: Ints) -> None:
    if len(ages) and ages[0] != 0:
        raise LifeshockError(
            f"The table starts at age {ages[0]}, but a life table needs every age from birth: "
            "add the younger ages."
        )
    if len(ages) < 2:
        raise LifeshockError("A life table needs at least two age groups: split the data by age.")
    if np.count_nonzero(ages[1:] <= ages[:-1]):
        raise LifeshockError("Age groups must rise without repeats: sort them and merge repeats.")


@lru_cache(maxsize=32)
def broad_groups(ages: tuple[int, ...]) -> tuple[Ints, Array]:
    """Which of up to ten broad groups each age is in, as a number and as zeros with one 1."""
    starts = np.unique(np.searchsorted(ages, _BROAD_AGES[ages[-1] >= _BROAD_AGES]))
    group = starts.searchsorted(np.arange(len(ages)), side="right") - 1
    return group, np.eye(len(starts))[group]


def widths(ages: Ints) -> Array:
    """Years in each group. The open group counts 1, which every formula then overrides."""
    years = np.empty(len(ages))
    years[:-1], years[-1] = ages[1:] - ages[:-1], 1
    return years


def age_labels(ages: Ints) -> list[str]:
    """Name each group.

    >>> age_labels(np.array([0, 1, 5]))
    ['0', '1–4', '5+']
    """
    closed = [str(x) if y == x + 1 else f"{x}–{y - 1}" for x, y in pairwise(ages.tolist())]
    return [*closed, f"{ages[-1]}+"]


def common_grid(*grids: Ints) -> Ints:
    """The finest grid that all of `grids` can be summed to."""
    distinct = {grid.tobytes(): grid for grid in grids}.values()
    return np.asarray(reduce(np.intersect1d, distinct), dtype=np.int64)


def five_year_groups(ages: Ints) -> Ints:
    """Or the grid itself, where too few of its groups begin at such an age."""
    fives = common_grid(ages, np.append(np.arange(0, TOP_AGE + 1, 5), ages[-1]))
    return fives if len(fives) > 2 else ages


def regroup(counts: Array, ages: Ints, coarser: Ints) -> Array:
    """Sum counts to a grid whose ages are all in `ages`."""
    if len(coarser) == len(ages):
        return counts
    return np.add.reduceat(counts, np.searchsorted(ages, coarser), axis=-1)


def group_of(ages: Ints, coarser: Ints) -> Ints:
    """For each age, the index of the coarser group that holds it."""
    return np.searchsorted(coarser, ages, side="right") - 1


def overlap(ages: Ints, other: Ints, weights: Array) -> Array:
    """Share of each group of `other` (rows) that lies in each group of `ages` (columns).

    `weights` says how much of a quantity each group of `ages` holds, evenly within the group.
    Rows sum to 1. Groups of `other` that start within the open group of `ages` go to it.
    """
    years = _years_in_both(tuple(ages.tolist()), tuple(other.tolist()))
    shared = years * weights[..., None, :]
    shared = np.where(shared.sum(axis=-1, keepdims=True) > 0, shared, years)
    return np.asarray(shared / shared.sum(axis=-1, keepdims=True))


@lru_cache(maxsize=64)
def _years_in_both(ages: tuple[int, ...], other: tuple[int, ...]) -> Array:
    """As a share of each group of `ages`. All places of a ranking have the same few grids."""
    end = max(ages[-1], other[-1]) + 5
    lower, upper = np.array(ages), np.array([*ages[1:], end])
    years = np.minimum(upper, np.c_[[*other[1:], end]]) - np.maximum(lower, np.c_[[*other]])
    return np.asarray(years.clip(min=0) / (upper - lower))


def spread_evenly(counts: Array, ages: Ints, other: Ints) -> Array:
    """Move counts to any other grid; a group that must be split is split by years of age."""
    return np.asarray(counts @ overlap(other, ages, np.append(np.diff(other), 5).astype(float)))
