import io
import shlex
import zipfile
from dataclasses import replace

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import lifeshock as python
from tests.documents import pdf_pages, says, slides, words_in
from tests.made import rows, text
from tools import synthetic

ENDINGS = (".html", ".pdf", ".pptx")
HOSTILE = '=1+1 <img src=x> #panic("x") $a$ Київ Ελλάδα {{7*7}} & "'


@pytest.fixture(scope="module")
def full(brief, land):
    return brief(land, synthetic.causes(land, 2008), shock="2020-2021")


@pytest.mark.parametrize("ending", ENDINGS)
def test_every_format_says_it_all(full, ending):
    written = words_in(full.to_bytes(ending), ending).casefold()
    assert [t for t in full.texts() if not says(written, t.casefold())] == []


def test_the_html_is_small_and_stands_alone(full):
    page = full.to_bytes(".html")
    assert len(page) < 200_000
    assert page.count(b"<svg") == page.count(b"<figure") == 6
    assert not any(part in page for part in (b"<script", b" src=", b"127.0.0.1", b"<a "))


def test_the_pdf_has_two_pages_however_much_it_says(brief, land):
    place = replace(land.place, name="Sankt Veit an der Glan und Umgebung " * 5)
    source = replace(
        land.source, modelled=True, notes=tuple(f"{'Note ' * 30}{n}." for n in range(20))
    )
    named = replace(land, place=place, source=source)
    found = brief(named, synthetic.causes(named, 2008), shock=2022, baseline=2021)
    first, second = pdf_pages(found.to_bytes(".pdf"))
    assert says(first, found.messages[2].text)
    assert "The workbook lists" in second
    assert "Modelled counts" in first
    assert "Modelled counts" in second


def test_each_finding_has_a_slide_whose_chart_holds_its_numbers(full):
    findings = [*full.messages, *full.context]
    opening, *middle, _, _ = slides(full.to_bytes(".pptx"))
    assert opening.shapes.title.text == full.headline
    assert [slide.shapes.title.text for slide in middle] == [f.title for f in findings]
    for slide, finding in zip(middle, findings, strict=True):
        [chart] = [shape.chart for shape in slide.shapes if shape.has_chart]
        book = io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)
        cells = {
            c
            for row in CalamineWorkbook.from_filelike(book).get_sheet_by_index(0).to_python()
            for c in row
        }
        drawn = {v for plot in chart.plots for series in plot.series for v in series.values}
        for trace in finding.chart.figure["data"]:
            if trace["type"] == "bar" or trace.get("line", {}).get("width"):
                values = set(trace["x" if trace.get("orientation") == "h" else "y"]) - {None}
                assert values <= drawn & cells


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_name_stays_text(brief, land, ending):
    named = replace(land, place=replace(land.place, name=f"{HOSTILE}\x0b"))
    causes = synthetic.causes(named, 2008)
    causes = replace(causes, causes=tuple(replace(c, name=f"={c.name}") for c in causes.causes))
    content = brief(named, causes, shock=2020, against="USA").to_bytes(ending)
    assert says(words_in(content, ending), f"People who died in {HOSTILE}")
    if ending == ".pptx":
        with zipfile.ZipFile(io.BytesIO(content)) as deck:
            for name in (name for name in deck.namelist() if name.endswith(".xlsx")):
                with zipfile.ZipFile(io.BytesIO(deck.read(name))) as book:
                    assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")


def test_the_pdf_names_a_letter_that_it_cannot_show(brief, land):
    found = brief(replace(land, place=replace(land.place, name="Ål \U0010fffd")), shock=2020)
    assert says(pdf_pages(found.to_bytes(".pdf"))[0], "made this file has (U+10FFFD).")


@pytest.mark.parametrize("ending", ENDINGS)
def test_route_command_and_python_write_the_same(client, lifeshock, tmp_path, ending):
    answer = client.get(f"/briefing{ending}?country=PRI&baseline=auto&shock=2017")
    assert answer.headers["Content-Disposition"].endswith(f'2017{ending}"')
    by_command, by_python = tmp_path / f"a{ending.upper()}", tmp_path / f"b{ending}"
    lifeshock(
        "briefing", "--country=PRI", "--baseline=auto", "--shock=2017", "--output", by_command
    )
    python.briefing(by_python, country="PRI", shock=2017)
    files = answer.data, by_command.read_bytes(), by_python.read_bytes()
    assert len({words_in(content, ending) for content in files}) == 1


def test_the_command_in_a_briefing_makes_it_again(lifeshock, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my table.csv").write_text(text(rows()))
    found = python.briefing(data="my table.csv", place="O'Brien County", sex="male")
    lifeshock(*shlex.split(found.remake.target(".html"))[1:])
    assert (tmp_path / "briefing.html").read_bytes() == found.to_bytes()


def test_the_command_asks_for_what_it_cannot_name(brief, home, tmp_path):
    (path := tmp_path / "table.csv").write_text(text(rows()))
    mixed = python.briefing(data=[path, pd.read_csv(path)], place="Testland").remake
    assert mixed.target(".pdf").count("--data") == 2
    assert "each file of the data for FILE" in mixed.invitation
    assert "the same data in the library" in brief(shock=2020).remake.invitation
    assert brief(country="USA").remake.invitation == "To make this briefing again:"


def test_other_endings(client, lifeshock, tmp_path):
    assert "choose .html, .pdf or .pptx" in lifeshock.refusal("briefing", "--output=b.docx")
    assert "give only one" in lifeshock.refusal("briefing", "--output=b.pdf", "--format=pptx")
    assert "choose html, pdf or pptx" in client.get("/briefing.docx").text
    lifeshock("briefing", "--output", tmp_path / "no ending")
    assert (tmp_path / "no ending").read_text().startswith("<!DOCTYPE html>")
