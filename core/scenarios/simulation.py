"""For teaching: an invented population that meets one shock, and what a shock costs the living."""

from dataclasses import dataclass, replace

import numpy as np

from core.annual.shock import Shock
from core.mean_ages.cohorts import constant_births
from core.mortality.age_pattern import COVID_PATTERN
from core.mortality.ages import common_grid, group_of, regroup
from core.mortality.life_table import life_table
from core.mortality.population import Mortality
from core.provenance import Place, Source
from core.types import Array, Ints, ratio

AGE_STRUCTURES = {"young": 0.025, "old": -0.005}
"""Yearly growth of the births."""
SCENARIOS = ("covid", "1918", "war", "proportional")
YEARS = np.arange(-3, 13)
"""Counted from the shock."""

_AGES = np.arange(101)
_PEOPLE = 10_000_000

_GROUPS = np.arange(0, 91, 5)  # above 90 there are too few people for a steady average


def _usual_rates() -> Array:
    """A Siler curve with a life expectancy of about 80."""
    return np.asarray(0.004 * np.exp(-2.5 * _AGES) + 0.0002 + 0.000013 * np.exp(0.104 * _AGES))


def _shape(scenario: str) -> Array:
    def hump(peak: float, spread: float) -> Array:
        return np.asarray(np.exp(-0.5 * ((_AGES - peak) / spread) ** 2))

    if scenario == "covid":
        return COVID_PATTERN.of("both")[group_of(_AGES, COVID_PATTERN.ages)]
    if scenario == "1918":
        return hump(28, 9) + 1.5 * hump(0, 1.5) + 0.15
    return hump(24, 6) * (_AGES >= 17) if scenario == "war" else _usual_rates()


def simulate(age_structure: str, scenario: str, p_score: float) -> Mortality:
    """Constant mortality, but for year 0, whose deaths are about `p_score` above the usual."""
    usual, shape = _usual_rates(), _shape(scenario)
    births = np.exp(AGE_STRUCTURES[age_structure] * (YEARS[:, None] - _AGES))
    people = births[YEARS == 0][0] * life_table(usual, _AGES).Lx
    rates = np.tile(usual, (len(YEARS), 1))
    rates[YEARS == 0] += p_score * shape * (usual @ people) / (shape @ people)
    unknown = np.full(rates.shape, np.nan)
    place, source = Place("a simulated population", "simulated"), Source("simulated", "Simulated")
    mortality = Mortality(place, source, "both", _AGES, YEARS, unknown, unknown, rates)
    cohorts = constant_births(mortality)
    lived = cohorts.survivors * cohorts.tables.Lx / cohorts.tables.lx
    exposure = births * lived * _PEOPLE / people.sum()
    return replace(mortality, deaths=rates * exposure, exposure=exposure)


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
