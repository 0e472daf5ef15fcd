from datetime import date

import numpy as np
import pytest

from core import Baseline, SeriesContext, rolling_mul, shock
from core.dated.provisional import with_provisional_years
from tests.made import YEAR_2019, until
from tools import reference
from tools.published import dated
from tools.published.others import JHU, baja_california, rolling

pytestmark = pytest.mark.reference
NYT, WMD = "short-term/us-states.csv", "short-term/world_mortality.csv"


def test_expected_within_year():
    for row in reference.expected("within-year.csv"):
        found = rolling(f"hmd/{row['country']}.*", JHU, country=row["country"])
        ours = [found.payll, found.peak[1], *(quarter.mul for quarter in found.quarters)]
        keys = ("payll", "peak_mul", "mul_q1", "mul_q2", "mul_q3", "mul_q4")
        assert ours == pytest.approx([float(row[key]) for key in keys], abs=0.01)
        assert str(found.peak[0]) == row["peak_date"]


def test_baja_california_s_share_of_deaths():
    found = baja_california()
    assert found.peak[1] / found.payll == pytest.approx(0.557, abs=0.001)


def test_new_jersey_peaks_in_april_and_its_backlog_is_flagged():
    found = rolling("hmd/USA.*", NYT, country="New Jersey", expected_deaths=75_000)
    assert found.peak[0].month == 4
    assert (date(2020, 6, 25), "backlog", 1877) in [
        tuple(vars(a).values()) for a in found.artefacts
    ]


def test_spain_s_fall_is_flagged():
    found = rolling("hmd/ESP.*", JHU, country="ESP")
    assert (date(2020, 5, 25), "fall", -1918) in [tuple(vars(a).values()) for a in found.artefacts]


def test_belgium_s_blank_days_are_gaps():
    (item,) = reference.catalog("short-term/belgium*").find("BEL").series
    assert np.isnan(item.series().of("both")).sum() == 33


def test_sweden_s_all_cause_peak_is_in_april():
    found = rolling("hmd/SWE.*", "short-term/sweden*", baseline="2015-2019")
    assert f"{found.peak[0]:%Y-%m}" == "2020-04"


@pytest.mark.parametrize("pattern", ["short-term/BELstmf.csv", WMD])
def test_belgium_s_weeks_sum_to_the_annual_mul(pattern):
    assert rolling("hmd/BEL.*", pattern).total_mul == pytest.approx(1.04, rel=0.15)


def test_a_state_takes_expected_deaths_from_its_own_history_or_its_population():
    weekly, census = "short-term/united_states*", "agencies/sc-est*"
    own = rolling("hmd/USA.*", NYT, weekly, country="New York", series="nyt")
    aged = rolling("hmd/USA.*", NYT, census, country="New York")
    assert "own deaths in 2019" in own.expected_method
    assert "× the population" in aged.expected_method
    usa = reference.mortality("USA")
    people = reference.catalog(census).find("New York").structures[0].population()
    in_2019 = people.mortality("both", "given").exposure[-1]
    at_national_rates = usa.regrouped(people.ages).rates[usa.row(2019)] @ in_2019
    assert 1.01 < aged.totals.expected_deaths * 366 / aged.totals.days / at_national_rates < 1.04


@pytest.mark.parametrize(
    ("pattern", "place", "step", "first_day", "deaths"),
    [
        ("short-term/AUS*", "AUS", "week", "2014-12-29", 2925),
        ("short-term/demo_r*", "UK", "week", "2020-11-30", 13956),
        ("short-term/united_states*", "Alabama", "week", "2017-01-08", 1130),
        ("short-term/ecuador*", "Azuay", "month", "2018-01-01", 362),
        (WMD, "Albania", "month", "2015-02-01", 2139),
        ("short-term/sweden*", "SWE", "day", "2015-01-02", 272),
        ("short-term/WHO*", "NA", "day", "2020-06-01", 0),
    ],
)
def test_each_file_puts_its_deaths_on_the_right_days(pattern, place, step, first_day, deaths):
    held = reference.catalog(pattern).find(place)
    found = next(
        i for i in held.series if i.is_series_called("all") or len(held.series) == 1
    ).series()
    assert found.step == step
    assert found.of("both")[found.edges[:-1] == np.datetime64(first_day)].sum() == pytest.approx(
        deaths
    )


def test_the_usa_s_weeks_run_from_sunday():
    assert str(reference.catalog(WMD).find("USA").series[0].series().edges[0]) == "2015-01-04"


def test_luxembourg_is_a_country_though_it_has_a_canton_of_that_name():
    assert reference.catalog(JHU).find("LUX").place.iso3 == "LUX"


def test_the_weeks_of_2019_lie_inside_the_band_and_none_is_a_peak():
    for baseline in ("2015-2018", "auto"):
        curves = dated.world_curves("week", baseline=baseline, shock=2019)
        assert 0.94 <= dated.share_inside(curves) <= 0.98
        assert dated.with_peaks(curves) == []
    assert len(dated.with_peaks(dated.world_curves("week", baseline="auto", shock=2020))) >= 33


def test_excess_deaths_are_close_to_karlinsky_and_kobak_s():
    found = dated.excess_deaths()
    assert len(found) == 53
    assert dated.median_difference(found) < 0.005


@pytest.mark.parametrize("baseline", [Baseline(2017, 2017), Baseline(2013, 2017, True), YEAR_2019])
@pytest.mark.parametrize(("pattern", "payll"), [("short-term/BELstmf.csv", "auto"), (WMD, 10.0)])
def test_belgium_s_2020_needs_no_annual_data_after_2017(baseline, pattern, payll):
    belgium = reference.catalog("hmd/BEL.*").find("BEL").annual[0].population()
    weekly = reference.catalog(pattern).find("BEL").series[0].series()
    whole, cut = (
        rolling_mul(weekly, SeriesContext(annual), baseline, 2020, payll=payll).total_mul
        for annual in (belgium, until(belgium, 2017))
    )
    assert cut == pytest.approx(whole, abs=0.15)


def test_belgium_s_provisional_2020_is_close_to_the_final_one():
    belgium = reference.catalog("hmd/BEL.*").find("BEL").annual[0].population()
    weekly = reference.catalog("short-term/BELstmf.csv").find("BEL").series[0].series()
    found = with_provisional_years(until(belgium, 2019).mortality(), weekly)
    early, final = (shock(m, YEAR_2019, 2020) for m in (found.mortality, belgium.mortality()))
    assert (early.mul, early.e0) == pytest.approx((final.mul, final.e0), abs=0.1)
    assert (found.years, list(found.left_out)) == ((2020,), [2021])


def test_sweden_s_week_to_19_april_2020_does_not_depend_on_the_other_years():
    def week(shock, day="2020-04-19", **keys):
        found = rolling("hmd/SWE.*", WMD, country="SWE", baseline="auto", shock=shock, **keys)
        return float(found.mul[found.dates == np.datetime64(day)][0])

    assert [week(s) for s in ("2020", "2020-2022", "2018-2021")] == pytest.approx([2.5] * 3, 0.01)
    later = "2022-01-30"
    assert week(2020, later, start="2022-01-01") == week(2022, later) == week("2020-2022", later)


def test_the_last_level_of_a_drifting_baseline_misses_ordinary_quarters_less_than_the_mean():
    misses, warned = [], set()
    for held in reference.catalog(WMD).places:
        own = held.series[0].series()
        for year, end in ((2018, None), (2019, None), (2020, date(2020, 2, 29))):
            if not {year - 2, year} <= {*own.years}:
                continue
            found = rolling_mul(own, SeriesContext(), None, year, payll=10.0, end=end)
            if "scaled" in found.against:
                named = Baseline.over(found.baseline_years)
                pooled = rolling_mul(own, SeriesContext(), named, year, payll=10.0, end=end)
                pairs = zip(found.quarters, pooled.quarters, strict=True)
                misses += [(a.mul / 10, b.mul / 10) for a, b in pairs if a.coverage > 0.5]
            if year == 2020 and any(note.kind == "baseline drifts" for note in found.warnings):
                warned.add(own.place.name)
    scaled, mean = np.sqrt(np.mean(np.square(misses), axis=0))
    assert (len(misses), scaled, mean) == pytest.approx((121, 0.062, 0.071), abs=0.001)
    assert warned == {"Peru"}
