"""Sums of a series between any dates. A period that a date cuts counts by its days."""

import numpy as np

from core.types import Array, Dates, Ints, Mask


def sums_between(edges: Dates, values: Array, bounds: Dates) -> tuple[Array, Array]:
    """The sums from each of `bounds` to the day before the next, and the days that had data.

    `values` may have several columns. A period then counts only if it is known in all.

    >>> edges = np.array(["2019-12-30", "2020-01-06", "2020-01-13"], dtype="datetime64[D]")
    >>> sums, days = sums_between(edges, np.array([70, np.nan]), new_years(np.array([2019, 2020])))
    >>> sums.round().tolist(), days.tolist()
    ([20.0, 50.0], [2.0, 5.0])
    """
    columns = values.reshape(len(values), -1)
    on = edges.view(np.int64)
    at, days = np.minimum(np.maximum(bounds.view(np.int64), on[0]), on[-1]), on[1:] - on[:-1]
    known = np.isfinite(columns.sum(axis=-1))
    counts = np.concatenate([columns, days[:, None]], axis=1, dtype=float)
    counts[~known] = 0
    period = np.minimum(on.searchsorted(at, side="right"), len(days)) - 1
    to_come = (on[period + 1] - at) / days[period]
    running = counts.cumsum(axis=0)[period] - counts[period] * to_come[:, None]
    sums = running[1:] - running[:-1]
    return sums[:, :-1].reshape(-1, *values.shape[1:]), sums[:, -1].round(6)


def new_years(years: Ints) -> Dates:
    """1 January of each of `years`, which follow one another, and of the year after them."""
    following = np.arange(years[0], years[-1] + 2) - 1970
    return following.astype("datetime64[Y]").astype("datetime64[D]")


def month_starts(years: Ints) -> Dates:
    months = np.arange(12 * (years[0] - 1970), 12 * (years[-1] - 1969) + 1)
    return months.astype("datetime64[M]").astype("datetime64[D]")


def lengths(edges: Dates) -> Array:
    return (edges[1:] - edges[:-1]).astype(float)


def middles(edges: Dates) -> Array:
    """The middle of each period, in days since 1970."""
    days = edges.astype(np.int64)
    return np.asarray((days[:-1] + days[1:]) / 2)


def window_sums(values: Array, firsts: Ints) -> Array:
    """For each period, the sum from the period `firsts` names up to it.

    NaN where the window holds a gap, or would begin before the first period.

    >>> window_sums(np.array([1, 2, 4, np.nan, 8, 9]), np.arange(6) - 1).tolist()
    [nan, 3.0, 6.0, nan, nan, 17.0]
    """
    count = len(values)
    bounds = np.column_stack([firsts.clip(min=0), np.arange(1, count + 1)]).ravel()
    sums = np.add.reduceat(np.append(values, 0), bounds)[::2]
    return np.where(firsts < 0, np.nan, sums)


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The first period of each unbroken run, and the one after its last."""
    bounds = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(bounds[::2], bounds[1::2], strict=True))
