from dataclasses import replace

import numpy as np
import pytest

from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.chart_files.figure import draw
from lifeshock.chart_files.marks import Label
from lifeshock.charts import plot
from lifeshock.charts.world_map import world_map
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.continents import REGIONS
from lifeshock.studies.many_places import compare_places
from tools import synthetic

RED = plot.Style("Red", "#ff0000")


def values_of(drawing, part, panel=0):
    """Read back from the pixels, as a reader of the chart would."""
    axes = drawing.panels[panel].x, drawing.panels[panel].y
    return [
        tuple(
            round(a.low + (pixel - a.start) / (a.end - a.start) * (a.high - a.low), 6)
            for a, pixel in zip(axes, point, strict=True)
        )
        for point in part
    ]


def labels(marks):
    return ["/".join(line[0].text for line in m.lines) for m in marks if isinstance(m, Label)]


def test_a_line_breaks_at_a_gap():
    trace = plot.line([1, 2, 3, 4, 5], [1.0, 2.0, float("nan"), 4.0, 3.0], RED)
    drawing = draw(plot.figure([trace]), 400, 300)
    parts = [values_of(drawing, part) for part in drawing.data[0].parts]
    assert parts == [[(1, 1), (2, 2)], [(4, 4), (5, 3)]]


@pytest.mark.parametrize(
    ("mode", "spans"),
    [
        ("relative", [(0, 2), (-1, 0), (2, 5)]),
        ("stack", [(0, 2), (1, 2), (1, 4)]),
        ("group", [(0, 2), (-1, 0), (0, 3)]),
    ],
)
def test_bars_pile_up_as_the_figure_says(mode, spans):
    traces = [plot.signed_bars(["a"], [height], "") for height in (2, -1, 3)]
    drawing = draw(plot.figure(traces, barmode=mode), 400, 300)
    corners = [values_of(drawing, bar.parts[0]) for bar in drawing.data]
    assert [(bar[2][1], bar[0][1]) for bar in corners] == spans
    assert len({bar[0][0] for bar in corners}) == (3 if mode == "group" else 1)


def test_a_band_is_filled_between_its_edges():
    low, high = plot.line([1, 2], [0, 1], RED), plot.line([1, 2], [2, 3], RED, fill="tonexty")
    drawing = draw(plot.figure([low, high]), 400, 300)
    [band] = [mark for mark in drawing.data if mark.closed]
    assert values_of(drawing, band.parts[0]) == [(1, 2), (2, 3), (2, 1), (1, 0)]


def test_a_log_scale_has_its_powers_of_ten_evenly_apart_and_no_zero():
    trace = plot.line([1, 2, 3, 4], [0, 0.1, 10, 1000], RED)
    drawing = draw(plot.figure([trace], y={"type": "log", "dtick": 1}), 400, 300)
    assert values_of(drawing, drawing.data[0].parts[0]) == [(2, -1), (3, 1), (4, 3)]
    assert labels(drawing.axis_labels)[-5:] == ["0.1", "1", "10", "100", "1,000"]


def test_stacked_panels_share_one_axis_of_dates():
    days = ["2020-01-01", "2020-12-31"]
    traces = [plot.line(days, [0, 1], RED), plot.line(days, [0, 9000], RED, yaxis="y2")]
    figure = plot.figure(traces, y={"domain": [0.5, 1]}, yaxis2={"domain": [0, 0.4]})
    drawing = draw(figure, 300, 400)
    upper, lower = drawing.panels
    assert upper.box.bottom < lower.box.top
    assert labels(drawing.axis_labels).count("Jan/2020") == 1
    assert "8,000" in labels(drawing.axis_labels)


@pytest.mark.parametrize("region", [None, REGIONS["europe"]])
def test_the_map_colours_each_country_as_its_legend_says(region):
    made = [synthetic.population(code, years=np.arange(2005, 2021)) for code in ("ESP", "FIN")]
    spared = {sex: np.vstack([d[:-1], d[-2]]) for sex, d in made[1].deaths.items()}
    made[1] = replace(made[1], deaths=spared)
    study = Study(Catalog([entry_of("two", "library", made)]), Selection("ESP", baseline="auto"))
    drawing = draw(world_map(compare_places(study, region)).figure, 700, 400)
    keys = dict(zip(labels(drawing.legend), (key.fill for key in drawing.legend[::2]), strict=True))
    ordinary, loss = keys["Ordinary"], keys["Loss 1–2"]
    assert [name.split()[0] for name in keys] == [*["Loss"] * 7, "Ordinary", "No"]
    finland, spain = (
        np.vstack(next(mark.parts for mark in drawing.data if mark.fill == fill))
        for fill in (ordinary, loss)
    )
    east, south = finland.mean(axis=0) - spain.mean(axis=0)
    assert east > 0 > south
    assert (np.ptp(spain[:, 0]) > 60) == bool(region)


def test_what_cannot_be_drawn_is_not_left_out_in_silence():
    with pytest.raises(NotImplementedError, match="pie, a colour bar"):
        draw(plot.figure([{"type": "pie"}, {"type": "heatmap", "z": [[1]]}]), 400, 300)


def test_a_label_moves_off_an_earlier_one_or_goes_if_it_is_optional():
    notes = [plot.label(2, 2, word) for word in ("first", "second", "third")]
    notes[2] |= plot.OPTIONAL
    drawing = draw(plot.figure([plot.line([1, 3], [1, 3], RED)], annotations=notes), 400, 300)
    first, second = drawing.in_front
    assert labels(drawing.in_front) == ["first", "second"]
    assert values_of(drawing, [first.at]) == [(2, 2)]
    assert abs(second.at[1] - first.at[1]) == pytest.approx(first.box.height)
