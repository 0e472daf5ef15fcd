"""What a baseline's model must give. A new one is a subclass, and a line in `years.MODELS`."""

from abc import ABC, abstractmethod
from typing import ClassVar, TypeAlias

import numpy as np

from core.mortality.closing import poisson_draws, redrawn_rates
from core.types import Array, Ints

Times: TypeAlias = tuple[int, ...]
"""A baseline's years, counted from its last: (-6, -5, 0) for 2018, 2019 and 2024."""


class Model(ABC):
    """Fitted to `deaths` and `exposure` (… × years × ages), whose rate over all years is `pooled`.

    The leading axes hold many baselines, causes or places; `draws` and `responses` take one. A year
    in which both counts are zero has no weight. `ahead` counts years from the baseline's last.
    """

    label: ClassVar[str]
    shortest: ClassVar[int]
    """The fewest years that it can be fitted to."""
    foresees_progress: ClassVar[bool]
    """Its rates are those of the year asked for, so they should miss by nothing on average."""
    spread: ClassVar[tuple[tuple[float, ...], ...]]
    """The generic band's weights for the MUL, log(1 + P) and e0: `python -m tools.calibration`."""

    def __init__(self, deaths: Array, exposure: Array, pooled: Array, ages: Ints) -> None:
        self.deaths, self.exposure, self.pooled, self.ages = deaths, exposure, pooled, ages

    @abstractmethod
    def rates(self, ahead: int) -> Array:
        """… × ages."""

    @abstractmethod
    def draws(self, ahead: int, count: int, rng: np.random.Generator) -> Array:
        """The rates under `count` Poisson redraws of the baseline's deaths."""

    @abstractmethod
    def responses(self, ahead: int, gradients: Array) -> Array:
        """How Σ gradient·rates moves when each count of the baseline moves by its Poisson noise.

        One row for each row of `gradients`. The counts are independent, so a row's squares sum to
        the variance; the rows of several years are added first, since they share those counts.
        """

    @staticmethod
    @abstractmethod
    def variance(times: Times, ahead: float) -> float:
        """Poisson variance of a forecast from those years, in units of that of one year."""

    def pooled_draws(self, count: int, rng: np.random.Generator) -> Array:
        deaths, exposure = self.deaths.sum(axis=0), self.exposure.sum(axis=0)
        return redrawn_rates(poisson_draws(deaths, count, rng), deaths, exposure)
