"""The commands that show and change the library."""

import sys
from dataclasses import replace
from pathlib import Path

import typer
from rich.console import Console
from rich.markup import escape
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

from cli import output
from cli.options import READING, Given, Option, command, settings_from
from core.errors import LifeshockError
from data.files import files_at
from data.library.entries import LibraryEntry
from data.library.folder import Library
from data.library.importing import entry_from
from data.library.workspace import Workspace
from data.loading import load_files
from data.preview import summary

_LISTED = ("id", "place", "code", "data", "years", "ages", "gaps", "source")


def register(app: typer.Typer) -> None:
    command(app, "list", "What is loaded, and from where.", ("format", "data", *READING), _list)
    command(
        app,
        "import",
        "Store files in the library.",
        READING,
        _import,
        paths=Option("PATH...", "Deaths and population must come together.", list[str], True),
        name=Option("ID", "The entry's id. Default: from the files."),
        source=Option("TEXT", "Who produced the figures. Default: the files' names."),
        licence=Option("TEXT", "Their licence."),
        citation=Option("TEXT", "How to cite them."),
    )
    command(
        app,
        "fetch",
        "Download a source into the library.",
        (),
        _fetch,
        source=Option(
            "SOURCE",
            "open (wpp, jhu and wmd), wpp, hmd, eurostat, stmf, jhu, nyt or wmd.",
            str,
            True,
        ),
        country=Option(
            "PLACE", "For hmd and eurostat; repeatable. Default: all.", list[str] | None
        ),
    )
    command(
        app,
        "remove",
        "Delete an entry.",
        (),
        _remove,
        id=Option("ID", "As `list` shows it.", str, True),
    )


def _list(given: Given) -> None:
    form, catalog = output.format_of(given), Workspace(settings_from(given)).catalog()
    rows = [
        {"id": entry.id, "origin": entry.origin}
        | summary(info)
        | {"licence": info.source.licence, "citation": info.source.citation}
        | {"added": entry.added or None, "checksum": info.checksum}
        for entry in catalog.entries
        for info in entry.contents
    ]
    if form == "table":
        rows = [{key: row[key] for key in _LISTED} for row in rows]
    output.show({"rows": rows, "problems": catalog.problems}, form)


def _import(given: Given) -> None:
    settings = settings_from(given)
    files = files_at(Path(path).expanduser() for path in given.get("paths", ()))
    loaded = load_files(files, settings.read_options)
    fields = {"name": "source", "licence": "licence", "citation": "citation"}
    credit = {field: given[key] for field, key in fields.items() if key in given}
    loaded.datasets[:] = [replace(d, source=replace(d.source, **credit)) for d in loaded.datasets]
    entry = entry_from(files, loaded, "library", given.get("name", ""))
    _report(Library(settings.library_dir).add(entry))
    problems = [info.problem for info in entry.contents if info.kind == "annual"]
    notes = [note for info in entry.contents for note in info.source.notes]
    for line in dict.fromkeys(filter(None, [*loaded.passed_over, *problems, *notes])):
        print(f"Note: {line}")


def _report(entry: LibraryEntry) -> None:
    names = list(dict.fromkeys(info.place.name for info in entry.contents))
    print(f"Stored {entry.id}: {', '.join(names) if len(names) < 6 else f'{len(names)} places'}.")


def _credentials() -> tuple[str, str]:
    from data.downloads.fetch import credentials_from_environment

    try:
        return credentials_from_environment()
    except LifeshockError:
        if not sys.stdin.isatty():
            raise
    return typer.prompt("HMD e-mail address"), typer.prompt("HMD password", hide_input=True)


def _fetch(given: Given) -> None:
    from data.downloads.fetch import fetch  # httpx is slow to import

    columns = (TextColumn("{task.description}"), BarColumn(), DownloadColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    task = bar.add_task("")

    def progress(what: str, done: int, total: int | None) -> None:
        bar.start()  # only now, so that it cannot cover the prompt for a password
        bar.update(task, description=escape(what), completed=done, total=total or max(done, 1))

    def credentials() -> tuple[str, str]:
        bar.stop()
        return _credentials()

    library = Library(settings_from({}).library_dir)
    try:
        entries, absent = fetch(
            given.get("source", "").lower(),
            library,
            progress,
            given.get("country", ()),
            credentials,
        )
    finally:
        if bar.live.is_started:
            bar.stop()
    for entry in entries:
        _report(entry)
    for line in absent:
        print(f"Not there: {line}")


def _remove(given: Given) -> None:
    Library(settings_from({}).library_dir).remove(given.get("id", ""))
    print(f"Removed {given['id']}.")
