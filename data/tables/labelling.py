"""From a table and the user's options to its figures, each under its labels."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from core.types import Mask
from data.causes.icd import Codes
from data.file_options import FileOptions
from data.tables.ages import as_date
from data.tables.cells import BLANK
from data.tables.columns import Columns, columns_of
from data.tables.context import Context
from data.tables.corrections import filters, matching, relabelled
from data.tables.dimensions import (
    CONTEXT,
    SECTION,
    Dimension,
    corner_captions,
    dimensions_of,
    last_lines,
    with_blanks_filled,
)
from data.tables.figures import Figures, all_cells
from data.tables.labels import meanings_of
from data.tables.meanings import NOTHING, Meaning
from data.tables.periods import date_order
from data.tables.roles import EXTRA, MIXED, TIME_ROLES
from data.tables.table import Table, letters
from data.tables.vocabulary import says_only
from data.tidy import Coded, zipped

_NAMES_SHOWN = 6


@dataclass(frozen=True, eq=False)
class Layout:
    table: Table
    columns: Columns
    dimensions: list[Dimension]

    def context(self) -> Context:
        nearest = corner_captions(self.table, self.columns)
        for dimension in self.dimensions:
            labels = [label for label in dimension.labels.present()[:3] if label != ""]
            if dimension.role in (CONTEXT, EXTRA) and len(labels) == 1:
                is_named = dimension.runs_across and not dimension.name.startswith("row ")
                nearest.append(f"{dimension.name}: {labels[0]}" if is_named else str(labels[0]))
        return Context.of(self.table, nearest)


def layout_of(table: Table, options: FileOptions) -> Layout:
    table, narrowed = _filtered(with_blanks_filled(table), options)
    table = relabelled(table, options)
    columns = columns_of(table, options)
    for at in narrowed - set(columns.labels):
        if at in columns.figures:
            columns.figures.remove(at)
        columns.labels[at] = EXTRA
    dimensions = [
        replace(dimension, is_narrowed=dimension.column in narrowed)
        for dimension in dimensions_of(table, columns, options)
    ]
    return Layout(table, columns, _with_causes_joined(dimensions))


def figures_of(layout: Layout, options: FileOptions, notes: list[str]) -> Figures:
    table, dimensions = layout.table, layout.dimensions
    dated = [d for d in dimensions if d.role in TIME_ROLES or (d.role == MIXED and d.runs_across)]
    order = date_order(
        table.file, (x for d in dated for x in d.labels.present()), options.date_order
    )
    has_places = any(dimension.role in ("place", "region") for dimension in dimensions)
    is_row_kept = _rows_with_labels(layout, notes)
    meanings = [(d, meanings_of(table, d, order, has_places, notes)) for d in dimensions]
    meanings = _under_what_is_said(layout, meanings)
    is_kept = {False: is_row_kept, True: np.ones(len(layout.columns.figures), dtype=bool)}
    for dimension, own in meanings:
        is_kept[dimension.runs_across] &= _wanted(layout, dimension, options)
        unused = own.map(lambda meaning: meaning.unused).where(is_kept[dimension.runs_across])
        names = [name for name in unused.present() if name]
        notes += left_out(table, "the columns" if dimension.runs_across else "the rows", names)
        is_kept[dimension.runs_across] &= own.mask(lambda meaning: meaning.unused is None)
        if dimension.role == "age" and any(map(as_date, dimension.labels.present())):
            notes.append(
                f"In {table.file.name}, ages that a spreadsheet made into dates are read as ages."
            )
        if dimension.role == "sex" and "1" in map(str, dimension.labels.present()):
            notes.append(f"In {table.file.name}, sex 1 is read as male and 2 as female.")
    row, across = all_cells(table, is_kept[True])
    figures = Figures(table, np.array(layout.columns.figures, np.int64), meanings, row, across)
    return figures.where(is_kept[False][row])


def left_out(table: Table, what: str, names: list[str]) -> list[str]:
    shown = ", ".join(repr(name[:40]) for name in names[:_NAMES_SHOWN])
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return [f"In {table.file.name}, {what} {shown}{more} are not used."] if names else []


def _filtered(table: Table, options: FileOptions) -> tuple[Table, set[int]]:
    """With the columns in which one label is left."""
    narrowed = set()
    for heading, values in filters(options).items():
        if (at := table.position(heading)) is not None:
            options.matched.add(heading)
            table = table.where(matching(table.file, heading, table.body.column(at), values))
            narrowed |= {at} if len(values) == 1 else set()
    return table, narrowed


def _wanted(layout: Layout, dimension: Dimension, options: FileOptions) -> Mask:
    """`--where` on a row of headings or on the sections, or on any dimension by its role."""
    kept = np.ones(len(dimension.labels), dtype=bool)
    labels = last_lines(layout.table) if dimension.role == SECTION else dimension.labels
    for heading, values in filters(options).items():
        is_meant = letters(heading) in (letters(dimension.name), dimension.role)
        if is_meant and layout.table.position(heading) is None and dimension.name:
            options.matched.add(heading)
            kept &= matching(layout.table.file, heading, labels, values)
    return kept


def _with_causes_joined(dimensions: list[Dimension]) -> list[Dimension]:
    """A cause's name and its ICD code make one label; any other code beside it is dropped."""
    causes = [d for d in dimensions if d.role == "cause" and not d.runs_across]
    if len(causes) < 2:
        return dimensions

    def one_label(labels: tuple[Hashable, ...]) -> str:
        texts = sorted(map(str, labels), key=lambda text: (bool(Codes.parse(text)), -len(text)))
        codes = [text for text in texts[1:] if Codes.parse(text) and text not in texts[0]]
        return f"{texts[0]} ({codes[0]})" if codes else texts[0]

    joined = replace(causes[0], labels=zipped(*(d.labels for d in causes)).map(one_label))
    return [joined if d is causes[0] else d for d in dimensions if d not in causes[1:]]


def _rows_with_labels(layout: Layout, notes: list[str]) -> Mask:
    """Not subtotals, nor rows without any label. One blank label among others is a mistake."""
    table = layout.table
    kept = np.ones(len(table), dtype=bool)
    stubs = [d for d in layout.dimensions if d.column is not None]
    is_blank = table.body.kinds() == BLANK
    if not stubs:
        return kept
    has_figures = ~is_blank[:, layout.columns.figures].all(axis=1)
    is_total = np.any(
        [
            d.labels.mask(lambda x: says_only(str(x), "total"))
            for d in stubs
            if is_blank[:, [s.column for s in stubs]].any()
        ]
        or [~kept],
        axis=0,
    )
    is_bare = is_blank[:, [d.column for d in stubs]].all(axis=1)
    if (is_bare & has_figures).any():
        numbers = table.body.row_numbers[is_bare & has_figures]
        notes += left_out(table, "the rows without a label,", [str(n) for n in numbers.tolist()])
    kept &= ~is_bare
    has_date = any(d.role in ("start", "end", "date") for d in stubs)
    for dimension in stubs:
        needed = dimension.role in (
            "age",
            "sex",
            "place",
            *(() if has_date else TIME_ROLES),
            "date",
            "end",
        )
        needed |= dimension.role == "region" and not any(d.role == "place" for d in stubs)
        if not needed or dimension.column is None:
            continue
        is_missing = is_blank[:, dimension.column] & kept
        if dimension.role == "sex":  # the sex may stand in the column of places
            is_missing &= ~np.any([d.labels.mask(_is_sex) for d in stubs], axis=0)
        kept &= ~(is_missing & (is_total | ~has_figures))
        if (is_missing & kept).any():
            what = {"age": "an age", "sex": "a sex"}.get(dimension.role, f"a {dimension.role}")
            raise table.error(
                f"an empty cell is not {what}: fill it in", int((is_missing & kept).argmax())
            )
    return kept


def _is_sex(label: Hashable) -> bool:
    return any(says_only(str(label), sex) for sex in ("female", "male", "both"))


def _under_what_is_said(
    layout: Layout, meanings: list[tuple[Dimension, Coded[Meaning]]]
) -> list[tuple[Dimension, Coded[Meaning]]]:
    """What the user or the format says of a column outranks its headings and any rival."""
    columns, table = layout.columns, layout.table
    said = [columns.meanings.get(at) for at in columns.figures]
    chosen = [m for at, m in columns.meanings.items() if at in columns.chosen]
    rivals = {(m.measure, m.cause or None, m.sex) for m in chosen}

    def below(meaning: Meaning, said: Meaning | None, name: str) -> Meaning:
        if said is not None:
            time = None if said.time else meaning.time
            scale = meaning.scale if meaning.measure in (None, said.measure) else None
            return meaning._replace(measure=None, cause=None, unused=None, time=time, scale=scale)
        is_rival = (meaning.measure, meaning.cause or None, meaning.sex) in rivals
        return (
            Meaning(unused=name) if is_rival and meaning.measure and not meaning.time else meaning
        )

    names = [table.names[at] for at in columns.figures]
    tops: list[Meaning] = []
    for at, meaning, name in zip(columns.figures, said, names, strict=True):
        if meaning is None:
            is_headed = any(d.runs_across and d.labels[len(tops)] != "" for d, _ in meanings)
            meaning = NOTHING if is_headed else Meaning(unused=name)
        elif at not in columns.chosen:
            meaning = below(meaning, None, name)
        tops.append(meaning)
    found = [(Dimension("", MIXED, Coded.of(names), row=0), Coded.of(tops))]
    for dimension, own in meanings:
        if dimension.runs_across and columns.meanings:
            own = Coded.of(below(own[i], said[i], name) for i, name in enumerate(names))
        found.append((dimension, own))
    return found
