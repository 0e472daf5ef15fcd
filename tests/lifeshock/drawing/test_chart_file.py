import doctest
import io
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader

import lifeshock
from lifeshock import calls, functions
from lifeshock.analyses import ANALYSES
from lifeshock.charts import plot
from lifeshock.drawing import chart_file, lettering
from lifeshock.drawing.figure import draw
from lifeshock.drawing.marks import Label

HOSTILE = '<b>Ελλάδα & Київ</b> #panic("x") %{y} $a$'


def words_of(svg):
    texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return " ".join("".join(text.itertext()) for text in texts)


def pdf_words(pdf):
    return " ".join(" ".join(p.extract_text() for p in PdfReader(io.BytesIO(pdf)).pages).split())


def chart_of_example(name, monkeypatch):
    results = []

    def remembered(*arguments, **keys):
        results.append(calls.call(*arguments, **keys))
        return results[-1]

    monkeypatch.setattr(functions, "call", remembered)
    names = {"lifeshock": lifeshock}
    for example in doctest.DocTestParser().get_examples(ANALYSES[name].example):
        exec(example.source, names)
    return results[-1].chart()


@pytest.mark.parametrize("name", ANALYSES)
def test_the_main_chart_of_every_analysis_is_drawn_whole(name, monkeypatch):
    chart = chart_of_example(name, monkeypatch)
    written = words_of(chart_file(chart, ".svg"))
    assert chart.title in written
    assert f"Source: {chart.source}" in written
    for note in chart.figure["layout"].get("annotations", []):
        assert lettering.plain(note["text"]) in written
    drawing = draw(chart.figure, 500, chart.figure["layout"]["height"])
    assert drawing.data
    for left, top, right, bottom in (m.box for m in drawing.marks if isinstance(m, Label)):
        assert min(left, top, 500 - right, drawing.height - bottom) > -2


@pytest.fixture(scope="module")
def chart():
    return lifeshock.ages(country="USA", baseline=2019, shock=2020).chart()


def test_a_png_shows_the_losses_in_their_colour(chart):
    picture = Image.open(io.BytesIO(chart_file(chart, ".PNG"))).convert("RGB")
    counts = {colour: count for count, colour in picture.getcolors(1 << 24)}
    assert picture.width == 1640
    assert counts[tuple(bytes.fromhex(plot.LOSS[1:]))] > 0.1 * picture.width * picture.height


def test_text_stays_text(chart):
    figure = plot.ranked([HOSTILE[:20]], [1], "years")
    named = replace(chart, title=f"{HOSTILE}\x00", figure=figure)
    for written in words_of(chart_file(named, ".svg")), pdf_words(chart_file(named, ".pdf")):
        assert HOSTILE in written
        assert written.count(HOSTILE[:20]) == 2
        assert "Empty boxes" not in written


def test_a_letter_that_no_font_has_is_named(chart):
    written = pdf_words(chart_file(replace(chart, title="Ál\U0010fffd"), ".pdf"))
    assert "no font on the computer that made this file has (U+10FFFD)." in written


def test_another_ending_is_refused(chart):
    with pytest.raises(lifeshock.LifeshockError, match=r"choose \.svg, \.png or \.pdf"):
        chart_file(chart, ".jpg")
