"""One panel as an Office chart: its series, their look, and the workbook of their numbers."""

import io
import math
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import pairwise
from typing import Any

import numpy as np
import xlsxwriter

from lifeshock.chart_files import axes, guides, lettering, traces
from lifeshock.chart_files.axes import Axis, coordinates
from lifeshock.chart_files.marks import Box, Colour, Pen, Point, colour
from lifeshock.chart_files.panels import Panel, each, lies_flat
from lifeshock.charts.plot import GRID, MUTED, RULE, Json

POINTS_PER_PIXEL = 0.75
NONE = {"none": True}
_DASHES = {"dot": "square_dot", "dash": "dash", "longdash": "long_dash", "dashdot": "dash_dot"}
_DASHES |= {"solid": "solid", "longdashdot": "long_dash_dot"}

_SHEET = "Data"
_FIRST_DAY = 25569  # 1 January 1970, as Office counts days
_ONLY_TEXT = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}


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
    return fill(pen.colour) | {
        "width": pen.width * POINTS_PER_PIXEL,
        "dash_type": _DASHES[pen.dash],
    }


def font(size: float) -> Json:
    return {"size": round(size * POINTS_PER_PIXEL), "color": MUTED, "bold": False}


def series_of(panel: Panel, size: float) -> list[Series]:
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


def chart_and_workbook(panel: Panel, frame: Box, size: float, legend: bool) -> tuple[bytes, bytes]:
    """`frame` is the whole chart's place in the drawing."""
    found, stream = series_of(panel, size), io.BytesIO()
    with xlsxwriter.Workbook(stream, _ONLY_TEXT) as book:
        sheet = book.add_worksheet(_SHEET)
        sheet.set_column(0, 2 * len(found), 18)
        chart = _chart(book, found, _write_numbers(book, sheet, panel, found))
        _set_axes(chart, panel, size)
        hidden = [number for number, one in enumerate(found) if not one.in_legend]
        settings = {"position": "top", "font": font(size)}
        chart.set_legend(settings | {"delete_series": hidden} if legend else NONE)
        chart.set_title(NONE)
        chart.set_chartarea({"border": NONE, "fill": NONE})
        chart.set_plotarea({"fill": NONE, "layout": _shares(panel.box, frame)})
        sheet.insert_chart(1, 2 * len(found) + 1, chart)
    with zipfile.ZipFile(stream) as written:
        return written.read("xl/charts/chart1.xml"), stream.getvalue()


def _shares(box: Box, frame: Box) -> Json:
    return {
        "x": (box.left - frame.left) / frame.width,
        "y": (box.top - frame.top) / frame.height,
        "width": box.width / frame.width,
        "height": box.height / frame.height,
    }


def _category_names(panel: Panel, axis: Axis) -> list[Any]:
    slots = categories(panel, axis)
    if axis.kind == "date":
        return [axes.EPOCH + timedelta(slot) for slot in slots]
    names: dict[float, str] = {
        place: str(name) for name, place in axis.categories.items() if isinstance(name, str)
    }
    if "ticktext" in axis.layout:
        names |= zip(axis.numbers(axis.layout["tickvals"]), axis.layout["ticktext"], strict=True)
    for trace, bars in panel.bars:
        if isinstance(trace.get("width"), list):  # groups, such as of ages, go by their start
            names |= {bar.middle: str(math.floor(bar.middle - bar.width / 2)) for bar in bars}
    return [lettering.plain(names[slot]) if slot in names else slot for slot in slots]


def _write_numbers(book: Any, sheet: Any, panel: Panel, found: Sequence[Series]) -> list[Json]:
    """Returns where each series stands in the sheet."""
    day, columns = book.add_format({"num_format": "d mmm yyyy"}), 0

    def column(heading: str, values: Sequence[Any]) -> list[Any]:
        nonlocal columns
        sheet.write_string(0, columns, heading)
        for row, value in enumerate(values, start=1):
            if isinstance(value, str):
                sheet.write_string(row, columns, value)
            elif not isinstance(value, float | int):
                sheet.write_datetime(row, columns, value, day)
            elif math.isfinite(value):
                sheet.write_number(row, columns, value)
        columns += 1
        return [_SHEET, 1, columns - 1, len(values), columns - 1]

    axis = category_axis(panel)
    shared = axis and column(lettering.plain(axis.title), _category_names(panel, axis))
    return [
        {
            "categories": shared or column(lettering.plain(panel.x.title), one.x),
            "values": column(one.name, one.values),
            "name": [_SHEET, 0, columns - 1],
        }
        for one in found
    ]


def _chart(book: Any, found: Sequence[Series], places: Sequence[Json]) -> Any:
    charts: dict[str, Any] = {}
    for one, place in zip(found, places, strict=True):
        if one.kind not in charts:
            subtype = "stacked" if one.stacked else "straight" if one.kind == "scatter" else None
            charts[one.kind] = book.add_chart({"type": one.kind, "subtype": subtype})
        charts[one.kind].add_series(place | one.look)
    first, *others = charts.values()
    if len(others) > 1:
        raise NotImplementedError("A slide's chart cannot join bands, bars and lines.")
    for other in others:
        first.combine(other)
    return first


def is_worded(panel: Panel, axis: Axis) -> bool:
    """Office has only numbers on an axis of values, so these labels must be text boxes."""
    return "ticktext" in axis.layout and axis is not category_axis(panel)


def _set_axes(chart: Any, panel: Panel, size: float) -> None:
    along = category_axis(panel)
    for axis, other in ((panel.x, panel.y), (panel.y, panel.x)):
        labelled = axis.layout.get("showticklabels", True) and not is_worded(panel, axis)
        on_top = (axis.layout.get("side") == "top") != (other.low > other.high)
        zero = other.layout.get("zeroline") and other.holds(0)
        grid = line(Pen(colour(axis.layout.get("gridcolor", GRID))))
        settings = {
            "num_font": font(size),
            "label_position": "none" if not labelled else "high" if on_top else "low",
            "major_tick_mark": "none",
            "minor_tick_mark": "none",
            "major_gridlines": {"visible": axis.layout.get("showgrid", True), "line": grid},
            "line": line(Pen(colour(other.layout.get("zerolinecolor", RULE))) if zero else None),
            "reverse": axis.low > axis.high,
        }
        if axis.title:
            settings |= {"name": lettering.plain(axis.title), "name_font": font(size)}
        scale = _categories(panel, axis, size) if axis is along else _values(axis, size)
        getattr(chart, f"set_{axis.letter}_axis")(settings | scale)


def _values(axis: Axis, size: float) -> Json:
    step, form = axis.step(size), axis.layout.get("tickformat", "")
    decimals = len(axes.written(step, step, form).rstrip("\u00a0%").partition(".")[2])
    number = ("0" if form == "d" else "#,##0") + f".{'0' * decimals}".rstrip(".")
    number += '" "%' if form.endswith("%") else ""
    low, high = sorted((axis.low, axis.high))
    return {"min": low, "max": high, "major_unit": step, "num_format": f'{number};"−"{number}'}


def _categories(panel: Panel, axis: Axis, size: float) -> Json:
    names, length = _category_names(panel, axis), abs(axis.end - axis.start)
    if axis.kind == "date":
        months = (axis.high - axis.low) / 30.44
        step = next((s for s in (1, 2, 3, 6, 12, 24) if months / s * 6 * size <= length), 60)
        units = {"major_unit": step, "major_unit_type": "months", "num_format": "mmm yyyy"}
        if months < 3:
            units = {"major_unit": 14, "major_unit_type": "days", "num_format": "d mmm yyyy"}
        ends = {"min": axis.low + _FIRST_DAY, "max": axis.high + _FIRST_DAY}
        return {"date_axis": True} | ends | units
    widest = max(lettering.width(str(name), size) for name in names) + size
    apart = math.ceil(widest * len(names) / length) if axis.letter == "x" else 1
    apart = round(axes.round_step(apart, 1))
    return {"text_axis": True, "interval_unit": apart, "position_axis": "between"}
