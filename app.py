"""Builds the Dash app. `gunicorn app:server` serves it with the settings of the environment."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from dash import Dash
from flask import Flask

from callbacks import api, data_tab, downloads, page, reports, responses
from callbacks.services import Services
from data.settings import Settings

__all__ = ["create_server", "server"]

if TYPE_CHECKING:
    server: Flask

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" href="assets/icon.svg">
<link rel="preload" as="script" href="_dash-component-suites/plotly/package_data/plotly.min.js">
{%css%}
</head>
<body>
<noscript>Lifeshock's charts need JavaScript. Its numbers are also at api/v1/shock.</noscript>
{%app_entry%}
{%config%}{%scripts%}{%renderer%}
</body>
</html>"""


def create_server() -> Flask:
    """A WSGI application, set up by the `LIFESHOCK_*` variables."""
    return build(Settings.from_environment())


def build(settings: Settings) -> Flask:
    flask = Flask(__name__, static_folder=None)
    services = Services(flask, settings)
    app = Dash(
        __name__,
        server=flask,  # type: ignore[arg-type]
        url_base_pathname=settings.base_path,
        assets_folder=str(Path(__file__).with_name("assets")),
        index_string=_INDEX,
        title="Lifeshock",
        update_title=None,
        suppress_callback_exceptions=True,
        enable_mcp=False,
    )
    page.register(app, services)
    for routes in (api.routes, reports.routes, data_tab.routes, downloads.routes):
        flask.register_blueprint(routes(services), url_prefix=settings.base_path)
    for base in {"/", settings.base_path}:
        flask.add_url_rule(f"{base}healthz", f"{base}healthz", lambda: {"status": "ok"})
    responses.register(app, flask)
    return flask


@cache
def __getattr__(name: str) -> Flask:
    """`server` is built when first asked for, so that importing this module reads no data."""
    if name != "server":
        raise AttributeError(name)
    return create_server()
