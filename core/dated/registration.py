"""Stretches of a series that show how deaths were registered, not when people died."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from core.dated.series import DAY, Series
from core.dated.sums import runs, window_sums
from core.dated.usual_months import UsualMonths
from core.types import Array, Mask, Sex, ratio

Kind: TypeAlias = Literal["zeros", "late", "delay", "undercount"]
_Stretch: TypeAlias = tuple[int, int]
"""The first period, and the one after the last."""

_BEYOND_CHANCE = 4.5  # standard deviations; a long series offers chance many tries
_FEWEST_MISSING = 10  # deaths, for a tail of zeros
_LATE_BELOW, _LATE_REACH = 0.9, 182 * DAY
_UNDERCOUNT_BELOW = 0.62
_DIP_BELOW = {"day": 0.6, "week": 0.85, "month": 0.8, "quarter": 0.8}
_DIP_BELOW_USUAL = 0.9  # or it is only a trough between two waves
_REBOUND_REACH = {"day": 7, "week": 2, "month": 1, "quarter": 1}  # periods
_REBOUND = (0.4, 1.5)  # as a share of the dip
_LONGEST_DIP = 14 * DAY
_HIGHEST_DELAY = 1.15  # times the usual, dip and rebound together; above it a real wave is in it
_STEADY_WEEKS = 8


@dataclass(frozen=True)
class Unfinished:
    """It is flagged and kept out of every finding, and never changed."""

    kind: Kind
    first: date
    last: date
    deaths: float
    usual: float

    @property
    def is_tail(self) -> bool:
        return self.kind in ("zeros", "late")


@dataclass(frozen=True, eq=False)
class Registration:
    series: Series
    stretches: tuple[Unfinished, ...]
    months: UsualMonths
    """Without the stretches that lack deaths."""
    is_mostly_empty: bool = False

    @property
    def lacking(self) -> Mask:
        """A delay only moves deaths; the other kinds lack them."""
        return mask_of(self.series, [s for s in self.stretches if s.kind != "delay"])

    def for_a_baseline(self, deaths: Array) -> Array:
        """Without what is lacking. A delay stays, as smoothing the season evens it out."""
        return np.where(self.lacking[:, None], np.nan, deaths)


@lru_cache(maxsize=16)
def registration(series: Series, sex: Sex) -> Registration:
    deaths = series.of(sex).sum(axis=-1)
    months = UsualMonths(series.edges, deaths)
    if series.cause != "all":
        return Registration(series, tuple(_stopped_reports(series, deaths)), months)
    if months.is_mostly_empty:
        return Registration(series, (), months, is_mostly_empty=True)
    usual, firm, found = months.by_period(), deaths.copy(), []
    for kind, find in _FINDERS.items():
        for low, high in list(find(series, firm, usual)):
            found.append(_unfinished(series, kind, (low, high), deaths, usual))
            firm[low:high] = np.nan
    if lacking := [stretch for stretch in found if stretch.kind != "delay"]:
        months = UsualMonths(series.edges, np.where(mask_of(series, lacking), np.nan, deaths))
    return Registration(series, tuple(sorted(found, key=lambda stretch: stretch.first)), months)


def mask_of(series: Series, stretches: Iterable[Unfinished]) -> Mask:
    """The periods in any of `stretches`."""
    within = np.zeros(len(series.edges) - 1, dtype=bool)
    for stretch in stretches:
        days = np.array([stretch.first, stretch.last], dtype="datetime64[D]")
        low, high = series.edges.searchsorted(days, side="right")
        within[max(low - 1, 0) : high] = True
    return within


def _unfinished(
    series: Series, kind: Kind, stretch: _Stretch, deaths: Array, usual: Array
) -> Unfinished:
    low, high = stretch
    known = np.isfinite(deaths[low:high])
    first, last = series.edges[low].item(), (series.edges[high] - DAY).item()
    sums = (float(values[low:high][known].sum()) for values in (deaths, usual))
    return Unfinished(kind, first, last, *sums)


def _after_last(mask: Mask) -> int:
    return len(mask) - int(mask[::-1].argmax()) if mask.any() else 0


def _short_beyond_chance(deaths: Array, usual: Array, deviations: float = _BEYOND_CHANCE) -> bool:
    known = np.isfinite(deaths)
    return bool((usual - deaths)[known].sum() > deviations * np.sqrt(abs(usual[known].sum())))


def _zero_tail(series: Series, deaths: Array, usual: Array) -> Iterator[_Stretch]:
    low, high = _after_last(deaths > 0), _after_last(np.isfinite(deaths))
    if usual[low:high].sum() >= _FEWEST_MISSING:
        yield low, high


def _late_tail(series: Series, deaths: Array, usual: Array) -> Iterator[_Stretch]:
    """The last periods, back to where their shortfall against the year before is greatest."""
    high = _after_last(np.isfinite(deaths))
    end = series.edges[high]
    before, low, week = series.edges.searchsorted(
        np.array([end - _LATE_REACH - 365 * DAY, end - _LATE_REACH, end - 7 * DAY])
    )
    if low >= high:
        return
    ratios = ratio(deaths[before:low], usual[before:low])
    ratios = np.sort(ratios[np.isfinite(ratios)])
    level = usual * (np.clip(ratios[len(ratios) // 2], 0.7, 1.05) if len(ratios) else 1)
    shortfall = np.nancumsum((_LATE_BELOW * level - deaths)[low:high][::-1])
    first = high - 1 - int(shortfall.argmax())
    last = slice(max(first, min(week, high - 1)), high)
    still_short = np.nansum((_LATE_BELOW * level - deaths)[last]) > 0
    if still_short and _short_beyond_chance(deaths[first:high], level[first:high], 3):
        yield first, high


def _delays(series: Series, deaths: Array, usual: Array) -> Iterator[_Stretch]:
    """A dip below its neighbours that the next periods make up for."""
    share = ratio(deaths, usual)
    low_ones = (share < _DIP_BELOW_USUAL) & (usual - deaths > np.sqrt(abs(usual)))
    if not low_ones.any():
        return
    # Days are set against the same weekday, since weekends dip in every week.
    offsets = np.array([-4, -3, -2, -1, 2, 3, 4]) * (7 if series.step == "day" else 1)
    around = np.sort(share[(np.arange(len(share))[:, None] + offsets).clip(0, len(share) - 1)])
    level = usual * around[np.arange(len(share)), (np.isfinite(around).sum(axis=-1) - 1) // 2]
    dips = (deaths < _DIP_BELOW[series.step] * level) & low_ones
    dips &= level - deaths > 3 * np.sqrt(abs(level))
    done = 0
    for low, high in runs(dips):
        too_long = high - low > 1 and series.edges[high] - series.edges[low] > _LONGEST_DIP
        if low < done or too_long or not _short_beyond_chance(deaths[low:high], level[low:high]):
            continue
        made_up = np.nancumsum((deaths - level)[high : high + _REBOUND_REACH[series.step]])
        made_up /= (level - deaths)[low:high].sum()
        if len(made_up) and _REBOUND[0] <= made_up.max() <= _REBOUND[1]:
            after = high + 1 + int((made_up >= 0.8 * made_up.max()).argmax())
            whole_week = low + 7 if series.step == "day" else low
            if np.nansum((deaths - _HIGHEST_DELAY * usual)[low : max(after, whole_week)]) < 0:
                done = after
                yield low, after


def _undercounts(series: Series, deaths: Array, usual: Array) -> Iterator[_Stretch]:
    short = deaths < _UNDERCOUNT_BELOW * usual
    if not short.any():
        return
    candidates = short
    if series.step == "day":
        firsts = np.arange(len(deaths)) - 6
        weeks = window_sums(deaths - _UNDERCOUNT_BELOW * usual, firsts) < 0
        candidates = np.convolve(weeks, np.ones(7))[6:] > 0
    for low, high in runs(candidates):
        low, high = low + int(short[low:high].argmax()), low + _after_last(short[low:high])
        if _short_beyond_chance(deaths[low:high], usual[low:high]):
            yield low, high


_FINDERS: dict[Kind, Callable[[Series, Array, Array], Iterator[_Stretch]]] = {
    "zeros": _zero_tail,
    "late": _late_tail,
    "delay": _delays,
    "undercount": _undercounts,
}


def _stopped_reports(series: Series, deaths: Array) -> Iterator[Unfinished]:
    """One cause can die out, but not overnight after weeks of steady reports."""
    low, high = _after_last(deaths > 0), _after_last(np.isfinite(deaths))
    silent = (series.edges[high] - series.edges[low]) / DAY
    if series.step not in ("day", "week") or not 7 <= silent <= 7 * _STEADY_WEEKS:
        return
    weeks = series.edges[low] - 7 * DAY * np.arange(_STEADY_WEEKS, -1, -1)
    weekly = np.diff(np.append(0, np.nancumsum(deaths))[series.edges.searchsorted(weeks)])
    if weekly.min() >= 2 * _FEWEST_MISSING:
        yield _unfinished(series, "zeros", (low, high), deaths, series.days * weekly[-1] / 7)
