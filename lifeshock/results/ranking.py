"""Places ranked by the MUL of a quarter."""

from dataclasses import dataclass

from core.dated.series import Series
from core.dated.totals import CalendarPeriod
from core.notes import Note
from core.types import Sex


@dataclass(frozen=True, eq=False)
class PlaceQuarters:
    handle: str
    label: str
    series: Series
    quarters: dict[str, CalendarPeriod]
    against: str
    approximate: bool
    warnings: tuple[Note, ...]
    is_estimated: bool
    """One sex's part of a series that counts both together."""


@dataclass(frozen=True, eq=False)
class Ranking:
    quarter: str
    sex: Sex
    places: list[PlaceQuarters]
    """Those whose quarter is finished and not in doubt, the highest first."""
    left_out: dict[str, str]
    is_baseline_chosen: bool
    top_has_no_peak: bool
    """No window of the quarter stands out in the first place's own curve."""
