"""The floor for the page's times: a Dash app with one graph, one button and nothing else."""

from typing import Any

from dash import Dash, Input, Output, dcc, html

_app = Dash(__name__)
_app.layout = html.Div([html.Button("Change", id="change", n_clicks=0), dcc.Graph(id="graph")])
server = _app.server


def _figure(clicks: int) -> dict[str, Any]:
    return {"data": [{"x": [1, 2, 3], "y": [1, 3 + clicks, 2]}]}


_app.layout["graph"].figure = _figure(0)
_app.callback(Output("graph", "figure"), Input("change", "n_clicks"), prevent_initial_call=True)(
    _figure
)
