"""Invented tables of causes, one for each way of getting a cause wrong."""

from pathlib import Path

import pytest

from tests.made import page_text

CASES = Path(__file__).parent / "causes"


@pytest.fixture
def causes(lifeshock):
    def run(name, flags):
        record = lifeshock.json("causes", "--data", CASES / name, *flags.split())
        return {row["cause"]: row for row in record["rows"]}, record["warnings"]

    return run


def test_causes_are_fitted_after_a_step_in_their_coding(causes):
    rows, (warning,) = causes("coding_change.csv", "--baseline auto --shock 2020-2022")
    assert round(rows.pop("COVID-19")["excess_deaths"]) == 26_212
    assert all(abs(row["excess_deaths"]) < 0.002 * row["deaths"] for row in rows.values())
    assert warning.startswith("In 2017, about 3.0\u00a0% of all deaths stepped from respiratory")
    assert not causes("coding_change.csv", "--baseline 2019 --shock 2020")[1]


def test_a_step_between_baseline_and_shock_is_no_main_cause(lifeshock, client, tmp_path):
    lifeshock("import", CASES / "coding_change.csv", "--place", "Testvale")
    flags = ("--country", "Testvale", "--baseline", 2016, "--shock", 2020)
    named, warning = lifeshock.json("shock", *flags)["main_causes"].split(" In 2017")
    assert "came from COVID-19" in named
    assert "dementia" not in named
    assert "The comparison spans that change" in warning
    assert "spans that change" in page_text(
        client, "country=Testvale&baseline=2016&shock=2020&tab=causes"
    )
    lifeshock("briefing", *flags, "--output", tmp_path / "briefing.html")
    assert "spans that change" in (tmp_path / "briefing.html").read_text(encoding="utf-8")


def test_the_external_causes_of_icd9_are_injuries(causes):
    rows, _ = causes("icd9_named.csv", "--baseline 1997 --shock 1998")
    deaths = [rows[name]["deaths"] for name in ("Injuries and violence", "Diabetes and metabolism")]
    assert deaths == pytest.approx([13_820, 4606], abs=2)  # the causes are rounded one by one


def test_suppressed_counts_give_a_range(causes):
    rows, warnings = causes("suppressed.csv", "--baseline 2019 --shock 2020")
    least, estimate, most = (
        rows["Drugs and alcohol"][f"excess_deaths{end}"] for end in ("_least", "", "_most")
    )
    assert (least, most) == pytest.approx((16, 88))
    assert 24 <= estimate < 44
    assert "allow 16 to 88 excess deaths from drugs and alcohol" in warnings[0]


@pytest.mark.parametrize("grouping", ["groups", "chapters", "own"])
def test_special_purposes_before_2020_are_not_covid(lifeshock, grouping):
    flags = f"--place Testvale --baseline 2000 --shock 2001 --grouping {grouping}".split()
    said = lifeshock("causes", "--data", CASES / "special_purposes_2001.csv", *flags)
    assert "alone made up all of the 0.65 years" in said
    assert "COVID" not in said


@pytest.mark.parametrize("name", ["hlth_cd_aro.csv", "hlth_cd_aro.json"])
def test_eurostats_causes_in_either_format(lifeshock, name):
    files = ("--data", CASES / name, "--data", CASES / "pop.csv")
    rows = lifeshock.json("causes", *files, "--baseline", 2019, "--shock", 2020)["rows"]
    deaths = {row["cause"]: round(row["deaths"]) for row in rows}
    assert (deaths["COVID-19"], deaths["Respiratory diseases"]) == (9120, 9132)
