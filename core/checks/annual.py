"""Signs that annual figures are wrong. They are flagged and never changed.

The limits lie beyond what wars, famines and epidemics did in the Human Mortality Database.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.checks.outliers import beyond_chance, is_code, outliers
from core.checks.stack import Stack, stacks
from core.mortality.ages import age_labels, widths
from core.mortality.population import Mortality, Population
from core.notes import Note
from core.span import spans
from core.types import Array, Ints, Mask, Sex, ratio

_REACH, _FEWEST_NEAR = 5, 3
CALM_SINCE = 1960
"""Before it, wars, famines and new borders moved the figures much further."""
_PANDEMIC = range(2020, 2023)
_SHORT, _SHORT_IN_TURMOIL = 0.85, 0.55
_JUMP, _JUMP_IN_TURMOIL = 0.045, 0.3
_USUAL_GROWTH = (0.0, 0.03)
_FEWEST_PEOPLE = 5000

Measure: TypeAlias = Literal["deaths", "population", "rates"]
Found: TypeAlias = Iterator[tuple[int, Note]]
"""Each with its row in the stack."""

_E0_RANGE = (10, 95)
_OLD, _LOWEST_OLD_RATE = 80, 0.04
_FEWEST_DEATHS = 30
_SEXES_APART = 0.05
_SAID_ONE_BY_ONE = 2
_WHO: dict[Sex, str] = {"both": "people", "female": "women", "male": "men"}


def short_years(m: Mortality) -> Iterator[tuple[int, int, float]]:
    """The row of each such year, that of the best year near it, and its rates' share of that one's.

    A fall after a shock is no sign, so a year must lie below all that are near it.
    """
    rows = np.flatnonzero(m.has_counts)
    shares = ratio(m.deaths[rows].sum(axis=-1)[:, None], m.exposure[rows] @ m.rates[rows].T)
    usable = np.abs(rows[:, None] - rows) <= _REACH
    np.fill_diagonal(usable, False)
    for i in reversed(range(len(rows))):
        near = np.flatnonzero(usable[i])
        if not len(near) or (near[0] > i and len(near) < _REACH - 1):
            continue  # the years after the first may all be a shock
        best = near[::-1][shares[i, near[::-1]].argmax()]
        if shares[i, best] >= _SHORT:
            continue
        years, deaths = m.years[rows[near]], m.deaths[rows[i]].sum()
        is_calm = years[0] >= CALM_SINCE - _REACH and not set(years) <= set(_PANDEMIC)
        limit = _SHORT if is_calm else _SHORT_IN_TURMOIL
        if shares[i, best] < limit and beyond_chance(deaths, deaths / shares[i, best]):
            usable[:, i] = False
            yield int(rows[i]), int(rows[best]), float(shares[i, best])


def population_jumps(m: Mortality) -> Iterator[tuple[int, bool]]:
    """The row of each year that jumps, and whether the new level lasts."""
    jump, limit = _jumps_and_limits(m.years, m.exposure, m.rates, m.has_counts)
    found = np.flatnonzero(abs(jump) > limit).tolist()
    while found:
        i = found.pop(0)
        returns = found[:1] == [i + 1] and abs(jump[i] + jump[i + 1]) < limit[i]
        if returns:
            found.pop(0)
        yield i + 1, not returns


def _jumps_and_limits(
    years: Ints, exposure: Array, rates: Array, has_counts: Mask
) -> tuple[Array, Array]:
    """Migrants are young, so the population must jump at the ages at which people die as well."""
    people = np.where(has_counts, exposure.sum(axis=-1), np.nan)
    before, after = people[..., :-1], people[..., 1:]
    at_risk = ratio(
        (rates[..., :-1, :] * exposure[..., 1:, :]).sum(-1), (rates * exposure).sum(-1)[..., :-1]
    )
    of_all, of_old = (_unusual(np.log(growth)) for growth in (ratio(after, before), at_risk))
    jump = np.where(of_all * of_old > 0, np.sign(of_all) * np.minimum(abs(of_all), abs(of_old)), 0)
    is_calm = (years[1:] >= CALM_SINCE) & ~(np.fmax(before, after) < _FEWEST_PEOPLE)
    return jump, np.where(is_calm, _JUMP, _JUMP_IN_TURMOIL)


def _unusual(growth: Array) -> Array:
    """How far each year's growth lies from the median of the years near it."""
    unusual = growth - np.clip(growth, *_USUAL_GROWTH)
    is_steep = abs(growth) > _JUMP / 2
    if growth.shape[-1] <= _FEWEST_NEAR or not is_steep.any():
        return unusual
    margin = np.full((*growth.shape[:-1], _REACH), np.nan)
    windows = sliding_window_view(np.concatenate([margin, growth, margin], -1), 2 * _REACH + 1, -1)
    near = np.delete(windows, _REACH, axis=-1)
    is_steep &= np.isfinite(near).sum(axis=-1) >= _FEWEST_NEAR
    if is_steep.any():
        unusual[is_steep] = growth[is_steep] - np.nanmedian(near[is_steep], axis=-1)
    return unusual


def findings(population: Population) -> list[Note]:
    """For each year, the first doubt that is found: the others often follow from it.

    One about a single figure says where that stands: `measure`, `sex`, `year` and `age`.
    """
    return findings_of_all([population])[0]


def findings_of_all(populations: Sequence[Population]) -> list[list[Note]]:
    by_year: list[dict[tuple[int, ...], Note]] = [{} for _ in populations]
    for positions, stack in stacks(populations):
        for row, finding in _findings(stack):
            by_year[positions[row // stack.height]].setdefault(finding.years, finding)
    return [_gathered([own[years] for years in sorted(own)]) for own in by_year]


def _findings(stack: Stack) -> Found:
    by_sex = [stack.mortality(sex) for sex in stack.whole.sexes]
    given = [m for m in by_sex if m.sex != "both"] or by_sex
    given += [m for m in by_sex if m not in given and m.sex in stack.whole.deaths]
    wrong = [
        *(f for check in (_odd_figures, _too_many_deaths) for m in given for f in check(m)),
        *_parts_and_whole(stack.whole, stack.year_of_row),
        *(f for m in given for f in _old_age(m)),
    ]
    yield from wrong
    sound = [_without(m, [row for row, _ in wrong]) for m in by_sex]
    m = sound[0]
    tables = map(stack.apart, (m.exposure, m.rates, m.has_counts))
    jump, limit = _jumps_and_limits(stack.years, *tables)
    yield from _by_place(_jumps, stack, m, abs(jump) > limit)
    for m in sound:
        is_low = _lie_low(*map(stack.apart, (m.deaths, m.exposure, m.rates)))
        yield from _by_place(_short_years, stack, m, is_low)
    for m in given:
        yield from _life_expectancy(m)


def _by_place(
    check: Callable[[Mortality], Iterator[Note]], stack: Stack, m: Mortality, is_suspect: Mask
) -> Found:
    """A check that follows a place through its years, for those that have a suspect one."""
    for place in np.flatnonzero(is_suspect.any(axis=-1)).tolist():
        for finding in check(stack.one(m, place)):
            yield place * stack.height, finding


def _lie_low(deaths: Array, exposure: Array, rates: Array) -> Mask:
    """The years that `short_years` would look at more closely."""
    died, rows = deaths.sum(axis=-1), np.arange(deaths.shape[-2])
    shares = ratio(died[..., None], exposure @ np.swapaxes(rates, -1, -2))
    is_near = (np.abs(rows[:, None] - rows) <= _REACH) & (rows[:, None] != rows)
    share = np.fmax.reduce(np.where(is_near, shares, np.nan), axis=-1)
    return np.asarray((share < _SHORT) & beyond_chance(died, ratio(died, share)))


def _without(m: Mortality, rows: list[int]) -> Mortality:
    """A year with a wrong figure is no measure for the years around it."""
    if not rows:
        return m
    deaths = m.deaths.astype(float)
    deaths[rows] = np.nan
    return replace(m, deaths=deaths)


def _gathered(found: list[Note]) -> list[Note]:
    """A sign that recurs is told once, for the last year that has it."""
    gathered = []
    for kind in dict.fromkeys(finding.kind for finding in found):
        own = [finding for finding in found if finding.kind == kind]
        if len(own) <= _SAID_ONE_BY_ONE or kind == "jump":
            gathered += own
            continue
        others = [year for finding in own[:-1] for year in finding.years]
        text = f"{own[-1].text} The like is found in {spans(others)}."
        gathered.append(own[-1].changed(text=text, years=(*others, *own[-1].years)))
    return gathered


def _cells(mask: Mask) -> Iterator[tuple[int, int]]:
    """The first in each year."""
    for row in np.flatnonzero(mask.any(axis=-1)).tolist():
        yield row, int(mask[row].argmax())


def _at(kind: str, text: str, year: int, measure: Measure, sex: Sex, age: int) -> Note:
    year, age = int(year), int(age)
    return Note(kind, text, "doubt", years=[year], measure=measure, sex=sex, year=year, age=age)


def _group(m: Mortality, column: int) -> str:
    return f"{_WHO[m.sex]} aged {age_labels(m.ages[column : column + 2])[0]}"


def _odd_figures(m: Mortality) -> Found:
    width = np.where(np.isfinite(widths(m.ages)), widths(m.ages), 5) * np.ones_like(m.exposure)
    odd_people = outliers(m.exposure, width, m.ages)
    exposure = np.where(odd_people, np.nan, m.exposure)
    tables: tuple[tuple[Measure, Array, Mask, str], ...] = (
        ("population", m.exposure, odd_people, ""),
        ("deaths", m.deaths, outliers(m.deaths, exposure, m.ages), "deaths of "),
    )
    for measure, counts, odd, what in tables:
        for row, column in _cells(odd):
            count = counts[row, column]
            others = [r for r in (row - 1, row + 1) if 0 <= r < len(counts)]
            against = [
                f", against {counts[r, column]:,.0f} in {m.years[r]}"
                for r in others
                if np.isfinite(counts[r, column]) and not odd[r, column]
            ]
            kind, verdict = "odd figure", "that fits none of the figures around it"
            if is_code(count):
                kind, verdict = "missing code", "that looks like a code for a missing figure"
            text = (
                f"In {m.years[row]} there are {count:,.0f} {what}{_group(m, column)}"
                f"{''.join(against[:1])}: {verdict}."
            )
            yield row, _at(kind, text, m.years[row], measure, m.sex, m.ages[column])


def _too_many_deaths(m: Mortality) -> Found:
    """Infants and the very old can die faster than once a person-year, but not much faster."""
    is_sparse = (m.ages >= 100) | ((m.ages >= 90) & (widths(m.ages) == 1))
    most = np.where(is_sparse, 2, np.where(m.ages == 0, 1.5, 1))
    spare = np.where(m.ages >= _OLD, _FEWEST_DEATHS, 5)
    for row, column in _cells(m.deaths > most * m.exposure + spare):
        text = (
            f"In {m.years[row]} there are {m.deaths[row, column]:,.0f} deaths among "
            f"{m.exposure[row, column]:,.0f} {_group(m, column)}: more deaths than people."
        )
        yield (
            row,
            _at("more deaths than people", text, m.years[row], "deaths", m.sex, m.ages[column]),
        )
    if m.published_rates is not None:
        for row, column in _cells((m.published_rates > most) & (m.ages < _OLD)):
            text = (
                f"In {m.years[row]} the death rate of {_group(m, column)} is "
                f"{m.published_rates[row, column]:,.1f}: more deaths than people."
            )
            yield row, _at("rate above one", text, m.years[row], "rates", m.sex, m.ages[column])


def _parts_and_whole(population: Population, years: Ints) -> Found:
    """Unknown sex may make the total a little larger than its parts, but never smaller."""
    tables: dict[Measure, dict[Sex, Array]] = {
        "deaths": dict(population.deaths),
        "population": dict(population.exposure),
    }
    for measure, table in tables.items():
        if "both" not in table or len(table) == 1:
            continue
        whole = table.pop("both")
        parts = np.sum(list(table.values()), axis=0)
        apart = np.abs(parts - whole) > _SEXES_APART * whole + _FEWEST_DEATHS
        for row, column in _cells(apart & ((parts > whole) | (len(table) == 2))):
            year, who = int(years[row]), " and ".join(_WHO[sex] for sex in table)
            label = age_labels(population.ages)[column]
            text = (
                f"In {year} the figures for the {measure} of {who} aged {label} "
                f"come to {parts[row, column]:,.0f}, but that for both sexes is "
                f"{whole[row, column]:,.0f}."
            )
            yield (
                row,
                _at("sexes and total differ", text, year, measure, "both", population.ages[column]),
            )


def _old_age(m: Mortality) -> Found:
    if m.ages[-1] < _OLD:
        return
    first = int(np.searchsorted(m.ages, min(m.ages[-1], 90)))
    died, lived = (table[:, first:].sum(axis=-1) for table in (m.deaths, m.exposure))
    low = (died < _LOWEST_OLD_RATE * lived) & beyond_chance(died, 3 * _LOWEST_OLD_RATE * lived)
    for row in np.flatnonzero(low & m.has_counts).tolist():
        text = (
            f"In {m.years[row]} only {died[row]:,.0f} of {lived[row]:,.0f} {_WHO[m.sex]} aged "
            f"{m.ages[first]}+ die, which gives a life expectancy of {m.tables.ex[row, 0]:,.0f} "
            "years: no population has so low a death rate at that age."
        )
        yield row, _at("too few old deaths", text, m.years[row], "deaths", m.sex, m.ages[first])


def _life_expectancy(m: Mortality) -> Found:
    e0 = m.tables.ex[:, 0]
    for row in np.flatnonzero((e0 < _E0_RANGE[0]) | (e0 > _E0_RANGE[1])).tolist():
        text = (
            f"In {m.years[row]} the life expectancy of {_WHO[m.sex]} comes to {e0[row]:,.1f} "
            "years, far outside human experience."
        )
        yield row, Note("impossible life expectancy", text, "doubt", years=[m.years[row]])


def _short_years(m: Mortality) -> Iterator[Note]:
    for row, other, share in short_years(m):
        year, whose = int(m.years[row]), "" if m.sex == "both" else f" of {_WHO[m.sex]}"
        text = (
            f"{year} looks incomplete: it has {m.deaths[row].sum():,.0f} deaths{whose}, against "
            f"{m.deaths[other].sum():,.0f} in {m.years[other]}, and death rates {1 - share:.0%} "
            "lower."
        )
        yield Note("short year", text, "doubt", years=[year])


def _jumps(m: Mortality) -> Iterator[Note]:
    people, deaths = m.exposure.sum(axis=-1), m.deaths.sum(axis=-1)
    for row, lasting in population_jumps(m):
        year, change = int(m.years[row]), float(ratio(people[row], people[row - 1])) - 1
        text = (
            f"The population {'rises' if change > 0 else 'falls'} by {abs(change):.0%} in {year}, "
            f"from {people[row - 1]:,.0f} to {people[row]:,.0f}, while deaths go from "
            f"{deaths[row - 1]:,.0f} to {deaths[row]:,.0f}. A new census, border or unit would "
            "pass for a change in mortality."
        )
        yield Note("jump", text, "doubt", years=[year], lasting=lasting)
