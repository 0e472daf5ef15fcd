"""Answers that are kept only while the arrays behind them stay the same."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
_QUICKER_TO_COPY = 20_000  # bytes


def contents(parts: Iterable[object]) -> tuple[object, ...]:
    """A copy to compare with later. Comparing bytes is ten times as fast as hashing them."""
    return tuple(part.tobytes() if isinstance(part, np.ndarray) else part for part in parts)


def _unless_fixed(part: object) -> object:
    """A view of `bytes`, as the library's arrays are, cannot change and need not be copied."""
    if not isinstance(part, np.ndarray) or part.nbytes < _QUICKER_TO_COPY:
        return part
    owner: object = part
    while isinstance(owner, np.ndarray):
        owner = owner.base
    return (owner, part.__array_interface__) if isinstance(owner, bytes) else part


def once_per_fingerprint(function: _Function) -> _Function:
    """Work it out once for the same figures, since every request makes its table afresh."""

    @lru_cache(maxsize=4096)
    def slot_for(_fingerprint: Hashable) -> list[Any]:
        """Keyed without the table itself, which would stay in memory with all its life tables."""
        return []

    @wraps(function)
    def ask(table: Any) -> Any:
        if not (slot := slot_for(table.fingerprint)):
            slot.append(function(table))
        return slot[0]

    return cast(_Function, ask)


def remembered(
    parts: Callable[[Any], Iterable[object]], most: int
) -> Callable[[_Function], _Function]:
    """Keep a function's answers for its `most` recent first arguments, while those are alive and
    their `parts` unchanged. An answer must not refer to that argument, or both would stay."""

    def decorate(function: _Function) -> _Function:
        kept: WeakKeyDictionary[Any, tuple[object, dict[Hashable, Any]]] = WeakKeyDictionary()

        def ask(subject: object, *more: Hashable) -> Any:
            now = contents(map(_unless_fixed, parts(subject)))
            then, answers = kept.pop(subject, (None, {}))
            kept[subject] = _, answers = (then, answers) if then == now else (now, {})
            if len(kept) > most:
                kept.pop(kept.keyrefs()[0]() or subject, None)
            if more not in answers:
                answers[more] = function(subject, *more)
            return answers[more]

        return cast(_Function, ask)

    return decorate
