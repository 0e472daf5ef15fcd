"""The MUL day by day, month by month and quarter by quarter."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from dash import html

from components import choices, widgets
from components.examples import examples
from components.view import View
from components.widgets import Node, card, fold, grid
from core.errors import LifeshockError
from core.rolling import Rolling
from lifeshock import words
from lifeshock.charts import within
from lifeshock.curves import curve, maria
from lifeshock.curves import curves as curves_of
from lifeshock.result_table import ResultTable
from lifeshock.sentences import caveats
from lifeshock.sentences import within as sentences
from lifeshock.study import Study

_WINDOWS = {7: "7 days", 14: "14 days", 28: "28 days"}
_PAYLLS = {
    "auto": "What suits the series",
    "covid": "COVID-19 age pattern",
    "excess": "The year's own excess",
    "proportional": "A proportional rise",
}


def layout(study: Study, view: View) -> Node:
    try:
        curves = curves_of(study, curve(study), view.places)
    except LifeshockError as error:
        return _without_curve(study, view, str(error))
    shown = list(curves.found.values())
    own = shown[0]
    monthly = [result for result in shown if result.months]
    return [
        widgets.lead(
            f"{sentences.peak(own)}.",
            f"From {words.day(own.start)} to {words.day(own.end)} as a whole, on the days with "
            f"data, it was {words.number(own.total_mul)} years. {caveats.MUL_MEANING}",
        ),
        _controls(study, view, list(curves.found)),
        grid(
            card(within.curves(shown, height=380), wide=True),
            card(within.deaths(own), wide=True),
            card(within.periods(shown, "quarter")),
            card(within.periods(monthly, "month")) if monthly else None,
            _methods(shown) if len(shown) > 1 else None,
            widgets.left_out(curves.left_out),
        ),
        fold(
            view,
            "ranking",
            "All loaded places, ranked by quarter",
            lambda: _ranking(study, view, own),
        ),
        fold(
            view,
            "assumptions",
            "Assumptions: years lost per death, expected deaths, life table",
            lambda: _assumptions(study, view),
        ),
        widgets.notes(
            [result.series.source for result in shown],
            [note for result in shown for note in result.notes],
            "MUL = shock deaths / all deaths × PAYLL, the years that one shock death costs. Sums "
            "come first, and a window is labelled by its last day (Heuveline 2021).",
            caveats.PRIOR_ILLNESS,
        ),
    ]


def _without_curve(study: Study, view: View, reason: str) -> Node:
    chips = [
        widgets.link(title, href, "chip")
        for href, title in examples(study.catalog, view).items()
        if "tab=within" in href
    ]
    has_series = bool(choices.series(study))
    return [
        widgets.lead(
            f"There is no curve for {words.the(study.place)} in {study.year}.",
            reason,
            html.Div([widgets.add_data(view), *chips], className="actions"),
        ),
        *([_controls(study, view, view.places), _assumptions(study, view)] if has_series else []),
        grid(card(within.example(maria()), wide=True)),
    ]


def _controls(study: Study, view: View, places: Sequence[str]) -> Node:
    year = study.year
    others = {
        k: v for k, v in choices.places_with_series(study.catalog).items() if k != view.country
    }
    series = {"": "The best that is loaded"} | choices.series(study)
    if view.series not in series:
        series[view.series] = view.series
    winter = view.link(start=date(year, 7, 1), end=date(year + 1, 6, 30))
    quick = [
        widgets.link(str(year), view.link(start=None, end=None), "chip"),
        widgets.link(f"Winter {year}/{(year + 1) % 100:02}", winter, "chip"),
    ]
    return widgets.controls(
        widgets.many("places", "Beside it", others, places),
        widgets.dropdown("series", "Series", series, view.series) if len(series) > 2 else None,
        widgets.choices("window", "Window", _WINDOWS, view.text("window")),
        widgets.typed("start", "From", view.text("start"), f"{year}-01-01"),
        widgets.typed("end", "To", view.text("end"), f"{year}-12-31"),
        html.Div(quick, className="actions"),
    )


def _assumptions(study: Study, view: View) -> Node:
    payll = view.text("payll")
    typed = "" if payll in _PAYLLS else payll
    tables = {"": "Its own, or its country's"} | choices.places_with_life_tables(study.catalog)
    return widgets.controls(
        widgets.dropdown(
            "payll",
            "Years lost per death (PAYLL)",
            _PAYLLS | ({typed: "As typed"} if typed else {}),
            payll,
        ),
        widgets.typed("payll", "or type it", typed, "years"),
        widgets.typed("pattern", "or give age:rate pairs", view.pattern, "0:1,45:30,65:400"),
        widgets.typed(
            "expected_deaths",
            "Expected deaths a year",
            view.text("expected_deaths"),
            "from the data",
        ),
        widgets.dropdown("life_table", "Life table", tables, view.life_table),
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


def _ranking(study: Study, view: View, own: Rolling) -> Node:
    quarters = {period.label: period.mul for period in own.quarters if np.isfinite(period.mul)}
    chosen = view.quarter
    if chosen not in quarters:
        chosen = max(quarters, key=lambda label: quarters[label])
    curves = curves_of(study, own, choices.places_with_series(study.catalog))
    options = {label: within.period_name(label) for label in quarters}
    return [
        widgets.controls(widgets.dropdown("quarter", "Quarter", options, chosen)),
        grid(
            card(within.ranking(curves.found, chosen), wide=True),
            widgets.left_out(curves.left_out),
        ),
    ]
