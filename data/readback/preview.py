"""What was understood of some files, as JSON for the page to show and the user to correct."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import dropwhile
from typing import Any

import numpy as np

from core.errors import LifeshockError
from data.files.inputs import InputFile
from data.grids.grid import Cell, Grid, address, column_letters
from data.library.entries import LibraryEntry, entry_from, gaps, summary
from data.library.format_2 import note_record
from data.loading import read_files
from data.options import OpenQuestion, ReadOptions
from data.readback.description import NOTED, described, position, profile, runs_of
from data.readback.questions import offered_answers
from data.report import ColumnRole, ReadReport, SheetReport

_TOP, _ABOVE, _FIRST, _LAST, _BELOW = 3, 4, 6, 2, 2
_ROWS_UNREAD = 14
_LEFT, _RIGHT = 8, 2
_LONGEST = 120

_MOST_TABLES, _MOST_COLUMNS, _MOST_CHOICES = 4, 24, 100


def excerpt(sheet: SheetReport, grid: Grid, faults: Iterable[str]) -> dict[str, Any]:
    """A cell is its text and its mark: `used`, `label`, `fault` or none. None is a gap."""
    numbers, columns = sheet.cells_used
    own = " ".join(fault[fault.index(sheet.name) :] for fault in faults if sheet.name in fault)
    fault_rows = [int(n) for n in re.findall(r", (?:row |cell [A-Z]+)(\d+)", own)][:3]
    fault_cells = re.findall(r", cell ([A-Z]+\d+)", own)
    rows = [grid.rows[i] for i in _rows_shown(grid, numbers, fault_rows)]
    width = max(len(cells) for _, cells in rows)
    at_fault = [c for n in fault_rows for c in range(width) if address(n, c) in fault_cells]
    shown = _columns_shown(width, [*np.unique(columns)[:_RIGHT].tolist(), *at_fault])
    near = np.isin(numbers, [number for number, _ in rows])
    used = set(zip(numbers[near].tolist(), columns[near].tolist(), strict=True))
    roles = {c.column: c.role for c in sheet.columns if c.role != "ignore"}
    heading_rows = {c.row for c in sheet.columns if c.column is None and c.role != "ignore"}
    used_rows, used_columns = set(numbers[near].tolist()), set(np.unique(columns).tolist())

    def mark(number: int, column: int) -> str:
        if address(number, column) in fault_cells or (number in fault_rows and not fault_cells):
            return "fault"
        if (number, column) in used:
            return "used"
        if column in used_columns:
            return "label" if number in heading_rows else ""
        return "label" if number in used_rows and column in roles else ""

    def cells_of(number: int, cells: list[Cell]) -> list[list[str] | None]:
        texts = dict(enumerate(map(_text, cells)))
        return [c if c is None else [texts.get(c, ""), mark(number, c)] for c in shown]

    positions = {number: int(np.searchsorted(grid.rows.numbers, number)) for number, _ in rows}
    lines: list[Any] = []
    for (number, cells), (before, _) in zip(rows, [rows[0], *rows], strict=False):
        lines += [None] * (positions[number] - positions[before] > 1)
        lines.append({"number": number, "cells": cells_of(number, cells)})
    return {
        "letters": [c if c is None else [column_letters(c), roles.get(c, "")] for c in shown],
        "rows": lines + [None] * (rows[-1] != grid.rows[-1]),
    }


def _rows_shown(grid: Grid, used: Any, faults: list[int]) -> list[int]:
    numbers = grid.rows.numbers
    wanted = {
        *range(_TOP if len(used) else _ROWS_UNREAD),
        *np.searchsorted(numbers, faults).tolist(),
    }
    if len(used):
        first, last = np.searchsorted(numbers, [used.min(), used.max()]).tolist()
        wanted |= {
            *range(first - _ABOVE, first + _FIRST),
            *range(last + 1 - _LAST, last + 1 + _BELOW),
        }
    return sorted(i for i in wanted if 0 <= i < len(numbers))


def _columns_shown(width: int, wanted: list[int]) -> list[int | None]:
    kept = sorted(
        c for c in {*range(_LEFT), *range(width - _RIGHT, width), *wanted} if 0 <= c < width
    )
    shown: list[int | None] = []
    for column, before in zip(kept, [-1, *kept], strict=False):
        shown += [None, column] if column - before > 1 else [column]
    return shown


def _text(cell: Cell) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)[:_LONGEST]


def previewed(
    files: Sequence[InputFile], options: ReadOptions
) -> tuple[dict[str, Any], LibraryEntry | None]:
    """The preview, and the entry if the files make one."""
    report = read_files(files, options)
    problem, entry = report.problem, None
    if problem is None:
        try:
            entry = entry_from(files, report.datasets, "upload")
        except LifeshockError as error:
            problem = error
    preview, contents = described(report), entry.contents if entry else ()
    checks = [info.problem for info in contents if info.problem]
    checks += [f"{i.place.name} has no data for {gaps(i)}." for i in contents if gaps(i)]
    doubts = (doubt for dataset in report.datasets for doubt in dataset.source.doubts)
    faults = [str(problem or ""), *(d.cell or str(d.figures.get("subject", "")) for d in doubts)]
    asked = problem if isinstance(problem, OpenQuestion) else None
    preview |= {name: list(map(note_record, preview[name])) for name in NOTED}
    return preview | {
        "problem": (asked and asked.problem) or str(problem or ""),
        "question": asked and offered_answers(asked, report),
        "personal": [sheet.name for sheet in report.sheets if sheet.personal],
        "found": [summary(info) for info in contents],
        "checks": list(dict.fromkeys(checks)),
        "kinds": sorted({"dated" if info.is_series else "annual" for info in contents}),
        "profile": profile(report),
        "workbooks": _workbooks(report),
        "previews": _previews(report, faults),
    }, entry


def _workbooks(report: ReadReport) -> dict[str, list[str]]:
    """The sheets of each file that has several."""
    sheets = defaultdict(list)
    for grid in (sheet.grid for sheet in report.sheets):
        if grid and grid.file.name.endswith(suffix := f" [{grid.sheet}]"):
            sheets[grid.file.name.removesuffix(suffix)].append(grid.sheet)
    return sheets


def _previews(report: ReadReport, faults: list[str]) -> list[dict[str, Any]]:
    """Of the sheets that a refusal or a doubt names, then of those that are used."""
    named = [s for s in report.sheets if any(s.name in fault for fault in faults)]
    shown = [*named, *(s for s in report.sheets if s.used and s not in named)] or report.sheets
    return [
        {
            "name": sheet.name,
            "prefix": f"{sheet.name}:" if len(report.sheets) > 1 else "",
            "columns": _columns(sheet),
            "breakdowns": _breakdowns(sheet, sheet.grid),
            "excerpt": excerpt(sheet, sheet.grid, faults),
        }
        for sheet in shown[:_MOST_TABLES]
        if sheet.grid
    ]


def _columns(sheet: SheetReport) -> list[dict[str, Any]]:
    """A run of figures has no picker of its own: what the figures are is asked once for all."""
    single = [run[0] for run in runs_of(sheet.columns) if len(run) == 1]
    names = Counter(column.name for column in sheet.columns)
    return [
        {
            "heading": column.name if names[column.name] == 1 else position(column),
            "label": _label(column),
            "role": column.role,
            "examples": [text[:16] for text in column.examples[:3]],
        }
        for column in single[:_MOST_COLUMNS]
    ]


def _label(column: ColumnRole) -> str:
    at = position(column)
    if column.name == at or not at:
        return column.name[:1].upper() + column.name[1:]
    return f"{at.removeprefix('column ').replace('row', 'Row')}: {column.name[:24]}"


def _breakdowns(sheet: SheetReport, grid: Grid) -> dict[str, list[str]]:
    """The labels of each column whose rows may be narrowed."""
    found = {}
    for column in sheet.columns[:_MOST_COLUMNS]:
        if column.role == "extra" and (at := column.column) is not None and column.examples:
            cells = map(str, grid.rows.inner_cells(at))
            labels = list(dropwhile(column.examples[0].__ne__, dict.fromkeys(filter(None, cells))))
            found[column.name] = labels[:_MOST_CHOICES]
    return {heading: labels for heading, labels in found.items() if len(labels) > 1}
