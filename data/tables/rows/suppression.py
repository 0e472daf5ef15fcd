"""The range that a sign for a suppressed count of deaths stands for."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from data.tables.coded import Coded
from data.tables.tidy import TidyRows

USUAL_LIMIT = 9
"""The largest count that CDC WONDER suppresses. Most offices stop lower."""
LOWEST_THRESHOLD = 3
"""Whoever suppresses small counts shows none below this."""

_BELOW = re.compile(r"< ?(\d+)")
_WITHHELD = re.compile(
    r"sup+r(essed|imido|ime|imé)|confiden\w+|secret\w*|geheim\w*|\[c\]|: ?c|\.\.c|n\.?p\.?"
)
_PERHAPS_WITHHELD = ("*", "**", "x")


def with_bounds(rows: TidyRows, cells: Coded[Hashable]) -> TidyRows:
    """A star or a cross has many meanings, so it counts only in a table that shows no 1 or 2."""
    is_sign = np.isnan(rows.value)
    if not is_sign.any():
        return rows
    is_death = rows.measure.mask("deaths".__eq__)
    is_sign &= is_death
    hides_small = not (is_death & (rows.value > 0) & (rows.value < LOWEST_THRESHOLD)).any()

    def most(cell: Hashable) -> float:
        sign = str(cell).casefold()
        if below := _BELOW.fullmatch(sign):
            return int(below[1]) - 1
        is_withheld = _WITHHELD.fullmatch(sign) or (hides_small and sign in _PERHAPS_WITHHELD)
        return USUAL_LIMIT if is_withheld else -1

    limits = cells.where(is_sign).map(most)
    if max(limits.values, default=-1) < 0:
        return rows
    highest = np.full(len(rows), -1.0)
    highest[is_sign] = np.array(limits.values)[limits.codes]
    return replace(rows, bounds=np.where(highest[:, None] < 0, np.nan, highest[:, None] * [0, 1]))
