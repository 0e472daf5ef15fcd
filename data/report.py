"""What was understood of some files, and what was not, for people to check and correct."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.errors import LifeshockError
from core.notes import Note
from core.provenance import Place
from core.types import Array, Ints
from data.dataset_info import Dataset
from data.grids.grid import Grid
from data.places.names import named_after
from data.tables.tidy import Period, SexLabel, TidyRows

FIGURE_COLUMNS = ("place", "measure", "cause", "year", "start", "end", "sex", "age", "value")


class ColumnRole(NamedTuple):
    """What a column, or a row of headings, was taken for."""

    name: str
    """As `--column` takes it."""
    role: str
    """As `--column` would say it; `extra` is a further dimension, which `--where` can narrow."""
    column: int | None
    row: int | None
    examples: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class FiguresUsed:
    """New, not cumulative, and before unknown ages are spread. By sex: periods × ages."""

    place: Place | None
    measure: str
    cause: str
    periods: Sequence[Period]
    ages: Sequence[int | None]
    """The first age of each group; None if unknown, or if the table has no ages."""
    values: Mapping[SexLabel, Array]
    """NaN where there is no figure, or where it is not used."""


@dataclass
class SheetReport:
    """One sheet, or one file that has no sheets."""

    name: str
    grid: Grid | None = None
    format: str = ""
    columns: list[ColumnRole] = field(default_factory=list)
    cells_used: tuple[Ints, Ints] = (np.zeros(0, np.int64), np.zeros(0, np.int64))
    """Row numbers and columns."""
    rows: list[TidyRows] = field(default_factory=list)
    used: list[FiguresUsed] = field(default_factory=list)
    problem: LifeshockError | None = None
    personal: bool = False
    """It has a row for each person, so `grid` holds its headings only and no cell may be shown."""


@dataclass
class ReadReport:
    datasets: list[Dataset] = field(default_factory=list)
    sheets: list[SheetReport] = field(default_factory=list)
    passed_over: list[Note] = field(default_factory=list)
    """The files, sheets and places that were not used, each with its cause."""
    problem: LifeshockError | None = None

    def pass_over(self, what: str, name: str, refusal: str) -> None:
        """A refusal is quoted with its remedy, so this is no note for a briefing."""
        self.passed_over.append(Note(f"{what} passed over", refusal, "housekeeping", subject=name))

    def place_of(self, sheet: SheetReport, used: FiguresUsed) -> Place:
        """A table that names no place is about that of the table that it was paired with."""
        if used.place:
            return used.place
        places = {d.place for d in self.datasets if sheet.name in d.source.name}
        return places.pop() if len(places) == 1 else named_after(sheet.name)

    def figures(self) -> pd.DataFrame:
        """One row for each figure that was used."""
        parts = [
            part
            for sheet in self.sheets
            for used in sheet.used
            for part in _columns(used, self.place_of(sheet, used))
        ]
        if not parts:
            return pd.DataFrame(columns=list(FIGURE_COLUMNS))
        columns = zip(FIGURE_COLUMNS, map(np.concatenate, zip(*parts, strict=True)), strict=True)
        frame = pd.DataFrame({name: pd.Series(own, dtype=own.dtype) for name, own in columns})
        return frame.astype(dict.fromkeys(("place", "measure", "cause", "sex"), "str"))


def _columns(used: FiguresUsed, place: Place) -> Iterator[tuple[NDArray[Any], ...]]:
    """Those of `FIGURE_COLUMNS`, for each sex."""
    years = np.array([p.middle.year for p in used.periods])
    starts, ends = (
        np.array([None if p.kind == "year" else str(p[side]) for p in used.periods], dtype=object)
        for side in (0, 1)
    )
    ages = np.array(used.ages, dtype=object)
    for sex, values in used.values.items():
        period, age = np.nonzero(np.isfinite(values))
        labels = np.array([place.name, used.measure, used.cause or "all", sex], dtype=object)
        *about, sexes = labels[:, None].repeat(len(period), axis=1)
        times = years[period], starts[period], ends[period]
        yield *about, *times, sexes, ages[age], values[period, age]
