"""One annual measure of one place, before it is paired with the others."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.provenance import Place, Source
from core.types import Array, Ints, Mask, Sex
from data.files.inputs import InputFile
from data.options import CountedAt, Measure


@dataclass(frozen=True, eq=False)
class AgeTable:
    """One annual measure of one place, as one file gives it (by sex: years × ages)."""

    file: str
    place: Place | None
    source: Source
    measure: Measure
    ages: Ints
    years: Ints
    values: Mapping[Sex, Array]
    counted_at: CountedAt | None = None
    on_old_territory: Mapping[Sex, Array] | None = None
    """1 January populations within the borders of the year before, where those differ."""
    folder: str = ""
    workbook: InputFile | None = None
    sheet: str = ""
    """Both are set where the table is one sheet of several."""


def is_absurd(values: Array) -> Mask:
    """No count or rate is like that, and the arithmetic would overflow."""
    size = np.abs(values)
    return (size > 1e12) | ((size > 0) & (size < 1e-12))
