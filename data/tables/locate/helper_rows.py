"""Rows that serve the office's own formulas or database, and would pass for headings."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from data.tables.cells import NUMBER, TEXT, Cells, in_each_row
from data.tables.labels.meanings import NOTHING, meaning_of, read_phrase
from data.tables.labels.vocabulary import senses_of

_CODE = re.compile(r"([A-Za-z_]+)(\d+)[A-Za-z]?")
_FEWEST_CODES = 4
_MOST_CANDIDATES, _MOST_DESCRIBING = 2000, 15
_CELLS_SAMPLED = 12


def without_helper_rows(cells: Cells) -> Cells:
    """A label beside a row of codes stays, since it names the rows beneath."""
    kinds = cells.kinds()
    is_wordy = (in_each_row(kinds == TEXT) >= _FEWEST_CODES) & ~(kinds == NUMBER).any(axis=1)
    first_with_numbers = int((kinds == NUMBER).all(axis=1, where=cells.codes != 0).argmax())
    blanked: dict[int, int] = {}  # from which column
    if _numbers_the_columns(cells, first_with_numbers):
        blanked[first_with_numbers] = 0
    for row in np.flatnonzero(is_wordy)[:_MOST_CANDIDATES].tolist():
        codes = _codes_in(cells.row(row))
        if len(codes) < _FEWEST_CODES or not _is_covered(cells, row, list(codes)):
            continue
        if _count_up(list(codes.values())):
            blanked[row] = min(codes)
        else:
            blanked |= dict.fromkeys(_describing(cells, row, list(codes)), 0)
    if not blanked:
        return cells
    changed = cells.codes.copy()
    for row, column in blanked.items():
        changed[row, column:] = 0
    return replace(cells, codes=changed).rows_at(np.asarray(changed.any(axis=1)))


def _codes_in(row: list[Hashable]) -> dict[int, re.Match[str]]:
    """Those that end the row, by column, if no two are alike and none is a time or an age."""
    found: dict[int, re.Match[str]] = {}
    for column in reversed(range(len(row))):
        if code := _CODE.fullmatch(str(row[column])):
            found[column] = code
        elif row[column] != "":
            break
    texts = [code[0] for code in found.values()]
    says_something = any(meaning_of(text) not in (None, NOTHING) for text in texts[-2:])
    return {} if says_something or len(set(texts)) < len(texts) else dict(sorted(found.items()))


def _is_covered(cells: Cells, row: int, columns: list[int]) -> bool:
    """Some row above can be the heading of these columns instead."""
    above = cells.codes[max(row - _MOST_CANDIDATES, 0) : row, columns]
    return bool(((above != 0).mean(axis=1) > 0.5).any())


def _count_up(codes: list[re.Match[str]]) -> bool:
    """As n1, n2, n3 do. Capitals are more likely the codes of areas."""
    stems = {code[1] for code in codes}
    is_plain = all(stem.islower() or "value" in senses_of(stem) for stem in stems)
    numbers = [int(code[2]) for code in codes]
    return len(stems) == 1 and is_plain and numbers == list(range(1, len(codes) + 1))


def _describing(cells: Cells, last: int, columns: list[int]) -> list[int]:
    """The rows between the headings and each series' code, except one that gives a unit."""
    found = [last]
    for row in reversed(range(max(last - _MOST_DESCRIBING, 0), last)):
        own = [cells.values[code] for code in cells.codes[row, columns[:_CELLS_SAMPLED]].tolist()]
        said = [read_phrase(str(cell))[0] for cell in own]
        if len(set(own)) == len(own) and all(m.measure or m.sex or m.age for m in said):
            return found
        if not cells.codes[row, : columns[0]].any():
            break
        if not any(meaning.scale for meaning in said):
            found.append(row)
    return []


def _numbers_the_columns(cells: Cells, row: int) -> bool:
    """Beneath the headings, 1, 2, 3 and so on also stand over the labels."""
    if not 0 < row < len(cells) - 1 or cells.value_kinds[cells.codes[row + 1, 0]] != TEXT:
        return False
    texts = [str(cell) for cell in cells.row(row)[: np.count_nonzero(cells.codes[row])]]
    counts_up = any(texts == [str(n + first) for n in range(len(texts))] for first in (0, 1))
    is_long = len(texts) >= _FEWEST_CODES
    return counts_up and is_long and _is_covered(cells, row, list(range(len(texts))))
