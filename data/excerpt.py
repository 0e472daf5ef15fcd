"""The part of a sheet that shows how it was read: its top, its figures' ends, and any fault."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from data.grids.grid import Cell, Grid, address, column_letters
from data.report import SheetReport

_TOP, _ABOVE, _FIRST, _LAST, _BELOW = 3, 4, 6, 2, 2
_ROWS_UNREAD = 14
_LEFT, _RIGHT = 8, 2
_LONGEST = 120


def excerpt(sheet: SheetReport, grid: Grid, remarks: Iterable[str]) -> dict[str, Any]:
    """A cell is its text and its mark: `used`, `label`, `fault` or none. None is a gap."""
    numbers, columns = sheet.cells_used
    faults = " ".join(r[r.index(sheet.name) :] for r in remarks if sheet.name in r)
    fault_rows = [int(n) for n in re.findall(r", (?:row |cell [A-Z]+)(\d+)", faults)][:3]
    fault_cells = re.findall(r", cell ([A-Z]+\d+)", faults)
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

    positions = {number: i for i, (number, _) in enumerate(grid.rows)}
    lines: list[Any] = []
    for (number, cells), (before, _) in zip(rows, [rows[0], *rows], strict=False):
        lines += [None] * (positions[number] - positions[before] > 1)
        lines.append({"number": number, "cells": cells_of(number, cells)})
    return {
        "letters": [c if c is None else [column_letters(c), roles.get(c, "")] for c in shown],
        "rows": lines + [None] * (rows[-1] is not grid.rows[-1]),
    }


def _rows_shown(grid: Grid, used: Any, faults: list[int]) -> list[int]:
    numbers = np.array([number for number, _ in grid.rows])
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
