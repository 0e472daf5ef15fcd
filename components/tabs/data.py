"""What is loaded, and the ways to add to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dash import html

from components import downloads, draft, saving, widgets
from components.saving import Prospects
from components.widgets import Node, attributes
from core.notes import Note
from data.library import world
from lifeshock.results.tables import ResultTable

TEMPLATE = "place,year,sex,age,deaths,population\n" + "".join(
    f"My place,{year},{sex},{age},,\n"
    for year in (2019, 2020)
    for sex in ("female", "male")
    # "to", because a spreadsheet would turn 1-4 into a date.
    for age in ("0", "1 to 4", *(f"{x} to {x + 4}" for x in range(5, 95, 5)), "95+")
)


@dataclass(frozen=True)
class StoredEntry:
    id: str
    origin: str
    description: str
    is_correctable: bool


@dataclass(frozen=True)
class DataView:
    loaded: Sequence[Mapping[str, str]]
    entries: Sequence[StoredEntry]
    problems: Sequence[str]
    draft: Mapping[str, Any] | None
    prospects: Prospects
    editable: bool
    fetched: Mapping[str, str]
    """The date of each entry in the library."""
    largest_upload: int
    limits: str
    privacy: str


def layout(view: DataView) -> Node:
    places = len({row["place"] for row in view.loaded})
    return [
        widgets.lead(
            f"Data are loaded for {places} {'place' if places == 1 else 'places'}.",
            world.summary(),
            widgets.warnings(Note.of(problem, "warning") for problem in view.problems[:10]),
        ),
        widgets.grid(
            downloads.whole_world(view.fetched),
            _upload(view),
            draft.panel(view.draft, _rows(view.draft["found"]), view.prospects, view.editable)
            if view.draft
            else None,
            downloads.within_the_year(view.fetched),
            downloads.more_sources(view.fetched),
            _entries(view),
            widgets.table(
                "loaded", "What is loaded", "Click a heading to sort.", _rows(view.loaded)
            ),
        ),
    ]


def _rows(rows: Sequence[Mapping[str, str]]) -> ResultTable:
    return ResultTable.of_records(
        [{key.capitalize(): text for key, text in row.items() if key != "code"} for row in rows]
    )


def _upload(view: DataView) -> Node:
    template = html.A("Download a template", href="template.csv", download="lifeshock-template.csv")
    return html.Section(
        [
            html.H2("Your own files", tabIndex=-1, **attributes(data_control="upload")),
            html.P(
                [
                    "Deaths and population by age and year, in one file or two; or deaths by day, "
                    "week or month. CSV, Excel, ods, PC-Axis, JSON-stat, Stata or R, as "
                    "downloaded. ",
                    template,
                    ".",
                ]
            ),
            html.Div(className="dropzone", **attributes(data_limit=str(view.largest_upload))),
            html.P(f"{view.limits} {view.privacy}", className="note"),
        ],
        className="card panel",
    )


def _entries(view: DataView) -> Node:
    if not view.entries:
        return None
    items = [
        html.Li(
            [
                html.Span([html.Strong(entry.id), f": {entry.description}"]),
                html.Div(_entry_buttons(entry, view.editable), className="actions"),
            ]
        )
        for entry in view.entries
    ]
    title = html.H2("Added data")
    return html.Section([title, html.Ul(items, className="entries")], className="card panel wide")


def _entry_buttons(entry: StoredEntry, editable: bool) -> list[Node]:
    is_upload = entry.origin == "upload"
    offered = {
        ("Correct", "uploads/correct"): entry.is_correctable,
        ("Save in the library", "library/adopt"): is_upload and editable,
        ("Remove", "uploads/remove" if is_upload else "library/remove"): is_upload or editable,
    }
    return [
        saving.button(words, action, data_id=entry.id, aria_label=f"{words} {entry.id}")
        for (words, action), is_offered in offered.items()
        if is_offered
    ]
