import pytest

from lifeshock.charts import plot
from lifeshock.drawing.figure import draw
from lifeshock.drawing.marks import Label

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


def test_stacked_panels_share_one_axis_of_dates():
    days = ["2020-01-01", "2020-12-31"]
    traces = [plot.line(days, [0, 1], RED), plot.line(days, [0, 9000], RED, yaxis="y2")]
    figure = plot.figure(traces, y={"domain": [0.5, 1]}, yaxis2={"domain": [0, 0.4]})
    drawing = draw(figure, 300, 400)
    upper, lower = drawing.panels
    assert upper.box.bottom < lower.box.top
    assert labels(drawing.axis_labels).count("Jan/2020") == 1
    assert "8,000" in labels(drawing.axis_labels)


def test_a_map_colours_the_countries_that_have_a_value():
    trace = {"type": "choropleth", "locations": ["BRA", "RUS"], "z": [2, -2]}
    trace |= {"zmin": -2, "zmax": 2, "colorscale": [[0, plot.GAIN], [0.5, "#fff"], [1, plot.LOSS]]}
    drawing = draw(plot.figure([trace], geo={"landcolor": "#dddddd"}), 700, 400)
    fills = {f"#{m.fill.hex}": m for m in drawing.data if getattr(m, "within", None)}
    assert set(fills) == {"#dddddd", plot.LOSS, plot.GAIN}
    brazil, russia = (max(fills[fill].parts, key=len) for fill in (plot.LOSS, plot.GAIN))
    assert all(x < 350 and y > 150 for x, y in brazil)
    assert all(x > 350 and y < 150 for x, y in russia)


def test_what_cannot_be_drawn_is_not_left_out_in_silence():
    with pytest.raises(NotImplementedError, match="type pie"):
        draw(plot.figure([{"type": "pie"}]), 400, 300)
