"""Death rates that a life table can use at the sparse oldest ages. Nothing is smoothed."""

import numpy as np

from core.mortality.life_table import life_table
from core.types import Array, Ints, Sex, ratio

FEWEST_DEATHS = 10


def _from_age_on(counts: Array) -> Array:
    return np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]


def closing_index(deaths: Array, exposure: Array) -> Ints:
    """Highest group with ten deaths at or above it and exposure in every group up to it.

    −1 where there is none.
    """
    usable = (_from_age_on(deaths) >= FEWEST_DEATHS) & np.logical_and.accumulate(exposure > 0, -1)
    return np.asarray(usable.sum(axis=-1) - 1)


def closed_rates(deaths: Array, exposure: Array, closing: Ints | None = None) -> Array:
    """D/N, with one pooled rate from the closing age on. NaN for a table that cannot be closed.

    >>> closed_rates(np.array([1.0, 12.0, 0.0]), np.array([100.0, 20.0, 4.0])).tolist()
    [0.01, 0.5, 0.5]
    """
    if closing is None:
        if (
            (deaths[..., -1] >= FEWEST_DEATHS).all()
            and (exposure > 0).all()
            and (deaths >= 0).all()
        ):
            return deaths / exposure
        closing = closing_index(deaths, exposure)
    tail = np.arange(deaths.shape[-1]) >= closing[..., None]
    pooled = ratio((deaths * tail).sum(axis=-1), (exposure * tail).sum(axis=-1))
    pooled = np.where(closing < 0, np.nan, pooled)
    return np.where(tail, pooled[..., None], ratio(deaths, exposure))


def close_published_rates(rates: Array, ages: Ints, sex: Sex, top: int) -> Array:
    """Close rates that come without counts, and cut them to the first `top` + 1 groups.

    The last positive rate before the first missing one stands for all older ages. Groups from
    `top` on are pooled with life-table weights, which keeps e0.
    """
    index = np.arange(len(ages))
    usable = np.logical_and.accumulate(np.isfinite(rates), axis=-1) & (rates > 0)
    last = np.where(usable, index, 0).max(axis=-1, keepdims=True)
    closed = np.take_along_axis(rates, np.minimum(index, last), axis=-1)
    # A gap among young ages is missing data; only the old run out of people.
    closed[ages[last[..., 0]] < min(80, ages[-1])] = np.nan
    closed[~usable.any(axis=-1)] = np.nan
    pooled = 1 / life_table(closed, ages, sex).ex[..., top]
    return np.concatenate([closed[..., :top], pooled[..., None]], axis=-1)


def poisson_draws(deaths: Array, count: int, rng: np.random.Generator) -> Array:
    return rng.poisson(deaths, size=(count, *deaths.shape)).astype(float)


def redrawn_rates(draws: Array, deaths: Array, exposure: Array) -> Array:
    """Rates of redrawn deaths, closed at the same age as the observed ones."""
    rates = closed_rates(draws, exposure, closing_index(deaths, exposure))
    # About one draw in 20,000 leaves a thin open group without deaths, and so without a table.
    return np.where(rates[:, -1:] > 0, rates, closed_rates(deaths, exposure))
