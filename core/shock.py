"""One year against its baseline: the result that the page, the API and the command line show."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.ages import common_grid
from core.baseline import Baseline, Counterfactual
from core.errors import LifeshockError
from core.history import OrdinaryRange, ordinary_range
from core.life_table import LifeTable
from core.mul import Loss, stationary_loss, years_lost
from core.population import Mortality
from core.provenance import Place, Source
from core.types import Array, Rule, Sex
from core.uncertainty import Intervals, delta_intervals, drawn_intervals

_FAR_EXTRAPOLATION = 5


@dataclass(frozen=True)
class Reference:
    """Another population or sex that serves as the baseline."""

    place: Place
    source: Source
    sex: Sex


@dataclass(frozen=True, eq=False)
class Shock:
    place: Place
    source: Source
    sex: Sex
    baseline: Baseline
    year: int
    rule: Rule
    reference: Reference | None
    baseline_table: LifeTable
    shock_table: LifeTable
    exposure: Array
    loss: Loss
    intervals: Intervals
    ordinary: OrdinaryRange | None
    notes: tuple[str, ...]

    @property
    def mul(self) -> float:
        return float(self.loss.mul)

    @property
    def stationary(self) -> Loss:
        """The same loss in the stationary population; its MUL is the fall in e0."""
        return stationary_loss(self.baseline_table, self.shock_table)

    @property
    def e0_change(self) -> float:
        return float(self.shock_table.e0 - self.baseline_table.e0)

    @property
    def yll_per_person(self) -> float:
        return float(self.loss.yll / self.exposure.sum())

    @property
    def direction(self) -> Literal["loss", "gain", "unclear"]:
        if self.intervals.mul.holds(0):
            return "unclear"
        return "loss" if self.mul > 0 else "gain"

    @property
    def split_withheld(self) -> str | None:
        """Why years lost per excess death have no meaning here, if they have none."""
        per_death = float(self.loss.yll_per_excess_death)
        if np.isnan(per_death):
            return "There were no excess deaths, so there are no years lost per excess death."
        if per_death < 0:
            deaths, ages = ("more", "fewer") if self.loss.excess_deaths > 0 else ("fewer", "more")
            return (
                f"There were {deaths} deaths than expected in all, but {ages} at the younger ages, "
                "where each death costs more years. Excess deaths and years lost differ in sign, "
                "so years lost per excess death have no meaning."
            )
        if self.intervals.p_score.holds(0):
            return (
                "The number of excess deaths cannot be told from zero, "
                "so years lost per excess death have no meaning."
            )
        return None


def shock(
    mortality: Mortality,
    baseline: Baseline,
    year: int,
    rule: Rule = "exact",
    *,
    against: Mortality | None = None,
    quick: bool = False,
) -> Shock:
    """The MUL of `year`. `against` takes the baseline from another population or sex.

    `quick` uses first-order intervals and leaves out the range of earlier years.
    """
    reference = mortality
    if against is None:
        mortality.require_single_years()
    else:
        ages = common_grid(mortality.ages, against.ages)
        mortality, reference = mortality.regrouped(ages), against.regrouped(ages)
    row = mortality.row(year, counts=True)
    counterfactual = Counterfactual(reference, baseline)
    # Copies: a view would keep every year's table alive for as long as the result.
    deaths, exposure, rates = (
        v[row].copy() for v in (mortality.deaths, mortality.exposure, mortality.rates)
    )
    before = reference.table_of(counterfactual.rates(year).copy())
    after = mortality.table_of(rates)
    loss = years_lost(deaths, exposure, before, after, rule)
    if quick:
        intervals = delta_intervals(loss, exposure, before, after, counterfactual, year)
    else:
        intervals = drawn_intervals(mortality, year, counterfactual, reference.sex, rule)
    notes = (*mortality.notes, *reference.notes, *_notes(counterfactual, year, against is None))
    return Shock(
        mortality.place,
        mortality.source,
        mortality.sex,
        baseline,
        year,
        rule,
        None if against is None else Reference(against.place, against.source, against.sex),
        before,
        after,
        exposure,
        loss,
        intervals,
        None if quick or against else ordinary_range(mortality, baseline, year, rule),
        tuple(dict.fromkeys(notes)),
    )


def _notes(counterfactual: Counterfactual, year: int, own_baseline: bool) -> list[str]:
    baseline, notes = counterfactual.baseline, []
    if own_baseline and year in baseline.years:
        notes.append("The baseline includes the shock year, which pulls the MUL towards zero.")
    elif own_baseline and year < baseline.first:
        notes.append("The baseline is later than the shock year, so progress since counts as loss.")
    if baseline.trend and year - baseline.last > _FAR_EXTRAPOLATION:
        notes.append(
            f"The trend is carried {year - baseline.last} years ahead; it was tested up to three."
        )
    if not counterfactual.has_counts:
        notes.append("The baseline has rates but no counts, so the intervals leave out its noise.")
    return notes


def across_baselines(
    mortality: Mortality, chosen: Baseline, year: int, rule: Rule = "exact"
) -> list[Shock]:
    """The shock under each usual baseline that the data allow, and under the chosen one."""
    last = min(chosen.last, year - 1)
    usual = [Baseline(last - span + 1, last) for span in (1, 3, 5)]
    usual += [Baseline(last - span + 1, last, trend=True) for span in (5, 10)]
    results = []
    for baseline in dict.fromkeys([*usual, chosen]):
        with suppress(LifeshockError):
            results.append(shock(mortality, baseline, year, rule, quick=True))
    return results


def expected_e0(mortality: Mortality, baseline: Baseline, years: list[int]) -> Array:
    """The counterfactual life expectancy in each of `years`."""
    counterfactual = Counterfactual(mortality, baseline)
    return mortality.table_of(np.array([counterfactual.rates(year) for year in years])).e0
