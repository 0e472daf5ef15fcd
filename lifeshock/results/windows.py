"""The days that each window of a curve covers."""

from core.dated.rolling import Rolling
from core.dated.series import DAY
from core.types import Dates


def is_by_calendar(result: Rolling) -> bool:
    """Its windows are the series' own months or quarters."""
    return result.series.step in ("month", "quarter")


def first_days(result: Rolling) -> Dates:
    if not is_by_calendar(result):
        return result.dates - (result.window - 1) * DAY
    edges = result.series.edges
    return edges[edges.searchsorted(result.dates, side="right") - 1]
