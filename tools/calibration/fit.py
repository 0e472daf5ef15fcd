"""The constants of the generic band, from ordinary years before those that are reported."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from core.annual.backtest import Forecast, Residual, measure
from core.annual.band import features
from core.annual.shock_years import ordinary_years
from core.baselines.years import MODELS
from core.mortality.population import Mortality
from core.types import Array

FITTED_UNTIL = 1994
_BASELINE_LENGTHS = {True: (5, 7, 10), False: (1, 3, 5)}
"""By whether the model foresees progress."""
_LAGS, _SPAN_LENGTHS = (1, 2, 3, 5, 7), (1, 3)


def _forecasts(mortality: Mortality, model: str) -> Iterator[Forecast]:
    ends = {y: run for y, run in ordinary_years(mortality).run.items() if y <= FITTED_UNTIL}
    lengths = _BASELINE_LENGTHS[MODELS[model].foresees_progress]
    for length, lag, years in product(lengths, _LAGS, _SPAN_LENGTHS):
        design = Forecast(0, tuple(range(1 - length, 1)), model, lag, lag + years - 1)
        for end, run in ends.items():
            if run > design.end - design.first:
                yield design.slid(design.end - end)


def _spread(x: Array, squared: Array, noise: Array) -> Array:
    """Maximum likelihood, by Fisher scoring, for a variance of noise² + exp(2·x·weights)."""
    weights = np.zeros(x.shape[1])
    weights[0] = np.log(squared.mean()) / 2
    for _ in range(50):
        swing = np.exp(2 * x @ weights)
        variance = noise**2 + swing
        slope = x * (2 * swing / variance)[:, None]
        weights += np.linalg.solve(slope.T @ slope, slope.T @ (squared / variance - 1))
    return weights


def constants(histories: Iterable[Mortality], model: str) -> tuple[Array, Array]:
    """The weights of the spread, and the yearly progress, for the MUL, log(1 + P) and e0."""
    found: list[tuple[Forecast, Residual]] = []
    for mortality in histories:
        found += measure(mortality, _forecasts(mortality, model)).items()
    x = np.array([features(forecast, residual) for forecast, residual in found])
    behind = np.array([forecast.behind for forecast, _ in found])
    per_rise = np.array([residual.per_rise for _, residual in found]).T
    missed = np.array([(m.mul, np.log1p(m.p_score), m.e0_change) for _, m in found]).T / per_rise
    noise = np.array([residual.noise for _, residual in found]).T / per_rise
    progress = -missed.sum(axis=-1) / behind.sum() if behind.any() else np.zeros(3)
    squared = (missed + progress[:, None] * behind) ** 2
    return np.array([_spread(x, *pair) for pair in zip(squared, noise, strict=True)]), progress
