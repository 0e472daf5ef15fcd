"""Which years are shocks, and the baseline that keeps clear of them."""

from collections.abc import Hashable, Set
from functools import lru_cache
from math import isfinite
from statistics import median

from core.annual.backtest import Forecast, measure
from core.annual.band import centres_and_spreads
from core.annual.history import FEWEST_TO_MARK, YEARS_BEFORE, History, chance, shock_history
from core.annual.shock_names import named_years
from core.baselines.years import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.mortality.years_lost import years_lost
from core.span import spans

_SMALLEST_SHOCK = 1.0  # years of MUL
_LONGEST_AFTERMATH = 7
# In standard deviations. In a small population chance alone moves the MUL by a year or more.
_BEYOND_CHANCE, _STILL_BEYOND_CHANCE, _LEAP = 3, 2, 4
_MEDIAN_TO_STANDARD = 1.4826  # deviation, in a normal distribution

UNIVERSAL_SHOCK_YEARS = frozenset([*range(1914, 1920), *range(1939, 1947), *range(2020, 2024)])


def find_shocks(mortality: Mortality, known: frozenset[int], doubtful: Set[int]) -> frozenset[int]:
    """`known` and the shocks of this history. A doubtful year is no measure for another."""
    if mortality.source.interpolated:
        return known
    past = shock_history(mortality)
    risen = (past.mul >= _SMALLEST_SHOCK) & (past.mul > _BEYOND_CHANCE * past.noise)
    rises = {y for y in past.years[risen].tolist() if doubtful.isdisjoint((y - 1, y))} - known
    marked = rises.intersection(past.years[past.marked].tolist())
    struck = known | marked | _leaps(mortality, past, rises - marked)
    return struck | _lasting(mortality, struck, doubtful)


def _leaps(mortality: Mortality, past: History, rises: Set[int]) -> set[int]:
    """Shocks that the history does not mark, because they come early in it or soon after another.

    The yardstick is the median deviation of the years before, which an earlier shock and its
    rebound do not move. Early in a history it is the spread of the generic band.
    """
    found = set()
    for year in rises:
        row = year - int(past.years[0])
        before = [v for v in past.mul[max(0, row - YEARS_BEFORE) : row].tolist() if isfinite(v)]
        if len(before) >= FEWEST_TO_MARK:
            centre = median(before)
            deviation = median(abs(value - centre) for value in before)
            spread = max(past.noise[row], _MEDIAN_TO_STANDARD * deviation)
        else:
            forecast = Forecast(year - 1, year - 1, "pooled", year, year)
            residual = measure(mortality, [forecast])[forecast]
            centre, spread = centres_and_spreads(forecast, residual)[0]
        if past.mul[row] > centre + _LEAP * spread:
            found.add(year)
    return found


def _lasting(mortality: Mortality, struck: Set[int], doubtful: Set[int]) -> set[int]:
    """The years of a well-known event, or after a shock, well above the last ordinary year."""
    found: set[int] = set()
    named = named_years(mortality.place)
    last_ordinary = before_event = until = 0
    counted = set(mortality.years[mortality.has_counts].tolist()) - doubtful
    for year in mortality.years.tolist():
        if year in struck:
            until = year + _LONGEST_AFTERMATH
        elif year in counted:
            # An event that builds up slowly is measured from the year before it began.
            earlier = {before_event if year in named else 0, last_ordinary if year <= until else 0}
            if any(_well_above(mortality, ordinary, year) for ordinary in earlier - {0}):
                found.add(year)
                until = year + _LONGEST_AFTERMATH if year in named else until
            else:
                last_ordinary, until = year, 0
                before_event = before_event if year in named else year
    return found


def _well_above(mortality: Mortality, ordinary_year: int, year: int) -> bool:
    row, tables = mortality.row(year), mortality.tables
    before = tables[mortality.row(ordinary_year)]
    loss = years_lost(mortality.deaths[row], mortality.exposure[row], before, tables[row])
    noise = float(chance(loss, before))
    return float(loss.mul) >= max(_SMALLEST_SHOCK, _STILL_BEYOND_CHANCE * noise)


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
            raise self._why_none(year)
        length = min(self.run[last], USUAL_TREND)
        if length < SHORTEST_TREND:
            return Baseline(last, last)
        return Baseline(last - length + 1, last, model="trend")

    def _why_none(self, year: int) -> LifeshockError:
        needed = next(y for y in range(year - 1, -1, -1) if y not in self.shocks)
        remedy = f"load data for {needed} or earlier"
        if earlier := [y for y in self._years if y < year]:
            return LifeshockError(
                f"{self._name} has no ordinary year before {year} to compare it with, only the "
                f"shock {'years' if len(earlier) > 1 else 'year'} {spans(earlier)}",
                remedy=f"{remedy}, or name {earlier[-1]} as the baseline to see the change since "
                "then",
            )
        if later := [y for y in self._years if self.run and y > min(self.run)]:
            remedy += f", or choose a shock from {later[0]} on"
        text = f"{self._name} has no year before {year} to compare it with"
        return LifeshockError(text, remedy=remedy)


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
