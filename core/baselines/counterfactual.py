"""What mortality would have been without the shock: a baseline's model, fitted to a table."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from core.baselines.model import Model, Times
from core.baselines.years import MODELS, Baseline, TrendOutOfReach, out_of_reach
from core.memo import once_per_fingerprint
from core.mortality.closing import closed_rates
from core.mortality.population import Mortality
from core.span import Span, spans
from core.types import Array

_FARTHEST_E0 = 10  # years of life expectancy


class Counterfactual:
    """One baseline's death rates in a given year, and their Poisson noise."""

    def __init__(self, mortality: Mortality, baseline: Baseline) -> None:
        rows = [mortality.row(year, counts=baseline.several) for year in baseline.years]
        self.baseline, self._mortality = baseline, mortality
        self._reached: dict[int, bool] = {}
        self.has_counts = bool(mortality.has_counts[rows[0]])
        deaths, exposure = np.zeros((2, baseline.last - baseline.first + 1, len(mortality.ages)))
        own = np.array(rows) - rows[0]  # a skipped year stays empty, and so has no weight
        deaths[own], exposure[own] = mortality.deaths[rows], mortality.exposure[rows]
        rates = mortality.rates[rows[0]]  # a single year may have rates but no counts
        if baseline.several:
            rates = closed_rates(deaths.sum(axis=0), exposure.sum(axis=0))
        self._model = baseline.method(deaths, exposure, rates, mortality.ages)

    def rates(self, year: int) -> Array:
        self.require_reach([year])
        return self._model.rates(year - self.baseline.last)

    def draws(self, year: int, count: int, rng: np.random.Generator) -> Array:
        if not self.has_counts:
            return self.rates(year)
        return self._model.draws(year - self.baseline.last, count, rng)

    def responses(self, year: int, gradients: Array) -> Array:
        if not self.has_counts:
            return np.zeros_like(gradients)
        return self._model.responses(year - self.baseline.last, gradients)

    def reaches(self, year: int) -> bool:
        """A trend goes ten years at most, and only while it stays believable."""
        baseline, mortality = self.baseline, self._mortality
        if not baseline.method.foresees_progress:
            return True
        if year not in self._reached:
            self._reached[year] = baseline.reaches(year) and is_believable(
                mortality,
                baseline.years,
                float(mortality.table_of(self._model.rates(year - baseline.last)).e0),
            )
        return self._reached[year]

    def require_reach(self, years: Collection[int]) -> None:
        if all(map(self.reaches, years)):
            return
        baseline, start = self.baseline, self._mortality.years[0]
        own = [year for year in baseline.reach.years if year >= start and self.reaches(year)]
        reach = Span(min(own, default=baseline.last), max(own, default=baseline.last))
        failing = [year for year in years if not self.reaches(year)]
        if not any(map(baseline.reaches, failing)):
            raise out_of_reach(baseline.period, baseline.reach, years, reach)
        raise TrendOutOfReach.of(too_steep(baseline, failing), failing, reach)


@once_per_fingerprint
def _life_expectancies(mortality: Mortality) -> Array:
    return mortality.tables.e0.copy()


def is_believable(mortality: Mortality, baseline_years: Sequence[int], expected_e0: float) -> bool:
    """Epidemics can tilt a trend until it expects a life of 120 years, or of one."""
    e0, start = _life_expectancies(mortality), int(mortality.years[0])
    if abs(expected_e0 - e0[baseline_years[-1] - start]) <= _FARTHEST_E0:
        return True  # as nearly always, and a band asks this of hundreds of trends
    own = e0[np.array(baseline_years) - start]
    return bool(own.min() - _FARTHEST_E0 <= expected_e0 <= own.max() + _FARTHEST_E0)


def too_steep(baseline: Baseline, years: Iterable[int]) -> str:
    return (
        f"The trend of {baseline.period} is too steep to carry to {spans(years)}, since it moves "
        "life expectancy over ten years away from that of all its own years"
    )


def expected_rates(mortality: Mortality, wanted: Sequence[tuple[int, Times, str, int]]) -> Array:
    """A row of rates for each (last year, times, model, year), in one fit for each model."""
    rates = np.empty((len(wanted), len(mortality.ages)))
    for model in {cell[2] for cell in wanted}:
        # The years of a span share their baseline, which is fitted once.
        baselines: dict[tuple[int, Times], int] = {}
        own, fit, ahead = np.array(
            [
                (row, baselines.setdefault((last, times), len(baselines)), year - last)
                for row, (last, times, name, year) in enumerate(wanted)
                if name == model
            ]
        ).T
        fitted = _fitted(mortality, model, list(baselines))
        for distance in set(ahead.tolist()):
            rates[own[ahead == distance]] = fitted.rates(distance)[fit[ahead == distance]]
    return rates


def _fitted(mortality: Mortality, model: str, baselines: Sequence[tuple[int, Times]]) -> Model:
    """To each (last year, times). Skipped years are empty, as are those before a shorter one."""
    last = np.array([year for year, _ in baselines]) - mortality.years[0]
    designs: dict[Times, int] = {}
    design = [designs.setdefault(times, len(designs)) for _, times in baselines]
    used = np.zeros((len(designs), 1 - min(times[0] for times in designs)), dtype=bool)
    for row, times in zip(used, designs, strict=True):
        row[np.array(times) - 1] = True
    window, used = last[:, None] + np.arange(1 - used.shape[-1], 1), used[design]
    # One block, which the allocator reuses from batch to batch; two it maps afresh each time.
    counts = np.empty((2, *window.shape, len(mortality.ages)))
    for out, table in zip(counts, (mortality.deaths, mortality.exposure), strict=True):
        table.take(window, axis=0, out=out, mode="clip")
    counts[:, ~used] = 0
    deaths, exposure = counts
    pooled = mortality.rates[last]  # a single year may have rates but no counts
    if (several := used.sum(axis=-1) > 1).any():
        totals = np.einsum("...ij->...j", deaths), np.einsum("...ij->...j", exposure)
        pooled = np.where(several[..., None], closed_rates(*totals), pooled)
    return MODELS[model](deaths, exposure, pooled, mortality.ages)
