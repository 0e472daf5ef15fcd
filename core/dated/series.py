"""Deaths by day, week, month or quarter."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, TypeAlias

import numpy as np

from core.errors import LifeshockError
from core.mortality.population import PEOPLE, counts_of, sexes_of
from core.provenance import Place, Source
from core.types import Array, Dates, Ints, Mask, Sex

Step: TypeAlias = Literal["day", "week", "month", "quarter"]

DAY = np.timedelta64(1, "D")
ADJECTIVES: dict[Step, str] = {
    "day": "daily",
    "week": "weekly",
    "month": "monthly",
    "quarter": "quarterly",
}
RESERVED_CAUSES = {"all": "all causes", "covid": "COVID-19"}
"""The causes that go by a key, and their names. Any other goes by its name."""
_DEATHS_FROM = {"all": "deaths from all causes", "covid": "reported COVID-19 deaths"}
_BACKLOG_DEATHS, _BACKLOG_TIMES, _BACKLOG_REACH = 20, 8, 7


@dataclass(frozen=True)
class Artefact:
    """A trace of the reporting, not of deaths. It is flagged and never changed."""

    date: date
    kind: Literal["fall", "backlog"]
    deaths: float


@dataclass(frozen=True, eq=False)
class Series:
    """New deaths in periods that follow one another (periods × ages); NaN is a gap."""

    place: Place
    source: Source
    cause: str
    """`all`, `covid`, or the name of any other cause."""
    step: Step
    edges: Dates
    """The first day of each period, and the day after the last."""
    deaths: Mapping[Sex, Array]
    ages: Ints = field(default_factory=lambda: np.zeros(1, dtype=np.int64))
    expected: Array | None = None
    """The source's own expected deaths from all causes, sexes together."""
    population: float | None = None
    zero_before: bool = False
    """A cumulative count that starts from nothing: nobody died of this cause before it."""

    def __post_init__(self) -> None:
        days = self.days
        if not len(days) or (days <= 0).any():
            raise LifeshockError("A series needs dates that rise without repeats.")
        if any(v.shape != (len(days), len(self.ages)) for v in self.deaths.values()):
            raise LifeshockError("A series needs one row per period and one column per age.")

    @property
    def days(self) -> Array:
        return (self.edges[1:] - self.edges[:-1]) / DAY

    @property
    def last_days(self) -> Dates:
        return self.edges[1:] - DAY

    @property
    def by_age(self) -> bool:
        return len(self.ages) > 1

    @property
    def sexes(self) -> tuple[Sex, ...]:
        return sexes_of(self.deaths)

    @property
    def cause_name(self) -> str:
        return RESERVED_CAUSES.get(self.cause, self.cause)

    @property
    def description(self) -> str:
        cause = _DEATHS_FROM.get(self.cause, f"deaths from “{self.cause}”")
        return f"{ADJECTIVES[self.step]} {cause}{' by age' if self.by_age else ''}"

    @property
    def name(self) -> str:
        return f"{self.description} of {self.place.name}"

    def of(self, sex: Sex) -> Array:
        if sex not in self.sexes:
            raise LifeshockError(
                f"The {self.name} are not given for {PEOPLE[sex]}",
                remedy=f"choose {PEOPLE[self.sexes[0]]}",
            )
        return counts_of(self.deaths, sex, np.empty(0))

    @property
    def has_figures(self) -> Mask:
        return np.asarray(np.isfinite(self.of(self.sexes[0]).sum(axis=-1)))

    @property
    def starts_from_zero(self) -> bool:
        """Periods without deaths may be put before the first."""
        return self.zero_before and self.step in ("day", "week")

    @property
    def years(self) -> Ints:
        """The calendar years that hold the middle of a period with data."""
        middles = self.edges[:-1] + np.diff(self.edges) // 2
        return np.unique(year_of(middles[self.has_figures]))

    def artefacts(self, sex: Sex) -> list[Artefact]:
        """Falls and backlogs. A jump in deaths from all causes, by date of death, is real."""
        if self.cause == "all":
            return []
        deaths = self.of(sex).sum(axis=-1)
        backlog = np.zeros(len(deaths), dtype=bool)
        if self.step == "day":
            large = np.flatnonzero(deaths >= _BACKLOG_DEATHS)
            none = np.zeros(_BACKLOG_REACH)
            padded = np.concatenate([none, np.where(np.isnan(deaths), 0, deaths), none])
            around = padded[large[:, None] + np.arange(2 * _BACKLOG_REACH + 1)]
            backlog[large] = deaths[large] > _BACKLOG_TIMES * _median_of_non_zero(around)
        dates = self.last_days
        return [
            Artefact(dates[i].item(), "backlog" if backlog[i] else "fall", float(deaths[i]))
            for i in np.flatnonzero(backlog | (deaths < 0))
        ]


def _median_of_non_zero(rows: Array) -> Array:
    ordered = np.sort(np.where(rows != 0, rows, np.inf), axis=-1)
    count, index = (rows != 0).sum(axis=-1), np.arange(len(rows))
    return np.asarray((ordered[index, (count - 1) // 2] + ordered[index, count // 2]) / 2)


def year_of(dates: Dates) -> Ints:
    return dates.astype("datetime64[Y]").astype(np.int64) + 1970
