"""What mortality would have been without the shock: one year, pooled years or their trend."""

import re
from dataclasses import dataclass

import numpy as np

from core.ages import group_of, regroup
from core.closing import closed_rates, closing_index
from core.errors import LifeshockError
from core.population import Mortality
from core.types import Array, Ints, ratio

SHORTEST_TREND, USUAL_TREND = 5, 10
# Chosen by tools/backtest.py.
_TREND_AGES = np.array([0, 1, 15, 30, 45, 55, 65, 75, 85, 95])
_HALF_LIFE = 2.5  # years after which a baseline year counts half
_PULL_TO_COMMON_SLOPE = 1e4  # deaths × years²; decides only where a group has few deaths


@dataclass(frozen=True)
class Baseline:
    first: int
    last: int
    trend: bool = False

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise LifeshockError(
                f"The baseline {self.text} runs backwards: write {self.last}-{self.first}."
            )
        if self.trend and len(self.years) < SHORTEST_TREND:
            raise LifeshockError(
                f"A trend needs at least {SHORTEST_TREND} baseline years: "
                f"give a range such as {self.last - USUAL_TREND + 1}-{self.last}."
            )

    @classmethod
    def parse(cls, text: str, trend: bool = False) -> "Baseline":
        """Read `2019` or `2015-2019`.

        >>> Baseline.parse("2015-2019").label
        '2015–2019 pooled'
        """
        match = re.fullmatch(r"\s*([0-9]{4})\s*(?:[-–]\s*([0-9]{4})\s*)?", text)
        if not match:
            raise LifeshockError(
                f"The baseline {text[:40]!r} is not a year or a range: write 2019 or 2015-2019."
            )
        return cls(int(match[1]), int(match[2] or match[1]), trend)

    @property
    def years(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def text(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"

    @property
    def label(self) -> str:
        if self.first == self.last:
            return self.text
        return f"{self.first}–{self.last} {'trend' if self.trend else 'pooled'}"

    def shifted(self, years: int) -> "Baseline":
        return Baseline(self.first + years, self.last + years, self.trend)


class Counterfactual:
    """A baseline's death rates in a given year, and their Poisson noise."""

    def __init__(self, mortality: Mortality, baseline: Baseline) -> None:
        several = baseline.first != baseline.last
        rows = [mortality.row(year, counts=several) for year in baseline.years]
        self.baseline = baseline
        self.has_counts = bool(mortality.has_counts[rows[0]])
        deaths, exposure = mortality.deaths[rows], mortality.exposure[rows]
        self._deaths, self._exposure = deaths.sum(axis=0), exposure.sum(axis=0)
        self._pooled = (
            closed_rates(self._deaths, self._exposure) if several else mortality.rates[rows[0]]
        )
        if baseline.trend:
            self._trend = _Trend(deaths, exposure, self._pooled, mortality.ages, baseline)

    def rates(self, year: int) -> Array:
        if not self.baseline.trend:
            return self._pooled
        return self._trend.rates(year)

    def draws(self, year: int, count: int, rng: np.random.Generator) -> Array:
        """Rates under `count` Poisson redraws of the baseline's deaths."""
        if not self.has_counts:
            return self._pooled
        pooled = redrawn_rates(
            poisson_draws(self._deaths, count, rng), self._deaths, self._exposure
        )
        if not self.baseline.trend:
            return pooled
        # The age pattern within a broad group and the group's course are independent.
        level = ratio(
            self._trend.expected.sum(axis=0), self._trend.by_group(pooled * self._exposure), 1
        )
        course = self._trend.factor(poisson_draws(self._trend.observed, count, rng), year)
        return pooled * (level * course)[:, self._trend.group]

    def variance(self, year: int, gradient: Array) -> float:
        """Poisson variance of Σ gradient·rates, to first order."""
        if not self.has_counts:
            return 0.0
        if not self.baseline.trend:
            return float(ratio(gradient**2 * self._pooled, self._exposure, 0).sum())
        observed = self._trend.observed
        nudges = np.diag(np.sqrt(observed).ravel()).reshape(-1, *observed.shape)
        moved = self._trend.factor(observed + nudges, year) - self._trend.factor(observed, year)
        return float(((moved @ self._trend.by_group(gradient * self._pooled)) ** 2).sum())


class _Trend:
    """The course of death rates over a baseline's years, in broad age groups."""

    def __init__(
        self, deaths: Array, exposure: Array, pooled: Array, ages: Ints, baseline: Baseline
    ) -> None:
        self._ages, self._pooled, self._baseline = ages, pooled, baseline
        starts = np.searchsorted(ages, _TREND_AGES[ages[-1] >= _TREND_AGES])
        self._broad: Ints = np.unique(ages[starts])
        self.group = group_of(ages, self._broad)
        self.observed = self.by_group(deaths)
        self.expected = self.by_group(exposure * pooled)

    def rates(self, year: int) -> Array:
        return self._pooled * self.factor(self.observed, year)[self.group]

    def by_group(self, counts: Array) -> Array:
        return regroup(counts, self._ages, self._broad)

    def factor(self, observed: Array, year: int) -> Array:
        """Log-linear trend of each broad group's deaths relative to the pooled rates."""
        t = (np.array(self._baseline.years, dtype=float) - self._baseline.last)[:, None]
        recency = 0.5 ** (-t / _HALF_LIFE)
        weight = recency * self.expected
        centred = t - ratio((weight * t).sum(axis=0), weight.sum(axis=0), 0)
        spread = (weight * centred**2).sum(axis=0)
        log_ratio = np.log((observed + 0.5) / (self.expected + 0.5))
        moment = (weight * centred * log_ratio).sum(axis=-2)
        common = moment.sum(axis=-1, keepdims=True) / spread.sum()
        slope = (moment + _PULL_TO_COMMON_SLOPE * common) / (spread + _PULL_TO_COMMON_SLOPE)
        fitted = (weight * np.exp(slope[..., None, :] * t)).sum(axis=-2)
        level = ratio((recency * observed).sum(axis=-2), fitted, 1)
        factor = level * np.exp(slope * (year - self._baseline.last))
        return np.where(factor > 0, factor, 1.0)


def trend_rates(
    deaths: Array, exposure: Array, pooled: Array, ages: Ints, baseline: Baseline, year: int
) -> Array:
    """The `pooled` rates of any deaths in the baseline's years, such as one cause's, carried on."""
    return _Trend(deaths, exposure, pooled, ages, baseline).rates(year)


def poisson_draws(deaths: Array, count: int, rng: np.random.Generator) -> Array:
    return rng.poisson(deaths, size=(count, *deaths.shape)).astype(float)


def redrawn_rates(draws: Array, deaths: Array, exposure: Array) -> Array:
    """Rates of redrawn deaths, closed at the same age as the observed ones."""
    rates = closed_rates(draws, exposure, closing_index(deaths, exposure))
    # About one draw in 20,000 leaves a thin open group without deaths, and so without a table.
    return np.where(rates[:, -1:] > 0, rates, closed_rates(deaths, exposure))
