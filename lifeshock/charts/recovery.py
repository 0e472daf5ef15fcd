"""The years of a shock one by one, and the years after it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.annual.shock import Shock
from core.span import spans
from lifeshock.charts import plot
from lifeshock.charts.bands import BAND_NOTE, shaded_band, verdict_bars, year_axis
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import MEASURES, Chart, Json, Style
from lifeshock.charts.shock import context, source_of
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.text import words
from lifeshock.text.baseline import baseline_name, legend
from lifeshock.text.headline import has_toll
from lifeshock.text.recovery import excess_so_far, is_datable, old_level, when_back

_YEARS_BEFORE = 5


def life_expectancy(study: Study) -> Chart:
    shock, recovery, mortality = study.shock, study.recovery, study.mortality
    rows = recovery.rows
    years = [row.year for row in rows]
    first = min(shock.year - _YEARS_BEFORE, recovery.old_e0_year)
    shown = (mortality.years >= first) & (mortality.years <= years[-1])
    expected = np.array([row.e0_expected for row in rows])
    bounds = [row.band.e0_change if row.band else (np.nan, np.nan) for row in rows]
    low, high = expected + np.array(bounds).T
    observed = replace(MEASURES["e0"], label="Observed")
    carried = Style(legend(study.summary.against), plot.MUTED, "dot")
    traces = [
        *shaded_band(years, low, high),
        plot.line(years, expected, carried, width=1.6, mode="lines" if years[1:] else "markers"),
        plot.line(mortality.years[shown], study.trends.e0[shown], observed, mode="lines+markers"),
    ]
    old = f"level of {recovery.old_e0_year}"
    chart = Chart(
        "recovery",
        _comeback_title(study),
        f"Life expectancy at birth, in years; the baseline is {baseline_name(shock.baseline)}. "
        f"{words.population(shock.place, shock.sex)}.",
        plot.labelled_lines(
            traces,
            x=year_axis(int(mortality.years[shown][0]), years[-1]),
            shapes=[plot.rule(y=recovery.old_e0, dash="dash")],
            annotations=[
                plot.label(0, recovery.old_e0, old, plot.MUTED, xref="paper")
                | {"xanchor": "left", "yanchor": "bottom"}
            ],
        ),
        ResultTable.of_columns(
            {"year": years, "e0": [row.e0 for row in rows], "e0_expected": expected}
            | {"band_low": low, "band_high": high}
        ),
        source_of(shock),
        BAND_NOTE if np.isfinite(low).any() else "",
    )
    return unless_doubted(chart, study.summary.notes)


def _comeback_title(study: Study) -> str:
    recovery, last = study.recovery, study.recovery.rows[-1]
    old = old_level(recovery, study.summary)
    if recovery.back_at_old_e0 and is_datable(recovery, study.summary):
        again = spans(recovery.below_old_e0_again)
        back = f"Life expectancy was back at {old} {when_back(recovery)}"
        return f"{back}, but below it again in {again}" if again else back
    change = last.e0 - recovery.old_e0
    size = "just" if round(change, 2) == 0 else words.years(change)
    where = f"{size} {words.side(change)}" if change else "at"
    return f"In {last.year}, life expectancy was {where} {old}"


def cumulative_excess(study: Study) -> Chart:
    shock, rows = study.shock, study.recovery.rows
    years = [row.year for row in rows]
    totals = [row.cumulative_excess_deaths for row in rows]
    bars = plot.signed_bars(years, totals, "Excess deaths so far") | {"hovertemplate": "%{y:,.0f}"}
    title = f"By {years[-1]}, there were {excess_so_far(totals[-1], study.summary.against)}"
    chart = Chart(
        "cumulative-excess",
        title if has_toll(study.summary) else "The baseline is too far off to give a toll",
        f"Excess deaths, added up from {years[0]}, against {baseline_name(shock.baseline)}. "
        f"{words.population(shock.place, shock.sex)}.",
        plot.figure(
            [bars], x=year_axis(years[0], years[-1]), y={"zeroline": True}, margin={"l": 50}
        ),
        ResultTable.of_columns(
            {"year": years, "excess_deaths": [row.excess_deaths for row in rows]}
            | {"cumulative_excess_deaths": totals}
        ),
        source_of(shock),
        "A falling total may be deaths that were only brought forward. The further the baseline "
        "is carried, the less it can be trusted.",
    )
    return unless_doubted(chart, study.summary.notes)


def each_year(shock: Shock) -> Chart:
    """The years of a span, beneath its total."""
    parts = shock.each_year
    years, mul = [part.year for part in parts], [part.mul for part in parts]
    low, high = np.array([part.band.mul if part.band else (np.nan, np.nan) for part in parts]).T
    bars = verdict_bars(years, mul, [part.verdict for part in parts])
    traces = [*shaded_band(years, low, high), bars | _written_on(mul)]
    extreme = min(parts, key=lambda p: p.mul) if shock.mul < 0 else max(parts, key=lambda p: p.mul)
    way = "gained" if extreme.mul < 0 else "lost"
    chart = Chart(
        "each-year",
        f"Those who died in {extreme.year} {way} the most: {words.years(extreme.mul)} each",
        f"The MUL of each year, in years; that of all together is {words.number(shock.mul)}. "
        f"{context(shock)}",
        plot.figure(
            traces,
            x=year_axis(years[0], years[-1]),
            y={"zeroline": True, "range": plot.padded_range(traces, zero=True, top=0.12)},
            bargap=0.45,
        ),
        ResultTable.of_columns(
            {"year": years, "mul": mul, "band_mul_low": low, "band_mul_high": high}
            | {"verdict": [part.verdict for part in parts]}
        ),
        source_of(shock),
        BAND_NOTE if np.isfinite(low).any() else "",
    )
    return unless_doubted(chart, shock.notes)


def _written_on(mul: Sequence[float]) -> Json:
    if len(mul) > 10:
        return {}
    return {"text": [words.number(v) for v in mul], "textposition": "outside", "cliponaxis": False}
