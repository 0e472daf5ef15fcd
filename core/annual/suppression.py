"""How far the suppressed counts of deaths, anywhere in their ranges, could move a shock's MUL."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from core.annual.intervals import YearCompared
from core.baselines.years import Baseline
from core.mortality.population import Mortality
from core.notes import Note
from core.types import Array, Sex

SUPPRESSED = "suppressed counts"
_MATTERS = 0.05  # share of the MUL
_SHOWS = 0.005  # years; less would be written 0.00


def leeway_figures(leeway: Mapping[tuple[Sex, int], Array]) -> dict[str, float]:
    """For a note of the kind `SUPPRESSED`, which travels with the deaths through every join.

    By sex and year: how many fewer and how many more whole lifetimes the deaths could have cost.
    """
    return {
        name: round(float(size), 3)
        for (sex, year), sizes in leeway.items()
        for name, size in zip(_names(sex, year), sizes, strict=True)
        if size > 0
    }


def weight_of_a_year(baseline: Baseline, year: int) -> float:
    """The most by which a death in each baseline year moves the expected deaths, on average."""
    times = baseline.times
    return float(np.sqrt(baseline.method.variance(times, year - baseline.last) / len(times)))


def matters(change: Array, mul: float) -> bool:
    return bool(np.abs(change).max() > max(_MATTERS * abs(mul), _SHOWS))


def written(value: float, decimals: int = 2) -> str:
    """
    >>> written(-1234.6, 0), written(-0.001)
    ('−1,235', '0.00')
    """
    return f"{value:z,.{decimals}f}".replace("-", "−")


def suppression_warning(
    mortality: Mortality, reference: Mortality, years: Sequence[YearCompared]
) -> Iterator[Note]:
    notes = (*mortality.source.notes, *reference.source.notes)
    if not any(note.kind == SUPPRESSED for note in notes):
        return
    moved = np.zeros(2)
    for one in years:
        baseline, lifetimes = one.counterfactual.baseline, _leeway(mortality, one.year)
        for year in reference.counted_years.intersection(baseline.years):
            size = one.exposure.sum() / reference.exposure[reference.row(year)].sum()
            lifetimes += (
                weight_of_a_year(baseline, one.year) * size * _leeway(reference, year)[::-1]
            )
        moved += lifetimes * one.baseline_table.e0
    deaths = sum(float(one.loss.deaths) for one in years)
    mul, change = sum(float(one.loss.yll) for one in years) / deaths, moved * [-1, 1] / deaths
    if matters(change, mul):
        least, most = (mul + change).tolist()
        text = (
            "Some counts of deaths are suppressed and had to be estimated. At the ends of their "
            "ranges, the years of life lost per death (the MUL) would be about "
            f"{written(least)} or {written(most)}."
        )
        yield Note("suppression moves the MUL", text, "warning", least=least, most=most)


def _leeway(mortality: Mortality, year: int) -> Array:
    notes = [n for n in mortality.source.notes if n.kind == SUPPRESSED and year in n.years]

    def widest(sex: Sex) -> Array:
        found = [[float(note.figures.get(name, 0)) for name in _names(sex, year)] for note in notes]
        return np.asarray(np.max([[0.0, 0.0], *found], axis=0))

    own = widest(mortality.sex)
    return widest("female") + widest("male") if mortality.sex == "both" and not own.any() else own


def _names(sex: Sex, year: int) -> tuple[str, str]:
    return f"{sex} {year} less", f"{sex} {year} more"
