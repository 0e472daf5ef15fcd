"""Between years of life lost and life expectancy, for rates multiplied by 1 + ε (Brand 2019)."""

from dataclasses import dataclass

import numpy as np

from core.errors import LifeshockError
from core.mortality.life_table import LifeTable, life_table
from core.mortality.standards import Standard
from core.types import Array, Sex

LOWEST_EPSILON, HIGHEST_EPSILON = -0.9, 10.0
_DYNAMICS = 0.4


@dataclass(frozen=True)
class HealthGap:
    """One column of Brand's taxonomy: the years lost under one age structure."""

    total: float
    """N0"""
    per_person: float
    """N1"""
    per_excess_death: float
    """N2"""
    death_rate: float
    epsilon: float

    @property
    def e0_loss(self) -> float:
        """The loss of e0 that this gap converts to."""
        return self.per_person / self.death_rate * dynamics_factor(self.epsilon)

    def per_person_from(self, e0_loss: float) -> float:
        """The years lost per person that a loss of e0 converts to."""
        return e0_loss * self.death_rate / dynamics_factor(self.epsilon)


def dynamics_factor(epsilon: float) -> float:
    """Corrects for extra deaths leaving fewer people to die later (Brand and others 2019, 3.2)."""
    return 1 / (1 + _DYNAMICS * epsilon)


@dataclass(frozen=True, eq=False)
class Converter:
    """A population's life table and age structure in one year."""

    table: LifeTable
    exposure: Array
    sex: Sex = "both"

    @property
    def e_dagger(self) -> float:
        return float((self.table.dx * self.table.wx).sum())

    @property
    def entropy(self) -> float:
        return self.e_dagger / float(self.table.e0)

    def exact_e0_loss(self, epsilon: Array | float) -> Array:
        rates = self.table.mx * (1 + np.asarray(epsilon)[..., None])
        return self.table.e0 - life_table(rates, self.table.ages, self.sex).e0

    def keyfitz_e0_loss(self, epsilon: float) -> float:
        return epsilon * self.e_dagger

    def crude(self, epsilon: float) -> HealthGap:
        """S0"""
        return self._gap(self.exposure, epsilon)

    def standardized(self, epsilon: float, standard: Standard) -> HealthGap:
        """S1"""
        return self._gap(standard.shares(self.table), epsilon)

    def stationary(self, epsilon: float) -> HealthGap:
        """S2"""
        return self._gap(self.table.Lx, epsilon)

    def potential_years_lost(self, epsilon: float, to_age: int) -> float:
        """PYLL of the extra deaths: each counts the years short of `to_age`."""
        short = np.maximum(to_age - self.table.age_at_death, 0)
        return epsilon * float((self.table.mx * self.exposure * short).sum())

    def epsilon_for_years_lost(self, total: float) -> float:
        return checked_epsilon(total / self.crude(1).total)

    def epsilon_for_e0_loss(self, years: float) -> float:
        low, high = LOWEST_EPSILON, HIGHEST_EPSILON
        least, most = self.exact_e0_loss(np.array([low, high]))
        if not least <= years <= most:
            raise LifeshockError(
                f"A proportional change cannot move this life expectancy by {years:g} years: "
                f"give a loss between {least:.0f} and {most:.0f}."
            )
        while high - low > 1e-12:
            middle = (low + high) / 2
            low, high = (middle, high) if self.exact_e0_loss(middle) < years else (low, middle)
        return (low + high) / 2

    def _gap(self, structure: Array, epsilon: float) -> HealthGap:
        deaths = self.table.mx * structure / structure.sum()
        rate, lost = float(deaths.sum()), float((deaths * self.table.wx).sum())
        total = epsilon * lost * float(self.exposure.sum())
        return HealthGap(total, epsilon * lost, lost / rate, rate, epsilon)


def checked_epsilon(epsilon: float) -> float:
    if not LOWEST_EPSILON <= epsilon <= HIGHEST_EPSILON:
        raise LifeshockError(
            f"That needs death rates to change by {epsilon:.0%}: keep the change between "
            f"{LOWEST_EPSILON:.0%} and {HIGHEST_EPSILON:.0%}."
        )
    return epsilon
