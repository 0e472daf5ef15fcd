"""Annual deaths by cause, and their place within a population's deaths from all causes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from core.errors import LifeshockError
from core.mortality.ages import check_grid, overlap, regroup
from core.mortality.closing import closed_rates, closing_index
from core.mortality.population import PEOPLE, Mortality, counts_of, sexes_of
from core.provenance import Place, Source
from core.span import spans
from core.types import Array, Ints, Sex, ratio

COVID_NAME, FIRST_COVID_YEAR = "COVID-19", 2020
IN_ICD9 = "causes in ICD-9"
"""The kind of the note whose years are those that are coded in ICD-9."""
_ROUNDING = 1e-9  # as a share of the deaths


@dataclass(frozen=True)
class Cause:
    name: str
    codes: str = ""
    """Its ICD-10 codes, where they are known."""
    ill_defined: bool = False
    """The certificate gave a symptom, or nothing, in place of a cause."""


OTHER = Cause("Other causes")
NO_CAUSE = Cause("")


@dataclass(frozen=True, eq=False)
class Suppressed:
    """How far estimated counts may be off. By sex, each array is years × pairs × ages."""

    years: Ints
    ages: Ints
    pairs: tuple[tuple[Cause, Cause], ...]
    """A cause with such counts, and the wider one that takes what it leaves, or `NO_CAUSE`."""
    less: Mapping[Sex, Array]
    more: Mapping[Sex, Array]

    def grouped(self, group_of: Callable[[Cause], Cause]) -> "Suppressed | None":
        """Deaths that could only move within one group leave that group's count as it is."""
        pairs = [
            (group_of(own), group_of(wider) if wider.name else wider) for own, wider in self.pairs
        ]
        kept = tuple(dict.fromkeys(pair for pair in pairs if pair[0] != pair[1]))
        if not kept:
            return None
        member = np.array([[pair == group for pair in pairs] for group in kept], dtype=float)
        less, more = ({s: member @ v for s, v in ends.items()} for ends in (self.less, self.more))
        return replace(self, pairs=kept, less=less, more=more)

    @staticmethod
    def of_tables(given: Mapping["CauseTable", Iterable[int]], ages: Ints) -> "Suppressed | None":
        """For a table that takes these years from each of several, on a grid that they share."""
        found = [(t.suppressed, list(years)) for t, years in given.items() if t.suppressed]
        if not found:
            return None
        years = np.unique(np.concatenate([own.years for own, _ in found]))

        def placed(own: Suppressed, taken: list[int], ends: Mapping[Sex, Array], sex: Sex) -> Array:
            sizes = counts_of(ends, sex, np.zeros((len(own.years), len(own.pairs), len(own.ages))))
            moved = np.equal.outer(years, own.years) & np.isin(own.years, taken)
            return np.tensordot(moved, regroup(np.nan_to_num(sizes), own.ages, ages), 1)

        less, more = (
            {
                sex: np.hstack([placed(own, taken, getattr(own, end), sex) for own, taken in found])
                for sex in PEOPLE
            }
            for end in ("less", "more")
        )
        return Suppressed(years, ages, tuple(p for own, _ in found for p in own.pairs), less, more)


@dataclass(frozen=True, eq=False)
class CauseTable:
    """Deaths from causes that do not overlap. By sex, each array is years × causes × ages.

    Years rise and may have gaps. A year that one sex lacks is NaN.
    """

    place: Place
    source: Source
    ages: Ints
    years: Ints
    causes: tuple[Cause, ...]
    deaths: Mapping[Sex, Array]
    total: Mapping[Sex, Array]
    """Deaths from all causes (years × ages); empty for a table of only some causes."""
    suppressed: Suppressed | None = None

    def __post_init__(self) -> None:
        check_grid(self.ages)
        if len(self.years) == 0 or (np.diff(self.years) <= 0).any():
            raise LifeshockError("The years of a table of causes must rise without repeats.")
        if len({cause.name for cause in self.causes}) < len(self.causes):
            raise LifeshockError("Each cause of death needs a name of its own.")
        shape = (len(self.years), len(self.causes), len(self.ages))
        if any(table.shape != shape for table in self.deaths.values()) or any(
            table.shape != shape[::2] for table in self.total.values()
        ):
            raise LifeshockError("A table of causes needs one figure per year, cause and age.")
        for table in (*self.deaths.values(), *self.total.values()):
            if (table < 0).any() or np.isinf(table).any():
                raise LifeshockError("Deaths by cause must be finite and not negative.")

    @property
    def sexes(self) -> tuple[Sex, ...]:
        return sexes_of(self.deaths)

    def of(self, sex: Sex) -> Array:
        if sex not in self.sexes:
            given_for = " and ".join(PEOPLE[s] for s in self.sexes)
            raise LifeshockError(
                f"{self.place.name} has causes of death for {given_for} only, not for "
                f"{PEOPLE[sex]}",
                remedy="choose another sex",
            )
        return counts_of(self.deaths, sex, np.empty(0))

    def total_of(self, sex: Sex) -> Array:
        """NaN where the table does not give all deaths."""
        return counts_of(self.total, sex, np.full((len(self.years), len(self.ages)), np.nan))

    def years_of(self, sex: Sex) -> Ints:
        return np.asarray(self.years[np.isfinite(self.of(sex).sum(axis=(1, 2)))])

    def folded(self, groups: tuple[Cause, ...], group_of_cause: Ints) -> "CauseTable":
        """Sum the causes into `groups`."""
        member = (group_of_cause == np.arange(len(groups))[:, None]).astype(float)
        deaths = {sex: member @ table for sex, table in self.deaths.items()}
        return replace(self, causes=groups, deaths=deaths)


@dataclass(frozen=True, eq=False)
class CauseMortality:
    """One sex's deaths, divided among causes: years × causes × the ages of `mortality`."""

    mortality: Mortality
    table: CauseTable
    causes: tuple[Cause, ...]
    years: Ints
    deaths: Array

    @property
    def rows(self) -> Ints:
        """Where each of `years` stands in `mortality`."""
        return np.asarray(self.years - self.mortality.years[0])

    def row(self, year: int) -> int:
        if year not in self.years:
            raise LifeshockError(
                f"{self.table.place.name} has no deaths by cause for {year}",
                remedy=f"choose from {spans(self.years)}",
            )
        return int(np.searchsorted(self.years, year))

    def during(self, years: Iterable[int]) -> "CauseMortality":
        rows = [self.row(year) for year in years]
        return replace(self, years=self.years[rows], deaths=self.deaths[rows])

    def regrouped(self, ages: Ints) -> "CauseMortality":
        deaths = regroup(self.deaths, self.mortality.ages, ages)
        return replace(self, mortality=self.mortality.regrouped(ages), deaths=deaths)

    def listing(self, causes: tuple[Cause, ...]) -> "CauseMortality":
        """On a longer list, whose added causes have no deaths."""
        same = np.array([[new.name == old.name for old in self.causes] for new in causes])
        return replace(self, causes=causes, deaths=same.astype(float) @ self.deaths)


def by_cause(mortality: Mortality, table: CauseTable) -> CauseMortality:
    """Divide the deaths of `mortality` among the causes of `table`, in the years that both have.

    At each age a cause takes the share that it has of the table's own total, so the causes sum to
    the deaths of `mortality` even if the two come from different sources. A share holds for all
    the ages of a wider group. Without a total, the table's counts stand as they are. What the
    causes leave is "Other causes"; where they exceed all deaths, they are scaled down.
    """
    listed, total = table.of(mortality.sex), table.total_of(mortality.sex)
    given = table.years_of(mortality.sex)
    shared = np.isin(table.years, np.intersect1d(given, mortality.years[mortality.has_counts]))
    if not shared.any():
        raise LifeshockError(
            f"{table.place.name} has deaths by cause for {spans(given)}, but no "
            "deaths and population by age for any of those years",
            remedy="load them too",
        )
    years, listed, total = table.years[shared], listed[shared], total[shared, None]
    deaths = mortality.deaths[years - mortality.years[0]]
    if not np.array_equal(mortality.ages, table.ages):
        moved = overlap(mortality.ages, table.ages, deaths)
        listed, total = listed @ moved, total @ moved
    deaths, explained = deaths[:, None], listed.sum(axis=1, keepdims=True)
    total = np.where(np.isnan(total), deaths, total)
    total = np.where(explained >= total * (1 - _ROUNDING), explained, total)
    divided = ratio(listed, total, 0) * deaths
    rest = ratio(total - explained, total, 1) * deaths

    causes, names = table.causes, [cause.name for cause in table.causes]
    if OTHER.name in names:
        divided[:, names.index(OTHER.name)] += rest[:, 0]
    elif rest.any():
        causes, divided = (*causes, OTHER), np.concatenate([divided, rest], axis=1)
    return CauseMortality(mortality, table, causes, years, divided)


def cause_rates(deaths: Array, exposure: Array) -> Array:
    """Death rates (… × causes × ages), pooled at the oldest ages as that of all causes is."""
    exposure = exposure[..., None, :]
    closing = closing_index(deaths.sum(axis=-2, keepdims=True), exposure)
    return closed_rates(deaths, exposure, closing)


def cause_shares(deaths: Array, exposure: Array) -> Array:
    """Each cause's share of the death rate at each age; 0 where nobody died."""
    rates = cause_rates(deaths, exposure)
    return ratio(rates, rates.sum(axis=-2, keepdims=True), 0)
