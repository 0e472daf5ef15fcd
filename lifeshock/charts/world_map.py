"""The verdicts on a map, with the losses in classes by size."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.annual.shock import Shock
from lifeshock.charts import compare, plot
from lifeshock.charts.plot import Chart, Json
from lifeshock.studies.continents import Region
from lifeshock.studies.many_places import Compared
from lifeshock.text import words

_CLASS_LIMITS = ((0.5, 1, 2), (1, 2, 4), (2, 5, 10), (5, 10, 20))
_GLOBE_HEIGHTS = {"hammer": 162, "azimuthal equal area": 229}
"""In degrees as they measure at the centre. The first fills a wide card, the second a phone."""
_REDS = ("#f6b8a2", "#e6765e", plot.LOSS, "#63101a")
_NO_DATA, _BORDER, _SEA = "#fff", "#aab2bc", "#eef4f9"
_OTHERS = {
    "gain": plot.GAIN,
    "ordinary": plot.tint(plot.ORDINARY, 0.75),
    None: compare.UNJUDGED,
}


def world_map(rows: Sequence[Compared], region: Region | None = None) -> Chart | None:
    """None where no row is a country. The classes are the same in every region.

    Like the verdict, the size of a loss is against the automatic baseline, whichever is in use.
    """
    countries = [row for row in rows if row.shock.place.iso3 not in ("", "WLD")]
    kept = [row for row in countries if region is None or region.holds(row.shock.place)]
    if not kept:
        return None
    limits = _limits([row.shock for row in countries])
    colors = [_color(row.shock, limits) for row in kept]
    classes = {color: name for color, name in _classes(limits).items() if color in colors}
    first = kept[0].shock
    trace = {
        "type": "choropleth",
        "locations": [row.shock.place.iso3 for row in kept],
        "text": [_hover(row.shock) for row in kept],
        "marker": {"line": {"color": "#fff", "width": 0.5}},
        **_in_colors(colors),
        **compare.clickable(kept, "%{text}"),
    }
    keys = [_key(name, color) for color, name in (classes | {_NO_DATA: "No data"}).items()]
    figure = plot.figure(
        [trace, *keys],
        geo=_view_of(region, "hammer"),
        meta={"narrow": {"geo": _view_of(region, "azimuthal equal area")}},
        height=400,
        margin={"l": 0, "r": 0, "t": 0, "b": 30},
        hovermode="closest",
    )
    figure["layout"] |= {
        "showlegend": True,
        "legend": plot.LEGEND | {"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top"},
    }
    return compare.chart(
        "map",
        _finding([row.shock for row in kept], region),
        f"The verdict, and the MUL of each loss in years. {words.SEX_LABELS[first.sex]}, "
        f"{first.span.label}, always against the automatic baseline.",
        figure,
        kept,
        {"iso3": trace["locations"], "mul": [_mul(row.shock) for row in kept]},
        "The outlines imply no view on borders; the smallest countries appear in the ranking only.",
    )


def _mul(shock: Shock) -> float:
    automatic = shock.judgement.automatic
    return automatic.mul if automatic else np.nan


def _hover(shock: Shock) -> str:
    name = compare.VERDICT_NAMES[shock.verdict]
    return f"{name}: MUL {words.number(_mul(shock))} years" if shock.verdict else name


def _finding(shocks: Sequence[Shock], region: Region | None) -> str:
    judged = [shock.verdict for shock in shocks if shock.verdict]
    where = f" in {region.name}" if region else ""
    if not judged:
        return f"No country{where} has a verdict"
    if not (losses := judged.count("loss")):
        return f"No country with a verdict{where} had a loss beyond ordinary years"
    countries = "country" if len(judged) == 1 else "countries"
    return f"{losses} of {len(judged)} {countries}{where} had a loss beyond ordinary years"


def _limits(shocks: Sequence[Shock]) -> tuple[float, ...]:
    """The finest classes whose last holds at most a quarter of the losses."""
    large = np.quantile([_mul(s) for s in shocks if s.verdict == "loss"] or [0], 0.75)
    return next((limits for limits in _CLASS_LIMITS if large < limits[-1]), _CLASS_LIMITS[-1])


def _color(shock: Shock, limits: Sequence[float]) -> str:
    if shock.verdict == "loss":
        return _REDS[bisect_right(limits, _mul(shock))]
    return _OTHERS[shock.verdict]


def _classes(limits: Sequence[float]) -> dict[str, str]:
    sizes = [f"under {limits[0]:g}", *(f"{a:g}–{b:g}" for a, b in pairwise(limits))]
    losses = [f"Loss {size}" for size in (*sizes, f"over {limits[-1]:g}")]
    others = {color: compare.VERDICT_NAMES[verdict] for verdict, color in _OTHERS.items()}
    return others | dict(zip(_REDS, losses, strict=True))


def _in_colors(colors: Sequence[str]) -> Json:
    """A choropleth takes numbers and a scale, so each colour becomes one stop of the scale."""
    stops = [*dict.fromkeys(colors), _NO_DATA]
    last = len(stops) - 1
    return {
        "z": [stops.index(color) for color in colors],
        "zmin": 0,
        "zmax": last,
        "colorscale": [[index / last, color] for index, color in enumerate(stops)],
        "showscale": False,
    }


def _key(name: str, color: str) -> Json:
    square = {
        "symbol": "square",
        "size": 13,
        "color": color,
        "line": {"color": _BORDER, "width": 1},
    }
    return {"type": "scattergeo", "lon": [None], "lat": [None], "name": name, "marker": square}


def _view_of(region: Region | None, projection_name: str) -> Json:
    outlines = {
        "showframe": False,
        "showcountries": True,
        "countrycolor": _BORDER,
        "countrywidth": 0.4,
        "coastlinecolor": _BORDER,
        "coastlinewidth": 0.4,
        "showland": True,
        "landcolor": _NO_DATA,
        "bgcolor": _SEA,
    }
    if region is None:
        whole = {"lataxis": {"range": [-57, 85]}, "lonaxis": {"range": [-150, 180]}}
        return outlines | whole | {"projection": {"type": "natural earth"}}
    longitude, latitude = region.centre
    projection = {
        "type": projection_name,
        "rotation": {"lon": longitude, "lat": latitude},
        "scale": _GLOBE_HEIGHTS[projection_name] / region.reach,
    }
    return outlines | {"projection": projection}
