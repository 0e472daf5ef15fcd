"""The age pattern of a series' cause, from the annual deaths by cause."""

import numpy as np

from core.causes.table import CauseTable
from core.mortality.age_pattern import AgePattern
from core.mortality.ages import common_grid, regroup
from core.mortality.population import Population, counts_of
from core.types import Array, Sex, ratio
from data.causes.labels import causes_matching
from data.library.place_data import PlaceData

_FEWEST_DEATHS = 100


def pattern_for(
    place_data: PlaceData, lender: PlaceData | None, cause: str, year: int
) -> AgePattern | None:
    """From the place's own table, else its lender's, in the nearest year with enough deaths."""
    if cause == "all":
        return None
    for place in filter(None, [place_data, lender]):
        for item in place.causes:
            table = item.cause_table()
            for people in place.life_tables:
                if pattern := _pattern(table, people.population(), cause, year):
                    return pattern
    return None


def _pattern(table: CauseTable, people: Population, cause: str, year: int) -> AgePattern | None:
    matching, name = causes_matching(table.causes, cause)
    ages = common_grid(table.ages, people.ages)
    years, own, other = np.intersect1d(table.years, people.years, return_indices=True)
    sexes = [sex for sex in table.sexes if sex in people.sexes]
    if not (matching and sexes and len(years) and len(ages) > 2):
        return None
    unknown = np.full((len(people.years), len(people.ages)), np.nan)
    rates: dict[Sex, Array] = {}
    counts = []
    for sex in sexes:
        deaths = regroup(table.of(sex)[own][:, matching].sum(axis=1), table.ages, ages)
        exposure = regroup(counts_of(people.exposure, sex, unknown)[other], people.ages, ages)
        rates[sex] = ratio(deaths, exposure, 0)
        counts.append(deaths.sum(axis=-1))
    known = np.isfinite(sum(rates.values(), np.zeros(1))).all(axis=-1)
    usable = np.flatnonzero(known & (np.max(counts, axis=0) >= _FEWEST_DEATHS))
    if not len(usable):
        return None
    row = usable[np.abs(years[usable] - year).argmin()]
    # A cause of one sex only has a rate of nearly nothing for the other, not a missing one.
    by_sex = {sex: values[row] + np.finfo(float).tiny for sex, values in rates.items()}
    where = f"{table.place.name} in {years[row]} ({table.source.name})"
    return AgePattern(f"the age pattern of {name} in {where}", ages, by_sex)
