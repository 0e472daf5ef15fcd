"""Exports of statistical offices, each with a figure that proves a right reading."""

import csv
import shlex
from collections import Counter

import pytest

from tools.reference import DATA

pytestmark = pytest.mark.reference

REFUSED = {
    "nationallifetables3yruk.xlsx": "pools several years",
    "FOLK1A.csv": "no age group starts at 38",
    "mortalidade-curitiba.csv": "no open group",
}


def cases(folder):
    listing = DATA / folder / "cases.csv"
    if not listing.exists():
        return [pytest.param({})]
    with listing.open(encoding="utf-8") as rows:
        return [
            pytest.param(row | {"path": DATA / folder / row["file"]}, id=row["file"][:40])
            for row in csv.DictReader(rows)
        ]


def arguments(case):
    return "inspect", case["path"], *shlex.split(case["options"])


def figures(lifeshock, case, **wanted):
    rows = csv.DictReader(lifeshock(*arguments(case), "--format=csv").splitlines())
    wanted["place"] = case["place"]
    return [row for row in rows if all(row[key] == text for key, text in wanted.items())]


def total(rows):
    return sum(float(row["value"]) for row in rows)


@pytest.mark.parametrize("case", cases("offices-annual"))
def test_an_annual_table(lifeshock, case):
    if reason := REFUSED.get(case["path"].name):
        assert reason in lifeshock.refusal(*arguments(case))
        return
    rows = figures(lifeshock, case, year=case["year"], sex=case["sex"])
    rows = [r for r in rows if r["measure"].replace("exposure", "population") == case["measure"]]
    first_age = case["age"].split("-")[0].rstrip("+")
    assert total(r for r in rows if r["age"] == first_age) == pytest.approx(float(case["value"]))
    if case["total"]:
        assert total(rows) == pytest.approx(float(case["total"]), abs=0.01)


@pytest.mark.parametrize("case", cases("offices-dated"))
def test_a_series(lifeshock, case):
    wanted = {key: case[key] for key in ("cause", "start", "end")}
    rows = figures(lifeshock, case, measure="deaths", **wanted)
    assert total([row for row in rows if row["sex"] == "both"] or rows) == float(case["deaths"])


@pytest.mark.parametrize("case", cases("offices-more"))
def test_a_file_of_which_a_part_could_pass_for_the_whole(lifeshock, case):
    if case["deaths"]:
        wanted = {"cause": "all", "start": case["start"], "end": case["end"]}
    else:
        wanted = {"year": case["year"], "sex": case["sex"]}
    rows = figures(lifeshock, case, measure=case["measure"], **wanted)
    found = total([row for row in rows if row["sex"] == "both"] or rows)
    assert found == float(case["deaths"] or case["total"])


def test_a_workbook_s_five_year_mean_is_not_taken_for_its_deaths(lifeshock):
    path = DATA / "offices-more/nrs/covid-deaths-21-data-week-37.xlsx"
    rows = csv.DictReader(lifeshock("inspect", path, "--format=csv").splitlines())
    week = Counter()
    for row in rows:
        if (row["start"], row["cause"], row["sex"]) == ("2020-04-06", "all", "both"):
            week[row["place"]] += float(row["value"])
    assert week["Scotland"] == 1978
    assert 1100 not in week.values()


def test_a_column_of_person_years_under_an_unknown_heading_is_asked_about(lifeshock):
    path, answer = DATA / "regions/mexico_states_1998-2021.csv.gz", "--value PSY=exposure"
    assert answer in lifeshock.refusal("inspect", path)
    case = {"path": path, "options": answer, "place": "Aguascalientes"}
    assert total(figures(lifeshock, case, measure="exposure", year="2021")) == 1_472_645


def test_figures_that_several_sheets_repeat_are_listed_once(lifeshock):
    path = DATA / "offices-annual/nrs/mid-year-pop-est-19-data.xlsx"
    case = {"path": path, "options": "", "place": "Scotland"}
    assert total(figures(lifeshock, case, sex="male")) == 2_663_003
