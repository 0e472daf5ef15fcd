"""Why a baseline can be trusted: how it fits its own years, and how it has missed before."""

from dataclasses import replace

import numpy as np

from core.ages import spans
from core.errors import LifeshockError
from core.shock import Shock
from core.types import Mask
from core.verdict_history import baseline_fit
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.bands import BAND_NOTE, shaded_band, verdict_bars, year_axis
from lifeshock.charts.plot import MEASURES, Chart, Json, Style
from lifeshock.result_table import ResultTable
from lifeshock.sentences.headline import baseline_name
from lifeshock.study import Study


def fit(study: Study) -> Chart:
    found = baseline_fit(study.mortality, study.baseline, study.span)
    years, color = found.years, MEASURES["e0"].color
    chosen = np.isin(years, study.span.years) & ~found.fitted

    def dots(name: str, kept: Mask, marker: Json) -> list[Json]:
        line = plot.line(years[kept], found.e0[kept], Style(name, color), mode="markers")
        return [line | {"marker": marker | {"size": 8}}] if kept.any() else []

    expected = replace(MEASURES["e0"], label="Expected", dash="dot")
    traces = [
        plot.line(years, found.e0_expected, expected, width=1.6),
        *dots("Baseline years", found.fitted, {"color": color}),
        *dots("Left out", found.left_out & ~found.fitted, {"color": plot.LOSS, "symbol": "x"}),
        *dots(
            "Other years",
            ~found.left_out & ~found.fitted & ~chosen,
            {"color": plot.MUTED, "symbol": "circle-open"},
        ),
        *dots(study.span.label, chosen, {"color": plot.LOSS}),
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
        f"Life expectancy at birth as observed, and as expected from {name}. "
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
        raise LifeshockError(shock.judgement.withheld or "This baseline has no ordinary band.")
    years, misses = [*band.years, shock.year], [*band.misses, shock.mul]
    first, last = min(years), max(years)
    whole = np.arange(first, last + 1)
    traces = [
        *shaded_band(whole, *(np.full(len(whole), edge) for edge in band.mul)),
        verdict_bars(years, misses, [*["ordinary"] * len(band.years), shock.verdict]),
    ]
    title = "Too few past years: the band is that of similar populations"
    if not band.generic:
        worst = words.years(max(map(abs, band.misses)))
        title = f"In {len(band.years)} past trials, such a baseline missed by at most {worst}"
    return Chart(
        "past-misses",
        title,
        f"The MUL that the same design gives when it is moved back to ordinary years, beside that "
        f"of {shock.span.label}. {words.population(shock.place, shock.sex)}.",
        plot.figure(traces, x=year_axis(first, last), y={"zeroline": True}),
        ResultTable.of_columns({"year": years, "mul": misses}),
        shock.source.name,
        f"{BAND_NOTE} It runs from {words.span(*band.mul)} years.",
    )
