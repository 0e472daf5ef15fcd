"""What an analysis needs of the data, and what a table lacks for that."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import Baseline
from core.mortality.population import PEOPLE
from core.span import spans
from core.types import Sex
from data.library.place_data import DatasetRef
from lifeshock.keys.selection import AUTO


@dataclass(frozen=True)
class Need:
    kind: Literal["annual", "gap", "life table", "population", "dated", "causes"]
    """A `gap` compares two populations, and a `life table` serves a series. Approximate tables
    will do for those, but not for an `annual` shock."""
    sex: Sex = "both"
    years: Sequence[int] = ()
    baseline: Baseline | Literal["auto"] | None = None
    cause: str = ""
    """Of dated deaths; any by default."""
    step: Literal["finest", "best"] = "finest"
    """The `best` dated deaths are from all causes, then by sex and age, then the finest."""
    name: str = ""
    """As the key `series` gives it."""
    beside: DatasetRef | None = None
    """A dataset whose own file answers, if it can."""


class Lack(IntEnum):
    NOTHING, BASELINE, COUNTS, SINGLE_YEARS, YEARS, SEX = range(6)


def lack_of(item: DatasetRef, need: Need) -> tuple[Lack, str]:
    info, years = item.info, {*need.years}
    if need.sex not in info.sexes:
        return Lack.SEX, f"figures for {PEOPLE[need.sex]}"
    if missing := years.difference(info.years):
        return Lack.YEARS, f"figures for {spans(missing)}"
    if years and info.source.interpolated and need.kind != "gap":
        return Lack.SINGLE_YEARS, "single years"
    if missing := years.difference(info.counted_years):
        return Lack.COUNTS, f"counts for {spans(missing)}"
    if need.baseline is None:
        return Lack.NOTHING, ""
    if need.baseline == AUTO:
        if all(year >= need.years[0] or year in UNIVERSAL_SHOCK_YEARS for year in info.years):
            return Lack.BASELINE, f"ordinary year before {need.years[0]}"
    elif missing := {*need.baseline.years}.difference(info.years):
        return Lack.BASELINE, f"figures for {spans(missing)}"
    return Lack.NOTHING, ""
