"""Puts a figure on a slide."""

import math
from typing import Any

from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import qn

from lifeshock.chart_files import guides, lettering, traces
from lifeshock.chart_files.figure import Drawing, draw
from lifeshock.chart_files.marks import Box, Mark
from lifeshock.chart_files.office import chart_xml
from lifeshock.chart_files.office.shapes import add_mark, place
from lifeshock.chart_files.panels import Panel
from lifeshock.charts.plot import Chart

_SIZE = 16
_SLACK = 10  # Office sets the labels of an axis further out than we do


def add_chart(shapes: Any, chart: Chart, box: Box) -> None:
    origin = box.left + _SLACK, box.top
    drawing = draw(chart.figure, box.width - _SLACK, box.height - _SLACK, _SIZE, _as_office_has_it)
    behind, in_front = [*drawing.behind], [*drawing.in_front]
    for panel in drawing.panels:
        behind += _fills(panel)
        in_front += _words(panel)
    for mark in behind:
        add_mark(shapes, mark, origin)
    for panel in drawing.panels:
        frame = _frame(drawing, panel)
        legend = bool(drawing.legend) and panel is drawing.panels[0]
        shape = _embed(
            shapes, *chart_xml.chart_and_workbook(panel, frame, _SIZE, legend), place(frame, origin)
        )
        shape.name = "Chart"
        described = lettering.printable(f"{chart.title}. {chart.subtitle}")
        shape.element.xpath(".//p:cNvPr")[0].set("descr", described)
    for mark in in_front:
        add_mark(shapes, mark, origin)


def _as_office_has_it(panel: Panel) -> None:
    """Its categories stand evenly apart, and it counts its ticks from the axis's lower end."""
    along = chart_xml.category_axis(panel)
    for axis in (panel.x, panel.y):
        if axis is along:
            slots = chart_xml.categories(panel, axis)
            if axis.kind == "date" and len(slots) > 1:
                axis.low, axis.high = slots[0], slots[-1]
            else:
                axis.slots = slots
        elif "tickvals" not in axis.layout:
            step = axis.layout.get("dtick") or axis.step_for(6)
            axis.low = math.floor(axis.low / step + 1e-9) * step
            axis.layout = axis.layout | {"dtick": step}


def _fills(panel: Panel) -> list[Mark]:
    """A scatter chart of Office cannot fill an area, so shapes lie behind it."""
    unfilled = [] if chart_xml.category_axis(panel) else panel.scatters
    return [mark for trace in unfilled for mark in traces.filled(panel, trace)]


def _words(panel: Panel) -> list[Mark]:
    """Those that the chart cannot write itself."""
    found: list[Mark] = []
    if all(chart_xml.label_digits(trace) is None for trace in panel.traces):
        found += traces.texts(panel, _SIZE)
    for axis in (panel.x, panel.y):
        if chart_xml.is_worded(panel, axis):
            found += guides.axis_labels(axis, panel.box, _SIZE)[: len(axis.ticks(_SIZE))]
    return found


def _frame(drawing: Drawing, panel: Panel) -> Box:
    """The whole width, and the height down to the next panel."""
    below = [other.box.top for other in drawing.panels if other.box.top > panel.box.top]
    highest = all(other.box.top >= panel.box.top for other in drawing.panels)
    top = 0 if highest else panel.box.top - _SLACK
    return Box(-_SLACK, top, drawing.width, min(below, default=drawing.height + _SLACK))


def _embed(shapes: Any, xml: bytes, workbook: bytes, where: tuple[int, ...]) -> Any:
    """python-pptx makes the parts of a chart, and ours take the place of what it puts in them."""
    empty = CategoryChartData()
    empty.categories = [""]
    shape = shapes.add_chart(XL_CHART_TYPE.COLUMN_CLUSTERED, *where, empty)
    space, ours = shape.chart.element, parse_xml(xml)
    link = space.find(qn("c:externalData"))
    space[:] = [*(part for part in ours if part.tag != qn("c:printSettings")), link]
    shape.chart.part.chart_workbook.update_from_xlsx_blob(workbook)
    _settle_defaults(shape.chart)
    return shape


def _settle_defaults(chart: Any) -> None:
    """Where a setting is absent, PowerPoint rounds corners, curves lines and takes gaps for 0."""
    space = chart.element
    for blank in space.xpath(".//c:numCache/c:pt[not(string(c:v))]"):
        blank.getparent().remove(blank)
    space.find(qn("c:chart")).append(space.makeelement(qn("c:dispBlanksAs"), val="gap"))
    for setting in space.findall(qn("c:roundedCorners")):
        space.remove(setting)
    space.find(qn("c:chart")).addprevious(space.makeelement(qn("c:roundedCorners"), val="0"))
    for plot in chart.plots:
        plot.vary_by_categories = False
    for one in space.xpath(".//c:barChart/c:ser"):
        one.get_or_add_invertIfNegative().val = False
        for index in one.xpath("c:dPt/c:idx"):
            index.addnext(space.makeelement(qn("c:invertIfNegative"), val="0"))
    for labels in space.xpath(".//c:dLbls"):
        for part in ("LegendKey", "CatName", "SerName", "Percent"):
            getattr(labels, f"get_or_add_show{part}")().val = False
    for one in space.xpath(".//c:lineChart/c:ser | .//c:scatterChart/c:ser"):
        one.get_or_add_smooth().val = False
    for unit in space.xpath(".//c:dateAx/c:majorUnit"):  # or dates are shown as counts of days
        unit.addprevious(space.makeelement(qn("c:baseTimeUnit"), val="days"))
        for code in space.xpath(".//c:cat//c:formatCode"):
            code.text = "d mmm yyyy"
    for axis in space.xpath(".//c:catAx | .//c:dateAx | .//c:valAx"):
        axis.get_or_add_delete_().val = False
