"""What mortality would have been without the shock: a baseline's model, fitted to a table."""

from collections.abc import Iterable

import numpy as np

from core.baselines.model import Model
from core.baselines.years import MODELS, Baseline
from core.mortality.closing import closed_rates
from core.mortality.population import Mortality
from core.types import Array, Ints


class Counterfactual:
    """One baseline's death rates in a given year, and their Poisson noise."""

    def __init__(self, mortality: Mortality, baseline: Baseline) -> None:
        rows = [mortality.row(year, counts=baseline.several) for year in baseline.years]
        self.baseline = baseline
        self.has_counts = bool(mortality.has_counts[rows[0]])
        deaths, exposure = mortality.deaths[rows], mortality.exposure[rows]
        rates = mortality.rates[rows[0]]  # a single year may have rates but no counts
        if baseline.several:
            rates = closed_rates(deaths.sum(axis=0), exposure.sum(axis=0))
        self._model = baseline.method(deaths, exposure, rates, mortality.ages)

    def rates(self, year: int) -> Array:
        return self._model.rates(year - self.baseline.last)

    def draws(self, year: int, count: int, rng: np.random.Generator) -> Array:
        if not self.has_counts:
            return self.rates(year)
        return self._model.draws(year - self.baseline.last, count, rng)

    def responses(self, year: int, gradients: Array) -> Array:
        if not self.has_counts:
            return np.zeros_like(gradients)
        return self._model.responses(year - self.baseline.last, gradients)


def expected_rates(mortality: Mortality, wanted: Iterable[tuple[int, int, str, int]]) -> Array:
    """A row of rates for each (first year, last year, model, year), in one fit for each model."""
    first, last, models, year = map(np.array, zip(*wanted, strict=True))
    rates, start = np.empty((len(year), len(mortality.ages))), mortality.years[0]
    for model in set(models.tolist()):
        own = np.flatnonzero(models == model)
        # The years of a span share their baseline, which is fitted once.
        _, one_each, fit = np.unique(first[own] * 10_000 + last[own], True, True)
        rows, ahead = (
            (first[own[one_each]] - start, last[own[one_each]] - start),
            (year - last)[own],
        )
        fitted = _fitted(mortality, model, *rows)
        for distance in set(ahead.tolist()):
            rates[own[ahead == distance]] = fitted.rates(distance)[fit[ahead == distance]]
    return rates


def _fitted(mortality: Mortality, model: str, first: Ints, last: Ints) -> Model:
    """To the rows from each `first` to its `last`. Shorter runs are padded with empty years."""
    window = last[..., None] + np.arange((first - last).min(), 1)
    padding, window = window < first[..., None], np.maximum(window, first[..., None])
    # One block, which the allocator reuses from batch to batch; two it maps afresh each time.
    counts = np.empty((2, *window.shape, len(mortality.ages)))
    for out, table in zip(counts, (mortality.deaths, mortality.exposure), strict=True):
        table.take(window, axis=0, out=out, mode="clip")
    counts[:, padding] = 0
    deaths, exposure = counts
    pooled = mortality.rates[last]  # a single year may have rates but no counts
    if (several := first < last).any():
        totals = np.einsum("...ij->...j", deaths), np.einsum("...ij->...j", exposure)
        pooled = np.where(several[..., None], closed_rates(*totals), pooled)
    return MODELS[model](deaths, exposure, pooled, mortality.ages)
