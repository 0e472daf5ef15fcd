"""The yardstick for a first visit: a Dash app with one graph and nothing else."""

from dash import Dash, dcc

_app = Dash(__name__)
_app.layout = dcc.Graph(figure={"data": [{"x": [1, 2, 3], "y": [1, 3, 2]}]})
server = _app.server
