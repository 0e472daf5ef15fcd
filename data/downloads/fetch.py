"""Fetch sources into the library. Each source stands alone, and within a source each country."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np
from filelock import FileLock, Timeout

from core.dated.series import Series
from core.errors import LifeshockError
from data.dataset_info import Dataset, DatasetInfo
from data.downloads.client import Client
from data.downloads.connection import http_client
from data.downloads.crew import Crew, Watch
from data.downloads.failures import AbsentError, PassingError, UnreachableError
from data.downloads.progress import Progress
from data.downloads.provider import Order, Provider
from data.downloads.providers import GROUPS, PROVIDERS
from data.library.entries import LibraryEntry, info_of
from data.library.folder import Library, entry_id
from data.settings import setting

_REVISED_DAYS = np.timedelta64(62, "D")  # a provider may withdraw its last, provisional weeks
_MOST_NAMED = 12

_UNREACHABLE_IN_A_ROW = 3
_HEAD_START = 1  # second, which is enough for a small source to come before a large one


def fault(info: DatasetInfo) -> str:
    """Why a downloaded dataset is not worth keeping, or ''."""
    if info.kind == "structure":
        return "its deaths did not come with its population."
    return "" if info.years else info.problem or "it has no figures."


def renewed(old: LibraryEntry | None, new: LibraryEntry, notes: list[str]) -> LibraryEntry:
    """`notes` gains what was kept of the old entry, and why."""
    if old is None:
        return new
    fresh = {(info.place.key, info.kind): info for info in new.contents}
    missing, shorter, lost = [], [], []
    for info in old.contents:
        successor = fresh.get((info.place.key, info.kind))
        try:
            if successor is None:
                missing.append(info_of(info.load()))
            elif _is_cut_short(successor, info):
                shorter.append(info_of(info.load()))
        except LifeshockError:
            if successor is None:  # else the new dataset mends it
                lost.append(info)
    if missing:
        notes.append(f"The data stored before are kept for {_names(missing)}, as none came.")
    if shorter:
        notes.append(
            f"The data stored before are kept for {_names(shorter)}, as the new ones end earlier: "
            f"to take the new ones, run `lifeshock remove {old.id}` and fetch again."
        )
    if lost:
        notes.append(f"The data stored before for {_names(lost)} were damaged, and are gone.")
    passed_over = {(info.place.key, info.kind) for info in shorter}
    taken = [info for info in new.contents if (info.place.key, info.kind) not in passed_over]
    inputs = {**old.inputs, **new.inputs} if missing or shorter else new.inputs
    return replace(new, contents=(*taken, *shorter, *missing), inputs=inputs)


def _is_cut_short(new: DatasetInfo, old: DatasetInfo) -> bool:
    if not (new.is_series and old.is_series):
        return max(new.years) < max(old.years, default=0)
    now, before = new.load(), old.load()
    if not (isinstance(now, Series) and isinstance(before, Series)):
        return False
    return bool(now.edges[-1] < before.edges[-1] - _REVISED_DAYS)


def _names(infos: Sequence[DatasetInfo]) -> str:
    names = list(dict.fromkeys(info.place.name for info in infos))
    more = f" and {len(names) - _MOST_NAMED} more places" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


@dataclass
class Fetched:
    """What became of one source."""

    provider: Provider
    entry: LibraryEntry | None = None
    problem: str = ""
    """Why nothing was stored."""
    absent: list[str] = field(default_factory=list)
    """What the provider does not have."""
    left_out: list[str] = field(default_factory=list)
    """What failed, with the cause."""
    notes: list[str] = field(default_factory=list)
    resumable: bool = False
    """Something broke off, so the files that did come are kept for the next attempt."""


def credentials_from_environment() -> tuple[str, str]:
    email, password = setting("HMD_EMAIL"), setting("HMD_PASSWORD")
    if not (email and password):
        raise LifeshockError(
            "The HMD needs a free account: set LIFESHOCK_HMD_EMAIL and LIFESHOCK_HMD_PASSWORD, "
            "or run this in a terminal to be asked."
        )
    return email, password


def providers_of(source: str) -> list[Provider]:
    if source not in (*GROUPS, *PROVIDERS):
        known = ", ".join([*GROUPS, *PROVIDERS])
        raise LifeshockError(f"There is no source {source[:40]!r}: choose from {known}.")
    return [PROVIDERS[key] for key in GROUPS.get(source, (source,))]


def fetch(
    source: str,
    library: Library,
    cache: Path,
    watch: Watch,
    countries: Sequence[str] = (),
    credentials: Callable[[], tuple[str, str]] = credentials_from_environment,
) -> Iterator[Fetched]:
    """Each source is stored as soon as it has come, whatever the others do."""
    providers = providers_of(source)
    if countries and not all(provider.by_country for provider in providers):
        raise LifeshockError(f"{source} comes whole: leave out --country.")
    crew = Crew(watch)

    def fetched(provider: Provider, progress: Progress) -> Fetched:
        progress.works(f"Starting with {provider.title}")
        library.require_writable()
        name, result = entry_id("-".join([provider.key, *countries])), Fetched(provider)
        with _turn_at(cache / "downloads" / name, progress) as folder, http_client() as http:
            client = Client(http, folder, progress, provider.title)
            ask = partial(crew.in_callers_thread, credentials)
            order = Order(provider.key, client, countries, ask, notes=result.notes)
            order.stored = library.scan()[0]
            order.store_meanwhile = partial(_store_meanwhile, order, library, name)
            _fetch_one(result, order, library, name)
            if not result.resumable:
                shutil.rmtree(folder, ignore_errors=True)
        return result

    tasks = [(p := Progress(x.title), partial(fetched, x, p)) for x in providers]
    return crew.run(tasks, _HEAD_START)


@contextmanager
def _turn_at(folder: Path, progress: Progress) -> Iterator[Path]:
    """Two downloads of one source would write to the same files."""
    lock = FileLock(folder.with_suffix(".lock"))
    try:
        folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            progress.waits(f"Waiting for another download from {progress.title}")
            lock.acquire()
        folder.mkdir(exist_ok=True)
    except OSError as error:
        lock.release()
        raise LifeshockError(
            f"Downloads cannot be saved in {folder.parent} ({error.strerror}): "
            "set LIFESHOCK_CACHE_DIR to another folder."
        ) from error
    try:
        yield folder
    finally:
        lock.release()


def _fetch_one(result: Fetched, order: Order, library: Library, name: str) -> None:
    try:
        contents = _gather(result, order)
        if not contents:
            first = result.left_out or result.absent or ["The provider has no such data."]
            raise LifeshockError(first.pop(0))
        order.client.progress.works(f"Saving the data from {result.provider.title}")
        new = LibraryEntry(name, "library", tuple(contents), inputs=order.inputs)
        was_resumable, result.resumable = result.resumable, True  # should the library be full
        if order.client.progress.stored_in_part:  # by this download, so nothing of it is to be kept
            result.entry = library.add(new, overwrite=True)
        else:
            result.entry = library.update(name, lambda old: renewed(old, new, result.notes))
        result.resumable = was_resumable
    except LifeshockError as error:
        result.problem = str(error)


def _store_meanwhile(order: Order, library: Library, name: str, found: Sequence[Dataset]) -> None:
    """Never in place of an earlier download, which is whole."""
    contents = tuple(info for info in map(info_of, found) if not fault(info))
    if contents and all(entry.id != name for entry in order.stored):
        library.add(LibraryEntry(name, "library", contents, inputs=order.inputs), overwrite=True)
        order.client.progress.stored_in_part = True


def _gather(result: Fetched, order: Order) -> list[DatasetInfo]:
    pieces, found, unreachable = list(result.provider.pieces(order)), [], 0
    for number, piece in enumerate(pieces):
        if unreachable == _UNREACHABLE_IN_A_ROW:
            rest = ", ".join(piece.label for piece in pieces[number:])
            result.left_out.append(f"{rest}: not asked for, as the provider cannot be reached.")
            break
        if len(pieces) > 1:
            order.client.progress.part = f"part {number + 1} of {len(pieces)}"
        try:
            found += [info_of(dataset) for dataset in piece.get()]
            unreachable = 0
        except LifeshockError as error:
            result.resumable |= isinstance(error, PassingError)
            unreachable = unreachable + 1 if isinstance(error, UnreachableError) else 0
            sentence = f"{piece.label}: {error}" if len(pieces) > 1 else str(error)
            (result.absent if isinstance(error, AbsentError) else result.left_out).append(sentence)
    order.client.progress.part = ""
    if result.absent and not found:
        result.absent[0] += f" {result.provider.if_moved}"
    result.left_out += order.left_out
    result.left_out += [f"{i.place.name} is left out: {fault(i)}" for i in found if fault(i)]
    return [info for info in found if not fault(info)]
