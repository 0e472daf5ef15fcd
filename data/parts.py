"""What readers take and what they give."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias, get_args

import numpy as np

from core.provenance import Place, Source
from core.series import Series
from core.types import Array, Ints, Mask, Sex

Measure: TypeAlias = Literal["deaths", "exposure", "population", "rates"]
CountedAt: TypeAlias = Literal["start", "mid", "end"]

READ_CHOICES = {
    "population_date": get_args(CountedAt),
    "measure": get_args(Measure),
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy"),
    "cause": ("all", "covid"),
    "counts": ("new", "cumulative"),
}


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open."""

    population_date: CountedAt | None = None
    place: str = ""
    """The place of a file that holds only one, and does not name a country."""
    region_of: str = ""
    """The country that a file's regions belong to."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Heading → role, such as `age` or `deaths male`. `file.csv:heading` limits it to one file."""
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    cause: Literal["all", "covid"] | None = None
    counts: Literal["new", "cumulative"] | None = None
    measure: Measure | None = None
    """What the cells of a table hold, where neither its headings nor its name say."""
    # The rest hold texts as the user typed them; `file.csv:` before one limits it to that file.
    sheet: tuple[str, ...] = ()
    """The sheets of a workbook to read."""
    where: tuple[str, ...] = ()
    """`HEADING=VALUE`: the rows to keep."""
    value: tuple[str, ...] = ()
    """`TEXT=MEANING`: what a label stands for."""
    year: tuple[str, ...] = ()
    """The year of a file that gives none."""
    weeks: tuple[str, ...] = ()
    """`iso`, `us` or `january`."""

    def role_of(self, file: str, heading: str) -> str | None:
        wanted = {key.casefold(): role for key, role in self.columns.items()}
        return wanted.get(f"{file}:{heading}".casefold()) or wanted.get(heading.casefold())


@dataclass(frozen=True, eq=False)
class Part:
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


@dataclass
class Reading:
    """What was understood from one file."""

    file: str
    format: str
    parts: list[Part] = field(default_factory=list)
    series: list[Series] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)


def is_absurd(values: Array) -> Mask:
    """No count or rate is like that, and the arithmetic would overflow."""
    size = np.abs(values)
    return (size > 1e12) | ((size > 0) & (size < 1e-12))


def noted(source: Source, *notes: str) -> Source:
    return replace(source, notes=tuple(dict.fromkeys([*source.notes, *notes])))
