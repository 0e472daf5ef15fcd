"""The course of mortality over a baseline's years, in broad age groups, carried forward."""

import numpy as np

from core.ages import group_of, regroup
from core.types import Array, Ints, ratio

# Chosen by tools/backtest.py.
_TREND_AGES = np.array([0, 1, 15, 30, 45, 55, 65, 75, 85, 95])
_HALF_LIFE = 2.5  # years after which a baseline year counts half
_PULL_TO_COMMON_SLOPE = 1e4  # deaths × years²; decides only where a group has few deaths


def broad_groups(ages: Ints) -> Ints:
    """The first age of each group that has a trend of its own."""
    starts = np.searchsorted(ages, _TREND_AGES[ages[-1] >= _TREND_AGES])
    return np.array(sorted(set(ages[starts].tolist())))


class Trend:
    """Fitted to deaths and exposure of years × ages, whose `pooled` rates give the age pattern."""

    def __init__(self, deaths: Array, exposure: Array, pooled: Array, ages: Ints) -> None:
        self._ages, self._pooled, self._broad = ages, pooled, broad_groups(ages)
        self.group = group_of(ages, self._broad)
        self.observed, self.expected = self.by_group(deaths), self.by_group(exposure * pooled)

    def by_group(self, counts: Array) -> Array:
        return regroup(counts, self._ages, self._broad)

    def rates(self, ahead: int) -> Array:
        return self._pooled * trend_factor(self.observed, self.expected, ahead)[self.group]

    def responses(self, ahead: int) -> Array:
        """How each group's factor (rows) moves when one count (columns) moves by its noise."""
        observed = self.observed
        # The last row moves nothing.
        nudges = np.eye(observed.size + 1, observed.size) * np.sqrt(observed).ravel()
        moved = trend_factor(observed + nudges.reshape(-1, *observed.shape), self.expected, ahead)
        return np.asarray(moved[:-1] - moved[-1]).T


def _time_and_recency(length: int) -> tuple[Array, Array]:
    t = np.arange(1.0 - length, 1)
    return t, 0.5 ** (-t / _HALF_LIFE)


def trend_factor(observed: Array, expected: Array, ahead: Ints | int) -> Array:
    """Each group's rate `ahead` years after the baseline, relative to its pooled rate.

    The last two axes are the baseline's years and the groups; `expected` are the deaths at the
    pooled rates. A year in which both are zero has no weight. The fit is log-linear.
    """
    t, recency = _time_and_recency(observed.shape[-2])
    weight = recency[:, None] * expected
    centred = t[:, None] - ratio(t @ weight, recency @ expected, 0)[..., None, :]
    leverage = weight * centred
    spread = t @ leverage
    moment = np.ones_like(t) @ (leverage * np.log((observed + 0.5) / (expected + 0.5)))
    common = ratio(moment.sum(axis=-1), spread.sum(axis=-1), 0)[..., None]
    slope = (moment + _PULL_TO_COMMON_SLOPE * common) / (spread + _PULL_TO_COMMON_SLOPE)
    fitted = recency @ (expected * np.exp(slope[..., None, :] * t[:, None]))
    factor = ratio(recency @ observed, fitted, 1) * np.exp(slope * ahead)
    return np.where(factor > 0, factor, 1.0)


def forecast_variance(length: int, ahead: float) -> float:
    """Poisson variance of a trend's forecast, in units of that of one year's deaths."""
    t, recency = _time_and_recency(length)
    weight = recency / recency.sum()
    centre = weight @ t
    influence = weight * (1 + (t - centre) * (ahead - centre) / (weight @ (t - centre) ** 2))
    return float(influence @ influence)
