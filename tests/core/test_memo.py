"""An array that is changed in place changes the next answer."""

import gc
import weakref
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from core import Baseline, SeriesContext, rolling_mul, shock, shock_history, three_averages, trends
from core.annual.shock_years import shock_years
from core.memo import remembered
from tests.core.histories import history
from tests.made import LAND, YEAR_2019, series


def weeks():
    return series([2000] * 160, "2017-12-25", "all", "week")


@pytest.mark.parametrize(
    "ask",
    [
        lambda table: shock(table, YEAR_2019, 2020, quick=True).e0,
        lambda table: shock(history(), Baseline(2020, 2020), 2020, against=table, quick=True).mul,
        lambda table: shock_history(table).mul[49],
        lambda table: three_averages(table, YEAR_2019, 2020).after["e0"].mean,
        lambda table: trends(table).e0[50],
    ],
)
def test_changed_annual_deaths(ask):
    table = history()
    before = ask(table)
    table.deaths[50] *= 1.3
    assert before != ask(table) == ask(replace(table))


def test_a_shock_that_is_written_in_leaves_the_automatic_baseline():
    table = history()
    assert shock(table, YEAR_2019, 2020, quick=True).judgement.automatic.baseline.last == 2019
    table.deaths[49] *= 1.3
    assert shock(table, YEAR_2019, 2020, quick=True).judgement.automatic.baseline.last == 2018


def test_published_rates_count_in_which_years_are_shocks():
    table = history(swing=0, missing=[2000])
    rates = history(swing=0).rates
    lower = rates * np.where(table.years == 2000, 0.6, 1)[:, None]
    assert 2001 not in shock_years(replace(table, published_rates=rates))
    assert 2001 in shock_years(replace(table, published_rates=lower))


def test_changed_dated_deaths():
    found = weeks()
    assert rolling_mul(found, SeriesContext(), None, 2020, payll=10.0).unfinished == ()
    found.deaths["both"][120:125] = 500
    result = rolling_mul(found, SeriesContext(), None, 2020, payll=10.0)
    assert [stretch.kind for stretch in result.unfinished] == ["undercount"]


def test_changed_annual_data_behind_a_series():
    land = deepcopy(LAND)

    def payll(population):
        return rolling_mul(weeks(), SeriesContext(population), YEAR_2019, 2020, payll="covid").payll

    before = payll(land)
    land.deaths["male"][:] *= 2
    assert before > payll(land) == payll(deepcopy(land))


def test_data_leave_memory_with_their_last_user():
    found, land = weeks(), deepcopy(LAND)
    rolling_mul(found, SeriesContext(land), YEAR_2019, 2020)
    gone = [weakref.ref(thing) for thing in (found, found.edges, land, land.years)]
    del found, land
    gc.collect()
    assert [ref() for ref in gone] == [None] * 4


def test_only_the_latest_subjects_are_remembered():
    asked, (a, b, c) = [], (weeks() for _ in range(3))
    ask = remembered(lambda found: [found.edges], most=2)(asked.append)
    for found in (a, b, a, c, a, b):
        ask(found)
    assert asked == [a, b, c, b]
