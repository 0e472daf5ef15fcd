"""What a long read is doing, for whoever watches it, and what is said if memory runs out."""

import traceback
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

from core.errors import LifeshockError

T = TypeVar("T")

OUT_OF_MEMORY = (
    "There is not enough memory for these data: close other programs, or split the table into "
    "smaller files and take them one at a time."
)


class Step(NamedTuple):
    what: str
    done: int
    total: int | None
    """None where the length of the work is not known."""


Watcher = Callable[[Step | None], None]
"""Is told of each step, thousands of times a second, and gets None when the work pauses or ends."""

_watching: ContextVar[tuple[Watcher, list[Step]] | None] = ContextVar("watching", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """For the work of this thread only."""
    token = _watching.set((watcher, []))
    try:
        yield
    finally:
        _watching.reset(token)
        watcher(None)


@contextmanager
def stage(what: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Gives a function that takes how much is done. A stage may lie within another."""
    watcher, stages = _watching.get() or (lambda _: None, [])
    depth = len(stages)
    stages.append(Step(what, 0, total))
    watcher(stages[-1])
    try:
        yield lambda done: watcher(Step(what, done, total))
    finally:
        del stages[depth:]
        watcher(stages[-1] if stages else None)


def counted(what: str, items: Collection[T]) -> Iterator[T]:
    """A stage with one step for each item."""
    with stage(what, len(items)) as advance:
        for done, item in enumerate(items):
            advance(done)
            yield item


@contextmanager
def within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)  # they hold what filled the memory
        raise LifeshockError(OUT_OF_MEMORY) from None
