"""From a table's layout to its figures, each under its labels."""

import numpy as np

from core.types import Mask
from data.file_options import FileOptions
from data.tables.ages import as_date
from data.tables.blank_labels import rows_with_labels
from data.tables.corrections import filters, matching
from data.tables.dimensions import SECTION, Dimension, last_lines
from data.tables.figures import Figures
from data.tables.labels import meanings_of
from data.tables.layout import Layout
from data.tables.meanings import NOTHING, Meaning
from data.tables.periods import date_order
from data.tables.roles import MIXED, TIME_ROLES
from data.tables.table import Table, letters
from data.tidy import Coded

Meanings = list[tuple[Dimension, Coded[Meaning]]]

_NAMES_SHOWN = 6


def figures_of(layout: Layout, options: FileOptions, notes: list[str]) -> Figures:
    table, dimensions = layout.table, layout.dimensions
    dated = [d for d in dimensions if d.role in TIME_ROLES or (d.role == MIXED and d.runs_across)]
    dates = (label for dimension in dated for label in dimension.labels.present())
    order = date_order(table.file, dates, options.date_order)
    rows = rows_with_labels(layout, notes)
    columns = np.ones(len(layout.columns.figures), dtype=bool)
    has_places = layout.has("place", "region")
    meanings = [(d, meanings_of(table, d, order, has_places, notes)) for d in dimensions]
    meanings = _under_what_is_said(layout, meanings)
    for dimension, own in meanings:
        kept, what = (columns, "the columns") if dimension.runs_across else (rows, "the rows")
        kept &= _wanted(table, dimension, options)
        unused = own.map(lambda meaning: meaning.unused)
        notes += left_out(table, what, [name for name in unused.where(kept).present() if name])
        kept &= unused.mask(lambda name: name is None)
        notes += _assumptions(table, dimension)
    row, across = np.nonzero(rows[:, None] & columns)
    return Figures(table, np.array(layout.columns.figures, np.int64), meanings, row, across)


def left_out(table: Table, what: str, names: list[str]) -> list[str]:
    names = list(dict.fromkeys(name if len(name) < 60 else f"{name[:58]}…" for name in names))
    shown = ", ".join(map(repr, names[:_NAMES_SHOWN]))
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return [f"In {table.file.name}, {what} {shown}{more} are not used."] if names else []


def _assumptions(table: Table, dimension: Dimension) -> list[str]:
    labels, name = dimension.labels, table.file.name
    if dimension.role == "age" and any(map(as_date, labels.present())):
        return [f"In {name}, ages that a spreadsheet made into dates are read as ages."]
    codes = {str(label).upper() for label in labels.present()} if dimension.role == "sex" else ()
    if "1" in codes:
        return [f"In {name}, sex 1 is read as male and 2 as female."]
    if "V" in codes and "M" in codes:  # varón and mujer are the other way round
        return [f"In {name}, sex M is read as male and V as female; if not, say so with --value."]
    return []


def _wanted(table: Table, dimension: Dimension, options: FileOptions) -> Mask:
    """`--where` on a row of headings or on the sections, or on any dimension by its role."""
    kept = np.ones(len(dimension.labels), dtype=bool)
    for heading, values in filters(options).items():
        is_meant = dimension.name and letters(heading) in (letters(dimension.name), dimension.role)
        if is_meant and table.position(heading) is None:
            options.matched.add(heading)
            labels = last_lines(table) if dimension.role == SECTION else dimension.labels
            kept &= matching(table.file, heading, labels, values)
    return kept


def _under_what_is_said(layout: Layout, meanings: Meanings) -> Meanings:
    """What the user or the format says of a column outranks its headings and any rival column."""
    columns = layout.columns
    names = [layout.table.names[at] for at in columns.figures]
    said = [columns.meanings.get(at) for at in columns.figures]
    taken = {_kind(meaning) for at, meaning in columns.meanings.items() if at in columns.chosen}

    def unless_taken(meaning: Meaning, name: str) -> Meaning:
        is_rival = meaning.measure and not meaning.time and _kind(meaning) in taken
        return Meaning(unused=name) if is_rival else meaning

    levels = [dimension for dimension, _ in meanings if dimension.runs_across]
    first = []
    for i, (at, own, name) in enumerate(zip(columns.figures, said, names, strict=True)):
        if own is None:
            is_headed = any(level.labels[i] != "" for level in levels)
            first.append(NOTHING if is_headed else Meaning(unused=name))
        else:
            first.append(own if at in columns.chosen else unless_taken(own, name))
    found = [(Dimension("", MIXED, Coded.of(names), row=0), Coded.of(first))]
    for dimension, read in meanings:
        if dimension.runs_across and columns.meanings:
            read = Coded.of(
                unless_taken(read[i], names[i]) if own is None else _beneath(read[i], own)
                for i, own in enumerate(said)
            )
        found.append((dimension, read))
    return found


def _kind(meaning: Meaning) -> tuple[object, ...]:
    return meaning.measure, meaning.cause or None, meaning.sex, meaning.age


def _beneath(heading: Meaning, said: Meaning) -> Meaning:
    """What a heading still adds to what was said of its column."""
    time = None if said.time else heading.time
    scale = heading.scale if heading.measure in (None, said.measure) else None
    return heading._replace(measure=None, cause=None, unused=None, time=time, scale=scale)
