"""Cubes, which give a figure for each combination of labels, as long tables."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from data.files.inputs import InputFile
from data.grids.grid import Grid, check_unfolded, rows_of

_ICD = re.compile(r"\b[A-Z]\d\d\b")
_ICD_RANGE = re.compile(r"([A-Z])\d\d(\.\d)?-[A-Z]\d\d(\.\d)?")
_FEWEST_CHAPTERS = 2


class Dimension(NamedTuple):
    name: str
    labels: Sequence[str]
    codes: Sequence[str] = ()
    """One for each label, where the file has them."""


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
    heading: str = "value",
) -> Grid:
    """One row for each figure. The last dimension changes fastest."""
    expected = math.prod(len(dimension.labels) for dimension in dimensions)
    if len(figures) != expected:
        raise file.error(
            f"it has {len(figures):,} figures where its labels call for {expected:,}: "
            "download it again"
        )
    cube = np.fromiter(figures, object, expected).reshape([len(d.labels) for d in dimensions])
    headings = [*(dimension.name for dimension in dimensions), heading]
    labels = product(*(_labels(d, np.moveaxis(cube, at, 0)) for at, d in enumerate(dimensions)))
    records = ((*own, figure) for own, figure in zip(labels, figures, strict=True))
    rows = rows_of(file, enumerate(chain([headings], records), 1))
    title = "\n".join(dict.fromkeys(filter(None, map(str.strip, about))))
    return Grid(file, kind, rows, title=title, headed=True)


def _labels(dimension: Dimension, figures: np.ndarray) -> Sequence[str]:
    """A code stands beside its label where it says more: of a cause, or which of two namesakes."""
    labels, codes = dimension.labels, dimension.codes
    if len(codes) != len(labels):
        return labels
    namesakes = defaultdict(list)
    for at, label in enumerate(labels):
        namesakes[label].append(at)
    differing = {
        label
        for label, (first, *others) in namesakes.items()
        if any(np.any(figures[first] != figures[other]) for other in others)
    }
    # Ages such as Y10-Y14 look like a range of the ICD, but all have one letter.
    chapters = {found[1] for code in codes if (found := _ICD_RANGE.fullmatch(code))}
    are_causes = len(chapters) >= _FEWEST_CHAPTERS
    return [
        f"{label} ({code})"
        if label in differing or (are_causes and _ICD.match(code) and not _ICD.search(label))
        else label
        for label, code in zip(labels, codes, strict=True)
    ]
