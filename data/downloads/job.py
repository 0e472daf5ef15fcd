"""A download in a process of its own, which every worker can follow and cancel through files.

The process holds a lock for as long as it lives, and writes its status a few times a second.
"""

import json
import os
import subprocess
import sys
import threading
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import LifeshockError
from data.downloads.offers import DOWNLOADS, countries_of, require_offered
from data.files.inputs import write_atomically

if TYPE_CHECKING:
    from filelock import BaseFileLock

_LONGEST_START, _FRESH_FOR, _SHOWN_FOR = 30, 1, 600  # seconds
_OTHERS_GLANCE = 0.1  # another worker may hold the lock for a moment, to see whether it is free
# Ctrl+C at the server reaches the process too, and is to end it quietly, even while it imports.
_PROGRAM = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); "
    "from data.downloads.running import main; main(*sys.argv[1:])"
)
_STOPPED = "The download was stopped. What was stored stays: try again to go on."
_CANCELLED = "The download is cancelled. What was stored stays."


@dataclass(frozen=True)
class Status:
    state: str = "idle"
    """`idle`, `running`, `done`, `cancelled`, or `failed` if any source did."""
    message: str = ""
    fraction: float | None = None
    stored: int = 0
    """How many times data have arrived, so that a page can show them at once."""
    details: tuple[str, ...] = ()
    """What failed or was left out, with the cause."""
    download: str = ""
    country: str = ""
    started: float = 0
    """It tells one run of a download from the next."""
    sources: tuple[dict[str, str | float | None], ...] = ()
    """While it runs, each source's `state`, `message` and `fraction`; none until it is up."""
    whole: bool = True
    """Nothing was left out."""


class JobFiles:
    """Those through which one download's process and the workers talk."""

    def __init__(self, cache: Path, download: str) -> None:
        self._status = cache / "jobs" / f"{download}.json"
        self._cancel = self._status.with_suffix(".cancel")

    def lock(self, timeout: float) -> "BaseFileLock":
        from filelock import FileLock  # it imports asyncio, which the server's start need not

        return FileLock(self._status.with_suffix(".lock"), timeout=timeout)

    def read(self) -> tuple[Status, float]:
        """With its age in seconds."""
        try:
            age = time.time() - self._status.stat().st_mtime
            return Status(**json.loads(self._status.read_bytes())), age
        except (OSError, ValueError, TypeError):
            return Status(), 0

    def write(self, status: Status) -> None:
        try:
            write_atomically(self._status, json.dumps(asdict(status)).encode())
        except PermissionError:
            if sys.platform != "win32":  # where it only means that a worker is reading the file
                raise

    def cancel(self, status: Status) -> None:
        write_atomically(self._cancel, str(status.started).encode())

    def is_cancelled(self, status: Status) -> bool:
        try:
            return self._cancel.read_text() == str(status.started)
        except OSError:
            return False

    def is_in_use(self) -> bool:
        try:
            with self.lock(_OTHERS_GLANCE):
                return False
        except OSError:  # as a time-out is
            return True


class Job:
    """The server's side. Different downloads run side by side."""

    def __init__(self, library: Path, cache: Path) -> None:
        self._library, self._cache = library, cache

    def statuses(self) -> list[Status]:
        """Those that run, and then those that ended lately; of each kind the latest first."""
        known = [status for status in map(self.status, DOWNLOADS) if status.state != "idle"]
        return sorted(known, key=lambda status: (status.state != "running", -status.started))

    def status(self, download: str) -> Status:
        files = JobFiles(self._cache, download)
        status, age = files.read()
        if status.state == "running":
            is_cancelled = files.is_cancelled(status)
            is_fresh = age < (_FRESH_FOR if status.sources else _LONGEST_START)
            if (is_fresh and not is_cancelled) or files.is_in_use():
                return status
            if (latest := files.read()[0]) != status:  # it ended, or began anew, just now
                return latest
            state, message = ("cancelled", _CANCELLED) if is_cancelled else ("failed", _STOPPED)
            status = replace(status, state=state, message=message, fraction=None, sources=())
        return Status() if age > _SHOWN_FOR else status

    def start(self, download: str = "open", country: str = "") -> None:
        require_offered(download, country)
        if (status := self.status(download)).state == "running":
            if status.country in ("", country):
                return
            raise LifeshockError(
                f"That source is being downloaded for {countries_of(download)[status.country]}: "
                "let that finish or cancel it, and try again."
            )
        status = Status(
            "running", "Starting", download=download, country=country, started=time.time()
        )
        arguments = [str(self._library), str(self._cache), download, str(status.started)]
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        try:
            JobFiles(self._cache, download).write(status)
        except OSError as error:
            raise self._unwritable("start", error) from error
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *arguments],
            stdin=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        )
        threading.Thread(target=process.wait, daemon=True).start()

    def cancel(self, download: str) -> None:
        require_offered(download)
        if (status := self.status(download)).state == "running":
            try:
                JobFiles(self._cache, download).cancel(status)
            except OSError as error:
                raise self._unwritable("be cancelled", error) from error

    def _unwritable(self, verb: str, error: OSError) -> LifeshockError:
        return LifeshockError(
            f"The download cannot {verb}, because {self._cache} cannot be written to "
            f"({error.strerror}): free some space or set LIFESHOCK_CACHE_DIR."
        )
