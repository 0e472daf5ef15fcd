"""Mean ages at death over time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.annual.shock import Shock, expected_e0
from core.baselines.years import Baseline
from core.mean_ages.over_time import Trends
from core.span import Span
from core.types import Array, Ints, Mask
from lifeshock.charts import plot
from lifeshock.charts.doubt import IN_DOUBT, unless_doubted
from lifeshock.charts.plot import MEASURES, Chart, Json, Style
from lifeshock.results.summary import Against
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.text import words
from lifeshock.text.baseline import legend, yardstick

THREE = ("e0", "mad_st", "mad")
_YEARS_BEFORE, _YEARS_AFTER = 30, 10
_ESTIMATE_NOTE = "A faint line is an estimate: its older cohorts borrow the first year's rates."


def year_range(
    trends: Trends,
    baseline: Baseline,
    year: int,
    chosen: tuple[int, int] | None,
    last_year: int | None = None,
) -> tuple[int, int]:
    """The chosen years, or the decades around the shock, within the data."""
    first, last = int(trends.years[0]), int(trends.years[-1])
    low, high = chosen or (
        min(min(year, last) - _YEARS_BEFORE, baseline.first),
        max((last_year or year) + _YEARS_AFTER, baseline.last),
    )
    low, high = max(low, first), min(high, last)
    return (low, high) if low < high else (first, last)


def _shown(trends: Trends, years: tuple[int, int]) -> Mask:
    return (trends.years >= years[0]) & (trends.years <= years[1])


def _measure(trends: Trends, name: str, shown: Mask) -> list[Json]:
    years, style, y = trends.years[shown], MEASURES[name], getattr(trends, name)[shown]
    estimate = trends.is_estimate[shown]
    if name not in ("mad_st", "cal") or not estimate.any():
        return [plot.line(years, y, style, mode="lines" if len(years) > 2 else "lines+markers")]
    firm = np.where(estimate, np.nan, y)
    return [
        plot.line(years, y, style, opacity=0.55),
        plot.line(years, firm, style, showlegend=False, hovertemplate=None, hoverinfo="skip"),
    ]


def _year_axis(years: tuple[int, int]) -> Json:
    short = {"dtick": 1} if years[1] - years[0] < 6 else {}
    return {"range": [years[0] - 0.4, years[1] + 0.4], "tickformat": "d"} | short


def _marks(baseline: Baseline, span: Span, years: tuple[int, int]) -> Json:
    shapes, labels, year = [], [], span.first
    top = {"yref": "paper", "yanchor": "bottom"}
    if runs := [run for run in baseline.runs if run.last >= years[0] and run.first <= years[1]]:
        shapes += [
            {"type": "rect", "yref": "paper", "fillcolor": "#eceff3", "layer": "below"}
            | {"line": {"width": 0}, "x0": run.first - 0.4, "x1": run.last + 0.4, "y0": 0, "y1": 1}
            for run in runs
        ]
        side = "right" if baseline.last <= year else "left"
        at = min(runs[-1].last, years[1]) if side == "right" else max(runs[0].first, years[0])
        labels.append(plot.label(at, 1, "baseline", plot.MUTED, xanchor=side, **top))
    if years[0] <= year <= years[1]:
        shapes += [plot.rule(x=edge, color=plot.LOSS) for edge in sorted({year, span.last})]
        side = "left" if baseline.last <= year else "right"
        labels.append(plot.label(year, 1, f"<b>{span.label}</b>", plot.LOSS, xanchor=side, **top))
    return {"shapes": shapes, "annotations": labels}


def _finding(trends: Trends, name: str, shown: Mask, year: int) -> str:
    """The change in the marked year, or else that over all the years shown."""
    subject = {"e0": "Life expectancy", "mad": "The mean age at death", "mad_st": "MADst"}[name]
    y = getattr(trends, name)
    known = shown & np.isfinite(y)
    by_year = dict(zip(trends.years[known].tolist(), y[known].tolist(), strict=True))
    if len(by_year) < 2:
        known_year = [f"was {words.number(y, 1)} years in {year}" for year, y in by_year.items()]
        return f"{subject} {known_year[0] if known_year else 'is not known for these years'}"
    first, last = min(by_year), max(by_year)
    if {year - 1, year} <= {*by_year} and not trends.source.interpolated:
        first, last = year - 1, year
    if any(doubt.touches((first, last)) for doubt in trends.source.doubts):
        return IN_DOUBT
    before, after = words.number(by_year[first], 1), words.number(by_year[last], 1)
    if before == after:
        return f"{subject} was {after} years in both {first} and {last}"
    way = "rose" if by_year[last] > by_year[first] else "fell"
    return f"{subject} {way} from {before} years in {first} to {after} in {last}"


def _against_expected(shock: Shock, against: Against) -> str:
    when = shock.span.label
    was = "averaged" if shock.span.several else "was"
    level = f"In {when}, life expectancy {was} {words.number(shock.e0, 1)} years"
    if round(shock.e0_change, 2) == 0:
        return f"{level}, as {yardstick(against)}"
    way = "more" if shock.e0_change > 0 else "less"
    gap = words.years(shock.e0_change).removesuffix(" years")
    return f"{level}, {gap} {way} than {yardstick(against)}"


def trajectory(
    trends: Trends,
    baseline: Baseline | None,
    year: int,
    years: tuple[int, int],
    *,
    names: Sequence[str] = THREE,
    expected: tuple[Ints, Array, Against] | None = None,
    chart_id: str = "trajectory",
    last_year: int | None = None,
) -> Chart:
    """`expected` is the baseline's e0, carried to the shock year."""
    shown, span = _shown(trends, years), Span(year, last_year or year)
    traces = [trace for name in names for trace in _measure(trends, name, shown)]
    columns = {"year": trends.years[shown]} | {n: getattr(trends, n)[shown] for n in names}
    notes = []
    if expected is not None and years[0] <= year <= years[1]:
        carried, e0, against = expected
        style = replace(MEASURES["e0"], label=legend(against), dash="dot")
        sizes = [8 * (y in span.years) for y in carried.tolist()]
        marker = {"symbol": "circle-open", "size": sizes}
        traces.append(
            plot.line(carried, e0, style, width=1.4, showlegend=False, mode="lines+markers")
            | {"marker": marker}
        )
        by_year = dict(zip(carried.tolist(), e0.tolist(), strict=True))
        columns["e0_expected"] = [by_year.get(y) for y in trends.years[shown].tolist()]
        if np.isfinite(e0[carried >= year]).any():
            link = "that was " * against.is_expectation
            notes.append(f"A ring marks the life expectancy {link}{yardstick(against)}.")
    if "mad_st" in names:
        columns["borrowed_share"] = trends.borrowed_share[shown]
        notes += [_ESTIMATE_NOTE] if trends.is_estimate[shown].any() else []
    terms = {"e0": "life expectancy (e0)", "mad": "mean age at death (MAD)"}
    terms |= {"mad_st": "standardized mean age at death (MADst)"}
    return Chart(
        chart_id,
        _finding(trends, names[0], shown, year),
        f"{words.capital(words.listed(terms[name] for name in names))}, in years. "
        f"{words.population(trends.place, trends.sex)}.",
        plot.labelled_lines(
            traces, x=_year_axis(years), **(_marks(baseline, span, years) if baseline else {})
        ),
        ResultTable.of_columns(columns),
        trends.source.name,
        " ".join(notes),
    )


def around_shock(study: Study, chosen: tuple[int, int] | None = None) -> Chart:
    """With the life expectancy that the baseline leads one to expect, where it leads anywhere."""
    baseline, span, expected = study.baseline, study.span, None
    if not study.selection.is_gap and baseline.last < span.first:
        years = list(range(baseline.first, span.last + 1))
        expected = np.array(years), expected_e0(study.mortality, baseline, years), study.against
    shown = year_range(study.trends, baseline, span.first, chosen, span.last)
    chart = trajectory(
        study.trends, baseline, span.first, shown, expected=expected, last_year=span.last
    )
    in_view = shown[0] <= span.first <= shown[1]
    is_reached = expected and baseline.reaches(span.last) and study.has_counts(span.years)
    if in_view and is_reached and study.summary.against.is_expectation:
        title = _against_expected(study.shock, study.summary.against)
        return unless_doubted(replace(chart, title=title), study.summary.notes)
    return chart


def all_years(trends: Trends) -> Chart:
    years = int(trends.years[0]), int(trends.years[-1])
    return trajectory(trends, None, 0, years)


def with_cohorts(trends: Trends, lcle: tuple[Array, Array], years: tuple[int, int]) -> Chart:
    shown = _shown(trends, years)
    names = (*THREE, "cal")
    traces = [trace for name in names for trace in _measure(trends, name, shown)]
    inside = (lcle[0] >= years[0]) & (lcle[0] <= years[1])
    table = ResultTable.of_columns(
        {"year": trends.years[shown]} | {name: getattr(trends, name)[shown] for name in names}
    )
    rows: list[tuple[Any, ...]] = [(*row, None) for row in table.rows]
    note = "LCLE needs a birth cohort observed to age 90, and none falls in these years."
    if inside.any():
        traces.append(plot.line(lcle[0][inside], lcle[1][inside], MEASURES["lcle"]))
        cohorts = zip(lcle[0][inside].tolist(), lcle[1][inside].tolist(), strict=True)
        rows += [(when, *[None] * len(names), e0) for when, e0 in cohorts]
        note = f"LCLE ends in {int(lcle[0][inside].max())} in this view."
    last = np.flatnonzero(np.isfinite(trends.e0) & shown)
    gap = float((trends.e0 - trends.cal)[last[-1]]) if len(last) else np.nan
    title = "CAL and LCLE beside the three averages"
    if np.isfinite(gap):
        side = "below" if gap > 0 else "above"
        title = f"In {trends.years[last[-1]]}, CAL was {words.years(gap)} {side} life expectancy"
    return Chart(
        "cohorts",
        title,
        "CAL sums the survival of all cohorts alive in a year. LCLE is the mean lifespan of the "
        "cohort whose mean year of death it is. "
        f"Years; {words.population(trends.place, trends.sex)}.",
        plot.labelled_lines(traces, x=_year_axis(years) | {"hoverformat": ".0f"}, height=360),
        ResultTable([*table.columns, "lcle"], sorted(rows, key=lambda row: row[0])),
        trends.source.name,
        f"{note} {_ESTIMATE_NOTE if trends.is_estimate[shown].any() else ''}".strip(),
    )


def countries(by_handle: Mapping[str, Trends], year: int, years: tuple[int, int]) -> Chart:
    traces, rows = [], []
    for trends, color, dash in zip(by_handle.values(), plot.PALETTE, plot.DASHES, strict=False):
        shown = _shown(trends, years)
        style = Style(plot.shortened(trends.place.name, 14), color, dash)
        traces.append(plot.line(trends.years[shown], trends.e0[shown], style))
        columns = (trends.years, trends.e0, trends.mad_st, trends.mad)
        rows += [
            (trends.place.name, *row) for row in zip(*(c[shown] for c in columns), strict=True)
        ]
    first = next(iter(by_handle.values()))
    return Chart(
        "country-trajectories",
        _longest_lived(list(by_handle.values()), year),
        f"Life expectancy at birth, in years; {words.SEX_LABELS[first.sex].lower()}. "
        f"The dotted rule marks {year}.",
        plot.labelled_lines(traces, x=_year_axis(years), shapes=[plot.rule(x=year)], height=340),
        ResultTable(["place", "year", "e0", "mad_st", "mad"], rows),
        words.credit(*(trends.source for trends in by_handle.values())),
    )


def _longest_lived(places: Sequence[Trends], year: int) -> str:
    sound = [t for t in places if not any(doubt.touches([year]) for doubt in t.source.doubts)]
    known = [(float(e0), t) for t in sound for e0 in t.e0[t.years == year] if np.isfinite(e0)]
    if len(known) < 2:
        return f"Life expectancy in {words.listed(words.the(t.place) for t in places)}"
    top = words.number(max(e0 for e0, _ in known), 1)
    where = words.listed(words.the(t.place) for e0, t in known if words.number(e0, 1) == top)
    among = "these" if len(known) == len(places) else "those with sound data"
    return f"Of {among}, life expectancy in {year} was highest in {where}: {top} years"
