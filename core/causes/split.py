"""A shock split by cause of death. The parts sum to its MUL and to its change in e0."""

from dataclasses import dataclass

import numpy as np

from core.annual.shock import Shock
from core.baselines.years import MODELS, Baseline, model_for
from core.causes.suppressed import Leeway, leeway_of
from core.causes.table import Cause, CauseMortality, cause_rates, cause_shares
from core.errors import LifeshockError
from core.mortality.years_lost import Loss, summed, years_lost
from core.notes import Note
from core.span import spans
from core.types import Array, Ints, ratio


@dataclass(frozen=True, eq=False)
class CauseSplit:
    """Each cause's part of a shock. Arrays are causes × ages, and their sums over the ages."""

    causes: tuple[Cause, ...]
    ages: Ints
    loss: Loss
    e0_change_by_age: Array
    mul_by_year: Array
    """Years × causes: the parts of each year's own MUL."""
    notes: tuple[Note, ...]
    leeway: Leeway | None = None
    """Where some counts are suppressed."""

    @property
    def mul_by_age(self) -> Array:
        return ratio(self.loss.yll_by_age, self.loss.deaths.sum())

    @property
    def mul(self) -> Array:
        return np.asarray(self.mul_by_age.sum(axis=-1))

    @property
    def e0_change(self) -> Array:
        return np.asarray(self.e0_change_by_age.sum(axis=-1))


def split_by_cause(
    shock: Shock, divided: CauseMortality, against: CauseMortality | None = None
) -> CauseSplit:
    """Give each cause its excess deaths at each age, and the years that those cost.

    `divided` holds the deaths that `shock` was computed from, and `against` those of the other
    population or sex, where that is the baseline.
    """
    ages = shock.shock_table.ages
    divided, reference = _on_one_list(divided, against or divided, ages)
    years = shock.each_year or (shock,)
    shares = {b: _BaselineShares(reference, b) for b in {one.baseline for one in years}}
    losses, falls = [], []
    for one in years:
        before, after = one.baseline_table, one.shock_table
        deaths = divided.deaths[divided.row(one.year)]
        rates = before.mx * shares[one.baseline].of(one.year)
        losses.append(
            years_lost(deaths, one.exposure, before, after, one.rule, expected=rates * one.exposure)
        )
        stationary = after.dx * cause_shares(deaths, one.exposure)
        fall = years_lost(stationary, after.Lx, before, after, expected=rates * after.Lx)
        falls.append(fall.yll_by_age)
    mul_by_year = np.array([one.yll / one.deaths.sum() for one in losses])
    e0_change = -np.mean(falls, axis=0)
    notes = tuple(note for found in shares.values() for note in found.notes)
    leeway = leeway_of(shock, divided.causes, divided, reference)
    return CauseSplit(divided.causes, ages, summed(losses), e0_change, mul_by_year, notes, leeway)


def _on_one_list(
    own: CauseMortality, reference: CauseMortality, ages: Ints
) -> tuple[CauseMortality, CauseMortality]:
    if reference is own:
        return own, own
    names = {cause.name for cause in own.causes}
    causes = (*own.causes, *(cause for cause in reference.causes if cause.name not in names))
    return own.listing(causes).regrouped(ages), reference.listing(causes).regrouped(ages)


class _BaselineShares:
    """Each cause's share of the baseline's death rates, from the years that have causes."""

    def __init__(self, divided: CauseMortality, baseline: Baseline) -> None:
        known = np.isin(divided.years, baseline.years)
        if not known.any():
            raise LifeshockError(
                f"{divided.table.place.name} has no deaths by cause for the baseline "
                f"{baseline.label}",
                remedy=f"choose a baseline from {spans(divided.years)}",
            )
        self._asked, self._years, mortality = baseline, divided.years[known], divided.mortality
        # A year without causes has neither deaths nor exposure, and so no weight.
        deaths = np.zeros((len(baseline.years), *divided.deaths.shape[1:]))
        exposure = np.zeros((len(baseline.years), len(mortality.ages)))
        deaths[self._years - baseline.first] = divided.deaths[known]
        exposure[self._years - baseline.first] = mortality.exposure[divided.rows[known]]
        pooled = cause_rates(deaths.sum(axis=0), exposure.sum(axis=0))
        method = MODELS[model_for(baseline.model, len(self._years))]
        self._model = method(deaths.swapaxes(0, 1), exposure, pooled, mortality.ages)
        self._by_year = divided.deaths[known].sum(axis=-1, keepdims=True)

    def of(self, year: int) -> Array:
        """Causes × ages; each age sums to 1."""
        # A cause that appears or vanishes within the baseline has no course to carry on.
        steady, model = (self._by_year > 0).all(axis=0), self._model
        rates = np.where(steady, model.rates(year - self._asked.last), model.pooled)
        # An age at which nobody died in those years takes the mix of all ages.
        rates = np.where(rates.any(axis=0), rates, self._by_year.sum(axis=0))
        return np.asarray(rates / rates.sum(axis=0))

    @property
    def notes(self) -> tuple[Note, ...]:
        if len(self._years) == len(self._asked.years):
            return ()
        how = "their trends" if self._model.foresees_progress else "their shares"
        text = (
            f"Of the baseline {self._asked.label}, only {spans(self._years)} "
            f"{'has' if len(self._years) == 1 else 'have'} causes, so {how} are taken from there."
        )
        return (Note("causes in part of baseline", text),)
