"""Which years are shocks, and the baseline that keeps clear of them."""

from math import isfinite
from statistics import median
from weakref import WeakKeyDictionary

from core.ages import spans
from core.baseline import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.generic_band import centres_and_spreads
from core.history import FEWEST_TO_MARK, YEARS_BEFORE, History, shock_history
from core.mul import years_lost
from core.population import Mortality
from core.positions import Position, measure
from core.shock_names import named_years

UNIVERSAL_SHOCK_YEARS = frozenset([*range(1914, 1920), *range(1939, 1947), *range(2020, 2024)])
_SMALLEST_SHOCK = 1.0  # years of MUL
_LONGEST_AFTERMATH = 7
_LEAP = 4  # standard deviations
_MEDIAN_TO_STANDARD = 1.4826  # deviation, in a normal distribution

_known: "WeakKeyDictionary[Mortality, OrdinaryYears]" = WeakKeyDictionary()


def ordinary_years(mortality: Mortality) -> "OrdinaryYears":
    """Worked out once for each table."""
    if mortality not in _known:
        _known[mortality] = OrdinaryYears(mortality)
    return _known[mortality]


def shock_years(mortality: Mortality) -> frozenset[int]:
    """The world wars, COVID-19, the years that stand out in this history, and their aftermath."""
    return ordinary_years(mortality).shocks


def _find_shocks(mortality: Mortality) -> frozenset[int]:
    if mortality.source.interpolated:
        return UNIVERSAL_SHOCK_YEARS
    past = shock_history(mortality)
    marked = past.years[past.marked & (past.mul >= _SMALLEST_SHOCK)]
    struck = UNIVERSAL_SHOCK_YEARS.union(marked.tolist())
    struck |= _leaps(mortality, past, struck)
    return struck | _lasting(mortality, struck)


def _leaps(mortality: Mortality, past: History, known: frozenset[int]) -> set[int]:
    """Shocks that the history misses, because they come early in it or soon after another.

    The yardstick is the median deviation of the years before, which an earlier shock and its
    rebound do not move. Early in a history it is the spread of the generic band.
    """
    rises = past.years[past.mul >= _SMALLEST_SHOCK].tolist()
    positions = [Position(y - 1, y - 1, False, y, y) for y in rises if y not in known]
    found = set()
    for position, miss in measure(mortality, positions).items():
        centre, spread = centres_and_spreads(position, miss)[0]
        row = position.start - int(past.years[0])
        before = [v for v in past.mul[max(0, row - YEARS_BEFORE) : row].tolist() if isfinite(v)]
        if len(before) >= FEWEST_TO_MARK:
            centre = median(before)
            deviation = median(abs(value - centre) for value in before)
            spread = max(miss.noise[0], _MEDIAN_TO_STANDARD * deviation)
        if miss.mul > centre + _LEAP * spread:
            found.add(position.start)
    return found


def _lasting(mortality: Mortality, struck: frozenset[int]) -> set[int]:
    """The years of a well-known event, or after a shock, well above the last ordinary year."""
    found: set[int] = set()
    last_ordinary, until, named = None, 0, named_years(mortality.place)
    counted = set(mortality.years[mortality.has_counts].tolist())
    for year in mortality.years.tolist():
        if year in struck:
            until = year + _LONGEST_AFTERMATH
        elif year in counted:
            suspect = year <= until or year in named
            if (
                suspect
                and last_ordinary
                and _mul(mortality, last_ordinary, year) >= _SMALLEST_SHOCK
            ):
                found.add(year)
                until = year + _LONGEST_AFTERMATH if year in named else until
            else:
                last_ordinary, until = year, 0
    return found


def _mul(mortality: Mortality, baseline_year: int, year: int) -> float:
    row, tables = mortality.row(year), mortality.tables
    before = tables[mortality.row(baseline_year)]
    return float(
        years_lost(mortality.deaths[row], mortality.exposure[row], before, tables[row]).mul
    )


class OrdinaryYears:
    """The years of one history that a baseline or a band may use."""

    def __init__(self, mortality: Mortality) -> None:
        self._name, self._years = (
            mortality.place.name,
            mortality.years[mortality.has_rates].tolist(),
        )
        self._doubtful = {year for doubt in mortality.source.doubts for year in doubt.years}
        self.shocks = _find_shocks(mortality)
        counted = set(mortality.years[mortality.has_counts].tolist()) - self._doubtful
        self.run: dict[int, int] = {}
        """For each ordinary year with rates, how many with counts end there without a break."""
        for year in self._years:
            if year not in self.shocks:
                self.run[year] = self.run.get(year - 1, 0) + 1 if year in counted else 0

    def baseline_for(self, year: int) -> Baseline:
        earlier = [y for y in self.run if y < year]
        # Where every candidate is doubtful the figures are still shown, without a verdict.
        last = next((y for y in reversed(earlier) if y not in self._doubtful), None)
        last = last or max(earlier, default=None)
        if last is None:
            raise LifeshockError(self._why_none(year))
        length = min(self.run[last], USUAL_TREND)
        if length < SHORTEST_TREND:
            return Baseline(last, last)
        return Baseline(last - length + 1, last, trend=True)

    def _why_none(self, year: int) -> str:
        name = self._name
        needed = next(y for y in range(year - 1, -1, -1) if y not in self.shocks)
        remedy = f"load data for {needed} or earlier"
        if earlier := [y for y in self._years if y < year]:
            return (
                f"{name} has no ordinary year before {year} to compare it with, only the shock "
                f"{'years' if len(earlier) > 1 else 'year'} {spans(earlier)}: {remedy}, "
                f"or name {earlier[-1]} as the baseline to see the change since then."
            )
        if later := [y for y in self._years if self.run and y > min(self.run)]:
            remedy += f", or choose a shock from {later[0]} on"
        return f"{name} has no year before {year} to compare it with: {remedy}."


def automatic_baseline(mortality: Mortality, year: int) -> Baseline:
    """The trend of the last run of five to ten ordinary years, else the last ordinary year."""
    mortality.require_single_years()
    if not mortality.has_rates[mortality.years < year].any():
        mortality.row(year)
    return ordinary_years(mortality).baseline_for(year)
