"""The deaths that each calendar day brings in the baseline years."""

import calendar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.ages import spans
from core.baseline import Baseline
from core.errors import LifeshockError
from core.series import Series, year_of
from core.types import Array, Dates, Ints, Sex, ratio

_LEAP_DAY = 59
_SMOOTHING_REACH = 15  # days on either side


def days_in(year: int) -> int:
    return 365 + calendar.isleap(year)


def calendar_day(dates: Dates) -> Ints:
    """Position in a 366-day calendar, so that 1 March is the same day in every year."""
    day = (dates - dates.astype("datetime64[Y]")).astype(np.int64)
    year = year_of(dates)
    leap = (year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0))
    return np.asarray(day + (~leap & (day >= _LEAP_DAY)))


def year_total(profile: Array, year: int) -> Array:
    return np.asarray(profile.sum(axis=0) - (0 if calendar.isleap(year) else profile[_LEAP_DAY]))


def seasonal_profile(series: Series, sex: Sex, baseline: Baseline) -> Array:
    """Mean deaths on each calendar day (366 × ages), smoothed over a month.

    Working by day lets a week 53, or weeks that start on a Sunday, take their neighbours' level.
    """
    per_day = np.repeat(series.of(sex) / series.days[:, None], series.days.astype(int), axis=0)
    dates = np.arange(series.edges[0], series.edges[-1])
    year = year_of(dates)
    used = (year >= baseline.first) & (year <= baseline.last) & np.isfinite(per_day.sum(axis=-1))
    day = calendar_day(dates[used])
    sums = np.column_stack([np.bincount(day, column, 366) for column in per_day[used].T]).astype(
        float
    )
    counts = np.bincount(day, minlength=366).astype(float)[:, None]
    if series.step in ("day", "week"):
        sums, counts = _moving_sum(sums), _moving_sum(counts)
    elif counts[_LEAP_DAY] == 0:
        sums[_LEAP_DAY], counts[_LEAP_DAY] = sums[_LEAP_DAY - 1], counts[_LEAP_DAY - 1]
    if not counts.any():
        raise LifeshockError(
            f"The {series.description} of {series.place.name} do not cover the baseline "
            f"{baseline.label}: choose it from {spans(series.years)}, or give the expected deaths."
        )
    return ratio(sums, counts)


def _moving_sum(values: Array) -> Array:
    wrapped = np.pad(values, ((_SMOOTHING_REACH, _SMOOTHING_REACH), (0, 0)), mode="wrap")
    return np.asarray(sliding_window_view(wrapped, 2 * _SMOOTHING_REACH + 1, axis=0).sum(axis=-1))
