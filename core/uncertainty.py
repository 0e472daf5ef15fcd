"""95 % intervals from the Poisson noise in the deaths of the shock year and the baseline."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from core.baseline import Counterfactual, poisson_draws, redrawn_rates
from core.life_table import LifeTable, life_table
from core.mul import Loss, years_lost
from core.population import Mortality
from core.types import Array, Rule, Sex, ratio

DRAWS = 1000
_BATCH = 250  # small enough for the processor's cache
_SEED = 20210716
_Z = 1.959964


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


def delta_intervals(
    loss: Loss,
    exposure: Array,
    baseline: LifeTable,
    shock: LifeTable,
    counterfactual: Counterfactual,
    year: int,
) -> Intervals:
    """The same noise carried through to first order: fast enough for all countries at once."""
    deaths, excess = float(loss.deaths), float(loss.excess_deaths)
    mul, expected = float(loss.mul), deaths - excess

    def around(value: float, by_deaths: Array, by_baseline_rate: Array) -> Interval:
        variance = (by_deaths**2 * loss.deaths_by_age).sum()
        half = _Z * float(np.sqrt(variance + counterfactual.variance(year, by_baseline_rate)))
        return Interval(value - half, value + half)

    # A higher baseline rate lowers the excess at its age, and the years lost at younger ages.
    younger_excess = np.cumsum(ratio(loss.excess_by_age, baseline.lx, 0))
    yll_by_rate = -baseline.wx * (exposure + baseline.Lx * younger_excess)
    p_score = around(
        float(loss.p_score), np.full_like(exposure, 1 / expected), -deaths * exposure / expected**2
    )
    per_death = None
    if not p_score.holds(0):
        each = float(loss.yll_per_excess_death)
        per_death = around(
            each, (baseline.wx - each) / excess, (yll_by_rate + each * exposure) / excess
        )
    return Intervals(
        "delta",
        around(mul, (baseline.wx - mul) / deaths, yll_by_rate / deaths),
        p_score,
        around(
            float(shock.e0 - baseline.e0),
            -ratio(shock.Lx * shock.wx, exposure, 0),
            baseline.Lx * baseline.wx,
        ),
        per_death,
    )
