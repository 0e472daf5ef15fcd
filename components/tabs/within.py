"""The MUL day by day, month by month and quarter by quarter."""

from dash import html

from components import choices, downloads, widgets
from components.examples import examples
from components.tabs.within_controls import assumptions, controls
from components.view import View
from components.widgets import Node, card, fold, grid
from core.errors import LifeshockError
from core.rolling import Rolling
from core.span import Span
from lifeshock import words
from lifeshock.charts import quarters, within
from lifeshock.curves import beside_annual, curve, curves, reported_beside
from lifeshock.ranking import ranking
from lifeshock.result_table import ResultTable
from lifeshock.selection import AUTO
from lifeshock.sentences import caveats
from lifeshock.sentences import within as sentences
from lifeshock.series_choice import year_with_series
from lifeshock.study import Study


def layout(study: Study, view: View) -> Node:
    try:
        own = curve(study, all_causes_first=True)
    except LifeshockError as error:
        return _without_curve(study, view, error)
    places, beside = curves(study, own, view.places), reported_beside(study, own)
    shown, reported = list(places.found.values()), next(iter(beside.found.values()), None)
    monthly = [result for result in shown if result.months]
    title = within.duration_title(own) if len(shown) == 1 else ""
    drag = html.P(
        "Drag across a chart, or use From and To, for other dates.", className="note drag"
    )
    return [
        _lead(study, own, reported),
        controls(study, view, own),
        _totals(own),
        grid(
            card(within.curves(shown, reported=reported, title=title, height=360), drag, wide=True),
            card(within.deaths(own)),
            card(within.cumulative(own)),
            card(quarters.periods(shown, "quarter"), wide=not monthly),
            card(quarters.periods(monthly, "month")) if monthly else None,
            _side_by_side(shown) if len(shown) > 1 else None,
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
            [result.series.source for result in (*shown, *beside.found.values())],
            [*own.notes, *beside.notes, *(note for result in shown[1:] for note in _notes(result))],
            sentences.MEANING,
            sentences.METHOD,
            *sentences.method(own),
            caveats.PRIOR_ILLNESS,
        ),
    ]


def panel(study: Study, view: View) -> Node:
    """For the Shock tab: this place's own curve, or what it lacks."""
    is_gap = study.selection.is_gap
    if is_gap:  # a curve compares a place with its own past
        study = study.changed(against="", against_sex=None, baseline=AUTO, trend=False)
    try:
        own = curve(study, all_causes_first=True)
    except LifeshockError as error:
        title = f"No curve within the year for {words.the(study.place)}"
        return widgets.empty(title, str(error), _way_out(study, view, error))
    remarks = [*sentences.cautions(own), "" if is_gap else beside_annual(study, own)[1]]
    more = widgets.link("Totals, quarters and other places", view.link(tab="within"))
    return card(
        within.curves([own]), html.P([*(f"{r} " for r in remarks if r), more], className="note")
    )


def _lead(study: Study, own: Rolling, reported: Rolling | None) -> Node:
    more = [sentences.qualification(own), sentences.toll(own)]
    more += [sentences.reported_too(reported)] if reported else []
    _, difference = beside_annual(study, own)
    return widgets.lead(
        sentences.finding(own),
        widgets.warnings(sentences.cautions(own)),
        " ".join(filter(None, more)),
        html.P(difference, className="caution") if difference else None,
    )


def _totals(own: Rolling) -> Node:
    totals, one_cause = own.totals, own.series.cause != "all"
    if not totals.days:
        return None
    figures = {
        "deaths": words.number(totals.deaths, 0),
        "from other causes" if one_cause else "expected": words.number(totals.expected_deaths, 0),
        f"from {own.series.cause_name}" if one_cause else "excess deaths": words.number(
            totals.excess_deaths, 0
        ),
        "added to other causes (P)" if one_cause else "excess over expected (P)": words.percent(
            totals.p_score
        ),
        "years of life lost": words.number(totals.yll, 0),
        "years each, of all who died (MUL)": words.number(totals.mul),
    }
    cells = [html.Div([html.Dt(name), html.Dd(value)]) for name, value in figures.items()]
    heading = html.H2(f"Totals {sentences.counted_dates(own)}")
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
            str(error),
            _way_out(study, view, error),
            html.Div(["Or see an example:", *chips], className="examples") if chips else None,
        ),
        *([controls(study, view, None), assumptions(study, view)] if has_series else []),
    ]


def _way_out(study: Study, view: View, error: LifeshockError) -> Node:
    year = year_with_series(study.held)
    if year and not any(study.year in item.info.years for item in study.held.series):
        href = view.link(shock=Span.of(year), baseline=AUTO, start=None, end=None)
        return widgets.link(f"Show {year}", href, "button")
    return downloads.offer_for(error) or widgets.add_data(view)


def _notes(result: Rolling) -> list[str]:
    name = result.series.place.name
    return [*(f"{name}: {line}" for line in sentences.cautions(result)), *result.notes]


def _side_by_side(shown: list[Rolling]) -> Node:
    rows = [
        (
            result.series.place.name,
            *(result.peak if result.peak and result.peak_verdict != "ordinary" else ("none", None)),
            result.total_mul,
            result.payll,
            result.series.description,
            result.against,
        )
        for result in shown
    ]
    return widgets.table(
        "assumptions",
        "The places side by side",
        "In years. PAYLL is the years of life that one of the shock's deaths costs.",
        ResultTable(["Place", "Peak", "Peak MUL", "Total MUL", "PAYLL", "Series", "Against"], rows),
    )


def _ranking(study: Study, view: View, own: Rolling) -> Node:
    options = {period.label: quarters.period_name(period.label) for period in own.quarters}
    chosen = view.quarter
    if chosen not in options:
        chosen = max(own.quarters, key=lambda p: (p.is_finding, p.mul if p.is_finding else 0)).label

    def ranked() -> Node:
        is_named = view.series and any(i.is_series_called(view.series) for i in study.held.series)
        found = ranking(study if is_named else study.changed(series=own.series.cause), chosen)
        return grid(card(quarters.ranking(found), wide=True), widgets.left_out(found.left_out))

    return [
        widgets.controls(widgets.dropdown("quarter", "Quarter", options, chosen)),
        widgets.attempt(ranked, "This quarter cannot be ranked"),
    ]
