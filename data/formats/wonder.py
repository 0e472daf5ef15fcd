"""Exports of CDC WONDER, which say beneath the table what they were limited to."""

import re
from dataclasses import replace

from data.causes.icd import Codes
from data.causes.labels import heads_causes
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country
from data.sources import WONDER
from data.tables.table import Table
from data.tables.tidy import Coded

# A parameter's value runs on over the lines that name no other.
_PARAMETER = re.compile(r"^([^:;\n]{3,60}): (.*(?:\n(?![^:;\n]{3,60}: ).+)*)", re.MULTILINE)
_OF_CAUSES = re.compile(r"ICD-10|Induced Causes|Injury (Intent|Mechanism)|Leading Causes")
_OF_PEOPLE = re.compile(r"Hispanic Origin|Race\b")
_CODES_FIRST = re.compile(r"(\S+) \((.*)\)")

_LIMITS = re.compile(r"^(States|Counties|Gender|Sex|Year/Month|Year): ([^;\n]+)$", re.MULTILINE)
_HEADINGS = {"States": "State", "Counties": "County", "Gender": "Sex", "Year/Month": "Year"}
_PLACES = ("state", "county", "residence state", "occurrence state")


def limits(footer: str, kind: re.Pattern[str]) -> dict[str, list[str]]:
    parameters = footer.partition("Query Parameters:")[2].partition("Group By")[0]
    found = {key: " ".join(value.split()) for key, value in _PARAMETER.findall(parameters)}
    return {
        key: value.split("; ")
        for key, value in found.items()
        if kind.search(key) and not re.fullmatch(r"All( \w+)?( of Death)?", value)
    }


def people_of(table: Table) -> str:
    """The group that the export is limited to, if any."""
    return "; ".join(" or ".join(v) for v in limits(table.footer, _OF_PEOPLE).values())


def with_cause_named(table: Table) -> Table:
    """Its totals are then those of the chosen causes only."""
    chosen = limits(table.footer, _OF_CAUSES)
    if not chosen:
        return table
    listed = next((name for name in table.names if heads_causes(name)), None)
    if listed is None:
        return table.with_column("Cause of death", Coded.constant(_label(chosen), len(table)))
    table = table.where(table.texts(listed).mask(bool))
    if not any(key.startswith("MCD") for key in chosen):
        return table
    return table.with_column(listed, table.texts(listed).map(lambda text: f"{text}, any mention"))


def _label(chosen: dict[str, list[str]]) -> str:
    """
    >>> _label({"ICD-10 Codes": ["U07.1 (COVID-19)"]})
    'COVID-19 (U07.1)'
    """
    values = [value for values in chosen.values() for value in values]
    parts = [_CODES_FIRST.fullmatch(value) for value in values]
    coded = [part for part in parts if part and Codes.parse(part[1])]
    label = values[0] if len(values) == 1 else "The chosen causes"
    if len(coded) == len(values):
        name = coded[0][2] if len(coded) == 1 else label
        label = f"{name} ({', '.join(part[1] for part in coded)})"
    return f"{label}, any mention" if any(key.startswith("MCD") for key in chosen) else label


def _prepare(table: Table) -> Table:
    table, people = with_cause_named(table), people_of(table)
    if people:
        text = f"{table.file.name} is limited to this group: {people}."
        table = table.noted(table.file.note("one group only", text, "warning"))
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
