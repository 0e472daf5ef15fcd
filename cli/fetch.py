"""The command that downloads, and its check of the providers."""

import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from cli import output
from cli.library import report_notes, report_stored
from cli.options import FORMAT, Given, command, format_of, settings_from
from core.errors import LifeshockError
from data.library.folder import Library
from lifeshock.keys.kinds import SWITCH, Key, free_text
from lifeshock.text.words import listed

if TYPE_CHECKING:
    from rich.live import Live
    from rich.table import Table

    from data.downloads.fetch import Fetched
    from data.downloads.progress import Progress

_HOW_TO_CANCEL = "Ctrl+C cancels; what is stored stays."
_BAR_WIDTH = 12


def _credentials() -> tuple[str, str]:
    from data.downloads.fetch import credentials_from_environment

    try:
        return credentials_from_environment()
    except LifeshockError:
        if not sys.stdin.isatty():
            raise
    return click.prompt("HMD e-mail address"), click.prompt("HMD password", hide_input=True)


class _Display:
    """A line for each source in a terminal. Elsewhere each long wait is told once."""

    def __init__(self) -> None:
        from rich.console import Console

        self._console = Console(stderr=True)
        self._live: Live | None = None
        self._told: set[str] = set()

    def show(self, sources: Sequence["Progress"]) -> None:
        unfinished = [source for source in sources if not source.finished]
        if self._console.is_interactive:
            self._draw(_bars(unfinished))
            return
        for wait in (source.held_up for source in unfinished):
            if wait and wait not in self._told:
                self._told.add(wait)
                print(f"{wait}. {_HOW_TO_CANCEL}", file=sys.stderr, flush=True)

    def _draw(self, bars: "Table") -> None:
        from rich.live import Live

        if self._live is None:  # one that is started again would erase the lines printed since
            self._live = Live(console=self._console, transient=True, auto_refresh=False)
            self._live.start()
        self._live.update(bars, refresh=True)

    def close(self) -> None:
        """Until the next `show`, so that it covers no prompt and no report."""
        if self._live:
            self._live.stop()
        self._live = None


def _bars(sources: Sequence["Progress"]) -> "Table":
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    table = Table.grid(padding=(0, 1))
    for source in sources:
        bar = ProgressBar(1, source.fraction or 0, width=_BAR_WIDTH)
        table.add_row(bar, Text(source.sentence, overflow="fold"))
    table.add_row("", Text(_HOW_TO_CANCEL, style="dim"))
    return table


def _download(source: str, countries: tuple[str, ...]) -> None:
    from data.downloads.fetch import fetch  # httpx is slow to import

    settings, results = settings_from({}), []
    library, cache = Library(settings.library_dir), settings.cache_dir
    with closing(_Display()) as display:

        def credentials() -> tuple[str, str]:
            display.close()
            return _credentials()

        for result in fetch(source, library, cache, display.show, countries, credentials):
            display.close()
            _report(result, library)
            results.append(result)
    if failed := [result for result in results if result.problem]:
        raise LifeshockError(_failures(failed, results))


def _report(result: "Fetched", library: Library) -> None:
    if result.entry:
        report_stored(result.entry, library)
    remarks = {"Not there": result.absent, "Left out": result.left_out, "Note": result.notes}
    for label, lines in remarks.items():
        for line in lines:
            print(f"{label}: {line}")
    if result.entry:
        report_notes(result.entry)
    sys.stdout.flush()


def _failures(failed: list["Fetched"], results: list["Fetched"]) -> str:
    if len(results) == 1:
        return failed[0].problem
    lines = [f"{result.provider.key} was not stored. {result.problem}" for result in failed]
    if len(failed) < len(results):
        again = listed([f"`lifeshock fetch {result.provider.key}`" for result in failed])
        lines.append(f"The rest is stored, so only {again} is left to do.")
    return "\n".join(lines)


def _check(source: str, form: str) -> None:
    from data.downloads.check import check

    with closing(_Display()) as display:
        answers = check(source, display.show)
    if form == "table":
        for answer in answers:
            verdict = "answers." if answer.answers else "does NOT answer."
            print(f"{answer.source:<9} {answer.site}: {verdict} {answer.remark}".rstrip())
    else:
        output.show({"rows": [asdict(answer) for answer in answers]}, form)
    working = {answer.source for answer in answers if answer.answers}
    if silent := list(dict.fromkeys(a.source for a in answers if a.source not in working)):
        raise LifeshockError(f"No address answers for {listed(silent)}. Nothing was stored.")


def _fetch(given: Given) -> None:
    source = given.get("source", "").lower()
    if "check" in given:
        _check(source, format_of(given))
    elif source:
        _download(source, given.get("country", ()))
    else:
        raise LifeshockError(
            "Name a source, as in `lifeshock fetch open`: `lifeshock fetch --help` lists them."
        )


COMMAND = command(
    "fetch",
    "Download a source: open (jhu, wmd and wpp), small (jhu and wmd), wpp, hmd, eurostat, stmf, "
    "jhu, nyt, wmd, cdc or who (causes of death).",
    _fetch,
    {
        "country": Key(
            free_text("PLACE"), "For a source that comes by country; all by default.", True
        ),
        "check": Key(SWITCH, "Only say which providers answer; nothing is stored."),
        "format": Key(FORMAT["format"].kind, "The form of the answer to --check."),
    },
    arguments=[click.Argument(["source"], required=False)],
)
