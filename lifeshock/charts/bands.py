"""The look of a verdict and of the ordinary band, in charts over years."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

import numpy as np

from lifeshock.charts import plot
from lifeshock.charts.plot import Json, Style
from lifeshock.charts.standings import ORDINARY, UNJUDGED, standing

BAND_NOTE = "The grey band holds 95\u00a0% of ordinary years."
_BAND = Style("Ordinary", plot.BAND)


def verdict_bars(
    years: Any, mul: Any, verdicts: Iterable[str | None], leanings: Iterable[str | None] = ()
) -> Json:
    looks = [standing(*judged) for judged in zip_longest(verdicts, leanings)]
    return plot.signed_bars(years, mul, "MUL") | {
        "marker": {"color": [(ORDINARY if look is UNJUDGED else look).color for look in looks]},
        "hovertext": [look.name.lower() for look in looks],
        "hovertemplate": "%{y:,.2f} years: %{hovertext}<extra></extra>",
    }


def shaded_band(years: Any, low: Any, high: Any) -> list[Json]:
    """One step a year, and one closed shape for each run of years that have a band."""
    years, low, high = (np.asarray(v, dtype=float) for v in (years, low, high))
    known = np.flatnonzero(np.isfinite(low) & np.isfinite(high))
    shapes = []
    for run in np.split(known, np.flatnonzero(np.diff(years[known]) > 1) + 1):
        if len(run):
            edges = np.add.outer(years[run], [-0.5, 0.5]).ravel()
            x = np.concatenate([edges, edges[::-1]])
            y = np.concatenate([high[run].repeat(2), low[run].repeat(2)[::-1]])
            shapes.append(
                plot.line(x, y.round(3), _BAND, width=0, showlegend=False, zorder=-1)
                | {"fill": "toself", "fillcolor": _BAND.color}
                | {"hovertemplate": None, "hoverinfo": "skip"}
            )
    return shapes


def year_axis(first: int, last: int) -> Json:
    every_year = {"dtick": 1} if last - first < 7 else {}
    return {"range": [first - 0.6, last + 0.6], "tickformat": "d"} | every_year
