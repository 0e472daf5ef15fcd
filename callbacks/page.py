"""The page: one callback from the URL to everything shown. `assets/navigation.js` owns the URL."""

import json
from collections.abc import Callable
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from flask import g

from callbacks.data_tab import data_view, privacy_note
from callbacks.navigation import selection_from, years_of
from callbacks.services import Services
from components import shell, widgets
from components.tabs import averages, compare, data, learn, shock, within
from components.widgets import Node
from core.errors import LifeshockError
from data.library.catalog import Catalog
from lifeshock.results import Results
from lifeshock.selection import Selection
from lifeshock.survey import Survey

_LONGEST_QUERY = 8000
_TABS: dict[str, Callable[[Results], Node]] = {
    "shock": shock.layout,
    "averages": averages.layout,
    "within": within.layout,
    "compare": compare.layout,
    "learn": learn.layout,
}


def register(app: Dash, services: Services) -> None:
    app.layout = html.Div(
        [
            html.A("Skip to the results", href="#content", className="skip"),
            html.Header(id="tabs"),
            html.Section(id="bar", **widgets.attributes(aria_label="Selection")),
            html.Main(html.P("Loading…", className="note"), id="content", tabIndex=-1),
            dcc.Store(id="request"),
            dcc.Store(id="shown"),
        ]
    )
    controls = Input({"type": "control", "key": ALL, "shown": ALL, "slot": ALL}, "value")
    app.clientside_callback(
        ClientsideFunction("lifeshock", "start"), Output("request", "data"), Input("request", "id")
    )
    app.clientside_callback(
        ClientsideFunction("lifeshock", "controlChanged"), controls, prevent_initial_call=True
    )
    app.clientside_callback(
        ClientsideFunction("lifeshock", "arrived"),
        Input("shown", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("tabs", "children"),
        Output("bar", "children"),
        Output("content", "children"),
        Output("shown", "data"),
        Input("request", "data"),
        prevent_initial_call=True,
    )
    def show(request: Any) -> Any:
        query, changed = request["query"][:_LONGEST_QUERY], request["changed"][:40]
        if not (isinstance(query, str) and isinstance(changed, str)):
            raise TypeError("the query is not text")
        g.rendering = True  # from here on a failure is ours, not a garbled request's
        return json.loads(_page(services, query, changed))


def _page(services: Services, query: str, changed: str) -> bytes:
    catalog = services.catalog()
    try:
        selection, notices = selection_from(query, changed, catalog)
        results = Survey(catalog, selection)
    except LifeshockError as error:
        fallback = Survey(catalog, Selection())
        return _framed(fallback, shell.refusal(str(error), fallback.selection), canonical=False)
    selection = results.selection
    if selection.tab == "data":
        return _framed(
            results, [*shell.notices(notices), data.layout(data_view(services, catalog))]
        )
    notices += privacy_note(results.held)
    question = f"page {selection.query} {notices}"
    return services.answer(
        catalog, question, lambda: _framed(results, [*shell.notices(notices), _tab(results)])
    )


def _tab(results: Survey) -> Node:
    build = _TABS[results.selection.tab]
    content = widgets.attempt(lambda: build(results), "This cannot be shown")
    return html.Div(content, className=f"tab-{results.selection.tab}")


def _framed(results: Survey, content: Node, *, canonical: bool = True) -> bytes:
    selection = results.selection
    countries = results.country_options()
    if results.only_sample:
        countries[selection.link(tab="data")] = "Add all countries…"
    years = years_of(results.held)
    if selection.tab == "compare":
        years = years.union(*_all_years(results.catalog))
    parts = [
        shell.tabs(selection),
        shell.bar(selection, results.baseline, results.year, countries, sorted(years)),
        _flat(content),
        {
            "query": selection.query if canonical else None,
            "base": selection.query,
            "title": shell.window_title(selection, results.place.name),
            "present": selection.present,
        },
    ]

    return json.dumps(parts, default=_as_json, separators=(",", ":"), allow_nan=False).encode()


def _as_json(component: Any) -> Any:
    found = component.to_plotly_json()
    if isinstance(children := found["props"].get("children"), list):
        found["props"]["children"] = _flat(children)
    return found


def _flat(node: Node) -> list[Node]:
    """Dash cannot render a list within a list."""
    return [leaf for part in node for leaf in _flat(part)] if isinstance(node, list) else [node]


def _all_years(catalog: Catalog) -> list[tuple[int, ...]]:
    return [item.info.counted_years for held in catalog.places for item in held.annual]
