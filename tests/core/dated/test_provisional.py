from dataclasses import replace

import numpy as np
import pytest

from core.annual.shock import shock
from core.dated.provisional import with_provisional_years
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.mortality.projection import aged_forward
from tests.made import LAND, YEAR_2019, series, until

GROUPS = np.array([0, 15, 65, 75, 85])


def daily_by_age(last_day="2021-12-31", share=1.0):
    """LAND's deaths of 2017–2021, evenly over each year's days."""
    days = np.arange(np.datetime64("2017-01-01"), np.datetime64(last_day) + 1)
    years = days.astype("datetime64[Y]").astype(int) + 1970
    yearly = regroup(LAND.mortality().deaths, LAND.ages, GROUPS)[years - LAND.years[0]]
    deaths = share * yearly / np.where(years == 2020, 366, 365)[:, None]
    return series(deaths, "2017-01-01", "all", ages=GROUPS)


def test_a_provisional_year_comes_close_to_the_annual_one():
    found = with_provisional_years(until(LAND, 2019).mortality(), daily_by_age())
    ours, true = (shock(m, YEAR_2019, 2020) for m in (found.mortality, LAND.mortality()))
    assert found.years == (2020, 2021)
    assert ours.mul == pytest.approx(true.mul, abs=0.1)
    assert ours.e0 == pytest.approx(true.e0, abs=0.1)
    assert "2020–2021 are provisional" in found.notes[0]


def test_a_register_that_counts_fewer_deaths_gives_no_gain():
    annual = until(LAND, 2019).mortality()
    whole, most = (with_provisional_years(annual, daily_by_age(share=s)) for s in (1, 0.9))
    assert most.mortality.deaths[-1] == pytest.approx(whole.mortality.deaths[-1])
    half = with_provisional_years(annual, daily_by_age(share=0.5))
    assert "far fewer deaths" in half.left_out[2020].reason


def test_an_unfinished_year_does_not_pass_as_a_whole_one():
    annual = until(LAND, 2019).mortality()
    found = with_provisional_years(annual, daily_by_age("2021-11-30"))
    assert found.years == (2020,)
    assert found.mortality.years[-1] == 2020
    assert "lack 31 days of 2021" in found.left_out[2021].reason


def test_a_year_that_ends_in_late_registrations_is_unfinished():
    whole = daily_by_age()
    deaths = whole.of("both").copy()
    deaths[-20:] *= 0.4
    late = replace(whole, deaths={"both": deaths})
    found = with_provisional_years(until(LAND, 2019).mortality(), late)
    assert "lack 20 days of 2021" in found.left_out[2021].reason


def test_annual_years_are_never_replaced():
    annual = LAND.mortality()
    assert with_provisional_years(annual, daily_by_age()).mortality is annual


@pytest.mark.parametrize("ages", [LAND.ages, ABRIDGED_AGES])
def test_a_stationary_population_stays_as_it_is(ages):
    table = LAND.mortality().tables[10]
    people, deaths = (regroup(column, LAND.ages, ages) for column in (table.Lx, table.dx))
    later = aged_forward(people, deaths / people, ages, 3)
    assert later @ (deaths / people) == pytest.approx(deaths.sum(), rel=0.004)
