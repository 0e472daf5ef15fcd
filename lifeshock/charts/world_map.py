"""The verdicts on a map, with the losses in classes by size."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from textwrap import wrap
from typing import NamedTuple

from data.library.place_data import PlaceData
from lifeshock.charts import compare, plot, standings
from lifeshock.charts.plot import Chart, Json
from lifeshock.results.tables import ResultTable
from lifeshock.studies.continents import Region
from lifeshock.studies.many_places import Compared, Comparison
from lifeshock.text import words
from lifeshock.text.compare import within

_LIMITS = (0.5, 1, 2, 5, 10, 15)
"""Years of MUL. They are the same in every map, and span a hard winter and a world war."""
_SIZES = (
    f"under {_LIMITS[0]:g}",
    *(f"{low:g}–{high:g}" for low, high in pairwise(_LIMITS)),
    f"over {_LIMITS[-1]:g}",
)
_REDS = ("#f9b9a8", "#f28d74", "#e05c47", plot.LOSS, "#8a1548", "#571043", "#200820")
_LOSSES = {f"Loss {size}": red for size, red in zip(_SIZES, _REDS, strict=True)}
_GLOBE_HEIGHTS = {"hammer": 162, "azimuthal equal area": 229}
"""In degrees as they measure at the centre. The first fills a wide card, the second a phone."""
_NO_DATA, _BORDER, _SEA = "#fff", "#aab2bc", "#eef4f9"
_LEFT_OUT = "Left out"
_COLORS = _LOSSES | {
    standings.PROBABLE_LOSS.name: "#f2cf63",
    standings.ORDINARY.name: plot.tint(standings.ORDINARY.color, 0.75),
    **{look.name: look.color for look in (standings.PROBABLE_GAIN, standings.GAIN)},
    standings.UNJUDGED.name: plot.tint(standings.UNJUDGED.color, 0.35),
    standings.IN_DOUBT.name: plot.tint(standings.UNJUDGED.color, 0.75),
    _LEFT_OUT: "#dbd7c9",
}
_HOVER_LETTERS = 42


class _Country(NamedTuple):
    """The fields from `place` on are the columns of the map's table."""

    link: str
    shade: str
    hover: str
    place: str
    iso3: str
    mul: float | None = None
    verdict: str | None = None
    leaning: str | None = None
    reason: str | None = None


def world_map(comparison: Comparison) -> Chart | None:
    """None where no row is a country.

    Like the verdict, the size of a loss is against the automatic baseline, whichever is in use.
    """
    region, places = comparison.region, comparison.places
    drawn = {name for name, one in places.items() if one.place.iso3 not in ("", "WLD")}
    rows = [row for row in comparison.rows if row.label in drawn]
    if not rows:
        return None
    countries = [*map(_answered, rows)] + [
        _left_out(name, places[name], why)
        for name, why in comparison.left_out.items()
        if name in drawn
    ]
    shades = [country.shade for country in countries]
    trace = {
        "type": "choropleth",
        "locations": [country.iso3 for country in countries],
        "text": [_hover(country) for country in countries],
        "hovertext": [plot.text(country.place) for country in countries],
        "hovertemplate": "<b>%{hovertext}</b><br>%{text}<extra></extra>",
        "customdata": [country.link for country in countries],
        "marker": {"line": {"color": "#fff", "width": 0.5}},
        **_in_colors([_COLORS[shade] for shade in shades]),
    }
    keys = [_key(name, color) for name, color in _COLORS.items() if name in {*shades, *_LOSSES}]
    figure = plot.figure(
        [trace, *keys, _key("No annual data", _NO_DATA)],
        geo=_view_of(region, "hammer"),
        meta={"narrow": {"geo": _view_of(region, "azimuthal equal area")}},
        height=420,
        margin={"l": 0, "r": 0, "t": 0, "b": 30},
        hovermode="closest",
    )
    figure["layout"] |= {
        "showlegend": True,
        "legend": plot.LEGEND | {"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top"},
    }
    first, sources = rows[0].shock, [row.shock.source for row in rows]
    return Chart(
        "map",
        _finding(rows, region),
        f"The verdict, and the MUL of each loss in years. {words.SEX_LABELS[first.sex]}, "
        f"{first.span.label}, always against the automatic baseline.",
        figure,
        ResultTable(_Country._fields[3:], [country[3:] for country in countries]),
        words.credit(*sources),
        "The colours mean the same in every year. The outlines imply no view on borders; the "
        f"smallest countries appear in the ranking only. {words.modelled_note(sources)}".strip(),
    )


def _answered(row: Compared) -> _Country:
    summary, shade = row.summary, compare.standing(row).name
    (name,), (link,), iso3 = compare.names([row]), compare.links([row]), summary.place.iso3
    if not (row.verdict and summary.automatic):
        why = next(iter(summary.doubts), summary.withheld)
        return _Country(link, shade, shade, name, iso3, reason=why and why.text)
    mul = summary.automatic.mul
    if row.verdict == "loss":
        shade = [*_LOSSES][bisect_right(_LIMITS, mul)]
    hover = f"{compare.verdict_and_event(row)}: MUL {words.number(mul)} years"
    return _Country(link, shade, hover, name, iso3, mul, row.verdict, row.leaning)


def _left_out(name: str, place_data: PlaceData, reason: str) -> _Country:
    link = plot.choosing(tab="", country=place_data.handle)
    return _Country(link, _LEFT_OUT, _LEFT_OUT, name, place_data.place.iso3, reason=reason)


def _hover(country: _Country) -> str:
    return "<br>".join([country.hover, *map(plot.text, wrap(country.reason or "", _HOVER_LETTERS))])


def _finding(rows: Sequence[Compared], region: Region | None) -> str:
    judged, where = [row.verdict for row in rows if row.verdict], within(region)
    if not judged:
        return f"No loaded country{where} has a verdict"
    if not (losses := judged.count("loss")):
        return f"No country with a verdict{where} had a loss beyond ordinary years"
    countries = "country" if len(judged) == 1 else "countries"
    where += " with a verdict" * (len(judged) < len(rows))
    return f"{losses} of {len(judged)} {countries}{where} had a loss beyond ordinary years"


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
