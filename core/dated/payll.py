"""PAYLL: the years of life that one of a shock's deaths costs, on average (Heuveline 2021)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from core.annual.per_death import why_meaningless
from core.dated.context import AnnualBasis
from core.errors import LifeshockError
from core.mortality.age_pattern import COVID_PATTERN, KNOWN_PATTERNS, AgePattern
from core.mortality.ages import overlap
from core.mortality.life_table import LifeTable
from core.mortality.years_lost import Loss, years_lost
from core.types import Array, Ints, Sex, ratio

PayllChoice: TypeAlias = Literal["auto", "covid", "excess", "proportional"] | float | AgePattern

_SMALLEST_P_SCORE = 0.05  # below it, the years lost per excess death are mostly noise


@dataclass(frozen=True, eq=False)
class Payll:
    years: float
    method: str
    pattern: AgePattern | None = None
    is_own: bool = False
    """The year's own excess deaths give it."""

    def victims(self, annual: AnnualBasis, sex: Sex) -> Array:
        """The shock's deaths by age, in a unit that is the same for both sexes."""
        if self.is_own:
            return _own_loss(annual, sex).excess_by_age
        table, exposure = annual.conditions(annual.year, sex)
        if self.pattern is None:
            return table.mx * exposure
        annual.note("victims", f"The ages and sexes of those killed follow {self.pattern.name}.")
        return self.pattern.deaths(table, exposure, sex)


def choose_payll(annual: AnnualBasis, choice: PayllChoice, sex: Sex, by_age: Array) -> Payll:
    """`by_age` are the series' deaths in each of its age groups."""
    cause = annual.series.cause
    pattern = annual.context.pattern or KNOWN_PATTERNS.get(cause)
    if isinstance(choice, int | float):
        return Payll(float(choice), "as typed", pattern)
    if isinstance(choice, AgePattern):
        return _from_pattern(annual, choice, sex)
    if choice == "covid":
        return _from_pattern(annual, COVID_PATTERN, sex)
    if choice == "auto" and cause != "all":
        if len(by_age) > 1 and by_age.sum() > 0 and cause not in KNOWN_PATTERNS:
            weights = group_years_lost(*annual.conditions(annual.year, sex), annual.series.ages)
            years = float(by_age @ weights / by_age.sum())
            return Payll(years, "from the series' own deaths by age", pattern)
        if pattern:
            return _from_pattern(annual, pattern, sex)
        annual.note(
            "unknown age pattern",
            "The age pattern of this cause is not known, so it is taken to strike all ages in "
            "proportion to their deaths.",
        )
    elif choice != "proportional":
        own = _from_own_excess(annual, sex, asked=choice == "excess")
        if isinstance(own, Payll):
            return own
        if choice == "excess":
            raise LifeshockError(own, remedy="choose another PAYLL")
    years = proportional_payll(*annual.conditions(annual.year, sex))
    return Payll(years, "from a proportional rise at all ages")


def _sexes(annual: AnnualBasis, sex: Sex) -> tuple[Sex, ...]:
    population = annual.context.population
    known = population is not None and len(population.sexes) == 3
    return ("female", "male") if sex == "both" and known else (sex,)


def _from_pattern(annual: AnnualBasis, pattern: AgePattern, sex: Sex) -> Payll:
    groups = {one: annual.conditions(annual.year, one) for one in _sexes(annual, sex)}
    return Payll(pattern_payll(pattern, groups), f"from {pattern.name}", pattern)


def _from_own_excess(annual: AnnualBasis, sex: Sex, *, asked: bool) -> Payll | str:
    """The year's own YLL per excess death, or why it cannot serve."""
    mortality, year = annual.mortality(annual.sex), annual.year
    is_own = annual.context.has_own_annual_data and not mortality.source.interpolated
    if not (is_own and year in mortality.counted_years):
        return f"{annual.series.place.name} has no annual deaths by age of its own for {year}"
    # A total that is split by sex needs the same method for both, or the parts would not add up.
    sexes = (sex,) if sex == annual.sex else _sexes(annual, annual.sex)
    losses = {one: _own_loss(annual, one) for one in sexes}
    for one, loss in losses.items():
        table, _ = annual.conditions(year, one)
        is_noise = bool(abs(loss.excess_deaths) < 2 * np.sqrt(2 * loss.deaths - loss.excess_deaths))
        if reason := why_meaningless(loss, table.ages, float(table.e0), may_be_zero=is_noise):
            return f"In {year}, {reason[0].lower()}{reason[1:].removesuffix('.')}"
        if not asked and loss.p_score < _SMALLEST_P_SCORE:
            return f"The excess deaths of {year} are few"
    each = float(losses[sex].yll_per_excess_death)
    return Payll(each, f"from the excess deaths of {year}", is_own=True)


def _own_loss(annual: AnnualBasis, sex: Sex) -> Loss:
    mortality = annual.mortality(sex)
    row = mortality.row(annual.year, counts=True)
    tables = annual.conditions(annual.year, sex)[0], mortality.table_of(mortality.rates[row])
    return years_lost(mortality.deaths[row], mortality.exposure[row], *tables)


NEW_CAUSES = frozenset({"covid"})
"""No baseline holds them, so their deaths come on top of the expected ones."""


def pattern_payll(pattern: AgePattern, groups: Mapping[Sex, tuple[LifeTable, Array]]) -> float:
    """Sum years lost and deaths over the sexes' (life table, exposure), then divide."""
    lost = deaths = 0.0
    for sex, (table, exposure) in groups.items():
        by_age = pattern.deaths(table, exposure, sex)
        lost, deaths = lost + float(by_age @ table.wx), deaths + float(by_age.sum())
    if deaths == 0:
        raise LifeshockError(
            "Nobody is of the ages that the age pattern strikes", remedy="check its ages"
        )
    return lost / deaths


def proportional_payll(table: LifeTable, exposure: Array) -> float:
    """PAYLL when every death rate rises by the same factor."""
    expected = table.mx * exposure
    return float(ratio(expected @ table.wx, expected.sum()))


def group_years_lost(table: LifeTable, exposure: Array, ages: Ints) -> Array:
    """Years lost by one extra death in each group of `ages`."""
    return np.asarray(overlap(table.ages, ages, table.mx * exposure) @ table.wx)
