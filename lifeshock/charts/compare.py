"""Many shocks side by side."""

from collections.abc import Sequence
from urllib.parse import quote

import numpy as np

from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import Chart, Json, Style
from lifeshock.charts.point_labels import point_labels
from lifeshock.comparison import Compared
from lifeshock.result_table import ResultTable

_EQUAL_MULS = (0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 20)


def _link(row: Compared) -> str:
    return f"&tab=&country={quote(row.handle)}&sex={row.shock.sex}&shock={row.shock.year}"


def _names(rows: Sequence[Compared]) -> list[str]:
    return [words.marked_name(row.label, row.shock.source) for row in rows]


def _marker(rows: Sequence[Compared], color: str = plot.LOSS) -> Json:
    return {
        "color": [plot.GAIN if row.shock.mul < 0 else color for row in rows],
        "symbol": ["circle-open" if row.shock.source.modelled else "circle" for row in rows],
        "line": {"width": [2 * row.shock.source.modelled for row in rows]},
        "size": 9,
    }


def _chart(
    name: str,
    title: str,
    subtitle: str,
    figure: Json,
    rows: Sequence[Compared],
    columns: Json,
    note: str = "",
) -> Chart:
    sources = [row.shock.source for row in rows]
    table = ResultTable.of_columns({"place": _names(rows)} | columns)
    note = f"{note} {words.modelled_note(sources)}".strip()
    return Chart(name, title, subtitle, figure, table, words.credit(*sources), note)


def ranking(rows: Sequence[Compared], context: str) -> Chart:
    mul, intervals = [r.shock.mul for r in rows], [r.shock.intervals.mul for r in rows]
    low, high = zip(*intervals, strict=True)
    figure = plot.ranked(
        _names(rows),
        mul,
        "MUL, years",
        row=20 if len(rows) > 12 else 28,
        marker=_marker(rows),
        error_x=plot.error_bars(mul, intervals),
        customdata=[_link(row) for row in rows],
    )
    return _chart(
        "ranking",
        f"The MUL was highest for {rows[0].label}: {words.number(mul[0])} years",
        f"With 95\u00a0% intervals. {context}",
        figure,
        rows,
        {"mul": mul, "mul_low": low, "mul_high": high},
    )


def _points(
    rows: Sequence[Compared],
    x: Sequence[float],
    y: Sequence[float],
    ranges: tuple[float, float],
    hover: str,
) -> tuple[Json, list[Json]]:
    """The dots, and labels for those at the edge of the cloud."""
    trace = {
        "type": "scatter",
        "mode": "markers",
        "x": plot.values(x),
        "y": plot.values(y),
        "marker": _marker(rows),
        "hovertext": [plot.text(name) for name in _names(rows)],
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{hover}<extra></extra>",
        "customdata": [_link(row) for row in rows],
    }
    return trace, point_labels([row.label for row in rows], x, y, ranges)


def factors(rows: Sequence[Compared], context: str) -> Chart | None:
    """None where no row has a meaningful split with a loss."""
    kept = [row for row in rows if not row.shock.split_withheld and row.shock.mul > 0]
    if not kept:
        return None
    share = [float(row.shock.loss.excess_share) for row in kept]
    each = [float(row.shock.loss.yll_per_excess_death) for row in kept]
    right, top = max(share) * 1.15, max(each) * 1.2
    points, labels = _points(kept, share, each, (right, top), "%{x:.1%} excess × %{y:.1f} years")
    traces = []
    for mul in [m for m in _EQUAL_MULS if m / right < top * 0.85][-4:]:
        x = np.geomspace(mul / top, right, 40)
        curve = plot.line(x, mul / x, Style("", plot.RULE, "dot"), width=1)
        traces.append(curve | {"hovertemplate": None, "hoverinfo": "skip"})
        labels.append(
            plot.label(1, mul / right, f"MUL {mul:g}", plot.MUTED, xref="paper", xanchor="left")
        )
    left_out = len(rows) - len(kept)
    return _chart(
        "factors",
        f"An excess death cost from {words.span(min(each), max(each), 0)} years",
        f"The MUL's two factors; along a dotted curve the MUL is the same. {context}",
        plot.figure(
            [*traces, points],
            x={"range": [0, right], "tickformat": ".0%"}
            | plot.axis_title("Excess share of deaths, P/(1+P)"),
            y={"range": [0, top]} | plot.axis_title("Years lost per excess death"),
            height=340,
            margin={"l": 50, "r": 62},
            annotations=labels,
            hovermode="closest",
        ),
        kept,
        {"excess_share": share, "yll_per_excess_death": each, "mul": [r.shock.mul for r in kept]},
        f"Not shown: {left_out} with no clear excess of deaths." if left_out else "",
    )


def against_e0(rows: Sequence[Compared], context: str) -> Chart:
    fall, mul = [-row.shock.e0_change for row in rows], [row.shock.mul for row in rows]
    bounds = plot.padded_range([{"y": fall}, {"y": mul}], zero=True, top=0.12)
    size = bounds[1] - bounds[0]
    points, labels = _points(rows, fall, mul, (size, size), "MUL %{y:.2f}; fall in e0 %{x:.2f}")
    diagonal = plot.line(bounds, bounds, Style("", plot.RULE, "dot"), width=1)
    above = sum(m > f for m, f in zip(mul, fall, strict=True))
    return _chart(
        "against-e0",
        f"The MUL was above the fall in life expectancy in {above} of {len(rows)} cases",
        f"On the dotted line the two are equal, as in a stationary population. {context}",
        plot.figure(
            [diagonal | {"hovertemplate": None, "hoverinfo": "skip"}, points],
            x={"range": bounds} | plot.axis_title("Fall in life expectancy, years"),
            y={"range": bounds} | plot.axis_title("MUL, years"),
            height=340,
            margin={"l": 50},
            annotations=labels,
            hovermode="closest",
        ),
        rows,
        {"mul": mul, "mul_stationary": fall},
    )


def world_map(rows: Sequence[Compared], context: str) -> Chart | None:
    """None where no row is a country."""
    kept = [row for row in rows if row.shock.place.iso3 not in ("", "WLD")]
    if not kept:
        return None
    mul = [row.shock.mul for row in kept]
    trace = {
        "type": "choropleth",
        "locations": [row.shock.place.iso3 for row in kept],
        "z": plot.values(mul),
        "hovertext": [plot.text(name) for name in _names(kept)],
        "hovertemplate": "%{hovertext}: %{z:.2f} years<extra></extra>",
        "customdata": [_link(row) for row in kept],
        "marker": {"line": {"color": plot.RULE, "width": 0.4}},
        "colorbar": {
            "orientation": "h",
            "y": 0,
            "yanchor": "top",
            "thickness": 8,
            "len": 0.6,
            "outlinewidth": 0,
        },
    } | plot.diverging(max(float(np.quantile(np.abs(mul), 0.95)), 0.5))
    geo = {
        "projection": {"type": "natural earth"},
        "lataxis": {"range": [-57, 85]},
        "showframe": False,
        "showcoastlines": False,
        "showland": True,
        "landcolor": "#dfe3e8",
    }
    clear = sum(row.shock.direction == "loss" for row in kept)
    return _chart(
        "map",
        f"Lives were clearly cut short in {clear} of {len(kept)} countries",
        f"MUL in years; grey is no data. {context}",
        plot.figure(
            [trace],
            geo=geo,
            height=380,
            margin={"l": 0, "r": 0, "t": 0, "b": 40},
            hovermode="closest",
        ),
        kept,
        {"iso3": trace["locations"], "mul": mul},
        "The outlines imply no view on borders; the smallest countries appear in the ranking only.",
    )


def table(rows: Sequence[Compared]) -> ResultTable:
    shocks = [row.shock for row in rows]
    return ResultTable.of_columns(
        {
            "Place": _names(rows),
            "MUL": [s.mul for s in shocks],
            "95 % low": [s.intervals.mul.low for s in shocks],
            "95 % high": [s.intervals.mul.high for s in shocks],
            "P-score, %": [100 * float(s.loss.p_score) for s in shocks],
            "Years per excess death": [
                None if s.split_withheld else float(s.loss.yll_per_excess_death) for s in shocks
            ],
            "Fall in e0": [-s.e0_change for s in shocks],
            "Excess deaths": [round(float(s.loss.excess_deaths)) for s in shocks],
            "Source": [s.source.key for s in shocks],
        }
    )
