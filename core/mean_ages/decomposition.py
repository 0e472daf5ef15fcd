"""Why the three mean ages at death differ, and why they move (Sauerberg and Luy 2024)."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from core.baselines.counterfactual import Counterfactual
from core.baselines.years import Baseline
from core.mean_ages.cohorts import constant_births
from core.mean_ages.over_time import mean_age_at_death
from core.mortality.life_table import LifeTable
from core.mortality.population import Mortality
from core.types import Array, ratio

Average: TypeAlias = Literal["mad", "mad_st", "e0"]
AVERAGES: tuple[Average, ...] = ("mad", "mad_st", "e0")


@dataclass(frozen=True, eq=False)
class Distribution:
    """Deaths by age, as the product of a rate and an age structure (N, S or l)."""

    deaths: Array
    structure: Array
    age_at_death: Array
    people: Array
    """The years lived in each age group, which is the population that the structure stands for."""

    @property
    def mean(self) -> float:
        return float(mean_age_at_death(self.deaths, self.age_at_death))


@dataclass(frozen=True)
class Gap:
    """Equation 13: one average minus another is `covariance / mean_ratio`."""

    covariance: float
    mean_ratio: float

    @property
    def years(self) -> float:
        return self.covariance / self.mean_ratio


@dataclass(frozen=True)
class Change:
    """Equation 15: the covariances of age with the change in rates and in age structure."""

    rates: float
    structure: float

    @property
    def total(self) -> float:
        return self.rates + self.structure


@dataclass(frozen=True, eq=False)
class ThreeAverages:
    """An average is absent from `before` or `after` where its years have no counts."""

    baseline: Baseline
    year: int
    baseline_table: LifeTable
    shock_table: LifeTable
    before: dict[Average, Distribution]
    after: dict[Average, Distribution]

    @property
    def changes(self) -> dict[Average, Change]:
        shared = (name for name in AVERAGES if name in self.before and name in self.after)
        return {name: change(self.before[name], self.after[name]) for name in shared}

    @property
    def ageing(self) -> float:
        """How much older the life table's population is than the baseline's, by its mean age.

        The structure's part of the change in e0 weighs ages by deaths, and may differ in sign.
        """
        return _mean_age_of_living(self.shock_table) - _mean_age_of_living(self.baseline_table)


def _mean_age_of_living(table: LifeTable) -> float:
    ages = table.ages + np.append(np.diff(table.ages) / 2, table.ex[-1])
    return float(table.Lx @ ages / table.Lx.sum())


def gap(reference: Distribution, other: Distribution) -> Gap:
    """cov(x, w2/w1) and E(w2/w1) under w1, multiplied out so that an empty age does no harm."""
    covariance = (other.deaths * (other.age_at_death - reference.mean)).sum()
    return Gap(float(covariance), float(other.deaths.sum()))


def change(before: Distribution, after: Distribution) -> Change:
    """Split the change in a mean age at death.

    The paper weights by the geometric mean of the two years' deaths. The logarithmic mean is
    nearly the same and makes the terms add up exactly, in a war too. An age without deaths in
    either year gives its whole change to the rates, as does a change in the age at death.
    """
    both = (before.deaths > 0) & (after.deaths > 0) & (before.structure > 0) & (after.structure > 0)

    def log_ratio(new: Array, old: Array) -> Array:
        return np.log(np.where(both, ratio(new, old), 1))

    growth = log_ratio(after.deaths, before.deaths)
    weight = np.where(
        np.abs(growth) > 1e-9, ratio(after.deaths - before.deaths, growth), before.deaths
    )
    age = (before.age_at_death + after.age_at_death - before.mean - after.mean) / 2
    deaths = (before.deaths.sum() + after.deaths.sum()) / 2
    structure = float((weight * age * log_ratio(after.structure, before.structure)).sum() / deaths)
    return Change(after.mean - before.mean - structure, structure)


def three_averages(mortality: Mortality, baseline: Baseline, year: int) -> ThreeAverages:
    """Pooled years apply their pooled rates to their mean age structures.

    A model that foresees progress applies its rates to the age structures of the shock year.
    """
    mortality.refresh()
    row = mortality.row(year)
    before = mortality.table_of(Counterfactual(mortality, baseline).rates(year))
    after = mortality.tables[row]
    survivors = constant_births(mortality).survivors

    def distributions(table: LifeTable, rows: list[int], real: bool) -> dict[Average, Distribution]:
        cohorts, ages = survivors[rows].mean(axis=0), table.age_at_death
        found: dict[Average, Distribution] = {}
        if mortality.has_counts[rows].all():
            people = mortality.exposure[rows].mean(axis=0)
            deaths = mortality.deaths[rows].mean(axis=0) if real else table.mx * people
            found["mad"] = Distribution(deaths, people, ages, people)
        lived = cohorts * ratio(table.Lx, table.lx, 0)
        found["mad_st"] = Distribution(cohorts * table.qx, cohorts, ages, lived)
        found["e0"] = Distribution(table.dx, table.lx, ages, table.Lx)
        return found

    carried = baseline.method.foresees_progress
    rows = [row] if carried else [mortality.row(y) for y in baseline.years]
    return ThreeAverages(
        baseline,
        year,
        before,
        after,
        distributions(before, rows, real=not carried),
        distributions(after, [row], real=True),
    )
