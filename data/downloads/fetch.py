"""Fetch a source into the library: all of it, or nothing."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from core.errors import LifeshockError
from data.downloads.client import Downloader, Progress, http_client
from data.downloads.providers import Order, files_from
from data.library.entries import LibraryEntry, entry_of
from data.library.folder import Library
from data.loading import load_files
from data.options import ReadOptions
from data.settings import setting

SOURCES = ("open", "wpp", "hmd", "eurostat", "stmf", "jhu", "nyt", "wmd")
_OPEN = ("wpp", "jhu", "wmd")


def credentials_from_environment() -> tuple[str, str]:
    email, password = setting("HMD_EMAIL"), setting("HMD_PASSWORD")
    if not (email and password):
        raise LifeshockError(
            "The HMD needs a free account: set LIFESHOCK_HMD_EMAIL and LIFESHOCK_HMD_PASSWORD, "
            "or run this in a terminal to be asked."
        )
    return email, password


def fetch(
    source: str,
    library: Library,
    progress: Progress,
    countries: Sequence[str] = (),
    credentials: Callable[[], tuple[str, str]] = credentials_from_environment,
) -> tuple[list[LibraryEntry], list[str]]:
    """The new entries, and what the provider did not have."""
    if source not in SOURCES:
        raise LifeshockError(
            f"There is no source {source[:40]!r}: choose from {', '.join(SOURCES)}."
        )
    if countries and source not in ("hmd", "eurostat"):
        raise LifeshockError(f"{source} comes whole: leave out --country.")
    order, entries = Order(countries, credentials), []
    with tempfile.TemporaryDirectory(prefix="lifeshock-") as folder, http_client() as http:
        downloader = Downloader(http, Path(folder), progress)
        for name in _OPEN if source == "open" else (source,):
            files = files_from(name, downloader, order)
            if not files:
                raise LifeshockError(order.absent[0])
            progress(f"Checking the {name.upper()} files", 0, None)
            try:
                datasets = load_files(files, ReadOptions()).datasets
            except LifeshockError as error:
                raise LifeshockError(f"The download from {name} is not usable. {error}") from None
            if any(dataset.source.key != name for dataset in datasets):
                raise LifeshockError(
                    f"The download from {name} is not in that provider's format: download it by "
                    "hand and run `lifeshock import FILE`."
                )
            entry = entry_of("-".join([name, *countries]), "library", datasets)
            entries.append(replace(entry, inputs={file.name: file.checksum() for file in files}))
    progress("Saving", 0, None)
    return [library.add(entry, overwrite=True) for entry in entries], order.absent
