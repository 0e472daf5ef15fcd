from datetime import date

import numpy as np
import pytest

from core import LifeshockError, SeriesContext, rolling_mul
from core.dated.registration import registration
from tests.made import YEAR_2019, series

APRIL = 66  # the week to 12 April 2020


def weeks(changes=(), count=105, level=700):
    deaths = np.full(count, float(level))
    for at, value in dict(changes).items():
        deaths[at] = value
    return series(deaths, "2018-12-31", "all", "week")


def days(deaths):
    return series(deaths, "2019-01-01", "all")


def rolled(found):
    return rolling_mul(found, SeriesContext(), YEAR_2019, 2020, payll=10.0)


def stretches(found):
    return [(s.kind, str(s.first), str(s.last)) for s in registration(found, "both").stretches]


def test_a_holiday_dip_and_its_rebound_are_no_peak_and_leave_the_quarter_whole():
    found = weeks({APRIL: 420, APRIL + 1: 980})
    result = rolled(found)
    assert stretches(found) == [("delay", "2020-04-06", "2020-04-19")]
    assert (result.peak_verdict, result.flagged.sum(), result.totals.days) == ("ordinary", 2, 352)
    assert result.quarters[1].flagged and result.quarters[1].is_finding


def test_a_wave_after_a_dip_is_real():
    found = weeks({APRIL: 560, APRIL + 1: 1400})
    assert stretches(found) == []
    assert rolled(found).peak == (date(2020, 4, 19), pytest.approx(5))


def test_weekends_are_no_delay_but_a_holiday_is():
    deaths = np.resize([140.0, 140, 140, 140, 0, 0, 140], 731)
    deaths[490], deaths[491] = 0, 280
    assert stretches(days(deaths)) == [("delay", "2020-05-05", "2020-05-06")]


def test_an_undercounted_run_is_no_gain():
    result = rolled(weeks(dict.fromkeys(range(65, 78), 260)))
    assert [s.kind for s in result.unfinished] == ["undercount"]
    assert result.total_mul == pytest.approx(0, abs=1e-9)
    assert not result.quarters[1].is_finding


def test_an_undercount_in_the_baseline_is_no_loss_later():
    result = rolled(weeks(dict.fromkeys(range(20, 23), 100)))
    assert result.mul == pytest.approx(0, abs=1e-9)


def test_days_to_come_that_are_written_as_zeros_are_no_gain():
    found = days([100] * 500 + [80, 60, 30] + [0] * 228)
    assert stretches(found) == [
        ("late", "2020-05-15", "2020-05-17"),
        ("zeros", "2020-05-18", "2020-12-31"),
    ]
    result = rolled(found)
    assert (result.totals.last, result.totals.excess_deaths) == (date(2020, 5, 14), 0)
    assert [quarter.unfinished for quarter in result.quarters] == [False, True, True, True]


def test_a_late_tail_is_found_whatever_dates_are_shown():
    result = rolled(weeks({103: 600, 104: 550, 105: 400, 106: 200}, count=107))
    assert result.totals.last == date(2020, 12, 20)
    assert result.incomplete.sum() == 1


@pytest.mark.parametrize("level", [3, 40, 700])
def test_chance_alone_is_seldom_flagged(level):
    rng = np.random.default_rng(level)
    made = (series(rng.poisson(level, 313), "2014-12-29", "all", "week") for _ in range(40))
    assert sum(bool(stretches(found)) for found in made) <= 1


def test_reports_of_one_cause_that_stop_overnight_are_unfinished():
    assert stretches(series([30] * 100 + [0] * 10)) == [("zeros", "2020-04-10", "2020-04-19")]
    assert registration(series([30] * 100 + [0] * 10), "both").stretches[0].usual == 300
    assert stretches(series([0] * 50 + [30] * 20 + [0] * 10)) == []


def test_waves_with_nothing_between_cannot_be_all_causes():
    with pytest.raises(LifeshockError, match=r"cannot hold all causes.*one cause"):
        rolled(days(([0] * 100 + [30] * 65 + [0] * 200) * 2))


def test_a_shock_in_the_only_other_year_does_not_make_this_one_an_undercount():
    assert stretches(weeks(dict.fromkeys(range(62, 105), 2000))) == []
