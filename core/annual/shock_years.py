"""Which years are shocks, and the baseline that keeps clear of them."""

from collections.abc import Set
from math import isfinite
from statistics import median

from core.annual.backtest import Forecast, measure
from core.annual.band import centres_and_spreads
from core.annual.events import named_years
from core.annual.history import FEWEST_TO_MARK, YEARS_BEFORE, History, chance, shock_history
from core.baselines.years import FARTHEST, SHORTEST_TREND, Baseline, latest_years, too_early
from core.errors import LifeshockError
from core.memo import once_per_fingerprint
from core.mortality.population import Mortality
from core.mortality.years_lost import years_lost
from core.notes import Note
from core.span import Span, spans

SMALLEST_SHOCK = 1.0  # years of MUL
_LONGEST_AFTERMATH = 7
# In standard deviations. In a small population chance alone moves the MUL by a year or more.
_BEYOND_CHANCE, _STILL_BEYOND_CHANCE, _LEAP = 3, 2, 4
_MEDIAN_TO_STANDARD = 1.4826  # deviation, in a normal distribution

UNIVERSAL_SHOCK_YEARS = frozenset([*range(1914, 1920), *range(1939, 1947), *range(2020, 2024)])


def _shocks_and_jumps(
    mortality: Mortality, doubtful: Set[int]
) -> tuple[frozenset[int], frozenset[int]]:
    """A doubtful year is no measure for another."""
    known = UNIVERSAL_SHOCK_YEARS
    if mortality.source.interpolated:
        return known, frozenset()
    past = shock_history(mortality)
    risen = past.years[(past.mul >= SMALLEST_SHOCK) & (past.mul > _BEYOND_CHANCE * past.noise)]
    rises = frozenset(year for year in risen.tolist() if doubtful.isdisjoint((year - 1, year)))
    jumps = rises.intersection(past.years[past.marked].tolist())
    struck = known | jumps | _leaps(mortality, past, rises - jumps - known)
    return struck | _lasting(mortality, struck, doubtful), jumps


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
            forecast = Forecast.of(Baseline(year - 1, year - 1), Span.of(year))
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
    counted = mortality.counted_years - doubtful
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
    return float(loss.mul) >= max(SMALLEST_SHOCK, _STILL_BEYOND_CHANCE * noise)


class OrdinaryYears:
    """The years of one history that a baseline or a band may use."""

    def __init__(self, mortality: Mortality) -> None:
        self._name = mortality.place.name
        self._years: list[int] = mortality.years[mortality.has_rates].tolist()
        self._doubtful = {year for doubt in mortality.source.doubts for year in doubt.years}
        self._breaks = [doubt for doubt in mortality.source.doubts if doubt.lasting and doubt.years]
        self.shocks, self.jumps = _shocks_and_jumps(mortality, self._doubtful)
        """A jump is marked in the history, with an MUL of 1 or more, and beyond chance."""
        counted = mortality.counted_years - self._doubtful
        self.run: dict[int, int] = {}
        """For each ordinary year with rates, how many with sound counts end there unbroken."""
        for year in self._years:
            if year not in self.shocks:
                self.run[year] = self.run.get(year - 1, 0) + 1 if year in counted else 0
        self._sound = [year for year, length in self.run.items() if length]

    def too_early(self, automatic: Baseline, span: Span) -> Note:
        between = set(range(automatic.last + 1, span.first)) - self.shocks
        return too_early(automatic.last, span.years, lacks_years=not between <= {*self._years})

    def baseline_for(self, year: int) -> Baseline:
        last = next((y for y in reversed(self.run) if y < year and y not in self._doubtful), None)
        # Where every candidate is doubtful the figures are still shown, without a verdict.
        last = last or max((y for y in self.run if y < year), default=None)
        if last is None:
            raise self._why_none(year)
        years = latest_years(self._sound, year)
        # The years on either side of a break in the series are not of one course.
        years = [y for y in years if not any(seam.touches((y, last)) for seam in self._breaks)]
        if len(years) < SHORTEST_TREND or years[-1] != last or year - last > FARTHEST:
            return Baseline(last, last)
        return Baseline.over(years, "trend")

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


@once_per_fingerprint
def ordinary_years(mortality: Mortality) -> OrdinaryYears:
    return OrdinaryYears(mortality)


def shock_years(mortality: Mortality) -> frozenset[int]:
    """The world wars, COVID-19, the years that stand out in this history, and their aftermath."""
    return ordinary_years(mortality).shocks


def automatic_baseline(mortality: Mortality, year: int) -> Baseline:
    """The trend of the last five to ten ordinary years, else the last ordinary year."""
    mortality.require_single_years()
    if not mortality.has_rates[mortality.years < year].any():
        mortality.row(year)
    return ordinary_years(mortality).baseline_for(year)
