"""Tidy rows: every figure of a table with its place, time, sex, age, cause, measure and cell."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from core.notes import Note
from core.provenance import Place, Source
from core.types import Array, Ints, Mask, Sex
from data.files.inputs import InputFile
from data.grids.grid import address
from data.options import CountedAt, Measure
from data.sources import OWN, combined, noted
from data.tables.coded import Coded, chained, first_of_each, group_numbers, has_repeats, keeps_all

SexLabel: TypeAlias = Sex | Literal["unknown"]
PeriodKind: TypeAlias = Literal[
    "year", "quarter", "month", "week", "date", "start", "end", "unknown"
]

ALL_CAUSES = ""
COVID = "covid"
LABELS = ("place", "period", "sex", "age", "cause", "measure", "cumulative", "counted_at")


class Period(NamedTuple):
    first: date
    last: date
    kind: PeriodKind
    """A `date` may be a day, or stand for a week or month; `start` and `end` say for which."""

    @property
    def middle(self) -> date:
        return self.first + (self.last - self.first) / 2

    @staticmethod
    def of_year(year: int) -> "Period":
        return Period(date(year, 1, 1), date(year, 12, 31), "year")


class AgeGroup(NamedTuple):
    kind: Literal["plain", "closed", "open", "over", "rest", "total", "unknown"]
    """`plain` is a bare number, `over` is "> n", and `rest` is all ages above the others."""
    start: int = 0
    end: int = 0
    """The first age after a closed group."""

    @property
    def has_start(self) -> bool:
        return self.kind in ("plain", "closed", "open", "over")


ALL_AGES, UNKNOWN_AGE = AgeGroup("total"), AgeGroup("unknown")


@dataclass(frozen=True, eq=False)
class TidyRows:
    file: InputFile
    source: Source
    place: Coded[Place | None]
    """None where nothing names the place."""
    period: Coded[Period]
    sex: Coded[SexLabel]
    age: Coded[AgeGroup]
    cause: Coded[str]
    """`ALL_CAUSES`, `COVID`, or the label as the table writes it."""
    measure: Coded[str]
    """deaths, population, exposure, rates, qx, ex or expected."""
    cumulative: Coded[bool | None]
    """None where the table does not say."""
    counted_at: Coded[CountedAt | None]
    value: Array
    """In persons, or per person; NaN where the cell is blank or suppressed."""
    row: Ints
    column: Ints
    cause_is_assumed: bool = False
    """Nothing says whether these deaths are from all causes."""
    bounds: Array | None = None
    """Rows × 2: the least and the most that a suppressed count can be, and NaN for any other."""

    def __len__(self) -> int:
        return len(self.value)

    def where(self, kept: Mask | Ints | slice) -> "TidyRows":
        if keeps_all(kept):
            return self
        if isinstance(kept, np.ndarray) and kept.dtype.kind == "b":
            kept = np.flatnonzero(kept)  # a mask would be searched for each column again
        return self._taken(kept)

    def _taken(self, kept: Mask | Ints | slice, **shared: Hashable) -> "TidyRows":
        """`shared` are labels that all the kept rows are known to have."""
        value = self.value[kept]
        zeros = np.zeros(len(value), np.int8)
        labels: dict[str, Any] = {}
        for name in LABELS:
            own = getattr(self, name)
            values = [shared[name]] if name in shared else own.values
            labels[name] = Coded(values, zeros) if len(values) == 1 else own.where(kept)
        labels["bounds"] = None if self.bounds is None else self.bounds[kept]
        return replace(self, value=value, row=self.row[kept], column=self.column[kept], **labels)

    def split(self, label: str) -> Iterator[tuple[Any, "TidyRows"]]:
        """The rows of each place, measure or other label in turn."""
        own: Coded[Any] = getattr(self, label).compact()
        if len(own.values) == 1:
            yield own.values[0], self
            return
        for value, kept in zip(own.values, own.positions(), strict=True):
            yield value, self._taken(kept, **{label: value})

    def groups(self) -> Ints:
        """Equal for rows that have all their labels in common."""
        return group_numbers((getattr(self, name) for name in LABELS), len(self))

    def has_repeats(self) -> bool:
        return has_repeats((getattr(self, name) for name in LABELS), len(self))

    def refuse_negatives(self) -> None:
        if (negative := self.value < 0).any():
            problem = "a value is negative: correct it or leave it empty"
            raise self.error(problem, int(negative.argmax()))

    def limits(self) -> Array:
        """Rows × 2: the bounds, or else the value twice."""
        values = np.column_stack([self.value, self.value])
        return values if self.bounds is None else np.where(self.bounds >= 0, self.bounds, values)

    def summed(self) -> "TidyRows":
        """Rows with the same labels added up. A sum keeps the cell of its first part."""
        groups = self.groups()
        sums = np.bincount(groups, self.value).astype(float)
        bounds = None
        if self.bounds is not None:
            bounds = np.column_stack(
                [np.bincount(groups, side) for side in self.limits().T]
            ).astype(float)
            bounds[bounds[:, 0] == bounds[:, 1]] = np.nan
        return replace(self.where(first_of_each(groups)), value=sums, bounds=bounds)

    def noted(self, *notes: Note) -> "TidyRows":
        return replace(self, source=noted(self.source, *notes))

    def credited(self) -> Source:
        """A source that nothing names goes by its file."""
        return (
            replace(self.source, name=self.file.name)
            if self.source.name == OWN.name
            else self.source
        )

    def cell(self, position: int) -> str:
        return f"cell {address(int(self.row[position]), int(self.column[position]))}"

    def error(self, problem: str, position: int) -> Exception:
        return self.file.error(problem, int(self.row[position]))


def concatenated(parts: Sequence[TidyRows]) -> TidyRows:
    """Under the first one's file and source, with the notes and doubts of all."""
    if len(parts) == 1:
        return parts[0]
    labels = {name: chained([getattr(part, name) for part in parts]) for name in LABELS}
    arrays = {
        name: np.concatenate([getattr(part, name) for part in parts])
        for name in ("value", "row", "column")
    }
    if any(part.bounds is not None for part in parts):
        arrays["bounds"] = np.concatenate(
            [np.full((len(p), 2), np.nan) if p.bounds is None else p.bounds for p in parts]
        )
    source = combined([part.source for part in parts])
    return replace(parts[0], source=source, **labels, **arrays)  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class AgeTable:
    """One annual measure of one place, as one file gives it (by sex: years × ages)."""

    file: str
    place: Place | None
    source: Source
    measure: Measure
    ages: Ints
    years: Ints
    values: Mapping[Sex, Array]
    counted_at: CountedAt | None = None
    on_old_territory: Mapping[Sex, Array] | None = None
    """1 January populations within the borders of the year before, where those differ."""
    folder: str = ""
    workbook: InputFile | None = None
    sheet: str = ""
    """Both are set where the table is one sheet of several."""


def is_absurd(values: Array) -> Mask:
    """No count or rate is like that, and the arithmetic would overflow."""
    size = np.abs(values)
    return (size > 1e12) | ((size > 0) & (size < 1e-12))
