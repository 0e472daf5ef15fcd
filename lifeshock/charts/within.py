"""The MUL within the year."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import cycle
from urllib.parse import quote

import numpy as np

from core.rolling import Rolling
from core.totals import CalendarPeriod
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import Chart, Json, Style
from lifeshock.result_table import ResultTable
from lifeshock.sentences import within as sentences

_WHOLE = 0.995
_DATE_AXIS = {
    "type": "date",
    "hoverformat": "%-d %b %Y",
    "tickformatstops": [{"dtickrange": ["M1", "M11"], "value": "%b\n%Y"}],
}


def source_of(*results: Rolling) -> str:
    names = [n for r in results for n in (r.series.source.name, r.life_table_source) if n]
    return "; ".join(dict.fromkeys(names))


def rolling_table(result: Rolling) -> ResultTable:
    shortcut = result.mul if result.shortcut is None else result.shortcut
    return ResultTable.of_columns(
        {
            "date": result.dates,
            "mul": result.mul,
            "mul_shortcut": shortcut,
            "deaths": result.observed,
            "expected_deaths": result.expected,
            "flagged": result.flagged,
            "incomplete": result.incomplete,
        }
    )


def _styles(results: Sequence[Rolling]) -> list[Style]:
    dashes = cycle(dash for dash in plot.DASHES if dash != "dot")  # dots mean doubt here
    looks = zip(results, cycle(plot.PALETTE), dashes)
    return [Style(result.series.place.name, color, dash) for result, color, dash in looks]


def _curve(result: Rolling, style: Style) -> list[Json]:
    doubtful = result.flagged | result.incomplete
    mode = "lines" if result.series.step in ("day", "week") else "lines+markers"
    firm = np.where(doubtful, np.nan, result.mul)
    traces = [plot.line(result.dates, firm, style, width=2, mode=mode)]
    if doubtful.any():
        joined = np.convolve(doubtful, [1, 1, 1], "full")[1:-1] > 0
        dotted = replace(style, dash="dot", label=f"{style.label} (doubtful)")
        values = np.where(joined, result.mul, np.nan)
        traces.append(plot.line(result.dates, values, dotted, width=1.2, showlegend=False))
    return traces


def _peak_labels(results: Sequence[Rolling], styles: Sequence[Style], height: float) -> list[Json]:
    """Each label above its peak, or beside it under a higher one; lifted where two would meet."""
    labels, placed = [], list[tuple[float, float]]()
    peaks = [(r.peak, r, s) for r, s in zip(results, styles, strict=True) if r.peak]
    for (when, mul), result, style in sorted(peaks, key=lambda found: found[0][1]):
        along = (when - result.start).days / max((result.end - result.start).days, 1)
        level = at = mul / height + 0.05
        for other_along, other_level in placed:
            if abs(other_along - along) < 0.35 and abs(other_level - level) < 0.06:
                level = other_level + 0.06
        placed.append((along, level))
        name = f"{plot.text(plot.shortened(style.label))} " if len(results) > 1 else ""
        date = "" if len(results) > 1 else f" on {when.day} {when:%b}"
        if result.series.step in ("month", "quarter") and date:
            date = f" in {when:%b}"
        span = (result.end - result.start).days
        beneath = any(m > mul and abs((day - when).days) < span / 8 for (day, m), _, _ in peaks)
        side = -1 if along > 0.6 else 1
        aside = {"ax": 45 * side, "xanchor": "left" if side > 0 else "right"} if beneath else {}
        labels.append(
            plot.label(
                when.isoformat(), mul, f"<b>{name}{words.number(mul, 1)}</b>{date}", style.color
            )
            | {"showarrow": True, "arrowhead": 0, "arrowwidth": 1, "arrowcolor": style.color}
            | {"ax": 0, "ay": -14 - 300 * (level - at), "bgcolor": "#ffffffcc"}
            | {"xanchor": "left" if along < 0.15 else "right" if along > 0.85 else "center"}
            | aside
        )
    return labels


@lru_cache(maxsize=1)
def example(maria: Rolling) -> Chart:
    chart = curves([maria], height=250)
    return replace(
        chart, title=f"Example, Hurricane Maria: {chart.title[0].lower()}{chart.title[1:]}"
    )


def curves(results: Sequence[Rolling], *, height: int = plot.HEIGHT) -> Chart:
    first, styles = results[0], _styles(results)
    traces = [t for r, style in zip(results, styles, strict=True) for t in _curve(r, style)]
    # An artefact may run off the scale rather than flatten the real curve.
    firm = [trace for trace in traces if trace.get("showlegend", True)]
    low, high = plot.padded_range(firm, zero=True, top=0.12 + 0.04 * len(results))
    notes = [sentences.rolling_method(first)] if len(results) == 1 else []
    legend = len(results) > 1
    if len(results) == 1 and first.shortcut is not None:
        traces[0]["name"], legend = "By age", True
        traces.append(
            plot.line(first.dates, first.shortcut, Style("Shortcut", plot.MUTED, "dash"), width=1.3)
        )
        gap = float(np.nanmean(np.abs(first.shortcut - first.mul)))
        notes.append(f"The shortcut is {words.years(gap)} off on average.")
    notes += dict.fromkeys(note for result in results for note in sentences.artefacts(result))
    kinds = "; ".join(dict.fromkeys(result.series.description for result in results))
    highest = max(results, key=lambda result: result.peak[1] if result.peak else -np.inf)
    tables = [rolling_table(result) for result in results]
    return Chart(
        "rolling",
        sentences.peak(highest),
        f"{words.capital(sentences.window_name(first))} MUL in years, from {kinds}; "
        f"{words.SEX_LABELS[first.sex].lower()}, against {first.baseline.label}.",
        plot.figure(
            traces,
            x=_DATE_AXIS,
            y={"zeroline": True, "range": [low, high]},
            height=height,
            annotations=_peak_labels(results, styles, high - low),
            showlegend=legend,
            margin={"t": 30 if legend else 12, "b": 40, "r": 16},
        ),
        ResultTable(
            ["place", *tables[0].columns],
            [
                (s.label, *row)
                for s, table in zip(styles, tables, strict=True)
                for row in table.rows
            ],
        ),
        source_of(*results),
        " ".join(notes),
    )


def deaths(result: Rolling) -> Chart:
    all_causes = result.series.cause == "all"
    traces = [
        plot.line(
            result.dates,
            result.observed,
            Style("Observed" if all_causes else "With COVID-19", plot.INK),
            digits=0,
            width=1.6,
        ),
        plot.line(result.dates, result.expected, Style("Expected", plot.GAIN, "dash"), digits=0),
    ]
    above = np.where(
        result.flagged,
        np.nan,
        result.observed / np.where(result.expected > 0, result.expected, np.nan),
    )
    place = words.the(result.series.place)
    title = f"Observed and expected deaths in {place}"
    if np.isfinite(above).any():
        times = words.number(np.nanmax(above))
        title = f"At their highest, deaths in {place} were {times} times the expected"
    counted = "from all causes" if all_causes else "expected, and expected plus reported COVID-19"
    return Chart(
        "observed-expected",
        title,
        f"Deaths in each {sentences.window_name(result)} window, {counted}. "
        f"{words.population(result.series.place, result.sex)}.",
        plot.labelled_lines(traces, zero=True, x=_DATE_AXIS, height=250, margin={"l": 46, "b": 40}),
        ResultTable.of_columns(
            {"date": result.dates, "deaths": result.observed, "expected": result.expected}
        ),
        source_of(result),
    )


def period_name(label: str) -> str:
    """
    >>> period_name("2020-Q2"), period_name("2020-04")
    ('Q2 2020', 'Apr 2020')
    """
    year, part = label.split("-")
    return f"{part} {year}" if "Q" in part else f"{np.datetime64(label).item():%b %Y}"


def _mark(period: CalendarPeriod) -> str:
    return "†" if period.flagged or period.coverage < _WHOLE else ""


_MARK_NOTE = "† Data cover only part of the period, or hold a reporting artefact."


def periods(results: Sequence[Rolling], unit: str) -> Chart:
    """`unit` is `quarter` or `month`."""
    traces: list[Json] = []
    rows = []
    for result, style in zip(results, _styles(results), strict=True):
        found: tuple[CalendarPeriod, ...] = getattr(result, f"{unit}s")
        names = [period_name(period.label).replace(" ", "<br>") for period in found]
        bars = plot.signed_bars(names, [p.mul for p in found], plot.text(style.label)) | {
            "text": [_mark(p) if np.isfinite(p.mul) else "" for p in found],
            "textposition": "outside",
            "cliponaxis": False,
        }
        traces.append(bars | ({"marker": {"color": style.color}} if len(results) > 1 else {}))
        rows += [(style.label, p.label, p.mul, p.coverage, p.flagged) for p in found]
    known = [row for row in rows if np.isfinite(row[2])]
    name, label, mul, *_ = max(known, key=lambda row: row[2])
    place = next(words.the(r.series.place) for r in results if r.series.place.name == name)
    return Chart(
        f"{unit}s",
        f"The highest {unit} was {period_name(label)} in {place}: {words.number(mul)} years",
        f"MUL of each {unit}, in years; {words.SEX_LABELS[results[0].sex].lower()}.",
        plot.figure(
            traces,
            x={"type": "category", "nticks": 7},
            y={"zeroline": True},
            height=260,
            showlegend=len(results) > 1,
            margin={"t": 30, "b": 40},
        ),
        ResultTable(["place", unit, "mul", "coverage", "flagged"], rows),
        source_of(*results),
        _MARK_NOTE if any(mark for trace in traces for mark in trace["text"]) else "",
    )


def ranking(by_handle: Mapping[str, Rolling], quarter: str) -> Chart:
    found = [
        (period, handle, result)
        for handle, result in by_handle.items()
        for period in result.quarters
        if period.label == quarter and np.isfinite(period.mul)
    ]
    found.sort(key=lambda row: -row[0].mul)
    names = [result.series.place.name for _, _, result in found]
    marks = [_mark(period) for period, _, _ in found]
    mul = [period.mul for period, _, _ in found]
    top = found[0][2]
    cause = "deaths from all causes" if top.series.cause == "all" else "reported COVID-19 deaths"
    return Chart(
        "quarter-ranking",
        f"In {period_name(quarter)} the MUL was highest in {words.the(top.series.place)}",
        f"From {cause}, in years; all {len(found)} loaded places that have them.",
        plot.ranked(
            [f"{name}{mark}" for name, mark in zip(names, marks, strict=True)],
            mul,
            "MUL, years",
            row=20,
            customdata=[
                f"&expected_deaths=&life_table=&series={top.series.cause}&country={quote(h)}"
                for _, h, _ in found
            ],
        ),
        ResultTable.of_columns(
            {"place": names, "mul": mul, "coverage": [p.coverage for p, _, _ in found]}
        ),
        source_of(*(result for _, _, result in found)),
        _MARK_NOTE if any(marks) else "",
    )
