import io

import pytest
from python_calamine import CalamineWorkbook

import lifeshock
from lifeshock.analyses import ANALYSES
from lifeshock.reports.workbook import workbook_of
from tests.made import rows, series, text
from tools import synthetic


def sheets_of(study):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook_of(study)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def column(sheet, name):
    return [row[sheet[0].index(name)] for row in sheet[1:]]


def test_a_span_with_its_verdict_years_recovery_and_causes(study, land):
    asked = study(land, synthetic.causes(land, 2008), shock="2020-2021")
    sheets = sheets_of(asked)
    total = dict(sheets["shock"])
    assert (total["verdict"], total["mul"]) == ("loss", pytest.approx(asked.shock.mul))
    assert sum(column(sheets["shock by year"], "yll")) == pytest.approx(total["yll"])
    assert column(sheets["recovery"], "verdict")[:3] == ["loss", "loss", "ordinary"]
    assert sum(column(sheets["causes"], "mul")) == pytest.approx(total["mul"])
    assert dict(sheets["about"])["rolling"].startswith("Missing. No daily, weekly or monthly")


def test_a_place_with_only_a_series_names_all_that_is_missing(study):
    sheets = sheets_of(study(country="PRI", shock=2017))
    about = dict(sheets["about"])
    assert len(sheets["rolling"]) == 366
    assert "no annual deaths by age" in about["shock"]
    assert all((name in sheets) != about[name].startswith("Missing.") for name in ANALYSES)


def test_python_does_not_write_over_its_input(home, tmp_path):
    (path := tmp_path / "table.csv").write_text(text(rows()))
    with pytest.raises(lifeshock.LifeshockError, match="is one of the inputs"):
        lifeshock.workbook(path, data=path)
    lifeshock.workbook(tmp_path / "out.xlsx", data=path)
    assert "shock" in CalamineWorkbook.from_path(tmp_path / "out.xlsx").sheet_names


def test_a_gap_lends_no_other_sheet_its_years(study):
    sheets = sheets_of(study(shock=2020, baseline=2020, sex="male", against_sex="female"))
    assert "about the gap: shock, ages." in dict(sheets["about"])["Gap"]
    own = study(shock=2020, sex="male").shock.mul
    assert column(sheets["recovery"], "mul")[0] == pytest.approx(own)


def test_a_series_other_than_the_pages_is_named(study):
    covid = series([5.0] * 366)
    weeks = series([1000.0] * 160, first="2018-01-01", cause="all", step="week")
    keys = {"country": "TST", "shock": 2020, "payll": 10, "expected_deaths": 52_000}
    about = dict(sheets_of(study(covid, weeks, **keys))["about"])
    assert "The page and the briefing show the weekly deaths from all causes" in about["Series"]
    assert "Series" not in dict(sheets_of(study(covid, weeks, series="all", **keys))["about"])
