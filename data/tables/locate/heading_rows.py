"""Which of the rows above some figures are their headings."""

import numpy as np

from core.types import Mask
from data.tables.cells import BLANK, Cells
from data.tables.labels.meanings import meaning_of
from data.tables.labels.roles import names_role_only
from data.tables.labels.times import time_of
from data.tables.locate.row_kinds import is_note, label_kind

_ROWS_SEARCHED = 40
_MOST_LEVELS = 6


def main_heading(
    cells: Cells, rows: list[int], figure_columns: Mask, last_data_row: int | None
) -> int | None:
    """The row that has most to say about the columns of figures; of several, the lowest."""
    best, most = None, 0
    for row in rows[-_ROWS_SEARCHED:]:
        filled = cells.codes[row] != 0
        covered = int((filled & figure_columns).sum())
        if covered < max(most, 1) or is_note(cells.row(row)):
            continue
        if best is not None and _is_like_the_next(cells, row, rows[-1] + 1):
            continue
        if filled.sum() == 1 and (last_data_row is not None or filled[0]):
            continue
        if last_data_row is not None and not _opens_table(
            cells, row, figure_columns, last_data_row
        ):
            continue
        best, most = row, covered
    return best


def heading_rows(cells: Cells, rows: list[int], main: int, figure_columns: Mask) -> list[int]:
    """The main row, with those next to it that also stand over the figures."""
    found = [main]
    for row in (row for row in rows if row > main):
        filled = cells.codes[row] != 0
        if filled.sum() < 2 or not (filled & figure_columns).any() or _has_labels(cells, row):
            break
        found.append(row)
    for row in reversed([row for row in rows if row < main][-_MOST_LEVELS:]):
        touches = cells.row_numbers[found[0]] - cells.row_numbers[row] == 1
        if not _is_upper_level(cells, row, found, figure_columns, touches):
            break
        found.insert(0, row)
    return found


def side_by_side(cells: Cells, headings: list[int]) -> list[int]:
    """The first column of each table, where the heading of the labels comes again."""
    for row in reversed(headings):
        codes = cells.codes[row]
        first = int((codes != 0).argmax())
        again = np.flatnonzero(codes == codes[first])
        corner = cells.values[codes[first]]
        is_role = names_role_only(str(corner)) and not label_kind(corner)  # "0 years" is an age
        if is_role and len(again) > 1 and np.diff(again).min() > 1:
            return [0, *again[1:].tolist()]
    return [0]


def _opens_table(cells: Cells, row: int, figure_columns: Mask, last_data_row: int) -> bool:
    """Not a row whose figures are blank, nor a line of prose that a comma has cut."""
    filled = cells.value_kinds[cells.codes[row]] != BLANK
    own, last = cells.row(row), cells.row(last_data_row)
    first = int(filled.argmax())
    kind = label_kind(own[first])
    if (
        kind
        and kind == label_kind(last[first])
        and not (figure_columns[first] and filled.sum() > 2)
    ):
        return False
    return bool((filled & figure_columns).sum() >= figure_columns.sum() / 2)


def _is_like_the_next(cells: Cells, row: int, first_data_row: int) -> bool:
    """A first row of the table with a word among its figures must be refused, not swallowed."""
    label, next_label = cells.row(row)[0], cells.row(first_data_row)[0]
    is_alike = _has_labels(cells, row) and label_kind(label) == label_kind(next_label)
    own, other = time_of(label), time_of(next_label)
    is_as_fine = [part is None for part in own or ()] == [part is None for part in other or ()]
    return is_alike and is_as_fine


def _has_labels(cells: Cells, row: int) -> bool:
    return label_kind(cells.row(row)[0]) in ("time", "age")


def _is_upper_level(
    cells: Cells, row: int, below: list[int], figure_columns: Mask, touches: bool
) -> bool:
    """A title that commas have cut also lies over the figures, but starts with its own words."""
    own = cells.row(row)
    first_figure = int(figure_columns[1:].argmax()) + 1
    labels = [cell for cell in own[first_figure:] if cell != ""]
    if not labels or is_note(own) or str(own[0]).startswith("#"):
        return False
    stacks = [tuple(stack) for stack in cells.codes[below][:, figure_columns].T.tolist()]
    is_needed = len(set(stacks)) < len(stacks)
    if not touches:
        return is_needed and own[0] == "" and all(meaning_of(label) for label in labels)
    corner = str(own[0])
    if not corner or names_role_only(corner):
        return True
    return is_needed or (own[1] == "" and len(corner) < 40)
