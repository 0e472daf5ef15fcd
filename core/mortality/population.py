"""Annual deaths, exposures and rates of one place."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from core.errors import LifeshockError
from core.memo import contents
from core.mortality.ages import TOP_AGE, check_grid, regroup
from core.mortality.closing import FEWEST_DEATHS, close_published_rates, closed_rates
from core.mortality.life_table import LifeTable, life_table
from core.mortality.open_group import (
    EXTENDED_BELOW,
    OldestDeaths,
    can_extend,
    extension,
    with_known_deaths,
)
from core.notes import Note
from core.provenance import Place, Source
from core.span import Span, spans
from core.types import Array, Ints, Mask, OpenGroup, Sex, ratio

PEOPLE: dict[Sex, str] = {"both": "both sexes together", "female": "women", "male": "men"}


@dataclass(frozen=True, eq=False)
class Population:
    """Arrays by sex, each of years × ages, with NaN for what is missing. Years have no holes.

    `rates` serves the years without counts. "Both" is summed from the sexes unless given.
    """

    place: Place
    source: Source
    ages: Ints
    years: Ints
    deaths: Mapping[Sex, Array]
    exposure: Mapping[Sex, Array]
    rates: Mapping[Sex, Array]
    oldest: OldestDeaths | None = None

    def __post_init__(self) -> None:
        check_grid(self.ages)
        if len(self.years) == 0 or (np.diff(self.years) != 1).any():
            raise LifeshockError("Years must follow one another: fill missing years with NaN.")
        for table in (*self.deaths.values(), *self.exposure.values(), *self.rates.values()):
            if table.shape != (len(self.years), len(self.ages)):
                raise LifeshockError("Each table needs one row per year and one column per age.")
            if (table < 0).any() or np.isinf(table).any():
                raise LifeshockError("Deaths, exposures and rates must be finite and not negative.")

    @property
    def sexes(self) -> tuple[Sex, ...]:
        return sexes_of({*self.deaths, *self.exposure, *self.rates})

    def parts(self) -> Iterator[object]:
        """All that can be changed in place."""
        yield from (self.ages, self.years, self.oldest and self.oldest.ages)
        oldest = self.oldest.deaths if self.oldest else {}
        for tables in (self.deaths, self.exposure, self.rates, oldest):
            yield from (tuple(tables), *tables.values())

    def mortality(self, sex: Sex = "both", open_group: OpenGroup = "extended") -> "Mortality":
        """One sex. An open group below 95 is spread over single ages unless it is `given`."""
        if sex not in self.sexes:
            given_for = " and ".join(PEOPLE[s] for s in self.sexes)
            raise LifeshockError(
                f"{self.place.name} has data for {given_for} only, not for {PEOPLE[sex]}",
                remedy="choose another sex",
            )
        ages = self.ages[self.ages <= TOP_AGE]
        missing = np.full((len(self.years), len(self.ages)), np.nan)
        deaths, exposure = (
            regroup(counts_of(tables, sex, missing), self.ages, ages)
            for tables in (self.deaths, self.exposure)
        )
        published = None
        if sex in self.rates:
            published = close_published_rates(self.rates[sex], self.ages, sex, len(ages) - 1)
        given = Mortality(
            self.place, self.source, sex, ages, self.years, deaths, exposure, published
        )
        return given.extended(self.oldest) if open_group == "extended" else given


def sexes_of(given: Collection[Sex]) -> tuple[Sex, ...]:
    return tuple(s for s in PEOPLE if s in given or (s == "both" and len(given) == 2))


def counts_of(tables: Mapping[Sex, Array], sex: Sex, missing: Array) -> Array:
    if sex != "both" or not ("female" in tables and "male" in tables):
        return tables.get(sex, missing)
    if sex in tables and not np.isnan(tables[sex].sum()):
        return tables[sex]
    summed = tables["female"] + tables["male"]
    return np.where(np.isnan(tables[sex]), summed, tables[sex]) if sex in tables else summed


@dataclass(frozen=True, eq=False)
class Mortality:
    """One sex of a population, with ages past 100 pooled."""

    place: Place
    source: Source
    sex: Sex
    ages: Ints
    years: Ints
    deaths: Array
    exposure: Array
    published_rates: Array | None = None
    extended_from: int | None = None
    """The open age of the data, where the ages above it are estimated."""

    def __post_init__(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        """Forget what was worked out, if an array was changed in place since."""
        now = contents((self.ages, self.years, self.deaths, self.exposure, self.published_rates))
        if vars(self).get("_contents") != now:
            given = {field.name: getattr(self, field.name) for field in fields(self)}
            object.__setattr__(self, "__dict__", given | {"_contents": now})

    @cached_property
    def _counted_rates(self) -> Array:
        return closed_rates(self.deaths, self.exposure)

    @cached_property
    def rates(self) -> Array:
        if self.has_counts.all():
            return self._counted_rates
        if self.published_rates is None:
            return np.where(self.has_counts[:, None], self._counted_rates, np.nan)
        return np.where(self.has_counts[:, None], self._counted_rates, self.published_rates)

    @cached_property
    def has_counts(self) -> Mask:
        return np.asarray(np.isfinite(self._counted_rates.sum(axis=-1)))

    @cached_property
    def counted_years(self) -> frozenset[int]:
        return frozenset(self.years[self.has_counts].tolist())

    @cached_property
    def has_rates(self) -> Mask:
        if self.published_rates is None:
            return self.has_counts
        return np.asarray(np.isfinite(self.rates.sum(axis=-1)))

    @cached_property
    def has_exposure(self) -> Mask:
        return np.asarray(self.exposure.sum(axis=-1) > 0)

    @cached_property
    def tables(self) -> LifeTable:
        """The life tables of all years."""
        return self.table_of(self.rates)

    @cached_property
    def fingerprint(self) -> Hashable:
        """Equal for tables of the same place, source and figures."""
        return self.place, self.source, self.sex, hash(vars(self)["_contents"])

    def table_of(self, rates: Array) -> LifeTable:
        return life_table(rates, self.ages, self.sex)

    def row(self, year: int, *, counts: bool = False) -> int:
        """Index of a year that has rates (and counts, if asked), or the reason why it has not."""
        usable = self.has_counts if counts else self.has_rates
        row = year - int(self.years[0])
        inside = 0 <= row < len(self.years)
        if inside and usable[row]:
            return row
        lack = self._lack(row) if inside else "no data"
        kind = ""
        if usable.any():
            remedy = f"choose from {spans(self.years[usable])}"
        elif inside and 0 < np.isfinite(self.deaths[row]).mean() < 1:
            remedy = "add them, or use wider age groups, in which fewer counts are withheld"
        elif inside and (age := self._age_where_people_end(row)):
            remedy, kind = f"add the population from age {age}", f"no population from {age}"
        elif inside and np.isfinite(self.deaths[row].sum() + self.exposure[row].sum()):
            remedy = "use both sexes together, wider age groups or a larger area"
        else:
            remedy = "load deaths and population (or exposures) by age together"
        raise LifeshockError(f"{self.place.name} has {lack} for {year}", remedy=remedy, kind=kind)

    def _age_where_people_end(self, row: int) -> int:
        """0 unless the year has deaths, and a population at the younger ages only."""
        known = np.isfinite(self.exposure[row])
        end = int(known.argmin())
        is_cut = np.isfinite(self.deaths[row]).any() and not known[end:].any()
        return int(self.ages[end]) if is_cut else 0

    def require_counts(self, span: Span) -> None:
        """Raise the reason if a year of the span lacks counts, with the years that would do."""
        counted = self.counted_years
        missing = set(span.years) - counted
        if missing and span.several and counted:
            inside = [year for year in counted if year in span.years]
            raise LifeshockError(
                f"{self.place.name} lacks deaths or population for {spans(missing)}, so "
                f"{span.label} cannot be added up",
                remedy=f"choose from {spans(inside or counted)}",
            )
        self.row(span.first, counts=True)

    def require_single_years(self) -> None:
        if self.source.interpolated:
            raise LifeshockError(
                f"The data of {self.place.name} are interpolated between five-year periods or "
                "decades, so they cannot show a single year's shock",
                remedy="load annual data",
            )

    def require_rates(self) -> None:
        """Raise the reason if no year at all has a life table."""
        if not self.has_rates.any():
            filled = np.isfinite(self.deaths).any(axis=-1) | np.isfinite(self.exposure).any(axis=-1)
            self.row(int(self.years[filled][-1] if filled.any() else self.years[-1]))

    def _lack(self, row: int) -> str:
        deaths, exposure = np.isfinite(self.deaths[row]), np.isfinite(self.exposure[row])
        if self.has_rates[row]:
            return "death rates but no counts of deaths and population"
        if not deaths.any():
            return "a population but no deaths" if exposure.any() else "no data"
        if not exposure.any():
            return "deaths but no exposures (population)"
        if not (deaths.all() and exposure.all()):
            what, known = ("deaths", deaths) if not deaths.all() else ("population", exposure)
            return f"no {what} at ages {spans(self.ages[~known])}"
        if self.exposure[row, 0] == 0:
            return "nobody in the first age group"
        return f"fewer than {FEWEST_DEATHS} deaths, too few for a life table,"

    def extended(self, oldest: OldestDeaths | None = None) -> "Mortality":
        """With a low open group spread over single ages, where there are counts to spread."""
        if not can_extend(self.ages, self.deaths, self.exposure):
            return self
        found = extension(self.ages, self.deaths, self.exposure)
        if oldest:
            missing = np.full((len(self.years), len(oldest.ages)), np.nan)
            known = counts_of(oldest.deaths, self.sex, missing)
            found = with_known_deaths(found, oldest.ages, known)
        died, lived, open_age = found.death_shares, found.exposure_shares, int(self.ages[-1])

        def spread(table: Array, shares: Array) -> Array:
            return np.hstack([table[:, :-1], table[:, -1:] * shares])

        published = self.published_rates
        return replace(
            self,
            ages=np.concatenate([self.ages[:-1], np.arange(open_age, TOP_AGE + 1)]),
            deaths=spread(self.deaths, died),
            exposure=spread(self.exposure, lived),
            published_rates=None if published is None else spread(published, ratio(died, lived, 1)),
            extended_from=open_age,
        )

    def regrouped(self, ages: Ints) -> "Mortality":
        if len(ages) == len(self.ages):
            return self
        check_grid(ages)
        published = None
        if self.published_rates is not None:
            table = self.table_of(self.published_rates)
            died, lived = (regroup(v, self.ages, ages) for v in (table.dx, table.Lx))
            published = ratio(died, lived)
        deaths, exposure = (regroup(v, self.ages, ages) for v in (self.deaths, self.exposure))
        return replace(self, ages=ages, deaths=deaths, exposure=exposure, published_rates=published)

    @property
    def notes(self) -> tuple[Note, ...]:
        return (*self.source.notes, *self._on_open_group())

    def notes_on(self, years: Iterable[int]) -> list[Note]:
        """The doubts and the other notes that bear on a comparison of these years."""
        return [*self.source.notes_on(years), *self._on_open_group()]

    def _on_open_group(self) -> Iterator[Note]:
        if self.extended_from and self.ages[-1] > self.extended_from:
            text = (
                f"The last age group, {self.extended_from}+, is extended over single ages, with "
                "its deaths and population kept as given: one rate for all of it would overstate "
                "the years lost."
            )
            yield Note("open group extended", text, subject=f"{self.extended_from}+")
        elif self.ages[-1] < EXTENDED_BELOW:
            text = (
                f"The last age group is {self.ages[-1]}+, with one death rate. That overstates "
                "life expectancy, and the years lost in a shock among the old (in 2020 by about "
                "4 % at 90+, 14 % at 85+ and more below)."
            )
            yield Note("low open group", text, subject=f"{self.ages[-1]}+")
