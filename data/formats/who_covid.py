"""The WHO's running totals of COVID-19 deaths."""

from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country, iso3_of
from data.sources import WHO
from data.tables.coded import zipped
from data.tables.table import Table


def _prepare(table: Table) -> Table:
    names = zipped(table.texts("country_code"), table.texts("country"))
    codes = names.map(lambda pair: iso3_of(pair[0]) or iso3_of(pair[1]))
    table = table.with_column("country", codes.map(country)).where(codes.mask(bool))  # no ships
    return table.keeping("date_reported", "country", "cumulative_deaths")


FORMAT = Format(
    "WHO",
    WHO,
    lambda table: table.has("date_reported", "cumulative_deaths"),
    ReadOptions(columns={"date_reported": "end"}, cause="covid", counts="cumulative"),
    _prepare,
)
