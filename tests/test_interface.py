"""What programs rely on. `interface.json` may gain lines, but none may change or go."""

import inspect
import json
import pkgutil
from pathlib import Path

import numpy as np
import pytest

import app
import core
import data
import lifeshock as package
from cli.commands import application
from components.view import LESSONS, TABS, View
from data.library.entries import entry_of
from data.library.folder import Library
from lifeshock.analyses import ANALYSES
from tools import synthetic

PINNED = json.loads(Path(__file__).with_name("interface.json").read_text())


def _keys(record):
    rows = [f"rows.{key}" for key in record.get("rows", [{}])[0]]
    return [*record, *rows]


def _parameters(thing):
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    return [] if is_error else list(inspect.signature(thing).parameters)


@pytest.fixture
def found(client, lifeshock, home):
    land = synthetic.population("XAA", years=np.arange(2005, 2023))
    Library(home / "library").add(entry_of("land", "library", [land, synthetic.causes(land)]))
    queries = dict.fromkeys(ANALYSES, "country=DNK&shock=1996") | {"causes": "country=XAA"}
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
        f"json {name}": _keys(client.get(f"/api/v1/{name}?{query}").json)
        for name, query in queries.items()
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


def test_nothing_released_is_lost(found):
    for name, pinned in PINNED.items():
        assert set(pinned.split()) <= set(found[name]), name
        if name.startswith("python") and not name.startswith("python lifeshock"):  # keywords only
            assert found[name][: len(pinned.split())] == pinned.split(), name


def test_everything_new_is_pinned(found):
    unpinned = {
        name: set(items) - set(PINNED.get(name, "").split()) for name, items in found.items()
    }
    assert {name: items for name, items in unpinned.items() if items or name not in PINNED} == {}


def test_gunicorn_finds_the_server(home):
    assert app.server.test_client().get("/healthz").json == {"status": "ok"}


@pytest.mark.parametrize("module", [core, data, package])
def test_no_exported_name_is_also_a_submodule(module):
    """Importing the submodule would put it in that name's place."""
    submodules = {found.name for found in pkgutil.iter_modules(module.__path__)}
    assert submodules & set(module.__all__) == set()
