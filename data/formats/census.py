"""The US Census Bureau's estimates of the states' populations by age and sex."""

from data.formats.format import Format
from data.options import ReadOptions
from data.sources import CENSUS
from data.tables.table import Table


def _prepare(table: Table) -> Table:
    estimates = [name for name in table.names if name.lower().startswith("popest")]
    return table.keeping("name", "sex", "age", "origin", "race", *estimates)


FORMAT = Format(
    "US Census Bureau",
    CENSUS,
    lambda table: table.has("sumlev", "name", "sex", "age"),
    ReadOptions(region_of="USA", columns={"name": "region"}),
    _prepare,
)
