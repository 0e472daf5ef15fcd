"""The deaths of a shock beside those that its baseline would have had."""

import numpy as np

from core.shock import Shock
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.bands import year_axis
from lifeshock.charts.plot import Chart, Json
from lifeshock.charts.shock import source_of
from lifeshock.result_table import ResultTable
from lifeshock.sentences.headline import baseline_words, is_expectation
from lifeshock.study import Study

_YEARS_BEFORE = 10
_EARLIER, _BASELINE = plot.tint(plot.MUTED, 0.25), plot.tint(plot.MUTED, 0.55)


def against_expected(study: Study) -> Chart:
    """Earlier years are plain bars. Those of the shock are cut where the baseline's deaths end."""
    result, mortality = study.shock, study.mortality
    if result.reference:
        return _gap(result)
    shown = mortality.has_counts & np.isin(
        mortality.years, range(result.year - _YEARS_BEFORE, result.span.last + 1)
    )
    years, deaths = mortality.years[shown], mortality.deaths[shown].sum(axis=-1)
    by_year = {year.year: float(year.loss.excess_deaths) for year in result.each_year or (result,)}
    excess = np.array([by_year.get(year, np.nan) for year in years.tolist()])
    name = "expected" if is_expectation(result) else "the baseline"
    more, fewer = excess.clip(min=0), (-excess).clip(min=0)
    traces = [_bars(years, deaths - np.nan_to_num(more), "Deaths", {"color": _EARLIER})]
    if (more > 0).any():
        traces.append(_bars(years, more, f"Deaths beyond {name}", {"color": plot.LOSS}))
    if (fewer > 0).any():
        hollow = {"color": "#fff", "line": {"color": plot.GAIN, "width": 1.5}}
        traces.append(_bars(years, fewer, f"Deaths fewer than {name}", hollow))
    x = year_axis(int(years[0]), int(years[-1]))
    return Chart(
        "deaths-by-year",
        _title(result, name),
        "Deaths from all causes in each year.",
        plot.figure(traces, x=x, y={"zeroline": True}, barmode="stack", showlegend=True),
        ResultTable.of_columns({"year": years, "deaths": deaths, "excess_deaths": excess}),
        source_of(result),
    )


def _bars(years: np.ndarray, heights: np.ndarray, name: str, marker: Json) -> Json:
    heights = np.where(heights > 0, heights.round(), np.nan)
    return plot.signed_bars(years, heights, name) | {"marker": marker}


def _title(result: Shock, name: str) -> str:
    share = float(result.loss.p_score)
    if not abs(share) >= 0.0005:
        return f"Deaths in {result.span.label} were level with {name}"
    return f"Deaths in {result.span.label} were {rough_percent(share)} {words.side(share)} {name}"


def rough_percent(share: float) -> str:
    return words.percent(abs(share), 0 if abs(share) >= 0.095 else 1)


def _gap(result: Shock) -> Chart:
    observed = float(result.loss.deaths)
    counts = [round(observed), round(observed - float(result.loss.excess_deaths))]
    names = [f"Deaths in {result.span.label}", "At the other rates"]
    bars: Json = {
        "type": "bar",
        "orientation": "h",
        "name": "Deaths",
        "marker": {"color": [plot.LOSS if counts[0] > counts[1] else plot.GAIN, _BASELINE]},
        "text": [words.number(count, 0) for count in counts],
        "textposition": "outside",
    }
    figure = plot.ranked(names, counts, "", **bars)
    figure["layout"]["xaxis"] |= {"showticklabels": False, "showgrid": False}
    return Chart(
        "deaths-in-a-gap",
        _title(result, f"the level of {baseline_words(result)}"),
        "Deaths as they were, and as the same people would have had them at the other "
        "population's death rates.",
        figure,
        ResultTable.of_columns({"deaths": names, "count": counts}),
        source_of(result),
    )
