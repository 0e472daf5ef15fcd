"""What the user can say about a file that the file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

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
LABEL_ROLES = (
    *("place", "region", "year", "age", "sex", "date", "start", "end", "week", "month", "quarter"),
    *("day", "cause", "measure", "sum", "ignore"),
)
FIGURE_ROLES = ("deaths", "population", "exposure", "rates", "qx", "covid", "expected")
ROLES = (*FIGURE_ROLES, *LABEL_ROLES)
"""What a column can be said to hold."""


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
    cause: str | None = None
    """What a dated table without causes counts: `all`, `covid`, or any cause's name."""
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
