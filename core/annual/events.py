"""The well-known shocks: what they are called, and where and when they struck."""

from datetime import date
from functools import cache
from typing import NamedTuple

from core.provenance import Place
from core.span import Span


class _Event(NamedTuple):
    name: str
    first: int
    last: int
    countries: str = ""
    """ISO3 codes; none means everywhere."""
    days: str = ""
    """Of a brief one: the first and last on which a peak of deaths is its own, as MM-DD."""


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
    _Event("Hot summer", 1911, 1911, "BEL FRA NLD", "07-01 09-30"),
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
    _Event("Genocide", 1994, 1994, "RWA", "04-07 07-19"),
    _Event("Kobe earthquake", 1995, 1995, "JPN", "01-17 01-23"),
    _Event("Heat wave", 2003, 2003, "ESP FRA ITA LUX PRT", "06-01 08-31"),
    _Event("Tsunami", 2004, 2004, "IDN LKA", "12-26 12-31"),
    _Event("Cyclone Nargis", 2008, 2008, "MMR", "05-02 05-08"),
    _Event("Earthquake", 2010, 2010, "HTI", "01-12 01-18"),
    _Event("Earthquake and tsunami", 2011, 2011, "JPN", "03-11 03-17"),
    _Event("Civil war", 2012, 2019, "SYR"),
    _Event("Hurricane Maria", 2017, 2017, "PRI", "09-20 10-19"),
    _Event("War and COVID-19", 2022, 2022, "UKR"),
    _Event("War", 2023, 2024, "PSE UKR"),
    _Event("Earthquake", 2023, 2023, "TUR", "02-06 02-12"),
    _Event("COVID-19", 2020, 2022),
)


def shock_name(place: Place, year: int) -> str | None:
    """A region takes only the names that hold everywhere: a national event may have missed it.

    >>> [shock_name(Place(code, code, code), 1916) for code in ("FRA", "SWE")]
    ['First World War', None]
    """
    return event.name if (event := _event_in(place, year)) else None


def event_days(place: Place, year: int) -> tuple[date, date] | None:
    """None unless the year's event was a brief one.

    >>> [str(day) for day in event_days(Place("Japan", "JPN", "JPN"), 2011)]
    ['2011-03-11', '2011-03-17']
    """
    if not ((event := _event_in(place, year)) and event.days):
        return None
    first, last = (date.fromisoformat(f"{year}-{day}") for day in event.days.split())
    return first, last


def event_names(place: Place, span: Span) -> tuple[str, ...]:
    """The well-known events of these years in order, less those that another's name covers.

    >>> event_names(Place("France", "FRA", "FRA"), Span(1914, 1945))
    ('First World War and influenza', 'Second World War')
    """
    names = filter(None, (shock_name(place, year) for year in span.years))
    words = {name: {w for w in name.lower().split() if not w.isdigit()} for name in names}
    return tuple(n for n, own in words.items() if not any(own < more for more in words.values()))


def brief_events(place: Place, first: date, last: date) -> tuple[str, ...]:
    """The names of those that have days among these."""
    days = {year: event_days(place, year) for year in range(first.year, last.year + 1)}
    years = (year for year, own in days.items() if own and own[0] <= last and first <= own[1])
    return tuple(filter(None, (shock_name(place, year) for year in years)))


def named_years(place: Place) -> set[int]:
    return {year for e in _events_of(place.iso3) for year in range(e.first, e.last + 1)}


def _event_in(place: Place, year: int) -> _Event | None:
    return next((e for e in _events_of(place.iso3) if e.first <= year <= e.last), None)


@cache
def _events_of(iso3: str | None) -> tuple[_Event, ...]:
    return tuple(e for e in _EVENTS if not e.countries or (iso3 and iso3 in e.countries))
