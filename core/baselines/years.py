"""What mortality would have been without the shock: one year, pooled years or their trend."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.baselines.trend import Trend
from core.errors import LifeshockError
from core.mortality.closing import closed_rates, closing_index
from core.mortality.population import Mortality
from core.notes import Note
from core.types import Array, Ints, ratio

SHORTEST_TREND, USUAL_TREND = 5, 10
_FAR_AHEAD = 5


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


def carried_far(last: int, year: int) -> Iterator[Note]:
    """A warning if a trend that ends in `last` is used far beyond it."""
    if (ahead := year - last) > _FAR_AHEAD:
        text = f"The trend is carried {ahead} years ahead, further than it was tested."
        yield Note("trend carried far", text, "warning", years=[year], ahead=ahead)


def includes_shock(year: int) -> Note:
    text = "The baseline includes the shock year, which pulls the MUL towards zero."
    return Note("baseline includes shock", text, "warning", before=year)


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
            self._trend = Trend(deaths, exposure, self._pooled, mortality.ages)

    def rates(self, year: int) -> Array:
        if not self.baseline.trend:
            return self._pooled
        return self._trend.rates(year - self.baseline.last)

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
        trend, ahead = self._trend, year - self.baseline.last
        level = ratio(trend.expected.sum(axis=0), trend.by_group(pooled * self._exposure), 1)
        course = trend.factors(poisson_draws(trend.observed, count, rng), ahead)
        return pooled * (level * course)[:, trend.group]

    def responses(self, year: int, gradients: Array) -> Array:
        """How Σ gradient·rates moves when each count of the baseline moves by its Poisson noise.

        One row for each row of `gradients`. The counts are independent, so a row's squares sum to
        the variance; the rows of several years are added first, since they share those counts.
        """
        if not self.has_counts:
            return np.zeros_like(gradients)
        if not self.baseline.trend:
            return gradients * np.sqrt(ratio(self._pooled, self._exposure, 0))
        by_group = self._trend.by_group(gradients * self._pooled)
        return by_group @ self._trend.responses(year - self.baseline.last)


def trend_rates(
    deaths: Array, exposure: Array, pooled: Array, ages: Ints, baseline: Baseline, year: int
) -> Array:
    """The `pooled` rates of any deaths in the baseline's years, such as one cause's, carried on."""
    return Trend(deaths, exposure, pooled, ages).rates(year - baseline.last)


def poisson_draws(deaths: Array, count: int, rng: np.random.Generator) -> Array:
    return rng.poisson(deaths, size=(count, *deaths.shape)).astype(float)


def redrawn_rates(draws: Array, deaths: Array, exposure: Array) -> Array:
    """Rates of redrawn deaths, closed at the same age as the observed ones."""
    rates = closed_rates(draws, exposure, closing_index(deaths, exposure))
    # About one draw in 20,000 leaves a thin open group without deaths, and so without a table.
    return np.where(rates[:, -1:] > 0, rates, closed_rates(deaths, exposure))
