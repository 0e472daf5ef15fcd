"""The World Mortality Dataset: deaths from all causes by week, month or quarter."""

from collections.abc import Hashable
from datetime import timedelta

from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country, iso3_of, place_of
from data.sources import WMD
from data.tables.coded import Coded, zipped
from data.tables.labels.times import FIRST_YEAR, LAST_YEAR, Time
from data.tables.rows.periods import week_period
from data.tables.table import Table
from data.tables.tidy import Period

_UNITS = {"weekly": "week", "monthly": "month", "quarterly": "quarter"}
_LARGEST = {"week": 53, "month": 12, "quarter": 4}
_USUAL = "0"
"""In place of a year: the mean of 2015–19, for countries that give no single years."""


def _prepare(table: Table) -> Table:
    names = zipped(table.texts("iso3c"), table.texts("country_name"))
    places = names.map(lambda pair: country(c) if (c := iso3_of(pair[0])) else place_of(pair[1]))
    years, times = table.texts("year"), table.texts("time")
    is_usual = years.mask(_USUAL.__eq__)
    slots, deaths = zipped(places, times), table.body.column(table.position("deaths") or 0)
    means = {slots[at]: deaths[at] for at in is_usual.nonzero()[0].tolist()}
    is_usa = places.map(lambda place: place.iso3 == "USA")
    labels = zipped(years, times, table.texts("time_unit"), is_usa)
    us_weeks = {(year, time) for year, time, _, in_usa in labels.values if in_usa}
    # Older files number the US weeks of 2015 as the CDC does, from 1 to 52.
    as_cdc = ("2015", "53") not in us_weeks and ("2015", "52") in us_weeks
    as_cdc |= ("2015", "1") in us_weeks and ("2015", "53") not in us_weeks
    table = table.with_column("country_name", places)
    table = table.with_column("time", labels.map(lambda label: _time(as_cdc, *label)))
    expected: Coded[Hashable] = slots.map(lambda slot: means.get(slot, ""))
    table = table.with_column("expected", expected).where(~is_usual)
    return table.keeping("country_name", "time", "deaths", "expected")


def _time(as_cdc: bool, year: str, number: str, unit: str, in_usa: bool) -> Hashable:
    """US weeks carry ISO numbers, but each ends on that week's Saturday."""
    part = _UNITS.get(unit.lower(), "")
    if not (part and year.isdecimal() and number.isdecimal() and len(year + number) < 7):
        return f"{year} {unit} {number}"
    if not (FIRST_YEAR <= int(year) <= LAST_YEAR and 1 <= int(number) <= _LARGEST[part]):
        return f"{year} {unit} {number}"
    if part != "week":
        return Time(int(year))._replace(**{part: int(number)})  # type: ignore[arg-type]
    numbering = "us" if in_usa and as_cdc and year == "2015" else "iso"
    week = week_period(int(year), int(number), numbering)
    if week is None:
        return Time(int(year), unknown=True)
    shift = timedelta(in_usa and numbering == "iso")
    return Period(week.first - shift, week.last - shift, "week")


FORMAT = Format(
    "World Mortality Dataset",
    WMD,
    lambda table: table.has("country_name", "time_unit", "deaths"),
    ReadOptions(columns={"time": "date"}, cause="all", counts="new"),
    _prepare,
)
