"""A population that was counted anew at some ages, as after a census.

People leave an old age group by dying and enter it by ageing, so each year's population follows
from the year before. What is left over is migration, which changes slowly, or a new count.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

import numpy as np

from core.checks.annual import CALM_SINCE
from core.checks.stack import Stack, stacks
from core.mortality.ages import widths
from core.mortality.population import Mortality, Population
from core.notes import Note
from core.types import Array, Ints, ratio

_BORDERS = (45, 65, 75, 80, 85)
_YEARS_BEFORE, _FEWEST_BEFORE = 3, 2
_BEYOND_CHANCE = 2.5  # standard deviations of the deaths at those ages
# A step is measured by how far it moves the expected deaths of all ages. Within wider groups a
# large or small cohort looks like a step, until the next years show that it goes on entering.
_BY_SINGLE_AGE, _IN_GROUPS, _IN_GROUPS_AT_THE_END = 0.012, 0.016, 0.022


def rebased(population: Population, known: Collection[Note] = ()) -> list[Note]:
    """A lasting doubt for each year that steps, unless a `known` doubt is about that year."""
    return rebased_of_all([population], [known])[0]


def rebased_of_all(
    populations: Sequence[Population], known: Sequence[Collection[Note]]
) -> list[list[Note]]:
    found: list[list[Note]] = [[] for _ in populations]
    for positions, stack in stacks(populations):
        if len(stack.years) >= _FEWEST_BEFORE + 2 and stack.whole.deaths:
            told = [{year for doubt in known[at] for year in doubt.years} for at in positions]
            for place, doubt in _steps(stack, told):
                found[positions[place]].append(doubt)
    return found


def _steps(stack: Stack, told: list[set[int]]) -> Iterator[tuple[int, Note]]:
    m = stack.mortality(stack.whole.sexes[0])
    low, high, is_single = _bands(m.ages)
    if not len(low):
        return
    died = _within(m.deaths, low, high)
    extra, growth = _unexplained(m, died, low, high)
    change = np.abs(np.diff(extra, axis=0))
    effect = change * ratio(died, m.deaths.sum(axis=-1)[:, None])[2:]
    is_chance = (change * np.sqrt(died[2:]) <= _BEYOND_CHANCE).all(axis=-1)
    for row in (np.flatnonzero((effect > _BY_SINGLE_AGE).any(axis=-1) & ~is_chance) + 2).tolist():
        place, own_row = divmod(row, stack.height)
        year = int(m.years[row])
        if (
            own_row <= _FEWEST_BEFORE
            or year < CALM_SINCE
            or not told[place].isdisjoint((year - 1, year))
        ):
            continue
        own = slice(row - own_row, row - own_row + len(stack.years) - 1)
        step, limit = _step(extra[own], own_row - 1, is_single)
        if not (abs(step) * died[row] > limit * m.deaths[row].sum()).any():
            continue
        # A projection that knows nothing of a shock's deaths has no step of its own.
        step *= _step(growth[own], own_row - 1, is_single)[0] * step > step**2 / 2
        size = np.where(abs(step) * np.sqrt(died[row]) > _BEYOND_CHANCE, abs(step) * died[row], 0)
        if size.max() > limit * m.deaths[row].sum():
            # Of the bands that hold most of the step, the narrowest has the largest.
            at = int(np.where(size > 0.9 * size.max(), abs(step), 0).argmax())
            told[place].add(year)
            yield place, _doubt(m.ages, int(low[at]), int(high[at]), year, float(step[at]))


def _bands(ages: Ints) -> tuple[Ints, Ints, bool]:
    """The first column of each band and the first after it, and whether its ages are single."""
    columns = [*np.flatnonzero(np.isin(ages, _BORDERS)).tolist(), len(ages)]
    low, high = np.array(list(combinations(columns, 2)), dtype=np.int64).reshape(-1, 2).T
    single = widths(ages)[columns[0] - 1 : low.max(initial=0)] == 1
    return low, high, bool(single.all())


def _within(counts: Array, low: Ints, high: Ints) -> Array:
    up_to = counts.cumsum(axis=-1)
    return np.asarray(up_to[:, high - 1] - up_to[:, low - 1])


def _unexplained(m: Mortality, died: Array, low: Ints, high: Ints) -> tuple[Array, Array]:
    """For each year but the first: the share of each band that ageing and deaths do not explain,
    and that which ageing alone does not.
    """
    people = _within(m.exposure, low, high)
    leaving = ((m.exposure - m.deaths / 2) / widths(m.ages))[:-1]
    leaving[:, -1] = 0
    aged = leaving[:, low - 1] - leaving[:, high - 1]
    growth = np.diff(people, axis=0) - aged
    return ratio(growth + (died[1:] + died[:-1]) / 2, people[:-1]), ratio(growth, people[:-1])


def _step(extra: Array, at: int, is_single: bool) -> tuple[Array, float]:
    """How far one year lies from all that it is set against, and the limit for that."""
    before, after = (
        rows[np.isfinite(rows).all(axis=-1)]
        for rows in (extra[max(at - _YEARS_BEFORE, 0) : at], extra[at + 1 : at + 3])
    )
    if len(before) < _FEWEST_BEFORE:
        return np.zeros(extra.shape[1]), np.inf
    apart, limit = [extra[at] - np.median(before, axis=0), extra[at] - before[-1]], _BY_SINGLE_AGE
    if not is_single:
        limit = _IN_GROUPS if len(after) else _IN_GROUPS_AT_THE_END
        apart += [extra[at] - after[-1]] if len(after) else []
    agree = abs(np.sign(apart).sum(axis=0)) == len(apart)
    return np.where(agree, np.sign(apart[0]) * np.abs(apart).min(axis=0), 0), limit


def _doubt(ages: Ints, low: int, high: int, year: int, step: float) -> Note:
    band = f"{ages[low]}+" if high == len(ages) else f"{ages[low]}–{ages[high] - 1}"
    text = (
        f"In {year} the population aged {band} is {abs(step):.0%} "
        f"{'higher' if step > 0 else 'lower'} than ageing and deaths explain. A new census or "
        "another way of counting would pass for a change in mortality."
    )
    return Note("rebased", text, "doubt", years=[year], lasting=True)
