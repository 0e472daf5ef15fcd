"""The tidy rows of one sheet, from all its tables, with the report of how it was read."""

import numpy as np

from core.errors import LifeshockError
from data.datasets.annual import with_dates_as_years
from data.datasets.running_totals import with_counts_settled
from data.file_options import FileOptions
from data.files import UnknownFormatError
from data.formats import FORMATS
from data.formats.format import ANY_TABLE, Format
from data.grids.grid import Grid
from data.report import SheetReport
from data.tables.cause_columns import with_causes_across
from data.tables.column_roles import column_roles
from data.tables.finding import tables_in
from data.tables.layout import layout_of
from data.tables.table import Table
from data.tables.tidying import tidy_rows
from data.tidy import TidyRows, concatenated


def rows_of_sheet(
    grid: Grid, options: FileOptions, sheet: SheetReport, passed_over: list[str]
) -> TidyRows:
    """A side table that cannot be read is named and passed over; a main table must be read."""
    tables = tables_in(grid)
    main = max(tables, key=lambda table: len(table) * table.body.width)
    parts, problems = [], []
    for table in tables:
        try:
            known = next((known for known in FORMATS if known.fits(table)), ANY_TABLE)
            own = options.over(known.defaults)
            parts.append(_rows(table, known, own, sheet, is_shown=table is main))
        except LifeshockError as error:
            is_main = table.names == main.names
            if is_main and not isinstance(error, UnknownFormatError):
                raise
            problems.append((not is_main, table, error))
    if not parts:
        raise min(problems, key=lambda problem: problem[0])[2]
    passed_over += [
        f"The table at row {table.headings[0].number} is left out: {error}"
        for _, table, error in problems
    ]
    read = concatenated(parts)
    rows = with_dates_as_years(read, own)
    if len(rows) < len(read):
        _unmark_dropped(sheet, read, rows)
    rows = with_counts_settled(rows, own)
    if len(rows.sex.present()) > 1 and len(parts) > 1:  # each of the stacked tables has its own
        sheet.columns = [role._replace(role=role.role.split()[0]) for role in sheet.columns]
    sheet.rows, sheet.notes = [rows], list(rows.source.notes)
    return rows


def _unmark_dropped(sheet: SheetReport, before: TidyRows, after: TidyRows) -> None:
    numbers, columns = sheet.cells_used
    width = int(max(columns.max(initial=0), before.column.max())) + 1
    dropped = np.setdiff1d(before.row * width + before.column, after.row * width + after.column)
    kept = ~np.isin(numbers * width + columns, dropped)
    sheet.cells_used = numbers[kept], columns[kept]


def _rows(
    table: Table, known: Format, options: FileOptions, sheet: SheetReport, is_shown: bool
) -> TidyRows:
    table = with_causes_across(known.prepare(table))
    if not len(table):
        raise table.file.unknown("it has no rows for a country or a region")
    layout = layout_of(table, options)
    sheet.format = known.name if is_shown else sheet.format
    try:
        rows, cells, extras = tidy_rows(layout, options, known.source)
    except LifeshockError:
        sheet.columns = column_roles(layout, None, []) if is_shown else sheet.columns
        raise
    sheet.columns = column_roles(layout, rows, extras) if is_shown else sheet.columns
    numbers, columns = sheet.cells_used
    sheet.cells_used = np.append(numbers, cells[0]), np.append(columns, cells[1])
    return known.finish(rows)
