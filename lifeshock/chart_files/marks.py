"""What every chart comes down to: outlines, dots and labels, in pixels from the top left."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from PIL import ImageColor

from lifeshock.chart_files import lettering
from lifeshock.charts.plot import Json

Point = tuple[float, float]
_LEADING = 4
_SHARE_BEFORE = {"left": 0, "top": 0, "center": 0.5, "middle": 0.5, "right": 1, "bottom": 1}


class Colour(NamedTuple):
    hex: str
    """Six digits, with no # before them."""
    alpha: float = 1.0


def colour(css: str, opacity: float = 1.0) -> Colour:
    """
    >>> colour("#fff"), colour("rgba(0, 0, 255, 0.5)", opacity=0.5)
    (Colour(hex='ffffff', alpha=1.0), Colour(hex='0000ff', alpha=0.25))
    """
    if found := re.fullmatch(r"rgba\((.*),([^,]*)\)", css):
        return colour(f"rgb({found[1]})", opacity * float(found[2]))
    red, green, blue, *alpha = (0, 0, 0, 0) if css == "transparent" else ImageColor.getrgb(css)
    return Colour(f"{red:02x}{green:02x}{blue:02x}", opacity * (alpha[0] / 255 if alpha else 1))


def on_scale(stops: Sequence[Sequence[Any]], share: float) -> Colour:
    """
    >>> on_scale([[0, "#000"], [1, "#fff"]], 0.2).hex
    '333333'
    """
    places = [place for place, _ in stops]
    channels = zip(*(bytes.fromhex(colour(css).hex) for _, css in stops), strict=True)
    mixed = bytes(round(float(np.interp(share, places, channel))) for channel in channels)
    return Colour(mixed.hex(), colour(stops[0][1]).alpha)


def of_z(trace: Json, z: float) -> Colour:
    """The colour of one cell of a heat map, or of one country of a map."""
    low, high = trace["zmin"], trace["zmax"]
    return on_scale(trace["colorscale"], (z - low) / ((high - low) or 1))


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> list[Point]:
        left, top, right, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    def meets(self, other: "Box") -> bool:
        """Lines of text may share the space between them."""
        across = min(self.right, other.right) - max(self.left, other.left)
        return across > 0 and min(self.bottom, other.bottom) - max(self.top, other.top) > _LEADING

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.top), self.bottom)


@dataclass(frozen=True)
class Pen:
    colour: Colour
    width: float = 1
    dash: str = "solid"


@dataclass(frozen=True)
class Outline:
    """Open lines or, if `closed`, areas."""

    parts: Sequence[Sequence[Point]]
    pen: Pen | None = None
    fill: Colour | None = None
    closed: bool = False
    hatched: bool = False
    within: Box | None = None
    """What lies outside this is cut off."""


@dataclass(frozen=True)
class Dot:
    at: Point
    size: float
    pen: Pen | None = None
    fill: Colour | None = None


@dataclass(frozen=True)
class Label:
    at: Point
    lines: lettering.Lines
    size: float
    colour: Colour
    xanchor: str = "center"
    yanchor: str = "middle"
    align: str = ""
    """Of the lines among themselves; by default as `xanchor`."""
    upright: bool = False
    """Reads from the bottom up."""
    background: Colour | None = None

    @property
    def box(self) -> Box:
        width, height = lettering.extent(self.lines, self.size)
        width, height = (height, width) if self.upright else (width, height)
        left = self.at[0] - _SHARE_BEFORE[self.xanchor] * width
        top = self.at[1] - _SHARE_BEFORE[self.yanchor] * height
        return Box(left, top, left + width, top + height)

    def kept_in(self, room: Box) -> "Label":
        box = self.box
        right = max(room.left - box.left, 0) + min(room.right - box.right, 0)
        down = max(room.top - box.top, 0) + min(room.bottom - box.bottom, 0)
        return self.moved(right, down)

    def moved(self, right: float, down: float) -> "Label":
        return replace(self, at=(self.at[0] + right, self.at[1] + down))

    def clear_of(self, taken: Sequence[Box], room: Box) -> "Label":
        """Moved up or down by the least that frees it, if any place in the room does."""
        box = self.box
        ways = [way for other in taken for way in (other.top - box.bottom, other.bottom - box.top)]
        tried = (self.moved(0, way).kept_in(room) for way in sorted([0, *ways], key=abs))
        return next((label for label in tried if not any(map(label.box.meets, taken))), self)


Mark = Outline | Dot | Label


def area(box: Box, fill: Colour | None, pen: Pen | None = None) -> Outline:
    return Outline([box.corners], pen, fill, closed=True)
