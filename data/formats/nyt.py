"""The New York Times' running totals of COVID-19 deaths in the US states."""

from data.formats.format import Format
from data.options import ReadOptions
from data.sources import NYT

FORMAT = Format(
    "New York Times",
    NYT,
    lambda table: table.has("date", "state", "fips", "deaths") and not table.has("county"),
    ReadOptions(
        region_of="USA",
        columns={"fips": "ignore", "cases": "ignore"},
        cause="covid",
        counts="cumulative",
    ),
)
