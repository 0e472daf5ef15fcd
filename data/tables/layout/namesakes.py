"""Places of one name, which a column of wider areas or of codes tells apart."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from core.provenance import Place
from data.places.names import iso3_of, plain
from data.tables.coded import Coded, zipped
from data.tables.labels.places import is_whole
from data.tables.labels.roles import EXTRA, roles_named
from data.tables.labels.vocabulary import senses_of
from data.tables.layout.columns import Columns
from data.tables.table import Table


class _Mark(NamedTuple):
    column: int
    labels: Coded[str]
    is_area: bool
    """Or else a code."""


def with_namesakes_apart(table: Table, columns: Columns) -> Table:
    """They are named as "Springfield, Ohio" is, or as "Springfield (3974118)"."""
    at_of = {role: at for at, role in columns.labels.items()}
    at = at_of.get("region", at_of.get("place"))
    if at is None or not (marks := _marks(table, columns, at)):
        return table
    names = table.body.column(at)
    if any(isinstance(name, Place) for name in names.present()):
        return table
    others = [i for i, role in columns.labels.items() if role not in (EXTRA, "ignore") and i != at]
    for mark in marks:
        labels = [table.body.column(i) for i in others if i != mark.column]
        if (apart := _told_apart(names, mark, labels)) is not None:
            names = apart
            table = replace(table, body=table.body.with_column(at, names))
    return table


def _marks(table: Table, columns: Columns, of: int) -> list[_Mark]:
    """The finest areas come first, by name, and codes last."""
    found = []
    for at in (at for at in range(table.body.width) if at != of):
        heading, role = table.names[at], columns.labels.get(at, EXTRA)
        is_code = "code" in senses_of(heading)
        is_area = at in columns.labels and bool({"place", "region"} & {*roles_named(heading)})
        if role in (EXTRA, "place") and (is_area or is_code):
            labels = table.body.column(at).map(lambda cell: str(cell).removesuffix(".0"))
            if len(labels.values) > 1 and not all(map(iso3_of, labels.values)):
                is_wider = len(labels.values) <= len(table.body.column(of).present())
                if is_wider or is_code:
                    found.append((is_code, _Mark(at, labels, is_area and is_wider)))
    found.sort(key=lambda own: (own[0], -len(own[1].labels.values)))
    return [mark for _, mark in found]


def _told_apart(
    names: Coded[Hashable], mark: _Mark, labels: list[Coded[Hashable]]
) -> Coded[Hashable] | None:
    keys = names.map(lambda name: plain(str(name)))
    pairs = zipped(keys, mark.labels).values
    counts = Counter(key for key, _ in pairs)
    shared = {key for key, count in counts.items() if count > 1 and key and not is_whole(key)}
    # What divides most places is a further dimension, such as the place of occurrence.
    if not shared or len(shared) > len(counts) / 2:
        return None
    if not mark.is_area and len(pairs) > len(mark.labels.values):
        return None  # a place's code is its own
    is_shared = keys.mask(shared.__contains__)
    own = [column.where(is_shared) for column in (keys, *labels)]
    if len(zipped(*own, mark.labels.where(is_shared)).values) == len(zipped(*own).values):
        return None  # never side by side: one place that changed its area or its code
    form = "{}, {}" if mark.is_area else "{} ({})"
    return zipped(names, keys, mark.labels).map(
        lambda row: form.format(row[0], row[2]) if row[1] in shared and row[2] else row[0]
    )
