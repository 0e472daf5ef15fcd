"""The MUL of every year of one place."""

import numpy as np

from core.errors import LifeshockError
from core.shock_names import shock_name
from core.types import Array, Ints, Mask
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.bands import BAND_NOTE, shaded_band, verdict_bars, year_axis
from lifeshock.charts.plot import Chart, Json
from lifeshock.result_table import ResultTable
from lifeshock.selection import AUTO
from lifeshock.study import Study


def history(study: Study, shown_years: tuple[int, int] | None = None) -> Chart:
    past, mortality = study.history, study.mortality
    if not len(past.years):
        reasons = [*past.left_out.values()]
        raise LifeshockError(f"No year has a verdict. {reasons[-1]}")
    low, high = shown_years or (past.years[0], past.years[-1])
    shown = (past.years >= low) & (past.years <= high)
    if not shown.any():
        shown[:] = True
    years, mul, verdicts = past.years[shown], past.mul[shown], np.array(past.verdicts)[shown]
    names = [
        shock_name(study.place, year) if verdict == "loss" else None
        for year, verdict in zip(years.tolist(), verdicts, strict=True)
    ]
    bars = verdict_bars(years, mul, verdicts.tolist()) | {
        "customdata": [choosing_year(year) for year in years.tolist()],
        "hovertext": [name or verdict for name, verdict in zip(names, verdicts, strict=True)],
    }
    band = shaded_band(years, past.band_low[shown], past.band_high[shown])
    first, last = int(years[0]), int(years[-1])
    labels = [
        _label(int(years[i]), float(mul[i]), names[i], (first, last))
        for i in _apart(years, mul, verdicts == "loss")
    ]
    return Chart(
        "history",
        _largest_loss(years, mul, verdicts == "loss"),
        "The MUL of each year against its own automatic baseline, in years. Red is a loss and "
        f"blue a gain. {words.population(mortality.place, mortality.sex)}.",
        plot.figure(
            [*band, bars],
            x=year_axis(first, last),
            y={"zeroline": True, "range": plot.padded_range([bars], zero=True, top=0.2)},
            annotations=labels,
            shapes=[plot.rule(x=study.year)] if first <= study.year <= last else [],
            margin={"r": 22},
        ),
        ResultTable.of_columns(
            {"year": years, "mul": mul, "verdict": verdicts, "name": names}
            | {"band_mul_low": past.band_low[shown], "band_mul_high": past.band_high[shown]}
        ),
        mortality.source.name,
        f"{BAND_NOTE} A name says what happened then, not what every death was from.",
    )


def choosing_year(year: int) -> str:
    return plot.choosing(shock=year, baseline=AUTO, trend=False, against="", against_sex="")


def _largest_loss(years: Ints, mul: Array, is_loss: Mask) -> str:
    if len(years) == 1:
        return f"Only {years[0]} can be set against an earlier year"
    if not is_loss.any():
        return f"No year from {years[0]} to {years[-1]} was a clear loss"
    top = int(np.where(is_loss, mul, -np.inf).argmax())
    return (
        f"The largest loss from {years[0]} to {years[-1]} was that of {years[top]}: "
        f"{words.years(mul[top])}"
    )


def _label(year: int, mul: float, name: str | None, shown: tuple[int, int]) -> Json:
    along = (year - shown[0]) / max(shown[1] - shown[0], 1)
    side = "right" if along > 0.85 else "left" if along < 0.15 else "center"
    text = f"{plot.text(name)}<br><b>{year}</b>" if name else f"<b>{year}</b>"
    return plot.label(year, mul, text, plot.LOSS, yanchor="bottom", xanchor=side, align=side)


def _apart(years: Ints, mul: Array, is_loss: Mask) -> list[int]:
    """The losses whose labels have room, the largest first."""
    room, kept = (years[-1] - years[0]) / 8, list[int]()
    for index in sorted(np.flatnonzero(is_loss).tolist(), key=lambda i: -mul[i]):
        if all(abs(years[index] - years[other]) > room for other in kept):
            kept.append(index)
    return kept
