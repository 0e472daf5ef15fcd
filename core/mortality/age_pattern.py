"""A cause's death rates by age, and the pattern of COVID-19."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.errors import LifeshockError
from core.mortality.ages import check_grid, overlap, spread_evenly
from core.mortality.life_table import LifeTable
from core.types import Array, Ints, Sex

_RATE = r"([0-9]{1,12}(?:\.[0-9]{1,12})?)"
_GROUP = re.compile(rf"([0-9]{{1,3}}):{_RATE}(?:/{_RATE})?")


@dataclass(frozen=True, eq=False)
class AgePattern:
    """A cause's death rates by age, in any unit: only their shape matters."""

    name: str
    ages: Ints
    rates: Mapping[Sex, Array]

    def __post_init__(self) -> None:
        check_grid(self.ages)
        for rates in self.rates.values():
            if not (np.isfinite(rates).all() and (rates >= 0).all() and rates.any()):
                raise LifeshockError("An age pattern needs rates of 0 or more, not all of them 0.")

    @classmethod
    def parse(cls, text: str) -> "AgePattern":
        """Read `age:rate` or `age:female/male` for each group, separated by commas.

        >>> AgePattern.parse("0:1, 65:20/30").of("male").tolist()
        [1.0, 30.0]
        """
        groups = [_GROUP.fullmatch(group.strip()) for group in text.split(",")]
        rows = [(int(g[1]), float(g[2]), float(g[3] or g[2])) for g in groups if g]
        if len(rows) < len(groups):
            raise LifeshockError(
                f"{text[:40]!r} is no age pattern: give each group's first age and death rate, "
                "as in 0:1,45:30,65:400."
            )
        ages, female, male = np.array(rows).T
        return cls("your age pattern", ages.astype(np.int64), {"female": female, "male": male})

    def of(self, sex: Sex) -> Array:
        if sex in self.rates:
            return self.rates[sex]
        return np.asarray(np.mean(list(self.rates.values()), axis=0))

    def deaths(self, table: LifeTable, exposure: Array, sex: Sex) -> Array:
        """Rate × exposure in each of the pattern's groups, spread like the expected deaths."""
        in_group = self.of(sex) * spread_evenly(exposure, table.ages, self.ages)
        return np.asarray(in_group @ overlap(table.ages, self.ages, table.mx * exposure))


# US deaths to 30 December 2020 (CDC) per 100,000 of the 2020 population.
COVID_PATTERN = AgePattern(
    "the COVID-19 age pattern",
    np.array([0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85]),
    {
        "male": np.array(
            [1.16, 0.14, 0.15, 1.33, 5.74, 16.87, 47.82, 110.48, 257.76, 655.93, 1782.01]
        ),
        "female": np.array(
            [0.55, 0.11, 0.09, 0.91, 3.35, 8.36, 23.09, 58.68, 144.61, 409.17, 1438.38]
        ),
    },
)
KNOWN_PATTERNS = {"covid": COVID_PATTERN}
