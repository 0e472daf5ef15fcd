"""The controls of the tab Within the year."""

from datetime import date

from dash import html

from components import choices, widgets
from components.view import View
from components.widgets import Node
from core.rolling import Rolling
from lifeshock.study import Study

_WINDOWS = {7: "7 days", 14: "14 days", 28: "28 days"}
_PAYLLS = {
    "auto": "What suits the series",
    "covid": "COVID-19 age pattern",
    "excess": "The year's own excess",
    "proportional": "A proportional rise",
}


def controls(study: Study, view: View, own: Rolling | None) -> Node:
    others = choices.places_with_series(study.catalog)
    others.pop(view.country, None)
    series = {"": "The best that is loaded"} | choices.series(study)
    series.setdefault(view.series, view.series)
    has_windows = own is None or own.series.step in ("day", "week")
    first = view.start or (own.start if own else date(study.span.first, 1, 1))
    last = view.end or (own.end if own else date(study.span.last, 12, 31))
    return widgets.controls(
        widgets.many("places", "Beside it", others, view.places) if others else None,
        widgets.dropdown("series", "Series", series, view.series) if len(series) > 2 else None,
        widgets.choices("window", "Window", _WINDOWS, view.text("window")) if has_windows else None,
        _day("start", "From", first),
        _day("end", "To", last),
        _usual_dates(study, view),
    )


def _day(key: str, label: str, value: date) -> Node:
    """`assets/within.js` puts the browser's own date picker into it."""
    slot = html.Span(**widgets.attributes(data_day=key, data_value=value.isoformat()))
    return html.Label(
        [html.Span(label, className="label"), slot],
        className="field day",
        **widgets.attributes(data_control=key),
    )


def _usual_dates(study: Study, view: View) -> Node:
    year = study.span.last
    usual = {
        f"All of {study.span.label}": (None, None),
        f"Winter {year}/{(year + 1) % 100:02}": (date(year, 7, 1), date(year + 1, 6, 30)),
    }
    chips = [
        widgets.link(
            name,
            view.link(start=start, end=end),
            "chip",
            aria_current=str((start, end) == (view.start, view.end)).lower(),
        )
        for name, (start, end) in usual.items()
    ]
    return html.Div(chips, className="actions")


def assumptions(study: Study, view: View) -> Node:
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
        widgets.choices(
            "competing_risks",
            "Competing risks",
            {"0": "Left out", "1": "Allowed for"},
            view.text("competing_risks"),
        ),
    )
