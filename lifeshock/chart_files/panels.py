"""A figure's traces, sorted into panels whose axes have their ranges and bars their places."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from lifeshock.chart_files.axes import Axis, coordinates
from lifeshock.chart_files.marks import Box, Point
from lifeshock.charts.plot import PALETTE, Json

_ON_A_MAP = ("choropleth", "scattergeo")


class Bar(NamedTuple):
    point: int
    """Its index in the trace."""
    middle: float
    width: float
    base: float
    end: float


def each(setting: Any, point: int) -> Any:
    """Plotly takes one value for a whole trace, or a list with one for each point."""
    return setting[point] if isinstance(setting, list | tuple) else setting


def lies_flat(trace: Json) -> bool:
    return trace.get("orientation") == "h"


def place_bars(traces: Sequence[Json], x: Axis, y: Axis, layout: Json) -> list[list[Bar]]:
    """The bars of each trace of one panel, in the units of its axes."""
    mode = layout.get("barmode", "group")
    along, up = (y, x) if lies_flat(traces[0]) else (x, y)
    places = [along.numbers(coordinates(trace, along.letter)) for trace in traces]
    known = sorted({place for found in places for place in found})
    slot = min((b - a for a, b in pairwise(known)), default=1) * (1 - layout.get("bargap", 0.2))
    slots = len(traces) if mode == "group" else 1
    reached: dict[tuple[float, bool], float] = defaultdict(float)
    placed = []
    for number, (trace, middles) in enumerate(zip(traces, places, strict=True)):
        bars = []
        for point, (middle, size) in enumerate(zip(middles, trace[up.letter], strict=False)):
            if size is None or math.isnan(middle):
                continue
            base = each(trace.get("base"), point)
            if base is None and mode in ("stack", "relative"):
                pile = (middle, mode == "relative" and size < 0)
                base, reached[pile] = reached[pile], reached[pile] + size
            width = each(trace.get("width", slot / slots), point)
            if along.kind == "date" and "width" in trace:
                width = along.number(width)
            shift = (number - (slots - 1) / 2) * slot / slots if slots > 1 else 0
            bars.append(Bar(point, middle + shift, width, base or 0, (base or 0) + size))
        placed.append(bars)
    return placed


@dataclass
class Panel:
    """One pair of axes."""

    x: Axis
    y: Axis
    layout: Json
    traces: list[Json] = field(default_factory=list)

    @property
    def box(self) -> Box:
        return Box(self.x.start, self.y.end, self.x.end, self.y.start)

    def of_kind(self, *kinds: str) -> list[Json]:
        return [trace for trace in self.traces if trace["type"] in kinds]

    @property
    def scatters(self) -> list[Json]:
        return self.of_kind("scatter")

    @cached_property
    def bars(self) -> list[tuple[Json, list[Bar]]]:
        traces = self.of_kind("bar")
        placed = place_bars(traces, self.x, self.y, self.layout) if traces else []
        return list(zip(traces, placed, strict=True))

    def before(self, trace: Json) -> Json | None:
        """The trace that a fill "tonexty" reaches to."""
        return next((first for first, then in pairwise(self.scatters) if then is trace), None)

    def pixels(self, points: Iterable[Point]) -> list[Point]:
        return [(self.x.pixel(x), self.y.pixel(y)) for x, y in points]

    def points(self, trace: Json) -> list[Point]:
        """In the units of the axes, with NaN for a gap."""
        xs, ys = (axis.numbers(coordinates(trace, axis.letter)) for axis in (self.x, self.y))
        return list(zip(xs, ys, strict=False))

    def reach(self, axis: Axis) -> tuple[list[float], list[float]]:
        """The values that the axis must hold: those that may touch its ends, and the others."""
        tight, padded = list[float](), list[float]()
        for trace in self.scatters:
            found = axis.numbers(coordinates(trace, axis.letter))
            found += [end for ends in error_ends(trace, axis) for end in ends]
            bare = axis.letter == "x" and "markers" not in trace["mode"]
            (tight if bare else padded).extend(found)
            tight += [0] if trace.get("fill") == f"tozero{axis.letter}" else []
        for trace, bars in self.bars:
            if lies_flat(trace) == (axis.letter == "y"):
                tight += [bar.middle + side * bar.width for bar in bars for side in (-0.6, 0.6)]
            else:
                tight += [bar.base for bar in bars]
                padded += [bar.end * (1.1 if trace.get("text") else 1) for bar in bars if bar.end]
        for trace in self.of_kind("heatmap"):
            found = axis.numbers(coordinates(trace, axis.letter))
            tight += [min(found) - 0.5, max(found) + 0.5]
        return tight, padded


def error_ends(trace: Json, axis: Axis) -> list[tuple[float, float]]:
    error = trace.get(f"error_{axis.letter}")
    if not error:
        return []
    sizes = zip(error.get("arrayminus", error["array"]), error["array"], strict=True)
    return [
        (axis.number(None),) * 2 if None in (middle, less, more) else (middle - less, middle + more)
        for middle, (less, more) in zip(trace[axis.letter], sizes, strict=True)
    ]


def shown_traces(figure: Json) -> list[Json]:
    """With the type, mode and colour that Plotly assumes. A scattergeo is only a legend's key."""
    traces = []
    for number, trace in enumerate(figure["data"]):
        mode = "markers" if trace.get("type") == "scattergeo" else "lines"
        usual = {"type": "scatter", "mode": mode, "colour": PALETTE[number % len(PALETTE)]}
        traces.append(usual | trace)
    return traces


def on_a_map(trace: Json) -> bool:
    return trace["type"] in _ON_A_MAP


def axes_and_panels(traces: list[Json], layout: Json) -> tuple[dict[str, Axis], list[Panel]]:
    """Axes go by Plotly's names: x, y, x2 and so on."""
    axes: dict[str, Axis] = {}
    panels: dict[tuple[str, str], Panel] = {}
    traces = [trace for trace in traces if not on_a_map(trace)]
    for trace in traces:
        names = trace.get("xaxis", "x"), trace.get("yaxis", "y")
        for name in names:
            letter, settings = name[0], layout.get(f"{name[0]}axis{name[1:]}", {})
            own = [t for t in traces if t.get(f"{letter}axis", letter) == name]
            if name not in axes:
                axes[name] = Axis(
                    letter, settings, [v for t in own for v in coordinates(t, letter)]
                )
        panel = panels.setdefault(names, Panel(axes[names[0]], axes[names[1]], layout))
        panel.traces.append(trace)
    for axis in axes.values():
        reaches = [p.reach(axis) for p in panels.values() if axis is p.x or axis is p.y]
        axis.fit([v for r in reaches for v in r[0]], [v for r in reaches for v in r[1]])
    for axis in axes.values():
        leader = axes.get(axis.layout.get("matches", ""), axis)
        axis.low, axis.high = leader.low, leader.high
    return axes, list(panels.values())
