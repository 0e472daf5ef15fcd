"""The annual data behind a short-term series: its life table, age structure and PAYLL."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from core.ages import overlap, spread_evenly
from core.baseline import Baseline, Counterfactual
from core.errors import LifeshockError
from core.life_table import LifeTable
from core.payll import COVID_PATTERN, AgePattern, pattern_payll, proportional_payll
from core.population import Mortality, Population
from core.series import Series
from core.shock import shock
from core.types import Array, Mask, Sex

PayllChoice: TypeAlias = Literal["auto", "covid", "excess", "proportional"] | float | AgePattern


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


class AnnualBasis:
    """A setting read for one sex and baseline. It collects a note for each thing assumed."""

    def __init__(
        self, setting: SeriesContext, series: Series, sex: Sex, baseline: Baseline
    ) -> None:
        self.setting, self.series, self.sex, self.baseline = setting, series, sex, baseline
        self.notes: dict[str, None] = {}
        self._fits: dict[Sex, tuple[Mortality, Counterfactual]] = {}

    def note(self, text: str) -> None:
        self.notes[text] = None

    @property
    def uses_life_table(self) -> bool:
        return bool(self._fits)

    def fit(self, sex: Sex) -> tuple[Mortality, Counterfactual]:
        population, name = self.setting.population, self.series.place.name
        if population is None:
            needed = "its PAYLL" if self.series.cause == "all" else "its PAYLL and expected deaths"
            raise LifeshockError(
                f"No life table is loaded for {name}: load annual data, say which country's "
                f"life table it borrows, or type {needed}."
            )
        if sex not in self._fits:
            mortality = population.mortality(sex)
            self._fits[sex] = mortality, Counterfactual(mortality, self.baseline)
            self.notes.update(dict.fromkeys(mortality.notes))
            if self.setting.borrowed:
                own = self.setting.structure is not None
                what = (
                    "life table, but not the age structure,"
                    if own
                    else "life table and age structure"
                )
                self.note(f"{name} borrows the {what} of {population.place.name}.")
        return self._fits[sex]

    def conditions(self, year: int, sex: Sex | None = None) -> tuple[LifeTable, Array]:
        """The baseline's life table, and the exposure of `year`."""
        sex = sex or self.sex
        mortality, counterfactual = self.fit(sex)
        table = mortality.table_of(counterfactual.rates(year))
        exposure = self._nearest_exposure(mortality, year)
        structure = self.setting.structure
        if structure is None:
            return table, exposure
        own = structure.mortality(sex if sex in structure.sexes else structure.sexes[0])
        spread = self._nearest_exposure(own, year) @ overlap(table.ages, own.ages, exposure)
        if own.sex != sex:
            spread *= exposure / self._nearest_exposure(self.fit("both")[0], year).clip(min=1e-9)
        return table, spread

    def expected_by_group(self, year: int) -> Array:
        """Σ m_A·N_B in the age groups of the series."""
        table, exposure = self.conditions(year)
        return spread_evenly(table.mx * exposure, table.ages, self.series.ages)

    def payll(self, choice: PayllChoice, year: int) -> tuple[float, str]:
        """The PAYLL, and the words that say which one it is."""
        if isinstance(choice, int | float):
            return float(choice), "as typed"
        if choice == "covid" or (choice == "auto" and self.series.cause == "covid"):
            choice = COVID_PATTERN
        if isinstance(choice, AgePattern):
            self.fit(self.sex)
            known = self.setting.population.sexes if self.setting.population else ()
            split = self.sex == "both" and len(known) == 3
            sexes: tuple[Sex, ...] = ("female", "male") if split else (self.sex,)
            groups = {sex: self.conditions(year, sex) for sex in sexes}
            return pattern_payll(choice, groups), f"from {choice.name}"
        if choice != "proportional":
            try:
                return self._own_excess(year), f"from the excess deaths of {year}"
            except LifeshockError:
                if choice == "excess":
                    raise
        return proportional_payll(*self.conditions(year)), "from a proportional rise at all ages"

    def _own_excess(self, year: int) -> float:
        mortality, _ = self.fit(self.sex)
        if self.setting.borrowed:
            raise LifeshockError(
                f"{self.series.place.name} has no deaths by age of its own: choose another PAYLL."
            )
        result = shock(mortality, self.baseline, year, quick=True)
        if result.split_withheld:
            raise LifeshockError(f"{result.split_withheld} Choose another PAYLL.")
        return float(result.loss.yll_per_excess_death)

    def _nearest_exposure(self, mortality: Mortality, year: int) -> Array:
        known: Mask = mortality.has_exposure
        if not known.any():
            raise LifeshockError(
                f"{mortality.place.name} has no population by age: load one, or type the PAYLL."
            )
        row = int(np.where(known, np.abs(mortality.years - year), np.inf).argmin())
        if mortality.years[row] != year:
            self.note(
                f"The population of {mortality.place.name} in {mortality.years[row]} "
                f"stands in for that of {year}."
            )
        return np.asarray(mortality.exposure[row])
