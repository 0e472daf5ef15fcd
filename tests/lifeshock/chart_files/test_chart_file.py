import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import lifeshock
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from lifeshock.analyses import ANALYSES
from lifeshock.chart_files import chart_file, lettering
from lifeshock.chart_files.figure import draw
from lifeshock.chart_files.marks import Label
from lifeshock.charts import plot
from lifeshock.keys.selection import Selection
from tests.documents import markup_words, says, words_in
from tools import synthetic

HOSTILE = '<b>Ελλάδα & Київ</b> #panic("x") %{y} $a$'


@pytest.fixture(scope="module")
def catalog():
    land = synthetic.population("XAA", years=np.arange(1990, 2024))
    return Catalog([entry_of("land", "library", [land, synthetic.causes(land)]), sample()])


@pytest.mark.parametrize("name", ANALYSES)
def test_the_main_chart_of_every_analysis_is_drawn_whole(name, catalog):
    analysis = ANALYSES[name]
    keys = {"country": "PRI", "shock": "2017"} if "payll" in analysis.keys else {"country": "XAA"}
    chart = analysis.run(catalog, Selection.parse(keys).automatic_by_default()).chart()
    written = markup_words(chart_file(chart, ".svg"))
    assert says(written, chart.title)
    assert says(written, f"Source: {chart.source}")
    for note in chart.figure["layout"].get("annotations", []):
        assert says(written, lettering.plain(note["text"]))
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
    ElementTree.fromstring(chart_file(named, ".svg"))
    for written in (words_in(chart_file(named, ending), ending) for ending in (".svg", ".pdf")):
        assert HOSTILE in written
        assert written.count(HOSTILE[:20]) == 2
        assert "Empty boxes" not in written


def test_a_letter_that_no_font_has_is_named(chart):
    written = words_in(chart_file(replace(chart, title="Ál\U0010fffd"), ".pdf"), ".pdf")
    assert "no font on the computer that made this file has (U+10FFFD)." in written


def test_another_ending_is_refused(chart):
    with pytest.raises(lifeshock.LifeshockError, match=r"choose \.svg, \.png or \.pdf"):
        chart_file(chart, ".jpg")
