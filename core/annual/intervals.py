"""95 % intervals from the Poisson noise in the deaths of the shock year and the baseline."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from core.baselines.counterfactual import Counterfactual
from core.mortality.closing import poisson_draws, redrawn_rates
from core.mortality.life_table import LifeTable, life_table
from core.mortality.population import Mortality
from core.mortality.years_lost import Loss, years_lost
from core.types import Array, Rule, Sex, ratio

DRAWS = 1000
_BATCH = 250  # small enough for the processor's cache
_SEED = 20210716
Z = 1.959964


class Interval(NamedTuple):
    low: float
    high: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


@dataclass(frozen=True)
class Intervals:
    method: Literal["draws", "delta"]
    mul: Interval
    p_score: Interval
    e0_change: Interval
    yll_per_excess_death: Interval | None
    """None where the excess may be zero: a ratio to it has no bounds."""


def drawn_intervals(
    mortality: Mortality, year: int, counterfactual: Counterfactual, baseline_sex: Sex, rule: Rule
) -> Intervals:
    """Percentiles of seeded draws, so the same request gives the same interval anywhere."""
    rng = np.random.default_rng(_SEED)
    row = mortality.row(year, counts=True)
    observed, exposure = mortality.deaths[row], mortality.exposure[row]

    def batch() -> Array:
        deaths = poisson_draws(observed, _BATCH, rng)
        shock = mortality.table_of(redrawn_rates(deaths, observed, exposure))
        baseline = life_table(counterfactual.draws(year, _BATCH, rng), mortality.ages, baseline_sex)
        loss = years_lost(deaths, exposure, baseline, shock, rule)
        return np.array([loss.mul, loss.p_score, shock.e0 - baseline.e0, loss.yll_per_excess_death])

    *drawn, per_death = np.hstack([batch() for _ in range(DRAWS // _BATCH)])
    mul, p_score, e0_change = map(_percentiles, drawn)
    return Intervals(
        "draws", mul, p_score, e0_change, None if p_score.holds(0) else _percentiles(per_death)
    )


def _percentiles(draws: Array) -> Interval:
    low, high = np.quantile(draws[np.isfinite(draws)], [0.025, 0.975])
    return Interval(float(low), float(high))


@dataclass(frozen=True, eq=False)
class YearCompared:
    """One year's deaths set against a counterfactual."""

    year: int
    counterfactual: Counterfactual
    baseline_table: LifeTable
    shock_table: LifeTable
    exposure: Array
    loss: Loss

    @cached_property
    def responses(self) -> tuple[Array, Array]:
        """To the noise in each count of this year, and in each count of the baseline.

        The rows are deaths, expected deaths, years of life lost and the change in e0.
        """
        before, after, exposure = self.baseline_table, self.shock_table, self.exposure
        none = np.zeros_like(exposure)
        by_deaths = [none + 1, none, before.wx, -ratio(after.Lx * after.wx, exposure, 0)]
        # A higher baseline rate lowers the excess at its age, and the years lost at younger ages.
        younger_excess = np.cumsum(ratio(self.loss.excess_by_age, before.lx, 0))
        yll = -before.wx * (exposure + before.Lx * younger_excess)
        by_rate = np.array([none, exposure, yll, before.Lx * before.wx])
        return (
            np.array(by_deaths) * np.sqrt(self.loss.deaths_by_age),
            self.counterfactual.responses(self.year, by_rate),
        )


def delta_intervals(years: Sequence[YearCompared], loss: Loss, e0_change: float) -> Intervals:
    """The same noise carried through to first order: fast enough for all countries at once.

    `loss` is the sum over `years`, and `e0_change` the mean.
    """
    shared: dict[Counterfactual, Array] = {}
    for year in years:
        shared[year.counterfactual] = shared.get(year.counterfactual, 0) + year.responses[1]
    d_deaths, d_expected, d_yll, d_e0 = np.hstack(
        [*(year.responses[0] for year in years), *shared.values()]
    )
    deaths, excess, mul = float(loss.deaths), float(loss.excess_deaths), float(loss.mul)
    expected = deaths - excess

    def around(value: float, responses: Array) -> Interval:
        half = Z * float(responses @ responses) ** 0.5
        return Interval(value - half, value + half)

    p_score = around(float(loss.p_score), (d_deaths - deaths / expected * d_expected) / expected)
    per_death = None
    if not p_score.holds(0):
        each = float(loss.yll_per_excess_death)
        per_death = around(each, (d_yll - each * (d_deaths - d_expected)) / excess)
    return Intervals(
        "delta",
        around(mul, (d_yll - mul * d_deaths) / deaths),
        p_score,
        around(e0_change, d_e0 / len(years)),
        per_death,
    )
