"""A table with the role of each of its columns and rows of headings."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from data.causes.icd import Codes
from data.file_options import FileOptions
from data.tables.columns import Columns, columns_of
from data.tables.context import Context
from data.tables.corrections import filtered, relabelled
from data.tables.dimensions import CONTEXT, Dimension, corner_captions, dimensions_of
from data.tables.mending import mended, with_blanks_filled
from data.tables.roles import EXTRA
from data.tables.table import Table
from data.tidy import zipped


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
    table, narrowed = filtered(with_blanks_filled(table), options)
    table = mended(relabelled(table, options))
    columns = columns_of(table, options)
    for at in narrowed - set(columns.labels):
        columns.figures = [other for other in columns.figures if other != at]
        columns.labels[at] = EXTRA
    dimensions = [
        replace(dimension, is_narrowed=dimension.column in narrowed)
        for dimension in dimensions_of(table, columns, options)
    ]
    return Layout(table, columns, _with_causes_joined(dimensions))


def _with_causes_joined(dimensions: list[Dimension]) -> list[Dimension]:
    causes = [d for d in dimensions if d.role == "cause" and not d.runs_across]
    if len(causes) < 2:
        return dimensions
    joined = replace(causes[0], labels=zipped(*(d.labels for d in causes)).map(_one_cause))
    return [joined if d is causes[0] else d for d in dimensions if d not in causes[1:]]


def _one_cause(labels: tuple[Hashable, ...]) -> str:
    """A cause's name and its ICD code make one label; any other code beside it is dropped."""
    name, *others = sorted(map(str, labels), key=lambda text: (bool(Codes.parse(text)), -len(text)))
    codes = [text for text in others if Codes.parse(text) and text not in name]
    return f"{name} ({codes[0]})" if codes else name
