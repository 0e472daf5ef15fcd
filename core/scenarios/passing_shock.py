"""What a shock costs the living if it passes, and if its rates stay (after Heuveline 2023)."""

from dataclasses import dataclass

import numpy as np

from core.annual.shock import Shock
from core.mortality.ages import common_grid, regroup
from core.types import Array, Ints, ratio

_GROUPS = np.arange(0, 91, 5)  # above 90 there are too few people for a steady average


@dataclass(frozen=True, eq=False)
class CostToTheLiving:
    """Years of remaining life that a person of each age group loses on average."""

    ages: Ints
    if_lasting: Array
    """The fall in life expectancy at the group's first age: the shock's rates apply for life."""
    if_passing: Array
    """The group's years of life lost over its people: the rates apply for one year."""


def cost_to_the_living(result: Shock) -> CostToTheLiving:
    before, after = result.baseline_table, result.shock_table
    groups = common_grid(after.ages, _GROUPS)
    if len(groups) < 3:
        groups = after.ages
    lost, people = (
        regroup(counts, after.ages, groups) for counts in (result.loss.yll_by_age, result.exposure)
    )
    lasting = (before.ex - after.ex)[np.searchsorted(after.ages, groups)]
    return CostToTheLiving(groups, lasting, ratio(lost, people))
