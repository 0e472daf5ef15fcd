"""The command that downloads, and its check of the providers."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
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
    from rich.progress import Progress

    from data.downloads.fetch import Fetched


def _credentials() -> tuple[str, str]:
    from data.downloads.fetch import credentials_from_environment

    try:
        return credentials_from_environment()
    except LifeshockError:
        if not sys.stdin.isatty():
            raise
    return click.prompt("HMD e-mail address"), click.prompt("HMD password", hide_input=True)


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), DownloadColumn())
    console = Console(stderr=True)
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    try:
        yield bar
    finally:
        _hide(bar)


def _hide(bar: "Progress") -> None:
    """Until the next progress, so that it covers no prompt and no report."""
    if bar.live.is_started:
        bar.stop()


def _download(source: str, countries: tuple[str, ...]) -> None:
    from data.downloads.fetch import fetch  # httpx is slow to import

    settings, results = settings_from({}), []
    library = Library(settings.library_dir)
    with _progress_bar() as bar:
        task = bar.add_task("")

        def progress(what: str, done: int, total: int | None) -> None:
            bar.start()
            bar.update(task, description=what, completed=done, total=total or max(done, 1))

        def credentials() -> tuple[str, str]:
            _hide(bar)
            return _credentials()

        for result in fetch(source, library, settings.cache_dir, progress, countries, credentials):
            _hide(bar)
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

    answers = check(source)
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
