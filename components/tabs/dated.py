"""The MUL day by day, month by month and quarter by quarter."""

from datetime import date

from dash import html

from components import choices, widgets
from components.choices import examples
from components.view import View
from components.ways_out import ways_out
from components.widgets import Node, card, fold, grid
from core.dated.rolling import Rolling
from core.errors import LifeshockError
from core.notes import Note
from lifeshock.analyses.rolling import RANKING, ROLLING
from lifeshock.charts import dated, quarters
from lifeshock.results.result import Result
from lifeshock.results.summary import Summary
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import (
    Curve,
    curve,
    curves,
    reported_beside,
)
from lifeshock.studies.ranking import ranking
from lifeshock.studies.two_sources import beside_annual
from lifeshock.text import baseline, curve_details, dated_titles, glossary, several_curves, words
from lifeshock.text import dated as sentences
from lifeshock.text.notes import about, worded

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
    """`assets/js/within.js` puts the browser's own date picker into it."""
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


def layout(study: Study, view: View) -> Node:
    try:
        answer = ROLLING.answer(study)
    except LifeshockError as error:
        return _without_curve(study, view, error)
    places, beside, own = curves(study), reported_beside(study), curve(study).rolling
    shown = [one.rolling for one in places.found.values()]
    reported = next(iter(beside.found.values()), None) if len(shown) == 1 else None
    monthly = [result for result in shown if result.months]
    title = dated_titles.duration(curve(study).summary, own) if len(shown) == 1 else ""
    drag = html.P(
        "Drag across a chart, or use From and To, for other dates.", className="note drag"
    )
    return [
        _lead(study, answer, reported),
        controls(study, view, own),
        _totals(curve(study).summary),
        grid(
            card(
                dated.curves(
                    shown, reported=reported.rolling if reported else None, title=title, height=360
                ),
                drag,
                wide=True,
            ),
            card(dated.deaths(own)),
            card(dated.cumulative(own)),
            card(quarters.periods(shown, "quarter"), wide=not monthly),
            card(quarters.periods(monthly, "month")) if monthly else None,
            _side_by_side(list(places.found.values())) if len(shown) > 1 else None,
            widgets.left_out(places.left_out),
        ),
        fold(view, "ranking", "All places, ranked by quarter", lambda: _ranking(study, view, own)),
        fold(
            view,
            "assumptions",
            "Assumptions: years lost per death, expected deaths, life table",
            lambda: assumptions(study, view),
        ),
        widgets.notes(
            [
                s
                for one in (*places.found.values(), *beside.found.values())
                for s in one.summary.sources
            ],
            [*answer.typed_notes, *beside.notes, *_notes_of_others(shown)],
            sentences.MEANING,
            sentences.METHOD,
            *curve_details.method(own),
            glossary.PRIOR_ILLNESS,
        ),
    ]


def _notes_of_others(shown: list[Rolling]) -> list[Note]:
    """Each with its place, unless it holds for the first place too."""
    own, *others = shown
    return [
        about(other.series.place.name, note)
        for other in others
        for note in other.notes
        if note not in own.notes
    ]


def panel(study: Study, view: View) -> Node:
    """For the Shock tab: this place's own curve, or what it lacks."""
    try:
        own = curve(study.against_own_past())
    except LifeshockError as error:
        title = f"No curve within the year for {words.the(study.place)}"
        return widgets.empty(title, widgets.reason(error), *ways_out(study, view, error, "within"))
    remarks = worded(own.summary.notes, "page", "doubt", "warning")
    remarks.append("" if study.selection.is_gap else beside_annual(study)[1])
    more = widgets.link("Totals, quarters and other places", view.link(tab="within"))
    return card(
        dated.curves([own.rolling]),
        html.P([*(f"{r} " for r in remarks if r), more], className="note"),
    )


def _lead(study: Study, answer: Result, reported: Curve | None) -> Node:
    own, (_, difference) = curve(study).summary, beside_annual(study)
    more = [line for line in answer.details if line != difference]
    if reported:
        after_toll = more.index(sentences.toll(own)) + 1
        more.insert(after_toll, sentences.reported_too(own, reported.summary))
    caution = html.P(difference, className="caution") if difference else None
    return widgets.finding(answer, " ".join(filter(None, more)), caution)


def _totals(own: Summary) -> Node:
    totals = own.totals
    if not totals.days:
        return None
    names = "expected", "excess deaths", "excess over expected (P)"
    if own.cause != "all":
        names = "from other causes", f"from {own.cause_name}", "added to other causes (P)"
    elif not (own.against.is_automatic or own.against.is_given):
        names = f"at the level of {own.against.label}", names[1], "excess over the baseline (P)"
    figures = {
        "deaths": words.number(totals.deaths, 0),
        names[0]: words.number(totals.expected_deaths, 0),
        names[1]: words.number(totals.excess_deaths, 0),
        names[2]: words.percent(totals.p_score),
        "years of life lost": words.number(totals.yll, 0),
        "years each, of all who died (MUL)": words.number(totals.mul),
    }
    cells = [html.Div([html.Dt(name), html.Dd(value)]) for name, value in figures.items()]
    name = "Estimated totals" if "estimated" in own.basis else "Totals"
    who = f"{words.PERSONS[own.sex]} in " * (own.sex != "both") + words.the(own.place)
    heading = html.H2(f"{name} for {who} {sentences.seen(own)}{', in doubt' * bool(own.doubts)}")
    return html.Section([heading, html.Dl(cells)], className="totals")


def _without_curve(study: Study, view: View, error: LifeshockError) -> Node:
    chips = [
        widgets.link(title, href, "chip")
        for href, title in examples(study.catalog, view).items()
        if "tab=within" in href
    ]
    has_series = bool(choices.series(study))
    return [
        widgets.lead(
            f"There is no curve for {words.the(study.place)} in {study.span.label}.",
            widgets.reason(error),
            *ways_out(study, view, error),
            html.Div(["Or see an example:", *chips], className="examples") if chips else None,
        ),
        *([controls(study, view, None), assumptions(study, view)] if has_series else []),
    ]


def _side_by_side(shown: list[Curve]) -> Node:
    headings = ["Place", "Series", "Peak", "Peak MUL", "Total MUL", "Dates", "PAYLL", "Against"]
    rows = [
        (
            one.summary.place.name,
            one.rolling.series.description,
            *_peak_and_total(one),
            sentences.seen(one.summary),
            one.rolling.payll,
            baseline.name(one.summary.against),
        )
        for one in shown
    ]
    unit = "In years. PAYLL is the years of life that one of the shock's deaths costs."
    unranked = several_curves.why_unranked([one.summary for one in shown])
    return widgets.table(
        "assumptions",
        "The places side by side",
        f"{unit} {unranked}".strip(),
        ResultTable(headings, rows),
    )


def _peak_and_total(one: Curve) -> tuple[str, float | None, float | None]:
    found, peak = one.summary, sentences.windows_of(one.summary).peak
    if found.doubts:
        return "in doubt", None, None
    if peak is None or found.verdict == "ordinary":
        return "none" if peak else "cannot be told", None, found.totals.mul
    return sentences.window_to(found, peak[0]).removeprefix("the "), peak[1], found.totals.mul


def _ranking(study: Study, view: View, own: Rolling) -> Node:
    options = {period.label: words.period_name(period.label) for period in own.quarters}
    chosen = view.quarter
    if chosen not in options:
        chosen = max(own.quarters, key=lambda p: (p.is_finding, p.mul if p.is_finding else 0)).label

    def ranked() -> Node:
        is_named = view.series and study.place_data.has_series_called(view.series)
        asked = study.changed(quarter=chosen, series=view.series if is_named else own.series.cause)
        answer = RANKING.answer(asked)
        said = [
            html.P(line, className="note") for line in worded(answer.typed_notes, "page", "remark")
        ]
        cards = card(answer.chart(), *said, wide=True), widgets.left_out(ranking(asked).left_out)
        return html.Div([*widgets.warnings(answer.typed_notes), grid(*cards)])

    return [
        widgets.controls(widgets.dropdown("quarter", "Quarter", options, chosen)),
        widgets.attempt(ranked, "This quarter cannot be ranked"),
    ]
