"""Which years are shocks, and the baseline that keeps clear of them."""

from weakref import WeakKeyDictionary

from core.ages import spans
from core.baseline import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.history import shock_history
from core.mul import years_lost
from core.population import Mortality

UNIVERSAL_SHOCK_YEARS = frozenset([*range(1914, 1920), *range(1939, 1947), *range(2020, 2024)])
_SMALLEST_SHOCK = 1.0  # years of MUL
_LONGEST_AFTERMATH = 7

_known: WeakKeyDictionary[Mortality, frozenset[int]] = WeakKeyDictionary()


def shock_years(mortality: Mortality) -> frozenset[int]:
    """The world wars, COVID-19, the years that stand out in this history, and their aftermath."""
    if mortality not in _known:
        struck = UNIVERSAL_SHOCK_YEARS
        if not mortality.source.interpolated:
            past = shock_history(mortality)
            struck |= set(past.years[past.marked & (past.mul >= _SMALLEST_SHOCK)].tolist())
            struck |= _aftermath(mortality, struck)
        _known[mortality] = struck
    return _known[mortality]


def _aftermath(mortality: Mortality, struck: frozenset[int]) -> set[int]:
    """The years after a shock in which mortality stays well above the last ordinary year's."""
    found: set[int] = set()
    last_ordinary, until = None, 0
    counted = set(mortality.years[mortality.has_counts].tolist())
    for year in mortality.years.tolist():
        if year in struck:
            until = year + _LONGEST_AFTERMATH
        elif year not in counted:
            continue
        elif (
            year <= until
            and last_ordinary
            and _mul(mortality, last_ordinary, year) >= _SMALLEST_SHOCK
        ):
            found.add(year)
        else:
            last_ordinary, until = year, 0
    return found


def _mul(mortality: Mortality, baseline_year: int, year: int) -> float:
    row, tables = mortality.row(year), mortality.tables
    before = tables[mortality.row(baseline_year)]
    return float(
        years_lost(mortality.deaths[row], mortality.exposure[row], before, tables[row]).mul
    )


def doubtful_years(mortality: Mortality) -> set[int]:
    """The years that a doubt names."""
    return {year for doubt in mortality.source.doubts for year in doubt.years}


class OrdinaryYears:
    """The years of one history that a baseline or a band may use."""

    def __init__(self, mortality: Mortality) -> None:
        self._mortality, self._doubtful = mortality, doubtful_years(mortality)
        self.shocks = shock_years(mortality)
        counted = set(mortality.years[mortality.has_counts].tolist()) - self._doubtful
        self.run: dict[int, int] = {}
        """For each ordinary year with rates, how many with counts end there without a break."""
        for year in mortality.years[mortality.has_rates].tolist():
            if year not in self.shocks:
                self.run[year] = self.run.get(year - 1, 0) + 1 if year in counted else 0

    def baseline_for(self, year: int) -> Baseline:
        earlier = range(year - 1, int(self._mortality.years[0]) - 1, -1)
        last = next((y for y in earlier if y in self.run and y not in self._doubtful), None)
        # Where every candidate is doubtful the figures are still shown, without a verdict.
        last = last or next((y for y in earlier if y in self.run), None)
        if last is None:
            raise LifeshockError(self._why_none(year))
        length = min(self.run[last], USUAL_TREND)
        if length < SHORTEST_TREND:
            return Baseline(last, last)
        return Baseline(last - length + 1, last, trend=True)

    def _why_none(self, year: int) -> str:
        name, known = self._mortality.place.name, self._mortality.years[self._mortality.has_rates]
        needed = next(y for y in range(year - 1, -1, -1) if y not in self.shocks)
        remedy = f"load data for {needed} or earlier"
        if (earlier := known[known < year]).size:
            return (
                f"{name} has no ordinary year before {year} to compare it with, only the shock "
                f"{'years' if len(earlier) > 1 else 'year'} {spans(earlier)}: {remedy}, "
                f"or name {earlier[-1]} as the baseline to see the change since then."
            )
        if later := [y for y in known.tolist() if self.run and y > min(self.run)]:
            remedy += f", or choose a shock from {later[0]} on"
        return f"{name} has no year before {year} to compare it with: {remedy}."


def automatic_baseline(mortality: Mortality, year: int) -> Baseline:
    """The trend of the last run of five to ten ordinary years, else the last ordinary year."""
    mortality.require_single_years()
    if not mortality.has_rates[mortality.years < year].any():
        mortality.row(year)
    return OrdinaryYears(mortality).baseline_for(year)
