"""The page: one route from the URL to everything shown. `navigation.js` owns the URL."""

import json
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from flask import Response, request

from callbacks.data_tab import data_view, privacy_note
from callbacks.navigation import view_from, years_of
from callbacks.services import Services, new_token
from components import shell, widgets
from components.tabs import averages, causes, compare, data, dated, learn, shock
from components.view import View
from components.widgets import Node
from core.errors import LifeshockError
from data.library.catalog import Catalog
from lifeshock.analyses import keys_of
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study

_LONGEST_QUERY = 8000
_KINDS: dict[type, tuple[set[str], tuple[str, ...], dict[str, Any]]] = {}
"""For each class of component: its properties, their wildcards, and the rest of its JSON."""
_TABS: dict[str, tuple[Callable[[Study, View], Node], tuple[str, ...]]] = {
    "shock": (shock.layout, ("shock", "rolling")),
    "averages": (averages.layout, ("averages",)),
    "within": (dated.layout, ("rolling",)),
    "causes": (causes.layout, ("causes",)),
    "compare": (compare.layout, ("compare",)),
    "learn": (learn.layout, ("convert", "baselines")),
}
"""Each tab's layout, and the analyses whose keys it uses."""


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
        query, changed = request.form["query"][:_LONGEST_QUERY], request.form["changed"][:40]
        response = Response(_page(services, query, changed), mimetype="application/json")
        # Ahead of any upload, or two first ones at once would each get a folder of their own.
        if ("tab", "data") in parse_qsl(query.removeprefix("?")) and not services.token():
            return services.with_cookie(response, new_token())
        return response

    # A route of our own, since a callback of the server cannot be asked before Dash is ready.
    app.server.add_url_rule(f"{services.settings.base_path}_page", "show", show, methods=["POST"])


def _page(services: Services, query: str, changed: str) -> bytes:
    catalog = services.catalog()
    try:
        view, notices = view_from(query, changed, catalog)
        study = Study(catalog, view.only(Selection.table()), "page")
    except LifeshockError as error:
        view = View().automatic_by_default()
        refusal = shell.refusal(str(error), view)
        return _framed(Study(catalog, view.only(Selection.table())), view, refusal, canonical=False)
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
    """A tab sees the keys of its analyses only. The view keeps the others for the other tabs."""
    layout, analyses = _TABS[view.tab]
    used, notices = keys_of(*analyses), []
    if view.is_gap and "against" not in used:
        notices.append("This tab compares a place with its own past, not with another population.")
        study = study.against_own_past()
    own = study.limited_to([*used, "country"])

    def explained() -> Node:
        with own.explaining():
            return layout(own, view)

    content = widgets.attempt(explained, "This cannot be shown")
    return html.Div([*shell.notices(notices), content], className=f"tab-{view.tab}")


def _framed(study: Study, view: View, content: Node, *, canonical: bool = True) -> bytes:
    view = view.settled(study.selection)
    years = years_of(study.place_data)
    if view.tab == "compare":
        years = years.union(*_all_years(study.catalog))
    parts = [
        shell.tabs(view),
        shell.bar(study, view, sorted(years)),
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
