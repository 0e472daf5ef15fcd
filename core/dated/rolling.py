"""The MUL within the year: shock deaths / all deaths × PAYLL (Heuveline 2021)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Literal

import numpy as np

from core.baselines.years import Baseline, model_for
from core.dated.band import WindowBand, is_generic, window_band, window_firsts
from core.dated.baseline_years import HOLDS_SHOCK
from core.dated.context import SeriesContext
from core.dated.losses import Assumptions, PeriodLosses, is_new, no_data, period_losses
from core.dated.payll import PayllChoice
from core.dated.registration import Unfinished, mask_of
from core.dated.series import Artefact, Series
from core.dated.sums import runs, window_sums
from core.dated.totals import CalendarPeriod, Totals, calendar_periods, cumulative_yll, totals
from core.errors import LifeshockError, NotFoundError
from core.notes import Note, weighing
from core.provenance import Source
from core.span import Span
from core.types import Array, Dates, Mask, Sex

LONGEST_WINDOW = 366
_LONG_RUN = 4  # windows


@dataclass(frozen=True, eq=False)
class Rolling:
    """Windows are labelled by their last day; `observed` and `expected` are sums over them."""

    series: Series
    sex: Sex
    baseline: Baseline
    start: date
    end: date
    window: int
    dates: Dates
    mul: Array
    observed: Array
    expected: Array
    shortcut: Array | None
    """Share × PAYLL, where `mul` comes from deaths by age."""
    flagged: Mask
    """The windows that hold a fall, a backlog, a delay or an undercount."""
    incomplete: Mask
    """The windows that reach into the unfinished end of the series."""
    artefacts: tuple[Artefact, ...]
    payll: float
    payll_method: str
    expected_method: str
    quarters: tuple[CalendarPeriod, ...]
    months: tuple[CalendarPeriod, ...]
    notes: tuple[Note, ...]
    """Of any weight. Those of the sources touch the years shown or the baseline's."""
    life_table_source: str
    sources: tuple[Source, ...]
    """Of the series, and of all else that the figures rest on."""
    band: WindowBand | None
    """For deaths from all causes."""
    totals: Totals
    cumulative_yll: Array
    unfinished: tuple[Unfinished, ...]
    baseline_years: tuple[int, ...]
    """The years that the expected deaths rest on; none if those were given."""
    against: str
    """Names the baseline, or the figures that stand in its place."""
    annual_baseline: Baseline | None
    """That of the annual death rates which set the level of the expected deaths."""
    approximate: bool
    """The life table is a rough one."""
    is_automatic: bool
    """The expected deaths rest on the automatic baseline: none was named, typed or given."""
    is_sex_estimated: bool
    """The series counts the sexes together, and this one's part is an estimate."""
    withheld: Note | None = None
    """Why there is no peak and no verdict, although some windows are sound."""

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
        """The highest window that stands out; if none does, the highest that is not flagged."""
        eligible = self.standing_out if self.standing_out.any() else self.firm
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
        """None in doubt or with no firm window, and for a standing cause, which is no shock."""
        if weighing(self.notes, "doubt") or not self.firm.any():
            return None
        if not (self.band or is_new(self.series)):
            return None
        return "loss" if self.standing_out.any() else "ordinary"


def rolling_mul(
    series: Series,
    setting: SeriesContext,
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

    The dates default to the shock's years, `year` to `last_year`. A `baseline` of None is the
    automatic one: the last five ordinary years that are observed.
    """
    _check_window(series, window)
    span = Span(year, last_year or year)
    dates = start or date(span.first, 1, 1), end or date(span.last, 12, 31)
    assumed = Assumptions(sex, payll, expected_deaths, competing_risks)
    losses = period_losses(series, setting, baseline, span, dates, assumed, lead=window)
    return _in_windows(losses, sex, window)


def _check_window(series: Series, window: int) -> None:
    if not 1 <= window <= LONGEST_WINDOW:
        raise LifeshockError(f"The window must be 1 to {LONGEST_WINDOW} days: try 7, 14 or 28.")
    if series.step == "week" and window % 7:
        raise LifeshockError(
            "A weekly series has no daily detail", remedy="use a window of 7, 14 or 28"
        )


def _in_windows(losses: PeriodLosses, sex: Sex, window: int) -> Rolling:
    series, part, found = losses.series, losses.part, losses.expectation
    dates, firsts = part.last_days, window_firsts(part.edges, part.step, window)
    shown = (dates >= np.datetime64(losses.start)) & (dates <= np.datetime64(losses.end))

    def sums(values: Array | Mask) -> Array:
        return window_sums(values.astype(float), firsts)[shown]

    observed, expected = sums(losses.observed), sums(losses.expected)
    # A large fall in a cumulative count can leave a window with no deaths to divide by.
    divisor = np.where(observed > 0, observed, np.nan)
    mul = sums(losses.lost) / divisor
    if not np.isfinite(mul).any():
        raise _no_window(losses, has_dates=bool(shown.any()))
    shortcut = (observed - expected) * losses.payll.years / divisor
    tail = mask_of(part, [stretch for stretch in losses.unfinished if stretch.is_tail])
    population = losses.annual.context.population if losses.annual.uses_life_table else None
    return Rolling(
        series=series,
        sex=sex,
        baseline=_baseline(losses),
        start=losses.start,
        end=losses.end,
        window=window,
        dates=dates[shown],
        mul=mul,
        observed=observed,
        expected=expected,
        shortcut=None if losses.weights is None else shortcut,
        flagged=sums(losses.odd | (losses.left_out & ~tail)) > 0,
        incomplete=sums(tail) > 0,
        artefacts=tuple(a for a in losses.artefacts if a.date >= losses.start),
        payll=losses.payll.years,
        payll_method=losses.payll.method,
        expected_method=found.method,
        quarters=calendar_periods(losses, 3),
        months=() if series.step == "quarter" else calendar_periods(losses, 1),
        notes=tuple(dict.fromkeys(_notes(losses, shown))),
        sources=tuple(losses.annual.sources.values()),
        life_table_source=population.source.name if population else "",
        band=window_band(losses, window, shown) if series.cause == "all" else None,
        totals=totals(losses),
        cumulative_yll=cumulative_yll(losses, dates[shown]),
        unfinished=tuple(s for s in losses.unfinished if s.last >= losses.start),
        baseline_years=() if found.given else found.baseline.years,
        against=found.against,
        annual_baseline=found.annual,
        approximate=losses.is_approximate,
        is_automatic=losses.annual.named is None and not found.given,
        is_sex_estimated=sex != losses.annual.sex,
    )


def _no_window(losses: PeriodLosses, *, has_dates: bool) -> LifeshockError:
    series, start, end = losses.series, losses.start, losses.end
    if not has_dates and series.edges[0].item() <= end < series.edges[-1].item():
        return NotFoundError(
            f"No {series.step} of the {series.name} ends from {start} to {end}",
            remedy="widen the dates",
        )
    return no_data(series, start, end)


def _baseline(losses: PeriodLosses) -> Baseline:
    """As it was used: a trend that played no part is not named."""
    found, annual = losses.expectation, losses.annual
    years = annual.named.years if annual.named else found.baseline.years or (annual.year - 1,)
    own = "trend" if found.baseline.trend and not found.given else "pooled"
    model = model_for(found.annual.model if found.annual else own, len(years))
    return Baseline(years[0], years[-1], model=model)


def _notes(losses: PeriodLosses, shown: Mask) -> Iterator[Note]:
    found = losses.expectation
    yield from losses.notes
    if losses.annual.wants_progress and not _baseline(losses).method.foresees_progress:
        why = "were given" if found.given or found.baseline.years[2:] else "rest on too few years"
        yield Note("no trend", f"No trend is used, since the expected deaths {why}.")
    if losses.series.cause == "all" and is_generic(losses):
        yield Note(
            "generic dated band",
            "With fewer than three baseline years, the ordinary band is that of overdispersed "
            "Poisson noise, not of this place's own past.",
        )
    if np.isnan(losses.observed[shown]).any():
        yield Note("missing days", "Missing data are left as gaps; totals use the days with data.")
