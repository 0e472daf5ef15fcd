"""Years in which deaths step from some causes to others, as they do when the coding changes."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from core.causes.table import IN_ICD9, CauseMortality
from core.types import Array, Mask, ratio

_FEWEST_CHANGES = 5  # from one year to the next, to tell what is usual
_SMALLEST = 0.005  # share of all deaths
_SPREADS = 3
_MAD_TO_SD = 1.4826
_KEPT = 0.5  # share of a step that must outlast the years around it, and show in the rates too
_BALANCE = 0.5  # of the larger side, that the other must make up


@dataclass(frozen=True)
class Seam:
    """From `year` on, the causes at `losers` have fewer deaths, and those at `gainers` more."""

    year: int
    losers: tuple[int, ...] = ()
    gainers: tuple[int, ...] = ()
    share: float = 0
    """Of all deaths."""

    @property
    def is_revision(self) -> bool:
        """A new revision of the ICD, which may move the deaths of any cause."""
        return not self.losers

    def moved(self, causes: int) -> tuple[int, ...]:
        return tuple(range(causes)) if self.is_revision else (*self.losers, *self.gainers)

    def lies_within(self, years: Collection[int]) -> bool:
        return min(years) < self.year <= max(years)


def seams_of(divided: CauseMortality) -> list[Seam]:
    revisions = list(_revisions(divided))
    known = {seam.year for seam in revisions}
    return [*revisions, *(seam for seam in _steps(divided) if seam.year not in known)]


def _revisions(divided: CauseMortality) -> Iterator[Seam]:
    notes = (note for note in divided.table.source.notes if note.kind == IN_ICD9)
    is_older = np.isin(divided.years, [year for note in notes for year in note.years])
    for year in divided.years[1:][is_older[1:] != is_older[:-1]].tolist():
        yield Seam(year)


def _steps(divided: CauseMortality) -> Iterator[Seam]:
    """Changes far beyond the usual ones, that last, and in which losses and gains balance.

    A hard winter moves the rates of all causes and an epidemic their shares, so both must step.
    """
    years = divided.years
    is_next = np.diff(years) == 1
    if is_next.sum() < _FEWEST_CHANGES:
        return
    exposure = divided.mortality.exposure[divided.rows]
    standard = ratio(divided.deaths, exposure[:, None], 0) @ exposure.mean(axis=0)
    # A new disease takes a share from all others without any change in their coding.
    is_old = (standard[:-1] > 0) & (standard[1:] > 0)
    before, after = standard[:-1] * is_old, standard[1:] * is_old
    was, now = before.sum(axis=-1, keepdims=True), after.sum(axis=-1, keepdims=True)
    shares = _unusual(ratio(after, now, 0) - ratio(before, was, 0), is_next)
    rates = _unusual(ratio(after - before, was, 0), is_next)
    chance = ratio(np.sqrt(before + after), was, np.inf)
    spread = np.maximum(_MAD_TO_SD * np.median(np.abs(shares[is_next]), axis=0), chance)
    is_step = np.abs(shares) > np.maximum(_SPREADS * spread, _SMALLEST)
    around = np.pad(shares, ((1, 1), (0, 0)))
    for kept in (shares + around[:-2], shares + around[2:], rates):
        is_step &= ratio(kept, shares, 0) > _KEPT
    steps = np.where(is_step, shares, 0)
    for year, step in zip(years[1:].tolist(), steps, strict=True):
        lost, gained = -step.clip(max=0).sum(), step.clip(min=0).sum()
        if min(lost, gained) > _BALANCE * max(lost, gained):
            losers, gainers = (_largest_first(sign * step) for sign in (-1, 1))
            yield Seam(year, losers, gainers, float(min(lost, gained)))


def _unusual(changes: Array, is_next: Mask) -> Array:
    """Years × causes: what each change has beyond the cause's usual one; 0 across a gap."""
    return np.where(is_next[:, None], changes - np.median(changes[is_next], axis=0), 0)


def _largest_first(sizes: Array) -> tuple[int, ...]:
    return tuple(at for at in np.argsort(-sizes).tolist() if sizes[at] > 0)
