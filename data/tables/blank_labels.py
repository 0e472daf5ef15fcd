"""Rows that lack a label: subtotals, strays, or mistakes."""

import numpy as np

from core.types import Mask
from data.tables.dimensions import Dimension
from data.tables.layout import Layout
from data.tables.roles import TIME_ROLES
from data.tables.vocabulary import says_only

_ROWS_NAMED = 6


def rows_with_labels(layout: Layout, notes: list[str]) -> Mask:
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
        notes.append(f"In {table.file.name}, rows without a label are not used, as row {listed}.")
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
