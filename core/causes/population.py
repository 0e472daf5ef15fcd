"""A table of causes against a population from elsewhere: all its deaths, or one cause's rates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from core.causes.table import COVID_NAME, FIRST_COVID_YEAR, CauseTable
from core.mortality.age_pattern import AgePattern
from core.mortality.ages import common_grid, regroup
from core.mortality.population import Population, counts_of
from core.notes import Note
from core.provenance import Source
from core.span import spans
from core.types import Array, Ints, Sex, ratio

_COMPLETE = 0.75  # of the estimated deaths, which may themselves be a tenth or more off
_FEWEST_FOR_A_PATTERN = 100  # deaths in a year


def incomplete_years(table: CauseTable, estimated: Population) -> list[int]:
    """The years in which the table has far fewer deaths than the population is thought to have."""
    sex = table.sexes[0]
    years, own, other = np.intersect1d(table.years, estimated.years, return_indices=True)
    deaths = estimated.mortality(sex, "given").deaths[other].sum(axis=-1)
    return [int(y) for y in years[table.total_of(sex)[own].sum(axis=-1) < _COMPLETE * deaths]]


def population_of(
    table: CauseTable, people: Sequence[Population], without: Iterable[int] = ()
) -> Population | None:
    """Each year takes the exposure of the first of `people` that has it, and the source says so.

    None if no year has both all deaths and an exposure.
    """
    years = np.arange(table.years[0], table.years[-1] + 1)
    sexes = list(table.total)
    wanted = {int(y) for total in table.total.values() for y in _complete(total, table.years)}
    wanted -= set(without)
    taken: list[tuple[Population, list[int]]] = []
    for lender in people:
        if found := wanted & years_with_people(lender, sexes):
            taken.append((lender, sorted(found)))
            wanted -= found
    if not taken:
        return None
    ages = common_grid(table.ages, *(lender.ages for lender, _ in taken))
    deaths, exposure = ({s: np.full((len(years), len(ages)), np.nan) for s in sexes} for _ in "dn")
    for sex in sexes:
        deaths[sex][table.years - years[0]] = regroup(table.total[sex], table.ages, ages)
        for lender, lent in taken:
            counts = _exposure(lender, sex)[np.searchsorted(lender.years, lent)]
            exposure[sex][lent - years[0]] = regroup(counts, lender.ages, ages)
    return Population(table.place, _source(table.source, taken), ages, years, deaths, exposure, {})


def pattern_of(
    table: CauseTable, causes: Sequence[int], name: str, people: Population, year: int
) -> AgePattern | None:
    """The death rates of some of a table's causes, in the nearest year with enough deaths."""
    ages = common_grid(table.ages, people.ages)
    years, own, other = np.intersect1d(table.years, people.years, return_indices=True)
    sexes = [sex for sex in table.sexes if sex in people.sexes]
    if not (causes and sexes and len(years) and len(ages) > 2):
        return None
    rates: dict[Sex, Array] = {}
    counts = []
    for sex in sexes:
        deaths = regroup(table.of(sex)[own][:, causes].sum(axis=1), table.ages, ages)
        rates[sex] = ratio(deaths, regroup(_exposure(people, sex)[other], people.ages, ages), 0)
        counts.append(deaths.sum(axis=-1))
    known = np.isfinite(sum(rates.values(), np.zeros(1))).all(axis=-1)
    if name == COVID_NAME:  # its codes had other uses before
        known &= years >= FIRST_COVID_YEAR
    usable = np.flatnonzero(known & (np.max(counts, axis=0) >= _FEWEST_FOR_A_PATTERN))
    if not len(usable):
        return None
    row = usable[np.abs(years[usable] - year).argmin()]
    # A cause of one sex only has a rate of nearly nothing for the other, not a missing one.
    by_sex = {sex: values[row] + np.finfo(float).tiny for sex, values in rates.items()}
    credit = "; ".join(dict.fromkeys([table.source.name, people.source.name]))
    where = f"{table.place.name} in {years[row]} ({credit})"
    return AgePattern(f"the age pattern of {name} in {where}", ages, by_sex)


def years_with_people(population: Population | None, sexes: Iterable[Sex] = ("both",)) -> set[int]:
    if population is None:
        return set()
    known = (_complete(_exposure(population, sex), population.years).tolist() for sex in sexes)
    return set(population.years.tolist()).intersection(*known)


def _exposure(population: Population, sex: Sex) -> Array:
    missing = np.full((len(population.years), len(population.ages)), np.nan)
    return counts_of(population.exposure, sex, missing)


def _complete(counts: Array, years: Ints) -> Ints:
    return np.asarray(years[counts.sum(axis=-1) > 0])


def _source(own: Source, taken: list[tuple[Population, list[int]]]) -> Source:
    others = [(lender.source, years) for lender, years in taken if lender.source.name != own.name]
    notes = [
        Note(
            "borrowed population",
            f"{own.name} lacks populations, so that of {spans(years)} is from {source.name}.",
            years=years,
        )
        for source, years in others
    ]
    if others and len(taken) > 1:
        text = "A comparison of years whose populations differ in source may show that too."
        notes.append(Note("mixed populations", text))
    return replace(
        own,
        name="; ".join([own.name, *(source.name for source, _ in others)]),
        notes=(*own.notes, *notes),
        interpolated=any(source.interpolated for source, _ in others),
    )
