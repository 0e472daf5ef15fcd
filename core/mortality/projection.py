"""A population past the last year that was counted: each cohort grows older and thinner."""

import numpy as np

from core.mortality.ages import group_of, regroup, widths
from core.types import Array, Ints, ratio

_TINY = 1e-12


def aged_forward(people: Array, rates: Array, ages: Ints, years: int) -> Array:
    """The population `years` later at the same death rates, with the same births and no migration.

    >>> aged_forward(np.array([10.0, 20.0, 5.0]), np.zeros(3), np.arange(3), 1).tolist()
    [10.0, 10.0, 25.0]
    """
    single = np.arange(ages[-1] + 1)
    if len(single) > len(ages):
        people, rates = _by_single_age(people, rates, ages)
    moving_up = np.exp(-(rates[:-1] + rates[1:]) / 2)
    for _ in range(years):
        staying = people[-1] * np.exp(-rates[-1])
        people = np.concatenate([people[:1], people[:-1] * moving_up])
        people[-1] += staying
    return regroup(people, single, ages)


def _by_single_age(people: Array, rates: Array, ages: Ints) -> tuple[Array, Array]:
    """Wide groups are split along a curve, since their oldest year is not their average one."""
    single, width = np.arange(ages[-1] + 1), widths(ages)
    group, centres = group_of(single, ages), (ages + width / 2)[:-1]

    def curve(per_year: Array) -> Array:
        logs = np.log(per_year[:-1].clip(min=_TINY))
        slope = (logs[-1] - logs[-2]) / (centres[-1] - centres[-2]) if len(logs) > 1 else 0
        beyond = slope * (single + 0.5 - centres[-1]).clip(min=0)
        return np.asarray(np.exp(np.interp(single + 0.5, centres, logs) + beyond))

    def scaled(shape: Array, weights: Array | float, totals: Array) -> Array:
        return shape * ratio(totals, regroup(shape * weights, single, ages), 0)[group]

    split = scaled(curve(people / width), 1, people)
    return split, scaled(curve(rates), split, rates * people)
