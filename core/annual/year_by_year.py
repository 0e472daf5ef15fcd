"""Every year against its own automatic baseline, and the fit behind one baseline."""

from dataclasses import dataclass

import numpy as np

from core.annual.backtest import Forecast
from core.annual.shock import expected_e0
from core.annual.shock_years import ordinary_years, shock_years
from core.annual.verdict import Backtest, Excess, Leaning, Verdict, generic_note, why_withheld
from core.baselines.years import USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.notes import Note
from core.span import Span
from core.types import Array, Ints, Mask, Rule


@dataclass(frozen=True, eq=False)
class VerdictHistory:
    """One entry for each year that has a verdict."""

    years: Ints
    excesses: tuple[Excess, ...]
    left_out: dict[int, Note]
    """Year → why it has none."""
    notes: tuple[Note, ...]

    @property
    def mul(self) -> Array:
        return np.array([excess.mul for excess in self.excesses])

    @property
    def band_low(self) -> Array:
        return np.array([excess.band.mul.low for excess in self.excesses])

    @property
    def band_high(self) -> Array:
        return np.array([excess.band.mul.high for excess in self.excesses])

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(excess.verdict for excess in self.excesses)

    @property
    def leanings(self) -> tuple[Leaning | None, ...]:
        return tuple(excess.leaning for excess in self.excesses)

    @property
    def baselines(self) -> tuple[Baseline, ...]:
        return tuple(excess.baseline for excess in self.excesses)


def verdict_history(mortality: Mortality, rule: Rule = "exact") -> VerdictHistory:
    mortality.require_single_years()
    ordinary, forecasts, left_out = ordinary_years(mortality), [], {}
    for year in mortality.years.tolist():
        try:
            mortality.row(year, counts=True)
            baseline = ordinary.baseline_for(year)
        except LifeshockError as error:
            left_out[year] = Note.from_error("no verdict", error)
            continue
        if reason := why_withheld(mortality, baseline, Span.of(year)):
            left_out[year] = reason
        else:
            forecasts.append(Forecast.of(baseline, Span.of(year)))
    backtest = Backtest(mortality, ordinary, forecasts, rule)
    left_out |= {p.start: why for p in forecasts if (why := backtest.why_withheld(p))}
    excesses = {p.start: backtest.excess(p) for p in forecasts if p.start not in left_out}
    generic = [year for year, excess in excesses.items() if excess.band.generic]
    notes = (generic_note(mortality, generic),) if generic else ()
    years = np.array(list(excesses), dtype=np.int64)
    return VerdictHistory(years, tuple(excesses.values()), left_out, notes)


@dataclass(frozen=True, eq=False)
class BaselineFit:
    """Observed against expected e0, from some years before the baseline to the shock's end."""

    years: Ints
    e0: Array
    e0_expected: Array
    """NaN before the baseline's first year, and where a trend does not reach."""
    fitted: Mask
    left_out: Mask
    """Shock years before the shock, which the baseline keeps clear of."""


def baseline_fit(mortality: Mortality, baseline: Baseline, span: Span) -> BaselineFit:
    first = min(baseline.first, span.first) - USUAL_TREND // 2
    shown = (mortality.years >= min(first, baseline.last - USUAL_TREND)) & (
        mortality.years <= max(baseline.last, span.last)
    )
    years = mortality.years[shown]
    expected = expected_e0(mortality, baseline, years.tolist())
    fitted = np.isin(years, baseline.years)
    struck = np.isin(years, list(shock_years(mortality)))
    return BaselineFit(
        years,
        mortality.tables.e0[shown],
        np.where(years >= min(baseline.first, span.first), expected, np.nan),
        fitted,
        struck & ~fitted & (years < span.first),
    )
