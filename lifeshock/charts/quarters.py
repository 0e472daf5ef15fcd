"""The MUL by quarter and by month, and places ranked by a quarter."""

from collections.abc import Sequence

import numpy as np

from core.dated.rolling import Rolling
from core.dated.totals import CalendarPeriod
from lifeshock.charts import plot
from lifeshock.charts.dated import place_styles, source_of
from lifeshock.charts.plot import Chart, Json
from lifeshock.results.tables import ResultTable
from lifeshock.studies.ranking import Ranking
from lifeshock.text import words
from lifeshock.text.words import period_name


def periods_of(result: Rolling, unit: str) -> tuple[CalendarPeriod, ...]:
    return result.quarters if unit == "quarter" else result.months


def highest_period(results: Sequence[Rolling], unit: str) -> str:
    """An unfinished period is never the highest, and nor is any in a year with no peak."""
    whole = [(p, r) for r in results for p in periods_of(r, unit) if p.is_finding]
    if not whole:
        return f"No {unit} between these dates is finished"
    period, result = max(whole, key=lambda found: found[0].mul)
    if all(r.peak_verdict == "ordinary" for r in results) or period.mul <= 0:
        low, high = words.number(min(p.mul for p, _ in whole)), words.number(period.mul)
        if low == high:
            return f"Each finished {unit} had an MUL of {high} years"
        return f"The MUL of the {unit}s ranged from {low} to {high} years"
    place = f" in {words.the(result.series.place)}" if len(results) > 1 else ""
    name = period_name(period.label, "%B")
    return f"The highest {unit} was {name}{place}, at {words.years(period.mul)}"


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
    for result, style in zip(results, place_styles(results), strict=True):
        found = periods_of(result, unit)
        plain = plot.ORDINARY if result.peak_verdict == "ordinary" else None
        traces.append(_bars(found, style.label, style.color if several else plain))
        rows += [(style.label, p.label, p.mul, p.coverage, p.flagged, p.unfinished) for p in found]
    marked = any(mark for trace in traces for mark in trace["text"])
    return Chart(
        f"{unit}s",
        highest_period(results, unit),
        f"Years lost, averaged over all who died in each {unit} (MUL). "
        f"{words.SEX_LABELS[results[0].sex]}.",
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


def ranking_title(found: Ranking) -> str:
    top = found.places[0]
    mul, quarter = top.quarters[found.quarter].mul, period_name(found.quarter)
    if mul <= 0:
        return f"In {quarter} no place lost years of life"
    return (
        f"In {quarter} the MUL was highest in {words.the(top.series.place)}, at {words.years(mul)}"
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
            }
            for place in found.places
        ]
    )


def ranking(found: Ranking) -> Chart:
    table, series = ranking_table(found), found.places[0].series
    rows = table.records()
    names = [row["name"] + "†" * row["flagged"] for row in rows]
    cause = "all causes" if series.cause == "all" else series.cause_name
    rough = sum(place.approximate for place in found.places)
    notes = [
        "† The quarter holds flagged days, or its place has a warning."
        * any(r["flagged"] for r in rows),
        f"The life tables of {rough} of the {len(rows)} places are approximate." * bool(rough),
    ]
    links = [
        plot.choosing(expected_deaths="", life_table="", series=series.cause, country=place.handle)
        for place in found.places
    ]
    colors = [plot.GAIN if row["mul"] < 0 else plot.LOSS for row in rows]
    bars: Json = {
        "type": "bar",
        "orientation": "h",
        "marker": {"color": colors},
        "customdata": links,
    }
    return Chart(
        "quarter-ranking",
        ranking_title(found),
        f"Years lost, averaged over all who died, counting deaths from {cause}. "
        "Every loaded place whose quarter is finished.",
        plot.ranked(names, [row["mul"] for row in rows], "Years", row=20, **bars),
        table,
        words.credit(*(place.series.source for place in found.places)),
        " ".join(filter(None, notes)),
    )
