"""Invented files that hold less, or more, than one table."""

from pathlib import Path

import pytest

from data.options import OpenQuestion
from tests.data.tables.layouts import as_workbook
from tests.made import LABELS, report_of

FOLDER = Path(__file__).with_name("partly")
NO_OLD = FOLDER / "no_population_from_85.csv"


def test_a_population_that_ends_at_84_is_asked_for(lifeshock):
    said = lifeshock.refusal("shock", "--data", NO_OLD)
    assert "the population from age 85" in said
    assert "Population Estimates" in said


def test_the_population_from_85_may_come_in_a_file_of_its_own(lifeshock, tmp_path):
    (tmp_path / "old.csv").write_text("year,age,population\n2019,85+,30000\n2020,85+,30000\n")
    found = lifeshock.json("shock", "--data", NO_OLD, "--data", tmp_path / "old.csv")
    assert found["deaths"] == 10_636


def test_one_year_s_sheet_with_unexplained_figures_is_not_passed_over():
    def sheet(year, heading):
        return [[f"Deaths, {year}"], ["Age", "Males", heading], *([x, 50, 60] for x in LABELS)]

    book = as_workbook({"A": sheet(2019, "Females"), "B": sheet(2020, "Vrelk")})
    with pytest.raises(OpenQuestion, match="Vrelk=female"):
        report_of({"book.xlsx": book})


def test_a_side_sheet_gets_one_note(lifeshock):
    found = lifeshock.json("inspect", FOLDER / "side_sheet.xlsx")
    (note,) = found["left_out"]
    assert "[By district]" in note
    assert {row["place"] for row in found["contents"]} == {"Norway"}


def test_a_register_is_counted(lifeshock):
    roles = (f"--column={role}" for role in ("Pohlaví=sex", "Kraj=region", "Věk=age"))
    path = FOLDER / "one_row_per_death.csv"
    rows = lifeshock.json("inspect", path, *roles, "--value=Z=female")["rows"]
    assert sum(row["value"] for row in rows) == 600
    assert {row["start"][:7] for row in rows} == {"2020-01"}
    assert '--column "Věk=age"' in lifeshock.refusal("inspect", path)
