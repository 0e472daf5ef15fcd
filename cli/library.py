"""The commands that show and change the library."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from cli import output
from cli.options import DATA, FORMAT, Given, command, format_of, settings_from
from core.errors import LifeshockError
from core.notes import Note
from data.datasets.checks import notes_of
from data.files.inputs import files_at
from data.library import world
from data.library.catalog import Catalog, places_in
from data.library.entries import LibraryEntry, entry_from, summary
from data.library.folder import Library, sample
from data.library.succession import lost_by_replacing
from data.library.workspace import Workspace
from lifeshock.keys.kinds import Key, free_text
from lifeshock.keys.reading import READING
from lifeshock.text.choice import after_storing
from lifeshock.text.notes import worded

_LISTED = ("id", "place", "code", "data", "years", "ages", "gaps", "source")


def _list(given: Given) -> None:
    form, workspace = format_of(given), Workspace(settings_from(given))
    catalog = workspace.catalog()
    problems = [*catalog.problems, *workspace.library.damage().values()]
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
    output.show({"rows": rows, "problems": problems, "notes": [world.summary()]}, form)


def _import(given: Given) -> None:
    from data.loading import load_files  # the readers are slow to import

    for key in (*_CREDIT, *_REPLACE, "place"):
        _require_text(key, given.get(key, ""))
    settings = settings_from(given)
    library = Library(settings.library_dir)
    if "replace" in given:
        _check_replaceable(given, library)
    files = files_at(Path(path).expanduser() for path in given.get("paths", ()))
    loaded = load_files(files, settings.read_options)
    fields = {"name": "source", "licence": "licence", "citation": "citation"}
    credit = {field: given[key] for field, key in fields.items() if key in given}
    datasets = loaded.datasets
    if credit:
        datasets = [replace(d, source=replace(d.source, **credit)) for d in datasets]
    entry = entry_from(files, datasets, "library", given.get("name", ""))
    stored = (
        _replaced(library, given["replace"], entry) if "replace" in given else library.add(entry)
    )
    report_stored(stored, library)
    report_notes(entry, loaded.passed_over)


def _check_replaceable(given: Given, library: Library) -> None:
    """Before the files are read, which may take long."""
    if "name" in given:
        raise LifeshockError("An entry that is replaced keeps its id: leave out --name.")
    library.path_of(given["replace"])


def _replaced(library: Library, name: str, entry: LibraryEntry) -> LibraryEntry:
    old = next((stored for stored in library.scan()[0] if stored.id == name), None)
    if old and {*old.place_keys}.isdisjoint(entry.place_keys):
        raise LifeshockError(
            f"Nothing was changed, because {name} holds {places_in(old)} and these files hold "
            f"{places_in(entry)}: check the id, or name their place with --place."
        )
    lost = lost_by_replacing(old, entry) if old else ""
    stored = library.replace(name, entry)
    if lost:
        print(f"Warning: The new files lack {lost}, which {name} held.")
    return stored


def _require_text(key: str, value: object) -> None:
    """Bytes that are not UTF-8 would be stored as they are, and could never be shown."""
    if re.search("[\ud800-\udfff]", "".join(value) if isinstance(value, tuple) else str(value)):
        raise LifeshockError(f"--{key} is not UTF-8 text: type it again in a UTF-8 terminal.")


def report_stored(entry: LibraryEntry, library: Library) -> None:
    names = list(dict.fromkeys(info.place.name for info in entry.contents))
    print(f"Stored {entry.id}: {', '.join(names) if len(names) < 6 else f'{len(names)} places'}.")
    catalog = Catalog([*library.scan(entry)[0], sample()])
    for line in worded(after_storing(catalog, entry), "command", "remark"):
        print(f"Note: {line}")


def report_notes(entry: LibraryEntry, passed_over: Sequence[Note] = ()) -> None:
    notes = [*passed_over, *notes_of(entry.contents)]
    for line in worded(notes, "command", "doubt", "warning"):
        print(f"Warning: {line}")
    problems = dict.fromkeys(i.problem for i in entry.contents if i.kind == "annual" and i.problem)
    for line in (*problems, *worded(notes, "command", "remark", "housekeeping")):
        print(f"Note: {line}")


def _remove(given: Given) -> None:
    Library(settings_from({}).library_dir).remove(given.get("id", ""))
    print(f"Removed {given['id']}.")


_CREDIT = {
    "name": Key(free_text("ID"), "The entry's id; by default it comes from the files."),
    "source": Key(free_text("TEXT"), "Who produced the figures; by default the files' names."),
    "licence": Key(free_text("TEXT"), "Their licence."),
    "citation": Key(free_text("TEXT"), "How to cite them."),
}
_REPLACE = {
    "replace": Key(
        free_text("ID"),
        "The entry that these files take the place of. Without it they add to the place's years.",
    )
}
COMMANDS = [
    command("list", "What is loaded, and from where.", _list, FORMAT | DATA),
    command(
        "import",
        "Store files in the library. Deaths and population must come together.",
        _import,
        _REPLACE | _CREDIT | READING,
        arguments=[click.Argument(["paths"], nargs=-1, required=True, metavar="PATH...")],
    ),
    command(
        "remove",
        "Delete an entry, by the id that `list` shows.",
        _remove,
        {},
        arguments=[click.Argument(["id"])],
    ),
]
