"""What Plotly can do and this package cannot. A chart that asks for it is not drawn wrongly."""

from collections.abc import Iterator

from lifeshock.charts.plot import Json

_TRACES = ("scatter", "bar", "heatmap", "choropleth", "scattergeo")
_SHAPES = ("line", "rect")
_NOT_ON_TRACES = ("connectgaps", "dx", "dy", "stackgroup", "visible")
_NOT_ON_AXES = ("autorange", "categoryarray", "overlaying", "tickprefix", "ticksuffix")


def require_drawable(figure: Json) -> None:
    if lacking := list(_lacking(figure)):
        raise NotImplementedError(f"lifeshock.drawing cannot draw this yet: {', '.join(lacking)}.")


def _lacking(figure: Json) -> Iterator[str]:
    layout = figure["layout"]
    for trace in figure["data"]:
        yield from {trace.get("type", "scatter")} - {*_TRACES}
        yield from {trace.get("line", {}).get("shape", "linear")} - {"linear"}
        yield from (key for key in _NOT_ON_TRACES if key in trace)
        if "z" in trace and trace.get("showscale", True):
            yield "a colour bar"
    for axis in (settings for name, settings in layout.items() if name[1:5] == "axis"):
        yield from {axis.get("type")} & {"log"}
        yield from (key for key in _NOT_ON_AXES if key in axis)
    yield from {shape["type"] for shape in layout.get("shapes", ())} - {*_SHAPES}
