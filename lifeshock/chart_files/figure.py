"""A Plotly figure laid out at a given size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lifeshock.chart_files import guides, maps, traces
from lifeshock.chart_files.axes import Axis
from lifeshock.chart_files.marks import Box, Label, Mark
from lifeshock.chart_files.panels import Panel, axes_and_panels, on_a_map, shown_traces
from lifeshock.charts.plot import Json

FONT_SIZE = 12
_EDGE = 3

_TRACES = ("scatter", "bar", "heatmap", "choropleth", "scattergeo")
_SHAPES = ("line", "rect")


@dataclass(frozen=True)
class Drawing:
    """In layers, since a slide puts a chart of its own between `behind` and `in_front`."""

    width: float
    height: float
    panels: list[Panel]
    behind: list[Mark]
    grid: list[Mark]
    data: list[Mark]
    axis_labels: list[Mark]
    in_front: list[Mark]
    data_labels: list[Mark]
    legend: list[Mark]

    @property
    def marks(self) -> list[Mark]:
        words = [*self.axis_labels, *self.data_labels, *self.in_front, *self.legend]
        return [*self.behind, *self.grid, *self.data, *words]


def draw(
    figure: Json,
    width: float,
    height: float,
    size: float = FONT_SIZE,
    adjust: Callable[[Panel], None] = lambda panel: None,
) -> Drawing:
    """The margins are those that the labels need, whatever the figure asks for on the page.

    `adjust` may change a panel's axes before anything is placed on them.
    """
    if lacking := list(_lacking(figure)):
        raise NotImplementedError(f"A chart's file cannot show this yet: {', '.join(lacking)}.")
    layout, shown = figure["layout"], shown_traces(figure)
    axes, panels = axes_and_panels(shown, layout)
    for panel in panels:
        adjust(panel)
    legend, above = guides.legend(shown if layout.get("showlegend") else [], width, size)
    room = Box(0, above, width, height)

    def labels(box: Box) -> Iterator[Mark]:
        _stretch(axes, box)
        yield from _axis_labels(panels, size)
        yield from (label for panel in panels for label in traces.texts(panel, size))
        yield from guides.annotations(layout, guides.Paper(box, axes), size, None)

    box = Box(_EDGE, room.top + _EDGE, width - _EDGE, room.bottom - _EDGE)
    for _ in range(3):  # a smaller box has other ticks, which may need other margins
        box = _shrunk(box, [mark.box for mark in labels(box) if isinstance(mark, Label)], room)
    _stretch(axes, box)
    paper = guides.Paper(box, axes)
    data = [mark for panel in panels for mark in traces.of_panel(panel)]
    if any(map(on_a_map, shown)):
        data += maps.world(shown, layout.get("geo", {}), box)
    return Drawing(
        width,
        height,
        panels,
        behind=[*guides.shapes(layout, paper, below=True)],
        grid=[mark for panel in panels for mark in guides.grid(panel, size)],
        data=data,
        axis_labels=[*_axis_labels(panels, size)],
        in_front=[
            *guides.shapes(layout, paper, below=False),
            *guides.annotations(layout, paper, size, room),
        ],
        data_labels=[label.kept_in(room) for p in panels for label in traces.texts(p, size)],
        legend=legend,
    )


def _stretch(axes: dict[str, Axis], box: Box) -> None:
    for axis in axes.values():
        start, end = (box.left, box.right) if axis.letter == "x" else (box.bottom, box.top)
        low, high = axis.layout.get("domain", (0, 1))
        axis.start, axis.end = start + low * (end - start), start + high * (end - start)


def _axis_labels(panels: list[Panel], size: float) -> Iterator[Label]:
    """An axis that several panels share is labelled at the lowest of them."""
    lowest = {id(a): (a, p) for p in sorted(panels, key=lambda p: p.y.start) for a in (p.x, p.y)}
    for axis, panel in lowest.values():
        yield from guides.axis_labels(axis, panel.box, size)


def _shrunk(box: Box, labels: list[Box], room: Box) -> Box:
    """So that the labels around the box stay in the room, which keeps half its size for the box."""
    left = box.left + max([0, *(room.left - label.left for label in labels)])
    top = box.top + max([0, *(room.top - label.top for label in labels)])
    right = box.right - max([0, *(label.right - room.right for label in labels)])
    bottom = box.bottom - max([0, *(label.bottom - room.bottom for label in labels)])
    left, top = min(left, 0.5 * room.width), min(top, room.top + 0.3 * room.height)
    return Box(left, top, max(right, left + 0.3 * room.width), max(bottom, top + 0.4 * room.height))


def _lacking(figure: Json) -> Iterator[str]:
    """Kinds of mark that Plotly has and this package has not."""
    for trace in figure["data"]:
        yield from {trace.get("type", "scatter")} - {*_TRACES}
        yield from {trace.get("line", {}).get("shape", "linear")} - {"linear"}
        if "z" in trace and trace.get("showscale", True):
            yield "a colour bar"
    yield from {shape["type"] for shape in figure["layout"].get("shapes", ())} - {*_SHAPES}
