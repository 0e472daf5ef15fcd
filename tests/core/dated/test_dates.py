"""What the chosen dates may change, and what they may not."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from core import Baseline, LifeshockError, rolling_mul
from tests.core.dated.test_expected import WITH_TABLE, rolled, weekly
from tests.made import YEAR_2019, series


def monthly(first, last):
    edges = np.arange(f"{first}-01", f"{last + 1}-02", dtype="datetime64[M]").astype("M8[D]")
    deaths = np.diff(edges).astype(float) * 100
    deaths[-12:] *= np.linspace(1, 2, 12)
    return replace(series(deaths, cause="all"), step="month", edges=edges)


def note_of(result, kind):
    (note,) = (note for note in result.notes if note.kind == kind)
    return note


def subjects(rng):
    weeks = weekly(2012, 2022, level=1800, waves=[2016, 2020], rng=rng)
    weeks.deaths["both"][470:472, 0] *= 0.5, 1.5  # a holiday at New Year
    in_groups = {"both": rng.poisson(weeks.deaths["both"] * [0.1, 0.9]).astype(float)}
    own_expected = np.where(np.arange(len(weeks.days)) < 440, 1800, np.nan)
    reports = rng.poisson(30, 1096).astype(float)
    reports[[363, 700]] = 900, -50
    return [
        weeks,
        replace(weeks, deaths=in_groups, ages=np.array([0, 65])),
        replace(weeks, expected=own_expected),
        series(rng.poisson(260, 2557), "2016-01-01", "all"),
        monthly(2015, 2022),
        series(reports, zero_before=True),
        replace(weeks, deaths=in_groups, ages=np.array([0, 65]), cause="Stroke"),
    ]


def by_window(result):
    band = (result.band.mul_low, result.band.mul_high, result.band.beyond) if result.band else ()
    columns = result.mul, result.expected, result.flagged, result.incomplete, *band
    return dict(zip(result.dates.tolist(), np.column_stack(columns).tolist(), strict=True))


@pytest.mark.parametrize("seed", range(21))
def test_a_window_is_the_same_whichever_other_dates_are_chosen(seed):
    rng = np.random.default_rng(seed)
    found = subjects(rng)[seed % 7]
    baseline = [None, None, YEAR_2019, Baseline(2015, 2019, trend=True)][rng.integers(4)]
    options = {
        "sex": str(rng.choice(["both", "male"])),
        "window": int(rng.choice([7, 28])),
        "competing_risks": bool(rng.integers(2)),
    }
    start = date(int(rng.choice(found.years[-5:-1])), 1, 1) + timedelta(int(rng.integers(365)))
    end = start + timedelta(int(rng.integers(40, 900)))
    shock = int(rng.integers(2015, 2023))
    chosen = rolling_mul(found, WITH_TABLE, baseline, shock, start=start, end=end, **options)
    alone = {}
    for year in chosen.by_year:
        whole = rolling_mul(found, WITH_TABLE, baseline, year.year, **options)
        assert whole.by_year == (year,)
        alone |= by_window(whole)
    for day, values in by_window(chosen).items():
        np.testing.assert_allclose(values, alone[day])
    assert chosen.peak is None or chosen.peak[1] >= chosen.total_mul - 1e-9


def test_each_year_has_its_own_payll_and_their_mean_prices_the_excess():
    found = weekly(2015, 2021, level=2100, waves=[2020, 2021])
    result = rolling_mul(found, WITH_TABLE, YEAR_2019, 2020, last_year=2021)
    first, second = result.by_year
    assert first.payll_method == "from the excess deaths of 2020"
    assert first.payll != pytest.approx(second.payll, rel=0.01)
    assert result.payll * result.totals.excess_deaths == pytest.approx(result.totals.yll)
    assert "for 2020, from the excess deaths of 2020; for 2021" in result.payll_method


def test_a_year_that_cannot_answer_is_named_and_the_others_have_their_own_baselines():
    result = rolled(weekly(2015, 2018), None, 2015, last_year=2018)
    assert [year.against for year in result.by_year][:2] == ["2015", "2015–2016 pooled"]
    assert result.against == "each year's own baseline"
    assert "no whole year before 2015" in note_of(result, "year left out")


@pytest.mark.parametrize(
    ("found", "asked", "whole"),
    [
        (monthly(2015, 2020), ((4, 15), (6, 15)), ((4, 1), (6, 30))),
        (monthly(2015, 2020), ((4, 5), (4, 6)), ((4, 1), (4, 30))),
    ],
)
def test_the_curve_and_the_totals_cover_the_same_whole_periods(found, asked, whole):
    start, end = (date(2020, *day) for day in asked)
    result = rolled(found, None, 2020, start=start, end=end)
    totals = result.totals
    assert (totals.first, totals.last) == tuple(date(2020, *day) for day in whole)
    assert note_of(result, "whole periods").dates == (totals.first, totals.last)
    assert result.observed.sum() == pytest.approx(totals.deaths)
    assert result.peak[1] >= totals.mul - 1e-9


def test_adjoining_dates_that_cut_a_week_add_up():
    def deaths(first, last):
        found = weekly(2015, 2020, waves=[2020])
        return rolled(found, None, 2020, start=date(2020, 4, first), end=date(2020, 4, last)).totals

    parts, whole = (deaths(1, 14), deaths(15, 29)), deaths(1, 29)
    assert [part.days for part in parts] == [14, 15]
    assert sum(part.excess_deaths for part in parts) == pytest.approx(whole.excess_deaths)


def test_a_calendar_quarter_of_weeks_has_the_quarter_s_total():
    found = weekly(2015, 2020, waves=[2020])
    second = rolled(found, None, 2020, start=date(2020, 4, 1), end=date(2020, 6, 30))
    assert second.total_mul == pytest.approx(rolled(found, None, 2020).quarters[1].mul)


def test_no_window_is_a_peak_if_the_dates_together_are_higher():
    found = series([100] * 500 + [400] * 3 + [100] * 228, "2019-01-01", "all")
    result = rolled(found, None, 2020, start=date(2020, 5, 15), end=date(2020, 5, 17))
    assert result.total_mul == pytest.approx(7.5)
    assert (result.peak, result.peak_verdict) == (None, None)
    assert result.withheld == note_of(result, "no peak window")


def test_a_year_is_not_judged_on_its_first_three_days():
    found = series([770] * 106, "2019-12-30", "all", "week")
    expected = np.where(found.last_days < np.datetime64("2021-01-07"), 770, np.nan)
    result = rolled(replace(found, expected=expected), None, 2021)
    assert (result.peak_verdict, result.withheld.kind) == (None, "too few dates")
    lack = note_of(result, "dates in part")
    assert (lack.weight, lack.dates) == ("warning", (date(2021, 1, 1), date(2021, 1, 3)))
    assert "lacking from 4 January to 31 December 2021" in lack
    with pytest.raises(LifeshockError, match=r"No expected deaths are known.*hold 3 January 2021"):
        rolled(replace(found, expected=expected), None, 2021, start=date(2021, 6, 1))


def test_a_peak_stands_in_however_few_dates():
    found = series([100] * 375 + [300] * 7, "2019-01-01", "all")
    assert rolling_mul(found, WITH_TABLE, None, 2020).peak_verdict == "loss"


def test_dates_past_the_end_are_refused_with_those_that_work():
    found = series([100] * 400, "2019-01-01", "all")
    with pytest.raises(LifeshockError, match="choose dates from 1 January 2019 to 4 February 2020"):
        rolled(found, None, 2020, start=date(2020, 6, 1))
