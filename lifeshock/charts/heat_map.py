"""The verdict of every place in every year."""

from collections.abc import Mapping

import numpy as np

from core.types import Array, Ints
from core.verdict_history import VerdictHistory
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import Chart
from lifeshock.result_table import ResultTable
from lifeshock.selection import AUTO
from lifeshock.study import Study

_MOST_YEARS = 75
_STRONGEST = 3  # years; wars would otherwise wash out every other shock
_FAINTEST = 0.05  # years; keeps a small loss out of the grey of ordinary years
_SCALE = [
    [0, plot.GAIN],
    [0.494, plot.tint(plot.GAIN, 0.35)],
    [0.495, plot.BAND],
    [0.505, plot.BAND],
    [0.506, plot.tint(plot.LOSS, 0.3)],
    [1, plot.LOSS],
]


def heat_map(places: Mapping[str, Study], study: Study) -> Chart:
    """Each of `places` has a verdict for at least one year."""
    histories = [place.history for place in places.values()]
    years = _years_shown(histories, study.year)
    mul, shade = np.array([_row(past, years) for past in histories]).swapaxes(0, 1)
    sources = [place.mortality.source for place in places.values()]
    names = list(map(words.marked_name, places, sources))
    title = f"No year from {years[0]} to {years[-1]} was a clear loss"
    if (shade > 0).any():
        top, column = divmod(int(np.nanargmax(shade)), len(years))
        where = words.the([*places.values()][top].place)
        title = (
            f"The largest loss shown was in {where} in {years[column]}: "
            f"{words.years(mul[top, column])}"
        )
    cells = {
        "type": "heatmap",
        "x": years.tolist(),
        "z": [plot.values(row.round(2)) for row in shade],
        "text": [plot.values(row.round(2)) for row in mul],
        "hovertemplate": "%{y}, %{x}: MUL %{text} years<extra></extra>",
        "hoverongaps": False,
        "showscale": False,
        "zmin": -_STRONGEST,
        "zmax": _STRONGEST,
        "colorscale": _SCALE,
        "ygap": 2,
        "meta": [
            plot.choosing(tab="", baseline=AUTO, trend=False, country=place.held.handle)
            for place in places.values()
        ],
    }
    figure = plot.ranked(names, [], "", row=20)
    figure["data"] = [cells]
    figure["layout"]["yaxis"]["ticks"] = ""
    figure["layout"]["xaxis"] |= {"showgrid": False, "rangemode": "normal", "tickformat": "d"}
    figure["layout"]["margin"]["t"] = 26
    return Chart(
        "heat-map",
        title,
        "Each year against its automatic baseline. Red is a loss and blue a gain, darkest from an "
        f"MUL of {_STRONGEST} years; grey is ordinary, and white has no data or no verdict. "
        f"{words.SEX_LABELS[study.selection.sex]}.",
        figure,
        ResultTable(
            ["place", *map(str, years)],
            [(name, *row) for name, row in zip(names, mul.round(3).tolist(), strict=True)],
        ),
        words.credit(*sources),
        words.modelled_note(sources),
    )


def _years_shown(histories: list[VerdictHistory], year: int) -> Ints:
    first = min(int(past.years[0]) for past in histories)
    last = min(max(int(past.years[-1]) for past in histories), year + _MOST_YEARS // 2)
    return np.arange(max(first, last - _MOST_YEARS + 1), max(first, last) + 1)


def _row(past: VerdictHistory, years: Ints) -> Array:
    """The MUL of each of `years`, and its shade: 0 for an ordinary year."""
    mul = past.mul
    size = np.maximum(np.abs(mul), _FAINTEST) * (np.array(past.verdicts) != "ordinary")
    row = np.full((2, len(years)), np.nan)
    row[:, np.isin(years, past.years)] = np.array([mul, size * np.sign(mul)])[
        :, np.isin(past.years, years)
    ]
    return row
