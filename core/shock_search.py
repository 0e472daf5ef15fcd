"""Finding the years of a history that are too bad to be part of a baseline."""

from collections.abc import Set
from math import isfinite
from statistics import median

from core.generic_band import centres_and_spreads
from core.history import FEWEST_TO_MARK, YEARS_BEFORE, History, chance, shock_history
from core.mul import years_lost
from core.population import Mortality
from core.positions import Position, measure
from core.shock_names import named_years

_SMALLEST_SHOCK = 1.0  # years of MUL
_LONGEST_AFTERMATH = 7
# In standard deviations. In a small population chance alone moves the MUL by a year or more.
_BEYOND_CHANCE, _STILL_BEYOND_CHANCE, _LEAP = 3, 2, 4
_MEDIAN_TO_STANDARD = 1.4826  # deviation, in a normal distribution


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
            position = Position(year - 1, year - 1, False, year, year)
            miss = measure(mortality, [position])[position]
            centre, spread = centres_and_spreads(position, miss)[0]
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
