"""A table with the role of each of its dimensions: its columns of labels and rows of headings."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from data.causes.labels import with_their_codes
from data.options import FileOptions
from data.tables.coded import Coded, zipped
from data.tables.labels.meanings import meaning_of
from data.tables.labels.places import are_places
from data.tables.labels.roles import (
    EXTRA,
    MIXED,
    PARTS,
    may_be_places,
    names_role_only,
    role_from_labels,
    role_of_heading_numbers,
    roles_named,
    share_fitting,
)
from data.tables.labels.sexes import sex_in_words
from data.tables.labels.vocabulary import says_only, senses_of
from data.tables.layout.columns import Columns, columns_of, role_said
from data.tables.layout.context import Context
from data.tables.layout.corrections import filtered, relabelled
from data.tables.layout.mending import mended, with_blanks_filled, with_headings_split
from data.tables.layout.namesakes import with_namesakes_apart
from data.tables.table import Table, letters

SECTION = "section"
CONTEXT = "title"
"""The role of a row of headings that says one thing about the whole table."""

_LABELS_SAMPLED = 400


@dataclass(frozen=True, eq=False)
class Dimension:
    name: str
    role: str
    labels: Coded[Hashable]
    """One for each row, or, for a row of headings, for each column of figures."""
    column: int | None = None
    """Its position in the table."""
    row: int | None = None
    """The number of a row of headings."""
    is_narrowed: bool = False
    """`--where` has left one label, which therefore need not be understood."""
    is_chosen: bool = False
    """The user gave this row of headings, or the sections, their role."""

    @property
    def runs_across(self) -> bool:
        return self.row is not None


def dimensions_of(table: Table, columns: Columns, options: FileOptions) -> list[Dimension]:
    """In order of precedence: a row's own label outranks a heading, and that a section's."""
    found = [
        Dimension(table.names[at], role, table.body.column(at), column=at)
        for at, role in sorted(columns.labels.items())
    ]
    # "Deaths" in the unit "rate" are rates, and a label that never changes is only a title.
    found.sort(key=lambda d: (d.role != "unit", d.role == MIXED and len(d.labels.present()) == 1))
    found += reversed(_heading_levels(table, columns, {d.role for d in found}))
    if len(table.sections.present()) > 1 or table.sections[0]:
        found.append(Dimension(SECTION, SECTION, table.sections))
    chosen = {letters(name): role for name, role in options.columns.items()}
    for at, dimension in enumerate(found):
        text = dimension.column is None and chosen.get(letters(dimension.name))
        if text and isinstance(role := role_said(table, text), str):
            labels = last_lines(table) if dimension.role == SECTION else dimension.labels
            found[at] = replace(dimension, role=role, labels=labels, is_chosen=True)
    return found


def last_lines(table: Table) -> Coded[Hashable]:
    """For each row, the nearest line of its section that is not understood."""
    return table.sections.map(lambda lines: next((x for x in lines[::-1] if not meaning_of(x)), ""))


def nearest_lines(table: Table) -> Coded[Hashable]:
    return table.sections.map(lambda lines: lines[-1] if lines else "")


def corner_captions(table: Table, columns: Columns) -> list[str]:
    """What stands above the headings of the labels, such as a sex, and names no role."""
    cells = (str(row.cells[at]) for row in table.headings[:-1] for at in columns.labels)
    return [text for text in cells if text and (sex_in_words(text) or not roles_named(text))]


def _heading_levels(table: Table, columns: Columns, taken: set[str]) -> list[Dimension]:
    levels: list[Dimension] = []
    if not columns.figures:
        return levels
    starts = np.zeros(len(columns.figures), dtype=bool)
    for row in table.headings:
        cells = [row.cells[at] for at in columns.figures]
        is_written = np.array([cell != "" for cell in cells])
        if not is_written.any():
            continue
        spans = row is not table.headings[-1] or (is_written[0] and is_written.sum() == 1)
        starts |= is_written
        if spans and len(table.headings) > 1:
            cells = [cells[at] for at in np.maximum.accumulate(starts * np.arange(len(cells)))]
        corner = [str(c) for c in row.cells[: columns.figures[0]] if c != ""][-1:]
        above = [str(label) for level in levels[-1:] for label in level.labels.values]
        names = [*filter(names_role_only, above[:5]), *corner]
        labels = Coded.of(cells)
        role = _level_role(table, names, [c for c in labels.values if c != ""], taken)
        is_named = role not in (MIXED, EXTRA) or (row is not table.headings[-1] and corner)
        name = next(
            (n for n in names if is_named and role in (*roles_named(n), EXTRA, CONTEXT)), ""
        )
        levels.append(Dimension(name or f"row {row.number}", role, labels, row=row.number))
    return levels


def _level_role(table: Table, names: list[str], labels: list[Hashable], taken: set[str]) -> str:
    labels = labels[:: len(labels) // _LABELS_SAMPLED + 1]
    understood = [label for label in labels if meaning_of(label) or names_role_only(str(label))]
    is_alone = len(table.headings) == 1
    named = [role for name in names for role in roles_named(name) if role not in taken]
    for role in named:
        if role in ("place", "region", PARTS) and not understood:
            return role
        if (
            role not in ("place", "region", PARTS, "cause", "unit", MIXED)
            and share_fitting(role, labels) > 0.6
        ):
            return role
    if len(labels) == 1:
        return MIXED if meaning_of(labels[0]) or is_alone else CONTEXT
    if role := role_of_heading_numbers(labels, f"{table.caption} {table.title}"):
        return role
    role = role_from_labels(labels) or role_from_labels([x for x in labels if not meaning_of(x)])
    if role in ("age", "sex", "date", "year") and role not in taken - {"date", "year"}:
        return role
    others = [str(label) for label in labels if label not in understood]
    if role == PARTS and all(says_only(str(label), "total") for label in understood):
        return role
    if not {"place", "region"} & taken and len(others) > len(labels) / 2 and are_places(others):
        return "place"
    if is_alone and not understood and _head_regions(table, labels, taken):
        return "region"
    says_something = any(any(x is not None for x in meaning_of(label) or ()) for label in labels)
    others = [text for text in others if "%" not in text and "narrowing" not in senses_of(text)]
    return MIXED if says_something or is_alone or not others else EXTRA


def _head_regions(table: Table, labels: list[Hashable], taken: set[str]) -> bool:
    """Proper names over counts of which the title says what they are."""
    names = [str(label) for label in labels]
    if taken & {"place", "region", EXTRA} or not may_be_places(names):
        return False
    are_names = all(x[0].isupper() and not x.isupper() and "_" not in x for x in names)
    is_titled = Context.of(table, []).measure() in ("deaths", "population")
    return are_names and is_titled


@dataclass(frozen=True, eq=False)
class Layout:
    table: Table
    columns: Columns
    dimensions: list[Dimension]

    def has(self, *roles: str) -> bool:
        return any(dimension.role in roles for dimension in self.dimensions)

    def context(self) -> Context:
        """A label that is the same throughout is part of the title."""
        nearest = corner_captions(self.table, self.columns)
        for dimension in self.dimensions:
            labels = [label for label in dimension.labels.present()[:3] if label != ""]
            if dimension.role in (CONTEXT, EXTRA) and len(labels) == 1:
                is_named = dimension.runs_across and not dimension.name.startswith("row ")
                nearest.append(f"{dimension.name}: {labels[0]}" if is_named else str(labels[0]))
        return Context.of(self.table, nearest)


def layout_of(table: Table, options: FileOptions) -> Layout:
    table, narrowed = filtered(with_blanks_filled(with_headings_split(table)), options)
    table = mended(relabelled(table, options))
    columns = columns_of(table, options)
    for at in narrowed - set(columns.labels):
        columns.figures = [other for other in columns.figures if other != at]
        columns.labels[at] = EXTRA
    table = with_namesakes_apart(table, columns)
    dimensions = [
        replace(dimension, is_narrowed=dimension.column in narrowed)
        for dimension in dimensions_of(table, columns, options)
    ]
    return Layout(table, columns, _with_causes_joined(dimensions))


def _with_causes_joined(dimensions: list[Dimension]) -> list[Dimension]:
    causes = [d for d in dimensions if d.role == "cause" and not d.runs_across]
    if len(causes) < 2:
        return dimensions
    labels = zipped(*(d.labels.map(str) for d in causes))
    joined = replace(causes[0], labels=labels.map(with_their_codes(labels.values).__getitem__))
    return [joined if d is causes[0] else d for d in dimensions if d not in causes[1:]]
