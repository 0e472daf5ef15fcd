"""What is usual in a series of deaths from all causes, whatever baseline is chosen.

Each month is set against the same month of the nearest other years. That is too rough for an
expectation, but one odd year cannot move it, so it can tell which years and weeks are odd.
"""

from functools import cached_property

import numpy as np

from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.dated.series import DAY, year_of
from core.dated.sums import lengths, middles, month_starts, sums_between
from core.types import Array, Dates, Mask, ratio

_NEAREST_YEARS = 5
_ABOVE_QUIET = 1.15
_SHOCK_MONTH = 1.18  # times the usual; a hard influenza winter can reach it too
_SHOCK_YEAR = 0.04  # extra deaths in such months, as a share of the year's; influenza stays below
_BEYOND_CHANCE = 6  # standard deviations; the usual of a small place is noisy too


class UsualMonths:
    """Tables are years × months."""

    def __init__(self, edges: Dates, deaths: Array) -> None:
        self._edges = edges
        first, last = year_of(np.array([edges[0], edges[-1] - DAY]))
        self.years = np.arange(first, last + 1)
        self._months = month_starts(self.years)
        sums, days = sums_between(edges, deaths, self._months)
        self.deaths, self.days = sums.reshape(-1, 12), days.reshape(-1, 12)
        self.per_day = np.where(self.days >= 14, ratio(self.deaths, self.days), np.nan)

    @cached_property
    def observed_share(self) -> dict[int, float]:
        """Of each year's days."""
        whole = lengths(self._months).reshape(-1, 12).sum(axis=-1)
        return dict(zip(self.years.tolist(), (self.days.sum(-1) / whole).tolist(), strict=True))

    @cached_property
    def _medians(self) -> tuple[Array, Array, Mask]:
        """The lower and upper median of the other years, and where two ordinary ones give them."""
        disturbed = np.array([year in UNIVERSAL_SHOCK_YEARS for year in self.years.tolist()])
        apart = np.abs(self.years[:, None] - self.years).astype(float)[..., None]
        usable: Mask = (apart > 0) & np.isfinite(self.per_day)
        ordinary = usable & ~disturbed[:, None]
        distance = np.where(np.where(ordinary.any(1)[:, None], ordinary, usable), apart, np.inf)
        nearest = distance.argsort(axis=1, kind="stable")[:, :_NEAREST_YEARS]
        rows, months = np.arange(len(self.years))[:, None], np.arange(12)
        found = np.isfinite(distance[rows[..., None], nearest, months])
        ordered = np.sort(np.where(found, self.per_day[nearest, months], np.nan), axis=1)
        count = found.sum(axis=1)
        lower, upper = (ordered[rows, at // 2, months] for at in (count - 1, count))
        return lower, upper, ordinary.sum(axis=1) >= 2

    def by_period(self) -> Array:
        """The usual deaths of each period, erring low.

        A single other year may hold a shock, so there the series' own quiet months set a ceiling.
        """
        known = np.sort(self.per_day[self.per_day > 0])
        if not len(known):
            return np.zeros(len(self._edges) - 1)
        (lower, _, is_sure), quiet = self._medians, known[len(known) // 4]
        unsure = np.where(np.isnan(lower), quiet, np.minimum(lower, _ABOVE_QUIET * quiet))
        usual = np.where(is_sure, lower, unsure).ravel()
        return np.interp(middles(self._edges), middles(self._months), usual) * lengths(self._edges)

    @cached_property
    def shocks(self) -> dict[int, float]:
        """The years with a shock of their own → its extra deaths."""
        usual = self._medians[1] * self.days
        ordered = np.sort(ratio(self.per_day, self._medians[1]), axis=-1)
        middle = (np.isfinite(ordered).sum(axis=-1) - 1) // 2
        # Growth lifts all of a year's months alike, and is no shock.
        usual = usual * ordered[np.arange(len(ordered)), middle].clip(0.8, 1.15)[:, None]
        extra = self.deaths - usual
        high = (self.deaths > _SHOCK_MONTH * usual) & (extra > _BEYOND_CHANCE * np.sqrt(abs(usual)))
        total = np.where(high, extra, 0).sum(axis=-1)
        struck = total > _SHOCK_YEAR * (self.deaths.sum(axis=-1) - total)
        return dict(zip(self.years[struck].tolist(), total[struck].tolist(), strict=True))

    @property
    def is_mostly_empty(self) -> bool:
        """Long spells with next to no deaths, on both sides of a wave: the mark of one cause."""
        known = self.per_day[np.isfinite(self.per_day)]
        high = np.sort(known)[int(0.9 * len(known))] if len(known) else 0
        empty = known < 0.1 * high
        spells = int((np.diff(empty.astype(int), prepend=0) == 1).sum())
        return bool(high >= 1 and spells >= 2 and empty.mean() >= 1 / 3)
