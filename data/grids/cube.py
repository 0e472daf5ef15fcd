"""A figure for each combination of some dimensions' labels, as PC-Axis and JSON-stat hold it."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain, product
from typing import NamedTuple

from data.files.inputs import InputFile
from data.grids.grid import Grid, check_unfolded, rows_of


class Dimension(NamedTuple):
    name: str
    labels: Sequence[str]


def figure_count(file: InputFile, size: int, dimensions: Sequence[Dimension]) -> int:
    """How many figures the cube has, if a file of this size may have so many."""
    count = math.prod(len(dimension.labels) for dimension in dimensions)
    check_unfolded(file, size, count, count * (len(dimensions) + 1))
    return count


def long_grid(
    file: InputFile,
    kind: str,
    dimensions: Sequence[Dimension],
    figures: Sequence[object],
    about: Iterable[str],
) -> Grid:
    """One row for each figure. The last dimension changes fastest."""
    expected = math.prod(len(dimension.labels) for dimension in dimensions)
    if len(figures) != expected:
        raise file.error(
            f"it has {len(figures):,} figures where its labels call for {expected:,}: "
            "download it again"
        )
    headings = [*(dimension.name for dimension in dimensions), "value"]
    labels = product(*(dimension.labels for dimension in dimensions))
    records = ((*own, figure) for own, figure in zip(labels, figures, strict=True))
    rows = rows_of(file, enumerate(chain([headings], records), 1))
    title = "\n".join(dict.fromkeys(filter(None, map(str.strip, about))))
    return Grid(file, kind, rows, title=title, headed=True)
