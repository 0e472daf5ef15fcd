"""Exports of CDC WONDER, which say beneath the table what they were limited to."""

import re
from dataclasses import replace

from data.formats.format import Format
from data.options import ReadOptions
from data.sources import WONDER
from data.tables.table import Table
from data.tidy import Coded

_LIMITS = re.compile(r"^(States|Counties|Gender|Sex|Year/Month|Year): ([^;\n]+)$", re.MULTILINE)
_HEADINGS = {"States": "State", "Counties": "County", "Gender": "Sex", "Year/Month": "Year"}
_PLACES = ("state", "county", "residence state", "occurrence state")


def _prepare(table: Table) -> Table:
    parameters = table.footer.partition("Group By")[0]
    for key, value in _LIMITS.findall(parameters):
        heading = _HEADINGS.get(key, key)
        if not any(heading.lower() in name.lower() or key in name for name in table.names):
            table = table.with_column(
                heading, Coded.constant(re.sub(r" \(.*", "", value), len(table))
            )
    if table.position(*_PLACES) is None:
        table = table.with_column("Country", Coded.constant("USA", len(table)))
    return replace(table, title="mid-year", footer="")


FORMAT = Format(
    "CDC WONDER",
    WONDER,
    lambda table: table.has("notes") and "wonder.cdc.gov" in table.footer,
    ReadOptions(region_of="USA", cause="all", weeks=("us",)),
    _prepare,
)
