"""Text whose columns are lined up with spaces, as a program prints a table."""

import re
from collections import Counter

import numpy as np

_LONGEST_TEXT, _WIDEST_LINE = 5_000_000, 400
_GAP = re.compile(r" {2,}")


def aligned_cells(text: str) -> list[list[str]] | None:
    """Cut by position, so that a label may hold spaces and a cell may be blank.

    None where the lines have no gaps in common.

    >>> aligned_cells("A title\\nAge      2019  2020\\nUnder 1     5     6\\n1 to 4            2")
    [['A title'], ['Age', '2019', '2020'], ['Under 1', '5', '6'], ['1 to 4', '', '2']]
    """
    if len(text) > _LONGEST_TEXT or '"' in text:
        return None
    lines = [line.rstrip() for line in text.split("\n")]
    counts = [len(_GAP.split(line.strip())) for line in lines]
    usual = Counter(count for count in counts if count > 1).most_common(1)
    full = [
        line for line, count in zip(lines, counts, strict=True) if usual and count == usual[0][0]
    ]
    if len(full) < 2 or (width := max(map(len, full))) > _WIDEST_LINE:
        return None
    if len({len(line.split()) for line, n in zip(lines, counts, strict=True) if n > 1}) == 1:
        return None  # every space parts two cells
    filled = np.zeros(width, dtype=bool)
    for line in full:
        filled[: len(line)] |= np.array(list(line)) != " "
    shape = "".join(np.where(filled, "x", " "))
    gaps = [gap.span() for gap in _GAP.finditer(shape) if gap.start()]
    return [_cut(line, gaps) for line in lines] if len(gaps) + 1 == usual[0][0] else None


def _cut(line: str, gaps: list[tuple[int, int]]) -> list[str]:
    """A line that runs through a gap is prose, or has a figure that is too wide for its column."""
    cuts = [line.ljust(end).rfind("  ", start - 1, end + 1) + 1 for start, end in gaps]
    if not all(cuts):
        return _GAP.split(line.strip())
    cells = [line[a:b].strip() for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    return cells[:1] if not any(cells[1:]) else cells
