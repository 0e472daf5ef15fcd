"""The verdict of every year, for one place or for all."""

from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np

from core.annual.events import shock_name
from core.annual.verdict import Excess
from core.annual.year_by_year import VerdictHistory
from core.errors import LifeshockError
from core.span import spans
from core.types import Array, Ints, Mask
from lifeshock.charts import plot
from lifeshock.charts.bands import BAND_NOTE, shaded_band, verdict_bars, year_axis
from lifeshock.charts.plot import Chart, Json
from lifeshock.charts.standings import standing
from lifeshock.keys.selection import AUTO
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.studies.continents import Region
from lifeshock.text import words
from lifeshock.text.compare import within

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


def history(study: Study, shown_years: tuple[int, int] | None = None) -> Chart:
    past, mortality = study.history, study.mortality
    if not len(past.years):
        reasons = [*past.left_out.values()]
        raise LifeshockError(f"No year has a verdict. {reasons[-1]}")
    low, high = shown_years or (past.years[0], past.years[-1])
    shown = (past.years >= low) & (past.years <= high)
    if not shown.any():
        shown[:] = True
    years, mul = past.years[shown], past.mul[shown]
    judged = list(compress(past.excesses, shown))
    verdicts, leanings = [e.verdict for e in judged], [e.leaning for e in judged]
    is_loss, leans = np.equal(verdicts, "loss"), np.array([way == "loss" for way in leanings])
    names = [shock_name(study.place, year) for year in years.tolist()]
    bars = verdict_bars(years, mul, verdicts, leanings) | {
        "customdata": [choosing_year(year) for year in years.tolist()],
        "hovertext": [*map(_hover, judged, names)],
    }
    band = shaded_band(years, past.band_low[shown], past.band_high[shown])
    first, last = int(years[0]), int(years[-1])
    labels = [
        _label(int(years[i]), judged[i], names[i], (first, last))
        for i in _apart(years, mul, is_loss, leans & [name is not None for name in names])
    ]
    return Chart(
        "history",
        _largest_loss(years, mul, is_loss),
        "The MUL of each year against its own automatic baseline, in years. Red is a loss, amber "
        "a probable loss, blue a gain and pale blue a probable gain. "
        f"{words.population(mortality.place, mortality.sex)}.",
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
            | {"leaning": leanings}
        ),
        mortality.source.name,
        _note(years, judged, past),
    )


def _hover(excess: Excess, event: str | None) -> str:
    name = standing(excess.verdict, excess.leaning).name.lower()
    name += ", by its sudden jump" * excess.by_jump
    return f"{name} ({plot.text(event)})" if event else name


def _note(years: Ints, judged: Sequence[Excess], past: VerdictHistory) -> str:
    said = [BAND_NOTE]
    if jumps := list(compress(years.tolist(), (excess.by_jump for excess in judged))):
        said.append(f"A sudden jump is a loss even within it ({spans(jumps)}).")
    if lacking := [year for year in past.left_out if years[0] < year < years[-1]]:
        said.append(f"There is no verdict for {spans(lacking)}.")
    return " ".join([*said, "A name says what happened then, not what every death was from."])


def choosing_year(year: int) -> str:
    return plot.choosing(shock=year, baseline=AUTO, trend=False, against="", against_sex="")


def _largest_loss(years: Ints, mul: Array, is_loss: Mask) -> str:
    if len(years) == 1:
        return f"The MUL of {years[0]} was {words.number(mul[0])} years"
    which = "" if len(years) > years[-1] - years[0] else " with a verdict"
    if not is_loss.any():
        return f"No year{which} from {years[0]} to {years[-1]} was a clear loss"
    top = int(np.where(is_loss, mul, -np.inf).argmax())
    kind = "clear loss" if which or mul[top] < mul.max() else "loss"
    return (
        f"The largest {kind} from {years[0]} to {years[-1]} was that of {years[top]}: "
        f"{words.years(mul[top])}"
    )


def _label(year: int, excess: Excess, name: str | None, shown: tuple[int, int]) -> Json:
    along = (year - shown[0]) / max(shown[1] - shown[0], 1)
    side = "right" if along > 0.85 else "left" if along < 0.15 else "center"
    text = f"{plot.text(name)}<br><b>{year}</b>" if name else f"<b>{year}</b>"
    place = {"yanchor": "bottom", "xanchor": side, "align": side}
    color = plot.LOSS if excess.verdict == "loss" else plot.MUTED
    return plot.label(year, excess.mul, text, color) | place | plot.OPTIONAL


def _apart(years: Ints, mul: Array, is_loss: Mask, is_probable: Mask) -> list[int]:
    """The losses whose labels have room: the largest first, and the probable ones last."""
    room, kept = (years[-1] - years[0]) / 8, list[int]()
    wanted = np.flatnonzero(is_loss | is_probable).tolist()
    for index in sorted(wanted, key=lambda i: (is_probable[i], -mul[i])):
        if all(abs(years[index] - years[other]) > room for other in kept):
            kept.append(index)
    return kept


def heat_map(places: Mapping[str, Study], study: Study, region: Region | None = None) -> Chart:
    """Each of `places` has a verdict for at least one year."""
    histories = [place.history for place in places.values()]
    years = _years_shown(histories, study.year)
    mul, shade = np.array([_row(past, years) for past in histories]).swapaxes(0, 1)
    sources = [place.mortality.source for place in places.values()]
    names = list(map(words.marked_name, places, sources))
    title = f"No year shown{within(region)} was a clear loss"
    if (shade > 0).any():
        top, column = divmod(int(np.nanargmax(shade)), len(years))
        where = words.the([*places.values()][top].place)
        title = (
            f"The largest clear loss shown{within(region)} was in {where} in {years[column]}: "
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
            plot.choosing(tab="", baseline=AUTO, trend=False, country=place.place_data.handle)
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
        f"MUL of {_STRONGEST} years; grey is no clear change, and white has no data or no verdict. "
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
