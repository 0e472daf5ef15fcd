"""The MUL, the deaths and the years lost, window by window."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from core.dated.rolling import Rolling
from core.types import Array
from lifeshock.charts import plot
from lifeshock.charts.labels import peak_labels
from lifeshock.charts.plot import Chart, Json, Style
from lifeshock.results.summary import summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.text import dated as sentences
from lifeshock.text import words

_REPORTED = "#7a4b9c"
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


def place_styles(results: Sequence[Rolling]) -> list[Style]:
    dashes = cycle(dash for dash in plot.DASHES if dash != "dot")  # dots mean doubt here
    looks = zip(results, cycle(plot.PALETTE), dashes)
    return [Style(result.series.place.name, color, dash) for result, color, dash in looks]


def _date_axis(*results: Rolling) -> Json:
    first, last = min(r.dates[0] for r in results), max(r.dates[-1] for r in results)
    has_markers = results[0].series.step in ("month", "quarter") or first == last
    room = np.timedelta64(8 * bool(has_markers), "D")
    return {
        "type": "date",
        "range": [str(first - room), str(last + room)],
        "hoverformat": "%-d %b %Y",
        "tickformatstops": [
            {"dtickrange": [None, 28 * 86_400_000], "value": "%-d %b"},
            {"dtickrange": ["M1", "M11"], "value": "%b\n%Y"},
        ],
    }


def _lines(result: Rolling, values: Array, style: Style, digits: int = 2) -> list[Json]:
    """The firm windows, then the doubtful ones as dots."""
    doubtful = result.flagged | result.incomplete
    few = result.series.step in ("month", "quarter") or len(values) < 3
    firm, mode = np.where(doubtful, np.nan, values), "lines+markers" if few else "lines"
    traces = [plot.line(result.dates, firm, style, digits=digits, width=2, mode=mode)]
    if doubtful.any():
        joined = np.where(np.convolve(doubtful, [1, 1, 1], "full")[1:-1] > 0, values, np.nan)
        dotted = replace(style, dash="dot", label=f"{style.label} (doubtful)")
        traces.append(
            plot.line(result.dates, joined, dotted, digits=digits, width=1.2, showlegend=False)
        )
    return traces


def _band(result: Rolling, low: Array, high: Array, digits: int = 2) -> list[Json]:
    known = np.isfinite(low + high)
    edges = [
        plot.line(result.dates[known], v[known], Style(name, plot.BAND), digits=digits, width=0)
        for name, v in (("Band, lower edge", low), ("Ordinary band", high))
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
    first, styles, alone = results[0], place_styles(results), len(results) == 1
    if alone:
        cause = "All causes" if first.series.cause == "all" else first.series.cause_name
        styles = [replace(styles[0], label=words.capital(cause))]
    drawn = list(zip(results, styles, strict=True))
    if alone and reported:
        drawn.append((reported, Style(f"Reported {reported.series.cause_name}", _REPORTED, "dash")))
    traces = [trace for r, style in drawn for trace in _lines(r, r.mul, style)]
    band = _band(first, first.band.mul_low, first.band.mul_high) if alone and first.band else []
    low, high = _range(traces, band, top=0.12 + 0.04 * len(results))
    legend = len(drawn) > 1 or bool(band)
    doubtful = any((r.flagged | r.incomplete).any() for r, _ in drawn)
    notes = [_DOTTED] * doubtful + [note for r, _ in drawn for note in sentences.artefacts(r)]
    everything = [result for result, _ in drawn]
    return Chart(
        "rolling",
        title or (sentences.peak(summary_of(first)) if alone else _highest_peak(results)),
        _subtitle(results),
        plot.figure(
            [*band, *traces],
            x=_date_axis(*results),
            y={"zeroline": True, "range": [low, high]},
            height=height,
            annotations=peak_labels(results, styles, high - low),
            showlegend=legend,
            margin={"t": 34 if legend else 12, "b": 44, "r": 16},
        ),
        _curves_table(everything),
        source_of(*everything),
        " ".join(notes),
    )


def _subtitle(results: Sequence[Rolling]) -> str:
    first = results[0]
    kinds = words.listed(dict.fromkeys(result.series.description for result in results))
    who = words.population(first.series.place, first.sex)
    if len(results) > 1:
        who = words.SEX_LABELS[first.sex]
    shared = {result.against for result in results}
    against = first.against if len(shared) == 1 else "each place's own baseline"
    names = [words.the(result.series.place) for result in results if result.approximate]
    rough = f" The life table is approximate for {words.listed(names)}." if names else ""
    window = sentences.window_name(summary_of(first))
    return (
        f"Years lost, averaged over all who died ({window} MUL), from {kinds}. "
        f"{who}, against {against}.{rough}"
    )


def _curves_table(results: Sequence[Rolling]) -> ResultTable:
    rows = []
    for result in results:
        band, none = result.band, np.full(len(result.mul), np.nan)
        limits = (band.mul_low, band.mul_high) if band else (none, none)
        columns = (result.dates.astype(str), result.mul, *limits, ~result.firm)
        names = result.series.place.name, result.series.cause
        rows += [(*names, *row) for row in zip(*(c.tolist() for c in columns), strict=True)]
    return ResultTable(["place", "cause", "date", "mul", "band_low", "band_high", "doubtful"], rows)


def _highest_peak(results: Sequence[Rolling]) -> str:
    peaks = [(r.peak[1], r) for r in results if r.peak and r.peak_verdict != "ordinary"]
    if not peaks:
        return "None of these places had a peak"
    mul, highest = max(peaks, key=lambda found: found[0])
    return f"The peak was highest in {words.the(highest.series.place)}, at {words.years(mul)}"


def duration_title(result: Rolling) -> str:
    """For a curve whose peak the headline has told already."""
    above, _, count = sentences.outside_band(result)
    unit = "days" if result.series.step == "day" else f"{result.series.step}s"
    if not count:
        return sentences.peak(summary_of(result))
    if result.band is None:
        above = int((result.firm & (result.mul >= 1)).sum())
    level = "above the ordinary band" if result.band else "over one year"
    if not above:
        return f"The loss never rose {level}"
    return f"The loss was {level} for {above:,} of {count:,} {unit}"


def deaths(result: Rolling) -> Chart:
    all_causes, band = result.series.cause == "all", result.band
    name = "Observed" if all_causes else "All deaths"
    traces = [
        plot.line(
            result.dates,
            result.expected,
            Style("Expected" if all_causes else "Other causes", plot.GAIN, "dash"),
            digits=0,
        ),
        *_lines(result, result.observed, Style(name, plot.INK), digits=0),
    ]
    shade = _band(result, band.deaths_low, band.deaths_high, digits=0) if band else []
    counted = "from all causes"
    if not all_causes:
        counted = f"from {result.series.cause_name}, on top of those expected from other causes"
    return Chart(
        "observed-expected",
        _deaths_title(result),
        f"Deaths in each {sentences.window_noun(summary_of(result))}, {counted}. "
        f"{words.population(result.series.place, result.sex)}.",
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


def _deaths_title(result: Rolling) -> str:
    totals = result.totals
    if not totals.days:
        return "None of these deaths are finished counts"
    if result.peak and result.peak_verdict == "loss":
        at = int(result.dates.searchsorted(np.datetime64(result.peak[0])))
        if (times := result.observed[at] / max(result.expected[at], 1e-9)) >= 1.995:
            return f"At the peak, deaths were {words.number(times, 1)} times the expected"
        if times > 1:
            return f"At the peak, deaths were {words.percent(times - 1, 0)} above the expected"
    if result.series.cause != "all":
        share = words.percent(totals.excess_deaths / totals.deaths)
        return f"{words.capital(result.series.cause_name)} caused {share} of all deaths"
    if abs(totals.p_score) < 0.0005:
        return "In all, deaths were as expected"
    side = "above" if totals.p_score > 0 else "below"
    return f"In all, deaths were {words.percent(abs(totals.p_score))} {side} the expected"


def cumulative(result: Rolling) -> Chart:
    lost, known = result.cumulative_yll, np.isfinite(result.cumulative_yll)
    color = plot.ORDINARY if result.peak_verdict == "ordinary" else plot.LOSS
    line = plot.line(result.dates[known], lost[known], Style("Years lost", color), digits=0)
    return Chart(
        "cumulative-yll",
        _cumulative_title(result),
        f"Years of life lost, added up from {words.day(result.totals.first or result.start)}. "
        "The line falls when fewer die than expected.",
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


def _cumulative_title(result: Rolling) -> str:
    total = result.totals.yll
    if not total >= 0.5:
        return "On balance, no years of life were lost"
    if result.peak_verdict == "ordinary":
        return f"With no peak, the balance drifted to {words.rough(total)} years lost"
    half = result.dates[int((result.cumulative_yll >= total / 2).argmax())].item()
    when = words.day(half, year=result.start.year != result.end.year)
    return f"Half of the {words.rough(total)} years had been lost by {when}"
