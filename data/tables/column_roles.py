"""What each column and each row of headings was taken for, for the report."""

from collections.abc import Hashable

import numpy as np

from data.report import ColumnRole
from data.tables.dimensions import SECTION
from data.tables.layout import Layout
from data.tables.meanings import meaning_of
from data.tables.roles import EXTRA, MIXED
from data.tidy import COVID, Coded, TidyRows, first_of_each

_EXAMPLES, _CELLS_SEARCHED = 3, 200


def column_roles(layout: Layout, rows: TidyRows | None, extras: list[str]) -> list[ColumnRole]:
    """Without rows, as after a refusal, a column of figures has the role that its heading says."""
    table, found = layout.table, []
    numbers = table.body.column_numbers.tolist()
    for d in layout.dimensions:
        if d.role != SECTION and not (d.runs_across and d.role == MIXED):
            column = None if d.column is None else numbers[d.column]
            role = "ignore" if d.role == "unit" else d.role
            found.append(ColumnRole(d.name, role, column, d.row, _examples(d.labels)))
    taken = _measures_read(rows) if rows is not None else _measures_said(layout)
    for at in layout.columns.figures:
        name = table.names[at]
        role = taken.get(numbers[at], EXTRA if name in extras else "ignore")
        found.append(ColumnRole(name, role, numbers[at], None, _examples(table.body.column(at))))
    return sorted(found, key=lambda role: -1 if role.column is None else role.column)


def _examples(cells: Coded[Hashable]) -> tuple[str, ...]:
    codes = dict.fromkeys(cells.codes[:_CELLS_SEARCHED].tolist())
    return tuple(
        str(cell) for code in list(codes)[: _EXAMPLES + 1] if (cell := cells.values[code]) != ""
    )[:_EXAMPLES]


def _measures_read(rows: TidyRows) -> dict[int, str]:
    is_by_row = len(np.unique(rows.column * len(rows.sex.values) + rows.sex.codes)) > len(
        np.unique(rows.column)
    )
    found = {}
    for at in first_of_each(rows.column).tolist():
        measure = "covid" if rows.cause[at] == COVID else rows.measure[at]
        is_of_one_sex = not is_by_row and rows.sex[at] != "both"
        found[int(rows.column[at])] = f"{measure} {rows.sex[at]}" if is_of_one_sex else measure
    return found


def _measures_said(layout: Layout) -> dict[int, str]:
    table, found = layout.table, {}
    for at in layout.columns.figures:
        said = layout.columns.meanings.get(at) or meaning_of(table.headings[-1].cells[at])
        if said is not None:
            found[int(table.body.column_numbers[at])] = said.measure or "value"
    return found
