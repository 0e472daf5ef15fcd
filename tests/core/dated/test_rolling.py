from datetime import date

import numpy as np
import pytest

from core import LifeshockError, SeriesContext, rolling_mul
from core.mortality.age_pattern import AgePattern
from tests.made import LAND, YEAR_2019, series

TYPED = {"payll": 10.0, "expected_deaths": 36_600}
WITH_TABLE = SeriesContext(LAND)


def rolled(found, setting=None, **options):
    return rolling_mul(found, setting or SeriesContext(), YEAR_2019, 2020, **options)


def test_a_typed_payll_and_expected_deaths_are_enough():
    result = rolled(series([25] * 366), **TYPED)
    assert result.mul[6:] == pytest.approx(25 / 125 * 10)
    assert [quarter.mul for quarter in result.quarters] == pytest.approx([2] * 4)
    assert np.datetime64("2020-02-29") in result.dates


def test_one_cause_taken_for_all_causes_is_refused():
    with pytest.raises(LifeshockError, match="cannot hold all causes"):
        rolled(series([25] * 366, cause="all"), **TYPED)


def test_a_window_sums_first_and_is_labelled_by_its_last_day():
    result = rolled(series([5] * 20 + [10, 10, 10, 10, 10, 10, 19] + [5] * 20), **TYPED)
    assert result.peak == (date(2020, 1, 27), pytest.approx(79 / 779 * 10))


def test_without_a_life_table_the_message_says_what_to_type():
    with pytest.raises(LifeshockError, match="type its PAYLL and expected deaths"):
        rolled(series([1] * 30))


def test_a_backlog_and_a_fall_are_flagged_kept_and_never_the_peak():
    deaths = [10] * 100
    deaths[20], deaths[50], deaths[80] = 70, 500, -40
    result = rolled(series(deaths), **TYPED)
    assert [(a.kind, a.deaths) for a in result.artefacts] == [("backlog", 500), ("fall", -40)]
    assert result.peak[0] == date(2020, 1, 21)
    assert result.flagged.sum() == 14
    assert np.nanmax(result.mul) > result.peak[1]


def test_a_jump_in_all_causes_is_real():
    deaths = [100] * 731
    deaths[500] = 2000
    result = rolled(series(deaths, "2019-01-01", "all"), payll=10.0)
    assert not result.artefacts
    assert result.peak[1] == pytest.approx(1900 / 2600 * 10)


def test_a_missing_day_is_a_gap():
    result = rolled(series([5] * 20 + [np.nan] + [5] * 20), **TYPED)
    assert np.isnan(result.mul[20:27]).all()
    assert np.isfinite(result.mul[27])


def test_steady_weeks_give_zero_through_week_53_and_across_new_year():
    weekly = series([700] * 130, "2018-12-31", "all", "week")
    result = rolled(weekly, payll=10.0, start=date(2020, 7, 1), end=date(2021, 5, 31), window=14)
    assert np.datetime64("2021-01-03") in result.dates
    assert result.mul == pytest.approx(0, abs=1e-12)
    with pytest.raises(LifeshockError, match="no daily detail"):
        rolled(weekly, payll=10.0, window=10)


def test_last_weeks_that_fall_short_are_marked():
    result = rolled(series([700] * 80 + [500, 200], "2018-12-31", "all", "week"), payll=10.0)
    assert result.incomplete.tolist()[-3:] == [False, True, True]


def test_deaths_by_age_cost_their_own_years():
    def total(column):
        deaths = np.tile([100.0, 1500.0], (105, 1))
        deaths[60:, column] += 50
        found = series(deaths, "2018-12-31", "all", "week", ages=np.array([0, 60]))
        return rolled(found, WITH_TABLE)

    young, old = total(0), total(1)
    assert young.total_mul > 3 * old.total_mul > 0
    assert young.shortcut == pytest.approx(old.shortcut)


def test_each_source_of_payll_is_named():
    found = series([25] * 60)
    choices = {
        "auto": "COVID-19 age pattern",
        "excess": "excess deaths of 2020",
        "proportional": "proportional rise",
        AgePattern.parse("0:0,20:1,21:0"): "your age pattern",
    }
    results = {words: rolled(found, WITH_TABLE, payll=c) for c, words in choices.items()}
    assert all(words in result.payll_method for words, result in results.items())
    at_twenty = LAND.mortality().tables.ex[11, 20] - 0.5
    assert results["your age pattern"].payll == pytest.approx(at_twenty, abs=0.1)


def test_a_region_scales_its_country_s_deaths_by_its_population():
    people = float(LAND.mortality().exposure[12].sum())
    whole = rolled(series([5] * 60), WITH_TABLE)
    tenth = rolled(series([5] * 60, population=people / 10), SeriesContext(LAND, borrowed=True))
    assert tenth.expected[10] == pytest.approx(whole.expected[10] / 10)
    assert any("borrows the life table" in note for note in tenth.notes)
