"""What stays in view on every tab: the tabs themselves and the selection bar."""

from collections.abc import Sequence

from dash import html

from components import choices, widgets
from components.view import TABS, View
from components.widgets import Node, attributes
from core.baseline import Baseline
from lifeshock import words
from lifeshock.selection import Selection
from lifeshock.study import Study

_SEXES = {"both": "Both", "female": "Women", "male": "Men"}


def tabs(view: View) -> Node:
    links = [
        widgets.link(
            title,
            view.link(tab=name),
            aria_current="page" if name == view.tab else "false",
            data_control=f"tab-{name}",
        )
        for name, title in TABS.items()
    ]
    return [
        widgets.link("Lifeshock", "?", "brand"),
        html.Nav(links, **attributes(aria_label="Tabs")),
    ]


def baseline_value(baseline: Baseline) -> str:
    return f"{baseline.text} trend" if baseline.trend else baseline.text


def bar(study: Study, view: View, years: Sequence[int]) -> Node:
    """`years` are those that the selected place has."""
    baseline, year = study.baseline, study.year
    ranges = [Baseline(year - span, year - 1) for span in (3, 5)]
    ranges += [Baseline(year - span, year - 1, trend=True) for span in (5, 10)]
    last = baseline.last
    ranges += (
        [Baseline(last - 4, last), Baseline(last - 9, last, trend=True)] if last < year else []
    )
    usable = [b for b in ranges if set(b.years) <= set(years)]
    earlier_first = sorted(years, key=lambda y: (y >= year, abs(y - year)))
    baselines = [baseline, *usable, *(Baseline(y, y) for y in earlier_first)]
    shocks = {y: str(y) for y in sorted({year, *years}, reverse=True)}
    query = f"?{view.only(Selection.table()).query}"
    actions = [
        html.Button("Copy link", className="button quiet", id="copy-link"),
        html.A("Briefing", href=f"briefing{query}", className="button quiet download"),
        html.A("Workbook", href=f"workbook{query}", className="button quiet download"),
    ]
    return [
        widgets.dropdown(
            "country", "Country or region", choices.countries(study, view), view.country
        ),
        widgets.choices("sex", "Sex", _SEXES, view.sex),
        widgets.dropdown(
            "baseline",
            "Baseline",
            {baseline_value(b): b.label for b in baselines},
            baseline_value(baseline),
        ),
        widgets.dropdown("shock", "Shock year", shocks, str(year)),
        html.Div(actions, className="actions"),
    ]


def notices(lines: Sequence[str]) -> Node:
    return [html.P(line, className="caution notice", role="status") for line in lines]


def refusal(reason: str, view: View) -> Node:
    actions = [widgets.link("Start again", "?", "button"), widgets.add_data(view)]
    return widgets.lead(
        "This link cannot be opened.", reason, html.Div(actions, className="actions")
    )


def window_title(study: Study, view: View) -> str:
    who = f"{study.place.name}, {words.SEX_LABELS[view.sex].lower()}, {study.span.label}"
    return f"{TABS[view.tab]}: {who} | Lifeshock"
