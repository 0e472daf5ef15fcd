"""The commands that write a whole selection to a file."""

import sys
from collections.abc import Callable
from pathlib import Path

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
    value_of,
)
from core.errors import LifeshockError
from data.library.workspace import Workspace
from lifeshock.analyses import keys_of
from lifeshock.keys.kinds import Key, flag_of, free_text, one_of
from lifeshock.reports.briefing.content import ENDINGS, known_ending
from lifeshock.studies.annual import Study

_OUTPUT = {"output": Key(free_text("FILE"), "Where to write; - is standard output.")}
_FORMAT = {"format": Key(one_of("html", "pdf", "pptx"), "By default, the ending of --output.")}
_OTHER_FORMATS = (".csv", ".docx", ".jpg", ".json", ".odp", ".png", ".ppt", ".svg", ".xlsx")
_BRIEFING_KEYS = keys_of("shock", "rolling")


def _report(given: Given, default_name: str, content: Callable[[Study], bytes]) -> None:
    selection, settings = selection_from(given), settings_from(given)
    target = destination(given, "output", settings, default_name)
    catalog = Workspace(settings).catalog()
    target.write(content(Study(catalog, selection)))
    for problem in catalog.problems:
        print(f"Passed over: {problem}", file=sys.stderr)


def _briefing(given: Given) -> None:
    from lifeshock.reports.briefing.compose import briefing_of

    arguments = [
        word
        for name, texts in texts_of(given, DATA).items()
        for text in texts
        for word in (flag_of(name), text)
    ]
    ending = _ending(given)

    def content(study: Study) -> bytes:
        return briefing_of(study, arguments=arguments).to_bytes(ending)

    _report(given, f"briefing{ending}", content)


def _ending(given: Given) -> str:
    """A name that promises no format, such as - or /dev/stdout, gets HTML."""
    own = Path(given.get("output", "")).suffix.lower()
    if own in _OTHER_FORMATS:
        known_ending(own)
    if form := value_of(given, _FORMAT, "format", ""):
        if own in ENDINGS and ENDINGS[own] != ENDINGS[f".{form}"]:
            raise LifeshockError(f"--output ends in {own}, but --format is {form}: give only one.")
        return f".{form}"
    if own and own not in ENDINGS:
        print(f"{own} names no format of a briefing, so it is written as HTML.", file=sys.stderr)
    return own if own in ENDINGS else ".html"


def _workbook(given: Given) -> None:
    from lifeshock.reports.workbook import workbook_of

    _report(given, "lifeshock.xlsx", workbook_of)


COMMANDS = [
    command(
        "briefing",
        "Write two pages in plain words, as HTML, PDF or PowerPoint slides.",
        _briefing,
        selection_keys(_BRIEFING_KEYS) | _OUTPUT | _FORMAT | DATA,
        unlisted=other_keys(_BRIEFING_KEYS),
    ),
    command(
        "workbook",
        "Write all numbers as one xlsx file.",
        _workbook,
        selection_keys(keys_of()) | _OUTPUT | DATA,
    ),
]
