"""Counts that are known only to lie in a range: what totals say of them, and what to expect."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.types import Array, Mask, ratio

_ROUNDING = 0.5
_PROOFS = 3  # totals that their parts add up to, before the parts are taken as complete
_PASSES, _ROUNDS, _RAKES = 4, 12, 8
_FIRST_GUESS = 2.0
_PULL = 50.0  # deaths, added to both sides of a year's level
_TINY = 1e-6


class Sum(NamedTuple):
    """Along `axis`, the count at `total` holds those at `parts`."""

    axis: int
    total: int
    parts: Sequence[int]
    is_complete: bool
    """The parts leave nothing over, unless the known counts show otherwise."""

    def leading(self, *arrays: Array | Mask) -> list[Any]:
        """Views with this axis first."""
        return [array.swapaxes(self.axis, 0) for array in arrays]


@dataclass(frozen=True, eq=False)
class Censored:
    """Arrays of … × years × kinds × ages. A count that is missing lies between 0 and infinity."""

    least: Array
    most: Array
    is_absent: Mask
    """The table has no cell for it. As a part of a total, it is nil."""

    @property
    def is_known(self) -> Mask:
        return np.asarray(self.least == self.most)

    def narrowed(self, sums: Sequence[Sum]) -> "Censored":
        """Each range, cut down to what the totals allow. One that they contradict is kept."""
        least, most = self.least.copy(), self.most.copy()
        checked = [self._checked(one) for one in sums]
        for _ in range(_PASSES):
            for one in checked:
                _narrow(one, *one.leading(least, most, self.is_absent))
        return Censored(least, most, self.is_absent)

    def expected(self, sums: Sequence[Sum]) -> Array:
        """Each count's Poisson mean within its range, scaled to meet the totals; NaN if missing.

        The means are an age pattern times a level for each year, fitted by the EM algorithm
        (Dempster, Laird and Rubin 1977). A year keeps the usual level unless many deaths differ.
        """
        is_there = np.isfinite(self.most)
        hidden = is_there & ~self.is_known
        least, most = (np.where(is_there, ends, 0) for ends in (self.least, self.most))
        counts = np.where(hidden, (least + _FIRST_GUESS).clip(max=most), most)
        checked = [self._checked(one) for one in sums]
        level = np.ones((*counts.shape[:-1], 1))
        for left in reversed(range(_ROUNDS)):
            pattern = ratio(counts.sum(-3), (level * is_there).sum(-3), 0)[..., None, :, :]
            usual = (pattern * is_there).sum(-1, keepdims=True)
            level = (counts.sum(-1, keepdims=True) + _PULL) / (usual + _PULL)
            counts[hidden] = mean_within((pattern * level)[hidden], least[hidden], most[hidden])
            for one in checked * (1 if left else _RAKES):
                _rake(one, *one.leading(counts, least, most, is_there, self.is_absent))
        return np.where(is_there, counts, np.nan)

    def _checked(self, one: Sum) -> Sum:
        counts, known, absent = one.leading(self.least, self.is_known, self.is_absent)
        testable = known[one.total] & (counts[one.total] > 0) & ~absent[one.parts].all(axis=0)
        testable &= (known | absent)[one.parts].all(axis=0)
        agree = np.abs(counts[one.total] - counts[one.parts].sum(axis=0))[testable] <= _ROUNDING
        is_shown = one.is_complete or len(agree) >= _PROOFS
        return one._replace(is_complete=bool(agree.all() and is_shown))


def mean_within(mean: Array, least: Array, most: Array) -> Array:
    """The expectation of a Poisson count that is known to lie in a range.

    >>> mean_within(np.array([0.01, 4.0, 500.0]), np.ones(3), np.full(3, 9.0)).round(1).tolist()
    [1.0, 4.0, 9.0]
    """
    counts = least[:, None] + np.arange(np.ceil((most - least).max(initial=0)) + 1)
    steps = np.log(mean.clip(min=_TINY)[:, None] / counts.clip(min=1))
    logs = np.where(counts <= most[:, None], steps.cumsum(axis=-1), -np.inf)
    weights = np.exp(logs - logs.max(axis=-1, keepdims=True))
    return np.asarray((weights * counts).sum(axis=-1) / weights.sum(axis=-1))


def _narrow(one: Sum, least: Array, most: Array, is_absent: Mask) -> None:
    """In place, with the sum's axis first."""
    absent = is_absent[one.parts]
    low, high = least[one.parts], np.where(absent, 0, most[one.parts])
    is_open = low < high
    below, above = low.sum(axis=0), high.sum(axis=0)
    total_low, total_high = least[one.total].copy(), most[one.total].copy()
    holds = ~absent.all(axis=0) & (below <= total_high)
    if one.is_complete:
        # The only unknown part follows by subtraction, whatever its sign seemed to say.
        alone = is_open & (is_open.sum(axis=0) == 1) & ~absent.any(axis=0)
        alone &= holds & (total_low == total_high) & np.isfinite(high)
        high = np.where(alone, total_high - below + low, high)
        above = high.sum(axis=0)
        holds &= above >= total_low
        bounded = holds & np.isfinite(above)
        others = np.where(bounded, above, 0) - np.where(bounded, high, 0)
        least[one.parts] = np.where(bounded & is_open, np.fmax(low, total_low - others), low)
    room = np.fmin(high, total_high - below + low)
    most[one.parts] = np.where(holds & is_open & np.isfinite(high), room, most[one.parts])
    is_hidden = holds & np.isfinite(total_high)
    least[one.total] = np.where(is_hidden, np.fmax(total_low, below), total_low)
    if one.is_complete:
        most[one.total] = np.where(is_hidden, np.fmin(total_high, above), total_high)


def _rake(
    one: Sum, counts: Array, least: Array, most: Array, is_there: Mask, is_absent: Mask
) -> None:
    """In place, with the sum's axis first."""
    parts, low, high = counts[one.parts], least[one.parts], most[one.parts]
    summed, is_listed = parts.sum(axis=0), is_there[one.parts]
    holds = is_there[one.total] & is_listed.any(axis=0)
    is_whole = holds & one.is_complete & (is_listed | is_absent[one.parts]).all(axis=0)
    total = np.where(is_whole, summed, np.fmax(summed, counts[one.total]))
    total = total.clip(least[one.total], most[one.total])
    counts[one.total] = np.where(holds, total, counts[one.total])
    free = parts - low
    scale = 1 + ratio(total - summed, free.sum(axis=0), 0)
    scale = np.where(is_whole | (holds & (scale < 1)), scale, 1)
    counts[one.parts] = (low + free * scale).clip(low, high)
