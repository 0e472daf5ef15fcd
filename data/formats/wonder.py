"""Exports of CDC WONDER, which say beneath the table what they were limited to."""

import re
from dataclasses import replace

from data.formats.format import Format
from data.formats.wonder_limits import people_of, with_cause_named
from data.options import ReadOptions
from data.places import country
from data.sources import WONDER
from data.tables.table import Table
from data.tidy import Coded

_LIMITS = re.compile(r"^(States|Counties|Gender|Sex|Year/Month|Year): ([^;\n]+)$", re.MULTILINE)
_HEADINGS = {"States": "State", "Counties": "County", "Gender": "Sex", "Year/Month": "Year"}
_PLACES = ("state", "county", "residence state", "occurrence state")


def _prepare(table: Table) -> Table:
    table, people = with_cause_named(table), people_of(table)
    if people:
        table = table.noted(f"{table.file.name} is limited to this group: {people}.")
    parameters = table.footer.partition("Group By")[0]
    for key, value in _LIMITS.findall(parameters):
        heading = _HEADINGS.get(key, key)
        if not any(heading.lower() in name.lower() or key in name for name in table.names):
            table = table.with_column(
                heading, Coded.constant(re.sub(r" \(.*", "", value), len(table))
            )
    if table.position(*_PLACES) is None:
        usa = country("USA")
        place = replace(usa, name=f"{usa.name} ({people})") if people else usa
        table = table.with_column("Country", Coded.constant(place, len(table)))
    return replace(table, title="mid-year", footer="")


FORMAT = Format(
    "CDC WONDER",
    WONDER,
    lambda table: table.has("notes") and "wonder.cdc.gov" in table.footer,
    ReadOptions(region_of="USA", cause="all", weeks=("us",)),
    _prepare,
)
