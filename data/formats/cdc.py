"""The CDC's weekly deaths by state: the final table of 2014–2019, and the provisional one since."""

from dataclasses import replace

from core.notes import Note
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import places_of, region
from data.sources import CDC
from data.tables.coded import Coded
from data.tables.labels.meanings import Meaning
from data.tables.table import Table
from data.tables.tidy import ALL_CAUSES, COVID, TidyRows, concatenated

_STATE, _CITY, _REST = (
    region(name, "USA") for name in ("New York", "New York City", "New York without the city")
)
_PLACE, _WEEK = ("jurisdiction_of_occurrence", "state"), "week_ending_date"
_CAUSES = {"allcause": ALL_CAUSES, "total_deaths": ALL_CAUSES, "covid_19_deaths": COVID}
_LATE = "The CDC's latest weeks are incomplete, because death certificates arrive late."


def _fits(table: Table) -> bool:
    is_final = table.has(_PLACE[0], "allcause")
    is_provisional = table.has(_PLACE[1], "group", "total_deaths", "covid_19_deaths")
    is_divided = table.position("sex", "age_group", "place_of_death") is not None
    return table.has(_WEEK) and (is_final or is_provisional) and not is_divided


def _prepare(table: Table) -> Table:
    if table.has("group"):  # it holds months and years too
        table = table.where(table.texts("group").mask(lambda text: text.casefold() == "by week"))
        table = table.noted(Note("late weeks", _LATE))
    else:  # with the same causes, the two tables are joined into one series
        table = table.with_column("covid_19_deaths", Coded.constant("", len(table)))
    names = table.texts(*_PLACE)
    places = places_of(names.present(), "USA")
    table = table.keeping(_WEEK, *_CAUSES).with_column("place", names.map(places.__getitem__))
    return table.headed({name: Meaning("deaths", cause=cause) for name, cause in _CAUSES.items()})


def _with_new_york_whole(rows: TidyRows) -> TidyRows:
    """The CDC's New York is the state less the city, which no other source means by that name."""
    if _STATE not in rows.place.present():
        return rows
    apart = replace(rows, place=rows.place.map(lambda place: _REST if place == _STATE else place))
    weeks = [
        set(rows.period.where(rows.place.mask({p}.__contains__)).present()) for p in (_STATE, _CITY)
    ]
    in_both = rows.period.mask((weeks[0] & weeks[1]).__contains__)
    parts = rows.where(rows.place.mask((_STATE, _CITY).__contains__) & in_both)
    if not len(parts):
        return apart
    return concatenated([apart, replace(parts, place=parts.place.map(lambda _: _STATE)).summed()])


FORMAT = Format(
    "CDC weekly deaths",
    CDC,
    _fits,
    ReadOptions(columns={_WEEK: "end"}, date_order="mdy", decimal="point", counts="new"),
    _prepare,
    _with_new_york_whole,
)
