"""The grid of cells that every way of saving a table is read into."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from numbers import Real

from data.files.inputs import InputFile

Cell = str | int | float | date
"""Trimmed text ('' if empty), or a number or day that the file stores as such."""

Row = tuple[int, list[Cell]]
"""A row's number, as an editor shows it, and its cells from column A to the last filled one."""

_MOST_SHARED = 500_000
_PLAIN_CHARACTERS = {
    **dict.fromkeys(map(ord, "\u00a0\u2007\u202f\u2009\u3000\n\r\t"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad\0")),
    # Full-width forms only: NFKC would also turn the footnote mark of "2020¹" into a digit.
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
}


@dataclass(frozen=True)
class Grid:
    file: InputFile
    kind: str
    """How the file was saved, in words for people."""
    rows: list[Row]
    """Without the empty ones, which show as gaps in the numbers."""
    sheet: str = ""
    hidden: bool = False
    title: str = ""
    """What the file says about the table outside its cells, one statement to a line."""
    headed: bool = False
    """The format guarantees that the first row holds the headings and the others hold data."""


def rows_of(file: InputFile, records: Iterable[tuple[int, Sequence[object]]]) -> list[Row]:
    """Numbered records as rows of cells, within the file's limits."""
    rows: list[Row] = []
    cells, size = _Cells(), 0
    for number, values in records:
        row = list(map(cells.__getitem__, values))
        size += len(row)
        while row and row[-1] == "":
            row.pop()
        if row:
            rows.append((number, row))
        if size > file.limits.cells or len(rows) > file.limits.held_rows:
            file.check_extent(len(rows), size)
    return rows


def most_cells(file: InputFile, size: int) -> int:
    """How many cells so many bytes may unfold into, where a format can say "repeat this"."""
    return min(file.limits.cells, 1_000_000 + 100 * size)


def check_unfolded(file: InputFile, size: int, rows: int, cells: int) -> None:
    file.check_extent(rows, cells)
    if cells > most_cells(file, size):
        raise file.error(
            f"it unfolds into {cells:,} cells, which so small a file can only fill by repeating "
            "itself: save the table alone, as CSV"
        )


class _Cells(dict[object, Cell]):
    """One object for each distinct value keeps a long table small and quick to read."""

    def __missing__(self, value: object) -> Cell:
        cell = cell_of(value)
        if len(self) < _MOST_SHARED and not isinstance(value, bool):
            self[value] = cell
        return cell


def cell_of(value: object) -> Cell:
    """
    >>> cell_of(" ２０２０¹ "), cell_of(3.0), cell_of(0.125), cell_of(None)
    ('2020¹', 3, 0.125, '')
    """
    if isinstance(value, str):
        if value.isascii() and value.isprintable():
            return value.strip()
        return unicodedata.normalize("NFC", value.translate(_PLAIN_CHARACTERS)).strip()
    if isinstance(value, Real):
        number = float(value)
        if not math.isfinite(number):
            return "" if math.isnan(number) else str(number)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    return "" if value is None else cell_of(str(value))


def address(number: int, column: int) -> str:
    """A cell's name in a spreadsheet.

    >>> address(7, 0), address(12, 27)
    ('A7', 'AB12')
    """
    return f"{column_letters(column)}{number}"


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
