"""The commands that write a whole selection to a file."""

import sys
from collections.abc import Callable

from cli.destination import destination
from cli.options import (
    DATA,
    Given,
    command,
    other_keys,
    selection_from,
    selection_keys,
    settings_from,
    texts_of,
)
from data.library.workspace import Workspace
from lifeshock.analyses import keys_of
from lifeshock.keys import Key, flag_of, free_text
from lifeshock.study import Study

_OUTPUT = {"output": Key(free_text("FILE"), "Where to write; - is standard output.")}
_BRIEFING_KEYS = keys_of("shock", "rolling")


def _report(given: Given, default_name: str, content: Callable[[Study], bytes]) -> None:
    selection, settings = selection_from(given), settings_from(given)
    target = destination(given, "output", settings, default_name)
    catalog = Workspace(settings).catalog()
    target.write(content(Study(catalog, selection)))
    for problem in catalog.problems:
        print(f"Passed over: {problem}", file=sys.stderr)


def _briefing(given: Given) -> None:
    from lifeshock.reports.briefing import briefing

    arguments = [
        word
        for name, texts in texts_of(given, DATA).items()
        for text in texts
        for word in (flag_of(name), text)
    ]
    address = "http://127.0.0.1:8050/"
    _report(given, "briefing.html", lambda study: briefing(study, address, arguments).encode())


def _workbook(given: Given) -> None:
    from lifeshock.reports.workbook import workbook

    _report(given, "lifeshock.xlsx", workbook)


COMMANDS = [
    command(
        "briefing",
        "Write two printable pages as one HTML file.",
        _briefing,
        selection_keys(_BRIEFING_KEYS) | _OUTPUT | DATA,
        unlisted=other_keys(_BRIEFING_KEYS),
    ),
    command(
        "workbook",
        "Write all numbers as one xlsx file.",
        _workbook,
        selection_keys(keys_of()) | _OUTPUT | DATA,
    ),
]
