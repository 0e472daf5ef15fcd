"""Why a table has several figures for the same labels, and which of them to keep."""

import numpy as np

from core.types import Mask
from data.grids.grid import column_letters
from data.report import question
from data.tables.cells import NUMBER
from data.tables.dimensions import SECTION, last_lines
from data.tables.extras import Extra, settled
from data.tables.figures import Figures
from data.tables.layout import Layout
from data.tables.roles import EXTRA, MIXED, PARTS
from data.tidy import Coded, TidyRows, first_of_each, zipped


def without_extra_dimensions(
    rows: TidyRows, layout: Layout, figures: Figures
) -> tuple[TidyRows, Mask, list[str]]:
    """With the rows that went into the result, and the names of the dimensions that are gone."""
    if not rows.has_repeats():
        return rows, np.ones(len(rows), dtype=bool), []
    is_used = _once_for_all_causes(rows, figures)
    rows, is_used[is_used], names = settled(
        rows.where(is_used), _extras(layout, figures.where(is_used))
    )
    _check_columns_differ(layout, rows)
    return rows, is_used, names


def _once_for_all_causes(rows: TidyRows, figures: Figures) -> Mask:
    """A population that is written again beside each cause counts once."""
    kept = rows.measure.mask(lambda measure: measure in ("deaths", "rates"))
    causes = figures.said("cause").where(~kept).present()
    if len(causes) < 2:
        return np.ones(len(rows), dtype=bool)
    people = np.flatnonzero(~kept)
    people = people[np.argsort(np.isnan(rows.value[people]), kind="stable")]
    # A dimension with as many labels as there are causes is their code.
    others = [
        figures.spread(d, d.labels).where(people)
        for d, _ in figures.meanings
        if d.role == PARTS or (d.role == EXTRA and len(d.labels.present()) < len(causes))
    ]
    groups = zipped(Coded(range(len(rows)), rows.where(people).groups()), *others).codes
    kept[people[first_of_each(groups)]] = True
    return kept


def _extras(layout: Layout, figures: Figures) -> list[Extra]:
    table, extras = layout.table, []
    for d in layout.dimensions:
        if d.role in (EXTRA, PARTS, SECTION, "unit") or (d.role == MIXED and not d.runs_across):
            labels = figures.spread(d, last_lines(table) if d.role == SECTION else d.labels)
            is_chosen = d.role == PARTS and d.column in layout.columns.chosen
            extras.append(Extra(d.name, labels, d.role == PARTS, is_chosen))
    first = int(figures.column.min())
    for at in (at for at in layout.columns.figures if at < first):  # they may be codes
        column = table.body.column(at)
        if (table.body.value_kinds[column.codes] == NUMBER).all():
            extras.append(Extra(table.names[at], column.where(figures.row)))
    return extras


def _check_columns_differ(layout: Layout, rows: TidyRows) -> None:
    groups = rows.groups()
    firsts = first_of_each(groups)[groups]
    is_twin = (rows.row == rows.row[firsts]) & (rows.column != rows.column[firsts])
    is_twin &= np.isfinite(rows.value + rows.value[firsts])
    if not is_twin.any():
        return
    at = int(is_twin.argmax())
    numbers = layout.table.body.column_numbers.tolist()
    one, other = (layout.table.names[numbers.index(rows.column[i])] for i in (firsts[at], at))
    if one == other:
        one, other = (f"column {column_letters(int(rows.column[i]))}" for i in (firsts[at], at))
    problem = f"{one[:40]!r} and {other[:40]!r} seem to hold the same thing: leave one out"
    raise question(rows.file, problem, "column", [f"{one}=ignore", f"{other}=ignore"])
