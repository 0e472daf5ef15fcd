"""What each cause costs by itself: a year against the same year without it (Heuveline 2021)."""

from dataclasses import dataclass

import numpy as np

from core.causes.table import CauseMortality, cause_shares
from core.mortality.years_lost import years_lost
from core.types import Array, Ints, Rule, ratio

# Life expectancy in the reference table of the Global Burden of Disease study 2019.
_REFERENCE_AGES = np.array([0, 1, *range(5, 100, 5)])
_REFERENCE_EX = np.array([
    88.87, 88.00, 84.03, 79.05, 74.07, 69.11, 64.15, 59.20, 54.25, 49.32, 44.43,
    39.63, 34.91, 30.25, 25.68, 21.29, 17.10, 13.24, 9.99, 7.62, 5.92,
])  # fmt: skip
_ALL = 1 - 1e-9


@dataclass(frozen=True, eq=False)
class CauseBurden:
    """Years × causes. The causes are taken as independent, and their MULs do not add up.

    `yll` and `e0_gain` are NaN where a cause took every death of the open age group: without it,
    nobody there would ever die.
    """

    years: Ints
    all_deaths: Array
    """From all causes, years × 1."""
    deaths: Array
    yll: Array
    reference_yll: Array
    e0_gain: Array
    """The rise in e0 if the cause were deleted."""

    @property
    def mul(self) -> Array:
        """Years lost to the cause, per death from any cause."""
        return ratio(self.yll, self.all_deaths)

    @property
    def payll(self) -> Array:
        """Years lost per death from the cause, by the population's own prospects."""
        return ratio(self.yll, self.deaths)

    @property
    def ayll(self) -> Array:
        """Years lost per death from the cause, by the universal reference table."""
        return ratio(self.reference_yll, self.deaths)

    def pooled(self) -> "CauseBurden":
        """One row for all the years: counts add up, and the gain in e0 is their mean."""
        counts = (self.all_deaths, self.deaths, self.yll, self.reference_yll)
        all_deaths, deaths, yll, reference_yll = (v.sum(0, keepdims=True) for v in counts)
        gain = self.e0_gain.mean(axis=0, keepdims=True)
        return CauseBurden(self.years[:1], all_deaths, deaths, yll, reference_yll, gain)


def reference_ex(age: Array | float) -> Array:
    """The years that remain at an exact age in the universal reference table."""
    return np.asarray(np.interp(age, _REFERENCE_AGES, _REFERENCE_EX))


def cause_burden(
    divided: CauseMortality, rule: Rule = "exact", chosen: Ints | slice = slice(None)
) -> CauseBurden:
    """The MUL of each `chosen` cause in each year, against the table with that cause deleted."""
    mortality, rows = divided.mortality, divided.rows
    deaths, exposure, rates = (
        v[rows, None] for v in (mortality.deaths, mortality.exposure, mortality.rates)
    )
    share, by_age = (
        cause_shares(divided.deaths, exposure[:, 0])[:, chosen],
        divided.deaths[:, chosen],
    )
    remaining = rates * (1 - share)
    remaining[share[..., -1] > _ALL] = np.nan
    observed, deleted = mortality.table_of(rates), mortality.table_of(remaining)
    yll = years_lost(deaths, exposure, deleted, observed, rule).yll
    cause_deaths = by_age.sum(axis=-1)
    reference = reference_ex(observed.age_at_death)
    return CauseBurden(
        divided.years,
        deaths.sum(axis=-1),
        cause_deaths,
        np.where(cause_deaths > 0, yll, 0),
        (by_age * reference).sum(axis=-1),
        deleted.e0 - observed.e0,
    )


def own_growth(divided: CauseMortality, at: int, rule: Rule = "exact") -> tuple[float, ...]:
    """A cause's relative change from the first year to the last; 0 where it had no deaths at first.

    That of its death rate, standardized to the two years' people together, of the years lost to
    it, and of its crude death rate.
    """
    ends = divided.during(divided.years[[0, -1]].tolist())
    deaths, exposure = ends.deaths[:, at], ends.mortality.exposure[ends.rows]
    standardized = ratio(deaths, exposure, 0) @ (exposure.sum(axis=0) * exposure.all(axis=0))
    yll = cause_burden(ends, rule, np.array([at])).yll[:, 0]
    crude = deaths.sum(axis=-1) / exposure.sum(axis=-1)
    first, last = np.nan_to_num([standardized, yll, crude]).T
    return tuple((ratio(last, first, 1) - 1).tolist())
