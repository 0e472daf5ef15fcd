"""Every year against the year before it, for one place or for all."""

from collections.abc import Sequence
from urllib.parse import quote

import numpy as np

from core.errors import LifeshockError
from core.history import History, shock_history
from core.population import Mortality
from core.types import Array, Ints, Mask
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import Chart
from lifeshock.result_table import ResultTable
from lifeshock.study import Study

_HEAT_YEARS = 75
_HEAT_LIMIT = 3  # years; wars would otherwise wash out every other shock


def history(study: Study, shown_years: tuple[int, int] | None = None) -> Chart:
    mortality = study.mortality
    if len(mortality.years) < 2:
        raise LifeshockError("A history needs at least two years of data.")
    past = shock_history(mortality, study.selection.rule)
    known = np.flatnonzero(np.isfinite(past.mul))
    part = slice(known[0], known[-1] + 1) if len(known) else slice(None)
    years, mul, marked = past.years[part], past.mul[part], past.marked[part]
    low, high = shown_years or (years[0], years[-1])
    shown = (years >= low) & (years <= high)
    if not shown.any():
        shown[:] = True
    years, mul, marked = years[shown], mul[shown], marked[shown]
    bars = plot.signed_bars(years, mul, "MUL") | {
        "marker": {"color": [plot.LOSS if m else plot.RULE for m in marked.tolist()]},
        "customdata": [f"&shock={year}&baseline={year - 1}&trend=" for year in years.tolist()],
    }
    labels = [
        plot.label(int(years[i]), float(mul[i]), f"<b>{years[i]}</b>", plot.LOSS, yanchor="bottom")
        for i in _apart(years, mul, marked)
    ]
    standing_out = years[marked].tolist()
    title = "No year stands far outside the 20 before it"
    if standing_out:
        verb = "stands" if len(standing_out) == 1 else "stand"
        title = f"{words.listed(standing_out)} {verb} far outside the 20 years before"
    return Chart(
        "history",
        title,
        "MUL of each year against the year before, in years. "
        f"{words.population(mortality.place, mortality.sex)}.",
        plot.figure(
            [bars],
            x={"tickformat": "d"},
            y={"zeroline": True, "range": plot.padded_range([bars], zero=True, top=0.12)},
            annotations=labels,
            shapes=[plot.rule(x=study.year)] if low <= study.year <= high else [],
            margin={"r": 22},
        ),
        ResultTable.of_columns({"year": years, "mul": mul, "marked": marked}),
        mortality.source.name,
        "The year after a shock is negative, because it is measured against the shock.",
    )


def _apart(years: Ints, mul: Array, marked: Mask) -> list[int]:
    """The marked years whose labels have room, the largest first."""
    room, kept = (years[-1] - years[0]) / 9, list[int]()
    for index in sorted(np.flatnonzero(marked).tolist(), key=lambda i: -mul[i]):
        if all(abs(years[index] - years[other]) > room for other in kept):
            kept.append(index)
    return kept


def heat_map(histories: Sequence[tuple[str, Mortality, History]], study: Study) -> Chart:
    last = max(int(past.years[-1]) for _, _, past in histories)
    first = min(int(past.years[np.isfinite(past.mul).argmax()]) for _, _, past in histories)
    last = min(last, study.year + _HEAT_YEARS // 2)
    years = np.arange(max(first, last - _HEAT_YEARS + 1), max(first, last) + 1)
    cells = np.full((len(histories), len(years)), np.nan)
    for row, (_, _, past) in zip(cells, histories, strict=True):
        row[np.isin(years, past.years)] = past.mul[np.isin(past.years, years)]
    names = [words.marked_name(m.place.name, m.source) for _, m, _ in histories]
    title = "No year can be compared with the one before it"
    if np.isfinite(cells).any():
        top, column = divmod(int(np.nanargmax(cells)), len(years))
        title = (
            f"The largest shock shown is that of {words.the(histories[top][1].place)} in "
            f"{years[column]}: {words.number(cells[top, column], 1)} years"
        )
    figure = plot.ranked(names, [], "", row=22)
    figure["data"] = [
        {
            "type": "heatmap",
            "x": years.tolist(),
            "z": [plot.values(row.round(2)) for row in cells],
            "hovertemplate": "%{y}, %{x}: %{z} years<extra></extra>",
            "hoverongaps": False,
            "showscale": False,
            "ygap": 2,
            "meta": [
                f"&tab=&trend=&baseline=&country={quote(handle)}" for handle, _, _ in histories
            ],
        }
        | plot.diverging(_HEAT_LIMIT)
    ]
    figure["layout"]["xaxis"] |= {"showgrid": False, "rangemode": "normal", "tickformat": "d"}
    figure["layout"]["yaxis"] |= {"showgrid": False, "ticks": ""}
    figure["layout"]["margin"]["t"] = 26
    return Chart(
        "heat-map",
        title,
        "MUL of each year against the year before. Red is a loss and blue a gain, at full "
        f"strength from {_HEAT_LIMIT} years; {words.SEX_LABELS[study.selection.sex].lower()}.",
        figure,
        ResultTable(
            ["place", *map(str, years)],
            [(name, *row) for name, row in zip(names, cells.round(3).tolist(), strict=True)],
        ),
        words.credit(*(mortality.source for _, mortality, _ in histories)),
        words.modelled_note(mortality.source for _, mortality, _ in histories),
    )
