import numpy as np
import pytest

from core import LifeshockError, Population, life_table, shock, trends
from core.mortality.ages import regroup
from tests.made import LAND, PLACE, SOURCE, YEAR_2019, mortality

DEATHS, PEOPLE = LAND.deaths["male"][-3:-1], LAND.exposure["male"][-3:-1]


@pytest.mark.parametrize(
    ("sex", "m0", "a0"),
    [
        ("male", 0.01, 0.14929 - 0.0199545),
        ("male", 0.05, 0.02832 + 0.1630105),
        ("male", 0.1, 0.29915),
        ("female", 0.01, 0.14903 - 0.0205527),
        ("female", 0.05, 0.04667 + 0.1940445),
        ("both", 0.1, (0.29915 + 0.31411) / 2),
    ],
)
def test_infants_follow_andreev_and_kingkade(sex, m0, a0):
    assert life_table(np.array([m0, 0.01, 0.1]), np.arange(3), sex).ax[0] == pytest.approx(a0)


def test_a_rate_above_two_takes_the_constant_hazard():
    table = life_table(np.array([0.01, 2.5, 3.0]), np.arange(3))
    assert table.qx[1] == pytest.approx(1 - np.exp(-2.5))


def test_zero_deaths_at_age_nine_are_ordinary():
    deaths = DEATHS.copy()
    deaths[:, 9] = 0
    result = shock(mortality(deaths, PEOPLE), YEAR_2019, 2020)
    assert result.shock_table.qx[9] == 0
    assert result.mul == pytest.approx(shock(mortality(DEATHS, PEOPLE), YEAR_2019, 2020).mul, 0.05)


def test_an_open_group_without_deaths_is_pooled_with_younger_ages():
    deaths = DEATHS.copy()
    deaths[:, -1] = 0
    rates = mortality(deaths, PEOPLE).rates[0]
    assert rates[-1] == rates[-2] == deaths[0, -2] / PEOPLE[0, -2:].sum()


def test_nobody_at_110_does_no_harm():
    def population(extra):
        tables = ({"male": np.pad(v, ((0, 0), (0, extra)))} for v in (DEATHS, PEOPLE))
        return Population(
            PLACE, SOURCE, np.arange(101 + extra), np.array([2019, 2020]), *tables, {}
        )

    assert trends(population(10).mortality("male")).e0 == pytest.approx(
        trends(population(0).mortality("male")).e0
    )


def test_eighteen_groups_ending_at_80_work_and_warn():
    ages = np.array([0, 1, *range(5, 81, 5)])
    coarse = mortality(*(regroup(v, LAND.ages, ages) for v in (DEATHS, PEOPLE)), ages)
    result = shock(coarse, YEAR_2019, 2020)
    assert len(ages) == 18
    assert result.mul == pytest.approx(shock(mortality(DEATHS, PEOPLE), YEAR_2019, 2020).mul, 0.15)
    assert "The last age group is 80+" in result.notes[0]


@pytest.mark.parametrize(
    ("mx", "ages", "reason"),
    [
        ([0.1, 0.2], [20, 60], "starts at age 20"),
        ([0.1, -0.2], [0, 60], "not negative"),
        ([0.1, 0.0], [0, 60], "nobody in it would ever die"),
        ([0.1], [0, 60], "one death rate for each"),
    ],
)
def test_refusals(mx, ages, reason):
    with pytest.raises(LifeshockError, match=reason):
        life_table(np.array(mx), np.array(ages))


def test_deaths_without_exposures_say_so():
    with pytest.raises(LifeshockError, match="deaths but no exposures"):
        trends(mortality(DEATHS, np.full(DEATHS.shape, np.nan)))


def test_years_with_rates_alone_have_e0_and_mad_st_but_no_mul():
    only = Population(
        PLACE, SOURCE, LAND.ages, np.array([2019, 2020]), {}, {}, {"male": DEATHS / PEOPLE}
    )
    result = trends(only.mortality("male"))
    assert np.isfinite([result.e0, result.mad_st]).all()
    assert np.isnan(result.mad).all()
    with pytest.raises(LifeshockError, match="death rates but no counts"):
        shock(only.mortality("male"), YEAR_2019, 2020)
