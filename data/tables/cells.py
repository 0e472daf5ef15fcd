"""A rectangle of cells, in which each distinct cell is looked at only once."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.types import Ints, Mask
from data.grids.grid import Grid
from data.tables.coded import Coded, looked_up
from data.tables.labels.vocabulary import spellings

BLANK, NUMBER, SIGN, TEXT = range(4)
DASHES = frozenset("-–—−")
_SIGNS = {".", "..", "...", "....", "…", ":", "x", "*", "**", "/", "//", "?", *DASHES}
_SIGNS |= spellings("no_figure")
_OTHER_SIGN = re.compile(r"\[[a-z]{1,3}\]|: ?[a-z]{1,3}|< ?(3|5|10)")
FLAGGED_NUMBER = re.compile(
    r"[*(\[]?([-+−]?[.,]?\d(?:[\d.,'’ ]*\d)?\.?(?:[eE][-+]?\d+)?)[)\]]?"
    r"(?: ?(?:[*†¹²³⁰⁴-⁹]+|[(\[][^()\[\]]{1,12}[)\]])| [bcdefprsu]{1,3}|[eprEPR])?",
    re.ASCII,
)
_WITH_COMMA = re.compile(r"[0-9]{1,15},[0-9]{1,20}")
_ROWS_AT_ONCE = 10_000
_DATE = re.compile(r"\d{1,4}\.\d\d?\.(\d\d|\d{4})?")


def is_sign(text: str) -> bool:
    """Whether a cell stands in for a figure that is missing, withheld or nil."""
    return text.casefold() in _SIGNS or _OTHER_SIGN.fullmatch(text) is not None


def kind_of(cell: Hashable) -> int:
    """
    >>> [kind_of(cell) for cell in ("", "1 234 p", "..", "31.12.2020", "85+")]
    [0, 1, 2, 3, 3]
    """
    if not isinstance(cell, str):
        return NUMBER if isinstance(cell, int | float) else TEXT
    if cell.replace(".", "", 1).isdecimal() or _WITH_COMMA.fullmatch(cell):
        return NUMBER
    if not cell:
        return BLANK
    if len(cell) < 40 and FLAGGED_NUMBER.fullmatch(cell) and not _DATE.fullmatch(cell):
        return NUMBER
    return SIGN if is_sign(cell) else TEXT


@dataclass(frozen=True, eq=False)
class Cells:
    values: Sequence[Hashable]
    """The distinct cells; the first is the blank one."""
    value_kinds: Ints
    codes: NDArray[np.int32]
    """Rows × columns, of positions in `values`."""
    row_numbers: Ints
    column_numbers: Ints
    """Both as in the grid."""

    @staticmethod
    def of(grid: Grid) -> "Cells":
        rows = grid.rows
        shape = len(rows), int(rows.lengths.max())
        grid.file.check_extent(len(rows), shape[0] * shape[1])
        # Column after column, as nearly all that follows works on columns.
        codes = np.zeros(shape, dtype=np.int32, order="F")
        done = 0
        for at in range(0, len(rows), _ROWS_AT_ONCE):
            piece, lengths = codes[at : at + _ROWS_AT_ONCE], rows.lengths[at : at + _ROWS_AT_ONCE]
            own = rows.codes[done : (done := done + int(lengths.sum()))]
            if len(own) == piece.size:
                piece[:] = own.reshape(piece.shape)
            else:
                piece[np.arange(shape[1]) < lengths[:, None]] = own
        columns: NDArray[Any] = np.arange(shape[1], dtype=np.int32)
        return Cells(rows.values, _kinds(rows.values), codes, rows.numbers, columns)

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    def kinds(self) -> Ints:
        return self._kinds

    @cached_property
    def _kinds(self) -> Ints:
        kinds = looked_up(self.value_kinds, self.codes.ravel("F")).reshape(
            self.codes.shape, order="F"
        )
        kinds.flags.writeable = False
        return kinds

    def row(self, position: int) -> list[Hashable]:
        return [self.values[code] for code in self.codes[position].tolist()]

    def column(self, position: int) -> Coded[Hashable]:
        if position not in self._columns:
            self._columns[position] = Coded(self.values, self.codes[:, position])
        return self._columns[position]

    def filled_in(self, position: int) -> list[Hashable]:
        """The distinct cells of a column but the blank one, in the order of the rows."""
        if position not in self._filled:
            self._filled[position] = [self.values[at] for at in self.column(position).used if at]
        return self._filled[position]

    @cached_property
    def _filled(self) -> dict[int, list[Hashable]]:
        return {}

    @cached_property
    def _columns(self) -> dict[int, Coded[Hashable]]:
        """A column remembers which values it holds."""
        return {}

    def rows_at(self, kept: Mask | Ints | slice) -> "Cells":
        kept = _as_run(kept)
        codes = self.codes[kept] if isinstance(kept, slice) else np.asfortranarray(self.codes[kept])
        rows = replace(self, codes=codes, row_numbers=self.row_numbers[kept])
        return self._sharing_kinds(rows, kept) if isinstance(kept, slice) else rows

    def columns_at(self, kept: Mask | Ints | slice) -> "Cells":
        kept = _as_run(kept)
        own = replace(self, codes=self.codes[:, kept], column_numbers=self.column_numbers[kept])
        return self._sharing_kinds(own, slice(None), kept) if isinstance(kept, slice) else own

    def _sharing_kinds(self, part: "Cells", *at: slice) -> "Cells":
        """Kinds that are worked out already serve a rectangle within these cells too."""
        if "_kinds" in vars(self):
            vars(part)["_kinds"] = self._kinds[at]
        return part

    def with_column(self, position: int, column: Coded[Hashable]) -> "Cells":
        """In place of that column, or after the last."""
        own = column.compact()
        is_blank = np.array([value == "" for value in own.values], dtype=bool)
        new = np.where(is_blank[own.codes], 0, own.codes + len(self.values)).astype(np.int32)
        codes = np.column_stack([self.codes[:, :position], new, self.codes[:, position + 1 :]])
        numbers = np.append(self.column_numbers, 0)[: codes.shape[1]]
        kinds = np.append(self.value_kinds, _kinds(own.values))
        return Cells([*self.values, *own.values], kinds, codes, self.row_numbers, numbers)


def in_each_row(cells: Mask) -> Ints:
    """How many are set. Counting in few bytes is several times as fast."""
    return np.asarray(cells.sum(axis=1, dtype=np.min_scalar_type(cells.shape[1])))


def _as_run(kept: Mask | Ints | slice) -> Mask | Ints | slice:
    """Neighbours can be taken without a copy."""
    if isinstance(kept, slice) or not len(kept):
        return kept
    at = np.flatnonzero(kept) if kept.dtype == bool else kept
    is_run = len(at) and 0 <= at[0] == at[-1] + 1 - len(at) and (at[1:] > at[:-1]).all()
    return slice(at[0], at[-1] + 1) if is_run else kept


def _kinds(values: Sequence[Hashable]) -> Ints:
    return np.fromiter(map(kind_of, values), np.int8, len(values))
