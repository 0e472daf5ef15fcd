"""The MUL by quarter and by month, and places ranked by a quarter."""

from collections.abc import Sequence

import numpy as np

from core.dated.rolling import Rolling
from core.dated.totals import CalendarPeriod
from lifeshock.charts import plot
from lifeshock.charts.dated import line_styles, source_of
from lifeshock.charts.plot import Chart, Json
from lifeshock.results.ranking import Ranking
from lifeshock.results.summary import summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.text import dated_titles, several_curves, words
from lifeshock.text import ranking as sentences
from lifeshock.text.dated import counted_deaths
from lifeshock.text.words import period_name


def periods_of(result: Rolling, unit: str) -> tuple[CalendarPeriod, ...]:
    return result.quarters if unit == "quarter" else result.months


def _bars(found: Sequence[CalendarPeriod], name: str, color: str | None) -> Json:
    def shade(period: CalendarPeriod) -> str:
        full = color or (plot.GAIN if period.mul < 0 else plot.LOSS)
        return plot.tint(full, 0.3) if period.unfinished else full

    names = [period_name(period.label).replace(" ", "<br>") for period in found]
    return plot.signed_bars(names, [period.mul for period in found], plot.text(name)) | {
        "marker": {"color": [shade(period) for period in found]},
        "text": ["†" if (p.unfinished or p.flagged) and np.isfinite(p.mul) else "" for p in found],
        "textposition": "outside",
        "cliponaxis": False,
    }


def periods(results: Sequence[Rolling], unit: str) -> Chart:
    """`unit` is `quarter` or `month`."""
    traces, rows, several = [], [], len(results) > 1
    curves = [summary_of(result) for result in results]
    each = [(own, periods_of(result, unit)) for own, result in zip(curves, results, strict=True)]
    styles = line_styles(several_curves.labels(curves, windows=False))
    for (own, found), style in zip(each, styles, strict=True):
        plain = plot.ORDINARY if own.doubts or own.verdict == "ordinary" else None
        traces.append(_bars(found, style.label, style.color if several else plain))
        rows += [(style.label, p.label, p.mul, p.coverage, p.flagged, p.unfinished) for p in found]
    marked = any(mark for trace in traces for mark in trace["text"])
    causes = {
        own.cause: f", counting {counted_deaths(own)}" * (own.cause != "all") for own in curves
    }
    return Chart(
        f"{unit}s",
        dated_titles.highest_period(each, unit),
        f"Years lost, averaged over all who died in each {unit} (MUL)"
        f"{causes[curves[0].cause] * (len(causes) == 1)}. "
        f"{several_curves.whose(curves, brief=True)}",
        plot.figure(
            traces,
            x={"type": "category", "nticks": 7},
            y={"zeroline": True},
            height=260,
            showlegend=several,
            margin={"t": 34 if several else 18, "b": 44},
        ),
        ResultTable(["place", unit, "mul", "coverage", "flagged", "unfinished"], rows),
        source_of(*results),
        f"† The {unit} holds flagged days, or is unfinished (pale)." if marked else "",
    )


def ranking_table(found: Ranking) -> ResultTable:
    return ResultTable.of_records(
        [
            {
                "country": place.series.place.code,
                "name": place.label,
                "quarter": found.quarter,
                "mul": (period := place.quarters[found.quarter]).mul,
                "excess_deaths": period.excess_deaths,
                "coverage": period.coverage,
                "flagged": period.flagged or bool(place.warnings),
                "baseline": place.against,
                "approximate": place.approximate,
                "source": place.series.source.name,
                "licence": place.series.source.licence,
                "estimated": place.is_estimated,
            }
            for place in found.places
        ]
    )


def ranking(found: Ranking) -> Chart:
    table, series = ranking_table(found), found.places[0].series
    rows = table.records()
    names = [plot.shortened(row["name"], 19) + "†" * row["flagged"] for row in rows]
    links = [
        plot.choosing(expected_deaths="", life_table="", series=series.cause, country=place.handle)
        for place in found.places
    ]
    colors = [
        plot.tint(plot.GAIN if row["mul"] < 0 else plot.LOSS, 0.45 if row["flagged"] else 1)
        for row in rows
    ]
    bars: Json = {
        "type": "bar",
        "orientation": "h",
        "marker": {"color": colors},
        "customdata": links,
        "hovertext": [plot.text(sentences.label(place)) for place in found.places],
    }
    return Chart(
        "quarter-ranking",
        sentences.title(found),
        sentences.subtitle(found),
        plot.ranked(names, [row["mul"] for row in rows], "Years", row=20, **bars),
        table,
        words.credit(*(place.series.source for place in found.places)),
        sentences.MARK * any(row["flagged"] for row in rows),
    )
