"""The MUL within the year: shock deaths / all deaths × PAYLL (Heuveline 2021)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Literal

import numpy as np

from core.baselines.years import Baseline
from core.dated.band import is_generic
from core.dated.baseline_years import HOLDS_SHOCK
from core.dated.context import SeriesContext
from core.dated.dates import BAD_DATES, Losses, from_to, losses_between
from core.dated.losses import Assumptions, PeriodLosses, is_new
from core.dated.payll import PayllChoice
from core.dated.reach import reach_notes
from core.dated.registration import Unfinished
from core.dated.series import Artefact, Series
from core.dated.sums import runs
from core.dated.totals import (
    CalendarPeriod,
    Totals,
    calendar_periods,
    cumulative_yll,
    excess_by_year,
    totals,
)
from core.dated.windows import WindowSums, by_years, in_windows
from core.errors import LifeshockError
from core.notes import Note, weighing
from core.provenance import Source
from core.span import Span
from core.types import Array, Mask, Sex

LONGEST_WINDOW = 366
_LONG_RUN = 4  # windows
_ENOUGH_DAYS = 84  # or half of the dates, before it is said that they hold no peak
_ROUNDING = 1e-9


@dataclass(frozen=True)
class YearBasis:
    """What one calendar year of a curve rests on."""

    year: int
    payll: float
    payll_method: str
    against: str
    baseline_years: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Rolling(WindowSums):
    """The windows between two dates, with their totals and all that they rest on."""

    series: Series
    sex: Sex
    baseline: Baseline
    """That of the first year."""
    start: date
    end: date
    """The dates in `asked`, widened to whole months or quarters in such a series."""
    window: int
    artefacts: tuple[Artefact, ...]
    payll: float
    """Of several years, their mean, weighted by the size of each one's excess."""
    payll_method: str
    expected_method: str
    quarters: tuple[CalendarPeriod, ...]
    months: tuple[CalendarPeriod, ...]
    notes: tuple[Note, ...]
    """Of any weight. Those of the sources touch the years shown or the baseline's."""
    life_table_source: str
    sources: tuple[Source, ...]
    """Of the series, and of all else that the figures rest on."""
    totals: Totals
    cumulative_yll: Array
    unfinished: tuple[Unfinished, ...]
    baseline_years: tuple[int, ...]
    """The years that the expected deaths rest on; none if those were given."""
    against: str
    """Names the baseline, or the figures that stand in its place."""
    annual_baseline: Baseline | None
    """That of the annual death rates behind the expected deaths, if all years share it."""
    approximate: bool
    """The life table is a rough one."""
    is_automatic: bool
    """The expected deaths rest on the automatic baseline: none was named, typed or given."""
    is_given: bool
    """The expected deaths were typed, or came with the series."""
    is_sex_estimated: bool
    """The series counts the sexes together, and this one's part is an estimate."""
    asked: tuple[date, date]
    by_year: tuple[YearBasis, ...]
    withheld: Note | None = None
    """Why no peak is named and there is no verdict, although some windows are sound."""

    @property
    def warnings(self) -> tuple[Note, ...]:
        """The doubts and warnings among the notes. They belong beside the finding."""
        return tuple(weighing(self.notes, "doubt", "warning"))

    @property
    def baseline_holds_shock(self) -> bool:
        return any(note.kind == HOLDS_SHOCK for note in self.notes)

    @property
    def total_mul(self) -> float:
        return self.totals.mul

    @cached_property
    def firm(self) -> Mask:
        return np.asarray(np.isfinite(self.mul) & ~self.flagged & ~self.incomplete)

    @cached_property
    def standing_out(self) -> Mask:
        """The windows that can be called a peak."""
        return np.asarray(self.firm & (self.mul > 0) & (self.band.beyond if self.band else True))

    @property
    def peak(self) -> tuple[date, float] | None:
        """The highest window that stands out; if none does, the highest that is not flagged.

        It is never below the MUL of the dates as a whole.
        """
        eligible = self.firm & ~(self.mul < self.total_mul - _ROUNDING)
        if (eligible & self.standing_out).any():
            eligible &= self.standing_out
        if not eligible.any():
            return None
        best = int(np.where(eligible, self.mul, -np.inf).argmax())
        return self.dates[best].item(), float(self.mul[best])

    @cached_property
    def long_rise(self) -> tuple[date, date] | None:
        """The longest run of windows above the band, if it is at least four that do not overlap."""
        above = runs(self.firm & (self.mul > self.band.mul_high)) if self.band else []
        low, high = max(above, key=lambda run: run[1] - run[0], default=(0, 0))
        if high - low < _LONG_RUN:
            return None
        first, last = self.dates[low].item(), self.dates[high - 1].item()
        if self.series.step not in ("day", "week"):
            edges = self.series.edges
            return edges[edges.searchsorted(self.dates[low]) - 1].item(), last
        if (last - first).days < (_LONG_RUN - 1) * max(self.window, 7):
            return None
        return first - timedelta(self.window - 1), last

    @property
    def peak_verdict(self) -> Literal["loss", "ordinary"] | None:
        """None in doubt or with no peak, and for a standing cause, which is no shock."""
        if weighing(self.notes, "doubt") or self.withheld or self.peak is None:
            return None
        if not (self.band or is_new(self.series)):
            return None
        return "loss" if self.standing_out.any() else "ordinary"


def rolling_mul(
    series: Series,
    setting: SeriesContext | Callable[[int], SeriesContext],
    baseline: Baseline | None,
    year: int,
    *,
    sex: Sex = "both",
    window: int = 7,
    payll: PayllChoice = "auto",
    expected_deaths: float | None = None,
    start: date | None = None,
    end: date | None = None,
    last_year: int | None = None,
    competing_risks: bool = False,
) -> Rolling:
    """The MUL in rolling windows, quarters and months from `start` to `end`.

    The dates default to the shock's years, `year` to `last_year`. Each calendar year has its own
    PAYLL and population, and `setting` may be a function of the year. A `baseline` of None is each
    year's automatic one: the last ordinary years before it that are observed.
    """
    _check_window(series, window)
    span = Span(year, last_year or year)
    dates = start or date(span.first, 1, 1), end or date(span.last, 12, 31)
    assumed = Assumptions(sex, payll, expected_deaths, competing_risks)
    context = setting if callable(setting) else lambda _: setting
    result = _rolled(losses_between(series, context, baseline, dates, assumed, window), sex, window)
    if reason := _why_no_peak(result):
        return replace(result, withheld=reason, notes=(*result.notes, reason))
    return result


def _check_window(series: Series, window: int) -> None:
    if not 1 <= window <= LONGEST_WINDOW:
        raise LifeshockError(f"The window must be 1 to {LONGEST_WINDOW} days: try 7, 14 or 28.")
    if series.step == "week" and window % 7:
        raise LifeshockError(
            "A weekly series has no daily detail",
            remedy="use a window of 7, 14 or 28",
            kind=BAD_DATES,
        )


def _rolled(losses: Losses, sex: Sex, window: int) -> Rolling:
    series, years, (start, end) = losses.series, losses.years, (losses.start, losses.end)
    windows, first = in_windows(losses, window), years[0]
    bases = tuple(map(_basis, years))
    payll, payll_method = _mean_payll(losses)
    is_given = all(year.expectation.is_given for year in years)
    levels = {year.expectation.annual for year in years}
    tables = [y.annual.context.population for y in years if y.annual.uses_life_table]
    stretches = dict.fromkeys(s for year in years for s in year.unfinished)
    unfinished = tuple(s for s in stretches if s.last >= start and s.first <= end)
    artefacts = dict.fromkeys(a for year in years for a in year.artefacts)
    notes = [
        *losses.notes,
        *(n for y in years for n in _notes(y)),
        *reach_notes(losses, unfinished),
    ]
    return Rolling(
        **vars(windows),
        series=series,
        sex=sex,
        baseline=first.baseline,
        start=start,
        end=end,
        window=window,
        artefacts=tuple(a for a in artefacts if start <= a.date <= end),
        payll=payll,
        payll_method=payll_method,
        expected_method=by_years({year.year: year.expectation.method for year in years}),
        quarters=calendar_periods(losses, 3),
        months=() if series.step == "quarter" else calendar_periods(losses, 1),
        notes=tuple(dict.fromkeys(notes)),
        sources=tuple({n: s for y in years for n, s in y.annual.sources.items()}.values()),
        life_table_source="; ".join(dict.fromkeys(table.source.name for table in tables if table)),
        totals=totals(losses),
        cumulative_yll=cumulative_yll(losses, windows.dates),
        unfinished=unfinished,
        baseline_years=tuple(sorted({y for basis in bases for y in basis.baseline_years})),
        against=losses.against,
        annual_baseline=levels.pop() if len(levels) == 1 else None,
        approximate=losses.is_approximate,
        is_automatic=first.annual.named is None and not is_given,
        is_given=is_given,
        is_sex_estimated=any(year.annual.sex != sex for year in years),
        asked=losses.asked,
        by_year=bases,
    )


def _basis(losses: PeriodLosses) -> YearBasis:
    found, payll = losses.expectation, losses.payll
    years = found.baseline.years if found.uses_baseline else ()
    return YearBasis(losses.year, payll.years, payll.method, found.against, years)


def _mean_payll(losses: Losses) -> tuple[float, str]:
    """Where all years have an excess, it turns their excess deaths into their years lost."""
    each = [year.payll.years for year in losses.years]
    method = by_years({year.year: year.payll.method for year in losses.years})
    if len(set(each)) == 1:
        return each[0], method
    weights = abs(excess_by_year(losses))
    mean = np.average(each, weights=weights if weights.any() else None)
    return float(mean), f"the mean of each year's own ({method})"


def _notes(losses: PeriodLosses) -> Iterator[Note]:
    found = losses.expectation
    if losses.annual.wants_progress and not losses.baseline.method.foresees_progress:
        why = (
            "were given" if found.is_given or found.baseline.years[2:] else "rest on too few years"
        )
        yield Note("no trend", f"No trend is used, since the expected deaths {why}.")
    if losses.series.cause == "all" and is_generic(losses):
        yield Note(
            "generic dated band",
            "With fewer than three baseline years, the ordinary band is that of overdispersed "
            "Poisson noise, not of this place's own past.",
        )


def _why_no_peak(result: Rolling) -> Note | None:
    found, days = result.totals, (result.end - result.start).days + 1
    if not (found.first and found.last and result.firm.any()):
        return None
    dates = found.first, found.last
    if result.peak_verdict == "ordinary" and found.days < min(_ENOUGH_DAYS, days / 2):
        text = "The days with figures are too few to say whether there was a peak."
        return Note("too few dates", text, "warning", dates=dates)
    if result.peak is None:
        text = (
            f"No peak is named, since the MUL {from_to(*dates)} as a whole is above that of every "
            "unflagged window that ends in those days."
        )
        return Note("no peak window", text, "warning", dates=dates)
    return None
