"""Many comparisons of years with a baseline at once: what bands and histories are made of."""

from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from core.baselines.counterfactual import expected_rates
from core.baselines.model import Model, Times
from core.baselines.years import MODELS, Baseline
from core.mortality.population import Mortality
from core.mortality.years_lost import years_lost
from core.span import Span
from core.types import Array, Rule, ratio

_Cell = tuple[int, Times, str, int]
_BATCH = 256  # tables at a time: larger ones leave the cache, smaller ones repeat each model's fit


class Forecast(NamedTuple):
    """A baseline that ends in `last`, and the years from `start` to `end` set against it."""

    last: int
    times: Times
    model: str
    start: int
    end: int

    @classmethod
    def of(cls, baseline: Baseline, span: Span) -> "Forecast":
        baseline.require_reach(span.years)
        return cls(baseline.last, baseline.times, baseline.model, span.first, span.last)

    def slid(self, back: int) -> "Forecast":
        last, times, model, start, end = self
        # Twice as quick as the constructor, and every place slides hundreds.
        return tuple.__new__(Forecast, (last - back, times, model, start - back, end - back))

    @property
    def method(self) -> type[Model]:
        return MODELS[self.model]

    @property
    def first(self) -> int:
        return self.last + self.times[0]

    @property
    def baseline_years(self) -> list[int]:
        return [self.last + time for time in self.times]

    @property
    def baseline(self) -> Baseline:
        return Baseline.over(self.baseline_years, self.model)

    @property
    def years(self) -> range:
        return range(self.start, self.end + 1)

    @property
    def ahead(self) -> float:
        """Years from the baseline's last to the middle of the years compared."""
        return (self.start + self.end) / 2 - self.last

    @property
    def behind(self) -> float:
        """The years of progress that the model does not foresee, from the baseline's middle on."""
        return 0 if self.method.foresees_progress else self.ahead - fmean(self.times)


class Residual(NamedTuple):
    """How far a forecast's years lie from its baseline.

    The triples are for the MUL, log(1 + P) and the change in e0, in that order.
    """

    mul: float
    p_score: float
    e0_change: float
    e0_expected: float
    excess_deaths: float
    expected_deaths: float
    noise: tuple[float, float, float]
    """Poisson standard deviations."""
    per_rise: tuple[float, float, float]
    """How far each moves when all death rates rise, for each unit of their logarithm."""


def measure(
    mortality: Mortality, forecasts: Iterable[Forecast], rule: Rule = "exact"
) -> dict[Forecast, Residual]:
    """Every forecast in one pass over arrays. Their years must have the data that they need."""
    wanted = list(dict.fromkeys(forecasts))
    if not wanted:
        return {}
    cells: dict[_Cell, int] = {}
    index = [
        cells.setdefault((last, times, model, year), len(cells))
        for last, times, model, start, end in wanted
        for year in range(start, end + 1)
    ]
    table = list(cells)
    yearly = np.hstack(
        [_yearly(mortality, table[i : i + _BATCH], rule) for i in range(0, len(table), _BATCH)]
    )
    length = np.array([forecast.end - forecast.start + 1 for forecast in wanted])
    sums = np.add.reduceat(yearly[:, index], length.cumsum() - length, axis=-1)
    deaths, expected, yll, e0, e0_expected, expected_yll, e_dagger = sums[:7]
    in_baseline = length * [p.method.variance(p.times, p.ahead) for p in wanted]
    noise = (
        np.sqrt(sums[7] + in_baseline * sums[8]) / deaths,
        np.sqrt(1 / deaths + in_baseline / expected),
        np.sqrt(sums[9] + in_baseline * sums[10]) / length,
    )
    per_rise = (expected_yll / expected, np.ones(len(wanted)), -e_dagger / length)
    values = (yll / deaths, deaths / expected - 1, (e0 - e0_expected) / length)
    rows = np.array(
        [*values, e0_expected / length, deaths - expected, expected, *noise, *per_rise]
    ).T
    return {
        forecast: Residual(
            v[0], v[1], v[2], v[3], v[4], v[5], (v[6], v[7], v[8]), (v[9], v[10], v[11])
        )
        for forecast, v in zip(wanted, rows.tolist(), strict=True)
    }


def _yearly(mortality: Mortality, cells: Sequence[_Cell], rule: Rule) -> Array:
    """The figures that add up over years, for each (last, times, model, year)."""
    rows = np.array([cell[-1] for cell in cells]) - mortality.years[0]
    before = mortality.table_of(expected_rates(mortality, cells))
    after = mortality.table_of(mortality.rates[rows])
    deaths, exposure = mortality.deaths[rows], mortality.exposure[rows]
    loss, expected = years_lost(deaths, exposure, before, after, rule), before.mx * exposure
    # The weights with which a count's Poisson variance reaches the years lost, and e0.
    in_yll, in_e0 = before.wx**2, ratio(before.Lx * before.wx, exposure, 0) ** 2
    products = [(expected, before.wx), (before.dx, before.wx)]
    products += [(count, weight) for weight in (in_yll, in_e0) for count in (deaths, expected)]
    totals = [loss.deaths, loss.deaths - loss.excess_deaths, loss.yll, after.e0, before.e0]
    return np.array([*totals, *(np.einsum("ij,ij->i", a, b) for a, b in products)])
