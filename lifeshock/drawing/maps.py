"""Countries coloured by a value, on the outlines that the page uses."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from core.types import Array
from lifeshock.charts.plot import GRID, MUTED, Json
from lifeshock.drawing import lettering, ticks, traces
from lifeshock.drawing.colours import colour, of_z, z_range
from lifeshock.drawing.marks import Box, Label, Mark, Outline, Pen, Point, area

_OUTLINES = Path(__file__).parents[2] / "assets/topojson/world_110m.json"
_SCOPES = {
    "world": ((-180, 180), (-57, 85)),
    "europe": ((-25, 45), (34, 72)),
    "asia": ((22, 160), (-15, 55)),
    "africa": ((-30, 60), (-40, 40)),
    "north america": ((-180, -45), (5, 85)),
    "south america": ((-100, -30), (-60, 15)),
}
_SCALE_STEPS = 40


@cache
def _countries() -> list[tuple[str, list[Array]]]:
    """Each one's ISO3 code and its rings of longitudes and latitudes."""
    topology = json.loads(_OUTLINES.read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]

    def ring(numbers: list[int]) -> Array:
        points = np.vstack([arcs[n] if n >= 0 else arcs[~n][::-1] for n in numbers])
        points[:, 0] = np.unwrap(points[:, 0], period=360)  # Russia and Fiji cross the date line
        return points

    found = []
    for shape in topology["objects"]["countries"]["geometries"]:
        polygons = shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]
        found.append((shape.get("id", ""), [ring(r) for polygon in polygons for r in polygon if r]))
    return [(code, rings) for code, rings in found if code != "ATA"]


def _natural_earth(points: Array, meridian: float) -> Array:
    """The projection of Šavrič and others (2011)."""
    along, up = np.radians(points[:, 0] - meridian), np.radians(points[:, 1])
    x = along * np.polyval([-0.001529, 0.003971, 0, 0, -0.013791, -0.131979, 0.8707], up**2)
    y = up * np.polyval([-0.005916, 0.028874, -0.044475, 0, 0.015085, 1.007226], up**2)
    return np.column_stack([x, -y])


class _View:
    """Fits the figure's window of longitudes and latitudes into a box."""

    def __init__(self, geo: Json, box: Box) -> None:
        along, up = _SCOPES.get(geo.get("scope", "world"), _SCOPES["world"])
        west, east = geo.get("lonaxis", {}).get("range", along)
        south, north = geo.get("lataxis", {}).get("range", up)
        self._meridian = (west + east) / 2
        window = np.meshgrid([west, east], np.linspace(south, north, 20))
        edge = _natural_earth(np.reshape(window, (2, -1)).T, self._meridian)
        low, high = edge.min(axis=0), edge.max(axis=0)
        self._scale = min(np.array([box.width, box.height]) / (high - low))
        middle = np.array([box.left + box.right, box.top + box.bottom]) / 2
        self._origin = middle - self._scale * (low + high) / 2

    def pixels(self, ring: Array) -> list[Point]:
        turns = np.round((ring[:, 0].mean() - self._meridian) / 360)
        flat = _natural_earth(ring, self._meridian + 360 * turns)
        return [(x, y) for x, y in (self._origin + self._scale * flat).tolist()]


def world(shown: Sequence[Json], geo: Json, box: Box) -> Iterator[Mark]:
    view = _View(geo, box)
    land = colour(geo.get("landcolor", GRID)), Pen(colour(geo.get("countrycolor", "#fff")), 0.4)
    looks = {
        code: (of_z(trace, z), traces.marker_pen(trace, point) or land[1])
        for trace in shown
        if trace["type"] == "choropleth"
        for point, (code, z) in enumerate(zip(trace["locations"], trace["z"], strict=True))
        if z is not None
    }
    for code, rings in sorted(_countries(), key=lambda country: country[0] in looks):
        fill, pen = looks.get(code, land)
        yield Outline([view.pixels(ring) for ring in rings], pen, fill, closed=True, within=box)
    for trace in shown:
        if trace["type"] == "scattergeo":
            places = zip(trace.get("lon", ()), trace.get("lat", ()), strict=True)
            for point, place in enumerate(places):
                if None not in place and box.nearest(at := view.pixels(np.array([place]))[0]) == at:
                    yield traces.marker(trace, point, at)


def has_scale(trace: Json) -> bool:
    return "z" in trace and bool(trace.get("showscale", True))


def colour_scale(trace: Json, box: Box, size: float) -> Iterator[Mark]:
    """A strip along the top of the box, with its values beneath."""
    (low, high), bar = z_range(trace), trace.get("colorbar", {})
    for step in range(_SCALE_STEPS):
        left = box.left + box.width * step / _SCALE_STEPS
        fill = of_z(trace, low + (high - low) * (step + 0.5) / _SCALE_STEPS)
        yield area(Box(left, box.top, box.right, box.top + 8), fill)
    apart = ticks.round_step((high - low) or 1, 6)
    found = ticks.numbers(low, high, apart, "")
    if "tickvals" in bar:
        texts = bar.get("ticktext") or [ticks.written(v, v or 1, "") for v in bar["tickvals"]]
        found = list(zip(bar["tickvals"], texts, strict=True))
    for value, text in found:
        at = box.left + box.width * (value - low) / ((high - low) or 1), box.top + 11
        yield Label(at, lettering.from_markup(text), size, colour(MUTED), "center", "top")
