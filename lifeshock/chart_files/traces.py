"""The marks of lines, fills, dots, bars and heat maps."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from lifeshock.chart_files import lettering
from lifeshock.chart_files.axes import coordinates
from lifeshock.chart_files.marks import (
    Box,
    Colour,
    Dot,
    Label,
    Mark,
    Outline,
    Pen,
    Point,
    area,
    colour,
    of_z,
)
from lifeshock.chart_files.panels import Panel, each, error_ends, lies_flat
from lifeshock.charts.plot import MUTED, Json

_CORNERS: dict[str, list[Point]] = {
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
}


def shows(trace: Json, part: str) -> bool:
    """`part` is lines, markers or text."""
    return part in trace["mode"]


def line_pen(trace: Json) -> Pen | None:
    line = trace.get("line", {})
    if not shows(trace, "lines") or line.get("width") == 0:
        return None
    ink = colour(line.get("color", trace["colour"]), trace.get("opacity", 1))
    return Pen(ink, line.get("width", 2), line.get("dash", "solid"))


def marker_colour(trace: Json, point: int) -> Colour:
    marker = trace.get("marker", {})
    css = each(marker.get("color", trace.get("line", {}).get("color", trace["colour"])), point)
    return colour(css, trace.get("opacity", 1) * each(marker.get("opacity", 1), point))


def marker_pen(trace: Json, point: int) -> Pen | None:
    line = trace.get("marker", {}).get("line", {})
    width = each(line.get("width", 0), point)
    own = colour(each(line["color"], point)) if "color" in line else marker_colour(trace, point)
    return Pen(own, width) if width else None


def fill_colour(trace: Json) -> Colour | None:
    if trace.get("fill", "none") == "none":
        return None
    plain = colour(trace.get("line", {}).get("color", trace["colour"]), 0.5)
    return colour(trace["fillcolor"], trace.get("opacity", 1)) if "fillcolor" in trace else plain


def is_hatched(trace: Json, point: int) -> bool:
    return bool(each(trace.get("marker", {}).get("pattern", {}).get("shape"), point))


def marker(trace: Json, point: int, at: Point) -> Mark:
    settings = trace.get("marker", {})
    size, symbol = each(settings.get("size", 6), point), each(settings.get("symbol", ""), point)
    ink, pen = marker_colour(trace, point), marker_pen(trace, point)
    fill = None if symbol.endswith("-open") else ink
    pen = pen if fill else Pen(ink, pen.width if pen else 1.3)
    if symbol == "x":
        (x, y), arm = at, size / 2.5
        arms = [[(x - arm, y - side), (x + arm, y + side)] for side in (arm, -arm)]
        return Outline(arms, Pen(ink, size / 4))
    if corners := _CORNERS.get(symbol.removesuffix("-open")):
        shape = [(at[0] + x * size / 2, at[1] + y * size / 2) for x, y in corners]
        return Outline([shape], pen, fill, closed=True)
    return Dot(at, size, pen, fill)


def _is_known(point: Point) -> bool:
    return math.isfinite(point[0]) and math.isfinite(point[1])


def _stretches(panel: Panel, trace: Json) -> list[list[Point]]:
    """The unbroken parts of a line."""
    return [list(part) for known, part in groupby(panel.points(trace), _is_known) if known]


def fill_corners(panel: Panel, trace: Json) -> list[list[Point]]:
    """Of each area that the trace fills, in the units of the axes."""
    parts, before = _stretches(panel, trace), panel.before(trace)
    if trace["fill"] == "toself":
        return parts
    if trace["fill"] == "tonexty" and before:
        others = [point for part in _stretches(panel, before) for point in part][::-1]
        return [
            [*part, *(p for p in others if part[0][0] <= p[0] <= part[-1][0])] for part in parts
        ]
    return [[*part, (part[-1][0], 0), (part[0][0], 0)] for part in parts]


def filled(panel: Panel, trace: Json) -> Iterator[Outline]:
    if fill := fill_colour(trace):
        parts = [panel.pixels(part) for part in fill_corners(panel, trace)]
        yield Outline(parts, fill=fill, closed=True, within=panel.box)


def scatter(panel: Panel, trace: Json) -> Iterator[Mark]:
    if pen := line_pen(trace):
        left, top, right, bottom = panel.box
        room = Box(left - pen.width, top - pen.width, right + pen.width, bottom + pen.width)
        yield Outline([panel.pixels(part) for part in _stretches(panel, trace)], pen, within=room)
    yield from error_bars(panel, trace)
    if shows(trace, "markers"):
        sizes = trace.get("marker", {}).get("size", 6)
        yield from (marker(trace, n, at) for n, at in _visible(panel, trace) if each(sizes, n))


def _visible(panel: Panel, trace: Json) -> Iterator[tuple[int, Point]]:
    for point, (x, y) in enumerate(panel.points(trace)):
        if panel.x.holds(x) and panel.y.holds(y):
            yield point, (panel.x.pixel(x), panel.y.pixel(y))


def error_bars(panel: Panel, trace: Json) -> Iterator[Outline]:
    points = panel.pixels(panel.points(trace)) if "error_x" in trace or "error_y" in trace else []
    for axis in (panel.x, panel.y):
        parts = [
            [(axis.pixel(end), y) if axis is panel.x else (x, axis.pixel(end)) for end in ends]
            for (x, y), ends in zip(points, error_ends(trace, axis), strict=False)
        ]
        if parts := [part for part in parts if all(map(_is_known, part))]:
            error = trace[f"error_{axis.letter}"]
            pen = Pen(colour(error.get("color", MUTED)), error.get("thickness", 2))
            yield Outline(parts, pen, within=panel.box)


def _bar_boxes(panel: Panel) -> Iterator[tuple[Json, int, Box, bool]]:
    """With each, whether it points toward the lower values."""
    for trace, placed in panel.bars:
        for point, middle, width, base, end in placed:
            along, up = (middle - width / 2, middle + width / 2), (base, end)
            xs, ys = (up, along) if lies_flat(trace) else (along, up)
            left, right = sorted(map(panel.x.pixel, xs))
            top, bottom = sorted(map(panel.y.pixel, ys))
            box = Box(*panel.box.nearest((left, top)), *panel.box.nearest((right, bottom)))
            if box.width or box.height:
                yield trace, point, box, end < base


def bars(panel: Panel) -> Iterator[Mark]:
    for trace, point, box, _ in _bar_boxes(panel):
        bar = area(box, marker_colour(trace, point), marker_pen(trace, point))
        yield replace(bar, hatched=is_hatched(trace, point))
    for trace, _ in panel.bars:
        yield from error_bars(panel, trace)


def _text(trace: Json, point: int, at: Point, size: float, anchors: tuple[str, str]) -> list[Label]:
    words, font = each(trace.get("text"), point), trace.get("textfont", {})
    if words in (None, ""):
        return []
    ink = colour(each(font.get("color", MUTED), point))
    return [Label(at, lettering.from_markup(str(words)), font.get("size", size), ink, *anchors)]


def texts(panel: Panel, size: float) -> Iterator[Label]:
    """Those that the traces write beside their bars and points."""
    for trace, point, box, backward in _bar_boxes(panel):
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        if trace.get("textposition") == "none":
            continue
        if lies_flat(trace):
            x, side = (box.left - 4, "right") if backward else (box.right + 4, "left")
            yield from _text(trace, point, (x, y), size, (side, "middle"))
        else:
            y, side = (box.bottom + 1, "top") if backward else (box.top - 1, "bottom")
            yield from _text(trace, point, (x, y), size, ("center", side))
    for trace in (trace for trace in panel.scatters if shows(trace, "text")):
        for point, (x, y) in _visible(panel, trace):
            position = each(trace.get("textposition", ""), point)
            right = ("right" in position) - ("left" in position)
            down = ("bottom" in position) - ("top" in position)
            anchors = ("center", "left", "right")[right], ("middle", "top", "bottom")[down]
            yield from _text(trace, point, (x + 7 * right, y + 5 * down), size, anchors)


def heat_map(panel: Panel, trace: Json) -> Iterator[Outline]:
    xs, ys = (axis.numbers(coordinates(trace, axis.letter)) for axis in (panel.x, panel.y))
    half_x, half_y = (
        abs(axis.pixel(1) - axis.pixel(0)) / 2 - trace.get(f"{axis.letter}gap", 0) / 2
        for axis in (panel.x, panel.y)
    )
    cells: dict[Colour, list[list[Point]]] = {}
    for y, row in zip(map(panel.y.pixel, ys), trace["z"], strict=True):
        for x, z in zip(map(panel.x.pixel, xs), row, strict=True):
            if z is not None:
                box = Box(x - half_x, y - half_y, x + half_x, y + half_y)
                cells.setdefault(of_z(trace, z), []).append(box.corners)
    for fill, parts in cells.items():
        yield Outline(parts, fill=fill, closed=True, within=panel.box)


def of_panel(panel: Panel) -> Iterator[Mark]:
    """In Plotly's order: heat maps, then bars, then lines, unless `zorder` puts one behind."""
    for trace in panel.of_kind("heatmap"):
        yield from heat_map(panel, trace)
    bar_order = max((trace.get("zorder", 0) for trace, _ in panel.bars), default=0)
    for behind in (True, False):
        for trace in (t for t in panel.scatters if (t.get("zorder", 0) < bar_order) == behind):
            yield from filled(panel, trace)
            yield from scatter(panel, trace)
        if behind:
            yield from bars(panel)
