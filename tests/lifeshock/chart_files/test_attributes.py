"""Whatever a chart says is drawn in its file, or is named here as of no use to one.

The figures note which of their attributes are read, so no list has to be kept of those.
"""

import re
from contextlib import suppress
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
from pptx import Presentation

import lifeshock
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from lifeshock.analyses import ANALYSES
from lifeshock.chart_files import chart_file
from lifeshock.chart_files.marks import Box
from lifeshock.chart_files.office.chart import add_chart
from lifeshock.keys.selection import Selection
from lifeshock.reports.briefing.compose import briefing_of
from lifeshock.studies.annual import Study
from tests.made import HEADINGS, rows
from tools import synthetic

NOT_IN_A_FILE = [
    # For the pointer.
    r".*\.(hover\w+|customdata|dragmode|fixedrange|itemclick|itemdoubleclick)\b.*",
    # A file finds its own room, and spaces and words its own ticks.
    r"layout\.(height|margin\.\w+|legend\.(x|y|yanchor|orientation))",
    r"layout\.axis\.(nticks|ticklabeloverflow|tickformatstops\.\w+|title\.standoff)",
    r"\w+\.cliponaxis",
    # A file has its own font, in one size, and thin solid grids.
    r"layout\.(font\.\w+|axis\.(tickfont\.size|title\.font\.size|griddash))",
    r"bar\.marker\.pattern\.solidity",
    # Plotly passes over it too.
    r"bar\.mode",
]
ONLY_WHERE_THEY_SHOW = r"\w+\.(name|showlegend|text|line\.dash)|layout\.axis\.\w+color"
"""A name needs a legend, and a grid's colour a grid. Each must be read for some chart."""
ALWAYS_SO = {
    "paper_bgcolor": {"#fff"},
    "plot_bgcolor": {"#fff"},
    "tickangle": {0},
    "arrowhead": {0},
    "error_x.width": {0},
}
"""Not read, and right all the same."""
KNOWN_VALUES = {
    "line.dash": {"solid", "dot", "dash", "longdash", "dashdot", "longdashdot"},
    "fill": {"none", "toself", "tonexty", "tozeroy"},
    "symbol": {"x", *(s + o for s in ("circle", "square", "diamond") for o in ("", "-open"))},
    "pattern.shape": {"", "/"},
    "axis.type": {"category", "date", "log"},
    "tickformat": {"d", ",d", ".0%", "+.0%"},
    "rangemode": {"tozero"},
    "barmode": {"group", "stack", "relative"},
    "bar.textposition": {"outside", "none"},
}
"""Any other would be drawn as one of these."""
SELECTIONS = {
    "a loss": "country=XAA&shock=2020",
    "two years": "country=XAA&shock=2020-2021&baseline=2010-2019&trend=1",
    "a gain": "country=XAA&shock=2005",
    "an ordinary year": "country=XAA&shock=2015&baseline=2014",
    "a gap": "country=XAA&shock=2020&sex=male&against_sex=female",
    "annual and dated": "country=USA&shock=2020",
    "weeks, beside another place": "country=DNK&shock=1996&places=USA",
    "days alone": "country=PRI&shock=2017",
    "several years of weeks": "country=DNK&shock=2000-2005",
    "causes with no baseline": "country=XAA&shock=2008",
}


class Watched(dict):
    """A part of a figure that notes each attribute that it is asked for."""

    def __init__(self, items, path, read):
        super().__init__(items)
        self.path, self.read = path, read

    def __getitem__(self, key):
        self.read.add(f"{self.path}.{key}")
        return super().__getitem__(key)

    def get(self, key, default=None):
        self.read.add(f"{self.path}.{key}")
        return super().get(key, default)

    def __or__(self, other):
        return Watched(dict(self.items()) | other, self.path, self.read)

    def __ror__(self, other):
        return Watched(other | dict(self.items()), self.path, self.read)


def watched(value, path, given, read):
    """Fills `given` with the path of each attribute and its values."""
    if isinstance(value, dict):
        path = value.get("type", "scatter") if path == "figure.data" else path
        path = re.sub(r"[xy]axis\d?", "axis", path.removeprefix("figure."))
        items = {key: watched(v, f"{path}.{key}", given, read) for key, v in value.items()}
        return Watched(items, path, read)
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return [watched(item, path, given, read) for item in value]
    given.setdefault(path, []).extend(value if isinstance(value, list) else [value])
    return value


def dropped(charts, render):
    """What the charts say and `render` does not follow, with the first chart that says it."""
    found, ever_read = {}, set()
    for chart in charts:
        given, read = {}, set()
        render(replace(chart, figure=watched(chart.figure, "figure", given, read)))
        ever_read |= read
        for path, values in given.items():
            limits = [v for end, v in (ALWAYS_SO | KNOWN_VALUES).items() if path.endswith(end)]
            if limits and (unknown := set(values) - limits[0]):
                found.setdefault(f"{path} = {unknown.pop()}", chart.id)
            excused = path.endswith(tuple(ALWAYS_SO)) or re.fullmatch("|".join(NOT_IN_A_FILE), path)
            if path not in read and not excused:
                found.setdefault(path, chart.id)
    shown = {path for path in ever_read if re.fullmatch(ONLY_WHERE_THEY_SHOW, path)}
    return {path: name for path, name in found.items() if path not in shown}


def as_svg(chart):
    chart_file(chart, ".svg")


@pytest.fixture(scope="module")
def studies():
    land = synthetic.population("XAA", years=np.arange(1975, 2025))
    spared = np.where(land.years == 2005, 0.9, 1)[:, None]
    land = replace(land, deaths={sex: deaths * spared for sex, deaths in land.deaths.items()})
    catalog = Catalog([entry_of("land", "library", [land, synthetic.causes(land, 2008)]), sample()])
    selections = (Selection.parse(dict(parse_qsl(query))) for query in SELECTIONS.values())
    return [Study(catalog, selection.automatic_by_default()) for selection in selections]


@pytest.fixture(scope="module")
def briefed(studies):
    briefings = map(briefing_of, studies)
    return [f.chart for b in briefings for f in (*b.messages, *b.context) if f.chart]


def test_the_charts_of_analyses(studies):
    charts = {name: [] for name in ANALYSES}
    for name, analysis in ANALYSES.items():
        for study in studies:
            with suppress(lifeshock.LifeshockError):  # not every selection suits every analysis
                charts[name].append(analysis.run(study.catalog, study.selection).chart())
    assert all(charts.values())
    every = [chart for some in charts.values() for chart in some]
    assert {"area", "by-age", "cause-parts", "cause-costs"} <= {chart.id for chart in every}
    counts = pd.DataFrame(rows(), columns=HEADINGS)
    rates = counts[HEADINGS[:3]].assign(mx=counts.deaths / counts.population)
    weeks = pd.DataFrame({"week": ["2020-W14", "2020-W15"], "deaths": [1400, 700]})
    every += [lifeshock.inspect(table, place="Vale").chart() for table in (counts, rates, weeks)]
    assert dropped(every, as_svg) == {}


def test_the_charts_of_briefings(briefed):
    assert {chart.id for chart in briefed} >= {
        *("deaths-by-year", "deaths-in-a-gap", "area", "baseline-fit", "by-age", "cause-parts"),
        *("history", "recovery", "country-trajectories"),
        *("observed-expected", "rolling", "cumulative-yll", "months"),
    }
    assert dropped(briefed, as_svg) == {}


def test_the_charts_of_slides(briefed, monkeypatch):
    """Office draws the data, grid and legend, so our own drawing of those must not count."""
    for part in ("traces.of_panel", "guides.grid", "guides._swatch"):
        monkeypatch.setattr(f"lifeshock.chart_files.{part}", lambda *_: [])
    deck = Presentation()
    shapes = deck.slides.add_slide(deck.slide_layouts[6]).shapes
    found = dropped(briefed, lambda chart: add_chart(shapes, chart, Box(0, 0, 800, 500)))
    assert found.keys() == {"scatter.zorder"}  # Office's bands always lie behind its bars


def test_an_unknown_attribute_or_value_is_found(briefed):
    trace = {"x": [1], "y": [1], "connectgaps": True, "line": {"dash": "5px"}}
    figure = {"data": [trace], "layout": {"height": 200, "yaxis": {"tickangle": 90}}}
    assert set(dropped([replace(briefed[0], figure=figure)], as_svg)) == {
        "scatter.connectgaps",
        "scatter.line.dash = 5px",
        "layout.axis.tickangle = 90",
    }
