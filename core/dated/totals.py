"""Totals between dates: sums come first, and the ratios after."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from core.dated.losses import PeriodLosses
from core.dated.registration import mask_of
from core.dated.series import DAY
from core.dated.sums import lengths, sums_between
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


def _limits(losses: PeriodLosses) -> Dates:
    return np.array([np.datetime64(losses.start), np.datetime64(losses.end) + DAY])


def totals(losses: PeriodLosses) -> Totals:
    edges, limits, firm = losses.part.edges, _limits(losses), _firm(losses)
    sums, days = sums_between(edges, firm, limits)
    if not days[0]:
        return Totals(np.nan, np.nan, np.nan, 0, None, None)
    edges = edges.clip(*limits)
    counted = np.flatnonzero(np.isfinite(firm.sum(axis=-1)) & (lengths(edges) > 0))
    first, last = edges[counted[0]].item(), (edges[counted[-1] + 1] - DAY).item()
    deaths, expected, lost = sums[0].tolist()
    return Totals(deaths, expected, lost, int(days[0]), first, last)


def cumulative_yll(losses: PeriodLosses, dates: Dates) -> Array:
    """From the start to each of `dates`; NaN for a period that does not count."""
    bounds = np.append(_limits(losses)[0], dates + DAY)
    sums, days = sums_between(losses.part.edges, _firm(losses), bounds)
    return np.where(days > 0, np.cumsum(sums[:, 2]), np.nan)


def calendar_periods(losses: PeriodLosses, months: int) -> tuple[CalendarPeriod, ...]:
    """Quarters for 3 months, months for 1."""
    first, last = (
        ((day.year - 1970) * 12 + day.month - 1) // months for day in (losses.start, losses.end)
    )
    begins = (np.arange(first, last + 2) * months).astype("datetime64[M]")
    whole = begins.astype("datetime64[D]")
    edges, bounds = losses.part.edges, whole.clip(*_limits(losses))
    sums, days = sums_between(edges, _firm(losses), bounds)
    (deaths, expected, lost), length = sums.T, lengths(whole)

    def days_of(periods: Mask) -> Array:
        if not periods.any():
            return 0 * length
        return sums_between(edges, np.where(periods, 0.0, np.nan), bounds)[1]

    # A dip and its rebound cancel, so the period is as whole without them.
    delayed = days_of(mask_of(losses.part, [s for s in losses.unfinished if s.kind == "delay"]))
    gaps = np.where(days > 0, 0, np.nan)
    columns = (
        lost / np.where(deaths > 0, deaths, np.nan),
        days / length,
        days_of(losses.odd | losses.left_out) > 0,
        (days + delayed < _FINISHED * length) | (days < length / 3),
        deaths + gaps,
        deaths - expected + gaps,
        lost + gaps,
    )
    labels = (_label(month, months) for month in begins[:-1].tolist())
    return tuple(map(CalendarPeriod, labels, *(column.tolist() for column in columns)))


def _label(begins: date, months: int) -> str:
    return f"{begins.year}-Q{begins.month // 3 + 1}" if months == 3 else f"{begins:%Y-%m}"
