"""How far a window of deaths from all causes strays from the expected in an ordinary year."""

from dataclasses import dataclass

import numpy as np

from core.dated.losses import PeriodLosses
from core.dated.season import Season, calendar_days, moving_sum, period_sums
from core.dated.series import DAY, Step
from core.dated.sums import new_years, window_sums
from core.span import spans
from core.types import Array, Dates, Ints, Mask, ratio

BAND_SPREADS, PEAK_SPREADS = 2, 4
_FEWEST_YEARS = 3
_REACH = 42  # days on either side
# Without years to learn from: fitted to the weekly and monthly series of 2016–2019 in the World
# Mortality Dataset, each year against the one before or against its own mean.
_OVERDISPERSION, _UNFORESEEN, _UNKNOWN_SEASON = 1.5, 0.06, 0.1
_PRIOR_RESIDUALS = 4  # months give too few residuals of their own, so some of that size join them


@dataclass(frozen=True, eq=False)
class WindowBand:
    """One value for each window."""

    method: str
    beyond: Mask
    """Far enough above the band to be called a peak."""
    mul_low: Array
    mul_high: Array
    deaths_low: Array
    deaths_high: Array


def window_firsts(edges: Dates, step: Step, window: int) -> Ints:
    """For each period, the first period of the window that ends with it; −1 if there is none."""
    if step == "day":
        return edges.searchsorted(edges[1:] - window * DAY, side="right") - 1
    return np.arange(len(edges) - 1) - (window // 7 - 1 if step == "week" else 0)


def window_band(losses: PeriodLosses, window: int, shown: Mask) -> WindowBand:
    """For the windows that end with the periods `shown`."""
    part, found = losses.part, losses.expectation
    firsts = window_firsts(part.edges, part.step, window)
    counted, ones = part.of(losses.annual.sex), np.ones(len(part.ages))
    usual = window_sums(found.deaths.sum(axis=-1), firsts)
    spread = _spread(losses, window, ones, usual, usual)
    beyond = window_sums(counted.sum(axis=-1), firsts) > usual * np.exp(PEAK_SPREADS * spread)
    years_spread, per_death = spread, np.array(losses.payll.years)
    if (weights := losses.weights) is not None:
        years, variance = (window_sums(found.deaths @ w, firsts) for w in (weights, weights**2))
        years_spread, per_death = (
            _spread(losses, window, weights, years, variance),
            ratio(years, usual),
        )
        beyond |= window_sums(counted @ weights, firsts) > years * np.exp(
            PEAK_SPREADS * years_spread
        )

    def rise(spreads: Array) -> Array:
        return np.asarray(losses.leverage * np.expm1(spreads)).clip(min=-0.99)

    mul_low, mul_high = (
        per_death * (1 - 1 / (1 + rise(side * years_spread)))
        for side in (-BAND_SPREADS, BAND_SPREADS)
    )
    expected = window_sums(losses.expected, firsts)
    low, high = (expected * (1 + rise(side * spread)) for side in (-BAND_SPREADS, BAND_SPREADS))
    method = f"from how well each of {spans(found.baseline.years)} is predicted by the others"
    if is_generic(losses):
        method = "from overdispersed Poisson noise"
    limits = (values[shown] for values in (mul_low, mul_high, low, high))
    return WindowBand(method, beyond[shown], *limits)


def is_generic(losses: PeriodLosses) -> bool:
    season = losses.expectation.season
    return season is None or len(season.years) < _FEWEST_YEARS


def _spread(
    losses: PeriodLosses, window: int, weights: Array, mean: Array, variance: Array
) -> Array:
    """Of the log of a window's weighted deaths, whose Poisson mean and variance are given."""
    # Where hardly a death is expected the log has no useful spread, so it stops at 1.
    noise = np.minimum(ratio(variance, mean**2, 1), 1)
    found, season = losses.expectation, losses.expectation.season
    unforeseen = _UNKNOWN_SEASON if found.is_even else _UNFORESEEN
    generic = np.sqrt(_OVERDISPERSION * noise + unforeseen**2)
    if season is None or is_generic(losses):
        return generic
    trend = found.baseline.trend and len(season.years) > _FEWEST_YEARS
    past = _mean_square_residual(season, window, weights, trend)[_last_days(losses.part.edges)]
    return np.where(np.isnan(past), generic, np.sqrt(np.maximum(past + found.drift**2, noise)))


def _mean_square_residual(season: Season, window: int, weights: Array, trend: bool) -> Array:
    """For each calendar day, over the baseline's windows that end within six weeks of it."""
    series, first = season.series, int(season.years[0])
    begin, after = new_years(season.years)[[0, -1]]
    low, high = series.edges.searchsorted(begin), series.edges.searchsorted(after, side="right")
    edges = series.edges[low:high]
    profiles = np.full((season.years[-1] - first + 1, 366), np.nan)
    profiles[season.years - first] = season.from_the_others(weights, trend=trend)
    firsts = window_firsts(edges, series.step, window)
    predicted = window_sums(period_sums(profiles, first, edges), firsts)
    observed = window_sums(season.deaths[low : high - 1] @ weights, firsts)
    half_a_death = weights.mean() / 2
    residuals = np.log((observed.clip(min=0) + half_a_death) / (predicted + half_a_death))
    known = np.isfinite(residuals)
    day = _last_days(edges)[known]
    squares = moving_sum(np.bincount(day, residuals[known] ** 2, 366).astype(float), _REACH)
    counts = moving_sum(np.bincount(day, minlength=366).astype(float), _REACH)
    if series.step in ("month", "quarter"):
        return (squares + _PRIOR_RESIDUALS * _UNFORESEEN**2) / (counts + _PRIOR_RESIDUALS)
    return ratio(squares, counts)


def _last_days(edges: Dates) -> Ints:
    _, days = calendar_days(edges[0], edges[-1])
    return np.asarray(days[(edges[1:] - edges[0]).astype(np.int64) - 1])
