"""Identities that hold on any age grid."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.annual.shock import shock
from core.mean_ages.decomposition import gap, three_averages
from core.mean_ages.over_time import trends
from core.mortality.life_table import life_table
from core.mortality.years_lost import stationary_loss
from core.types import RULES, SEXES
from tests.made import YEAR_2019, mortality

grids = st.one_of(
    st.just(list(range(101))),
    st.just([0, 1, *range(5, 101, 5)]),
    st.sets(st.integers(1, 100), min_size=1, max_size=40).map(lambda ages: [0, *sorted(ages)]),
).map(np.array)
seeds, sexes = st.integers(0, 2**32), st.sampled_from(SEXES)


def rates(ages, seed, years=2):
    rng = np.random.default_rng(seed)
    found = (0.002 + 3e-5 * np.exp(0.095 * ages)) * rng.lognormal(0, 0.7, (years, len(ages)))
    found[:, :-1] *= rng.random((years, len(ages) - 1)) > 0.1
    return found


def counted(ages, seed, sex="both", scale=1):
    exposure = scale * np.random.default_rng(seed).uniform(2e5, 9e5, (2, len(ages)))
    return mortality(rates(ages, seed) * exposure, exposure, ages, sex=sex)


@given(grids, seeds, sexes)
def test_the_stationary_mul_is_the_fall_in_e0(ages, seed, sex):
    before, after = (life_table(mx, ages, sex) for mx in rates(ages, seed))
    assert stationary_loss(before, after).mul == pytest.approx(before.e0 - after.e0, abs=1e-10)


@given(grids, seeds, st.sampled_from(RULES))
def test_a_year_against_itself_loses_nothing(ages, seed, rule):
    result = shock(counted(ages, seed), YEAR_2019, 2019, rule, quick=True)
    assert result.mul == pytest.approx(0, abs=1e-10)
    assert np.isnan(result.loss.yll_per_excess_death)


@given(grids, seeds, st.floats(2, 1000))
def test_scaling_the_population_changes_no_mean(ages, seed, scale):
    small, large = counted(ages, seed), counted(ages, seed, scale=scale)
    for name in ("mad", "mad_st", "e0", "cal"):
        assert getattr(trends(large), name) == pytest.approx(getattr(trends(small), name))
    one, other = (shock(m, YEAR_2019, 2020, quick=True).mul for m in (small, large))
    assert other == pytest.approx(one)


@given(grids, seeds, sexes)
def test_under_constant_mortality_mad_st_and_cal_are_e0(ages, seed, sex):
    exposure = np.full((4, len(ages)), 1e6)
    result = trends(mortality(rates(ages, seed, 1) * exposure, exposure, ages, sex=sex))
    assert result.mad_st == pytest.approx(result.e0, abs=1e-9)
    assert result.cal == pytest.approx(result.e0, abs=1e-9)


@given(grids, st.data(), sexes)
def test_q_is_a_probability_for_any_rates(ages, data, sex):
    any_rate = st.one_of(st.just(0.0), st.floats(1e-9, 1), st.floats(1, 1e6))
    mx = np.array(data.draw(st.lists(any_rate, min_size=len(ages), max_size=len(ages))))
    mx[-1] += 0.01
    table = life_table(mx, ages, sex)
    assert ((table.qx >= 0) & (table.qx <= 1)).all()
    assert np.isfinite(table.ex).all()
    assert table.dx.sum() == pytest.approx(1)


@given(grids, seeds)
def test_the_mul_is_the_product_of_its_two_factors(ages, seed):
    loss = shock(counted(ages, seed), YEAR_2019, 2020, quick=True).loss
    share = loss.p_score / (1 + loss.p_score)
    assert share * loss.yll_per_excess_death == pytest.approx(loss.mul)


@given(grids, seeds)
def test_gaps_and_changes_add_up(ages, seed):
    own = counted(ages, seed)
    found, series = three_averages(own, YEAR_2019, 2020), trends(own)
    between = gap(found.after["e0"], found.after["mad_st"])
    assert between.years == pytest.approx(series.mad_st[1] - series.e0[1], abs=1e-8)
    for name, change in found.changes.items():
        assert change.total == pytest.approx(np.diff(getattr(series, name))[0], abs=1e-8)
