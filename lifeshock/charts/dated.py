"""The MUL, the deaths and the years lost, window by window."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np

from core.dated.rolling import Rolling
from core.types import Array, Mask
from lifeshock.charts import plot
from lifeshock.charts.peaks import peak_labels
from lifeshock.charts.plot import Chart, Json, Style
from lifeshock.results.summary import Summary, summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.results.windows import first_days, is_by_calendar, plotted_days
from lifeshock.text import baseline, curve_details, dated_titles, several_curves, words
from lifeshock.text import dated as sentences

_REPORTED = "#7a4b9c"
_HOVER = {"month": "%b %Y", "quarter": "Q%q %Y"}
_DOTTED = "Dotted stretches are doubtful and cannot be the peak."


def source_of(*results: Rolling) -> str:
    return words.credit(*(source for result in results for source in result.sources))


def rolling_table(result: Rolling) -> ResultTable:
    band, none = result.band, np.full(len(result.mul), np.nan)
    return ResultTable.of_columns(
        {
            "date": result.dates,
            "mul": result.mul,
            "mul_shortcut": result.mul if result.shortcut is None else result.shortcut,
            "deaths": result.observed,
            "expected_deaths": result.expected,
            "flagged": result.flagged,
            "incomplete": result.incomplete,
            "band_low": band.mul_low if band else none,
            "band_high": band.mul_high if band else none,
            "cumulative_yll": result.cumulative_yll,
        }
    )


def line_styles(labels: Sequence[str]) -> list[Style]:
    dashes = cycle(dash for dash in plot.DASHES if dash != "dot")  # dots mean doubt here
    return [Style(*look) for look in zip(labels, cycle(plot.PALETTE), dashes)]


def _date_axis(*results: Rolling) -> Json:
    """It holds months and quarters whole."""
    first = min((first_days(r) if is_by_calendar(r) else r.dates)[0] for r in results)
    last = max(r.dates[-1] for r in results)
    room = np.timedelta64(8 * bool(first == last), "D")
    steps = {result.series.step for result in results}
    return {
        "type": "date",
        "range": [str(first - room), str(last + room)],
        "hoverformat": _HOVER.get(steps.pop() if len(steps) == 1 else "day", "%-d %b %Y"),
        "tickformatstops": [
            {"dtickrange": [None, 28 * 86_400_000], "value": "%-d %b"},
            {"dtickrange": ["M1", "M11"], "value": "%b\n%Y"},
        ],
    }


def _line(
    result: Rolling, values: Array, style: Style, shown: Mask | None = None, **more: Any
) -> Json:
    """Every line of a curve goes through here, so that all put a month at the same place."""
    at = slice(None) if shown is None else shown
    return plot.line(plotted_days(result)[at], values[at], style, **more)


def _lines(result: Rolling, values: Array, style: Style, digits: int = 2) -> list[Json]:
    """The firm windows, then the doubtful ones as dots."""
    doubtful = result.flagged | result.incomplete
    few = is_by_calendar(result) or len(values) < 3
    firm, mode = np.where(doubtful, np.nan, values), "lines+markers" if few else "lines"
    traces = [_line(result, firm, style, digits=digits, width=2, mode=mode)]
    if doubtful.any():
        joined = np.where(np.convolve(doubtful, [1, 1, 1], "full")[1:-1] > 0, values, np.nan)
        dotted = replace(style, dash="dot", label=f"{style.label} (doubtful)")
        traces.append(_line(result, joined, dotted, digits=digits, width=1.2, showlegend=False))
    if not is_by_calendar(result):
        return traces
    # Among lines of days, the pointer's heading is a day.
    found = summary_of(result)
    periods = [sentences.window_to(found, last) for last in result.dates.tolist()]
    hover = {"hovertext": periods, "hovertemplate": f"%{{y:,.{digits}f}} in %{{hovertext}}"}
    return [trace | hover for trace in traces]


def _band(result: Rolling, low: Array, high: Array, digits: int = 2) -> list[Json]:
    known = np.isfinite(low + high)
    edges = [
        _line(result, values, Style(name, plot.BAND), known, digits=digits, width=0)
        for name, values in (("Band, lower edge", low), ("Ordinary band", high))
    ]
    return [
        edges[0] | {"showlegend": False},
        edges[1] | {"fill": "tonexty", "fillcolor": plot.BAND},
    ]


def _range(traces: Sequence[Json], band: Sequence[Json], top: float) -> list[float]:
    """A doubtful stretch, or the long lower side of a small place's band, may run off the scale."""
    firm = [trace for trace in traces if trace.get("showlegend", True)]
    low, high = plot.padded_range([*firm, *band[1:]], zero=True, top=top)
    return [min(low, max(plot.padded_range(band[:1], zero=True)[0], -high)), high]


def curves(
    results: Sequence[Rolling],
    *,
    reported: Rolling | None = None,
    title: str = "",
    height: int = plot.HEIGHT,
) -> Chart:
    """One place with its band, and its `reported` deaths of one cause; or several places."""
    first, alone = results[0], len(results) == 1
    found = [summary_of(result) for result in results]
    beside = [reported] if alone and reported else []
    styles = line_styles(several_curves.labels(found))
    if alone:
        own, *others = several_curves.causes(found[0], *map(summary_of, beside))
        styles = [replace(styles[0], label=own), *(Style(o, _REPORTED, "dash") for o in others)]
    drawn = list(zip([*results, *beside], styles, strict=True))
    traces = [trace for r, style in drawn for trace in _lines(r, r.mul, style)]
    band = _band(first, first.band.mul_low, first.band.mul_high) if alone and first.band else []
    low, high = _range(traces, band, top=0.12 + 0.04 * len(results))
    legend = len(drawn) > 1 or bool(band)
    doubtful = any((r.flagged | r.incomplete).any() for r, _ in drawn)
    notes = [_DOTTED] * doubtful + [note for r, _ in drawn for note in curve_details.artefacts(r)]
    notes += [] if alone else [several_curves.why_unranked(found)]
    everything = [result for result, _ in drawn]
    return Chart(
        "rolling",
        title or (sentences.peak(found[0]) if alone else several_curves.title(found)),
        _subtitle(results, found),
        plot.figure(
            [*band, *traces],
            x=_date_axis(*results),
            y={"zeroline": True, "range": [low, high]},
            height=height,
            annotations=peak_labels(results, styles[: len(results)], high - low),
            showlegend=legend,
            margin={"t": 34 if legend else 12, "b": 44, "r": 16},
        ),
        _curves_table(everything),
        source_of(*everything),
        " ".join(filter(None, notes)),
    )


def _subtitle(results: Sequence[Rolling], found: Sequence[Summary]) -> str:
    kinds = words.listed(dict.fromkeys(result.series.description for result in results))
    windows = " or ".join(dict.fromkeys(map(sentences.window_name, found)))
    return (
        f"Years lost, averaged over all who died ({windows} MUL), from {kinds}. "
        f"{several_curves.whose(found)}"
    )


def _curves_table(results: Sequence[Rolling]) -> ResultTable:
    rows = []
    for result in results:
        band, none = result.band, np.full(len(result.mul), np.nan)
        limits = (band.mul_low, band.mul_high) if band else (none, none)
        columns = (result.dates.astype(str), result.mul, *limits, ~result.firm)
        names = result.series.place.name, result.series.cause
        window = sentences.window_name(summary_of(result))
        rows += [(*names, *row, window) for row in zip(*(c.tolist() for c in columns), strict=True)]
    headings = ["place", "cause", "date", "mul", "band_low", "band_high", "doubtful", "window"]
    return ResultTable(headings, rows)


def deaths(result: Rolling) -> Chart:
    found, all_causes, band = summary_of(result), result.series.cause == "all", result.band
    names = ("Observed", baseline.legend(found.against))
    counted = "from all causes"
    if not all_causes:
        names = "All deaths", "Other causes"
        is_observed = any(note.kind == "other causes observed" for note in result.notes)
        others = "counted" if is_observed else "expected"
        counted = (
            f"with {sentences.counted_deaths(found)} on top of those {others} from other causes"
        )
    if "estimated" in found.basis and all_causes:
        names = "Estimated", names[1]
    traces = [
        _line(result, result.expected, Style(names[1], plot.GAIN, "dash"), digits=0),
        *_lines(result, result.observed, Style(names[0], plot.INK), digits=0),
    ]
    shade = _band(result, band.deaths_low, band.deaths_high, digits=0) if band else []
    return Chart(
        "observed-expected",
        dated_titles.deaths(found, result),
        f"Deaths in each {sentences.window_noun(found)}, {counted}. "
        f"{several_curves.whose([found], brief=True)}",
        plot.figure(
            [*shade, *traces],
            x=_date_axis(result),
            y={"range": _range(traces, shade, top=0.06)},
            height=270,
            showlegend=True,
            margin={"l": 48, "t": 34, "b": 44, "r": 16},
        ),
        ResultTable.of_columns(
            {
                "date": result.dates.astype(str),
                "deaths": result.observed,
                "expected": result.expected,
            }
        ),
        source_of(result),
    )


def cumulative(result: Rolling) -> Chart:
    found, lost = summary_of(result), result.cumulative_yll
    color = plot.ORDINARY if found.doubts or found.verdict == "ordinary" else plot.LOSS
    line = _line(result, lost, Style("Years lost", color), np.isfinite(lost), digits=0)
    until = f" to the end of each {result.series.step}" * is_by_calendar(result)
    falls = " The line falls where the MUL is negative."
    return Chart(
        "cumulative-yll",
        dated_titles.cumulative(found, result),
        f"Years of life lost, added up from {words.day(found.dates[0])}{until}."
        f"{falls * (found.cause == 'all')} {several_curves.whose([found], brief=True)}",
        plot.figure(
            [line | {"fill": "tozeroy", "fillcolor": plot.tint(color, 0.15)}],
            x=_date_axis(result),
            y={"zeroline": True, "rangemode": "tozero"},
            height=270,
            margin={"l": 48, "b": 44, "r": 16},
        ),
        ResultTable.of_columns({"date": result.dates.astype(str), "cumulative_yll": lost}),
        source_of(result),
    )
