"""The ordinary band: what a baseline misses by, in 95 of 100 years without a shock.

Where a place has too few ordinary years of its own, a generic band stands in: that of populations
of the same size and level of mortality.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import exp, expm1, hypot, inf, log, log1p, sqrt

from core.annual.backtest import Forecast, Residual
from core.annual.intervals import Interval, Z

_CALM_E0 = 75  # above it the swings shrink no further: influenza and heat remain
_MIDDLING_DEATHS = 100_000
PROGRESS = (0.0178, 0.0113, 0.0147)
"""The yearly fall in log death rates, for a model that does not foresee it."""

FEWEST_FORECASTS = 8
_Z_INNER = 1.281552  # 80 %
# A verdict tests both the MUL and the P-score, so chance gets two tries at leaving a band:
# 97.5 % for each is at least 95 % for both, and 90 % is at least 80 %.
_FOR_TWO_TRIES = {Z: 2.241403, _Z_INNER: 1.644854}


def features(forecast: Forecast, residual: Residual) -> tuple[float, ...]:
    distance = forecast.behind or forecast.ahead
    level = max(_CALM_E0 - residual.e0_expected, 0) / 10
    size = log(residual.expected_deaths / len(forecast.years) / _MIDDLING_DEATHS)
    # Under high mortality epidemics swing a small population more than chance alone does.
    return 1.0, level, log(distance), log(len(forecast.years)), level * size


def centres_and_spreads(forecast: Forecast, residual: Residual) -> list[tuple[float, float]]:
    """Mean and standard deviation of the MUL, of log(1 + P) and of the change in e0."""
    x, found = features(forecast, residual), []
    for weights, progress, noise, per_rise in zip(
        forecast.method.spread, PROGRESS, residual.noise, residual.per_rise, strict=True
    ):
        swing = exp(sum(w * value for w, value in zip(weights, x, strict=True)))
        found.append((-progress * forecast.behind * per_rise, hypot(noise, swing * per_rise)))
    return found


@dataclass(frozen=True)
class Band:
    mul: Interval
    p_score: Interval
    e0_change: Interval
    generic: bool
    """Too few past forecasts: the band is that of populations of this size and mortality."""
    years: tuple[int, ...]
    """The past forecasts, each by the first year that was set against its baseline."""
    misses: tuple[float, ...]
    """Their MULs."""
    inner_mul: Interval
    inner_p_score: Interval
    """The bands that hold 80 of 100 ordinary years."""


def band(
    forecast: Forecast, past: Sequence[Forecast], residuals: Mapping[Forecast, Residual]
) -> Band:
    """Never narrower than the Poisson noise of the forecast itself."""
    own, earlier = residuals[forecast], [residuals[p] for p in past]
    muls = tuple(residual.mul for residual in earlier)
    generic = len(past) < FEWEST_FORECASTS
    if generic:
        freedom, spreads = inf, centres_and_spreads(forecast, own)
    else:
        unbiased = forecast.method.foresees_progress
        columns = muls, [log1p(m.p_score) for m in earlier], [m.e0_change for m in earlier]
        freedom = len(past) if unbiased else len(past) - 1
        spreads = [_centre_and_spread(column, unbiased) for column in columns]

    def limits(z: float) -> tuple[Interval, Interval, Interval]:
        t = student_t(freedom, z)
        mul, log_p, e0_change = (
            _around(centre, max(t * spread, _FOR_TWO_TRIES[z] * noise))
            for (centre, spread), noise in zip(spreads, own.noise, strict=True)
        )
        return mul, Interval(expm1(log_p.low), expm1(log_p.high)), e0_change

    return Band(*limits(Z), generic, tuple(p.start for p in past), muls, *limits(_Z_INNER)[:2])


def _around(centre: float, reach: float) -> Interval:
    return Interval(centre - reach, centre + reach)


def _centre_and_spread(values: Sequence[float], unbiased: bool) -> tuple[float, float]:
    """A model that foresees progress should miss by nothing on average; any other lags behind."""
    n = len(values)
    if unbiased:
        return 0.0, hypot(*values) / sqrt(n)
    mean = sum(values) / n
    deviation = hypot(*(value - mean for value in values)) / sqrt(n - 1)
    return mean, deviation * sqrt(1 + 1 / n)


@cache
def student_t(freedom: float, z: float = Z) -> float:
    """The percentile of Student's t that `z` is of the normal (Abramowitz and Stegun 1964, 26.7.5).

    >>> round(student_t(7), 3), round(student_t(20), 3), round(student_t(8, 1.281552), 3)
    (2.365, 2.086, 1.397)
    """
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term / freedom**power for power, term in enumerate(terms, 1))
