"""The shapes and annotations of a figure."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from lifeshock.chart_files import lettering
from lifeshock.chart_files.axes import Axis
from lifeshock.chart_files.marks import Box, Label, Mark, Outline, Pen, area, colour
from lifeshock.charts.plot import INK, MUTED, Json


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
    """Pushed into `room`, if there is one."""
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
            shift = 2 if label.xanchor == "left" else -2
            label = replace(label, at=(label.at[0] + shift, label.at[1]))
        label = label.kept_in(room) if room else label
        if arrow:
            pen = Pen(colour(note.get("arrowcolor", MUTED)), note.get("arrowwidth", 1))
            yield Outline([[label.box.nearest(head), head]], pen)
        yield label
