import numpy as np
import pytest

from core import Baseline, Converter, LifeshockError, life_table, shock, shock_history, trends
from core.baselines.counterfactual import Counterfactual
from core.mean_ages.rate_ratios import RateRatios
from core.mortality.standards import STANDARDS, Standard, standardized_loss
from core.scenarios.simulation import simulate
from tests.made import LAND, YEAR_2019, mortality

BOTH = LAND.mortality()
PEOPLE, RATES = BOTH.exposure[0], 0.0004 + 0.00002 * np.exp(0.098 * LAND.ages)


def test_a_pooled_baseline_sums_before_it_divides():
    pooled = Counterfactual(BOTH, Baseline(2015, 2019)).rates(2020)
    assert pooled == pytest.approx(BOTH.deaths[7:12].sum(0) / BOTH.exposure[7:12].sum(0))


def test_a_trend_carries_a_steady_fall_forward():
    fall = np.exp(-0.02 * np.arange(13))[:, None]
    steady = mortality(RATES * fall * PEOPLE * 100, np.tile(PEOPLE * 100, (13, 1)), first=2010)
    assert shock(steady, Baseline(2010, 2019, trend=True), 2022).mul == pytest.approx(0, abs=0.002)
    assert shock(steady, YEAR_2019, 2022).mul < -0.5


def test_the_other_sex_as_baseline_reads_the_gap_in_e0_as_an_mul():
    women, men = LAND.mortality("female"), LAND.mortality("male")
    result = shock(men, YEAR_2019, 2019, against=women)
    assert result.stationary.mul == pytest.approx(women.tables.e0[11] - men.tables.e0[11])
    assert result.reference.sex == "female"


def test_the_real_population_as_standard_gives_the_mul_itself():
    result = shock(BOTH, YEAR_2019, 2020)
    tables = result.baseline_table, result.shock_table
    loss = standardized_loss(*tables, Standard("own", LAND.ages, result.exposure))
    assert loss.mul == pytest.approx(result.mul)
    assert loss.deaths == pytest.approx(result.loss.deaths / result.exposure.sum())
    assert [standard.weights.sum() for standard in STANDARDS.values()] == [1e6, 1e5, 1e6]


@pytest.mark.parametrize("deaths", [3_000, 3_000_000])
def test_with_no_shock_the_interval_covers_zero_in_95_of_100(deaths):
    rng, people = np.random.default_rng(1), PEOPLE * deaths / (RATES @ PEOPLE)
    runs = [
        shock(mortality(rng.poisson(RATES * people, (2, 101)), [people] * 2), YEAR_2019, 2020)
        for _ in range(1000)
    ]
    mul = np.array([run.mul for run in runs])
    assert 0.93 <= np.mean([run.direction == "unclear" for run in runs]) <= 0.97
    assert abs(mul.mean()) < 3 * mul.std(ddof=1) / np.sqrt(len(mul))


@pytest.mark.parametrize("baseline", [YEAR_2019, Baseline(2015, 2019), Baseline(2010, 2019, True)])
def test_first_order_intervals_agree_with_the_drawn_ones(baseline):
    drawn, quick = (shock(BOTH, baseline, 2020, quick=q).intervals for q in (False, True))
    for name in ("mul", "p_score", "e0_change", "yll_per_excess_death"):
        assert np.ptp(getattr(quick, name)) == pytest.approx(np.ptp(getattr(drawn, name)), rel=0.12)
    assert shock(BOTH, baseline, 2020).intervals == drawn


def test_the_ordinary_range_uses_the_same_baseline_and_lag():
    ordinary = shock(BOTH, Baseline(2017, 2018), 2020).ordinary
    earlier = [shock(BOTH, Baseline(y - 3, y - 2), y, quick=True).mul for y in range(2011, 2020)]
    assert ordinary.years == tuple(range(2011, 2020))
    assert ordinary.mul == pytest.approx((min(earlier), max(earlier)))


def test_history_marks_the_shock_alone():
    past = shock_history(BOTH)
    assert past.years[past.marked].tolist() == [2020]


def test_del_is_withheld_where_a_group_has_no_deaths():
    usual = life_table(RATES, LAND.ages)
    spared = life_table(np.where((LAND.ages >= 5) & (LAND.ages < 10), 0, RATES), LAND.ages)
    assert "ages 5–9" in RateRatios(usual, spared).level().withheld
    level = RateRatios(usual, spared).level(50)
    assert level.del_after == pytest.approx(level.del_before)


def test_conversions_run_both_ways():
    converter = Converter(life_table(RATES, LAND.ages), PEOPLE)
    lost = float(converter.exact_e0_loss(0.2))
    assert converter.epsilon_for_e0_loss(lost) == pytest.approx(0.2)
    assert converter.epsilon_for_years_lost(converter.crude(0.2).total) == pytest.approx(0.2)
    assert converter.stationary(0.2).per_excess_death == pytest.approx(converter.e_dagger)
    assert converter.stationary(0.2).e0_loss == pytest.approx(lost, rel=0.02)
    with pytest.raises(LifeshockError, match="cannot move this life expectancy"):
        converter.epsilon_for_e0_loss(90)


def test_after_a_simulated_war_e0_is_back_at_once_and_mad_st_is_not():
    war = simulate("young", "war", 0.3)
    result, struck = trends(war), war.row(0)
    assert result.e0[struck] < result.e0[0] - 1
    assert result.e0[struck + 1] == pytest.approx(result.e0[0])
    assert result.mad_st[struck + 1] != pytest.approx(result.mad_st[0], abs=1e-4)
