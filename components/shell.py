"""What stays in view on every tab: the tabs themselves and the selection bar."""

from collections.abc import Sequence

from dash import html

from components import widgets
from components.widgets import Node, attributes
from core.baseline import Baseline
from lifeshock import words
from lifeshock.results import Options
from lifeshock.selection import Selection

TAB_TITLES = {
    "shock": "Shock",
    "averages": "Three averages",
    "within": "Within the year",
    "compare": "Compare",
    "learn": "Learn",
    "data": "Data",
}
_SEXES = {"both": "Both", "female": "Women", "male": "Men"}


def tabs(selection: Selection) -> Node:
    links = [
        widgets.link(
            title,
            selection.link(tab=name),
            aria_current="page" if name == selection.tab else "false",
            data_control=f"tab-{name}",
        )
        for name, title in TAB_TITLES.items()
    ]
    return [
        widgets.link("Lifeshock", "?", "brand"),
        html.Nav(links, **attributes(aria_label="Tabs")),
    ]


def baseline_value(baseline: Baseline) -> str:
    return f"{baseline.text} trend" if baseline.trend else baseline.text


def bar(
    selection: Selection, baseline: Baseline, year: int, countries: Options, years: Sequence[int]
) -> Node:
    """`years` are those that the selected place has."""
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
    query = selection.link(tab="shock", open=())
    actions = [
        html.Button("Copy link", className="button quiet", id="copy-link"),
        html.A("Briefing", href=f"briefing{query}", className="button quiet download"),
        html.A("Workbook", href=f"workbook{query}", className="button quiet download"),
    ]
    return [
        widgets.dropdown("country", "Country or region", countries, selection.country),
        widgets.choices("sex", "Sex", _SEXES, selection.sex),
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


def refusal(reason: str, selection: Selection) -> Node:
    actions = [widgets.link("Start again", "?", "button"), widgets.add_data(selection)]
    return widgets.lead(
        "This link cannot be opened.", reason, html.Div(actions, className="actions")
    )


def window_title(selection: Selection, place: str) -> str:
    who = f"{place}, {words.SEX_LABELS[selection.sex].lower()}, {selection.shock}"
    return f"{TAB_TITLES[selection.tab]}: {who} | Lifeshock"
