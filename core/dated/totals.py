"""Totals between dates: sums come first, and the ratios after."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np

from core.dated.dates import Losses
from core.dated.losses import PeriodLosses
from core.dated.registration import mask_of
from core.dated.series import DAY
from core.dated.sums import lengths
from core.types import Array, Dates, Mask, ratio

_FINISHED = 0.9  # of a calendar period's days


@dataclass(frozen=True)
class Totals:
    """Deaths and expected deaths cover exactly the same days."""

    deaths: float
    expected_deaths: float
    yll: float
    days: int
    """Those with finished data."""
    first: date | None
    last: date | None

    @property
    def excess_deaths(self) -> float:
        return self.deaths - self.expected_deaths

    @property
    def p_score(self) -> float:
        return float(ratio(self.excess_deaths, self.expected_deaths))

    @property
    def mul(self) -> float:
        return self.yll / self.deaths if self.deaths > 0 else np.nan


@dataclass(frozen=True)
class CalendarPeriod:
    """A calendar quarter or month, summed over its days with finished data."""

    label: str
    mul: float
    coverage: float
    flagged: bool
    unfinished: bool
    """Too many of its days are missing for it to be ranked or called the highest."""
    deaths: float
    excess_deaths: float
    yll: float

    @property
    def is_finding(self) -> bool:
        return not self.unfinished and math.isfinite(self.mul)


def _firm(losses: PeriodLosses) -> Array:
    """Periods × (deaths, expected deaths, years lost), with NaN where a period cannot count."""
    columns = np.column_stack([losses.observed, losses.expected, losses.lost])
    return np.where(losses.left_out[:, None], np.nan, columns)


def counted_days(losses: Losses) -> tuple[Dates, Mask]:
    """Every day from the start to the end, and whether the totals hold it."""
    bounds = np.arange(np.datetime64(losses.start), np.datetime64(losses.end) + 2 * DAY)
    return bounds[:-1], losses.sums(_firm, bounds)[1] > 0


def totals(losses: Losses) -> Totals:
    days, counted = counted_days(losses)
    if not counted.any():
        return Totals(np.nan, np.nan, np.nan, 0, None, None)
    sums, _ = losses.sums(_firm, np.array([days[0], days[-1] + DAY]))
    deaths, expected, lost = sums[0].tolist()
    first, last = days[counted][[0, -1]].tolist()
    return Totals(deaths, expected, lost, int(counted.sum()), first, last)


def excess_by_year(losses: Losses) -> Array:
    """For each of `losses.years`, within the dates."""
    bounds = np.array([*(year.limits[0] for year in losses.years), losses.years[-1].limits[1]])
    sums, _ = losses.sums(_firm, bounds)
    return np.asarray(sums[:, 0] - sums[:, 1])


def cumulative_yll(losses: Losses, dates: Dates) -> Array:
    """From the start to each of `dates`; NaN for a period that does not count."""
    sums, days = losses.sums(_firm, np.append(np.datetime64(losses.start), dates + DAY))
    return np.where(days > 0, np.cumsum(sums[:, 2]), np.nan)


def calendar_periods(losses: Losses, months: int) -> tuple[CalendarPeriod, ...]:
    """Those that the dates asked for touch: quarters for 3 months, months for 1."""
    first, last = (((day.year - 1970) * 12 + day.month - 1) // months for day in losses.asked)
    begins = (np.arange(first, last + 2) * months).astype("datetime64[M]")
    bounds = begins.astype("datetime64[D]")
    sums, days = losses.sums(_firm, bounds)
    (deaths, expected, lost), length = sums.T, lengths(bounds)

    def days_of(periods: Callable[[PeriodLosses], Mask]) -> Array:
        if not any(periods(year).any() for year in losses.years):
            return 0 * length
        return losses.sums(lambda year: np.where(periods(year), 0.0, np.nan), bounds)[1]

    # A dip and its rebound cancel, so the period is as whole without them.
    delayed = days_of(lambda y: mask_of(y.part, [s for s in y.unfinished if s.kind == "delay"]))
    gaps = np.where(days > 0, 0, np.nan)
    columns = (
        lost / np.where(deaths > 0, deaths, np.nan),
        days / length,
        days_of(lambda year: year.odd | year.left_out) > 0,
        (days + delayed < _FINISHED * length) | (days < length / 3),
        deaths + gaps,
        deaths - expected + gaps,
        lost + gaps,
    )
    labels = (_label(month, months) for month in begins[:-1].tolist())
    return tuple(map(CalendarPeriod, labels, *(column.tolist() for column in columns)))


def _label(begins: date, months: int) -> str:
    return f"{begins.year}-Q{begins.month // 3 + 1}" if months == 3 else f"{begins:%Y-%m}"
