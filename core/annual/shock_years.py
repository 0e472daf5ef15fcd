"""Which years are shocks, what they are called, and the baseline that keeps clear of them."""

from collections.abc import Hashable, Set
from functools import lru_cache
from math import isfinite
from statistics import median
from typing import NamedTuple

from core.annual.backtest import Forecast, measure
from core.annual.band import centres_and_spreads
from core.annual.history import FEWEST_TO_MARK, YEARS_BEFORE, History, chance, shock_history
from core.baselines.years import FARTHEST, SHORTEST_TREND, Baseline, latest_years, too_early
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.mortality.years_lost import years_lost
from core.notes import Note
from core.provenance import Place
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
    """The trend of the last five to ten ordinary years, else the last ordinary year."""
    mortality.require_single_years()
    if not mortality.has_rates[mortality.years < year].any():
        mortality.row(year)
    return ordinary_years(mortality).baseline_for(year)


class _Event(NamedTuple):
    name: str
    first: int
    last: int
    countries: str = ""
    """ISO3 codes; none means everywhere."""


_FORMER_SOVIET = "ARM AZE BLR EST GEO KAZ KGZ LTU LVA MDA RUS TJK TKM UKR UZB"
_WAR_AND_INFLUENZA = "First World War and influenza"
_FOUGHT_FROM_1914 = "AUT BEL CAN CZE DEU FRA GBR HUN POL RUS SRB SVK TUR"
_FOUGHT_FROM_1940 = "AUS AUT BEL CZE DEU FRA GBR GRC HUN ITA LUX NLD NOR POL SVK"

# The first that fits is taken.
_EVENTS = (
    _Event("Famine and dysentery", 1772, 1773, "SWE"),
    _Event("Finnish War", 1808, 1809, "SWE FIN"),
    _Event("Cholera", 1832, 1832, "FRA"),
    _Event("Cholera", 1834, 1834, "SWE"),
    _Event("Measles", 1846, 1846, "ISL"),
    _Event("Cholera", 1849, 1849, "BEL FRA GBR NLD"),
    _Event("Cholera", 1853, 1853, "DNK"),
    _Event("Cholera", 1854, 1854, "FRA"),
    _Event("Cholera", 1866, 1866, "BEL NLD"),
    _Event("Famine", 1867, 1868, "FIN"),
    _Event("Franco-Prussian War", 1870, 1871, "FRA"),
    _Event("Smallpox", 1871, 1871, "BEL NLD"),
    _Event("Measles", 1882, 1882, "ISL"),
    _Event("Hot summer", 1911, 1911, "BEL FRA NLD"),
    _Event("Civil war and influenza", 1918, 1918, "FIN"),
    _Event(_WAR_AND_INFLUENZA, 1918, 1918, f"{_FOUGHT_FROM_1914} AUS BGR ITA NZL ROU"),
    _Event("1918 influenza", 1918, 1919),
    _Event("First World War", 1914, 1917, _FOUGHT_FROM_1914),
    _Event("First World War", 1915, 1917, "AUS BGR ITA NZL"),
    _Event("Spanish Civil War", 1936, 1939, "ESP"),
    _Event("Post-war famine", 1940, 1942, "ESP"),
    _Event("Second World War", 1939, 1945, "DEU FIN POL"),
    _Event("Second World War", 1940, 1945, _FOUGHT_FROM_1940),
    _Event("Second World War", 1941, 1945, "BLR CAN EST JPN LTU LVA NZL RUS UKR"),
    _Event("Second World War", 1942, 1945, "USA"),
    _Event("Korean War", 1950, 1953, "KOR PRK"),
    _Event("Great Famine", 1959, 1961, "CHN"),
    _Event("War of independence", 1971, 1971, "BGD"),
    _Event("Khmer Rouge", 1975, 1979, "KHM"),
    _Event("Bosnian War", 1992, 1995, "BIH"),
    _Event("Post-Soviet crisis", 1992, 1996, _FORMER_SOVIET),
    _Event("Genocide", 1994, 1994, "RWA"),
    _Event("Kobe earthquake", 1995, 1995, "JPN"),
    _Event("Heat wave", 2003, 2003, "ESP FRA ITA LUX PRT"),
    _Event("Tsunami", 2004, 2004, "IDN LKA"),
    _Event("Cyclone Nargis", 2008, 2008, "MMR"),
    _Event("Earthquake", 2010, 2010, "HTI"),
    _Event("Earthquake and tsunami", 2011, 2011, "JPN"),
    _Event("Civil war", 2012, 2019, "SYR"),
    _Event("Hurricane Maria", 2017, 2017, "PRI"),
    _Event("War and COVID-19", 2022, 2022, "UKR"),
    _Event("War", 2023, 2024, "PSE UKR"),
    _Event("Earthquake", 2023, 2023, "TUR"),
    _Event("COVID-19", 2020, 2022),
)


def shock_name(place: Place, year: int) -> str | None:
    """A region takes only the names that hold everywhere: a national event may have missed it.

    >>> [shock_name(Place(code, code, code), 1916) for code in ("FRA", "SWE")]
    ['First World War', None]
    """
    return next((e.name for e in _events_of(place) if e.first <= year <= e.last), None)


def event_names(place: Place, span: Span) -> tuple[str, ...]:
    """The well-known events of these years in order, less those that another's name covers.

    >>> event_names(Place("France", "FRA", "FRA"), Span(1914, 1945))
    ('First World War and influenza', 'Second World War')
    """
    names = filter(None, (shock_name(place, year) for year in span.years))
    words = {name: {w for w in name.lower().split() if not w.isdigit()} for name in names}
    return tuple(n for n, own in words.items() if not any(own < more for more in words.values()))


def named_years(place: Place) -> set[int]:
    return {year for event in _events_of(place) for year in range(event.first, event.last + 1)}


def _events_of(place: Place) -> list[_Event]:
    return [e for e in _EVENTS if not e.countries or (place.iso3 and place.iso3 in e.countries)]
