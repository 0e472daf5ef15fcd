"""Exports of statistical offices, each with a figure that proves a right reading."""

import csv
import shlex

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


def test_figures_that_several_sheets_repeat_are_listed_once(lifeshock):
    path = DATA / "offices-annual/nrs/mid-year-pop-est-19-data.xlsx"
    case = {"path": path, "options": "", "place": "Scotland"}
    assert total(figures(lifeshock, case, sex="male")) == 2_663_003
