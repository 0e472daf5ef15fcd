"""What one source is doing, in a sentence that names whom it waits for."""

import time
from dataclasses import dataclass, field

from data.files.inputs import MEGABYTE

_PATIENCE = 3  # seconds without a byte, after which a download is called a wait


@dataclass(frozen=True)
class Step:
    what: str
    waits: bool = False
    site: str = ""
    """Whose bytes are coming, if any are."""
    done: int = 0
    total: int | None = None
    since: float = field(default_factory=time.monotonic)


class Progress:
    """One thread writes it and another reads it, so a step is replaced whole."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.part = ""
        """What it is at, where the source has several pieces."""
        self.stored_in_part = self.finished = False
        self._step = Step(f"{title} is next")

    def works(self, what: str) -> None:
        self._step = Step(what)

    def waits(self, what: str) -> None:
        """Attempts and the pauses between them count as one wait."""
        since = self._step.since if self._step.waits else time.monotonic()
        self._step = Step(what, waits=True, since=since)

    def receives(self, name: str, site: str, done: int, total: int | None) -> None:
        self._step = Step(f"Downloading {name} from {site}", site=site, done=done, total=total)

    @property
    def depends_on_others(self) -> bool:
        step = self._step
        return step.waits or bool(step.site)

    @property
    def held_up(self) -> str:
        """Whom it has long been waiting for, or ''."""
        return _long_wait(self._step)

    @property
    def fraction(self) -> float | None:
        step = self._step
        return step.done / step.total if step.total else None

    @property
    def sentence(self) -> str:
        step, part = self._step, f" ({self.part})" if self.part else ""
        if wait := _long_wait(step):
            return f"{wait}{part}: nothing has come for {time.monotonic() - step.since:.0f} s"
        of = f" of {step.total / MEGABYTE:,.0f}" if step.total else ""
        size = f": {step.done / MEGABYTE:,.0f}{of} MB" if step.done > MEGABYTE else ""
        return f"{step.what}{part}{size}"


def _long_wait(step: Step) -> str:
    if time.monotonic() - step.since < _PATIENCE:
        return ""
    return step.what if step.waits else step.site and f"Waiting for {step.site}"
