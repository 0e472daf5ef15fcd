"""The five front doors, open on the sweep's libraries, and what each answers."""

import io
import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch
from urllib.parse import urlencode

import lifeshock
from app import build
from cli.commands import run
from core.errors import LifeshockError
from core.mortality.population import Mortality
from data.library.workspace import Workspace
from data.settings import Settings
from lifeshock.analyses import ANALYSES
from lifeshock.keys.kinds import flag_of
from lifeshock.reports.briefing.content import Briefing
from lifeshock.results.result import Result
from lifeshock.studies import annual
from tools.sweep import shelves
from tools.sweep.questions import Question

Json = dict[str, Any]
_SLOW = ("shock", "recovery", "verdict_history")
_MOST_KEPT = 300  # of their results
PAGES: dict[str, dict[str, str]] = {
    "shock": {"tab": "shock"},
    "ages": {"tab": "shock", "open": "twins"},
    "recovery": {"tab": "shock", "open": "recovery"},
    "history": {"tab": "shock", "open": "history"},
    "baselines": {"tab": "shock", "open": "baselines;trust"},
    "averages": {"tab": "averages"},
    "trends": {"tab": "averages", "open": "cohorts;structures"},
    "tables": {"tab": "averages", "open": "tables;rates"},
    "rolling": {"tab": "within"},
    "quarters": {"tab": "within"},
    "months": {"tab": "within"},
    "ranking": {"tab": "within", "open": "ranking"},
    "causes": {"tab": "causes"},
    "compare": {"tab": "compare"},
    "convert": {"tab": "learn", "lesson": "converter"},
}
"""Where the page shows each analysis."""


class DoorError(Exception):
    """A door neither answered nor refused."""


@dataclass(frozen=True)
class Refusal:
    text: str


def keys_for(question: Question) -> dict[str, str]:
    """Any other key would earn a note that it was passed over."""
    used = ANALYSES[question.analysis].keys
    return {k: v for k, v in question.keys.items() if k in used and (k, v) != ("trend", "0")}


class Doors:
    def __init__(self) -> None:
        self.shelf = "annual"
        self._computed: dict[object, object] = {}

    def turn_to(self, question: Question) -> None:
        self.shelf = question.shelf
        if len(self._computed) > _MOST_KEPT:
            self._computed.clear()

    def _shared(self, compute: Callable[..., object]) -> Callable[..., object]:
        def once(table: Mortality, *more: object, **named: object) -> object:
            content = (table.place, table.sex, table.source.name, table.rates.tobytes())
            key = (compute, self.shelf, *content, *more, *named.items())
            if key not in self._computed:
                self._computed[key] = compute(table, *more, **named)
            return self._computed[key]

        return once

    @contextmanager
    def opened(self) -> Iterator["Doors"]:
        """For speed they share the catalogs, and what the core makes of the very same table.

        Each door still reads its own keys, chooses its data and words its answer.
        """
        slow: Json = {name: self._shared(getattr(annual, name)) for name in _SLOW}
        with (
            TemporaryDirectory() as home,
            patch.dict(os.environ, LIFESHOCK_HOME=home, LIFESHOCK_DATA="", LIFESHOCK_REDIS_URL=""),
            patch.object(Workspace, "catalog", lambda *_: shelves.catalog(self.shelf)),
            patch.multiple(annual, **slow),
        ):
            self._client = build(Settings.from_environment()).test_client()
            yield self

    def python(self, question: Question) -> Result | Refusal:
        try:
            result: Result = getattr(lifeshock, question.analysis)(**keys_for(question))
        except LifeshockError as error:
            return Refusal(str(error))
        return result

    def briefing(self, question: Question) -> Briefing | Refusal:
        keys: Json = {k: v for k, v in question.keys.items() if k != "quarter"}
        try:
            return lifeshock.briefing(**keys)
        except LifeshockError as error:
            return Refusal(str(error))

    def api(self, question: Question) -> Json | Refusal:
        response = self._client.get(f"/api/v1/{question.analysis}", query_string=keys_for(question))
        answer: Json = response.get_json()
        if response.status_code not in (200, 400, 404):
            raise DoorError(f"The API answers with status {response.status_code}.")
        return answer if response.status_code == 200 else Refusal(answer["error"])

    def page(self, question: Question) -> Any:
        """Its content, as Dash would render it."""
        query = urlencode({**question.keys, **PAGES[question.analysis]})
        response = self._client.post("/_page", data={"query": query, "changed": ""})
        if response.status_code != 200:
            raise DoorError(f"The page answers with status {response.status_code}.")
        return json.loads(response.data)[2]

    def command(self, question: Question, form: str) -> str | Refusal:
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            status = run([question.analysis, *_flags(keys_for(question)), "--format", form])
        if status not in (0, 2):
            raise DoorError(f"The command ends with status {status}.")
        return Refusal(err.getvalue().strip()) if status else out.getvalue()


def _flags(keys: Mapping[str, str]) -> list[str]:
    words = [word for k, v in keys.items() if k != "trend" for word in (flag_of(k), v)]
    return words + ["--trend"] * (keys.get("trend") == "1")
