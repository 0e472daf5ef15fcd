"""The tidy rows of one sheet, from all its tables, with the report of how it was read."""

import re
from collections.abc import Hashable
from dataclasses import replace
from itertools import islice

import numpy as np

from core.errors import LifeshockError
from data.datasets.annual import with_dates_as_years
from data.datasets.blocks import Block, blocks_of, check_unread, needless_rates, outdone
from data.datasets.series.running_totals import with_counts_settled
from data.files.inputs import UnknownFormatError
from data.formats import FORMATS
from data.formats.format import ANY_TABLE
from data.grids.grid import Grid
from data.options import FileOptions
from data.report import ColumnRole, ReadReport, SheetReport
from data.tables.cells import NUMBER
from data.tables.coded import Coded, first_of_each
from data.tables.labels.asides import Reason
from data.tables.labels.meanings import meaning_of
from data.tables.labels.places import place_named_in
from data.tables.labels.roles import EXTRA, MIXED
from data.tables.layout.columns import with_causes_across
from data.tables.layout.corrections import ignores_unexplained
from data.tables.layout.dimensions import SECTION, Layout, layout_of
from data.tables.locate.finding import tables_in
from data.tables.rows.account import Tally, account_note
from data.tables.rows.sex_totals import doubts_of_series
from data.tables.rows.tidying import Tidied, tidy_rows
from data.tables.table import Table
from data.tables.tidy import COVID, TidyRows, concatenated

_EXAMPLES, _CELLS_SEARCHED, _COVER_LINES = 3, 200, 5
_NUMBERED_SHEET = re.compile(r"(?i)(data|sheet|table) ?\d*")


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
    firsts, found = first_of_each(rows.column), {}
    by_sex = (rows.column[rows.sex.mask({sex}.__contains__)] for sex in rows.sex.present())
    is_by_row = sum(np.count_nonzero(np.bincount(own)) for own in by_sex) > len(firsts)
    for at in firsts.tolist():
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


def rows_of_sheet(
    grid: Grid, options: FileOptions, sheet: SheetReport, report: ReadReport
) -> TidyRows:
    tables = _Tables(options, sheet, report)
    parts = tables.read(blocks_of(_under_cover(tables_in(grid), report), options))
    read = concatenated(parts)
    rows = with_dates_as_years(read, tables.options_used)
    if len(rows) < len(read):
        _unmark_dropped(sheet, read, rows)
    rows = with_counts_settled(rows, tables.options_used)
    rows = rows.noted(*doubts_of_series(rows))
    if len(rows.sex.present()) > 1 and len(parts) > 1:  # each of the stacked tables has its own
        sheet.columns = [role._replace(role=role.role.split()[0]) for role in sheet.columns]
    sheet.rows = [rows.noted(*account_note(grid.file, tables.tallies))]
    return rows


def _under_cover(tables: list[Table], report: ReadReport) -> list[Table]:
    """A sheet with no title, and a name such as "Data1", is about the place on the cover."""
    first = tables[0]
    if first.title or not _NUMBERED_SHEET.fullmatch(first.sheet):
        return tables
    workbook = first.file.name.removesuffix(f"{first.sheet}]")
    cover = next(sheet for sheet in report.sheets if sheet.name.startswith(workbook))
    if not (cover.problem and cover.grid):
        return tables
    lines = [
        str(cell) for _, cells in islice(cover.grid.rows, _COVER_LINES) for cell in cells if cell
    ]
    place = place_named_in("\n".join(lines), "")
    return [replace(table, title=place.name) for table in tables] if place else tables


def _unmark_dropped(sheet: SheetReport, before: TidyRows, after: TidyRows) -> None:
    numbers, columns = sheet.cells_used
    width = int(max(columns.max(initial=0), before.column.max())) + 1
    dropped = np.setdiff1d(before.row * width + before.column, after.row * width + after.column)
    kept = ~np.isin(numbers * width + columns, dropped)
    sheet.cells_used = numbers[kept], columns[kept]


class _Tables:
    """A side table that cannot be read is named and passed over; a main table must be read."""

    def __init__(self, options: FileOptions, sheet: SheetReport, report: ReadReport) -> None:
        self.options, self.sheet, self.report = options, sheet, report
        self.options_used = options
        self.tallies: list[Tally] = []

    def read(self, blocks: list[Block]) -> list[TidyRows]:
        wanted = [block for block in blocks if not block.reason]
        main = max(wanted, key=lambda b: (b.is_chosen, len(b.table) * b.table.body.width)).table
        read, problems = list[tuple[Block, Tidied]](), list[tuple[Block, LifeshockError]]()
        for block in wanted:
            try:
                read.append((block, self._tidied(block.table, is_shown=block.table is main)))
            except LifeshockError as error:
                if block.table.names == main.names and not isinstance(error, UnknownFormatError):
                    raise
                problems.append((block, error))
        if not read:
            raise min(problems, key=lambda problem: problem[0].table.names != main.names)[1]
        for block, refusal in problems:
            if not ignores_unexplained(self.options):
                check_unread(block, refusal, [other for other, _ in read])
            self._set_aside(block, "unlike", str(refusal))
        for block in blocks:
            if block.reason:
                self._set_aside(block, block.reason, f"it is headed {block.name!r}.")
        for at in reversed(needless_rates([tidied.rows for _, tidied in read])):
            self._set_aside(read.pop(at)[0], "rate", "it has rates of no stated unit.")
        for at in reversed(outdone([b for b, _ in read], [tidied.rows for _, tidied in read])):
            self._set_aside(read.pop(at)[0], "chosen", "another was chosen.")
        self.tallies += [tidied.tally for _, tidied in read]
        cells = [tidied.cells_used for _, tidied in read]
        numbers, columns = map(np.concatenate, zip(*cells, strict=True)) if cells[1:] else cells[0]
        self.sheet.cells_used = numbers, columns
        return [tidied.rows for _, tidied in read]

    def _set_aside(self, block: Block, reason: Reason, why: str) -> None:
        where = block.where()
        self.tallies.append(block.tally(reason))
        name = f"the {where} of {self.sheet.name}"
        self.report.pass_over("table", name, f"The {where} is left out: {why}")

    def _tidied(self, table: Table, is_shown: bool) -> Tidied:
        sheet, known = self.sheet, next((f for f in FORMATS if f.fits(table)), ANY_TABLE)
        options = self.options_used = self.options.over(known.defaults)
        table = with_causes_across(known.prepare(table))
        if not len(table):
            raise table.file.unknown("it has no rows for a country or a region")
        layout = layout_of(table, options)
        sheet.format = known.name if is_shown else sheet.format
        try:
            tidied = tidy_rows(layout, options, known.source)
        except LifeshockError:
            sheet.columns = column_roles(layout, None, []) if is_shown else sheet.columns
            raise
        if is_shown:
            sheet.columns = column_roles(layout, tidied.rows, tidied.extras)
        if len(layout.table) < len(table):
            before, after = (
                int((own.body.columns_at(np.array(layout.columns.figures)).kinds() == NUMBER).sum())
                for own in (table, layout.table)
            )
            tidied.tally.set_aside["chosen"] += before - after
        return tidied._replace(rows=known.finish(tidied.rows))
