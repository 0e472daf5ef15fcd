"""Totals between dates: sums come first, and the ratios after."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from core.dated_sums import lengths, sums_between
from core.period_losses import PeriodLosses
from core.registration import mask_of
from core.series import DAY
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


def _firm(losses: PeriodLosses) -> tuple[Array, Array, Array]:
    """Deaths, expected deaths and years lost, with NaN in all three where one cannot count."""
    gaps = np.where(losses.left_out, np.nan, 0 * (losses.observed + losses.lost))
    return losses.observed + gaps, losses.expected + gaps, losses.lost + gaps


def _limits(losses: PeriodLosses) -> Dates:
    return np.array([np.datetime64(losses.start), np.datetime64(losses.end) + DAY])


def totals(losses: PeriodLosses) -> Totals:
    edges, limits, firm = losses.part.edges, _limits(losses), _firm(losses)
    (deaths, days), (expected, _), (lost, _) = (sums_between(edges, v, limits) for v in firm)
    if not days[0]:
        return Totals(np.nan, np.nan, np.nan, 0, None, None)
    edges = edges.clip(*limits)
    counted = np.flatnonzero(np.isfinite(firm[0]) & (lengths(edges) > 0))
    first, last = edges[counted[0]].item(), (edges[counted[-1] + 1] - DAY).item()
    return Totals(float(deaths[0]), float(expected[0]), float(lost[0]), int(days[0]), first, last)


def cumulative_yll(losses: PeriodLosses, dates: Dates) -> Array:
    """From the start to each of `dates`; NaN for a period that does not count."""
    bounds = np.append(_limits(losses)[0], dates + DAY)
    lost, days = sums_between(losses.part.edges, _firm(losses)[2], bounds)
    return np.where(days > 0, np.cumsum(lost), np.nan)


def calendar_periods(losses: PeriodLosses, months: int) -> tuple[CalendarPeriod, ...]:
    """Quarters for 3 months, months for 1."""
    first, last = (
        ((day.year - 1970) * 12 + day.month - 1) // months for day in (losses.start, losses.end)
    )
    begins = (np.arange(first, last + 2) * months).astype("datetime64[M]")
    whole = begins.astype("datetime64[D]")
    edges, bounds = losses.part.edges, whole.clip(*_limits(losses))
    (deaths, days), (expected, _), (lost, _) = (
        sums_between(edges, v, bounds) for v in _firm(losses)
    )

    def days_of(periods: Mask) -> Array:
        return sums_between(edges, np.where(periods, 0.0, np.nan), bounds)[1]

    # A dip and its rebound cancel, so the period is as whole without them.
    delayed = days_of(mask_of(losses.part, [s for s in losses.unfinished if s.kind == "delay"]))
    gaps = np.where(days > 0, 0, np.nan)
    columns = (
        lost / np.where(deaths > 0, deaths, np.nan),
        days / lengths(whole),
        days_of(losses.odd | losses.left_out) > 0,
        (days + delayed < _FINISHED * lengths(whole)) | (days < lengths(whole) / 3),
        deaths + gaps,
        deaths - expected + gaps,
        lost + gaps,
    )
    labels = (_label(month, months) for month in begins[:-1].tolist())
    return tuple(map(CalendarPeriod, labels, *(column.tolist() for column in columns)))


def _label(begins: date, months: int) -> str:
    return f"{begins.year}-Q{begins.month // 3 + 1}" if months == 3 else f"{begins:%Y-%m}"
