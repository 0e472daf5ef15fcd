import csv
import io
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from core import shock, three_averages
from lifeshock.charts import plot
from lifeshock.result_table import ResultTable
from lifeshock.sentences import shock as sentences
from lifeshock.sentences.averages import finding
from tests.made import LAND, YEAR_2019, mortality, rows, text

MEN = LAND.mortality("male")


def scaled(factor):
    return mortality(MEN.deaths[11] * np.array([[1], [factor]]), MEN.exposure[:2], sex="male")


@pytest.mark.parametrize(
    ("factor", "headline", "total", "e0"),
    [
        (
            1.2,
            "Men who died in Testland in 2020 lived on average 1.8 years less than expected.",
            "more than expected",
            "fell",
        ),
        (
            0.8,
            "Men who died in Testland in 2020 lived on average 2.7 years longer than expected.",
            "were gained",
            "rose",
        ),
        (
            1.002,
            "No clear change: men who died in Testland in 2020 lived about as long as expected.",
            "were lost",
            "fell",
        ),
    ],
)
def test_sentences_for_a_loss_a_gain_and_no_clear_change(factor, headline, total, e0):
    result = shock(scaled(factor), YEAR_2019, 2020)
    assert sentences.headline(result) == headline
    assert total in sentences.totals(result)
    assert ("chance alone" in sentences.certainty(result)) == (factor == 1.002)
    assert bool(result.split_withheld) == (factor == 1.002)
    assert f"life expectancy {e0}" in finding(three_averages(scaled(factor), YEAR_2019, 2020))


def test_text_stays_text_in_a_csv():
    written = ResultTable(["=a"], [["=1+1"], [" @x"], [-1.5], [np.nan]]).csv(["T,=cmd()\n=2"])
    assert list(csv.reader(io.StringIO(written))) == [
        ["# T ·=cmd() =2"],
        ["'=a"],
        ["'=1+1"],
        ["' @x"],
        ["-1.5"],
        [""],
    ]


def test_text_stays_text_in_a_chart():
    assert plot.text("<a href='x'>%{y}") == "&lt;a href='x'&gt;%&#123;y}"


def test_text_stays_text_in_the_briefing_and_the_workbook(lifeshock, tmp_path):
    (tmp_path / "t.csv").write_text(text(rows()))
    flags = ["--data", tmp_path / "t.csv", "--place", "=1+1</script><img src=x>", "--output"]
    lifeshock("briefing", *flags, tmp_path / "b.html")
    assert "<img src=x>" not in (tmp_path / "b.html").read_text(encoding="utf-8")
    lifeshock("workbook", *flags, tmp_path / "w.xlsx")
    with zipfile.ZipFile(tmp_path / "w.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())
    values = dict(
        CalamineWorkbook.from_path(tmp_path / "w.xlsx").get_sheet_by_name("shock").to_python()
    )
    assert values["name"].startswith("=1+1")
