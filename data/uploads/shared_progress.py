"""How far a reading is, in a file, as the browser may ask any worker."""

import json
import time
from pathlib import Path
from typing import Any

from data.files.inputs import write_atomically
from data.progress import Step

_SECONDS_APART = 0.25


class SharedProgress:
    """A watcher for `data.progress.watched_by`."""

    def __init__(self, path: Path) -> None:
        self._path, self._next = path, 0.0

    def __call__(self, step: Step | None) -> None:
        if step is None:
            self._path.unlink(missing_ok=True)
        elif (now := time.monotonic()) > self._next:
            self._next = now + _SECONDS_APART
            write_atomically(self._path, json.dumps(step._asdict()).encode())

    def last_step(self) -> dict[str, Any] | None:
        try:
            return dict(json.loads(self._path.read_bytes()))
        except FileNotFoundError:
            return None
