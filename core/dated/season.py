"""The deaths that each calendar day brings in the baseline years."""

import calendar
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from core.baselines.years import SHORTEST_TREND
from core.dated.series import Series, year_of
from core.dated.sums import new_years
from core.types import Array, Dates, Ints, ratio

_LEAP_DAY = 59
_SMOOTHING_REACH = 15  # days on either side
_HALF_LIFE = 2.5  # years; ten years of equal weight predict the next one worse than five do


def days_in(year: int) -> int:
    return 365 + calendar.isleap(year)


def year_total(profile: Array, year: int) -> Array:
    return np.asarray(profile.sum(axis=0) - (0 if calendar.isleap(year) else profile[_LEAP_DAY]))


@lru_cache(maxsize=64)
def calendar_days(first: np.datetime64, after: np.datetime64) -> tuple[Ints, Ints]:
    """Each day's year, and its place in a 366-day calendar, where 1 March is always the same."""
    low, high = year_of(np.array([first, after])).tolist()
    years = np.arange(low, high + 1)
    exists = np.ones((len(years), 366), dtype=bool)
    exists[:, _LEAP_DAY] = [calendar.isleap(year) for year in range(low, high + 1)]
    rows, days = exists.nonzero()
    begin, end = (np.array([first, after]) - new_years(years)[0]).astype(np.int64)
    return years[rows[begin:end]], days[begin:end]


def period_sums(profiles: Array, first_year: int, edges: Dates) -> Array:
    """Tables of years × 366 days, summed to periods. Days outside the years take the nearest."""
    years, days = calendar_days(edges[0], edges[-1])
    daily = profiles[(years - first_year).clip(0, len(profiles) - 1), days]
    return np.add.reduceat(daily, (edges[:-1] - edges[0]).astype(np.int64), axis=0)


def moving_sum(values: Array, reach: int) -> Array:
    """Over the days of the year, on the first axis; December joins January."""
    running = np.cumsum(np.concatenate([values[-reach - 1 :], values, values[:reach]]), axis=0)
    return np.asarray(running[2 * reach + 1 :] - running[: -2 * reach - 1])


def line_at(years: Array, levels: Array, at: float, weights: Array | None = None) -> Array:
    """The least-squares line through each column of `levels`."""
    share = np.full(len(years), 1 / len(years)) if weights is None else weights / weights.sum()
    centred = years - share @ years
    slope = (share * centred) @ levels / (share @ centred**2)
    return np.asarray(share @ levels + slope * (at - share @ years))


class Season:
    """Working by day lets a week 53, or weeks that start on a Sunday, take their neighbours' level.

    `deaths` are the series' periods × ages, with NaN for what must not count.
    """

    def __init__(self, series: Series, deaths: Array, years: Sequence[int]) -> None:
        self.series, self.deaths, self.years = series, deaths, np.array(years)
        first, after = new_years(self.years)[[0, -1]]
        first, after = max(first, series.edges[0]), min(after, series.edges[-1])
        year, day = calendar_days(first, after)
        period = series.edges.searchsorted(np.arange(first, after), side="right") - 1
        row = self.years.searchsorted(year)
        used = (self.years[row] == year) & np.isfinite(deaths.sum(axis=-1))[period]
        self._daily = np.zeros((366, len(years), deaths.shape[-1]))
        self._known = np.zeros((366, len(years), 1))
        self._daily[day[used], row[used]] = (deaths / series.days[:, None])[period[used]]
        self._known[day[used], row[used]] = 1

    @cached_property
    def profile(self) -> Array:
        """Mean deaths on each calendar day (366 × ages), smoothed over a month."""
        return self._smoothed(self._daily.sum(axis=1), self._known.sum(axis=1))

    @cached_property
    def recency(self) -> Array:
        """Each year's weight. Up to five count alike, and more as in the trend of annual rates."""
        if len(self.years) <= SHORTEST_TREND:
            return np.ones(len(self.years))
        return np.asarray(0.5 ** ((self.years[-1] - self.years) / _HALF_LIFE))

    @cached_property
    def by_year(self) -> Array:
        """Years × ages: the deaths of the whole year, with its gaps filled."""
        profile = np.nan_to_num(self.profile)
        usual = [year_total(profile, year) for year in self.years.tolist()]
        return np.asarray(self._levels(self._daily, self.profile) * usual)

    @property
    def totals(self) -> Array:
        return np.asarray(self.by_year.sum(axis=-1))

    def trend_factor(self, year: int) -> Array:
        """A straight line through the years' totals (Karlinsky and Kobak 2021), by age."""
        levels = self._levels(self._daily, self.profile)
        return line_at(self.years.astype(float), levels, year, self.recency).clip(min=0)

    def from_the_others(self, weights: Array, *, trend: bool) -> Array:
        """Each year's weighted deaths by day (years × 366), as the other years predict them."""
        daily, known = self._daily @ weights[:, None], self._known
        others = self._smoothed(*(v.sum(axis=1, keepdims=True) - v for v in (daily, known)))[..., 0]
        if trend:
            years, levels = (
                self.years.astype(float),
                self._levels(daily, self.profile @ weights[:, None]),
            )
            for row, year in enumerate(years):
                rest = years != year
                line = line_at(years[rest], levels[rest], year).clip(min=0)
                others[:, row] *= ratio(line, levels[rest].mean(), 1)
        return others.T

    def _levels(self, daily: Array, profile: Array) -> Array:
        """Each year's deaths over the profile's on the same days, so that a gap is no fall."""
        return ratio(daily.sum(axis=0), self._known[..., 0].T @ np.nan_to_num(profile), 1)

    def _smoothed(self, sums: Array, counts: Array) -> Array:
        if self.series.step in ("day", "week"):
            return ratio(moving_sum(sums, _SMOOTHING_REACH), moving_sum(counts, _SMOOTHING_REACH))
        means = ratio(sums, counts)
        means[_LEAP_DAY] = np.where(counts[_LEAP_DAY] > 0, means[_LEAP_DAY], means[_LEAP_DAY - 1])
        return means
