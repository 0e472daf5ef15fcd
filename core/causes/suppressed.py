"""How far suppressed counts, anywhere in their ranges, could move each cause's part of a shock."""

from dataclasses import dataclass

import numpy as np

from core.annual.shock import Shock
from core.annual.suppression import weight_of_a_year
from core.causes.table import Cause, CauseMortality
from core.mortality.ages import overlap
from core.mortality.population import counts_of
from core.types import Array, ratio

_NOTHING = 0.05  # deaths


@dataclass(frozen=True, eq=False)
class Leeway:
    """Causes × 2: what the ends of the ranges would add to each cause's figure, the lower first."""

    excess_deaths: Array
    mul: Array


def leeway_of(
    shock: Shock, causes: tuple[Cause, ...], divided: CauseMortality, reference: CauseMortality
) -> Leeway | None:
    """None if no suppressed count bears on the comparison. `reference` has the baseline's years."""
    if not (divided.table.suppressed or reference.table.suppressed):
        return None
    deaths, yll = np.zeros((2, len(causes))), np.zeros((2, len(causes)))
    for one in shock.each_year or (shock,):
        moved = _by_age(divided, one, one.year, causes)
        years = np.intersect1d(reference.years, one.baseline.years).tolist()
        weight = weight_of_a_year(one.baseline, one.year) * len(one.baseline.years) / len(years)
        for year in years:
            people = reference.mortality.regrouped(one.shock_table.ages)
            size = ratio(one.exposure, people.exposure[people.row(year)], 0)
            moved += weight * size * _by_age(reference, one, year, causes)[::-1]
        deaths += moved.sum(axis=-1)
        yll += moved @ one.baseline_table.wx
    if deaths.max() < _NOTHING:
        return None
    return Leeway(deaths.T * [-1, 1], yll.T * [-1, 1] / shock.loss.deaths)


def _by_age(side: CauseMortality, shock: Shock, year: int, causes: tuple[Cause, ...]) -> Array:
    """2 × causes × the shock's ages: how many fewer and how many more may have died that year."""
    found, ages = side.table.suppressed, shock.shock_table.ages
    if found is None or year not in found.years:
        return np.zeros((2, len(causes), len(ages)))
    row, nothing = found.years.tolist().index(year), np.zeros_like(next(iter(found.less.values())))
    less, more = (counts_of(v, side.mortality.sex, nothing)[row] for v in (found.less, found.more))
    own, wider = (
        np.array([[cause.name == other.name for other in members] for cause in causes], float)
        for members in zip(*found.pairs, strict=True)
    )
    ends = np.nan_to_num([less, more])
    deaths = side.during([year]).listing(causes).regrouped(ages).deaths[0]
    moved = (own @ ends + wider @ ends[::-1]) @ overlap(ages, found.ages, deaths.sum(axis=0))
    # No cause has fewer deaths than none, nor more than all.
    return np.asarray(np.minimum(moved, [deaths, deaths.sum(axis=0) - deaths]))
