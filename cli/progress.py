"""Progress bars, on a terminal's standard error only."""

import sys
import time
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from data.progress import Step, watched_by

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 1.0


def reading_bar() -> AbstractContextManager[None]:
    return watched_by(_Bar()) if sys.stderr.isatty() else nullcontext()


class _Bar:
    """Appears only once the work has taken a while, and leaves nothing behind."""

    def __init__(self) -> None:
        self._due: float | None = None
        self._bar: Progress | None = None
        self._stage: tuple[str, int | None] | None = None

    def __call__(self, step: Step | None) -> None:
        if step is None:
            if self._bar:
                self._bar.stop()
            self._bar = self._stage = None
            return
        if self._due is None:
            self._due = time.monotonic() + _QUIET_SECONDS
        if time.monotonic() < self._due:
            return
        bar = self._bar = self._bar or _started()
        if self._stage != (step.what, step.total):
            self._stage = step.what, step.total
            for task in bar.task_ids:
                bar.remove_task(task)
            bar.add_task(step.what, total=step.total)
        bar.update(bar.task_ids[0], completed=step.done)


def _started() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.start()
    return bar
