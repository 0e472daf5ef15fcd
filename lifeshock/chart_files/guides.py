"""What helps to read the data: grids, ticks, titles, the legend, shapes and annotations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from lifeshock.chart_files import lettering, traces
from lifeshock.chart_files.axes import Axis
from lifeshock.chart_files.marks import Box, Label, Mark, Outline, Pen, area, colour
from lifeshock.chart_files.panels import Panel
from lifeshock.charts.plot import GRID, INK, MUTED, OPTIONAL, RULE, Json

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


@dataclass(frozen=True)
class Paper:
    """Finds the pixel of a value that refers to an axis, to its domain or to the paper."""

    box: Box
    axes: Mapping[str, Axis]

    def pixel(self, item: Json, letter: str, value: Any) -> tuple[float, bool]:
        """And whether it is in view."""
        name, _, domain = item.get(f"{letter}ref", letter).partition(" ")
        axis = self.axes.get(name)
        if axis and not domain:
            number = axis.number(value)
            return axis.pixel(number), axis.holds(number)
        left, top, right, bottom = self.box
        start, end = (left, right) if letter == "x" else (bottom, top)
        start, end = (axis.start, axis.end) if axis else (start, end)
        return start + value * (end - start), True

    def ends(self, shape: Json, letter: str) -> list[float]:
        """Those of a shape, cut at the ends of its axis."""
        found = [self.pixel(shape, letter, shape[f"{letter}{end}"])[0] for end in "01"]
        axis = self.axes.get(shape.get(f"{letter}ref", letter))
        if axis is None:
            return found
        low, high = sorted((axis.start, axis.end))
        if max(found) < low or min(found) > high:
            return []
        return [min(max(pixel, low), high) for pixel in found]


def shapes(layout: Json, paper: Paper, *, below: bool) -> Iterator[Outline]:
    for shape in layout.get("shapes", ()):
        xs, ys = paper.ends(shape, "x"), paper.ends(shape, "y")
        if (shape.get("layer", "above") != "above") != below or not (xs and ys):
            continue
        line, opacity = shape.get("line", {}), shape.get("opacity", 1)
        ink, width = colour(line.get("color", INK), opacity), line.get("width", 2)
        pen = Pen(ink, width, line.get("dash", "solid")) if width else None
        if shape["type"] == "line":
            yield Outline([list(zip(xs, ys, strict=True))], pen)
        else:
            fill = colour(shape["fillcolor"], opacity) if "fillcolor" in shape else None
            yield area(Box(min(xs), min(ys), max(xs), max(ys)), fill, pen)


def _anchor(note: Json, letter: str) -> str:
    """Plotly's "auto" is the middle, but for the outer thirds of the paper."""
    low, middle, high = (
        ("left", "center", "right") if letter == "x" else ("bottom", "middle", "top")
    )
    if note.get(f"{letter}anchor", "auto") != "auto":
        return str(note[f"{letter}anchor"])
    if note.get(f"{letter}ref") != "paper" or note.get("showarrow", True):
        return middle
    return low if note[letter] < 1 / 3 else high if note[letter] > 2 / 3 else middle


def annotations(layout: Json, paper: Paper, size: float, room: Box | None) -> Iterator[Mark]:
    """Pushed into `room`, if there is one, and off the earlier ones."""
    taken: list[Box] = []
    for note in layout.get("annotations", ()):
        (x, x_shown), (y, y_shown) = (paper.pixel(note, letter, note[letter]) for letter in "xy")
        if not (x_shown and y_shown and note.get("visible", True)):
            continue
        head = x + note.get("xshift", 0), y - note.get("yshift", 0)
        arrow, font = note.get("showarrow", True), note.get("font", {})
        label = Label(
            (head[0] + note.get("ax", -10), head[1] + note.get("ay", -30)) if arrow else head,
            lettering.from_markup(note.get("text", "")),
            font.get("size", size),
            colour(font.get("color", MUTED)),
            _anchor(note, "x"),
            _anchor(note, "y"),
            note.get("align", ""),
            background=colour(note["bgcolor"]) if "bgcolor" in note else None,
        )
        if label.xanchor != "center":  # Plotly keeps a hair's breadth around the words
            label = label.moved(2 if label.xanchor == "left" else -2, 0)
        if room:
            label = label.kept_in(room)
            if note.get("name") == OPTIONAL["name"] and any(map(label.box.meets, taken)):
                continue
            label = label.clear_of(taken, room)
            taken.append(label.box)
        if arrow:
            pen = Pen(colour(note.get("arrowcolor", MUTED)), note.get("arrowwidth", 1))
            yield Outline([[label.box.nearest(head), head]], pen)
        yield label
