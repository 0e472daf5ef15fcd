"""One panel as an Office chart, and the workbook that holds its numbers."""

import io
import math
import zipfile
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import xlsxwriter

from lifeshock.chart_files import axes, lettering
from lifeshock.chart_files.axes import Axis
from lifeshock.chart_files.marks import Box, Pen, colour
from lifeshock.chart_files.office import series
from lifeshock.chart_files.office.series import NONE, Series
from lifeshock.chart_files.panels import Panel
from lifeshock.charts.plot import GRID, RULE, Json

_SHEET = "Data"
_FIRST_DAY = 25569  # 1 January 1970, as Office counts days
_ONLY_TEXT = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}


def chart_and_workbook(panel: Panel, frame: Box, size: float, legend: bool) -> tuple[bytes, bytes]:
    """`frame` is the whole chart's place in the drawing."""
    found, stream = series.of_panel(panel, size), io.BytesIO()
    with xlsxwriter.Workbook(stream, _ONLY_TEXT) as book:
        sheet = book.add_worksheet(_SHEET)
        sheet.set_column(0, 2 * len(found), 18)
        chart = _chart(book, found, _write_numbers(book, sheet, panel, found))
        _set_axes(chart, panel, size)
        hidden = [number for number, one in enumerate(found) if not one.in_legend]
        settings = {"position": "top", "font": series.font(size)}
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
    slots = series.categories(panel, axis)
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

    axis = series.category_axis(panel)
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
    return "ticktext" in axis.layout and axis is not series.category_axis(panel)


def _set_axes(chart: Any, panel: Panel, size: float) -> None:
    along = series.category_axis(panel)
    for axis, other in ((panel.x, panel.y), (panel.y, panel.x)):
        labelled = axis.layout.get("showticklabels", True) and not is_worded(panel, axis)
        on_top = (axis.layout.get("side") == "top") != (other.low > other.high)
        zero = other.layout.get("zeroline") and other.holds(0)
        grid = series.line(Pen(colour(axis.layout.get("gridcolor", GRID))))
        settings = {
            "num_font": series.font(size),
            "label_position": "none" if not labelled else "high" if on_top else "low",
            "major_tick_mark": "none",
            "minor_tick_mark": "none",
            "major_gridlines": {"visible": axis.layout.get("showgrid", True), "line": grid},
            "line": series.line(Pen(colour(RULE)) if zero else None),
            "reverse": axis.low > axis.high,
        }
        if axis.title:
            settings |= {"name": lettering.plain(axis.title), "name_font": series.font(size)}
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
