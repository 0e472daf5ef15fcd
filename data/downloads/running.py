"""The process of a download that the page started."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from filelock import Timeout

from core.errors import LifeshockError
from data.downloads.fetch import Fetched, fetch
from data.downloads.job import JobFiles, Status
from data.downloads.progress import Progress
from data.library.folder import Library

_LONGEST_WAIT = 10  # seconds, for a worker or a cancelled run to let go of the lock


class _Run:
    def __init__(self, files: JobFiles, status: Status) -> None:
        self._files, self._status = files, status
        self._results: list[Fetched] = []

    def to_its_end(self, library: Library, cache: Path) -> None:
        download, country = self._status.download, self._status.country
        try:
            for result in fetch(download, library, cache, self._watch, country.split()):
                self._add(result)
            state, message = self._outcome()
        except LifeshockError as error:
            state, message = "failed", str(error)
        ended = replace(self._status, state=state, message=message, fraction=None, sources=())
        self._files.write(ended)

    def _watch(self, sources: Sequence[Progress]) -> None:
        if self._files.is_cancelled(self._status):
            # Whatever its threads do: entries move into place whole, and the system frees locks.
            os._exit(0)
        ended = {result.provider.title: result for result in self._results}
        going = [source for source in sources if not source.finished]
        self._status = replace(
            self._status,
            message="; ".join(source.sentence for source in going),
            fraction=going[0].fraction,
            stored=sum(source.stored_in_part for source in sources)
            + sum(bool(result.entry) for result in self._results),
            sources=tuple(_line(source, ended.get(source.title)) for source in sources),
        )
        with suppress(OSError):  # a full disk, which the download itself will report
            self._files.write(self._status)

    def _add(self, result: Fetched) -> None:
        self._results.append(result)
        lacking = [*filter(None, [result.problem]), *result.left_out, *result.absent]
        lines = (f"{result.provider.title}: {line}" for line in (*lacking, *result.notes))
        self._status = replace(
            self._status,
            stored=self._status.stored + bool(result.entry),
            details=(*self._status.details, *lines),
            whole=self._status.whole and not lacking,
        )

    def _outcome(self) -> tuple[str, str]:
        failed = [result.provider.title for result in self._results if not result.entry]
        if len(failed) == len(self._results):
            return "failed", "Nothing was added."
        added = f"Added data for {_places(self._results)}."
        if failed:
            return "failed", f"{added} Nothing came from {' or '.join(failed)}."
        return "done", added if self._status.whole else f"{added} Some data are left out."


def _places(results: Sequence[Fetched]) -> str:
    entries = [result.entry for result in results if result.entry]
    names = {info.place.key: info.place.name for entry in entries for info in entry.contents}
    return next(iter(names.values())) if len(names) == 1 else f"{len(names)} places"


def _line(source: Progress, result: Fetched | None) -> dict[str, str | float | None]:
    if not source.finished:
        return {"state": "running", "message": source.sentence, "fraction": source.fraction}
    if result and result.entry:
        added = f"Added data for {_places([result])} from {source.title}"
        return {"state": "done", "message": added, "fraction": 1}
    return {"state": "failed", "message": f"Nothing came from {source.title}", "fraction": 0}


def main(library: str, cache: str, download: str, started: str) -> None:
    files = JobFiles(Path(cache), download)
    with suppress(Timeout), files.lock(_LONGEST_WAIT):
        status = files.read()[0]
        # Else it was started twice at once, or cancelled before it was up.
        if str(status.started) == started and not files.is_cancelled(status):
            _Run(files, status).to_its_end(Library(Path(library)), Path(cache))
