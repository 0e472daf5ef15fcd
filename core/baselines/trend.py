"""The course of mortality over a baseline's years, in broad age groups, carried forward."""

from functools import cached_property, lru_cache

import numpy as np

from core.baselines.model import Model, Times
from core.mortality.ages import broad_groups
from core.mortality.closing import poisson_draws
from core.types import Array, Ints, ratio

# Chosen by tools/backtest.py.
_HALF_LIFE = 2.5  # years after which a baseline year counts half
_PULL_TO_COMMON_SLOPE = 1e4  # deaths × years²; decides only where a group has few deaths


class Trend(Model):
    """A log-linear fit to each broad group's deaths, relative to those at the pooled rates."""

    label, shortest, foresees_progress = "trend", 5, True
    spread = (
        (-3.79, 0.39, 0.60, -0.07, -0.06),
        (-3.71, 0.32, 0.54, -0.07, -0.06),
        (-3.80, 0.37, 0.58, -0.07, -0.06),
    )

    def __init__(self, deaths: Array, exposure: Array, pooled: Array, ages: Ints) -> None:
        super().__init__(deaths, exposure, pooled, ages)
        self.group, self._member = broad_groups(tuple(ages.tolist()))
        self.observed = deaths @ self._member
        self.expected = exposure * pooled[..., None, :] @ self._member
        self._t, self._recency = _time_and_recency(deaths.shape[-2])
        self._weight = self._recency[:, None] * self.expected
        centre = ratio(self._t @ self._weight, self._recency @ self.expected, 0)
        self._leverage = self._weight * (self._t[:, None] - centre[..., None, :])
        self._squares = self._t @ self._leverage

    def rates(self, ahead: int) -> Array:
        return self.pooled * _carried(*self._fit, ahead)[..., self.group]

    def draws(self, ahead: int, count: int, rng: np.random.Generator) -> Array:
        """The age pattern within a broad group and the group's course are independent."""
        pooled, exposure = self.pooled_draws(count, rng), self.exposure.sum(axis=0)
        level = ratio(self.expected.sum(axis=0), pooled * exposure @ self._member, 1)
        redrawn = self._level_and_slope(*self._sums(poisson_draws(self.observed, count, rng)))
        return pooled * (level * _carried(*redrawn, ahead))[:, self.group]

    def responses(self, ahead: int, gradients: Array) -> Array:
        moves = _carried(*self._nudged_fits, ahead) - _carried(*self._fit, ahead)
        return np.asarray(gradients * self.pooled @ self._member @ moves.T)

    @staticmethod
    @lru_cache(maxsize=1024)
    def variance(times: Times, ahead: float) -> float:
        t, recency = (v[np.array(times) - times[0]] for v in _time_and_recency(1 - times[0]))
        weight = recency / recency.sum()
        centre = weight @ t
        influence = weight * (1 + (t - centre) * (ahead - centre) / (weight @ (t - centre) ** 2))
        return float(influence @ influence)

    @cached_property
    def _fit(self) -> tuple[Array, Array]:
        return self._level_and_slope(*self._sums(self.observed))

    @cached_property
    def _nudged_fits(self) -> tuple[Array, Array]:
        """A count moves the two sums of its own group only."""
        nudge, one_group = np.sqrt(self.observed), np.eye(self.observed.shape[-1])
        in_log = np.log1p(nudge / (self.observed + 0.5))
        moves = self._recency[:, None] * nudge, self._leverage * in_log
        recent, moment = (
            total + (move[..., None] * one_group).reshape(nudge.size, -1)
            for total, move in zip(self._sums(self.observed), moves, strict=True)
        )
        return self._level_and_slope(recent, moment)

    def _sums(self, observed: Array) -> tuple[Array, Array]:
        """All that the fit needs of the deaths: their weighted sum, and their moment in time."""
        log_ratio = np.log((observed + 0.5) / (self.expected + 0.5))
        return self._recency @ observed, np.ones(len(self._t)) @ (self._leverage * log_ratio)

    def _level_and_slope(self, recent: Array, moment: Array) -> tuple[Array, Array]:
        common = ratio(moment.sum(axis=-1), self._squares.sum(axis=-1), 0)[..., None]
        slope = (moment + _PULL_TO_COMMON_SLOPE * common) / (self._squares + _PULL_TO_COMMON_SLOPE)
        # Σ weight·exp(slope·t) by Horner's rule, which needs only one exponential.
        step, fitted = np.exp(-slope), np.zeros(slope.shape)
        for year in range(len(self._t)):
            fitted *= step
            fitted += self._weight[..., year, :]
        return ratio(recent, fitted, 1), slope


def _carried(level: Array, slope: Array, ahead: int) -> Array:
    factor = level * np.exp(slope * ahead)
    return np.where(factor > 0, factor, 1.0)


@lru_cache(maxsize=32)
def _time_and_recency(length: int) -> tuple[Array, Array]:
    t = np.arange(1.0 - length, 1)
    return t, 0.5 ** (-t / _HALF_LIFE)
