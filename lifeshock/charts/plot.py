"""The house style of charts, as plain Plotly JSON: `go.Figure` costs more than the demography."""

import html
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from textwrap import wrap
from typing import Any
from urllib.parse import urlencode

import numpy as np

from lifeshock.results.tables import ResultTable

Json = dict[str, Any]

INK, MUTED, RULE = "#1d2733", "#59636e", "#98a1ab"
GRID = "#1d273324"  # translucent, so that it cuts no pale gap into a shade or a rule
LOSS, GAIN, ORDINARY = "#b3262e", "#3f76ab", "#8b95a1"
BAND = "#e4e8ec"
"""The shade of what an ordinary year may show."""
PALETTE = (LOSS, "#0b5fa5", "#00806a", "#9a5f00", "#7a4b9c", "#3d4651", "#b8447f", "#5d7416")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot", "solid", "dash")
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"  # alike in width, so labels fit anywhere
HEIGHT = 290
Y_AXIS: Json = {
    "fixedrange": True,
    "gridcolor": GRID,
    "griddash": "4px,4px",
    "zeroline": False,
    "zerolinecolor": RULE,
    "tickangle": 0,
    "ticklabeloverflow": "allow",  # spares the browser measuring every label
}
X_AXIS: Json = Y_AXIS | {"showgrid": False}
LEGEND: Json = {
    "orientation": "h",
    "x": 0,
    "y": 1,
    "yanchor": "bottom",
    "itemclick": False,  # a title would not be true of a chart with a line hidden
    "itemdoubleclick": False,
}
OPTIONAL: Json = {"name": "needs room"}
"""Marks a label that is left out where it would cover an earlier one. Others move aside."""
_LABEL_HEIGHT, _LETTER_WIDTH = 15, 7.2
_END_LETTERS = 14  # in a line of a label, or its margin would leave a phone no chart
_TALL_ROW, _MOST_TALL_ROWS = 40, 12


@dataclass(frozen=True)
class Style:
    label: str
    color: str
    dash: str = "solid"


MEASURES = {
    "e0": Style("e0", "#0b5fa5"),
    "mad_st": Style("MADst", "#9a5f00", "dashdot"),
    "mad": Style("MAD", "#00806a", "dash"),
    "cal": Style("CAL", "#7a4b9c", "longdash"),
    "lcle": Style("LCLE", "#3d4651", "dot"),
    "mul": Style("MUL", LOSS),
}


@dataclass(frozen=True)
class Chart:
    id: str
    title: str
    """States the finding."""
    subtitle: str
    """Gives the unit and the population."""
    figure: Json
    table: ResultTable
    source: str
    note: str = ""

    @cached_property
    def figure_json(self) -> str:
        return json.dumps(self.figure, separators=(",", ":"), allow_nan=False)

    @cached_property
    def csv(self) -> str:
        return self.table.csv([self.title, self.subtitle, f"Source: {self.source}"], digits=7)


def titled_figure(chart: Chart) -> Json:
    """The figure with its title and source inside it, for use away from the page."""
    layout = chart.figure["layout"]
    subtitle = "<br>".join(map(text, wrap(f"{chart.subtitle} Source: {chart.source}.", 120)))
    above = 75 + 17 * subtitle.count("<br>")
    title = {"text": text(chart.title), "subtitle": {"text": subtitle}, "font": {"color": INK}}
    return chart.figure | {
        "layout": layout
        | {
            "title": title | {"x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 24}},
            "template": "none",
            "height": layout["height"] + above + 60,
            "margin": layout["margin"] | {"t": layout["margin"]["t"] + above},
        }
    }


def text(words: str) -> str:
    """Plotly reads tags and `%{}` in its labels; a user's text must stay text."""
    return html.escape(words, quote=False).replace("%{", "%&#123;")


def choosing(**keys: object) -> str:
    """What a click changes in the selection, as a point's `customdata`. Empty clears a key.

    >>> choosing(country="New York", trend=False)
    '&country=New+York&trend='
    """
    texts = {key: "1" if value is True else str(value or "") for key, value in keys.items()}
    return f"&{urlencode(texts)}"


def tint(color: str, strength: float) -> str:
    """A paler colour for a fill. It is opaque, so that no gridline shows through the data.

    >>> tint("#b3262e", 0.2)
    '#f0d4d5'
    """
    channels = (round(255 - strength * (255 - part)) for part in bytes.fromhex(color[1:7]))
    return f"#{bytes(channels).hex()}"


def values(numbers: Any) -> list[Any]:
    array = np.asarray(numbers)
    if array.dtype.kind == "f":
        return [v if math.isfinite(v) else None for v in array.round(6).tolist()]
    return list(array.astype(str).tolist() if array.dtype.kind == "M" else array.tolist())


def line(x: Any, y: Any, style: Style, *, digits: int = 2, width: float = 2.2, **more: Any) -> Json:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": values(x),
        "y": values(y),
        "name": text(style.label),
        "line": {"color": style.color, "dash": style.dash, "width": width},
        "hovertemplate": f"%{{y:,.{digits}f}}",
        **more,
    }


def signed_bars(x: Any, y: Any, name: str, **more: Any) -> Json:
    """Losses in one colour, gains in another."""
    heights = values(y)
    return {
        "type": "bar",
        "x": values(x),
        "y": heights,
        "name": name,
        "marker": {"color": [GAIN if (v or 0) < 0 else LOSS for v in heights]},
        "hovertemplate": "%{y:,.2f}",
        **more,
    }


def label(x: Any, y: Any, words: str, color: str = INK, **more: Any) -> Json:
    return {"x": x, "y": y, "text": words, "showarrow": False, "font": {"color": color}, **more}


def rule(*, x: Any = None, y: Any = None, color: str = RULE, dash: str = "dot") -> Json:
    along, across, at = ("x", "y", x) if y is None else ("y", "x", y)
    return {
        "type": "line",
        f"{along}0": at,
        f"{along}1": at,
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": color, "width": 1, "dash": dash},
        "layer": "below",
    }


def axis_title(words: str) -> Json:
    return {"title": {"text": words, "standoff": 8, "font": {"size": 13}}}


def figure(
    data: Sequence[Json],
    *,
    x: Json | None = None,
    y: Json | None = None,
    height: int = HEIGHT,
    **layout: Any,
) -> Json:
    bottom = 48 if x and "title" in x else 28
    margin = {"l": 42, "r": 18, "t": 18, "b": bottom, "pad": 4} | layout.pop("margin", {})
    if layout.get("showlegend"):
        layout["legend"] = LEGEND
    return {
        "data": list(data),
        "layout": {
            "height": height,
            "margin": margin,
            "font": {"family": FONT, "size": 13, "color": MUTED},
            "paper_bgcolor": "#fff",
            "plot_bgcolor": "#fff",
            "showlegend": False,
            "hovermode": "x unified",
            "hoverlabel": {"bgcolor": "#fff", "bordercolor": RULE, "font": {"color": INK}},
            "dragmode": False,
            "xaxis": X_AXIS | (x or {}),
            "yaxis": Y_AXIS | (y or {}),
            **layout,
        },
    }


def padded_range(traces: Sequence[Json], *, zero: bool = False, top: float = 0.06) -> list[float]:
    known = [v for trace in traces for v in trace["y"] if v is not None] or [0.0]
    low, high = min(known), max(known)
    if zero:
        low, high = min(low, 0), max(high, 0)
    room = (high - low) or 1.0
    return [0 if zero and low == 0 else low - 0.06 * room, high + top * room]


def labelled_lines(
    traces: Sequence[Json], *, zero: bool = False, y: Json | None = None, **options: Any
) -> Json:
    """Lines named at their right ends. A trace with `showlegend: False` gets no label."""
    low, high = bounds = padded_range(traces, zero=zero)
    last = max((x for trace in traces for x in trace["x"][-1:]), default=0)
    ends, early = [], []
    for trace in traces:
        known = [(x, v) for x, v in zip(trace["x"], trace["y"], strict=True) if v is not None]
        if known and trace.get("showlegend", True):
            name, color, (x, v) = trace["name"], trace["line"]["color"], known[-1]
            if not isinstance(x, str) and x < last - (last - known[0][0]) / 4:
                early.append(label(x, v, f"<b>{name}</b>", color, xanchor="left", xshift=4))
            else:
                ends.append((v, wrap(html.unescape(name), _END_LETTERS), color))
    ends.sort()
    gap = _LABEL_HEIGHT * (high - low) / (options.get("height", HEIGHT) - 60)
    heights = _spread([end[0] for end in ends], gap, low, high)
    labels = [
        label(1, height, f"<b>{'<br>'.join(map(text, lines))}</b>", color)
        | {"xref": "paper", "xanchor": "left", "xshift": 4, "align": "left"}
        for height, (_, lines, color) in zip(heights, ends, strict=True)
    ]
    widest = max((len(line) for _, lines, _ in ends for line in lines), default=0)
    return figure(
        traces,
        y={"range": bounds} | (y or {}),
        annotations=[*labels, *early, *options.pop("annotations", [])],
        margin={"r": round(18 + _LETTER_WIDTH * widest)} | options.pop("margin", {}),
        **options,
    )


def _spread(wanted: list[float], gap: float, low: float, high: float) -> list[float]:
    """Move rising positions apart until each is `gap` from the next, within the bounds."""
    placed: list[float] = []
    for position in wanted:
        placed.append(max(position, placed[-1] + gap if placed else low + gap / 2))
    for index in reversed(range(len(placed))):
        placed[index] = min(placed[index], high)
        high = placed[index] - gap
    return placed


def shortened(name: str, letters: int = 20) -> str:
    return name if len(name) <= letters else f"{name[: letters - 1].rstrip()}…"


def ranked(
    names: Sequence[str], middles: Sequence[float], unit: str, *, row: int = 24, **trace: Any
) -> Json:
    """One row a name, the first on top. `trace` adds to, or replaces, the default dots."""
    positions = list(range(len(names)))
    is_short = len(names) <= _MOST_TALL_ROWS  # so a long name has room for a second line
    lines = [
        wrap(n, 20, max_lines=2, placeholder="…") if is_short else [shortened(n)] for n in names
    ]
    ticks = ["<br>".join(map(text, name)) for name in lines]
    row = max(row, _TALL_ROW) if any(name[1:] for name in lines) else row
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": values(middles),
        "y": positions,
        "hovertext": [text(name) for name in names],
        "hovertemplate": "%{hovertext}: %{x:.2f}<extra></extra>",
        "marker": {"color": LOSS, "size": 9},
    }
    widest = max((len(line) for name in lines for line in name), default=0)
    return figure(
        [dots | trace],
        x={"showgrid": True, "zeroline": True, "rangemode": "tozero", "side": "top"}
        | axis_title(unit),
        y={
            "tickvals": positions,
            "ticktext": ticks,
            "range": [len(names) - 0.5, -0.5],
            "showgrid": False,
        },
        height=max(150, 62 + row * len(names)),
        margin={"l": round(14 + 6.6 * widest), "t": 48, "b": 10, "r": 20},
        hovermode="closest",
    )


def error_bars(middles: Sequence[float], intervals: Sequence[tuple[float, float]]) -> Json:
    low, high = np.array(intervals).T
    return {
        "array": values(high - middles),
        "arrayminus": values(middles - low),
        "color": MUTED,
        "thickness": 1.2,
        "width": 0,
    }
