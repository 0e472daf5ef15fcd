import numpy as np
import pytest

from core import shock
from core.scenarios.simulation import cost_to_the_living
from tests.made import LAND, YEAR_2019

MORTALITY = LAND.mortality()
RESULT = shock(MORTALITY, YEAR_2019, 2020, quick=True)


def test_lasting_rates_cost_a_newborn_the_fall_in_life_expectancy():
    assert cost_to_the_living(RESULT).if_lasting[0] == pytest.approx(-RESULT.e0_change)


@pytest.mark.parametrize("first", [60, 80])
def test_a_passing_shock_costs_what_one_bad_year_takes_from_a_life_table(first):
    ages, usual, lost = np.arange(first, first + 5), RESULT.baseline_table, []
    for age in ages:
        rates = usual.mx.copy()
        rates[age] = RESULT.shock_table.mx[age]
        years = usual.ex[age] - MORTALITY.table_of(rates).ex[age]
        lost.append(years * usual.lx[age] / usual.Lx[age])  # per person living at that age
    cost = cost_to_the_living(RESULT)
    expected = np.average(lost, weights=RESULT.exposure[ages])
    assert cost.if_passing[cost.ages == first] == pytest.approx(expected, rel=0.01)
