"""The MUL within the year: shock deaths / all deaths × PAYLL (Heuveline 2021)."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.ages import spans
from core.baseline import Baseline
from core.errors import LifeshockError, NotFoundError
from core.expectation import expectation
from core.payll import group_years_lost
from core.series import DAY, Artefact, Series
from core.series_context import AnnualBasis, PayllChoice, SeriesContext
from core.types import Array, Dates, Mask, Sex, ratio

LONGEST_WINDOW = 366
_LATE_REPORTS = np.timedelta64(70, "D")
_INCOMPLETE_BELOW = 0.9


@dataclass(frozen=True)
class CalendarPeriod:
    """A calendar quarter or month, summed over its days with data."""

    label: str
    mul: float
    coverage: float
    flagged: bool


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
    incomplete: Mask
    artefacts: tuple[Artefact, ...]
    payll: float
    payll_method: str
    expected_method: str
    quarters: tuple[CalendarPeriod, ...]
    months: tuple[CalendarPeriod, ...]
    total_mul: float
    notes: tuple[str, ...]
    life_table_source: str

    @property
    def peak(self) -> tuple[date, float] | None:
        """The highest window that holds no reporting artefact."""
        eligible = np.where(self.flagged | np.isnan(self.mul), -np.inf, self.mul)
        if not np.isfinite(eligible).any():
            return None
        best = int(eligible.argmax())
        return self.dates[best].item(), float(self.mul[best])


def rolling_mul(
    series: Series,
    setting: SeriesContext,
    baseline: Baseline,
    year: int,
    *,
    sex: Sex = "both",
    window: int = 7,
    payll: PayllChoice = "auto",
    expected_deaths: float | None = None,
    start: date | None = None,
    end: date | None = None,
) -> Rolling:
    """The MUL in rolling windows, quarters and months from `start` to `end` (default: `year`)."""
    start, end = start or date(year, 1, 1), end or date(year, 12, 31)
    width = _periods_in_window(series, window)
    series.of(sex)
    part = _cut(series, start, end, window)
    annual = AnnualBasis(setting, series, sex, baseline)
    years_per_death, payll_method = annual.payll(payll, year)
    supplied = part.expected if sex == "both" else None
    span = range(start.year, end.year + 1)
    expected = expectation(annual, part.edges, span, supplied, expected_deaths)

    counted, usual = part.of(sex).sum(axis=-1), expected.deaths.sum(axis=-1)
    if series.cause == "all" and expected_deaths and np.nansum(counted - usual / 2) < 0:
        raise LifeshockError(
            f"The series counts under half of the {expected_deaths:,.0f} deaths expected a year, "
            "so it cannot hold all causes: check that figure, or load it with --cause covid."
        )
    observed = counted if series.cause == "all" else counted + usual
    lost = shortcut = (observed - usual) * years_per_death
    by_age = series.cause == "all" and payll == "auto" and expected.deaths.shape[-1] > 1
    if by_age:
        weights = group_years_lost(*annual.conditions(year), series.ages)
        lost = (part.of(sex) - expected.deaths) @ weights

    dates = part.last_days
    artefacts = [a for a in series.artefacts(sex) if part.edges[0].item() <= a.date <= end]
    odd = np.isin(dates, np.array([a.date for a in artefacts], dtype="datetime64[D]"))
    shown = (dates >= np.datetime64(start)) & (dates <= np.datetime64(end))

    def sums(values: Array) -> Array:
        padded = np.concatenate([np.full(width - 1, np.nan), values])
        return np.asarray(sliding_window_view(padded, width).sum(axis=-1)[shown])

    all_deaths, expected_sums = sums(observed), sums(usual)
    # A large fall in a cumulative count can leave a window with no deaths to divide by.
    divisor = np.where(all_deaths > 0, all_deaths, np.nan)
    mul = sums(lost) / divisor
    if not np.isfinite(mul).any():
        raise _no_data(series, start, end)
    totals = _Totals(part.edges, lost, observed, odd, start, end)
    if series.cause == "covid":
        annual.note("Only reported COVID-19 deaths count, with no allowance for competing risks.")
    if np.isnan(counted[shown]).any():
        annual.note("Missing data are left as gaps; quarters and months use the days with data.")
    used = setting.population if annual.uses_life_table else None
    return Rolling(
        series=series,
        sex=sex,
        baseline=baseline,
        start=start,
        end=end,
        window=window,
        dates=dates[shown],
        mul=mul,
        observed=all_deaths,
        expected=expected_sums,
        shortcut=sums(shortcut) / divisor if by_age else None,
        flagged=sums(odd.astype(float)) > 0,
        incomplete=_incomplete_end(series, sex, dates[shown], ratio(all_deaths, expected_sums)),
        artefacts=tuple(a for a in artefacts if a.date >= start),
        payll=years_per_death,
        payll_method=payll_method,
        expected_method=expected.method,
        quarters=totals.periods(3),
        months=() if series.step == "quarter" else totals.periods(1),
        total_mul=totals.between(np.datetime64(start), np.datetime64(end) + DAY, "").mul,
        notes=tuple(dict.fromkeys([*series.source.notes, *annual.notes])),
        life_table_source=used.source.name if used else "",
    )


def _periods_in_window(series: Series, window: int) -> int:
    if not 1 <= window <= LONGEST_WINDOW:
        raise LifeshockError(f"The window must be 1 to {LONGEST_WINDOW} days: try 7, 14 or 28.")
    if series.step == "week" and window % 7:
        raise LifeshockError("A weekly series has no daily detail: use a window of 7, 14 or 28.")
    return {"day": window, "week": window // 7}.get(series.step, 1)


def _no_data(series: Series, start: date, end: date) -> NotFoundError:
    return NotFoundError(
        f"The {series.description} of {series.place.name} give no value from {start} to {end}: "
        f"choose dates in {spans(series.years)}."
    )


def _cut(series: Series, start: date, end: date, window: int) -> Series:
    """The periods that the windows from `start` to `end` touch."""
    if start > end:
        raise LifeshockError(f"The dates run backwards: put {end} first and {start} last.")
    first, last = np.datetime64(start - timedelta(window)), np.datetime64(end)
    low = max(int(np.searchsorted(series.edges, first, side="right")) - 1, 0)
    high = min(int(np.searchsorted(series.edges, last, side="right")), len(series.edges) - 1)
    if high <= low:
        raise _no_data(series, start, end)
    edges, lead = series.edges[low : high + 1], 0
    if series.zero_before and series.step in ("day", "week") and edges[0] > first:
        step = edges[1] - edges[0]
        lead = int(np.ceil((edges[0] - first) / step))
        edges = np.concatenate([edges[0] - step * np.arange(lead, 0, -1), edges])
    deaths = {sex: np.pad(v[low:high], ((lead, 0), (0, 0))) for sex, v in series.deaths.items()}
    expected = series.expected
    if expected is not None:
        expected = np.pad(expected[low:high], (lead, 0), constant_values=np.nan)
    return replace(series, edges=edges, deaths=deaths, expected=expected)


def _incomplete_end(series: Series, sex: Sex, dates: Dates, of_expected: Array) -> Mask:
    """Windows at the very end of a series that fall short, as late registrations make them."""
    last = series.last_days[np.isfinite(series.of(sex).sum(axis=-1))][-1]
    if series.cause != "all" or dates[-1] < last:
        return np.zeros(len(dates), dtype=bool)
    short = ~(of_expected >= _INCOMPLETE_BELOW) & (dates > last - _LATE_REPORTS)
    return np.asarray(np.logical_and.accumulate(short[::-1])[::-1] & np.isfinite(of_expected))


@dataclass(frozen=True, eq=False)
class _Totals:
    edges: Dates
    lost: Array
    deaths: Array
    odd: Mask
    start: date
    end: date

    def between(self, first: np.datetime64, after: np.datetime64, label: str) -> CalendarPeriod:
        """A week that lies across a boundary counts on each side by its days."""
        low = np.maximum(self.edges[:-1], max(first, np.datetime64(self.start)))
        high = np.minimum(self.edges[1:], min(after, np.datetime64(self.end) + DAY))
        known = np.isfinite(self.lost + self.deaths)
        days = ((high - low) / DAY).clip(min=0) * known
        share = days / (np.diff(self.edges) / DAY)
        deaths = float(share @ np.nan_to_num(self.deaths))
        mul = float(share @ np.nan_to_num(self.lost)) / deaths if deaths > 0 else np.nan
        coverage = float(days.sum() / ((after - first) / DAY))
        return CalendarPeriod(label, mul, coverage, bool((self.odd & (days > 0)).any()))

    def periods(self, months: int) -> tuple[CalendarPeriod, ...]:
        first, last = ((day.year * 12 + day.month - 1) // months for day in (self.start, self.end))
        found = []
        for index in range(first, last + 1):
            year, month = divmod(index * months, 12)
            begins = np.datetime64(date(year, month + 1, 1), "M")
            label = f"{year}-Q{month // 3 + 1}" if months == 3 else str(begins)
            ends = begins + np.timedelta64(months, "M")
            first_day, day_after = np.array([begins, ends]).astype("datetime64[D]")
            found.append(self.between(first_day, day_after, label))
        return tuple(found)
