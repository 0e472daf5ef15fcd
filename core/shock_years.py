"""Which years are shocks, and the baseline that keeps clear of them."""

from collections.abc import Hashable
from functools import lru_cache

from core.ages import spans
from core.baseline import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.population import Mortality
from core.shock_search import find_shocks

UNIVERSAL_SHOCK_YEARS = frozenset([*range(1914, 1920), *range(1939, 1947), *range(2020, 2024)])


class OrdinaryYears:
    """The years of one history that a baseline or a band may use."""

    def __init__(self, mortality: Mortality) -> None:
        self._name = mortality.place.name
        self._years: list[int] = mortality.years[mortality.has_rates].tolist()
        self._doubtful = {year for doubt in mortality.source.doubts for year in doubt.years}
        self.shocks = find_shocks(mortality, UNIVERSAL_SHOCK_YEARS, self._doubtful)
        counted = set(mortality.years[mortality.has_counts].tolist()) - self._doubtful
        self.run: dict[int, int] = {}
        """For each ordinary year with rates, how many with sound counts end there unbroken."""
        for year in self._years:
            if year not in self.shocks:
                self.run[year] = self.run.get(year - 1, 0) + 1 if year in counted else 0

    def baseline_for(self, year: int) -> Baseline:
        last = next((y for y in reversed(self.run) if y < year and y not in self._doubtful), None)
        # Where every candidate is doubtful the figures are still shown, without a verdict.
        last = last or max((y for y in self.run if y < year), default=None)
        if last is None:
            raise LifeshockError(self._why_none(year))
        length = min(self.run[last], USUAL_TREND)
        if length < SHORTEST_TREND:
            return Baseline(last, last)
        return Baseline(last - length + 1, last, trend=True)

    def _why_none(self, year: int) -> str:
        needed = next(y for y in range(year - 1, -1, -1) if y not in self.shocks)
        remedy = f"load data for {needed} or earlier"
        if earlier := [y for y in self._years if y < year]:
            return (
                f"{self._name} has no ordinary year before {year} to compare it with, only the "
                f"shock {'years' if len(earlier) > 1 else 'year'} {spans(earlier)}: {remedy}, "
                f"or name {earlier[-1]} as the baseline to see the change since then."
            )
        if later := [y for y in self._years if self.run and y > min(self.run)]:
            remedy += f", or choose a shock from {later[0]} on"
        return f"{self._name} has no year before {year} to compare it with: {remedy}."


def ordinary_years(mortality: Mortality) -> OrdinaryYears:
    """Worked out once for the same figures, since every request makes its table afresh."""
    slot = _slot_for(mortality.fingerprint)
    if not slot:
        slot.append(OrdinaryYears(mortality))
    return slot[0]


@lru_cache(maxsize=4096)
def _slot_for(_fingerprint: Hashable) -> list[OrdinaryYears]:
    """Keyed without the table itself, which would stay in memory with all its life tables."""
    return []


def shock_years(mortality: Mortality) -> frozenset[int]:
    """The world wars, COVID-19, the years that stand out in this history, and their aftermath."""
    return ordinary_years(mortality).shocks


def automatic_baseline(mortality: Mortality, year: int) -> Baseline:
    """The trend of the last run of five to ten ordinary years, else the last ordinary year."""
    mortality.require_single_years()
    if not mortality.has_rates[mortality.years < year].any():
        mortality.row(year)
    return ordinary_years(mortality).baseline_for(year)
