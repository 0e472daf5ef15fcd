"""`fetch open` in a process of its own, with a status file that every worker can read."""

import json
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from core.errors import LifeshockError
from data.files import MEGABYTE, write_atomically
from data.library.folder import Library

_HEARTBEAT, _DEAD_AFTER, _SHOWN_FOR = 0.3, 30, 600


@dataclass(frozen=True)
class Status:
    state: str = "idle"
    """`idle`, `running`, `done` or `failed`."""
    message: str = ""
    fraction: float | None = None


class Job:
    def __init__(self, library: Path, folder: Path) -> None:
        self._library, self._folder, self._path = library, folder, folder / "fetch.json"

    def status(self) -> Status:
        try:
            age = time.time() - self._path.stat().st_mtime
            status = Status(**json.loads(self._path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return Status()
        if status.state == "running" and age > _DEAD_AFTER:
            status = Status("failed", "The download was stopped, and nothing was added: try again.")
        return Status() if age > _SHOWN_FOR else status

    def start(self) -> None:
        if self.status().state == "running":
            return
        self._write(Status("running", "Starting"))
        command = [sys.executable, "-P", "-m", __name__, str(self._library), str(self._folder)]
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)
        threading.Thread(target=process.wait, daemon=True).start()

    def run(self) -> None:
        from data.downloads.fetch import fetch  # httpx would slow every start of the server

        latest, finished = Status("running", "Connecting"), threading.Event()

        def progress(what: str, done: int, total: int | None) -> None:
            nonlocal latest
            message = f"Downloading {what}: {done / MEGABYTE:,.0f} MB" if done else what
            latest = Status("running", message, done / total if total else None)

        def beat() -> None:
            while not finished.wait(_HEARTBEAT):
                self._write(latest)

        heart = threading.Thread(target=beat)
        heart.start()
        outcome = Status("failed", "The download was stopped, and nothing was added: try again.")
        try:
            entries, _ = fetch("open", Library(self._library), progress)
            places = {info.place.key for entry in entries for info in entry.contents}
            outcome = Status("done", f"Added data for {len(places)} places.")
        except LifeshockError as error:
            outcome = Status("failed", f"Nothing was added. {error}")
        finally:
            finished.set()
            heart.join()
            self._write(outcome)

    def _write(self, status: Status) -> None:
        with suppress(PermissionError):  # on Windows, while a worker is reading it
            write_atomically(self._path, json.dumps(asdict(status)).encode())


if __name__ == "__main__":
    Job(Path(sys.argv[1]), Path(sys.argv[2])).run()
