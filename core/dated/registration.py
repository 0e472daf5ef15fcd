"""Stretches of a series that show how deaths were registered, not when people died."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

import numpy as np

from core.dated.series import DAY, Series
from core.dated.sums import runs, window_sums
from core.dated.usual_months import UsualMonths
from core.memo import remembered
from core.types import Array, Mask, Sex, ratio

Kind: TypeAlias = Literal["zeros", "late", "delay", "undercount"]
_Stretch: TypeAlias = tuple[int, int]
"""The first period, and the one after the last."""

# Standard deviations of a Poisson count by which deaths must fall short.
_BEYOND_CHANCE = 4.5  # for a stretch anywhere: a long series offers chance many tries
_CLEAR = 3  # for the end, which gets one try, and for each period of a dip
_FEWEST_MISSING = 10  # deaths: where so many are usual, none come once in 22,000 times

_LATE_BELOW = 0.9  # of the recent level; a mild season stays above it
_LATE_REACH = 182 * DAY  # nearly all deaths are registered within half a year
_LEVEL_FROM = 365 * DAY  # before that reach: a whole year, so that no season sets the level
_LEVEL_WITHIN = (0.7, 1.05)  # times the usual; beyond lies an undercount or a wave, not a level

_DIP_BELOW = {"day": 0.6, "week": 0.85, "month": 0.8, "quarter": 0.8}
"""Times the neighbours' level. Single days swing most, and a winter can move a month by a sixth."""
_DIP_BELOW_USUAL = 0.9  # or it is only a trough between two waves
_NEIGHBOURS = np.array([-4, -3, -2, -1, 2, 3, 4])  # not the next period, which holds the rebound
_LONGEST_DIP = 14 * DAY  # Christmas and New Year
_REBOUND_REACH = {"day": 7, "week": 2, "month": 1, "quarter": 1}  # periods; offices catch up fast
_REBOUND = (0.4, 1.5)  # of the dip: with less the deaths are lacking, with more there is a wave
_REBOUND_DONE = 0.8  # of its height, so that noise after it does not lengthen the stretch
_HIGHEST_DELAY = 1.15  # times the usual, dip and rebound together; above it a real wave is in it

_UNDERCOUNT_BELOW = 0.62  # of the usual: deeper than a mild winter or the lull after a wave

_STEADY_WEEKS = 8  # longer than a short wave; a longer silence means that the cause has gone
_STEADY_DEATHS = 20  # a week: so many do not fall to none by chance, even if they halve
_WEEK = 7  # days; many places report only once in it, or not at weekends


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
    is_mostly_empty: bool

    @property
    def lacking(self) -> Mask:
        """A delay only moves deaths; the other kinds lack them."""
        return mask_of(self.series, [s for s in self.stretches if s.kind != "delay"])

    def for_a_baseline(self, deaths: Array) -> Array:
        """Without what is lacking. A delay stays, as smoothing the season evens it out."""
        return np.where(self.lacking[:, None], np.nan, deaths)


def registration(series: Series, sex: Sex) -> Registration:
    return Registration(series, *_examined(series, sex))


@remembered(lambda series: (series.edges, *series.deaths, *series.deaths.values()), most=256)
def _examined(series: Series, sex: Sex) -> tuple[tuple[Unfinished, ...], UsualMonths, bool]:
    deaths = series.of(sex).sum(axis=-1)
    months = UsualMonths(series.edges, deaths)
    if series.cause != "all":
        return tuple(_stopped_reports(series, deaths)), months, False
    if months.is_mostly_empty:
        return (), months, True
    usual, firm, found = months.by_period(), deaths.copy(), []
    for kind, find in _FINDERS.items():
        for low, high in list(find(series, firm, usual)):
            found.append(_unfinished(series, kind, (low, high), deaths, usual))
            firm[low:high] = np.nan
    if lacking := [stretch for stretch in found if stretch.kind != "delay"]:
        months = UsualMonths(series.edges, np.where(mask_of(series, lacking), np.nan, deaths))
    return tuple(sorted(found, key=lambda stretch: stretch.first)), months, False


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
        np.array([end - _LATE_REACH - _LEVEL_FROM, end - _LATE_REACH, end - _WEEK * DAY])
    )
    if low >= high:
        return
    ratios = ratio(deaths[before:low], usual[before:low])
    ratios = np.sort(ratios[np.isfinite(ratios)])
    level = usual * (np.clip(ratios[len(ratios) // 2], *_LEVEL_WITHIN) if len(ratios) else 1)
    shortfall = np.nancumsum((_LATE_BELOW * level - deaths)[low:high][::-1])
    first = high - 1 - int(shortfall.argmax())
    last = slice(max(first, min(week, high - 1)), high)
    # Late registrations leave the last week short; a dip that has ended does not.
    still_short = np.nansum((_LATE_BELOW * level - deaths)[last]) > 0
    if still_short and _short_beyond_chance(deaths[first:high], level[first:high], _CLEAR):
        yield first, high


def _delays(series: Series, deaths: Array, usual: Array) -> Iterator[_Stretch]:
    """A dip below its neighbours that the next periods make up for."""
    share = ratio(deaths, usual)
    # Beside a wave, a small place's usual count would pass for a dip, so it must be short too.
    low_ones = (share < _DIP_BELOW_USUAL) & (usual - deaths > np.sqrt(abs(usual)))
    if not low_ones.any():
        return
    # Days are set against the same weekday, since weekends dip in every week.
    offsets = _NEIGHBOURS * (_WEEK if series.step == "day" else 1)
    around = np.sort(share[(np.arange(len(share))[:, None] + offsets).clip(0, len(share) - 1)])
    level = usual * around[np.arange(len(share)), (np.isfinite(around).sum(axis=-1) - 1) // 2]
    dips = (deaths < _DIP_BELOW[series.step] * level) & low_ones
    dips &= level - deaths > _CLEAR * np.sqrt(abs(level))
    done = 0
    for low, high in runs(dips):
        too_long = high - low > 1 and series.edges[high] - series.edges[low] > _LONGEST_DIP
        if low < done or too_long or not _short_beyond_chance(deaths[low:high], level[low:high]):
            continue
        made_up = np.nancumsum((deaths - level)[high : high + _REBOUND_REACH[series.step]])
        made_up /= (level - deaths)[low:high].sum()
        if len(made_up) and _REBOUND[0] <= made_up.max() <= _REBOUND[1]:
            after = high + 1 + int((made_up >= _REBOUND_DONE * made_up.max()).argmax())
            whole_week = low + _WEEK if series.step == "day" else low
            if np.nansum((deaths - _HIGHEST_DELAY * usual)[low : max(after, whole_week)]) < 0:
                done = after
                yield low, after


def _undercounts(series: Series, deaths: Array, usual: Array) -> Iterator[_Stretch]:
    short = deaths < _UNDERCOUNT_BELOW * usual
    if not short.any():
        return
    candidates = short
    if series.step == "day":
        firsts = np.arange(len(deaths)) - (_WEEK - 1)
        weeks = window_sums(deaths - _UNDERCOUNT_BELOW * usual, firsts) < 0
        candidates = np.convolve(weeks, np.ones(_WEEK))[_WEEK - 1 :] > 0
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
    if series.step not in ("day", "week") or not _WEEK <= silent <= _WEEK * _STEADY_WEEKS:
        return
    weeks = series.edges[low] - _WEEK * DAY * np.arange(_STEADY_WEEKS, -1, -1)
    weekly = np.diff(np.append(0, np.nancumsum(deaths))[series.edges.searchsorted(weeks)])
    if weekly.min() >= _STEADY_DEATHS:
        yield _unfinished(series, "zeros", (low, high), deaths, series.days * weekly[-1] / _WEEK)
