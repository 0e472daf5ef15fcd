from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core import Baseline, LifeshockError, SeriesContext, rolling_mul
from core.mortality.age_pattern import AgePattern
from tests.core.histories import doubting
from tests.made import LAND, YEAR_2019, series, until

NOTHING, WITH_TABLE = SeriesContext(), SeriesContext(LAND)


def weekly(first, last, level=700.0, growth=0.0, waves=(), rng=None):
    """A winter high, steady growth a year, and eight weeks of double deaths in `waves`."""
    starts = np.arange(f"{first - 1}-12-29", f"{last + 1}-01-01", 7, dtype="datetime64[D]")
    years = (starts - np.datetime64(f"{first}-01-01")).astype(int) / 365.25
    deaths = level * (1 + growth * years) * (1 + 0.1 * np.cos(2 * np.pi * years))
    for year in waves:
        deaths[starts.searchsorted(np.datetime64(f"{year}-04-01")) :][:8] *= 2
    return series(rng.poisson(deaths) if rng else deaths, str(starts[0]), "all", "week")


def rolled(found, baseline, year, context=NOTHING, **options):
    return rolling_mul(found, context, baseline, year, **{"payll": 10.0} | options)


def test_the_automatic_baseline_is_the_last_ten_ordinary_years():
    result = rolled(weekly(2000, 2013, waves=[2010, 2013]), None, 2013)
    assert result.baseline_years == (*range(2002, 2010), 2011, 2012)
    assert (result.against, result.peak_verdict) == ("2002–2009 and 2011–2012 trend", "loss")
    assert rolled(weekly(2005, 2025), None, 2025).baseline.text == "2011-2019,2024"


def test_with_only_shock_years_before_it_there_is_no_automatic_baseline():
    with pytest.raises(LifeshockError, match="no ordinary year before 2021, only 2020"):
        rolled(weekly(2020, 2021), None, 2021)


def test_a_trend_needs_no_annual_data():
    growing = weekly(2015, 2020, growth=0.03)
    for baseline in (None, Baseline(2015, 2019, trend=True)):
        assert rolled(growing, baseline, 2020).total_mul == pytest.approx(0, abs=0.01)
    pooled = rolled(growing, Baseline(2015, 2019), 2020)
    assert (pooled.total_mul > 0.7, pooled.peak_verdict) == (True, "ordinary")


def test_a_trend_that_cannot_be_drawn_is_not_named():
    result = rolled(weekly(2018, 2020), Baseline(2010, 2019, trend=True), 2020)
    assert not result.baseline.trend
    assert "No trend is used, since the expected deaths rest on too few years." in result.notes


def test_a_baseline_of_two_days_is_refused():
    with pytest.raises(LifeshockError, match=r"only 3 days of 2019.*load whole years before 2020"):
        rolled(weekly(2020, 2020), YEAR_2019, 2020)


def test_a_baseline_that_holds_a_shock_is_warned_of():
    result = rolled(weekly(2010, 2013, waves=[2012]), Baseline(2012, 2012), 2013)
    assert "2012 holds a shock of its own (about 5,400 extra deaths)" in result.warnings[0]


def test_the_band_holds_about_19_of_20_ordinary_weeks_and_names_no_peak():
    rng = np.random.default_rng(1)
    results = [rolled(weekly(2010, 2015, rng=rng), None, 2015) for _ in range(30)]
    inside = [(r.band.mul_low <= r.mul) & (r.mul <= r.band.mul_high) for r in results]
    assert 0.94 < np.mean(inside) < 0.98
    assert {result.peak_verdict for result in results} == {"ordinary"}


def test_the_band_is_never_narrower_than_poisson_noise():
    result = rolled(weekly(2010, 2015), None, 2015)
    assert result.band.mul_high == pytest.approx(10 * (1 - np.exp(-2 / np.sqrt(result.expected))))


def test_a_short_baseline_says_that_its_band_is_generic():
    assert any("overdispersed" in note for note in rolled(weekly(2019, 2020), None, 2020).notes)


def test_totals_add_up_across_any_week_s_end_and_over_years():
    found = weekly(2015, 2021, waves=[2020])
    whole = rolled(found, None, 2020, last_year=2021)
    early = rolled(found, None, 2020, end=date(2020, 4, 19)).totals
    late = rolled(found, None, 2020, start=date(2020, 4, 20), end=date(2021, 12, 31)).totals
    for name in ("deaths", "expected_deaths", "yll", "days"):
        assert getattr(early, name) + getattr(late, name) == pytest.approx(
            getattr(whole.totals, name)
        )
    assert sum(quarter.yll for quarter in whole.quarters) == pytest.approx(whole.totals.yll)
    assert whole.cumulative_yll[-1] == pytest.approx(whole.totals.yll, rel=0.001)


def test_deaths_and_expected_deaths_cover_the_same_days():
    totals = rolled(
        series([100] * 400 + [np.nan] * 50 + [100] * 281, "2019-01-01", "all"), None, 2020
    ).totals
    assert (totals.days, totals.deaths, totals.excess_deaths) == (316, 31_600, pytest.approx(0))


def test_the_series_sets_the_level_where_the_annual_data_end_early():
    found = weekly(2019, 2020)
    result = rolled(found, YEAR_2019, 2020, SeriesContext(until(LAND, 2016)))
    assert abs(result.totals.p_score) < 0.02  # the annual data have twice the series' deaths
    assert any("in 2016 is aged forward" in note for note in result.notes)


@pytest.mark.parametrize("found", [series([25] * 366), weekly(2019, 2020, waves=[2020])])
def test_a_total_without_sex_is_split_so_that_the_sexes_add_up(found):
    both, women, men = (
        rolled(found, YEAR_2019, 2020, WITH_TABLE, sex=sex, payll="covid").totals
        for sex in ("both", "female", "male")
    )
    for name in ("deaths", "excess_deaths", "yll"):
        assert getattr(women, name) + getattr(men, name) == pytest.approx(getattr(both, name))
    assert men.p_score > women.p_score


def test_those_whom_the_shock_has_killed_cannot_die_of_other_causes():
    found, at_90 = series([10_000] + [0] * 365), AgePattern.parse("0:0,90:1,91:0")
    plain, competing = (
        rolled(found, YEAR_2019, 2020, WITH_TABLE, payll=at_90, competing_risks=option).totals
        for option in (False, True)
    )
    would_have_died = 10_000 * (1 - np.exp(-LAND.mortality().rates[11, 90]))
    assert plain.deaths - competing.deaths == pytest.approx(would_have_died, rel=0.01)
    assert competing.yll == pytest.approx(plain.yll)


def test_a_standing_cause_is_among_the_expected_deaths_and_has_no_verdict():
    heart = replace(weekly(2019, 2020, level=200), cause="Heart disease")
    context = SeriesContext(history=weekly(2019, 2020))
    result = rolled(heart, YEAR_2019, 2020, context)
    assert (result.total_mul, result.peak_verdict) == (pytest.approx(10 * 2 / 7), None)


@pytest.mark.parametrize(("year", "verdict"), [(2013, None), (2011, None), (2001, "loss")])
def test_a_doubt_about_the_years_shown_or_the_baseline_withholds_the_verdict(year, verdict):
    result = rolled(doubting(weekly(2000, 2013, waves=[2013]), year), None, 2013)
    assert result.peak_verdict == verdict
    assert [note.years for note in result.warnings] == ([] if verdict else [(year,)])


def test_a_doubt_about_the_annual_data_is_a_warning_beside_the_verdict():
    context = SeriesContext(doubting(LAND, 2020))
    result = rolled(weekly(2015, 2020, waves=[2020]), None, 2020, context)
    assert result.peak_verdict == "loss"
    assert [(note.kind, note.weight) for note in result.warnings] == [("short", "warning")]
