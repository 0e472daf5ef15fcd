"""A baseline that skips years."""

from dataclasses import replace

import numpy as np
import pytest

from core import Baseline, LifeshockError, shock
from core.annual.backtest import Forecast, measure
from core.annual.year_by_year import baseline_fit
from core.span import Span
from tests.core.histories import history

ACROSS = Baseline.parse("2011-2019,2024", trend=True)
STRUCK = dict.fromkeys(range(2020, 2024), 1.3)


def test_its_text_is_read_back_and_its_gap_moves_with_it():
    assert (ACROSS.first, ACROSS.last, ACROSS.years) == (2011, 2024, (*range(2011, 2020), 2024))
    assert Baseline.parse(ACROSS.text, ACROSS.trend) == ACROSS != Baseline(2011, 2024, trend=True)
    assert ACROSS.shifted(-2).text == "2009-2017,2022"
    assert replace(ACROSS, trend=False).label == "2011–2019 and 2024 pooled"
    assert Baseline.parse("2019, 2012-2013 ,2015").period == "2012–2013, 2015 and 2019"
    assert Baseline.parse("2015-2017,2018") == Baseline(2015, 2018)


@pytest.mark.parametrize(
    ("text", "words"),
    [("2019,", "not a year or a range"), ("2010,2019-2015", "backwards"), ("2010,2019", "least 5")],
)
def test_bad_years_are_refused(text, words):
    with pytest.raises(LifeshockError, match=words):
        Baseline.parse(text, trend=True)


@pytest.mark.parametrize("trend", [False, True])
def test_the_skipped_years_play_no_part(trend):
    baseline = replace(ACROSS, trend=trend)
    struck = history(last=2025)
    lacking = replace(struck, deaths=struck.deaths.copy())
    struck.deaths[-6:-2] *= 2
    lacking.deaths[-6:-2] = np.nan
    one, other = (shock(table, baseline, 2025) for table in (struck, lacking))
    assert (one.mul, one.intervals, one.band) == (other.mul, other.intervals, other.band)


def test_the_trend_is_fitted_on_calendar_time():
    table = history(last=2028, rises=STRUCK, swing=0, size=1000)
    for year in range(2025, 2029):
        assert shock(table, ACROSS, year, quick=True).mul == pytest.approx(0, abs=0.02)
    fit = baseline_fit(table, ACROSS, Span.of(2025))
    assert fit.years[fit.left_out].tolist() == list(STRUCK)


def test_the_band_slides_the_gap_too():
    table = history(last=2025, rises=STRUCK, swing=0.03)
    band = shock(table, ACROSS, 2025, quick=True).band
    assert band.years == tuple(range(2000, 2020))
    past = [shock(table, ACROSS.shifted(y - 2025), y, quick=True).mul for y in band.years[::6]]
    assert band.misses[::6] == pytest.approx(past)


def test_draws_first_order_and_the_least_band_agree_on_its_noise():
    table = history(2011, 2025, swing=0)
    drawn, quick = (shock(table, ACROSS, 2025, quick=quick) for quick in (False, True))
    assert np.ptp(drawn.intervals.mul) == pytest.approx(np.ptp(quick.intervals.mul), rel=0.1)
    forecast = Forecast.of(ACROSS, Span.of(2025))
    # The closed form takes every year to have as many deaths, so it is only close.
    noise = measure(table, [forecast])[forecast].noise[0]
    assert 3.92 * noise == pytest.approx(np.ptp(quick.intervals.mul), rel=0.05)
