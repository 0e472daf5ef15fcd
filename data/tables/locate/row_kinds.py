"""Tell a sheet's rows of figures from its rows of headings, captions and notes."""

import re
from collections.abc import Hashable
from itertools import pairwise

import numpy as np

from core.types import Mask
from data.tables.cells import BLANK, NUMBER, SIGN, TEXT, Cells, kind_of
from data.tables.labels.ages import age_group
from data.tables.labels.sexes import sex_in_words
from data.tables.labels.times import time_of
from data.tables.labels.vocabulary import senses_of, terms_of

_SHORTEST_RUN = 4
_HEADING_SENSES = {
    *("year", "time", "month", "week", "date", "day"),
    *("age", "sex", "place", "region", "measure"),
}
_PROSE = 60


def rows_of_figures(cells: Cells) -> Mask:
    """Rows with a label and then a figure, unless those figures are headings, as years may be."""
    kinds = cells.kinds()
    filled = kinds != BLANK
    is_figure = (kinds == NUMBER) | (kinds == SIGN)
    after_first = np.cumsum(filled, axis=1, dtype=np.int32) > 1
    found: Mask = (is_figure & after_first).any(axis=1)
    found |= is_figure[:, 1:].any(axis=1) & (filled.sum(axis=1) == 1)
    if not found.any():  # the figures come first, and their dates after them
        found = (kinds[:, 0] == NUMBER) & (filled.sum(axis=1) > 1)
    found &= (kinds[:, 0] != SIGN) | (kinds == NUMBER).any(axis=1)  # the key to a sign
    for position in np.flatnonzero(found & _starts_oddly(cells)).tolist():
        found[position] = not is_note(cells.row(position))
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
    return "sex" if sex_in_words(str(cell)) in ("female", "male") else ""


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
    years = [time.year for cell in numbers if (time := time_of(cell)) and time.year]
    if any(label_kind(cell) in ("time", "age") for cell in stubs):
        return names_role and len(years) == len(numbers) and _steps_evenly(years, 3, (1,))
    if len(years) == len(numbers):
        is_plain = not stubs or names_role
        return (is_plain and (first > 0 or len(years) > 2)) or _steps_evenly(years, 2, (1, 5, 10))
    counts = [int(str(cell)) for cell in numbers if str(cell).isdecimal()]
    if len(counts) < len(numbers):
        return False
    if len(set(counts)) < _SHORTEST_RUN:  # as in 0, 1-4, 5-9
        ages = [cell for cell in row[first:] if kind_of(cell) == TEXT and label_kind(cell) == "age"]
        return len(ages) > 1 and counts[0] == 0
    starts_low = counts[0] <= 1 or names_role
    return starts_low and max(counts) <= 999 and _steps_evenly(counts, _SHORTEST_RUN, (1, 4, 5))


def _steps_evenly(numbers: list[int], fewest: int, steps: tuple[int, ...]) -> bool:
    distinct = list(dict.fromkeys(numbers))
    even = sum(abs(b - a) in steps for a, b in pairwise(distinct))
    return len(distinct) >= fewest and even >= 0.8 * (len(distinct) - 1)
