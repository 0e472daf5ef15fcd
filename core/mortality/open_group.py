"""A low open age group, spread over single ages. Each year keeps its deaths and its exposure.

One rate for everyone over 85 overstates what a shock costs: those who die in the group are older
than those who live in it, and its age mix shifts from year to year.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import exp, log

import numpy as np

from core.mortality.ages import TOP_AGE, group_of, regroup
from core.types import Array, Ints, Sex, ratio

EXTENDED_BELOW = 95
_OPEN_AGES = range(60, EXTENDED_BELOW)  # younger ages are not on the logistic curve of old age
_WIDEST_GROUP_BELOW = 10  # a wider one does not tell how many enter the open group
_LAST_AGE = 110
_SLOPE = 0.13
_GROWTH = 0.03  # a year: that of the number of people aged 85 in the HMD's countries, 1960–1994
_HIGHEST_RATE = 0.95  # logistic rates stay below 1


@dataclass(frozen=True, eq=False)
class Extension:
    """Years × single ages from the open age to 100+. Each row of shares sums to 1."""

    exposure_shares: Array
    death_shares: Array


@dataclass(frozen=True, eq=False)
class OldestDeaths:
    """Deaths by age within the open group, where the population does not go so far."""

    ages: Ints
    """From the open age on."""
    deaths: Mapping[Sex, Array]


def can_extend(ages: Ints, deaths: Array, exposure: Array) -> bool:
    fine = ages[-1] in _OPEN_AGES and ages[-1] - ages[-2] <= _WIDEST_GROUP_BELOW
    return bool(fine and _has_rate(deaths, exposure).any())


def _has_rate(deaths: Array, exposure: Array) -> Array:
    """For each year, whether its open group has a rate that the curve can meet."""
    return np.asarray((deaths[:, -1] > 0) & (deaths[:, -1] < _HIGHEST_RATE * exposure[:, -1]))


def extension(ages: Ints, deaths: Array, exposure: Array) -> Extension:
    """Logistic rates on an age mix that is followed from year to year, by cohort.

    A year without counts takes the shares of the nearest year that has them.
    """
    rise = np.exp(_SLOPE * np.arange(_LAST_AGE - ages[-1] + 1))
    usable = np.flatnonzero(_has_rate(deaths, exposure))
    entering = _entering(ages, deaths, exposure)
    mixes, rates = np.empty((2, len(usable), len(rise)))
    for i, row in enumerate(usable.tolist()):
        mix_at: Callable[[Array], Array] = _stable
        if i and usable[i - 1] == row - 1 and entering[row - 1] > 0:
            mix_at = _one_year_on(
                mixes[i - 1] * exposure[row - 1, -1], rates[i - 1], entering[row - 1]
            )
        mixes[i], rates[i] = _solved(mix_at, rise, deaths[row, -1] / exposure[row, -1])
    nearest = np.abs(np.arange(len(deaths))[:, None] - usable).argmin(axis=-1)
    return Extension(*(_shares(counts, ages[-1])[nearest] for counts in (mixes, mixes * rates)))


def with_known_deaths(found: Extension, ages: Ints, deaths: Array) -> Extension:
    """The deaths take their known ages, and the population follows them at the curve's rates."""
    open_age, kept = int(ages[0]), ages[ages <= TOP_AGE]
    single = np.arange(open_age, TOP_AGE + 1)
    factor = ratio(regroup(deaths, ages, kept), regroup(found.death_shares, single, kept), 0)
    factor = np.where(factor.sum(axis=-1, keepdims=True) > 0, factor, 1)[:, group_of(single, kept)]
    both = found.exposure_shares, found.death_shares
    return Extension(*(_shares(shares * factor, open_age) for shares in both))


def _shares(counts: Array, open_age: int) -> Array:
    """Pooled from 100 on, and in binary fractions, so that a whole count's parts sum to it."""
    above = np.cumsum(counts[:, ::-1], axis=-1)[:, ::-1][:, : TOP_AGE - open_age + 1]
    return -np.diff(np.round(above / above[:, :1] * 2**30), append=0) / 2**30


def _stable(rates: Array) -> Array:
    """The mix of a first year, of which no earlier year tells."""
    thinning = rates + _GROWTH
    mix = np.exp(thinning / 2 - np.cumsum(thinning))
    mix[-1] /= -np.expm1(-thinning[-1])
    return mix


def _one_year_on(people: Array, rates: Array, entering: float) -> Callable[[Array], Array]:
    """Each cohort is thinned for half a year at last year's rate, and for half at this year's."""
    left = people * np.exp(-rates / 2)
    older = np.concatenate([[entering], left[:-1]])
    older[-1] += left[-1]
    return lambda new_rates: older * np.exp(-new_rates / 2)


def _solved(mix_at: Callable[[Array], Array], rise: Array, rate: float) -> tuple[Array, Array]:
    """The age mix and the rates z/(1+z), z = k·rise, that give the group's rate."""

    def at(log_k: float) -> tuple[Array, Array, float]:
        z = exp(log_k) * rise
        rates = z / (1 + z)
        mix = mix_at(rates)
        mix /= mix.sum()
        mean = float(mix @ rates)
        return mix, rates, log(mean / (1 - mean) * (1 - rate) / rate)

    # The secant method: on these scales the curve is nearly a straight line.
    log_k, slope = log(rate / (1 - rate)) - 0.6, 0.8
    mix, rates, error = at(log_k)
    for _ in range(30):
        if abs(error) < 1e-8:
            break
        step, before = -error / slope, error
        log_k += step
        mix, rates, error = at(log_k)
        slope = max((error - before) / step, 0.02)
    return mix, rates


def _entering(ages: Ints, deaths: Array, exposure: Array) -> Array:
    """Each year's people in the last single age below the open group, half a year later."""
    people, died = (_last_single_age(ages, counts) for counts in (exposure, deaths))
    return np.asarray(people * np.exp(-ratio(died, people).clip(0, 1) / 2))


def _last_single_age(ages: Ints, counts: Array) -> Array:
    """From a cubic through the cumulative counts of the last three closed groups."""
    if ages[-1] - ages[-2] == 1:
        return counts[:, -2]
    knots = (ages[-4:] - ages[-1]).astype(float)
    above = np.cumsum(counts[:, -2 : -len(knots) - 1 : -1], axis=-1)[:, ::-1]
    powers = np.arange(1, len(knots))
    weights = np.linalg.solve((knots[:-1, None] ** powers).T, (-1.0) ** powers)
    even = counts[:, -2] / -knots[-2]
    return np.asarray(np.clip(above @ weights, 0.2 * even, 2 * even))
