"""A shock as ratios of death rates in five-year groups, free of any age weights."""

from dataclasses import dataclass

import numpy as np

from core.mortality.ages import ABRIDGED_AGES, age_labels, common_grid, group_of, regroup
from core.mortality.life_table import LifeTable
from core.mortality.population import Mortality
from core.types import Array, Ints, ratio


@dataclass(frozen=True)
class Level:
    """Two summaries of the rates from one age on, before and after."""

    from_age: int
    del_before: float
    del_after: float
    """Schoen's (1970) del: the geometric mean of the rates. NaN where withheld."""
    inverse_before: float
    inverse_after: float
    """1/(x + e_x): the life table's death rate."""
    withheld: str | None


@dataclass(frozen=True, eq=False)
class RateRatios:
    baseline: LifeTable
    shock: LifeTable

    @property
    def ages(self) -> Ints:
        return common_grid(self.shock.ages, np.append(ABRIDGED_AGES, self.shock.ages[-1]))

    @property
    def ratios(self) -> Array:
        """Shock over baseline; NaN where either has no deaths."""
        after = self._grouped(self.shock)
        return np.where(after > 0, ratio(after, self._grouped(self.baseline)), np.nan)

    def level(self, from_age: int = 0) -> Level:
        start = int(min(self.ages[self.ages >= from_age], default=self.ages[-1]))
        kept = self.ages >= start
        empty = np.array(age_labels(self.ages))[kept & np.isnan(self.ratios)]
        withheld = None
        if empty.size:
            withheld = f"Nobody died at ages {', '.join(empty)}, so a geometric mean would be 0."
        tables = (self.baseline, self.shock)
        before, after = (
            np.nan if withheld else float(np.exp(np.log(self._grouped(table)[kept]).mean()))
            for table in tables
        )
        inverse = [1 / (start + float(table.ex[table.ages == start][0])) for table in tables]
        return Level(start, before, after, inverse[0], inverse[1], withheld)

    def e0_lost_at_each_level(self, mortality: Mortality) -> Array:
        """The years of e0 that these ratios would take from each year's own table."""
        ratios = np.nan_to_num(self.ratios, nan=1.0)[group_of(mortality.ages, self.ages)]
        return mortality.tables.e0 - mortality.table_of(mortality.rates * ratios).e0

    def _grouped(self, table: LifeTable) -> Array:
        deaths, lived = (regroup(v, table.ages, self.ages) for v in (table.dx, table.Lx))
        return ratio(deaths, lived, 0)
