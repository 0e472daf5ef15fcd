"""What stays in view on every tab: the tabs themselves and the selection bar."""

from collections.abc import Sequence

from dash import html

from components import choices, widgets
from components.choices import Options
from components.view import TABS, View
from components.widgets import Node, attributes
from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import Baseline, latest_years
from core.errors import LifeshockError
from core.span import Span, spans
from lifeshock.keys.selection import AUTO, Selection
from lifeshock.studies.annual import Study
from lifeshock.text import words
from lifeshock.text.baseline import baseline_name

_BRIEFINGS = {
    "briefing.pdf": ("PDF", "Two pages to print or send"),
    "briefing.pptx": ("PowerPoint", "Slides with charts that can be edited"),
    "briefing": ("Web page", "One file that opens in any browser"),
}

_SEXES = {"both": "Both", "female": "Women", "male": "Men"}
_SHORT_TITLES = {"averages": "Averages", "within": "In-year"}
_LONGEST_SHOCK = 15  # years that the bar offers; a link may name more


def report_buttons(view: View) -> list[Node]:
    query = f"?{view.only(Selection.table()).query}"
    formats = [
        html.A([html.B(name), html.Span(use)], href=f"{route}{query}", className="download")
        for route, (name, use) in _BRIEFINGS.items()
    ]
    return [
        html.Details(
            [html.Summary("Briefing", className="button quiet"), html.Div(formats)],
            className="report-menu",
        ),
        html.A("Workbook", href=f"workbook{query}", className="button quiet download"),
    ]


def tabs(view: View) -> Node:
    links = [
        widgets.link(
            title,
            view.link(tab=name),
            aria_current="page" if name == view.tab else "false",
            data_control=f"tab-{name}",
            data_short=_SHORT_TITLES.get(name, title),
        )
        for name, title in TABS.items()
    ]
    return [
        widgets.link("Lifeshock", "?", "brand"),
        html.Nav(links, **attributes(aria_label="Tabs")),
    ]


def baseline_value(baseline: Baseline) -> str:
    return f"{baseline.text} {baseline.model}" if baseline.several else baseline.text


def bar(study: Study, view: View, years: Sequence[int]) -> Node:
    """`years` are those that the selected place has."""
    span, chosen = study.span, study.selection.baseline
    firsts, lasts = _shock_options(span, years)
    actions = [
        html.Button("Copy link", className="button quiet", id="copy-link"),
        *report_buttons(view),
    ]
    return [
        _summary(study, view),
        widgets.dropdown(
            "country", "Country or region", choices.countries(study, view), view.country
        ),
        widgets.choices("sex", "Sex", _SEXES, view.sex),
        widgets.dropdown("shock", "Shock", firsts, span.text),
        widgets.dropdown("shock", "to", lasts, span.text, slot="last"),
        widgets.dropdown(
            "baseline",
            "Baseline",
            {AUTO: _automatic_label(study, view)} | _baseline_options(study, years),
            baseline_value(chosen) if isinstance(chosen, Baseline) else AUTO,
        ),
        html.Div(actions, className="actions"),
    ]


def _summary(study: Study, view: View) -> Node:
    """On a phone the bar is this one line, which opens the controls."""
    chosen = study.selection.baseline
    baseline = f"against {chosen.label}" if isinstance(chosen, Baseline) else "automatic baseline"
    detail = f"{words.SEX_LABELS[view.sex]}, {baseline}"
    lines = [html.B(f"{study.place.name}, {study.span.label}"), html.Small(detail)]
    return html.Button(lines, id="choose", **attributes(data_control="choose"))


def _shock_options(span: Span, years: Sequence[int]) -> tuple[Options, Options]:
    """For the first year and the last. Each value is the whole span that the choice makes."""
    firsts, lasts = {}, {}
    for year in sorted({span.first, span.last, *years}, reverse=True):
        keeps_end = span.several and 0 <= span.last - year < _LONGEST_SHOCK
        firsts[Span(year, span.last if keeps_end or year == span.first else year).text] = str(year)
        if span.first <= year < span.first + _LONGEST_SHOCK or year == span.last:
            lasts[Span(span.first, year).text] = str(year)
    return firsts, dict(reversed(lasts.items()))


def _automatic_label(study: Study, view: View) -> str:
    if view.tab in ("compare", "within"):  # each place or series has its own
        return "Automatic"
    try:
        baseline = study.automatic_baseline
    except LifeshockError:  # the tab gives the reason
        return "Automatic"
    if baseline.skipped:  # the picker has no room for more
        return f"Auto: {spans(baseline.years)}"
    return f"Automatic: {baseline_name(baseline).removeprefix('the ')}"


def _baseline_options(study: Study, years: Sequence[int]) -> Options:
    year, chosen = study.year, study.selection.baseline
    named = [chosen] if isinstance(chosen, Baseline) else []
    pools = [set(years).difference(UNIVERSAL_SHOCK_YEARS)]
    pools += [{y for y in years if y <= own.last and y not in own.skipped} for own in named]
    usable = [
        Baseline.over(found, model)
        for pool in pools
        for length, model in ((3, "pooled"), (5, "pooled"), (5, "trend"), (10, "trend"))
        if len(found := latest_years(pool, year, length)) == length
    ]
    earlier_first = sorted(years, key=lambda y: (y >= year, abs(y - year)))
    baselines = [*named, *usable, *(Baseline(y, y) for y in earlier_first)]
    return {baseline_value(baseline): baseline.label for baseline in baselines}


def notices(lines: Sequence[str]) -> Node:
    return [html.P(line, className="notice", role="status") for line in lines]


def refusal(reason: str, study: Study, view: View) -> Node:
    instead = widgets.link(f"Open it for {words.the(study.place)}", view.link(), "button offered")
    actions = [instead, widgets.add_data(view, quiet=True)]
    return widgets.lead(
        "This link cannot be opened.", reason, html.Div(actions, className="actions")
    )


def window_title(study: Study, view: View) -> str:
    who = f"{study.place.name}, {words.SEX_LABELS[view.sex].lower()}, {study.span.label}"
    return f"{TABS[view.tab]}: {who} | Lifeshock"
