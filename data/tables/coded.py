"""Columns that hold each distinct label once, so that a long table is worked on by its labels."""

import math
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.types import Ints, Mask

T = TypeVar("T", bound=Hashable, covariant=True)
U = TypeVar("U", bound=Hashable)

Codes: TypeAlias = NDArray[np.signedinteger[Any]]

_LONGEST_REMEMBERED = 30_000  # bytes
_PIECE = 100_000
_MOST_COMBINATIONS = 2**60
_MOST_SPARSE = 3
"""Up to so many possible numbers for each row, a list of them all is faster than hashing."""


class Coded(Generic[T]):
    """A long column with few distinct values, so that each is worked on only once.

    >>> sexes = Coded.of(["m", "f", "M"]).map(str.lower)
    >>> sexes.values, sexes.codes.tolist()
    (['m', 'f'], [0, 1, 0])
    """

    __slots__ = ("_codes", "_used", "values")

    def __init__(
        self, values: Sequence[T], codes: Codes, used: Sequence[int] | None = None
    ) -> None:
        self.values = values
        self._codes = codes if codes.itemsize == 1 else _narrowed(codes, len(values))
        self._used = used

    @property
    def codes(self) -> Ints:
        """Positions in `values`. They are kept in few bytes, with which no sum would be safe."""
        return self._codes.astype(np.int64)

    @property
    def used(self) -> Sequence[int]:
        """The codes that occur, in the order in which they first do."""
        if self._used is None:
            if len(self.values) == 1:
                self._used = range(min(len(self), 1))
            elif self._codes.nbytes < _LONGEST_REMEMBERED:
                self._used = _used_in(self._codes.tobytes(), self._codes.dtype)
            else:
                self._used = _in_order(self._codes)
        return self._used

    @staticmethod
    def of(items: Iterable[U]) -> "Coded[U]":
        seen: dict[U, int] = {}
        codes = [seen.setdefault(item, len(seen)) for item in items]
        return Coded(list(seen), np.array(codes, dtype=np.int64), range(len(seen)))

    @staticmethod
    def constant(value: U, size: int) -> "Coded[U]":
        return Coded([value], np.zeros(size, dtype=np.int8))

    def positions(self) -> Sequence[Ints | slice]:
        """Those of each value, once the column is compact."""
        return _positions(self._codes, len(self.values))

    def __len__(self) -> int:
        return len(self._codes)

    def __getitem__(self, position: int) -> T:
        return self.values[int(self._codes[position])]

    def looked_up(self, by_value: NDArray[Any]) -> NDArray[Any]:
        """For each row, the item at the position of its value."""
        return looked_up(by_value, self._codes)

    def where(self, kept: Mask | Ints | slice) -> "Coded[T]":
        if keeps_all(kept):
            return self
        if not isinstance(kept, np.ndarray) or kept.dtype.kind != "i":
            return Coded(self.values, self._codes[kept])
        if len(self.values) == 1:
            return Coded(self.values, np.zeros(len(kept), np.int8))
        return Coded(self.values, looked_up(self._codes, kept))

    def compact(self) -> "Coded[T]":
        """Without the values that no longer occur."""
        numbers = range(len(self.used))
        if self.used == numbers:  # the codes can stay
            values = self.values if len(numbers) == len(self.values) else self.present()
            return Coded(values, self._codes, numbers)
        codes = self._spread(_narrowed(np.arange(len(numbers)), len(numbers)))
        return Coded(self.present(), codes, numbers)

    def present(self) -> list[T]:
        """The values that occur, in the order in which they first do."""
        if isinstance(used := self.used, range):
            return list(self.values[: len(used)])
        return list(map(self.values.__getitem__, used))

    def firsts(self) -> Ints:
        """Where each of the values that occur first does."""
        numbers = self.compact()._codes
        return np.maximum.accumulate(numbers).searchsorted(np.arange(len(self.used)))

    def map(self, change: Callable[[T], U]) -> "Coded[U]":
        new = Coded.of(map(change, self.present()))
        is_same = len(new.values) == len(new) and isinstance(self.used, range)
        return Coded(new.values, self._codes if is_same else self._spread(new._codes), new.used)

    def mask(self, test: Callable[[T], object]) -> Mask:
        passes = np.fromiter(map(bool, map(test, self.present())), bool, len(self.used))
        return self._spread(passes)

    def _spread(self, answers: NDArray[Any]) -> NDArray[Any]:
        """From one for each value that occurs to one for each row."""
        if len(answers) == 1 or not np.count_nonzero(answers != answers[:1]):
            return np.full(len(self), answers[0] if len(answers) else 0, answers.dtype)
        if isinstance(self.used, range):
            return self.looked_up(answers)
        by_code = np.empty(len(self.values), answers.dtype)
        by_code[self.used] = answers
        return self.looked_up(by_code)


def looked_up(items: NDArray[Any], positions: NDArray[Any]) -> NDArray[Any]:
    """`items[positions]`. `take` is faster, but widens its positions, so it gets them in pieces."""
    if len(positions) <= _PIECE:
        return items.take(positions)
    found = np.empty(len(positions), items.dtype)
    for start in range(0, len(positions), _PIECE):
        found[start : start + _PIECE] = items.take(positions[start : start + _PIECE])
    return found


def _in_order(codes: Codes) -> Sequence[int]:
    """A range where that is what they are."""
    used = pd.unique(codes[:_PIECE])
    if len(codes) > _PIECE and not _fill_their_range(used, codes):
        used = pd.unique(codes[np.append(True, codes[1:] != codes[:-1])])
    is_counting = (used == np.arange(len(used))).all()
    return range(len(used)) if is_counting else array("i", used.astype(np.intc).tobytes())


def _fill_their_range(distinct: Codes, codes: Codes) -> bool:
    """Then no other code can occur. Most labels have all come up near the top of a long table."""
    return len(distinct) == int(codes.max()) - int(codes.min()) + 1


@lru_cache(maxsize=64)
def _used_in(codes: bytes, dtype: np.dtype[Any]) -> Sequence[int]:
    """The places of a table mostly have the same labels in the same order."""
    return _in_order(np.frombuffer(codes, dtype))


def _positions(codes: Codes, count: int) -> Sequence[Ints | slice]:
    """Those of each code. Slices, which copy nothing, where codes take turns or lie together."""
    if 0 < count < len(codes) and np.array_equal(codes[count:], codes[:-count]):
        return [slice(first, None, count) for first in range(count)]
    order = None if (codes[1:] >= codes[:-1]).all() else np.argsort(codes, kind="stable")
    in_order = codes if order is None else codes[order]
    ends = in_order.searchsorted(np.arange(count, dtype=codes.dtype), side="right").tolist()
    return [run if order is None else order[run] for run in map(slice, [0, *ends], ends)]


def _narrowed(codes: Codes, count: int) -> Codes:
    fitting = np.int8 if count < 2**7 else np.int16 if count < 2**15 else np.int32
    return codes.astype(fitting, copy=False)


def keeps_all(kept: Mask | Ints | slice) -> bool:
    return isinstance(kept, np.ndarray) and kept.dtype.kind == "b" and bool(kept.all())


def _combined(columns: Iterable[Coded[Any]], size: int) -> tuple[Codes, int]:
    """One number for each combination of values, and a number above them all."""
    varying = [column for column in columns if len(column.values) > 1]
    is_few = math.prod(len(column.values) for column in varying) < 2**31
    numbers: Codes = np.zeros(size, dtype=np.int32 if is_few else np.int64)
    count = 1
    for column in varying:
        if count * len(column.values) > _MOST_COMBINATIONS:
            numbers, distinct = pd.factorize(numbers)
            count = len(distinct)
        numbers *= len(column.values)
        numbers += column._codes
        count *= len(column.values)
    return numbers, count


def group_numbers(columns: Iterable[Coded[Any]], size: int) -> Ints:
    """One number, from 0 up in the order of the rows, for each combination of values."""
    numbers, count = _combined(columns, size)
    if count > _MOST_SPARSE * size:
        return pd.factorize(numbers)[0]
    firsts = _firsts(numbers, count)
    is_first = np.zeros(size + 1, dtype=bool)
    is_first[firsts] = True
    return np.asarray((np.cumsum(is_first) - 1)[firsts][numbers])


def has_repeats(columns: Iterable[Coded[Any]], size: int) -> bool:
    numbers, count = _combined(columns, size)
    if count > _MOST_SPARSE * size:
        numbers.sort()
        return bool((numbers[1:] == numbers[:-1]).any())
    is_taken = np.zeros(count, dtype=bool)
    is_taken[numbers] = True
    return bool(np.count_nonzero(is_taken) < size)


def _firsts(numbers: Codes, count: int) -> Ints:
    """The first position of each number below `count`; past the end for one that is absent."""
    firsts = np.full(count, len(numbers))
    for start in range(0, len(numbers), _PIECE):
        piece = numbers[start : start + _PIECE]
        np.minimum.at(firsts, piece, np.arange(start, start + len(piece)))
    return firsts


def first_of_each(numbers: Ints) -> Ints:
    """The first position of each number, from the lowest number up."""
    if not len(numbers) or numbers.min() < 0 or numbers.max() > _MOST_SPARSE * len(numbers):
        return np.unique(numbers, return_index=True)[1]
    firsts = _firsts(numbers, numbers.max() + 1)
    return firsts[firsts < len(numbers)]


def chained(columns: Sequence[Coded[U]]) -> Coded[U]:
    """One after another."""
    own = [column.compact() for column in columns]
    offsets = np.cumsum([0, *(len(column.values) for column in own)])
    codes = np.concatenate([c.codes + offset for c, offset in zip(own, offsets, strict=False)])
    return Coded.of(value for column in own for value in column.values).where(codes)


def chosen(where: Mask, these: Coded[U], others: Coded[U]) -> Coded[U]:
    codes = np.where(where, these.codes, others.codes + len(these.values))
    return Coded([*these.values, *others.values], codes).map(lambda value: value)


def zipped(*columns: Coded[Any]) -> Coded[tuple[Any, ...]]:
    varying = [column for column in columns if len(column.values) > 1] or columns[:1]
    if len(varying) == 1:
        groups = Coded(range(len(varying[0].values)), varying[0]._codes, varying[0].used).compact()
        parts = [c.present() * (1 if c is varying[0] else len(groups.values)) for c in columns]
        return Coded(list(zip(*parts, strict=True)), groups._codes, groups.used)
    numbers = group_numbers(columns, len(columns[0]))
    firsts = first_of_each(numbers)
    parts = [[column.values[code] for code in column._codes[firsts].tolist()] for column in columns]
    return Coded(list(zip(*parts, strict=True)), numbers, range(len(firsts)))
