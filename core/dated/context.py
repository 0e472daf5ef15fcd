"""The annual data behind a short-term series: its life table and its age structure."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from core.annual.events import named_years
from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS, automatic_baseline, shock_years
from core.baselines.counterfactual import Counterfactual
from core.baselines.years import Baseline, model_for
from core.dated.series import Series
from core.errors import LifeshockError
from core.memo import remembered
from core.mortality.age_pattern import AgePattern
from core.mortality.ages import overlap, spread_evenly
from core.mortality.life_table import LifeTable
from core.mortality.population import Mortality, Population
from core.mortality.projection import aged_forward
from core.notes import Note
from core.provenance import Source
from core.types import Array, Ints, OpenGroup, Sex

_FARTHEST_STAND_IN = 15  # years between a baseline and the life table that stands in for it


@dataclass(frozen=True, eq=False)
class SeriesContext:
    """What is known about the place of a series, besides the series itself."""

    population: Population | None = None
    """The place's own annual data, or those of the country that it borrows from."""
    borrowed: bool = False
    structure: Population | None = None
    """A borrowing place's own population by age."""
    history: Series | None = None
    """The place's own deaths from all causes, for a series of one cause."""
    approximate: bool = False
    """`population` is a rough model, good for a PAYLL but not for following deaths year by year."""
    open_group: OpenGroup = "extended"
    pattern: AgePattern | None = None
    """The age pattern of the series' cause in this place."""

    @property
    def has_own_annual_data(self) -> bool:
        return self.population is not None and not (self.borrowed or self.approximate)


@remembered(Population.parts, most=6)
def _mortality(population: Population, sex: Sex, open_group: OpenGroup) -> Mortality:
    """The regions of one country share it."""
    return population.mortality(sex, open_group)


class AnnualBasis:
    """A context read for one baseline. It collects a note for each thing assumed.

    `sex` is the one that the series counts. With no `named` baseline it is the automatic one.
    """

    def __init__(
        self, context: SeriesContext, series: Series, sex: Sex, named: Baseline | None, year: int
    ) -> None:
        self.context, self.series, self.sex = context, series, sex
        self.named, self.year = named, year
        self.wants_progress = bool(named and named.method.foresees_progress)
        self.notes: dict[Note, None] = {}
        self.sources = {series.source.name: series.source}
        self._tables: dict[Sex, Mortality] = {}
        self._fits: dict[Sex, Counterfactual] = {}
        self._conditions: dict[tuple[int, Sex], tuple[LifeTable, Array]] = {}

    def note(self, kind: str, text: str, **fields: Any) -> None:
        self.notes[Note(kind, text, **fields)] = None

    def credit(self, source: Source, what: str) -> None:
        """Whatever moves the result besides the series must be named."""
        if self.sources.setdefault(source.name, source).name != self.series.source.name:
            self.note(f"source of {what}", f"The source of the {what} is {source.name}.")

    @property
    def uses_life_table(self) -> bool:
        return bool(self._fits)

    def mortality(self, sex: Sex) -> Mortality:
        population = self.context.population
        if population is None:
            needed = "its PAYLL" if self.series.cause == "all" else "its PAYLL and expected deaths"
            raise LifeshockError(
                f"No life table is loaded for {self.series.place.name}",
                remedy="load annual data, say which country's life table it borrows, or type "
                f"{needed}",
            )
        if sex not in self._tables:
            self._tables[sex] = _mortality(population, sex, self.context.open_group)
        return self._tables[sex]

    @cached_property
    def shock_years(self) -> frozenset[int]:
        """Those of well-known events, and those that the place's annual data show."""
        population, found = self.context.population, UNIVERSAL_SHOCK_YEARS
        if population and self.context.has_own_annual_data and self.sex in population.sexes:
            found = shock_years(self.mortality(self.sex))
            if found != UNIVERSAL_SHOCK_YEARS:
                self.sources.setdefault(population.source.name, population.source)
        return found.union(named_years(self.series.place))

    @cached_property
    def baseline(self) -> Baseline:
        """The years whose death rates stand for no shock."""
        mortality, wanted = self.mortality(self.sex), self.named
        mortality.require_rates()
        known = mortality.years[mortality.has_rates].tolist()
        if wanted and set(wanted.years) <= set(known):
            return wanted
        target = wanted.last if wanted else self.year - 1
        ordinary = [year for year in known if year not in UNIVERSAL_SHOCK_YEARS]
        earlier = [year for year in ordinary if year <= target]
        nearest = (earlier[-1:] or ordinary or known)[0]
        if np.abs(np.array(known) - target).min() > _FARTHEST_STAND_IN:
            mortality.row(target)
        if not wanted and earlier and not mortality.source.interpolated:
            return self._automatic(mortality, min(self.year, known[-1] + 1))
        found = Baseline(nearest, nearest)
        if wanted:
            shifted = wanted.shifted(nearest - wanted.last)
            is_usable = set(shifted.years) <= mortality.counted_years and shifted.reaches(self.year)
            if self.wants_progress and is_usable:
                found = shifted
            self.note(
                "life table of other years",
                f"The annual data of {mortality.place.name} do not cover {wanted.label}, "
                f"so the life table is that of {found.label}.",
            )
        return found

    def _automatic(self, mortality: Mortality, before: int) -> Baseline:
        """The annual one, less any event that is too brief to show in a whole year."""
        found, events = automatic_baseline(mortality, before), named_years(self.series.place)
        years = [year for year in found.years if year not in events] or [found.last]
        if len(years) < found.method.shortest:
            years = years[-1:]
        found = Baseline.over(years, model_for(found.model, len(years)))
        return found if found.reaches(self.year) else Baseline(found.last, found.last)

    def conditions(self, year: int, sex: Sex | None = None) -> tuple[LifeTable, Array]:
        """The baseline's life table, and the exposure of `year`."""
        key = year, sex or self.sex
        if key not in self._conditions:
            mortality = self.mortality(key[1])
            table = mortality.table_of(self._counterfactual(key[1]).rates(year))
            self._conditions[key] = table, self._exposure(mortality, table, year)
            for note in mortality.notes_on([*self.baseline.years, year]):
                # The verdict rests on the series itself, so only that one's doubts withhold it.
                self.notes[note.changed(weight="warning") if note.weight == "doubt" else note] = (
                    None
                )
        return self._conditions[key]

    def expected_by_group(self, year: int, sex: Sex | None = None) -> Array:
        """Σ m_A·N_B in the age groups of the series."""
        table, exposure = self.conditions(year, sex)
        return self.by_group(table.mx * exposure, table.ages)

    def by_group(self, counts: Array, ages: Ints) -> Array:
        if self.series.by_age:
            return spread_evenly(counts, ages, self.series.ages)
        return np.asarray(counts.sum(keepdims=True))

    def _counterfactual(self, sex: Sex) -> Counterfactual:
        if sex not in self._fits:
            mortality, context = self.mortality(sex), self.context
            self._fits[sex] = Counterfactual(mortality, self.baseline)
            self.sources.setdefault(mortality.source.name, mortality.source)
            if context.borrowed:
                what = ", but not the age structure," if context.structure else " and age structure"
                name = self.series.place.name
                text = f"{name} borrows the life table{what} of {mortality.place.name}."
                self.note("borrowed life table", text, subject=name)
        return self._fits[sex]

    def _exposure(self, mortality: Mortality, table: LifeTable, year: int) -> Array:
        structure, sex = self.context.structure, mortality.sex
        if structure is None:
            return self._people(mortality, year, table)
        self.credit(structure.source, "population by age")
        own = _mortality(structure, sex if sex in structure.sexes else structure.sexes[0], "given")
        lender = mortality.exposure[_nearest_row(mortality, year)]
        spread = self._people(own, year, table, overlap(table.ages, own.ages, lender))
        if own.sex != sex:
            both = self.mortality("both").exposure[_nearest_row(mortality, year)]
            spread = spread * lender / both.clip(min=1e-9)
        return spread

    def _people(
        self, source: Mortality, year: int, table: LifeTable, to_table: Array | None = None
    ) -> Array:
        """In the table's age groups."""
        row = _nearest_row(source, year)
        known, name = int(source.years[row]), source.place.name
        people = source.exposure[row] if to_table is None else source.exposure[row] @ to_table
        if known < year:
            self.note(
                "population aged forward",
                f"The population of {name} in {known} is aged forward for the later years, with "
                "the same births and no migration.",
                subject=name,
            )
            own_rates = to_table is None and source.has_rates[row]
            rates = source.rates[row] if own_rates else table.mx
            return aged_forward(people, rates, table.ages, year - known)
        if known > year:
            text = f"The population of {name} in {known} stands in for the years before."
            self.note("later population", text, subject=name)
        return np.asarray(people)


def _nearest_row(mortality: Mortality, year: int) -> int:
    if not mortality.has_exposure.any():
        raise LifeshockError(
            f"{mortality.place.name} has no population by age", remedy="load one, or type the PAYLL"
        )
    return int(np.where(mortality.has_exposure, np.abs(mortality.years - year), np.inf).argmin())
