"""The MUL day by day, month by month and quarter by quarter."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from dash import html

from components import widgets
from components.widgets import Node, card, fold, grid
from core.errors import LifeshockError
from core.rolling import Rolling
from lifeshock import sentences, words
from lifeshock.charts import within
from lifeshock.result_table import ResultTable
from lifeshock.results import Results

_WINDOWS = {7: "7 days", 14: "14 days", 28: "28 days"}
_PAYLLS = {
    "auto": "What suits the series",
    "covid": "COVID-19 age pattern",
    "excess": "The year's own excess",
    "proportional": "A proportional rise",
}


def layout(results: Results) -> Node:
    try:
        curves = results.curves()
    except LifeshockError as error:
        return _without_curve(results, str(error))
    shown = list(curves.by_handle.values())
    own = shown[0]
    monthly = [result for result in shown if result.months]
    return [
        widgets.lead(
            f"{sentences.peak(own)}.",
            f"From {words.day(own.start)} to {words.day(own.end)} as a whole, on the days with "
            f"data, it was {words.number(own.total_mul)} years. {sentences.MUL_MEANING}",
        ),
        _controls(results, list(curves.by_handle)),
        grid(
            card(within.curves(shown, height=380), wide=True),
            card(within.deaths(own), wide=True),
            card(within.periods(shown, "quarter")),
            card(within.periods(monthly, "month")) if monthly else None,
            _methods(shown) if len(shown) > 1 else None,
            widgets.left_out(curves.left_out),
        ),
        fold(
            results.selection,
            "ranking",
            "All loaded places, ranked by quarter",
            lambda: _ranking(results, own),
        ),
        fold(
            results.selection,
            "assumptions",
            "Assumptions: years lost per death, expected deaths, life table",
            lambda: _assumptions(results),
        ),
        widgets.notes(
            [result.series.source for result in shown],
            [note for result in shown for note in result.notes],
            "MUL = shock deaths / all deaths × PAYLL, the years that one shock death costs. Sums "
            "come first, and a window is labelled by its last day (Heuveline 2021).",
            sentences.PRIOR_ILLNESS,
        ),
    ]


def _without_curve(results: Results, reason: str) -> Node:
    selection = results.selection
    examples = [
        widgets.link(title, href, "chip")
        for href, title in results.examples().items()
        if "tab=within" in href
    ]
    has_series = bool(results.series_options())
    return [
        widgets.lead(
            f"There is no curve for {words.the(results.place)} in {results.year}.",
            reason,
            html.Div([widgets.add_data(selection), *examples], className="actions"),
        ),
        *([_controls(results, selection.places), _assumptions(results)] if has_series else []),
        grid(card(within.example(results.example_rolling()), wide=True)),
    ]


def _controls(results: Results, places: Sequence[str]) -> Node:
    selection, year = results.selection, results.year
    others = {k: v for k, v in results.place_options(series=True).items() if k != selection.country}
    series = {"": "The best that is loaded"} | results.series_options()
    if selection.series not in series:
        series[selection.series] = selection.series
    winter = selection.link(start=date(year, 7, 1), end=date(year + 1, 6, 30))
    quick = [
        widgets.link(str(year), selection.link(start=None, end=None), "chip"),
        widgets.link(f"Winter {year}/{(year + 1) % 100:02}", winter, "chip"),
    ]
    return widgets.controls(
        widgets.many("places", "Beside it", others, places),
        widgets.dropdown("series", "Series", series, selection.series) if len(series) > 2 else None,
        widgets.choices("window", "Window", _WINDOWS, selection.text("window")),
        widgets.typed("start", "From", selection.text("start"), f"{year}-01-01"),
        widgets.typed("end", "To", selection.text("end"), f"{year}-12-31"),
        html.Div(quick, className="actions"),
    )


def _assumptions(results: Results) -> Node:
    selection = results.selection
    payll = selection.text("payll")
    typed = "" if payll in _PAYLLS else payll
    tables = {"": "Its own, or its country's"} | results.place_options()
    return widgets.controls(
        widgets.dropdown(
            "payll",
            "Years lost per death (PAYLL)",
            _PAYLLS | ({typed: "As typed"} if typed else {}),
            payll,
        ),
        widgets.typed("payll", "or type it", typed, "years"),
        widgets.typed("pattern", "or give age:rate pairs", selection.pattern, "0:1,45:30,65:400"),
        widgets.typed(
            "expected_deaths",
            "Expected deaths a year",
            selection.text("expected_deaths"),
            "from the data",
        ),
        widgets.dropdown("life_table", "Life table", tables, selection.life_table),
    )


def _methods(shown: list[Rolling]) -> Node:
    rows = [
        (r.series.place.name, r.series.description, r.payll, r.payll_method, r.expected_method)
        for r in shown
    ]
    return widgets.table(
        "assumptions",
        "What each curve rests on",
        "PAYLL is the years of life that one shock death costs.",
        ResultTable(["Place", "Series", "PAYLL", "PAYLL is", "Expected deaths"], rows),
    )


def _ranking(results: Results, own: Rolling) -> Node:
    quarters = {period.label: period.mul for period in own.quarters if np.isfinite(period.mul)}
    chosen = results.selection.quarter
    if chosen not in quarters:
        chosen = max(quarters, key=lambda label: quarters[label])
    curves = results.all_curves()
    options = {label: within.period_name(label) for label in quarters}
    return [
        widgets.controls(widgets.dropdown("quarter", "Quarter", options, chosen)),
        grid(
            card(within.ranking(curves.by_handle, chosen), wide=True),
            widgets.left_out(curves.left_out),
        ),
    ]
