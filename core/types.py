"""Type names shared by every module."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]

Sex: TypeAlias = Literal["both", "female", "male"]
Rule: TypeAlias = Literal["exact", "conservative"]
OpenGroup: TypeAlias = Literal["extended", "given"]

SEXES: tuple[Sex, ...] = ("both", "female", "male")
RULES: tuple[Rule, ...] = ("exact", "conservative")


def ratio(numerator: Array | float, denominator: Array | float, otherwise: float = np.nan) -> Array:
    """Divide, giving `otherwise` where the denominator is zero."""
    if np.count_nonzero(denominator) == np.size(denominator):
        return np.asarray(np.divide(numerator, denominator, dtype=float))
    out = np.full(np.broadcast(numerator, denominator).shape, otherwise, dtype=float)
    np.divide(numerator, denominator, out=out, where=np.asarray(denominator) != 0)
    return out
