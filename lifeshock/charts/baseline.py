"""A shock beside its baseline: the deaths, the fit to its own years, and its past misses."""

from dataclasses import replace

import numpy as np

from core.annual.shock import Shock
from core.annual.year_by_year import baseline_fit
from core.errors import LifeshockError
from core.span import spans
from core.types import Mask
from lifeshock.charts import plot
from lifeshock.charts.bands import BAND_NOTE, shaded_band, verdict_bars, year_axis
from lifeshock.charts.doubt import IN_DOUBT
from lifeshock.charts.plot import MEASURES, Chart, Json, Style
from lifeshock.charts.shock import source_of
from lifeshock.results.summary import summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.text import words
from lifeshock.text.baseline import baseline_name, baseline_words, legend, yardstick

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
    summary = summary_of(result)
    against = summary.against
    is_plain = against.is_plain
    name = yardstick(against) if is_plain else "the baseline"
    level = name if is_plain else f"those at the death rates of {baseline_name(result.baseline)}"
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
        IN_DOUBT if summary.doubts else _title(result, level),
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
    size = words.rough_percent(share)
    return f"Deaths in {result.span.label} were {size} {words.side(share)} {name}"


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
        _title(result, f"the level of {baseline_words(summary_of(result))}"),
        "Deaths as they were, and as the same people would have had them at the other "
        "population's death rates.",
        figure,
        ResultTable.of_columns({"deaths": names, "count": counts}),
        source_of(result),
    )


def fit(study: Study) -> Chart:
    found = baseline_fit(study.mortality, study.baseline, study.span)
    years, color = found.years, MEASURES["e0"].color
    chosen = np.isin(years, study.span.years) & ~found.fitted

    def dots(name: str, kept: Mask, marker: Json) -> list[Json]:
        line = plot.line(years[kept], found.e0[kept], Style(name, color), mode="markers")
        return [line | {"marker": marker | {"size": 8}}] if kept.any() else []

    expected = replace(MEASURES["e0"], label=legend(study.against), dash="dot")
    traces = [
        plot.line(years, found.e0_expected, expected, width=1.6),
        *dots("Baseline years", found.fitted, {"color": color}),
        *dots(
            "Left out",
            found.left_out & ~found.fitted,
            {"color": plot.LOSS, "symbol": "x"},
        ),
        *dots(
            "Other years",
            ~found.left_out & ~found.fitted & ~chosen,
            {"color": plot.MUTED, "symbol": "circle-open"},
        ),
        *dots(study.span.label, chosen, {"color": plot.INK, "symbol": "diamond"}),
    ]
    name = baseline_name(study.baseline)
    title = f"The baseline is the single year {name}"
    if found.fitted.sum() > 1:
        worst = float(np.nanmax(np.abs(found.e0 - found.e0_expected)[found.fitted]))
        title = f"The baseline fits its own years to within {words.years(worst)}"
    left_out = years[found.left_out & ~found.fitted]
    return Chart(
        "baseline-fit",
        title,
        f"Life expectancy at birth as observed, and at the death rates of {name}. "
        f"{words.population(study.place, study.selection.sex)}.",
        plot.figure(
            traces, x=year_axis(int(years[0]), int(years[-1])), showlegend=True, margin={"t": 30}
        ),
        ResultTable.of_columns(
            {"year": years, "e0": found.e0, "e0_expected": found.e0_expected}
            | {"fitted": found.fitted, "shock_year": found.left_out}
        ),
        study.mortality.source.name,
        f"Shock years ({spans(left_out)}) never enter an automatic baseline or a band."
        if len(left_out)
        else "",
    )


def past_misses(shock: Shock) -> Chart:
    band = shock.band
    if band is None:
        raise LifeshockError(
            "A band takes a baseline that ends shortly before the shock, or many earlier years"
            " to try it on."
        )
    own = shock.judgement.automatic if shock.judgement.is_automatic else None
    verdict, leaning = (own.verdict, own.leaning) if own else (None, None)
    years, misses = [*band.years, shock.year], [*band.misses, shock.mul]
    first, last = min(years), max(years)
    whole, trials = np.arange(first, last + 1), len(band.years)
    traces = [
        *shaded_band(whole, *(np.full(len(whole), edge) for edge in band.mul)),
        verdict_bars(years, misses, [*["ordinary"] * trials, verdict], [*[None] * trials, leaning]),
    ]
    title = "Too few past years: the band is that of similar populations"
    if not band.generic:
        worst = words.years(max(map(abs, band.misses)))
        title = f"In {trials} past trials, such a baseline missed by at most {worst}"
    return Chart(
        "past-misses",
        title,
        f"The MUL of {shock.span.label} against {baseline_name(shock.baseline)}, and of the same "
        f"design moved back to ordinary years. {words.population(shock.place, shock.sex)}.",
        plot.figure(traces, x=year_axis(first, last), y={"zeroline": True}),
        ResultTable.of_columns({"year": years, "mul": misses}),
        shock.source.name,
        f"{BAND_NOTE} It runs from {words.span(*band.mul)} years.",
    )
