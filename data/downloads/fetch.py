"""Fetch sources into the library. Each source stands alone, and within a source each country."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock

from core.errors import LifeshockError
from data.downloads.client import Client, Progress
from data.downloads.connection import http_client
from data.downloads.failures import AbsentError, PassingError, UnreachableError
from data.downloads.provider import Order, Provider
from data.downloads.providers import GROUPS, PROVIDERS
from data.downloads.renewal import fault, renewed
from data.library.entries import DatasetInfo, LibraryEntry, info_of
from data.library.folder import Library, entry_id
from data.settings import setting

_UNREACHABLE_IN_A_ROW = 3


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
    progress: Progress,
    countries: Sequence[str] = (),
    credentials: Callable[[], tuple[str, str]] = credentials_from_environment,
) -> Iterator[Fetched]:
    """Each source is stored before the next begins."""
    providers = providers_of(source)
    if countries and not all(provider.by_country for provider in providers):
        raise LifeshockError(f"{source} comes whole: leave out --country.")
    library.require_writable()
    for provider in providers:
        name, result = entry_id("-".join([provider.key, *countries])), Fetched(provider)
        with _turn_at(cache / "downloads" / name, progress) as folder, http_client() as http:
            client = Client(http, folder, progress)
            order = Order(provider.key, client, countries, credentials, notes=result.notes)
            order.stored = library.scan()[0]
            _fetch_one(result, order, library, name)
            if not result.resumable:
                shutil.rmtree(folder, ignore_errors=True)
        yield result


@contextmanager
def _turn_at(folder: Path, progress: Progress) -> Iterator[Path]:
    """Two downloads of one source would write to the same files."""
    lock = FileLock(folder.with_suffix(".lock"))
    try:
        folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        progress(f"Waiting for any other download of {folder.name}", 0, None)
        lock.acquire()
        folder.mkdir(exist_ok=True)
    except OSError as error:
        lock.release()
        raise LifeshockError(
            f"Downloads cannot be saved in {folder.parent} ({error.strerror}): "
            "set LIFESHOCK_CACHE_DIR to another folder."
        ) from error
    try:
        progress(f"Connecting to {folder.name}", 0, None)
        yield folder
    finally:
        lock.release()


def _fetch_one(result: Fetched, order: Order, library: Library, name: str) -> None:
    try:
        contents = _gather(result, order)
        if not contents:
            first = result.left_out or result.absent or ["The provider has no such data."]
            raise LifeshockError(first.pop(0))
        order.client.progress(f"Saving {name}", 0, None)
        new = LibraryEntry(name, "library", tuple(contents), inputs=order.inputs)
        was_resumable, result.resumable = result.resumable, True  # should the library be full
        result.entry = library.update(name, lambda old: renewed(old, new, result.notes))
        result.resumable = was_resumable
    except LifeshockError as error:
        result.problem = str(error)


def _gather(result: Fetched, order: Order) -> list[DatasetInfo]:
    pieces, found, unreachable = list(result.provider.pieces(order)), [], 0
    for number, piece in enumerate(pieces):
        if unreachable == _UNREACHABLE_IN_A_ROW:
            rest = ", ".join(piece.label for piece in pieces[number:])
            result.left_out.append(f"{rest}: not asked for, as the provider cannot be reached.")
            break
        try:
            found += [info_of(dataset) for dataset in piece.get()]
            unreachable = 0
        except LifeshockError as error:
            result.resumable |= isinstance(error, PassingError)
            unreachable = unreachable + 1 if isinstance(error, UnreachableError) else 0
            sentence = f"{piece.label}: {error}" if len(pieces) > 1 else str(error)
            (result.absent if isinstance(error, AbsentError) else result.left_out).append(sentence)
    if result.absent and not found:
        result.absent[0] += f" {result.provider.if_moved}"
    result.left_out += order.left_out
    result.left_out += [f"{i.place.name} is left out: {fault(i)}" for i in found if fault(i)]
    return [info for info in found if not fault(info)]
