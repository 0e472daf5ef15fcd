"""What programs rely on. `interface.json` may gain lines, but none may change or go."""

import inspect
import json
from pathlib import Path

import app
import core
import data
import lifeshock as package
from cli.commands import application
from components.view import LESSONS, TABS, View
from lifeshock.analyses import ANALYSES

PINNED = json.loads(Path(__file__).with_name("interface.json").read_text())


def _keys(record):
    rows = [f"rows.{key}" for key in record.get("rows", [{}])[0]]
    return [*record, *rows]


def _parameters(thing):
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    return [] if is_error else list(inspect.signature(thing).parameters)


def interface(client, lifeshock):
    found = {
        f"command {name}": [
            flag
            for option in command.params
            for flag in option.opts
            if not getattr(option, "hidden", False)
        ]
        for name, command in application().commands.items()
    }
    found |= {
        f"json {name}": _keys(client.get(f"/api/v1/{name}?country=DNK&shock=1996").json)
        for name in ANALYSES
    }
    found |= {
        f"python {module.__name__}.{name}": _parameters(getattr(module, name))
        for module in (app, core, data, package)
        for name in module.__all__
        if name != "server"
    }
    routes = [
        rule.rule for rule in client.application.url_map.iter_rules() if "GET" in rule.methods
    ]
    return found | {
        "json list": _keys(lifeshock.json("list")),
        "url keys": list(View.table()),
        "url tabs and lessons": [*TABS, *LESSONS],
        "routes": [
            route for route in routes if not route.startswith(("/_", "/library", "/assets", "/<"))
        ],
    }


def test_nothing_released_is_lost(client, lifeshock):
    found = interface(client, lifeshock)
    for name, pinned in PINNED.items():
        assert set(pinned.split()) <= set(found[name]), name
        if name.startswith("python") and not name.startswith("python lifeshock"):  # keywords only
            assert found[name][: len(pinned.split())] == pinned.split(), name


def test_gunicorn_finds_the_server(home):
    assert app.server.test_client().get("/healthz").json == {"status": "ok"}
