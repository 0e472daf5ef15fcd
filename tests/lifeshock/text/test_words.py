import csv
import io
import zipfile

import numpy as np
from python_calamine import CalamineWorkbook

from lifeshock.charts import plot
from lifeshock.results.tables import ResultTable
from tests.made import rows, text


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
