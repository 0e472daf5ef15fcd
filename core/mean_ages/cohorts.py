"""Survival of real birth cohorts, read along the diagonals of the period life tables."""

from dataclasses import dataclass

import numpy as np

from core.mortality.ages import group_of, widths
from core.mortality.life_table import LifeTable
from core.mortality.population import Mortality
from core.types import Array, Ints, ratio

_OBSERVED_TO_AGE = 90


@dataclass(frozen=True, eq=False)
class ConstantBirths:
    """The population that one birth a year and no migration would leave (years × ages)."""

    tables: LifeTable
    """The period tables, with holes in the series interpolated."""
    survivors: Array
    """S(x, t): the share of a cohort that reaches age x during year t."""
    borrowed: Array
    """The share of each group's cohorts that were born before the first year."""

    @property
    def deaths(self) -> Array:
        return self.survivors * self.tables.qx


def constant_births(mortality: Mortality) -> ConstantBirths:
    """Sauerberg and Luy (2024), eq. 8. Older cohorts borrow the rates of the first year."""
    tables = _unbroken_tables(mortality)
    ages = mortality.ages
    step = _log_survival_by_single_age(tables)
    period = np.zeros((len(step), step.shape[1] + 1))
    np.cumsum(step, axis=-1, out=period[:, 1:])
    # Age-major, so that each step of the recursion reads one contiguous row.
    diagonal = np.ascontiguousarray(((step[:-1] + step[1:]) / 2).T)
    cohort = np.ascontiguousarray(period.T)
    for age in range(step.shape[1]):
        np.add(cohort[age, :-1], diagonal[age], out=cohort[age + 1, 1:])

    first = int(mortality.has_rates.argmax())
    born_before = np.arange(ages[-1] + 1) > (np.arange(len(step)) - first)[:, None]
    if len(ages) == ages[-1] + 1:
        return ConstantBirths(tables, np.exp(cohort.T), born_before.astype(float))

    def group_mean(values: Array) -> Array:
        return np.asarray(np.add.reduceat(values, ages, axis=-1) / widths(ages))

    # A wide group holds several cohorts: average their survival relative to the period's.
    relative = group_mean(np.exp(np.minimum(cohort.T - period, 600)))
    return ConstantBirths(tables, tables.lx * relative, group_mean(born_before.astype(float)))


def lagged_cohort_life_expectancy(mortality: Mortality) -> tuple[Array, Array]:
    """(birth year + e0, e0) of each cohort observed to age 90 (Guillot and Payne 2019)."""
    known = mortality.years[mortality.has_rates]
    born = np.arange(known[0], known[-1] - _OBSERVED_TO_AGE + 1)
    tables = _unbroken_tables(mortality)
    step = _log_survival_by_single_age(tables)
    ages = np.arange(step.shape[1])

    def rows(age: Ints) -> Ints:
        return np.asarray(np.minimum(born[:, None] + age, known[-1]) - mortality.years[0])

    lx = np.ones((len(born), len(ages) + 1))
    lx[:, 1:] = np.exp(np.cumsum(step[rows(ages), ages] + step[rows(ages + 1), ages], -1) / 2)
    lived = lx[:, 1:] + (lx[:, :-1] - lx[:, 1:]) / 2
    if mortality.ages[1] == 1:
        lived[:, 0] = lx[:, 1] + (1 - lx[:, 1]) * tables.ax[rows(ages[:1])[:, 0], 0]
    e0 = lived.sum(axis=-1) + lx[:, -1] * tables.ex[rows(ages[-1:] + 1)[:, 0], -1]
    return born + e0, e0


def _unbroken_tables(mortality: Mortality) -> LifeTable:
    """Life tables for every year; a missing year is interpolated in log rate."""
    mortality.require_rates()
    if mortality.has_rates.all():
        return mortality.tables
    rows = np.arange(len(mortality.years))
    known = rows[mortality.has_rates]
    before = known[(np.searchsorted(known, rows, side="right") - 1).clip(min=0)]
    after = known[np.searchsorted(known, rows).clip(max=len(known) - 1)]
    along = ratio((rows - before).astype(float), (after - before).astype(float), 0)[:, None]
    rates = mortality.rates[before] ** (1 - along) * mortality.rates[after] ** along
    return mortality.table_of(rates)


def _log_survival_by_single_age(tables: LifeTable) -> Array:
    ages = tables.ages
    per_year = np.log(np.maximum(1 - tables.qx[:, :-1], 1e-300))
    if len(ages) == ages[-1] + 1:
        return np.asarray(per_year)
    return np.asarray((per_year / widths(ages)[:-1])[:, group_of(np.arange(ages[-1]), ages)])
