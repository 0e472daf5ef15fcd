"""The grid of cells that every way of saving a table is read into."""

import math
import unicodedata
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import accumulate, chain
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.types import Ints
from data.files.inputs import InputFile

Cell = str | int | float | date
"""Trimmed text ('' if empty), or a number or day that the file stores as such."""

Row = tuple[int, list[Cell]]
"""A row's number, as an editor shows it, and its cells from column A to the last filled one."""

_PLAIN_CHARACTERS = {
    **dict.fromkeys(map(ord, "\u00a0\u2007\u202f\u2009\u3000\n\r\t"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad\0")),
    # Full-width forms only: NFKC would also turn the footnote mark of "2020¹" into a digit.
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
}


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows that hold each distinct cell once, which keeps a long table small and quick to read."""

    values: list[Cell]
    """The first is the blank one."""
    codes: NDArray[np.int32]
    """The cells of all rows in a run, as positions in `values`."""
    lengths: NDArray[Any]
    numbers: NDArray[Any]
    """Both are whole numbers, and those of a long text take four bytes each."""

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def _starts(self) -> Ints:
        return np.asarray(np.cumsum(self.lengths) - self.lengths)

    def __getitem__(self, position: int) -> Row:
        return self._row(position, self._starts[position])

    def __iter__(self) -> Iterator[Row]:
        """The first rows come at once, however many follow."""
        return map(self._row, range(len(self)), accumulate(map(int, self.lengths), initial=0))

    def _row(self, position: int, start: int) -> Row:
        codes = self.codes[start:][: self.lengths[position]]
        return int(self.numbers[position]), [self.values[code] for code in codes.tolist()]

    def inner_cells(self, column: int) -> list[Cell]:
        """The distinct cells of a column, in the rows that go on beyond it."""
        codes = self.codes[self._starts[self.lengths > column + 1] + column]
        return [self.values[code] for code in pd.unique(codes).tolist()]


@dataclass(frozen=True)
class Grid:
    file: InputFile
    kind: str
    """How the file was saved, in words for people."""
    rows: Rows
    """Without the empty ones, which show as gaps in the numbers."""
    sheet: str = ""
    hidden: bool = False
    title: str = ""
    """What the file says about the table outside its cells, one statement to a line."""
    headed: bool = False
    """The format guarantees that the first row holds the headings and the others hold data."""


def rows_of(file: InputFile, records: Iterable[tuple[int, Sequence[object]]]) -> Rows:
    """Numbered records as rows of cells, within the file's limits."""
    known, size = _Codes(), 0
    codes, lengths, numbers = array("i"), array("q"), array("q")
    for number, values in records:
        row = list(map(known.__getitem__, values))
        size += len(row)
        while row and not row[-1]:
            row.pop()
        if row:
            codes.fromlist(row)
            lengths.append(len(row))
            numbers.append(number)
        if size > file.limits.cells or len(numbers) > file.limits.held_rows:
            file.check_extent(len(numbers), size)
    return Rows(known.cells, np.asarray(codes), np.asarray(lengths), np.asarray(numbers))


def rows_of_texts(columns: Sequence[NDArray[np.object_]], first_number: int) -> Rows:
    """As `rows_of` does, for whole columns of texts at once. A cell may be listed twice."""
    values: list[Cell] = [""]
    codes = np.empty((len(columns[0]), len(columns)), np.int32)
    for at, texts in enumerate(columns):
        found, distinct = _distinct_objects(texts)
        every = "".join(distinct)
        is_plain = every.isascii() and every.isprintable()
        cells = list(map(str.strip if is_plain else cell_of, distinct))
        places = np.arange(len(cells), dtype=np.int32) + len(values)
        codes[:, at] = (places if all(cells) else places * list(map(bool, cells)))[found]
        values += cells
    if codes[:, -1].all():
        lengths = np.full(len(codes), codes.shape[1], np.int32)
        return Rows(
            values, codes.ravel(), lengths, np.arange(len(codes), dtype=np.int32) + first_number
        )
    is_inside = np.logical_or.accumulate(codes[:, ::-1] != 0, axis=1)[:, ::-1]
    lengths = is_inside.sum(axis=1)
    return Rows(
        values, codes[is_inside], lengths[lengths > 0], np.flatnonzero(lengths) + first_number
    )


def _distinct_objects(texts: NDArray[np.object_]) -> tuple[Ints, list[str]]:
    """The parser makes one object of a column's equal texts, so their addresses tell them apart."""
    found, addresses = pd.factorize(np.frombuffer(texts.tobytes(), np.intp))
    positions = np.empty(len(addresses), np.intp)
    positions[found] = np.arange(len(found))
    return found, texts[positions].tolist()


def joined(parts: Sequence[Rows]) -> Rows:
    """One beneath the other. The parts are used up."""
    found, distinct = pd.factorize(np.fromiter(chain(*(part.values for part in parts)), object))
    ends = np.cumsum([len(part.values) for part in parts])
    renumbered = np.split(found.astype(np.int32), ends[:-1])
    for new, part in zip(renumbered, parts, strict=True):
        part.codes[:] = new.take(part.codes)
    return Rows(
        distinct.tolist(),
        np.concatenate([part.codes for part in parts]),
        np.concatenate([part.lengths for part in parts], dtype=np.int32),
        np.concatenate([part.numbers for part in parts], dtype=np.int32),
    )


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


class _Codes(dict[object, int]):
    """For a value as the file has it, the position of its cell in `cells`."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.cells: list[Cell] = [""]

    def __missing__(self, value: object) -> int:
        cell = cell_of(value)
        if (code := self.setdefault(cell, len(self.cells))) == len(self.cells):
            self.cells.append(cell)
        if not isinstance(value, float):  # every NaN would be a key of its own
            self[value] = code
        return code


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
