"""From a table's layout to its figures, each under its labels."""

from collections.abc import Hashable
from typing import cast

import numpy as np

from core.notes import Note
from core.types import Ints, Mask
from data.options import FileOptions
from data.tables.coded import Coded
from data.tables.labels.ages import as_date
from data.tables.labels.meanings import NOTHING, Meaning
from data.tables.labels.places import are_regions
from data.tables.labels.roles import MIXED, PARTS, TIME_ROLES, roles_named
from data.tables.labels.vocabulary import says_only, senses_of, spellings
from data.tables.layout.corrections import filters, matching
from data.tables.layout.dimensions import SECTION, Dimension, Layout, last_lines, nearest_lines
from data.tables.rows.account import Account
from data.tables.rows.figures import Figures
from data.tables.rows.label_values import meanings_of
from data.tables.rows.periods import date_order
from data.tables.rows.sections import section_meaning
from data.tables.table import Table, letters

_ROWS_NAMED = 6

Meanings = list[tuple[Dimension, Coded[Meaning]]]

_NAMES_SHOWN = 6


def rows_with_labels(layout: Layout, notes: list[Note]) -> Mask:
    """One blank label among others is refused, unless the row is a total or has no figures."""
    table = layout.table
    stubs = [(d, d.labels.codes == 0) for d in layout.dimensions if d.column is not None]
    kept: Mask = np.ones(len(table), dtype=bool)
    if not any(is_blank.any() for _, is_blank in stubs):
        return kept
    has_figures = table.body.codes[:, layout.columns.figures].any(axis=1)
    kept &= ~np.all([table.body.codes[:, d.column] == 0 for d, _ in stubs], axis=0)
    if len(numbers := table.body.row_numbers[~kept & has_figures]):
        listed = ", ".join(map(str, numbers[:_ROWS_NAMED]))
        text = f"In {table.file.name}, rows without a label are not used, as row {listed}."
        notes.append(table.file.note("rows without labels", text))
    is_total = _says([d for d, _ in stubs], "total")
    for dimension, is_blank in stubs:
        if not (_is_needed(dimension, layout) and is_blank.any()):
            continue
        if dimension.role == "sex":  # it may stand in the column of places
            is_blank = is_blank & ~_says([d for d, _ in stubs], "female", "male", "both")
        kept &= ~(is_blank & (is_total | ~has_figures))
        if (is_blank & kept).any():
            what = {"age": "an age", "end": "a date"}.get(dimension.role, f"a {dimension.role}")
            position = int((is_blank & kept).argmax())
            raise table.error(f"an empty cell is not {what}: fill it in", position)
    return np.asarray(kept)


def _says(stubs: list[Dimension], *senses: str) -> Mask:
    masks = [d.labels.mask(lambda x: any(says_only(str(x), s) for s in senses)) for d in stubs]
    return np.asarray(np.any(masks, axis=0))


def _is_needed(dimension: Dimension, layout: Layout) -> bool:
    if dimension.role == "region":
        return not layout.has("place")  # there a blank means the whole country
    if dimension.role in TIME_ROLES and dimension.role not in ("date", "end"):
        return not layout.has("date", "end")
    return dimension.role in ("age", "sex", "place", "date", "end")


def figures_of(
    layout: Layout, options: FileOptions, notes: list[Note], account: Account
) -> Figures:
    table, dimensions = layout.table, layout.dimensions
    dated = [d for d in dimensions if d.role in TIME_ROLES or (d.role == MIXED and d.runs_across)]
    dates = (label for dimension in dated for label in dimension.labels.present())
    order = date_order(table.file, dates, options.date_order)
    rows = rows_with_labels(layout, notes)
    columns = np.ones(len(layout.columns.figures), dtype=bool)
    has_places = layout.has("place", "region")
    meanings = [
        (d, d.labels.map(lambda lines: section_meaning(lines, has_places)))
        if d.role == SECTION
        else (d, meanings_of(table, d, order, notes))
        for d in dimensions
    ]
    meanings = _under_what_is_said(layout, meanings)
    for dimension, own in meanings:
        kept, what = (columns, "the columns") if dimension.runs_across else (rows, "the rows")
        wanted = _wanted(table, dimension, options)
        if not wanted.all():
            account.explain_lines("chosen", dimension, ~wanted)
        kept &= wanted
        unused = own.map(lambda meaning: meaning.unused)
        notes += left_out(table, what, [name for name in unused.where(kept).present() if name])
        kept &= unused.mask(lambda name: name is None)
        notes += _assumptions(table, dimension)
    row = _positions(rows).repeat(columns.sum())
    across = np.tile(_positions(columns), rows.sum())
    return Figures(table, np.array(layout.columns.figures, np.int64), meanings, row, across)


def _positions(kept: Mask) -> Ints:
    """In four bytes each, as there may be millions."""
    return cast(Ints, np.flatnonzero(kept).astype(np.int32))


def left_out(table: Table, what: str, names: list[str]) -> list[Note]:
    names = list(dict.fromkeys(name if len(name) < 60 else f"{name[:58]}…" for name in names))
    shown = ", ".join(map(repr, names[:_NAMES_SHOWN]))
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    text = f"In {table.file.name}, {what} {shown}{more} are not used."
    return [table.file.note(f"{what} left out", text)] if names else []


def _assumptions(table: Table, dimension: Dimension) -> list[Note]:
    labels, name, note = dimension.labels, table.file.name, table.file.note
    if dimension.role == "age" and any(map(as_date, labels.present())):
        return [
            note(
                "ages from dates",
                f"In {name}, ages that a spreadsheet made into dates are read as ages.",
            )
        ]
    if dimension.runs_across and dimension.role == "region" and not roles_named(dimension.name):
        text = f"In {name}, the headings of row {dimension.row} are read as the names of regions"
        if dimension.is_chosen or are_regions(list(map(str, labels.present()))):
            return [note("headings as regions", f"{text}.")]
        return [note("headings as regions", f"{text}, but are not known as places.", "warning")]
    if dimension.role == PARTS and len(present := labels.present()) == 1 and _is_part(present[0]):
        text = f"{name} is read for {str(present[0])[:60]!r} under {dimension.name[:60]!r} only."
        return [note("one part only", text, "warning")]
    codes = {str(label).upper() for label in labels.present()} if dimension.role == "sex" else ()
    if "1" in codes:
        return [note("sexes as numbers", f"In {name}, sex 1 is read as male and 2 as female.")]
    if "V" in codes and "M" in codes:  # varón and mujer are the other way round
        return [note("sexes as letters", f"In {name}, sex M is read as male and V as female.")]
    return []


def _is_part(label: Hashable) -> bool:
    text = str(label)
    return bool(text) and "total" not in senses_of(text) and text not in spellings("total_code")


def _wanted(table: Table, dimension: Dimension, options: FileOptions) -> Mask:
    """`--where` on a row of headings or on the sections, or on any dimension by its role."""
    kept = np.ones(len(dimension.labels), dtype=bool)
    for heading, values in filters(options).items():
        is_meant = dimension.name and letters(heading) in (letters(dimension.name), dimension.role)
        if is_meant and table.position(heading) is None:
            options.matched.add(heading)
            labels = last_lines(table) if dimension.role == SECTION else dimension.labels
            if dimension.role == SECTION and len(labels.present()) == 1:
                labels = nearest_lines(table)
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
