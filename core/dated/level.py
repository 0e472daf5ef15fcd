"""How high the season of the baseline years stands in another year."""

from dataclasses import dataclass, replace

import numpy as np

from core.baselines.years import FARTHEST, SHORTEST_TREND, Baseline, carried_far, out_of_reach
from core.dated.baseline_years import FEWEST_FOR_A_LINE, SeriesBaseline
from core.dated.context import AnnualBasis
from core.dated.registration import registration
from core.dated.season import Season, line_at, year_total
from core.errors import LifeshockError
from core.notes import Note
from core.span import Span, spans
from core.types import Array, ratio

DRIFTS = "baseline drifts"
_SAME_COVERAGE = 0.01
_LOWEST_TREND = 0.5  # of the baseline's mean
# From a backtest on the World Mortality Dataset, which tests/reference repeats.
_YEARLY_SWING = 0.015  # of a year's deaths, besides Poisson noise
_BEYOND_NOISE = 3  # standard errors of the slope
_LARGE_DRIFT = 0.05  # of the expected deaths


@dataclass(frozen=True, eq=False)
class Level:
    factor: Array
    """On the season's profile, by age or for all ages."""
    label: str
    """Names what sets it."""
    method: str = ""
    trend: bool = False
    annual: Baseline | None = None
    """That of the annual death rates which play a part."""
    is_annual: bool = False
    """Those rates set it, and not the series' own deaths."""
    drift: float = 0.0
    """The log of the growth since the baseline that nothing allows for."""


def level_of(annual: AnnualBasis, season: Season, chosen: SeriesBaseline) -> Level:
    """From the annual data, else from a line through the years' totals, else their mean."""
    if annual.named:
        annual.named.require_reach([annual.year])
    if np.isfinite(season.profile).all() and annual.context.has_own_annual_data:
        try:
            if not annual.wants_progress or annual.baseline.method.foresees_progress:
                return _from_annual_data(annual, season, chosen)
        except LifeshockError as error:
            opening = "The annual data are not used for the expected deaths."
            annual.notes[Note.from_error("annual data unused", error, opening)] = None
    if chosen.trend:
        method = " and carried on by a straight line through those years' totals"
        return Level(trend_factor(annual, season), chosen.label, method, trend=True)
    annual.note(
        "no growth",
        "Expected deaths are not adjusted for population growth or ageing, which count as excess.",
    )
    return _steadied(annual, season, Level(np.ones(1), chosen.label), season.totals, "")


def trend_factor(annual: AnnualBasis, season: Season) -> Array:
    first, last = season.years[[0, -1]].tolist()
    if annual.year - last > FARTHEST:
        raise out_of_reach(spans(season.years), Span(first, last + FARTHEST), [annual.year])
    factor, by_age = season.trend_factor(annual.year), np.nansum(season.profile, axis=0)
    if by_age @ factor < _LOWEST_TREND * by_age.sum():
        raise LifeshockError(
            f"The trend of {spans(season.years)} falls to under half of those years' deaths, "
            "which no population does",
            remedy="name baseline years without a trend",
        )
    annual.notes |= dict.fromkeys(carried_far(last, annual.year))
    return factor


def _from_annual_data(annual: AnnualBasis, season: Season, chosen: SeriesBaseline) -> Level:
    """The year sums to Σ m_A·N_B, so that ageing is no excess.

    Two registers seldom count the same deaths, and the difference must not pass for a shock, so
    the series keeps the share that it had in the baseline years. Where the annual data lack those
    years, the series thus sets the level, and they give only its growth.
    """
    mortality, years, rates = annual.mortality(annual.sex), season.years.tolist(), annual.baseline
    trend = rates.method.foresees_progress
    is_annual = set(years) <= mortality.counted_years and annual.named in (None, rates)
    if is_annual:
        deaths = (mortality.deaths[mortality.row(year)] for year in years)
        theirs = np.array([annual.by_group(own, mortality.ages) for own in deaths])
        label = rates.label
    else:
        theirs = np.array([annual.expected_by_group(year) for year in years])
        pooled = replace(chosen, trend=False)
        label = f"{chosen.period} carried on by the {rates.label}" if trend else pooled.label
    share = ratio(season.recency @ season.by_year, season.recency @ theirs, 1)
    overall = float(season.recency @ season.totals / (season.recency @ theirs.sum(axis=-1)))
    if is_annual and abs(overall - 1) > _SAME_COVERAGE:
        annual.note(
            "coverage of series",
            f"In the baseline the series counts {overall:.0%} of the deaths in the annual data; "
            "expected deaths keep that share.",
            subject=annual.series.place.name,
        )
    elif is_annual and not annual.series.by_age:
        share = np.ones(1)
    total = share * annual.expected_by_group(annual.year)
    method = " and scaled for the population's size and ages"
    method += f", at the death rates of the {rates.label}" if trend else ""
    factor = ratio(total, year_total(season.profile, annual.year), 0)
    level = Level(factor, label, method, trend, rates, is_annual)
    shares = ratio(season.totals, theirs.sum(axis=-1), 1)
    return _steadied(annual, season, level, shares, " more than the annual data explain")


def _steadied(
    annual: AnnualBasis, season: Season, level: Level, sizes: Array, beyond: str
) -> Level:
    """`level` takes the years' `sizes` to be alike. They may grow or shrink beyond noise.

    A line through so few years then predicts no better than their mean, but the last year does.
    """
    years, count = season.years.astype(float), len(season.years)
    if count < 2 or not sizes.all():
        return level
    sizes = sizes / np.average(sizes, weights=season.recency if level.annual else None)
    line = max(float(line_at(years, sizes, annual.year)), _LOWEST_TREND)
    slope = float(line_at(years, sizes, 1) - line_at(years, sizes, 0))
    noise = np.sqrt((_YEARLY_SWING**2 + 1 / season.totals.mean()) / (count * years.var()))
    # A shock among the years tilts the line too, and has a warning of its own.
    shocks = {*annual.shock_years, *registration(season.series, annual.sex).months.shocks}
    if abs(slope) < _BEYOND_NOISE * noise or not shocks.isdisjoint(season.years.tolist()):
        is_telling = count >= FEWEST_FOR_A_LINE and not level.annual
        return replace(level, drift=float(np.log(line))) if is_telling else level
    period, last = spans(season.years), int(years[-1])
    text = (
        f"In the baseline years {period}, deaths {'grew' if slope > 0 else 'fell'} by about "
        f"{abs(slope):.0%} a year{beyond}."
    )
    if is_scaled := annual.named is None and count < SHORTEST_TREND:
        line /= sizes[-1]
        text += f" The years are too few for a trend, so the last, {last}, sets the level."
        level = replace(
            level,
            factor=level.factor * sizes[-1],
            label=f"{period} scaled to {last}",
            method=f"{level.method}, with the level of {last}",
            is_annual=False,
        )
    if abs(drift := float(np.log(line))) >= _LARGE_DRIFT:
        few, look = ("few", "losses") if drift > 0 else ("many", "gains")
        change = "growth" if slope > 0 else "fall"
        text += (
            f" If the {change} went on, too {few} deaths are expected, and ordinary times "
            f"look like {look}."
        )
        annual.note(DRIFTS, text, weight="warning", years=season.years.tolist(), slope=slope)
    elif is_scaled:
        annual.note(DRIFTS, text, years=season.years.tolist(), slope=slope)
    return replace(level, drift=drift)
