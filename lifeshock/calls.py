"""From the arguments of a Python call to the result of an analysis, and the help for it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import lru_cache
from numbers import Integral
from pathlib import Path
from textwrap import dedent
from typing import Any, TypeAlias, TypeVar

from data.files.inputs import Input
from data.library.catalog import Catalog
from data.library.workspace import Workspace
from data.options import ReadOptions
from data.settings import Settings
from lifeshock.analyses import ANALYSES
from lifeshock.keys.reading import READING, read_options, with_pattern_read
from lifeshock.keys.selection import Selection
from lifeshock.results.result import Result

Data: TypeAlias = "Input | Sequence[Input] | None"
Function = TypeVar("Function", bound=Callable[..., Result])
_ALWAYS = {
    "data": "Files, folders or pandas tables of your own, which are used without being stored.",
    "**reading": "What a file leaves open, such as place or population_date: see `Reading`.",
}
_LINE = re.compile(r"\S.{0,90}(?= |$)")  # textwrap would slow every start


def documented(function: Function) -> Function:
    """Completes its docstring from the tables of keys and analyses, so that each stands once."""
    analysis, keys = ANALYSES[function.__name__], Selection.table()
    parameters = {name: keys[name].help for name in analysis.keys} | _ALWAYS
    lines = [analysis.summary]
    for title, entries in (("Parameters", parameters), ("Attributes", analysis.attributes)):
        lines += ["", title, "-" * len(title)]
        for name, meaning in entries.items():
            lines += [name, *(f"    {line}" for line in _LINE.findall(meaning))]
    lines += ["", "Examples", "--------", ">>> import lifeshock", dedent(analysis.example).strip()]
    function.__doc__ = "\n".join(lines)
    return function


def call(name: str, data: Data, reading: Mapping[str, Any], **keys: Any) -> Result:
    catalog, selection = understood(data, {**keys, **reading})
    if "baseline" not in (*ANALYSES[name].keys, *reading):  # or a note would name the default
        selection = selection.changed(baseline=None)
    return ANALYSES[name].run(catalog, selection, is_about_data=data is not None)


def understood(data: Data, arguments: Mapping[str, Any]) -> tuple[Catalog, Selection]:
    given = {name: value for name, value in arguments.items() if value is not None}
    reading = {name: given.pop(name) for name in READING if name in given}
    texts = with_pattern_read({name: ";".join(texts_of(value)) for name, value in given.items()})
    selection = Selection.parse(texts).automatic_by_default()
    settings = Settings.from_environment()
    if data is None and not reading and not settings.data:
        return _stored(settings.home).catalog(), selection
    options = reading_of(reading, settings.read_options)
    settings = replace(settings, data=(*inputs_of(data), *settings.data), read_options=options)
    return Workspace(settings).catalog(), selection


def inputs_of(data: Data) -> list[Input]:
    tables: Sequence[Any] = (
        [] if data is None else data if isinstance(data, list | tuple) else [data]
    )
    return [Path(t).expanduser() if isinstance(t, str | Path) else t for t in tables]


def reading_of(arguments: Mapping[str, Any], defaults: ReadOptions) -> ReadOptions:
    given = {name: texts_of(value) for name, value in arguments.items() if value is not None}
    return read_options(given, defaults)


@lru_cache(maxsize=1)
def _stored(home: Path) -> Workspace:
    """Kept between calls, so that a loop over countries opens the library once."""
    return Workspace(Settings.from_environment())


def texts_of(value: object) -> list[str]:
    """As the value would be typed after a flag; a list is the flag repeated.

    >>> texts_of(True), texts_of(2019), texts_of(range(2015, 2020)), texts_of({"Tote": "deaths"})
    (['1'], ['2019'], ['2015-2019'], ['Tote=deaths'])
    """
    if isinstance(value, range) and value.step == 1 and value:
        return [f"{value[0]}-{value[-1]}"]
    if isinstance(value, Mapping):
        return [f"{name}={meaning}" for name, meaning in value.items()]
    if isinstance(value, list | tuple):
        return [text for item in value for text in texts_of(item)]
    if isinstance(value, Integral) or (isinstance(value, float) and value.is_integer()):
        return [str(int(value))]
    if isinstance(value, date):
        return [(value.date() if isinstance(value, datetime) else value).isoformat()]
    return [str(value)]
