from datetime import date

import numpy as np
import pytest

from core import LifeshockError
from data.library.folder import sample
from tests.made import days, read, read_all, report_of, text
from tests.providers import FIXED

NEW = [5, 9, 4, 8, 3, 7, 2, 6] * 5
DAYS = days(40, date(2020, 2, 1))
WMD = ["country_name", "year", "time", "time_unit", "deaths"]


def dated(dates, values=NEW, headings=("date", "deaths")):
    return text(zip(dates, values, strict=False), headings, ";")


def counts(series):
    return series.of("both")[:, 0].tolist()


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%y",
        "%d.%m.%Y",
        "%Y%m%d",
        "%d %b %Y",
        "%B %d, %Y",
        "%Y-%m-%dT00:00:00Z",
    ],
)
def test_dates_in_any_form_with_29_february(form):
    found = read(dated(day.strftime(form) for day in DAYS))
    assert (found.step, found.cause, counts(found)) == ("day", "all", NEW)
    assert str(found.edges[28]) == "2020-02-29"


def test_01_02_2020_is_refused_unless_the_column_or_the_user_settles_it():
    doubtful = dated(f"{n:02}/02/2020" for n in range(1, 13))
    with pytest.raises(LifeshockError, match="whether 01/02/2020 has the day or the month first"):
        read(doubtful)
    assert [read(doubtful, date_order=o).step for o in ("dmy", "mdy")] == ["day", "month"]
    with pytest.raises(LifeshockError, match="write dates one way"):
        read(dated(["13/01/2020", "01/14/2020"]))


def test_a_spreadsheet_s_day_numbers_are_dates():
    assert str(read(dated(range(43831, 43871))).edges[0]) == "2020-01-01"


def test_one_place_spelt_in_two_ways_is_one_and_a_stray_name_is_said():
    names = ["Malmö", "MALMO\u0308."] * 19 + ["Malmö", "Malm"]
    report = report_of(
        {"t.csv": text(zip(names, DAYS, NEW, strict=True), ["region", "date", "deaths"])}
    )
    (found,) = report.datasets
    assert (found.place.name, counts(found)) == ("Malmö", NEW[:-1])
    assert report.passed_over == [
        "Malm is left out: t.csv: it holds no deaths for two dates or more."
    ]


def test_a_cyrillic_code_page_keeps_its_names():
    table = [["Новосибирская область", day, n] for day, n in zip(DAYS, NEW, strict=True)]
    found = read(text(table, ["region", "date", "deaths"]).encode("cp1251"))
    assert found.place.name == "Новосибирская область"


def test_cumulative_counts_are_recognised_and_said():
    found = read(dated(DAYS, np.cumsum(NEW)), "covid_deaths.csv")
    assert (counts(found), found.cause) == (NEW, "covid")
    assert "read as cumulative" in " ".join(found.source.notes)


def test_a_cumulative_count_that_starts_high_has_no_first_day():
    assert np.isnan(counts(read(dated(DAYS, 5000 + np.cumsum(NEW)), cause="covid"))[0])


def test_a_few_rising_counts_are_asked_about():
    with pytest.raises(LifeshockError, match="new or cumulative"):
        read(dated(DAYS, [1, 2, 3, 4]))
    assert counts(read(dated(DAYS, [1, 2, 3, 4]), counts="new")) == [1, 2, 3, 4]


def test_blank_and_absent_days_are_gaps():
    found = read(dated([*DAYS[:10], *DAYS[11:]], [*NEW[:3], "", *NEW[4:]]))
    assert np.flatnonzero(np.isnan(counts(found))).tolist() == [3, 10]


def test_wide_regions_find_their_country():
    states = ["Texas", "Georgia", "Ohio", "New York"]
    found = read_all({"deaths.csv": text([[s, *NEW] for s in states], ["State", *DAYS])})
    assert [(s.place.name, s.place.parent) for s in found] == [(name, "USA") for name in states]


def test_the_user_can_name_the_place_or_its_country():
    assert read(dated(DAYS), place="Sverige").place.iso3 == "SWE"
    assert read(dated(DAYS), place="Lombardy", region_of="IT").place.parent == "ITA"


def test_week_53_exists_only_in_its_years_and_week_99_is_said():
    weeks = [[2020, 52, 7], [2020, 53, 9], [2020, 99, 44], [2021, 1, 5]]
    found = read(text(weeks, ["year", "week", "deaths"]), counts="new")
    assert (counts(found), str(found.edges[1])) == ([7, 9, 5], "2020-12-28")
    assert "44 deaths of unknown week" in " ".join(found.source.notes)
    with pytest.raises(LifeshockError, match=r"2019 has no week 53 .*--weeks january"):
        read(text([[2019, 53, 1], *weeks], ["year", "week", "deaths"]))


@pytest.mark.parametrize(
    ("heading", "first"), [("Week ending", "2019-12-29"), ("Week starting", "2020-01-04")]
)
def test_a_week_s_date_is_its_end_or_its_start(heading, first):
    found = read(dated(days(40, date(2020, 1, 4), 7), headings=[heading, "deaths"]))
    assert (found.step, str(found.edges[0])) == ("week", first)


def test_months_by_age_and_sex_with_expected_deaths():
    table = [
        [2020, month, sex, age, 10 - n % 2, 8]
        for n, month in enumerate(["Jan", "Feb", "Mar"])
        for sex in "MF"
        for age in ("0-64", "65+")
    ]
    found = read(text(table, ["year", "month", "sex", "age", "deaths", "expected deaths"]))
    assert found.days.tolist() == [31, 29, 31]
    assert found.of("both").tolist() == [[20, 20], [18, 18], [20, 20]]
    assert found.expected.tolist() == [32] * 3


def test_a_date_out_of_step_is_refused():
    with pytest.raises(LifeshockError, match="row 11: this date is out of step"):
        read(dated([*days(9, step=7), date(2020, 3, 5)]))


def test_the_sample_s_days_survive_another_format():
    clean = sample().contents[3].load()
    dates = [f"{day:%d/%m/%Y}" for day in clean.last_days.tolist()]
    assert counts(read(dated(dates, counts(clean)).encode("utf-16"))) == counts(clean)


def test_jhu_sums_a_country_that_exists_only_as_provinces():
    name = "time_series_covid19_deaths_global.csv"
    found = {series.place.name: series for series in read_all({name: FIXED[name]})}
    assert counts(found["Canada"]) == [2 * n for n in counts(found["Quebec"])]
    assert found["Quebec"].place.parent == "CAN"
    with pytest.raises(LifeshockError, match="cases, not deaths"):
        read_all({name.replace("deaths", "confirmed"): FIXED[name]})


def test_the_new_york_times_georgia_is_the_state():
    assert read(FIXED["us-states.csv"]).place.key == "USA/georgia"


def test_the_code_na_is_namibia():
    table = [[day, "NA", "x", 1, n] for n, day in enumerate(DAYS)]
    headings = ["Date_reported", "Country_code", "Country", "New_deaths", "Cumulative_deaths"]
    assert read(text(table, headings)).place.iso3 == "NAM"


def test_world_mortality_s_us_weeks_run_sunday_to_saturday():
    table = [["United States", *when, "weekly", 9] for when in ((2015, 52), (2016, 1))]
    assert read(text(table, WMD)).edges.astype(str).tolist() == [
        "2015-12-27",
        "2016-01-03",
        "2016-01-10",
    ]


def test_world_mortality_s_year_0_is_the_expectation():
    table = [["Peru", year, q, "quarterly", year + q] for year in (0, 2020) for q in (1, 2)]
    found = read(text(table, WMD))
    assert (found.step, counts(found), found.expected.tolist()) == ("quarter", [2021, 2022], [1, 2])


def test_eurostat_s_tsv_has_flags_gaps_and_weeks_that_run_backwards():
    found = read(
        "sex,unit,geo\\time\t2020W99 \t2020W03 \t2020W02 \t2020W01\nT,NR,EL\t: \t30 p\t: c\t10 \n"
    )
    assert found.place.iso3 == "GRC"
    assert counts(found) == pytest.approx([10, np.nan, 30], nan_ok=True)


def test_stmf_s_input_and_output():
    assert read(FIXED["stmf.csv"]).of("both")[52].tolist() == [1, 2, 3, 4, 5]
    ages = [(0, 65, 4), (65, "+", 6), ("TOT", ".", 11), ("UNK", ".", 1)]
    table = [["NOR", 1, 2020, week, "b", *age] for week in (1, 2) for age in ages]
    headings = ["PopCode", "Area", "Year", "Week", "Sex", "Age", "AgeInterval", "Deaths"]
    assert read(text(table, headings)).of("both")[0] == pytest.approx([4.4, 6.6])
