"""Countries coloured by a value, on the outlines that the page uses."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from core.types import Array
from lifeshock.chart_files import traces
from lifeshock.chart_files.marks import Box, Mark, Outline, Pen, area, colour, of_z
from lifeshock.charts.plot import GRID, Json

_OUTLINES = Path(__file__).parents[2] / "assets/topojson/world_110m.json"
_GLOBE_HEIGHTS = {"hammer": 2 * 2**0.5, "azimuthal equal area": 4}  # in radii
_FARTHEST = np.cos(np.radians(150))  # from the centre; the projection tears opposite it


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


def _whole_world(geo: Json, box: Box) -> Callable[[Array], Array]:
    """Fits the figure's window of longitudes and latitudes into the box."""
    west, east = geo.get("lonaxis", {}).get("range", (-180, 180))
    south, north = geo.get("lataxis", {}).get("range", (-90, 90))
    meridian = (west + east) / 2
    window = np.meshgrid([west, east], np.linspace(south, north, 20))
    edge = _natural_earth(np.reshape(window, (2, -1)).T, meridian)
    low, high = edge.min(axis=0), edge.max(axis=0)
    scale = min(np.array([box.width, box.height]) / (high - low))

    def project(ring: Array) -> Array:
        turns = np.round((ring[:, 0].mean() - meridian) / 360)
        return np.asarray(scale * (_natural_earth(ring, meridian + 360 * turns) - (low + high) / 2))

    return project


def _around_a_centre(projection: Json, box: Box) -> Callable[[Array], Array]:
    """Lambert's equal-area projection, which near its centre is much like the page's."""
    scale = box.height * projection["scale"] / _GLOBE_HEIGHTS[projection["type"]]
    centre = np.radians([projection["rotation"]["lon"], projection["rotation"]["lat"]])
    sine, cosine = np.sin(centre[1]), np.cos(centre[1])

    def project(ring: Array) -> Array:
        along, up = np.radians(ring[:, 0]) - centre[0], np.radians(ring[:, 1])
        nearness = sine * np.sin(up) + cosine * np.cos(up) * np.cos(along)
        x, y = np.cos(up) * np.sin(along), cosine * np.sin(up) - sine * np.cos(up) * np.cos(along)
        kept = nearness > _FARTHEST
        flat = np.column_stack([x, -y])[kept] * np.sqrt(2 / (1 + nearness[kept]))[:, None]
        return np.asarray(scale * flat if kept.all() else flat[:0])

    return project


def world(shown: Sequence[Json], geo: Json, box: Box) -> Iterator[Mark]:
    projection = geo.get("projection", {})
    zoomed = "rotation" in projection
    project = _around_a_centre(projection, box) if zoomed else _whole_world(geo, box)
    middle = np.array([box.left + box.right, box.top + box.bottom]) / 2
    land = colour(geo.get("landcolor", GRID)), Pen(colour(geo.get("countrycolor", "#fff")), 0.4)
    looks = {
        code: (of_z(trace, z), traces.marker_pen(trace, point) or land[1])
        for trace in shown
        if trace["type"] == "choropleth"
        for point, (code, z) in enumerate(zip(trace["locations"], trace["z"], strict=True))
        if z is not None
    }
    yield area(box, colour(geo.get("bgcolor", "#fff")))
    for code, rings in sorted(_countries(), key=lambda country: country[0] in looks):
        fill, pen = looks.get(code, land)
        parts = [(middle + flat).tolist() for flat in map(project, rings) if len(flat)]
        yield Outline(parts, pen, fill, closed=True, within=box)
