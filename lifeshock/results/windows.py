"""The days that each window of a curve covers."""

import numpy as np

from core.dated.rolling import Rolling
from core.dated.series import DAY
from core.notes import weighing
from core.types import Dates


def is_by_calendar(result: Rolling) -> bool:
    """Its windows are the series' own months or quarters."""
    return result.series.step in ("month", "quarter")


def first_days(result: Rolling) -> Dates:
    if not is_by_calendar(result):
        return result.dates - (result.window - 1) * DAY
    edges = result.series.edges
    return edges[edges.searchsorted(result.dates, side="right") - 1]


def plotted_days(result: Rolling) -> Dates:
    """A month or a quarter stands at its middle, and a rolling window at its last day."""
    if not is_by_calendar(result):
        return result.dates
    return result.dates - (result.dates - first_days(result)) // 2


def peak_index(result: Rolling) -> int | None:
    """None where no peak can be stated."""
    is_unsaid = result.withheld or weighing(result.notes, "doubt")
    if result.peak is None or result.peak_verdict == "ordinary" or is_unsaid:
        return None
    return int(result.dates.searchsorted(np.datetime64(result.peak[0])))
