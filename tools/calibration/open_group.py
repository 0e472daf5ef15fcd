"""What is lost by cutting a table at a low open group, and what the extension gives back."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.annual.shock import shock
from core.baselines.years import Baseline
from core.mean_ages.over_time import trends
from core.mortality.ages import ABRIDGED_AGES
from core.mortality.population import Mortality
from core.types import Array

YEAR, _SMALLEST_MUL = 2020, 0.5


@dataclass(frozen=True, eq=False)
class Errors:
    mul: Array
    """Relative, in the countries whose MUL of 2020 against 2019 is above 0.5."""
    mad_st: Array
    """In years, in 2020, in every country."""


def cut_at(mortality: Mortality, open_age: int, five_years: bool) -> Mortality:
    ages = ABRIDGED_AGES if five_years else mortality.ages
    return mortality.regrouped(ages[ages <= open_age])


def _figures(mortality: Mortality) -> tuple[float, float]:
    mul = shock(mortality, Baseline(YEAR - 1, YEAR - 1), YEAR, quick=True).mul
    return mul, trends(mortality).mad_st[mortality.row(YEAR)]


def errors(pairs: Iterable[tuple[Mortality, Mortality]]) -> Errors:
    """Of the second table of each pair against the first, the full one."""
    full, coarse = np.array([[_figures(table) for table in pair] for pair in pairs]).swapaxes(0, 1)
    struck = full[:, 0] > _SMALLEST_MUL
    return Errors(coarse[struck, 0] / full[struck, 0] - 1, coarse[:, 1] - full[:, 1])


def errors_when_cut(
    histories: Iterable[Mortality], open_age: int, five_years: bool, extended: bool = True
) -> Errors:
    pairs = ((full, cut_at(full, open_age, five_years)) for full in histories)
    return errors((full, coarse.extended() if extended else coarse) for full, coarse in pairs)
