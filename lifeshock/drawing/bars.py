"""Where the bars of a figure stand: side by side, stacked or over each other."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from lifeshock.charts.plot import Json
from lifeshock.drawing.axes import Axis, coordinates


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
