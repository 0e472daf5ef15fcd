"""The page: one route from the URL to everything shown. `navigation.js` owns the URL."""

import json
from collections.abc import Callable
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from flask import Response, request

from callbacks.data_tab import data_view, privacy_note
from callbacks.navigation import params_of, view_from, years_of
from callbacks.services import Services, new_token
from components import shell, widgets
from components.tabs import averages, causes, compare, data, dated, learn, shock
from components.view import View
from components.ways_out import keys_on, study_on, ways_out
from components.widgets import Node
from core.errors import LifeshockError
from data.library.catalog import Catalog
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study

_LONGEST_QUERY = 8000
_KINDS: dict[type, tuple[set[str], tuple[str, ...], dict[str, Any]]] = {}
"""For each class of component: its properties, their wildcards, and the rest of its JSON."""
_LAYOUTS: dict[str, Callable[[Study, View], Node]] = {
    "shock": shock.layout,
    "averages": averages.layout,
    "within": dated.layout,
    "causes": causes.layout,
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
        ],
        className="page",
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
    app.clientside_callback(
        ClientsideFunction("lifeshock", "show"),
        Output("tabs", "children"),
        Output("bar", "children"),
        Output("content", "children"),
        Output("shown", "data"),
        Input("request", "data"),
        prevent_initial_call=True,
    )

    def show() -> Response:
        params = params_of(request.form["query"][:_LONGEST_QUERY])
        changed = request.form["changed"][:40]
        before = request.form.get("before", "")[:_LONGEST_QUERY]
        response = Response(_page(services, params, changed, before), mimetype="application/json")
        # Ahead of any upload, or two first ones at once would each get a folder of their own.
        if params.get("tab") == "data" and not services.token():
            return services.with_cookie(response, new_token())
        return response

    # A route of our own, since a callback of the server cannot be asked before Dash is ready.
    app.server.add_url_rule(f"{services.settings.base_path}_page", "show", show, methods=["POST"])


def _page(services: Services, params: dict[str, str], changed: str, before: str) -> bytes:
    catalog = services.catalog()
    try:
        view, notices = view_from(params, catalog, changed, before)
        study = Study(catalog, view.only(Selection.table()), "page")
    except LifeshockError as error:
        # No other place's results stand in, but the bar keeps the rest for the place to be chosen.
        view, notices = view_from(params | {"country": ""}, catalog)
        study = Study(catalog, view.only(Selection.table()), "page")
        refusal = [*shell.notices(notices), shell.refusal(str(error), study, view)]
        return _framed(study, view, refusal, canonical=False)
    view = view.settled(study.selection)
    if view.tab == "data":
        content = data.layout(data_view(services, catalog))
        return _framed(study, view, [*shell.notices(notices), content])
    notices += privacy_note(study.place_data)
    return services.answer(
        catalog,
        f"page {view.query} {notices}",
        lambda: _framed(study, view, [*shell.notices(notices), _tab(study, view)]),
    )


def _tab(study: Study, view: View) -> Node:
    own, notices = study_on(view.tab, study), []
    if view.is_gap and "against" not in keys_on(view.tab):
        notices.append("This tab compares a place with its own past, not with another population.")
    try:
        with own.explaining():
            content = _LAYOUTS[view.tab](own, view)
    except LifeshockError as error:
        offered = ways_out(own, view, error)
        content = widgets.lead("This cannot be shown.", widgets.reason(error), *offered)
    return html.Div([*shell.notices(notices), content], className=f"tab-{view.tab}")


def _framed(study: Study, view: View, content: Node, *, canonical: bool = True) -> bytes:
    view = view.settled(study.selection)
    years = years_of(study.place_data)
    if view.tab == "compare":
        years = years.union(*_all_years(study.catalog))
    parts = [
        shell.tabs(view),
        shell.bar(study_on(view.tab, study), view, sorted(years)),
        _flat(content),
        {
            "query": view.query if canonical else None,
            "base": view.query,
            "title": shell.window_title(study, view),
            "present": view.present,
        },
    ]
    return json.dumps(parts, default=_as_json, separators=(",", ":"), allow_nan=False).encode()


def _as_json(component: Any) -> Any:
    """As `to_plotly_json`, which takes ten times as long by trying every property there is."""
    if type(component) not in _KINDS:
        names, wildcards = component.available_properties, component.available_wildcard_properties
        empty = component.to_plotly_json() | {"props": None}
        _KINDS[type(component)] = set(names), tuple(wildcards), empty
    names, wildcards, empty = _KINDS[type(component)]
    props = {n: v for n, v in vars(component).items() if n in names or n.startswith(wildcards)}
    if isinstance(children := props.get("children"), list):
        props["children"] = _flat(children)
    return empty | {"props": props}


def _flat(node: Node) -> list[Node]:
    """Dash cannot render a list within a list."""
    return [leaf for part in node for leaf in _flat(part)] if isinstance(node, list) else [node]


def _all_years(catalog: Catalog) -> list[tuple[int, ...]]:
    return [item.info.counted_years for place_data in catalog.places for item in place_data.annual]
