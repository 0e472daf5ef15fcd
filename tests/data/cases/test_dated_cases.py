"""Invented series. Most have 700 deaths a week and 1,400 in one, so that the peak MUL is 5."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("dated")


def arguments(command, name, options):
    return [command, "--data", FOLDER / name, "--payll=10", "--place=Testvale", *options.split()]


@pytest.fixture
def answer(lifeshock):
    def run(name, options="", command="rolling"):
        return lifeshock.json(*arguments(command, name, options))

    return run


@pytest.mark.parametrize(
    ("name", "options", "day", "warning"),
    [
        ("cover_sheet.xlsx", "", 12, None),
        ("weeks_across.xlsx", "", 12, None),
        ("day_month_rows.xlsx", "", 12, None),
        ("pick_sheet.xlsx", "--sheet Occurred", 12, None),
        ("filter_rows.csv", "--where measure=Counted", 12, None),
        ("german_labels.csv", "", 12, None),
        ("us_weeks.csv", "--weeks us", 11, None),
        ("january_weeks.csv", "--weeks january", 14, None),
        ("january_weeks.csv", "", 14, None),
        ("split_weeks.csv", "", 12, None),
        ("year_to_date.csv", "--cause all", 12, None),
        ("covid_and_all.csv", "--series covid --expected-deaths 36600", 12, None),
        ("two_counts.csv", "", 12, "(2,100) exceed the deaths from all causes (1,400)"),
        (
            "new_and_cumulative.csv",
            "--cause covid --expected-deaths 36600",
            12,
            "sum to 3,000 but the cumulative column ends at 3,800",
        ),
    ],
)
def test_the_peak_is_found(answer, name, options, day, warning):
    found = answer(name, options)
    assert (found["peak_verdict"], found["peak_date"]) == ("loss", f"2020-04-{day}")
    assert found["peak_mul"] == pytest.approx(5)
    assert min(row["mul"] for row in found["rows"] if row["mul"] is not None) > -1e-9
    assert warning in " ".join(found["warnings"]) if warning else not found["warnings"]


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("pick_sheet.xlsx", "", ["--sheet Occurred", "--sheet Registered"]),
        ("filter_rows.csv", "", ["--where measure=Counted"]),
        ("two_day_baseline.csv", "", ["only 2 days of 2019"]),
        ("outbreak_only.csv", "--shock 2021", ["cannot hold all causes", "--cause covid"]),
    ],
)
def test_a_refusal_names_its_cause(lifeshock, name, options, words):
    refusal = lifeshock.refusal(*arguments("rolling", name, options))
    assert [part for part in words if part not in refusal] == []


def test_assumed_weeks_are_noted(answer):
    assert "read as ISO weeks" in " ".join(answer("us_weeks.csv")["notes"])


def test_a_baseline_that_holds_a_shock_is_warned_of(answer, lifeshock):
    said = lifeshock(*arguments("rolling", "baseline_holds_shock.csv", "--shock 2021"))
    assert "than expected" not in said
    warnings = answer("baseline_holds_shock.csv", "--shock 2021")["warnings"]
    assert "2020 holds a shock of its own (about 5,600 extra deaths)" in warnings[0]
    automatic = answer("baseline_holds_shock.csv", "--shock 2021 --baseline auto")
    assert automatic["total_mul"] == pytest.approx(0, abs=1e-9)


def test_a_holiday_dip_and_its_rebound_are_no_finding(answer):
    found = answer("holiday_dip.csv")
    assert [(s["kind"], s["first"], s["last"]) for s in found["unfinished"]] == [
        ("delay", "2020-04-06", "2020-04-19")
    ]
    assert (found["peak_verdict"], found["total_deaths"]) == ("ordinary", 35_200)
    assert found["peak_date"] != "2020-04-19"
    assert [row["date"] for row in found["rows"] if row["flagged"]] == ["2020-04-12", "2020-04-19"]
    assert "delay in registration" in found["warnings"][0]


def test_a_run_of_undercounted_weeks_is_no_gain(answer):
    found = answer("undercount_run.csv", command="quarters")
    assert "37\u00a0% of the usual, a likely gap in registration" in found["warnings"][0]
    assert [row["mul"] for row in found["rows"]] == pytest.approx([0] * 4, abs=1e-9)
    assert found["total_mul"] == pytest.approx(0, abs=1e-9)
    assert [row["unfinished"] for row in found["rows"]] == [False, True, False, False]


def test_a_trend_needs_no_annual_data(answer):
    found = answer("growing.csv", "--baseline 2015-2019 --trend --shock 2020")
    assert found["total_mul"] == pytest.approx(0, abs=0.005)


def test_a_weekly_report_covers_its_week(answer):
    found = answer("daily_then_weekly.csv", "--expected-deaths 32940", "quarters")
    assert [row["mul"] for row in found["rows"]] == pytest.approx([1] * 4)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("part_year.csv", "2020 looks incomplete: it has 5,934 deaths, against 11,868"),
        ("rebased_population.csv", "The population falls by 10"),
    ],
)
def test_a_break_in_annual_data_is_not_headlined(lifeshock, name, words):
    printed = lifeshock("shock", "--data", FOLDER / name, "--place=Testvale")
    assert "no result can be stated" in printed.splitlines()[0]
    assert words in printed
