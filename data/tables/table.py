"""One table of a sheet: its headings and its body, apart from the text around it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.notes import Note
from core.types import Ints, Mask
from data.files.inputs import InputFile
from data.grids.grid import column_letters
from data.tables.cells import Cells
from data.tables.coded import Coded
from data.tables.labels.meanings import Meaning


class HeadingRow(NamedTuple):
    number: int
    cells: list[Hashable]
    """One for each column. A heading that spans columns stands in the first of them."""


@dataclass(frozen=True, eq=False)
class Table:
    file: InputFile
    headings: list[HeadingRow]
    """From the top down."""
    body: Cells
    sections: Coded[tuple[Hashable, ...]]
    """For each row, the lines above it that name its part of the table, as "Females" does."""
    caption: str = ""
    """The lines above this table only, where a sheet has several."""
    title: str = ""
    footer: str = ""
    sheet: str = ""
    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    """What a format knows the figures of a column to be, by its name."""
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.body)

    @cached_property
    def names(self) -> list[str]:
        """Each column's headings in one text; `column C` where it has none."""
        stacks = zip(*(row.cells for row in self.headings), strict=True)
        return [
            " ".join(str(cell) for cell in stack if cell != "")
            or f"column {column_letters(int(number))}"
            for stack, number in zip(stacks, self.body.column_numbers, strict=True)
        ]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {letters(name): at for at, name in reversed(list(enumerate(self.names)))}

    def position(self, *names: str) -> int | None:
        """The column with the first of these names, whatever its case and punctuation."""
        found = (self._positions.get(letters(name)) for name in names)
        return next((position for position in found if position is not None), None)

    def has(self, *names: str) -> bool:
        return all(self.position(name) is not None for name in names)

    def texts(self, *names: str) -> Coded[str]:
        """That column as text; blank if there is none."""
        position = self.position(*names)
        if position is None:
            return Coded.constant("", len(self))
        return self.body.column(position).map(lambda cell: str(cell).removesuffix(".0"))

    def where(self, kept: Mask | Ints) -> "Table":
        return replace(self, body=self.body.rows_at(kept), sections=self.sections.where(kept))

    def columns_at(self, positions: list[int]) -> "Table":
        headings = [row._replace(cells=[row.cells[i] for i in positions]) for row in self.headings]
        body = self.body.columns_at(np.array(positions, dtype=np.int64))
        return replace(self, headings=headings, body=body)

    def keeping(self, *names: str) -> "Table":
        """Those of these columns that it has."""
        return self.columns_at(sorted({p for n in names if (p := self.position(n)) is not None}))

    def with_column(self, name: str, cells: Coded[Hashable]) -> "Table":
        """Replace or add a column. Its cells may be a `Place`, a `Period` or an `AgeGroup`."""
        if (position := self.position(name)) is not None:
            return replace(self, body=self.body.with_column(position, cells))
        headings = [
            row._replace(cells=[*row.cells, name if row is self.headings[-1] else ""])
            for row in self.headings
        ]
        return replace(self, headings=headings, body=self.body.with_column(self.body.width, cells))

    def headed(self, meanings: Mapping[str, Meaning]) -> "Table":
        known = {letters(name): meaning for name, meaning in meanings.items()}
        return replace(self, meanings={**self.meanings, **known})

    def noted(self, note: Note) -> "Table":
        return replace(self, notes=(*self.notes, note))

    def error(self, problem: str, position: int) -> Exception:
        return self.file.error(problem, int(self.body.row_numbers[position]))


def letters(name: str) -> str:
    return "".join(c for c in name.casefold() if c.isalnum() or c in "+<*")
