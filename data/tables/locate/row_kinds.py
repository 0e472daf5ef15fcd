"""Tell a sheet's rows of figures from its headings, captions and notes."""

import re
from collections.abc import Hashable
from itertools import pairwise

import numpy as np

from core.types import Mask
from data.tables.cells import BLANK, NUMBER, SIGN, TEXT, Cells, in_each_row, kind_of
from data.tables.labels.ages import age_group
from data.tables.labels.meanings import meaning_of
from data.tables.labels.roles import names_role_only
from data.tables.labels.sexes import sex_in_words
from data.tables.labels.times import time_of
from data.tables.labels.vocabulary import senses_of, terms_of

_SHORTEST_RUN, _SURE_RUN = 4, 12
_HEADING_SENSES = {
    *("year", "time", "month", "week", "date", "day"),
    *("age", "sex", "place", "region", "measure"),
}
_PROSE = 60

_ROWS_SEARCHED = 40
_MOST_LEVELS = 6


def rows_of_figures(cells: Cells) -> Mask:
    """Rows with a label and then a figure, unless those figures are headings, as years may be."""
    kinds = cells.kinds()
    filled = kinds != BLANK
    is_figure = (kinds == NUMBER) | (kinds == SIGN)
    found, has_label = np.zeros((2, len(cells)), dtype=bool)
    for column in range(cells.width):
        found |= is_figure[:, column] & has_label
        has_label |= filled[:, column]
    found |= is_figure[:, 1:].any(axis=1) & (in_each_row(filled) == 1)
    if not found.any():  # the figures come first, and their dates after them
        found = (kinds[:, 0] == NUMBER) & (filled.sum(axis=1) > 1)
    found &= (kinds[:, 0] != SIGN) | (kinds == NUMBER).any(axis=1)  # the key to a sign
    for position in np.flatnonzero(found & _starts_oddly(cells)).tolist():
        found[position] = not is_note(cells.row(position))
    if len(cells) > 1 and filled[0].sum() == 2 < filled[1].sum():  # a title that a comma has cut
        found[0] &= label_kind(cells.row(0)[1]) != "time"
    after_gap = np.diff(cells.row_numbers, prepend=-1) > 1
    for start in np.flatnonzero(found & (after_gap | ~np.roll(found, 1))).tolist():
        position = start
        while position < len(found) and found[position] and _is_heading(cells.row(position)):
            found[position] = False
            position += 1
    return found


def is_note(row: list[Hashable]) -> bool:
    """Starts as a footnote does. A star alone does not tell: it also marks provisional rows."""
    first = next((cell for cell in row if cell != ""), "")
    if not isinstance(first, str):
        return False
    if re.match(r"©|#(?![A-Za-z])|-{3}|_{3}", first):
        return True
    if not re.match(r"[^\W\d]+ ?\d*:", first):
        return False
    return "note" in terms_of(first)[0].senses or first.endswith(":")


def is_prose(row: list[Hashable]) -> bool:
    return any(isinstance(cell, str) and len(cell) > _PROSE for cell in row)


def label_kind(cell: Hashable) -> str:
    """`time`, `age`, `sex`, or '' for any other label."""
    if (time := time_of(cell) or time_of(cell, order="mdy")) and not (time.total or time.unknown):
        return "time"
    if (age := age_group(cell)) and age.kind not in ("total", "unknown"):
        return "age"
    sex = sex_in_words(str(cell))
    names_both = sex == "both" and {"female", "male"} <= senses_of(str(cell))
    return "sex" if sex in ("female", "male") or names_both else ""


def _starts_oddly(cells: Cells) -> Mask:
    firsts = cells.column(0)
    return firsts.mask(lambda cell: isinstance(cell, str) and re.search(r"^[©#_-]|:", cell))


def _is_heading(row: list[Hashable]) -> bool:
    """Its numbers are years, or count up as ages and weeks do, and it starts with no label."""
    kinds = [kind_of(cell) for cell in row]
    first = kinds.index(NUMBER) if NUMBER in kinds else len(row)
    stubs = [cell for cell in row[:first] if cell != ""]
    numbers = [cell for cell, kind in zip(row, kinds, strict=True) if kind == NUMBER]
    names_role = any(senses_of(str(cell)) & _HEADING_SENSES for cell in stubs)
    if not numbers:
        return kinds.count(TEXT) > 2 and not any(map(label_kind, row))
    if len(numbers) >= _SURE_RUN and list(map(str, numbers)) == _counted_to(len(numbers)):
        return True
    years = [time.year for cell in numbers if (time := time_of(cell)) and time.year]
    if any(label_kind(cell) in ("time", "age") for cell in stubs):
        return names_role and len(years) == len(numbers) and _steps_evenly(years, 3, (1,))
    if len(years) == len(numbers):
        is_plain = not stubs or names_role
        return (is_plain and (first > 0 or len(years) > 2)) or _steps_evenly(years, 2, (1, 5, 10))
    texts = (str(cell).removesuffix(".0") for cell in numbers)
    counts = [int(text) for text in texts if text.isdecimal()]
    if len(counts) < len(numbers):
        return False
    if len(set(counts)) < _SHORTEST_RUN:  # as in 0, 1-4, 5-9
        ages = [cell for cell in row[first:] if kind_of(cell) == TEXT and label_kind(cell) == "age"]
        return len(ages) > 1 and counts[0] == 0
    starts_low = counts[0] <= 1 or names_role
    return starts_low and max(counts) <= 999 and _steps_evenly(counts, _SHORTEST_RUN, (1, 4, 5))


def _counted_to(last: int) -> list[str]:
    return [str(number + 1) for number in range(last)]


def _steps_evenly(numbers: list[int], fewest: int, steps: tuple[int, ...]) -> bool:
    distinct = list(dict.fromkeys(numbers))
    even = sum(abs(b - a) in steps for a, b in pairwise(distinct))
    return len(distinct) >= fewest and even >= 0.8 * (len(distinct) - 1)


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
    return is_alike and is_as_fine(label, next_label)


def is_as_fine(label: Hashable, other: Hashable) -> bool:
    """A year is not as fine as the weeks beneath it."""
    own, theirs = time_of(label), time_of(other)
    return [part is None for part in own or ()] == [part is None for part in theirs or ()]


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
