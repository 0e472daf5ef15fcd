"""An upload before it is put to use: what was read, from which cells, and how to correct it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import html

from components import pickers, saving, widgets
from components.saving import Prospects
from components.widgets import Node, attributes
from core.notes import Weight
from data.library.format_2 import note_from
from data.readback.description import NOTED
from data.uploads.expiry import MINUTES_KEPT_IF_PERSONAL
from lifeshock.analyses.inspection import finding
from lifeshock.charts.inspection import first_look
from lifeshock.results.tables import ResultTable
from lifeshock.text.notes import worded
from lifeshock.text.reading_advice import without_flags

_MARKS = {"used": "Figure that is used", "label": "Its label", "fault": "To check"}
_MOST_REMARKS, _MOST_NAMED = 8, 2
_TALLY = "figures set aside"
_LIGHT: tuple[Weight, ...] = ("remark", "housekeeping")


def panel(
    draft: Mapping[str, Any], found: ResultTable, prospects: Prospects, editable: bool
) -> Node:
    problem, noted = draft["problem"], (note for key in NOTED for note in draft[key])
    warnings = [without_flags(problem)] if problem else _worded(noted, "doubt", "warning")
    title = html.H2(_title(draft, prospects), tabIndex=-1, **attributes(data_control="draft"))
    buttons = html.Div(saving.buttons(draft, prospects, editable), className="actions")
    return html.Section(
        [
            html.Div([title, buttons], className="draft-head"),
            _standing(draft),
            *(html.P(line, className="warning", role="alert") for line in warnings[:_MOST_REMARKS]),
            _more(warnings),
            html.Div(pickers.of_question(draft), className="asked") if draft["question"] else None,
            saving.offers(prospects),
            saving.lack_of_country(prospects),
            widgets.controls(*pickers.of_place(draft), *pickers.given_before(draft)),
            _files(draft),
            *_result(draft, found),
            *(_table(table, draft, n) for n, table in enumerate(draft["previews"])),
            html.H3("What the files may not say", className="ruled"),
            pickers.of_figures(draft),
            html.H3("The same from the command line"),
            *saving.commands(draft["command"], prospects),
        ],
        className="card panel wide draft",
        **attributes(data_version=draft["version"]),
    )


def _title(draft: Mapping[str, Any], prospects: Prospects) -> str:
    names = draft["names"]
    files = ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} files"
    if draft["problem"]:
        return f"Not yet usable: {files}"
    if prospects.without_country:
        return f"Read, but without a country: {files}"
    return f"{'Read, with doubts' if draft['doubts'] else 'Ready'}: {files}"


def _standing(draft: Mapping[str, Any]) -> Node:
    lines = []
    if draft["corrects"]:
        lines.append(f"This corrects {draft['corrects']}, which stays as it is until you save.")
    if draft["personal"]:
        lines.append(
            "Rows about single persons are counted, and never shown. The files are deleted as soon "
            f"as you use, save or discard them, and expire after {MINUTES_KEPT_IF_PERSONAL} idle "
            "minutes. To correct the counts later, upload the files again."
        )
    return [html.P(line, className="note") for line in lines]


def _files(draft: Mapping[str, Any]) -> Node:
    """An archive is taken out whole, but each file in it has its own answers."""
    is_alone = sum(map(len, draft["members"].values())) == 1
    items = []
    for name, members in draft["members"].items():
        out = saving.button(
            "Take out", "uploads/take-out", data_id=name, aria_label=f"Take out {name}"
        )
        own = [pickers.of_file(member, draft, is_alone=is_alone) for member in members]
        items.append(_file(name, *(own[0] if len(own) == 1 else ()), out))
        if len(own) > 1:
            items += [
                _file(f"↳ {one}", *controls) for one, controls in zip(members, own, strict=True)
            ]
    return html.Div(items, className="files")


def _file(name: str, *controls: Node) -> Node:
    return html.Div(
        [html.Span(name, className="name"), widgets.controls(*controls)],
        className="file",
        role="group",
        **attributes(aria_label=name),
    )


def _worded(records: Iterable[dict[str, Any]], *weights: Weight) -> list[str]:
    return list(map(without_flags, worded(map(note_from, records), "page", *weights)))


def _result(draft: Mapping[str, Any], found: ResultTable) -> list[Node]:
    tallies = [note for note in draft["notes"] if note["kind"] == _TALLY]
    others = [note for note in draft["notes"] if note["kind"] != _TALLY]
    lists = {
        "Not used": _worded([*tallies, *draft["left_out"]], *_LIGHT),
        "Notes": [*map(without_flags, draft["checks"]), *_worded(others, *_LIGHT)],
    }
    notes = [
        [html.H3(title), _list(lines[:_MOST_REMARKS]), _more(lines)]
        for title, lines in lists.items()
        if lines
    ]
    chart = widgets.card(first_look(draft["profile"])) if draft["profile"] else None
    table = (
        widgets.table("found", "What was understood", finding(draft), found) if found.rows else None
    )
    checks = html.Div([part for own in notes for part in own], className="checks")
    return [table, html.Div([chart, checks], className="first-look") if chart or notes else None]


def _list(lines: Sequence[str]) -> Node:
    return html.Ul([html.Li(line) for line in lines])


def _more(lines: Sequence[str]) -> Node:
    more = lines[_MOST_REMARKS:]
    return html.Details([html.Summary(f"{len(more)} more"), _list(more)]) if more else None


def _table(table: Mapping[str, Any], draft: Mapping[str, Any], number: int) -> Node:
    return html.Div(
        [
            html.H3(table["name"]),
            _sheet(table["excerpt"], table["name"]),
            pickers.of_columns(table, draft["answers"], number),
        ],
        className="source-table ruled",
    )


def _sheet(excerpt: Mapping[str, Any], name: str) -> Node:
    letters, rows = excerpt["letters"], excerpt["rows"]
    head = html.Tr([html.Td(), *map(_letter, letters)])
    gap = html.Tr(html.Td("⋮", colSpan=len(letters) + 1, className="gap"))
    body = [_row(row) if row else gap for row in rows]
    marks = {cell[1] for row in rows if row for cell in row["cells"] if cell}
    key = [html.Span(words, className=mark) for mark, words in _MARKS.items() if mark in marks]
    sheet = html.Div(
        html.Table([html.Thead(head), html.Tbody(body)]),
        className="sheet",
        tabIndex=0,
        role="group",
        **attributes(aria_label=f"Some cells of {name}"),
    )
    return html.Div([sheet, html.P(key, className="sheet-key")])


def _letter(letter: Sequence[str] | None) -> Node:
    if letter is None:
        return html.Th("…", scope="col")
    name, role = letter
    return html.Th([name, html.Small(pickers.role_label(role)) if role else None], scope="col")


def _row(row: Mapping[str, Any]) -> Node:
    cells = row["cells"]
    number = html.Th(row["number"], scope="row")
    if cells[0] and not cells[0][1] and not any(cell and cell[0] for cell in cells[1:]):
        return html.Tr([number, html.Td(cells[0][0], colSpan=len(cells), className="prose")])
    shown = (
        html.Td(c[0], className=c[1], title=_MARKS.get(c[1])) if c else html.Td("…") for c in cells
    )
    return html.Tr([number, *shown])
