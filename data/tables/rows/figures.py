"""The cells of a table that hold figures, each with what all its labels say."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import attrgetter
from typing import Any, TypeVar

from core.types import Ints, Mask
from data.tables.coded import Coded, chosen, zipped
from data.tables.labels.meanings import Meaning
from data.tables.labels.times import Time
from data.tables.layout.dimensions import Dimension
from data.tables.table import Table

U = TypeVar("U", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Figures:
    table: Table
    figure_columns: Ints
    """Their positions in the table."""
    meanings: Sequence[tuple[Dimension, Coded[Meaning]]]
    """In order of precedence."""
    row: Ints
    across: Ints
    """For each figure, its position among the rows, and among the columns of figures."""

    def __len__(self) -> int:
        return len(self.row)

    @property
    def column(self) -> Ints:
        return self.figure_columns[self.across]

    def cells(self) -> Coded[Hashable]:
        return self._cells

    @cached_property
    def _cells(self) -> Coded[Hashable]:
        body = self.table.body
        if len(self) == len(body) * len(self.figure_columns):  # all of them, row by row
            return Coded(body.values, body.codes[:, self.figure_columns].ravel())
        return Coded(body.values, body.codes[self.row, self.column])

    def where(self, kept: Mask) -> "Figures":
        return self if kept.all() else replace(self, row=self.row[kept], across=self.across[kept])

    def spread(self, dimension: Dimension, labels: Coded[U]) -> Coded[U]:
        return labels.where(self.across if dimension.runs_across else self.row)

    def said(self, field: str) -> Coded[Any]:
        """A field of `Meaning`, from the first dimension that gives it; else None."""
        found: Coded[Any] = Coded.constant(None, len(self))
        for own in self._saying(field):
            # "Persons" may be a unit, so a sex that is named anywhere outranks it.
            is_open = found.mask(lambda value: value is None)
            if field == "sex":
                is_open |= found.mask(lambda sex: sex == "both") & own.mask(bool)
            found = own if is_open.all() else chosen(is_open, own, found)
        return found

    def times(self, *roles: str) -> Coded[Time | None]:
        """What the dimensions of these roles say; with no roles, all but a start and an end."""
        meanings = [
            (dimension, meaning)
            for dimension, meaning in self.meanings
            if (dimension.role in roles if roles else dimension.role not in ("start", "end"))
        ]
        parts = replace(self, meanings=meanings)._saying("time")
        # "Month: total" beside the years leaves them whole.
        parts = [part for part in parts if part.present() != [Time(total=True)]] or parts
        if any(map(_vary, parts)):
            parts = [part for part in parts if not _is_one_date(part)]
        return zipped(*parts).map(_joined) if parts else Coded.constant(None, len(self))

    def row_and_heading(self, position: int) -> tuple[int, str]:
        column = self.figure_columns[self.across[position]]
        return int(self.table.body.row_numbers[self.row[position]]), self.table.names[column]

    def _saying(self, field: str) -> list[Coded[Any]]:
        return [
            self.spread(dimension, meanings.map(attrgetter(field)))
            for dimension, meanings in self.meanings
            if any(getattr(meaning, field) is not None for meaning in meanings.values)
        ]


def _vary(times: Coded[Time | None]) -> bool:
    """Several times that each know their year."""
    return sum(bool(time and time.year) for time in times.present()) > 1


def _is_one_date(times: Coded[Time | None]) -> bool:
    """Beside times that vary, that is the day of publication."""
    first, *others = times.present()
    return not others and bool(first and first.is_date)


def _joined(times: tuple[Time | None, ...]) -> Time | None:
    """A whole date outranks a year beside it, which may be that of its week."""
    given = sorted(filter(None, times), key=lambda time: not time.is_date)
    if given and given[0].is_date:
        return reduce(Time.joined, given)._replace(last_year=None, total=None)
    return reduce(Time.joined, given) if given else None
