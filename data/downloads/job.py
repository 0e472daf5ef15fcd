"""A download in a process of its own, with a status file that every worker can read."""

import json
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from core.errors import LifeshockError
from data.files.inputs import MEGABYTE, write_atomically
from data.library.folder import Library

DOWNLOADS = ("open", "small", "who")
_HEARTBEAT, _DEAD_AFTER, _SHOWN_FOR = 0.3, 30, 600
_STOPPED = "The download was stopped. What was stored stays: try again to go on."


@dataclass(frozen=True)
class Status:
    state: str = "idle"
    """`idle`, `running`, `done`, or `failed` if any source did."""
    message: str = ""
    fraction: float | None = None
    stored: int = 0
    """How many sources have arrived, so that a page can show each at once."""
    details: tuple[str, ...] = ()
    """What failed or was left out, with the cause."""
    download: str = ""


class Job:
    def __init__(self, library: Path, folder: Path) -> None:
        self._library, self._folder, self._path = library, folder, folder / "fetch.json"
        self._latest = Status("running", "Connecting")

    def status(self) -> Status:
        try:
            age = time.time() - self._path.stat().st_mtime
            status = Status(**json.loads(self._path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return Status()
        if status.state == "running" and age > _DEAD_AFTER:
            status = replace(status, state="failed", message=_STOPPED)
        return Status() if age > _SHOWN_FOR else status

    def start(self, download: str = "open") -> None:
        if download not in DOWNLOADS:
            raise LifeshockError("The page has no such download: reload it.")
        if self.status().state == "running":
            return
        try:
            self._write(Status("running", "Starting", download=download))
        except OSError as error:
            raise LifeshockError(
                f"The download cannot start, because {self._folder} cannot be written to "
                f"({error.strerror}): free some space or set LIFESHOCK_CACHE_DIR."
            ) from error
        folders = [str(self._library), str(self._folder)]
        command = [sys.executable, "-P", "-m", __name__, *folders, download]
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)
        threading.Thread(target=process.wait, daemon=True).start()

    def run(self, download: str) -> None:
        finished = threading.Event()
        self._latest = replace(self._latest, download=download)

        def beat() -> None:
            while not finished.wait(_HEARTBEAT):
                with suppress(OSError):  # a full disk, which the download itself will report
                    self._write(self._latest)

        heart = threading.Thread(target=beat)
        heart.start()
        state, message = "failed", _STOPPED
        try:
            state, message = self._fetch(download)
        except LifeshockError as error:
            message = str(error)
        finally:
            finished.set()
            heart.join()
            self._write(replace(self._latest, state=state, message=message, fraction=None))

    def _fetch(self, download: str) -> tuple[str, str]:
        from data.downloads.fetch import fetch  # httpx would slow every start of the server

        places, failed = set(), []
        for result in fetch(download, Library(self._library), self._folder, self._progress):
            if result.entry:
                places |= set(result.entry.place_keys)
            else:
                failed.append(result.provider.title)
            lines = filter(None, [result.problem, *result.left_out, *result.notes])
            self._latest = replace(
                self._latest,
                stored=self._latest.stored + bool(result.entry),
                details=(*self._latest.details, *(f"{result.provider.title}: {x}" for x in lines)),
            )
        added = f"Added data for {len(places)} {'place' if len(places) == 1 else 'places'}."
        if not failed:
            return "done", added
        if not places:
            return "failed", "Nothing was added."
        return "failed", f"{added} Nothing came from {' or '.join(failed)}."

    def _progress(self, what: str, done: int, total: int | None) -> None:
        size = f"{done / MEGABYTE:,.0f}" + (f" of {total / MEGABYTE:,.0f}" if total else "")
        message = f"Downloading {what}" + (f": {size} MB" if done > MEGABYTE else "")
        fraction = done / total if total else None
        self._latest = replace(self._latest, message=message if done else what, fraction=fraction)

    def _write(self, status: Status) -> None:
        try:
            write_atomically(self._path, json.dumps(asdict(status)).encode())
        except PermissionError:
            if sys.platform != "win32":  # where it only means that a worker is reading the file
                raise


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):  # Ctrl+C at the server reaches this process too
        Job(Path(sys.argv[1]), Path(sys.argv[2])).run(sys.argv[3])
