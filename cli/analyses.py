"""The commands that answer a selection."""

import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import typer

from cli import output
from cli.options import READING, Given, command, settings_from
from core.errors import LifeshockError
from data.library.workspace import Workspace
from data.patterns import pattern_text
from lifeshock import records
from lifeshock.selection import KEYS, Selection
from lifeshock.survey import Survey

_YEARS = ("country", "sex", "baseline", "shock", "trend")
_SHOCK = (*_YEARS, "rule", "against", "against_sex", "standard")
_WITHIN = (
    *_YEARS,
    "series",
    "window",
    "payll",
    "pattern",
    "expected_deaths",
    "life_table",
    "start",
    "end",
)
_CONVERT = (*_YEARS, "epsilon", "yll", "e0_loss", "to_age", "standard")
_ANALYSES = {
    "shock": ("The MUL of one year, its two factors and its intervals.", _SHOCK),
    "trends": ("MAD, MADst, e0, CAL and LCLE for every year.", ("country", "sex")),
    "rolling": ("The MUL in rolling windows.", _WITHIN),
    "quarters": ("The MUL of each quarter.", _WITHIN),
    "months": ("The MUL of each month.", _WITHIN),
    "compare": ("The MUL of all loaded places.", (*_YEARS[1:], "rule")),
    "ages": ("The MUL and its two standardized forms, by age.", _SHOCK),
    "averages": ("Why the three mean ages at death differ and move; del.", _YEARS),
    "tables": ("The life tables of the baseline and the shock year.", _YEARS),
    "history": ("The MUL of every year against the year before.", (*_YEARS, "rule")),
    "baselines": ("The MUL under each usual baseline.", (*_YEARS, "rule")),
    "convert": ("Between years of life lost and life expectancy.", _CONVERT),
}


def register(app: typer.Typer) -> None:
    for name, (summary, keys) in _ANALYSES.items():
        command(app, name, summary, (*keys, "format", "data", *READING), partial(_answer, name))
    whole = (*_SHOCK, *_WITHIN, "output", "data", *READING)
    command(app, "briefing", "Write two printable pages as one HTML file.", whole, _briefing)
    command(app, "workbook", "Write all numbers as one xlsx file.", (*_CONVERT, *whole), _workbook)


def _results(given: Given) -> Survey:
    params = {key: "1" if value is True else value for key, value in given.items() if key in KEYS}
    with suppress(OSError):  # a typed pattern can be too long for a file's name
        if "pattern" in params and Path(params["pattern"]).is_file():
            params["pattern"] = pattern_text(Path(params["pattern"]))
    selection = Selection.parse(params)
    return Survey(Workspace(settings_from(given)).catalog(), selection)


def _warn(results: Survey) -> None:
    for problem in results.catalog.problems:
        print(f"Passed over: {problem}", file=sys.stderr)


def _answer(name: str, given: Given) -> None:
    form, results = output.format_of(given), _results(given)
    record = records.ANSWERS[name](results)
    _warn(results)
    output.show(record, form, output.COMPARED if name in ("compare", "baselines") else ())


def _briefing(given: Given) -> None:
    from lifeshock.reports.briefing import briefing  # it needs Dash, which is slow to import

    arguments = [
        part
        for key in ("data", *READING)
        for value in (
            given.get(key, []) if key in ("data", "column") else filter(None, [given.get(key)])
        )
        for part in (f"--{key.replace('_', '-')}", value)
    ]
    results = _results(given)
    text = briefing(results, "http://127.0.0.1:8050/", arguments)
    _write(results, given.get("output", "briefing.html"), text.encode())


def _workbook(given: Given) -> None:
    from lifeshock.reports.workbook import workbook

    results = _results(given)
    _write(results, given.get("output", "lifeshock.xlsx"), workbook(results))


def _write(results: Survey, name: str, content: bytes) -> None:
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise LifeshockError(
            f"{name} cannot be written ({error.strerror}): choose another --output."
        ) from error
    _warn(results)
    print(f"Wrote {name}")
