"""Exports of CDC WONDER, which say beneath the table what they were limited to."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial

from core.notes import Note
from data.causes.icd import Codes
from data.causes.labels import heads_causes
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country
from data.sources import WONDER
from data.tables.coded import Coded, chosen
from data.tables.labels.ages import age_groups
from data.tables.table import Table
from data.tables.tidy import AgeGroup

# A parameter's value runs on over the lines that name no other.
_PARAMETER = re.compile(r"^([^:;\n]{3,60}): (.*(?:\n(?![^:;\n]{3,60}: ).+)*)", re.MULTILINE)
_OF_CAUSES = re.compile(r"ICD-10|Induced Causes|Injury (Intent|Mechanism)|Leading Causes")
_OF_PEOPLE = re.compile(r"Hispanic Origin|Race\b")
_CODES_FIRST = re.compile(r"(\S+) \((.*)\)")
_OF_PLACES = re.compile(r"(?i)\b(states?|count(y|ies)|regions?|divisions?|msa)\b")
_OF_SEXES = re.compile(r"(?i)^(gender|sex)$")
_OF_AGES = re.compile(r"(?i)\bages?\b")
_OF_TIMES = re.compile(r"(?i)^(mmwr )?(year|month|week)(ly)?\b")
_PART_OF_YEAR = re.compile(r"(?i)month|week\b")
_NO_LABELS = re.compile(r"Code$|Rate")
_CODE_AFTER = re.compile(r" \([^()]*\)$")
_YEAR = re.compile(r"\d{4}")
_WEEK = re.compile(r"(\d{4}) Week (\d+) ending.*")
_MOST_NAMED = 3

Limits = dict[str, list[str]]


def limits_of(footer: str) -> Limits:
    parameters = footer.partition("Query Parameters:")[2].partition("Group By")[0]
    found = {key: " ".join(value.split()) for key, value in _PARAMETER.findall(parameters)}
    return {
        key: value.split("; ")
        for key, value in found.items()
        if key != "Title" and not re.fullmatch(r"All( \w+)?( of Death)?|The United States", value)
    }


def _taken(limits: Limits, kind: re.Pattern[str]) -> Limits:
    """Those of one kind, which are removed: what is left at the end is not accounted for."""
    return {key: limits.pop(key) for key in list(limits) if kind.search(key)}


def _columns(table: Table, kind: re.Pattern[str]) -> list[str]:
    return [name for name in table.names if kind.search(name) and not _NO_LABELS.search(name)]


def _with(table: Table, heading: str, label: Hashable) -> Table:
    return table.with_column(heading, Coded.constant(label, len(table)))


def _listed(values: list[str]) -> str:
    more = len(values[_MOST_NAMED:])
    return " and ".join(values[:_MOST_NAMED]) + (f" and {more} more" if more else "")


def _doubted(table: Table, limits: Limits, years: Iterable[int] = ()) -> Table:
    if not limits:
        return table
    said = "; ".join(f"{_listed(values)} ({key})" for key, values in limits.items())
    text = f"{table.file.name} is limited to this group: {said}. That is a part of the whole only."
    return table.noted(table.file.note("one group only", text, "doubt").changed(years=years))


def _with_cause(table: Table, limits: Limits) -> Table:
    """Its totals are then those of the chosen causes only."""
    if not limits:
        return table
    listed = next((name for name in table.names if heads_causes(name)), None)
    if listed is None:
        return _with(table, "Cause of death", _label(limits))
    table = table.where(table.texts(listed).mask(bool))
    if not any(key.startswith("MCD") for key in limits):
        return table
    return table.with_column(listed, table.texts(listed).map(lambda text: f"{text}, any mention"))


def _label(limits: Limits) -> str:
    """
    >>> _label({"ICD-10 Codes": ["U07.1 (COVID-19)"]})
    'COVID-19 (U07.1)'
    """
    values = [value for values in limits.values() for value in values]
    parts = [_CODES_FIRST.fullmatch(value) for value in values]
    coded = [part for part in parts if part and Codes.parse(part[1])]
    label = values[0] if len(values) == 1 else "The chosen causes"
    if len(coded) == len(values):
        name = coded[0][2] if len(coded) == 1 else label
        label = f"{name} ({', '.join(part[1] for part in coded)})"
    return f"{label}, any mention" if any(key.startswith("MCD") for key in limits) else label


def _with_place(table: Table, limits: Limits, people: Limits) -> Table:
    usa, group = country("USA"), "; ".join(" or ".join(values) for values in people.values())
    whole = replace(usa, name=f"{usa.name} ({group})") if group else usa
    names = [_CODE_AFTER.sub("", value) for value in next(iter(limits.values()), [])]
    if columns := _columns(table, _OF_PLACES):
        column = max(columns, key=_level)
        if not limits:
            places = table.texts(column).map(lambda name: name or whole)
            return table.with_column(column, places) if len(columns) == 1 else table
        # Its total is that of the chosen places, and a wider area is cut down to them.
        table = table.where(table.texts(column).mask(bool))
        levels = [_level(name) for name in (column, *limits)]
        is_cut = len(limits) > 1 or levels[0] < max(levels[1], 2 * ("County" in names[0]))
        return _doubted(table, limits) if is_cut else table
    if names:
        table = _doubted(table, dict(list(limits.items())[1:]))
        return _with(table, "State", _listed(names))
    return _with(table, "Country", whole)


def _level(heading: str) -> int:
    return 2 if "Count" in heading else int("State" in heading)


def _with_sex(table: Table, limits: Limits) -> Table:
    sexes = [value for values in limits.values() for value in values]
    is_unsaid = len(sexes) == 1 and not _columns(table, _OF_SEXES)
    return _with(table, "Sex", sexes[0]) if is_unsaid else table


def _with_ages(table: Table, limits: Limits) -> Table:
    """Some ages make a table only together with the exports of the others."""
    if not limits:
        return _with_totals_of_ages(table)
    labels = [value for values in limits.values() for value in values]
    read = {label: group for label, group in age_groups(labels).items() if group}
    groups = sorted((g for g in read.values() if g.has_start), key=lambda group: group.start)
    if not groups or len(read) < len(set(labels)):
        return _doubted(table, limits)
    first, last = groups[0].start, groups[-1]
    ends = [max(group.end, group.start + 1) for group in groups]
    if columns := _columns(table, _OF_AGES):
        # The highest of the single ages would pass for an open group.
        top = [label for label, group in read.items() if group == last and last.kind == "plain"]
        closed = AgeGroup("closed", last.start, ends[-1])
        ages = table.texts(*columns).map(lambda label: closed if label in top else label)
        return table.with_column(columns[0], ages)
    if ends[:-1] != [group.start for group in groups[1:]]:
        return _doubted(table, limits)
    if last.kind == "open":
        return _with(table, "Age", AgeGroup("open", first)) if first else table
    return _with(table, "Age", AgeGroup("closed", first, ends[-1]))


def _with_totals_of_ages(table: Table) -> Table:
    """A total of all ages has a blank for its age, and holds the suppressed and the oldest."""
    ages = [name for name in table.names if re.search(r"Age(s| Groups)( Code)?$", name)]
    blanks = (table.body.codes == 0).sum(axis=1)
    is_total = table.texts("notes").mask("Total".__eq__) & (blanks == len(ages))
    for name in ages:
        own, total = table.texts(name), Coded.constant("All ages", len(table))
        table = table.with_column(name, chosen(is_total & ~own.mask(bool), total, own))
    return table


def _with_years(table: Table, limits: Limits) -> Table:
    """A year of which the export has some months or weeks only is in doubt."""
    if columns := _columns(table, _PART_OF_YEAR):
        return table.with_column(
            columns[0], table.texts(*columns).map(partial(_WEEK.sub, r"\1-W\2"))
        )
    values = [_CODE_AFTER.sub("", value) for values in limits.values() for value in values]
    years = Counter(int(found[0]) for value in values if (found := _YEAR.search(value)))
    in_a_year = 52 if any("week" in key.lower() for key in limits) else 12
    if short := [year for year, n in years.items() if str(year) not in values and n < in_a_year]:
        table = _doubted(table, limits, short)
    if not (columns := _columns(table, _OF_TIMES)):
        if len(years) > 1:
            raise table.file.unknown("it pools several years: export it again, grouped by year")
        return _with(table, "Year", *years) if years else table
    for label in table.texts(*columns).present():
        if "partial" in label and (year := _YEAR.match(label)):
            text = f"{table.file.name} has only a part of {year[0]}."
            table = table.noted(Note("partial year", text, "doubt", years=[int(year[0])]))
    return table


def _prepare(table: Table) -> Table:
    limits = limits_of(table.footer)
    table = _with_cause(table, _taken(limits, _OF_CAUSES))
    table = _with_sex(table, _taken(limits, _OF_SEXES))
    table = _with_ages(table, _taken(limits, _OF_AGES))
    table = _with_years(table, _taken(limits, _OF_TIMES))
    people = {key: values for key, values in limits.items() if _OF_PEOPLE.search(key)}
    table = _with_place(table, _taken(limits, _OF_PLACES), people)
    return replace(_doubted(table, limits), title="mid-year", footer="")


FORMAT = Format(
    "CDC WONDER",
    WONDER,
    lambda table: table.has("notes") and "wonder.cdc.gov" in table.footer,
    ReadOptions(region_of="USA", cause="all", weeks=("us",)),
    _prepare,
)
