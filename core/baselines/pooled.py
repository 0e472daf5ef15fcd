"""The rates of one year, or of several together, unchanged."""

import numpy as np

from core.baselines.model import Model, Times
from core.types import Array, ratio


class Pooled(Model):
    label, shortest, foresees_progress = "pooled", 1, False
    spread = (
        (-3.54, 0.23, 0.51, -0.05, -0.03),
        (-3.55, 0.18, 0.38, -0.06, -0.05),
        (-3.59, 0.21, 0.43, -0.05, -0.05),
    )

    def rates(self, ahead: int) -> Array:
        return self.pooled

    def draws(self, ahead: int, count: int, rng: np.random.Generator) -> Array:
        return self.pooled_draws(count, rng)

    def responses(self, ahead: int, gradients: Array) -> Array:
        return gradients * np.sqrt(ratio(self.pooled, self.exposure.sum(axis=0), 0))

    @staticmethod
    def variance(times: Times, ahead: float) -> float:
        return 1 / len(times)
