"""What helps to read the data: grids, ticks, the titles of axes, and the legend."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lifeshock.chart_files import lettering, traces
from lifeshock.chart_files.axes import Axis
from lifeshock.chart_files.marks import Box, Label, Mark, Outline, Pen, area, colour
from lifeshock.chart_files.panels import Panel
from lifeshock.charts.plot import GRID, MUTED, RULE, Json

GAP = 6
_SWATCH = 22


def _across(panel: Panel, axis: Axis, numbers: Sequence[float], css: str) -> Outline:
    left, top, right, bottom = panel.box
    lines = [
        [(at, top), (at, bottom)] if axis is panel.x else [(left, at), (right, at)]
        for at in map(axis.pixel, numbers)
    ]
    return Outline(lines, Pen(colour(css)))


def grid(panel: Panel, size: float) -> Iterator[Outline]:
    for axis in (panel.x, panel.y):
        if axis.layout.get("showgrid", True) and axis.layout.get("visible", True):
            numbers = [number for number, _ in axis.ticks(size)]
            yield _across(panel, axis, numbers, axis.layout.get("gridcolor", GRID))
    for axis in (panel.x, panel.y):
        if axis.layout.get("zeroline") and axis.holds(0):
            yield _across(panel, axis, [0], axis.layout.get("zerolinecolor", RULE))


def axis_labels(axis: Axis, box: Box, size: float) -> list[Label]:
    """The ticks' labels, and beyond them the title."""
    if not axis.layout.get("visible", True):
        return []
    side = axis.layout.get("side", "bottom" if axis.letter == "x" else "left")
    outward = -1 if side in ("left", "top") else 1
    facing = {"left": "right", "right": "left", "top": "bottom", "bottom": "top"}[side]

    def placed(along: float, edge: float, markup: str) -> Label:
        lines, away = lettering.from_markup(markup), edge + outward * GAP
        if axis.letter == "x":
            return Label((along, away), lines, size, colour(MUTED), "center", facing)
        return Label((away, along), lines, size, colour(MUTED), facing)

    edge = getattr(box, side)
    ticks = axis.ticks(size) if axis.layout.get("showticklabels", True) else []
    labels = [placed(axis.pixel(number), edge, text) for number, text in ticks]
    if axis.title:
        edge = outward * max([outward * edge, *(outward * getattr(t.box, side) for t in labels)])
        title = placed((axis.start + axis.end) / 2, edge - outward * 2, axis.title)
        labels.append(replace(title, upright=axis.letter == "y"))
    return labels


def _swatch(trace: Json, box: Box) -> Iterator[Mark]:
    middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    square = Box(middle[0] - 6, middle[1] - 6, middle[0] + 6, middle[1] + 6)
    if trace["type"] == "bar":
        bar = area(square, traces.marker_colour(trace, 0), traces.marker_pen(trace, 0))
        yield replace(bar, hatched=traces.is_hatched(trace, 0))
    else:
        if fill := traces.fill_colour(trace):
            yield area(Box(box.left, square.top, box.right, square.bottom), fill)
        if pen := traces.line_pen(trace):
            yield Outline([[(box.left, middle[1]), (box.right, middle[1])]], pen)
        if traces.shows(trace, "markers"):
            yield traces.marker(trace, 0, middle)


def in_legend(trace: Json) -> bool:
    by_default = trace["type"] not in ("heatmap", "choropleth")
    return bool(trace.get("name") and trace.get("showlegend", by_default))


def legend(shown: Sequence[Json], width: float, size: float) -> tuple[list[Mark], float]:
    """In rows from the top left corner, and the height that they take."""
    marks: list[Mark] = []
    left, top, row = 0.0, 0.0, size * 1.5
    for trace in filter(in_legend, shown):
        lines = lettering.from_markup(trace["name"].replace("<br>", " "))
        swatch = _SWATCH if trace["type"] != "bar" and traces.shows(trace, "lines") else 12
        taken = swatch + GAP + lettering.extent(lines, size)[0]
        if left and left + taken > width:
            left, top = 0, top + row
        marks += _swatch(trace, Box(left, top, left + swatch, top + row))
        marks.append(
            Label((left + swatch + GAP, top + row / 2), lines, size, colour(MUTED), "left")
        )
        left += taken + 2.5 * GAP
    return marks, top + row + GAP if marks else 0
