"""The three kinds of dataset, and what can be said of one without opening it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from core.causes.table import CauseTable
from core.dated.series import Series
from core.mortality.population import Population
from core.provenance import Place, Source
from core.types import Sex

Dataset: TypeAlias = Population | Series | CauseTable
SPLIT_YEARS = "split years"
"""The kind of the note on a table whose years do not end in December. Its figure `shift` is the
months from a calendar year to its namesake."""
ANNUAL_KINDS = ("annual", "structure", "approximate", "causes")
"""`structure` is a population without deaths, `approximate` a country's tables from `world`, and
`causes` a table of deaths by cause."""


@dataclass(frozen=True)
class DatasetInfo:
    kind: str
    """One of `ANNUAL_KINDS`, or else the cause of a short-term series."""
    place: Place
    source: Source
    description: str
    ages: str
    sexes: tuple[Sex, ...]
    years: tuple[int, ...]
    """Years with a life table, a population, or values of a series."""
    counted_years: tuple[int, ...]
    days: int
    """The length of a series' periods."""
    problem: str
    checksum: str
    load: Callable[[], Dataset] = field(compare=False, repr=False)

    @property
    def step(self) -> str:
        """`daily`, `weekly`, `monthly`, `quarterly` or `annual`."""
        return self.description.partition(" ")[0]

    @property
    def is_series(self) -> bool:
        return self.kind not in ANNUAL_KINDS
