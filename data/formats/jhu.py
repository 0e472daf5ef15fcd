"""Johns Hopkins University's running totals of COVID-19 deaths, by country and province."""

import re
from dataclasses import replace

from core.provenance import Place
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country, iso3_of, places_of
from data.sources import JHU
from data.tables.coded import zipped
from data.tables.table import Table
from data.tables.tidy import TidyRows, concatenated


def _prepare(table: Table) -> Table:
    if re.search(r"confirmed|recovered", table.file.name, re.I):
        raise table.file.unknown("it holds cases, not deaths; use the file of deaths")
    table = table.where(table.texts("country/region").mask(iso3_of))  # no ships, and no Games
    names = zipped(table.texts("country/region").map(iso3_of), table.texts("province/state"))
    with_own_row = {iso3 for iso3, province in names.values if not province}

    def place(pair: tuple[str, ...]) -> Place:
        iso3, province = pair
        if province and not iso3_of(province):
            return places_of([province], iso3)[province]
        # A territory names the country that it is summed into, if that has no row of its own.
        found = country(iso3_of(province) or iso3)
        return replace(found, parent=iso3) if province and iso3 not in with_own_row else found

    return table.with_column("country/region", names.map(place))


def _with_countries_summed(rows: TidyRows) -> TidyRows:
    """Australia, Canada and China are given as provinces only."""
    whole = {place.iso3 for place in rows.place.present() if place and not place.parent}
    parts = rows.where(rows.place.mask(lambda p: p and p.parent and p.parent not in whole))
    if not len(parts):
        return rows
    summed = replace(parts, place=parts.place.map(lambda p: p and country(p.parent))).summed()
    own = rows.place.map(lambda p: country(p.iso3) if p and p.iso3 else p)
    return concatenated([summed, replace(rows, place=own)])


FORMAT = Format(
    "JHU CSSE",
    JHU,
    lambda table: table.has("province/state", "country/region"),
    ReadOptions(
        columns={
            "country/region": "place",
            **dict.fromkeys(("province/state", "lat", "long"), "ignore"),
            "*": "deaths",
        },
        cause="covid",
        counts="cumulative",
    ),
    _prepare,
    _with_countries_summed,
)
