"""Plotly's ways to give a colour."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PIL import ImageColor

from lifeshock.charts.plot import Json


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
