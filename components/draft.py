"""An upload before it is put to use: what was read, from which cells, and how to correct it."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html

from components import pickers, widgets
from components.widgets import Node, attributes
from core.notes import Note, Weight
from data.library.format_2 import note_from
from lifeshock.analyses.inspection import finding
from lifeshock.charts.inspection import first_look
from lifeshock.results.tables import ResultTable
from lifeshock.text.notes import worded

_MARKS = {"used": "Figure that is used", "label": "Its label", "fault": "To check"}
_MOST_REMARKS = 12


def panel(draft: Mapping[str, Any], found: ResultTable, buttons: Sequence[Node]) -> Node:
    problem, doubts = draft["problem"], draft["doubts"]
    state = "Not yet usable" if problem else "Read, with doubts" if doubts else "Ready"
    warnings = [problem] if problem else _worded(draft, "doubt", "warning")[:_MOST_REMARKS]
    title = html.H2(f"{state}: {', '.join(draft['names'])}")
    return html.Section(
        [
            html.Div([title, html.Div(list(buttons), className="actions")], className="draft-head"),
            *(html.P(line, className="warning", role="alert") for line in warnings),
            pickers.of_question(draft["question"], draft["answers"]) if draft["question"] else None,
            *_result(draft, found),
            *(_table(table, draft["answers"], n) for n, table in enumerate(draft["previews"])),
            html.H3("What the files may not say", className="ruled"),
            pickers.of_files(draft),
            html.H3("The same from the command line"),
            html.Pre(html.Code(draft["command"]), className="command"),
        ],
        className="card panel wide draft",
    )


def _worded(draft: Mapping[str, Any], *weights: Weight) -> list[str]:
    """Version 1.1.0 stored a draft's notes as plain text."""
    notes = [
        Note.of(note, "doubt" if key == "doubts" else "remark")
        if isinstance(note, str)
        else note_from(note)
        for key in ("doubts", "left_out", "notes")
        for note in draft[key]
    ]
    return worded(notes, "page", *weights)


def _result(draft: Mapping[str, Any], found: ResultTable) -> list[Node]:
    remarks = [*draft["checks"], *_worded(draft, "remark", "housekeeping")]
    if more := len(remarks[_MOST_REMARKS:]):
        remarks = [*remarks[:_MOST_REMARKS], f"And {more} more, which lifeshock inspect lists."]
    notes = [html.H3("Notes"), html.Ul([html.Li(line) for line in remarks])] if remarks else []
    chart = widgets.card(first_look(draft["profile"])) if draft["profile"] else None
    table = (
        widgets.table("found", "What was understood", finding(draft), found) if found.rows else None
    )
    return [table, html.Div([chart, html.Div(notes, className="checks")], className="first-look")]


def _table(table: Mapping[str, Any], answers: Mapping[str, str], number: int) -> Node:
    return html.Div(
        [
            html.H3(table["name"]),
            _sheet(table["excerpt"], table["name"]),
            pickers.of_columns(table, answers, number),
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
