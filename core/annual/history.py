"""A shock in the company of other years: is this one unusual?"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.annual.backtest import Forecast, Residual
from core.annual.intervals import Interval
from core.mortality.life_table import LifeTable
from core.mortality.population import Mortality
from core.mortality.years_lost import Loss, years_lost
from core.types import Array, Ints, Mask, Rule, ratio

YEARS_BEFORE = 20
_FEWEST_YEARS = 5
FEWEST_TO_MARK = 10
_DEVIATIONS = 2


@dataclass(frozen=True)
class OrdinaryRange:
    """Lowest and highest value in earlier years, with the same kind of baseline and lag."""

    years: tuple[int, ...]
    mul: Interval
    p_score: Interval
    e0_change: Interval


@dataclass(frozen=True, eq=False)
class History:
    years: Ints
    mul: Array
    """Each year against the year before it."""
    marked: Mask
    noise: Array
    """The Poisson standard deviation of each MUL."""


def earlier_forecasts(mortality: Mortality, forecast: Forecast) -> list[Forecast]:
    """The same comparison in each of the 20 years before that has counts, shocks included."""
    needed = {*forecast.baseline_years, *forecast.years}
    # Each hole in the data rules out the slides that would put a needed year on it.
    holes = set(range(min(needed) - YEARS_BEFORE, max(needed))) - mortality.counted_years
    barred = {year - hole for year in needed for hole in holes}
    return [forecast.slid(back) for back in range(YEARS_BEFORE, 0, -1) if back not in barred]


def ordinary_range(
    earlier: list[Forecast], residuals: Mapping[Forecast, Residual]
) -> OrdinaryRange | None:
    """None where fewer than five of the 20 years before can be computed."""
    if len(earlier) < _FEWEST_YEARS:
        return None
    columns = zip(
        *((m.mul, m.p_score, m.e0_change) for m in map(residuals.__getitem__, earlier)), strict=True
    )
    years = tuple(forecast.start for forecast in earlier)
    return OrdinaryRange(years, *(Interval(min(column), max(column)) for column in columns))


def year_on_year(mortality: Mortality, rule: Rule = "exact") -> Loss:
    """Every year but the first against the year before it."""
    return _against(mortality, mortality.tables[:-1], rule)


def _against(mortality: Mortality, before: LifeTable, rule: Rule) -> Loss:
    mortality.require_single_years()
    deaths = np.where(mortality.has_counts[:, None], mortality.deaths, np.nan)
    return years_lost(deaths[1:], mortality.exposure[1:], before, mortality.tables[1:], rule)


def chance(loss: Loss, baseline: LifeTable) -> Array:
    """The Poisson standard deviation of an MUL against one year. Both years carry noise."""
    return ratio(np.sqrt(2 * (loss.deaths_by_age * baseline.wx**2).sum(axis=-1)), loss.deaths)


def shock_history(mortality: Mortality, rule: Rule = "exact") -> History:
    """Mark a year whose MUL is clearly above zero and far above the 20 years before it.

    Far means above all of them, and two standard deviations above their mean. Years already
    marked are left out, so that one shock does not hide the next.
    """
    mortality.refresh()
    before = mortality.tables[:-1]
    loss = _against(mortality, before, rule)
    mul, noise = loss.mul, chance(loss, before)
    clear = mul > _DEVIATIONS * noise
    marked = np.zeros(len(mul), dtype=bool)
    for row in np.flatnonzero(clear).tolist():
        earlier = slice(max(0, row - YEARS_BEFORE), row)
        usual = mul[earlier][np.isfinite(mul[earlier]) & ~marked[earlier]]
        if len(usual) >= FEWEST_TO_MARK and mul[row] > usual.max():
            marked[row] = mul[row] > usual.mean() + _DEVIATIONS * usual.std(ddof=1)
    return History(mortality.years[1:], mul, marked, noise)
