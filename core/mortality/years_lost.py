"""Excess deaths, years of life lost and the Mean Unfulfilled Lifespan (Heuveline 2021, 2023)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.mortality.ages import widths
from core.mortality.life_table import LifeTable
from core.types import Array, Rule, ratio

_NO_EXCESS = 1e-9  # as a share of the deaths


@dataclass(frozen=True, eq=False)
class Loss:
    """Deaths, excess deaths and years lost by age, and the summaries that follow from them."""

    deaths_by_age: Array
    excess_by_age: Array
    yll_by_age: Array

    @cached_property
    def deaths(self) -> Array:
        return np.asarray(self.deaths_by_age.sum(axis=-1))

    @cached_property
    def excess_deaths(self) -> Array:
        return np.asarray(self.excess_by_age.sum(axis=-1))

    @cached_property
    def yll(self) -> Array:
        return np.asarray(self.yll_by_age.sum(axis=-1))

    @cached_property
    def mul(self) -> Array:
        return ratio(self.yll, self.deaths)

    @cached_property
    def mul_by_age(self) -> Array:
        return ratio(self.yll_by_age, self.deaths[..., None])

    @cached_property
    def p_score(self) -> Array:
        return ratio(self.excess_deaths, self.deaths - self.excess_deaths)

    @cached_property
    def excess_share(self) -> Array:
        """P/(1+P)."""
        return ratio(self.excess_deaths, self.deaths)

    @cached_property
    def yll_per_excess_death(self) -> Array:
        no_excess = np.abs(self.excess_share) < _NO_EXCESS
        return np.where(no_excess, np.nan, ratio(self.yll, self.excess_deaths))


def summed(losses: Sequence[Loss]) -> Loss:
    """Counts add up, and the ratios come after."""
    if len(losses) == 1:
        return losses[0]
    columns = zip(*((x.deaths_by_age, x.excess_by_age, x.yll_by_age) for x in losses), strict=True)
    return Loss(*(np.sum(column, axis=0) for column in columns))


def years_lost(
    deaths: Array,
    exposure: Array,
    baseline: LifeTable,
    shock: LifeTable,
    rule: Rule = "exact",
    *,
    expected: Array | None = None,
) -> Loss:
    """What `deaths` among `exposure` cost against the baseline table (Heuveline 2023, eq. 7–9).

    Excess deaths are net: clipping the negative ages would turn noise into years lost.
    Where `deaths` are those of one cause, `expected` gives the deaths to expect from it.
    """
    excess = deaths - (baseline.mx * exposure if expected is None else expected)
    died_earlier = deaths * (baseline.ax - shock.ax)
    if rule == "exact":
        weight = baseline.wx
        died_earlier *= 1 - baseline.ux * baseline.qx / widths(baseline.ages)
    else:
        weight = baseline.ex - baseline.ax
        weight[..., -1] = baseline.ex[..., -1]
        excess = _evened_where_pooled(excess, exposure, baseline, shock)
    died_earlier[..., -1] = 0
    return Loss(deaths, excess, excess * weight + died_earlier)


def stationary_loss(baseline: LifeTable, shock: LifeTable) -> Loss:
    """The loss in the shock's stationary population, whose MUL is exactly the fall in e0."""
    return years_lost(shock.dx, shock.Lx, baseline, shock)


def _evened_where_pooled(
    excess: Array, exposure: Array, baseline: LifeTable, shock: LifeTable
) -> Array:
    """Spread the excess by exposure over the oldest ages, where both tables have one rate.

    Otherwise a year compared with itself would lose years there. The exact rule needs no such
    step, because its weight is the same at all of those ages.
    """
    same = (baseline.mx == baseline.mx[..., -1:]) & (shock.mx == shock.mx[..., -1:])
    pooled = np.logical_and.accumulate(same[..., ::-1], axis=-1)[..., ::-1]
    rate = ratio((excess * pooled).sum(axis=-1), (exposure * pooled).sum(axis=-1), 0)
    return np.where(pooled, rate[..., None] * exposure, excess)
