"""Standard populations, and the externally standardized MUL (Heuveline 2023, A12–A15)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.mortality.ages import ABRIDGED_AGES, common_grid, overlap, regroup
from core.mortality.life_table import LifeTable
from core.mortality.years_lost import Loss, years_lost
from core.types import Array, Ints, Rule


@dataclass(frozen=True, eq=False)
class Standard:
    name: str
    ages: Ints
    weights: Array

    def shares(self, table: LifeTable) -> Array:
        """The standard on the table's grid, summing to 1; within a group it follows L."""
        return self.weights @ overlap(table.ages, self.ages, table.Lx) / float(self.weights.sum())


def _by_five_years(name: str, weights: str) -> Standard:
    values = np.array(weights.split(), dtype=float)
    return Standard(name, np.arange(len(values)) * 5, values)


STANDARDS = {
    "who": _by_five_years(
        "WHO 2000–2025",
        "88569 86870 85970 84670 82171 79272 76073 71475 65877 60379 53681 45484 37187 29590 "
        "22092 15195 9097 4398 1500 400 50",
    ),
    "europe": _by_five_years(
        "European 2013",
        "5000 5500 5500 5500 6000 6000 6500 7000 7000 7000 7000 6500 6000 5500 5000 4000 2500 "
        "1500 1000",
    ),
    "us": _by_five_years(
        "US 2000",
        "69135 72533 73032 72169 66478 64529 71044 80762 81851 72118 62716 48454 38793 34264 "
        "31773 26999 17842 15508",
    ),
}


def mean_stationary(tables: Sequence[LifeTable]) -> Standard:
    """The mean L of several populations (the second standard of Brand and others 2019)."""
    ages = common_grid(ABRIDGED_AGES, *(table.ages for table in tables))
    weights = np.mean([regroup(table.Lx, table.ages, ages) for table in tables], axis=0)
    return Standard("mean life-table", ages, weights)


def standardized_loss(
    baseline: LifeTable, shock: LifeTable, standard: Standard, rule: Rule = "exact"
) -> Loss:
    """The loss among one standard person: `deaths` is the ASCDR and `yll` the YLL rate."""
    shares = standard.shares(baseline)
    return years_lost(shock.mx * shares, shares, baseline, shock, rule)
