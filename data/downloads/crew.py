"""Threads that ask the providers, so that none holds up another and the caller is never blocked."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from functools import partial
from queue import Empty, SimpleQueue
from typing import TypeVar

from data.downloads.progress import Progress

T = TypeVar("T")
Watch = Callable[[Sequence[Progress]], None]
"""Is shown the tasks a few times a second, in the caller's thread. It may raise to leave them."""

_GLANCE = 0.2  # seconds


class Crew:
    """A blocked read cannot be interrupted, so a thread that is left ends with its process."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._errands: SimpleQueue[Callable[[], None]] = SimpleQueue()

    def in_callers_thread(self, question: Callable[[], T]) -> T:
        """For a prompt, which only the main thread can show and Ctrl+C can end."""
        answer: Future[T] = Future()
        self._errands.put(partial(_settle, answer, question))
        return answer.result()

    def run(
        self, tasks: Sequence[tuple[Progress, Callable[[], T]]], head_start: float = 0
    ) -> Iterator[T]:
        """The results as they come. If a task raises, the others are finished first.

        Each task has the line to itself for `head_start` seconds, unless it is done sooner.
        """
        waiting, everyone = deque(tasks), [progress for progress, _ in tasks]
        running: dict[Future[T], Progress] = {}
        errors, next_start = [], 0.0
        while waiting or running:
            is_due = time.monotonic() >= next_start
            is_held = all(progress.depends_on_others for progress in running.values())
            while waiting and (not (running and head_start) or (is_due and is_held)):
                progress, task = waiting.popleft()
                running[self._start(task)] = progress
                is_due, next_start = False, time.monotonic() + head_start
            self._watch(everyone)
            self._run_an_errand()
            for future in [future for future in running if future.done()]:
                running.pop(future).finished = True
                if error := future.exception():
                    errors.append(error)
                else:
                    yield future.result()
        if errors:
            raise errors[0]

    def _start(self, task: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        future.add_done_callback(lambda _: self._errands.put(lambda: None))  # wakes the caller
        threading.Thread(target=_settle, args=[future, task], daemon=True).start()
        return future

    def _run_an_errand(self) -> None:
        try:
            errand = self._errands.get(timeout=_GLANCE)
        except Empty:
            return
        errand()


def _settle(future: Future[T], task: Callable[[], T]) -> None:
    try:
        future.set_result(task())
    except Exception as error:  # it is raised again in the thread that waits for it
        future.set_exception(error)
