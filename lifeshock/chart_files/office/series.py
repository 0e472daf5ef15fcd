"""A panel's traces as the series of an Office chart: their numbers, and their look."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from lifeshock.chart_files import guides, lettering, traces
from lifeshock.chart_files.axes import Axis, coordinates
from lifeshock.chart_files.marks import Colour, Pen, Point, colour
from lifeshock.chart_files.panels import Panel, each, lies_flat
from lifeshock.charts.plot import MUTED, Json

POINTS_PER_PIXEL = 0.75
NONE = {"none": True}
_DASHES = {"dot": "square_dot", "dash": "dash", "longdash": "long_dash", "dashdot": "dash_dot"}


@dataclass(frozen=True)
class Series:
    kind: str
    """XlsxWriter's: column, bar, area, line or scatter."""
    name: str
    values: Sequence[float]
    look: Json
    in_legend: bool = False
    stacked: bool = False
    x: Sequence[float] = field(default=())
    """Of a scatter only; the other kinds share the categories."""


def _shows(trace: Json) -> bool:
    return bool(traces.line_pen(trace)) or traces.shows(trace, "markers")


def category_axis(panel: Panel) -> Axis | None:
    """Office has bars, bands and dates only along categories. None means a scatter chart."""
    if panel.bars:
        return panel.y if lies_flat(panel.bars[0][0]) else panel.x
    banded = any(traces.fill_colour(trace) and not _shows(trace) for trace in panel.scatters)
    return panel.x if banded or panel.x.kind in ("date", "category") else None


def categories(panel: Panel, axis: Axis) -> list[float]:
    """With the years that have no value, so that time stays even."""
    shown = [trace for trace, _ in panel.bars] + list(filter(_shows, panel.scatters))
    numbers = {n for trace in shown for n in axis.numbers(coordinates(trace, axis.letter))}
    found = sorted(filter(axis.holds, numbers))
    if axis.layout.get("tickformat") == "d":
        return list(range(round(found[0]), round(found[-1]) + 1))
    return found


def fill(paint: Colour) -> Json:
    return {"color": f"#{paint.hex}", "transparency": round(100 * (1 - paint.alpha))}


def line(pen: Pen | None) -> Json:
    if pen is None:
        return NONE
    dash = _DASHES.get(pen.dash, "solid")
    return fill(pen.colour) | {"width": pen.width * POINTS_PER_PIXEL, "dash_type": dash}


def font(size: float) -> Json:
    return {"size": round(size * POINTS_PER_PIXEL), "color": MUTED, "bold": False}


def of_panel(panel: Panel, size: float) -> list[Series]:
    """Bands first, since they lie behind."""
    axis = category_axis(panel)
    if axis is None:
        return [_scatter(panel, trace) for trace in panel.scatters if _shows(trace)]
    slots = categories(panel, axis)
    found = [*_bands(panel, slots), *(_bars(panel, t, axis, slots, size) for t, _ in panel.bars)]
    for trace in filter(_shows, panel.scatters):
        by_slot = dict(panel.points(trace))
        values = [by_slot.get(slot, math.nan) for slot in slots]
        found.append(Series("line", _name(trace), values, _line(trace), guides.in_legend(trace)))
    return found


def _name(trace: Json) -> str:
    return lettering.plain(trace.get("name", "")) or "Value"


def _marker(trace: Json, point: int) -> Json:
    settings = trace.get("marker", {})
    size, ink = each(settings.get("size", 6), point), fill(traces.marker_colour(trace, point))
    if not (size and traces.shows(trace, "markers")):
        return {"type": "none"}
    symbol = each(settings.get("symbol", "circle"), point)
    shape, hollow = symbol.removesuffix("-open"), symbol.endswith(("-open", "x"))
    return {"type": shape, "size": round(size), "border": ink, "fill": NONE if hollow else ink}


def _line(trace: Json) -> Json:
    return {"line": line(traces.line_pen(trace)), "marker": _marker(trace, -1)}


def _scatter(panel: Panel, trace: Json) -> Series:
    xs, ys = zip(*panel.points(trace), strict=True)
    look = _line(trace)
    if isinstance(trace.get("marker", {}).get("color"), list):
        inks = [fill(traces.marker_colour(trace, point)) for point in range(len(xs))]
        look["points"] = [{"fill": ink, "border": ink} for ink in inks]
    for letter in "xy":
        if error := trace.get(f"error_{letter}"):
            look[f"{letter}_error_bars"] = {
                "type": "custom",
                "plus_values": [size or 0 for size in error["array"]],
                "minus_values": [size or 0 for size in error.get("arrayminus", error["array"])],
                "end_style": 0,
                "line": line(Pen(colour(error.get("color", MUTED)))),
            }
    return Series("scatter", _name(trace), ys, look, guides.in_legend(trace), x=xs)


def _bars(panel: Panel, trace: Json, axis: Axis, slots: Sequence[float], size: float) -> Series:
    point_at = {n: point for point, n in enumerate(axis.numbers(coordinates(trace, axis.letter)))}
    sizes = trace["x" if axis is panel.y else "y"]
    points = [point_at.get(slot) for slot in slots]
    values = [math.nan if p is None or sizes[p] is None else sizes[p] for p in points]
    inks = [fill(traces.marker_colour(trace, point or 0)) for point in points]
    mode = panel.layout.get("barmode", "group")
    look = {
        "fill": inks[0],
        "border": line(traces.marker_pen(trace, 0)),
        "points": [None if ink == inks[0] else {"fill": ink} for ink in inks],
        "gap": 25,
        "overlap": 0 if mode == "group" else 100,
    }
    if (digits := label_digits(trace)) is not None:
        form = f"#,##0.{'0' * digits}".rstrip(".")
        look["data_labels"] = {"value": True, "num_format": f'{form};"−"{form}', "font": font(size)}
    kind, stacked = "bar" if axis is panel.y else "column", mode in ("stack", "relative")
    return Series(kind, _name(trace), values, look, guides.in_legend(trace), stacked)


def label_digits(trace: Json) -> int | None:
    """The decimals of the bars' labels, if these are just their sizes."""
    texts = trace.get("text")
    if trace["type"] != "bar" or not isinstance(texts, list) or not texts:
        return None
    digits = len(str(texts[0]).partition(".")[2])
    for text, size in zip(texts, trace["x" if lies_flat(trace) else "y"], strict=True):
        if size is None or str(text).lstrip("+−") != f"{abs(size):,.{digits}f}":
            return None
    return digits


def _bands(panel: Panel, slots: Sequence[float]) -> Iterator[Series]:
    """All the bands of a panel as one: a clear series up to its lower edge, and one on top."""
    bands = [trace for trace in panel.scatters if traces.fill_colour(trace)]
    paint = traces.fill_colour(bands[0]) if bands else None
    if paint is None:
        return
    areas = [area for band in bands for area in traces.fill_corners(panel, band)]
    low, high = np.array([_edges_at(areas, slot) for slot in slots]).T
    known = np.flatnonzero(np.isfinite(low))
    if not len(known):
        return
    in_steps = not panel.bars and panel.x.kind != "date" and np.nanmin(low) >= 0
    kind = "column" if in_steps else "area"
    height = np.nan_to_num(high - low)
    if kind == "area":  # which cannot break, and so closes to a line where there is no band
        middle = np.interp(range(len(slots)), known, (low + high)[known] / 2)
        low = np.where(np.isfinite(low), low, middle)
    name = _name(bands[0]) + ", shaded" * _shows(bands[0])
    look = {"border": NONE} | ({"gap": 0} if kind == "column" else {})
    yield Series(kind, f"{name}: lower edge", low.tolist(), look | {"fill": NONE}, stacked=True)
    named = guides.in_legend(bands[0]) and not _shows(bands[0])
    yield Series(kind, name, height.tolist(), look | {"fill": fill(paint)}, named, stacked=True)


def _edges_at(areas: Sequence[Sequence[Point]], x: float) -> tuple[float, float]:
    """The lowest and the highest place where the areas' outlines cross `x`."""
    crossings = [
        y0 + (y1 - y0) * (x - x0) / (x1 - x0) if x1 != x0 else y0
        for corners in areas
        for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]])
        if x0 <= x <= x1 or x1 <= x <= x0
    ]
    return (min(crossings), max(crossings)) if crossings else (math.nan, math.nan)
