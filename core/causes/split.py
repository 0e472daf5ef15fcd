"""A shock split by cause of death. The parts sum to its MUL and to its change in e0."""

from dataclasses import dataclass, replace

import numpy as np

from core.annual.shock import Shock
from core.baselines.years import Baseline, model_for
from core.causes.seams import Seam, seams_of
from core.causes.suppressed import Leeway, leeway_of
from core.causes.table import Cause, CauseMortality, cause_rates, cause_shares
from core.errors import LifeshockError
from core.mortality.years_lost import Loss, summed, years_lost
from core.notes import Note
from core.span import spans
from core.types import Array, Ints, Mask, ratio

_NOT_CANCELLED = 0.5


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
    shares_from: Baseline
    """The baseline's years that have causes, and the model that so many years allow."""
    leeway: Leeway | None = None
    """Where some counts are suppressed."""
    bridged: tuple[Seam, ...] = ()
    """The seams within the baseline, after which their causes are fitted."""
    crossed: tuple[Seam, ...] = ()
    """Those between the baseline and the shock, which show in their causes' parts."""

    @property
    def mul_by_age(self) -> Array:
        return ratio(self.loss.yll_by_age, self.loss.deaths.sum())

    @property
    def mul(self) -> Array:
        return np.asarray(self.mul_by_age.sum(axis=-1))

    @property
    def e0_change(self) -> Array:
        return np.asarray(self.e0_change_by_age.sum(axis=-1))

    @property
    def is_real(self) -> Mask:
        """Not a part that a step in the coding cancels, or whose sign suppression leaves open."""
        mul, is_real = self.mul, np.ones(len(self.causes), dtype=bool)
        for seam in self.crossed:
            moved = [*seam.losers, *seam.gainers]
            is_real[moved] &= ratio(mul[moved].sum(), mul[moved], 0) > _NOT_CANCELLED
        if self.leeway:
            is_real &= (mul[:, None] + self.leeway.mul).prod(axis=-1) >= 0
        return is_real

    def leader(self, values: Array) -> int | None:
        """The cause whose real part adds most to the sum of `values`, which has one for each."""
        sizes = (1 if values.sum() >= 0 else -1) * values
        at = int(np.where(self.is_real, sizes, -np.inf).argmax())
        return at if self.is_real[at] and sizes[at] >= 0 else None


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
    seams = [] if against else seams_of(divided)
    earlier = [seam for seam in seams if seam.year <= shock.year]
    shares = {b: _BaselineShares(reference, b, earlier) for b in {one.baseline for one in years}}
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
    bridged = tuple(seam for found in shares.values() for seam in found.seams)
    compared = [*shock.span.years, *np.intersect1d(divided.years, shock.baseline.years).tolist()]
    crossed = tuple(seam for seam in seams if seam.lies_within(compared) and seam not in bridged)
    parts = summed(losses), e0_change, mul_by_year
    known = [year for found in shares.values() for year in found.years]
    shares_from = _as_far_as(shock.baseline, known)
    return CauseSplit(divided.causes, ages, *parts, notes, shares_from, leeway, bridged, crossed)


def _as_far_as(baseline: Baseline, years: list[int]) -> Baseline:
    return Baseline.over(years, model_for(baseline.model, len(years)))


def _on_one_list(
    own: CauseMortality, reference: CauseMortality, ages: Ints
) -> tuple[CauseMortality, CauseMortality]:
    if reference is own:
        return own, own
    names = {cause.name for cause in own.causes}
    causes = (*own.causes, *(cause for cause in reference.causes if cause.name not in names))
    return own.listing(causes).regrouped(ages), reference.listing(causes).regrouped(ages)


class _BaselineShares:
    """Each cause's share of the baseline's death rates, from the years that have causes.

    The causes of a seam are fitted as one, which is divided as in the years after the seam.
    """

    def __init__(self, divided: CauseMortality, baseline: Baseline, seams: list[Seam]) -> None:
        known = divided.years[np.isin(divided.years, baseline.years)].tolist()
        if not known:
            raise LifeshockError(
                f"{divided.table.place.name} has no deaths by cause for the baseline "
                f"{baseline.period}",
                remedy=f"choose a baseline from {spans(divided.years)}",
            )
        self._asked, self.years, within = baseline, known, divided.during(known)
        self.seams = [seam for seam in seams if seam.lies_within(known)]
        self._moved = sorted({at for seam in self.seams for at in seam.moved(len(divided.causes))})
        self._after = None
        if self.seams:
            last = max(seam.year for seam in self.seams)
            self._after = _Fit(within.during(year for year in known if year >= last), baseline)
            deaths = within.deaths.copy()
            deaths[:, self._moved] = 0
            deaths[:, self._moved[0]] = within.deaths[:, self._moved].sum(axis=1)
            within = replace(within, deaths=deaths)
        self._fit = _Fit(within, baseline)

    def of(self, year: int) -> Array:
        """Causes × ages; each age sums to 1."""
        shares = self._fit.shares(year)
        if self._after:
            parts = self._after.shares(year)[self._moved]
            parts = ratio(parts, parts.sum(axis=0), 1 / len(parts))
            shares[self._moved] = shares[self._moved[0]] * parts
        return shares

    @property
    def notes(self) -> tuple[Note, ...]:
        if len(self.years) == len(self._asked.years):
            return ()
        how = "their trends" if self._fit.model.foresees_progress else "their shares of the deaths"
        text = (
            f"Of the baseline's years, {self._asked.period}, only {spans(self.years)} "
            f"{'has' if len(self.years) == 1 else 'have'} causes, so {how} are taken from there."
        )
        return (Note("causes in part of baseline", text),)


class _Fit:
    """The baseline's model, fitted to each cause in some of its years."""

    def __init__(self, divided: CauseMortality, baseline: Baseline) -> None:
        mortality, rows = divided.mortality, divided.years - baseline.first
        # Any other year has neither deaths nor exposure, and so no weight.
        deaths = np.zeros((baseline.last - baseline.first + 1, *divided.deaths.shape[1:]))
        exposure = np.zeros((len(deaths), len(mortality.ages)))
        deaths[rows], exposure[rows] = divided.deaths, mortality.exposure[divided.rows]
        pooled = cause_rates(deaths.sum(axis=0), exposure.sum(axis=0))
        method = _as_far_as(baseline, divided.years.tolist()).method
        self.model = method(deaths.swapaxes(0, 1), exposure, pooled, mortality.ages)
        self._last, self._by_year = baseline.last, divided.deaths.sum(axis=-1, keepdims=True)

    def shares(self, year: int) -> Array:
        # A cause that appears or vanishes within the baseline has no course to carry on.
        steady = (self._by_year > 0).all(axis=0)
        rates = np.where(steady, self.model.rates(year - self._last), self.model.pooled)
        # An age at which nobody died in those years takes the mix of all ages.
        rates = np.where(rates.any(axis=0), rates, self._by_year.sum(axis=0))
        return np.asarray(rates / rates.sum(axis=0))
