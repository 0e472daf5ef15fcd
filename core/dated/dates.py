"""The losses between two dates.

Each calendar year is worked out whole and by itself, so no figure depends on the dates chosen.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from core.baselines.years import Baseline
from core.dated.baseline_years import PASSED_OVER
from core.dated.context import SeriesContext
from core.dated.losses import Assumptions, PeriodLosses, year_losses
from core.dated.series import DAY, Series
from core.dated.sums import sums_between
from core.errors import LifeshockError, NotFoundError
from core.notes import Note, weighing
from core.span import day_in_words, spans
from core.types import Array, Dates

BAD_DATES = "dates"
"""The kind of an error that other dates, or another window, would mend."""
_SAID_OF_THE_LAST_YEAR = (PASSED_OVER, "trend carried far", "baseline far away")
"""What these notes say of one year, they say more strongly of a later one."""


@dataclass(frozen=True, eq=False)
class Losses:
    series: Series
    asked: tuple[date, date]
    start: date
    end: date
    """The dates asked for, widened to whole months or quarters in such a series."""
    years: tuple[PeriodLosses, ...]
    failures: Mapping[int, LifeshockError]
    """The years with deaths that cannot answer."""

    def sums(self, of: Callable[[PeriodLosses], Array], bounds: Dates) -> tuple[Array, Array]:
        """As `sums_between`, within the dates. Each day takes the values of its own year."""
        bounds = bounds.clip(np.datetime64(self.start), np.datetime64(self.end) + DAY)
        each = [sums_between(y.part.edges, of(y), bounds.clip(*y.limits)) for y in self.years]
        sums, days = (np.sum(column, axis=0) for column in zip(*each, strict=True))
        return sums, days

    @property
    def against(self) -> str:
        labels = {year.expectation.against for year in self.years}
        return labels.pop() if len(labels) == 1 else "each year's own baseline"

    @property
    def is_approximate(self) -> bool:
        return any(year.is_approximate for year in self.years)

    @property
    def notes(self) -> list[Note]:
        own = {
            (note.kind, "" if note.kind in _SAID_OF_THE_LAST_YEAR else note.text): note
            for year in self.years
            for note in year.notes
        }
        return [*own.values(), *self._left_out()]

    @property
    def warnings(self) -> tuple[Note, ...]:
        return tuple(weighing(self.notes, "doubt", "warning"))

    def _left_out(self) -> Iterator[Note]:
        for year, error in self.failures.items():
            note = Note.from_error("", error, f"{year} is left out.")
            yield note.changed(kind="year left out", weight="warning", years=[year])


def losses_between(
    series: Series,
    context: Callable[[int], SeriesContext],
    baseline: Baseline | None,
    dates: tuple[date, date],
    assumed: Assumptions,
    lead: int = 0,
) -> Losses:
    """`context` gives that of a year. No baseline means each year's automatic one."""
    if dates[0] > dates[1]:
        raise LifeshockError(f"The dates run backwards: put {dates[1]} first and {dates[0]} last.")
    start, end = _whole_periods(series, *dates)
    firsts, lasts = _with_figures(series)
    touched = (lasts >= np.datetime64(start)) & (firsts <= np.datetime64(end))
    if not touched.any():
        raise _no_data(series, *dates)
    first = start.year if series.starts_from_zero else firsts[touched][0].item().year
    years, failures = [], {}
    for year in range(max(start.year, first), min(end.year, lasts[touched][-1].item().year) + 1):
        try:
            years.append(year_losses(series, context(year), baseline, year, assumed, lead))
        except LifeshockError as error:
            failures[year] = error.with_traceback(None)
    # The odd days of a week across New Year are no year to speak of.
    whole = {year: e for year, e in failures.items() if year in series.years}
    if not any(not whole or one.year in series.years for one in years):
        raise next(iter((whole or failures).values()))
    return Losses(series, dates, start, end, tuple(years), whole)


def _whole_periods(series: Series, start: date, end: date) -> tuple[date, date]:
    """A part of a month would be invented. A week counts by its days, as years must cut it too."""
    if series.step in ("day", "week"):
        return start, end
    edges = series.edges
    low, high = edges.searchsorted(np.array([start, end], dtype="datetime64[D]"), side="right")
    if 0 < low < len(edges):
        start = max(edges[low - 1].item(), date(start.year, 1, 1))
    if 0 < high < len(edges):
        end = min((edges[high] - DAY).item(), date(end.year, 12, 31))
    return start, end


def _with_figures(series: Series) -> tuple[Dates, Dates]:
    """The first and the last day of each such period."""
    return series.edges[:-1][series.has_figures], series.last_days[series.has_figures]


def _no_data(series: Series, start: date, end: date) -> LifeshockError:
    firsts, lasts = _with_figures(series)
    if not len(firsts):
        return NotFoundError(f"The {series.name} hold no figures", remedy="check the file")
    first, last = firsts[0].item(), lasts[-1].item()
    other = "other " if first < start and end < last else ""
    remedy = f"choose {other}dates {from_to(first, last)}"
    if not any(start.year <= year <= end.year for year in series.years):
        remedy = f"choose dates in {spans(series.years)}"
    reason = f"The {series.name} give no value {from_to(start, end)}"
    return NotFoundError(reason, remedy=remedy, kind=BAD_DATES)


def from_to(first: date, last: date) -> str:
    """
    >>> from_to(date(2020, 3, 1), date(2020, 5, 9))
    'from 1 March to 9 May 2020'
    """
    if first == last:
        return f"on {day_in_words(first)}"
    return f"from {day_in_words(first).removesuffix(f' {last.year}')} to {day_in_words(last)}"
