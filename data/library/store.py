"""An entry on disk: one SQLite file, written whole and then moved into place.

It has the tables `entry(manifest, checksum)` and `dataset(checksum, content)`. `format_2` defines
the manifest and the content, which is compressed with zlib. `PRAGMA user_version` is the format.
"""

import hashlib
import json
import os
import sqlite3
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from core.errors import LifeshockError
from data.dataset_info import Dataset, DatasetInfo
from data.datasets.checks import checked_once
from data.library import format_1
from data.library.entries import LibraryEntry, Origin
from data.library.format_2 import FORMAT, deserialized, info_from, manifest, serialized
from data.progress import counted, within_memory

SUFFIX = ".sqlite"
PARTIAL = ".partial"


class DamagedError(LifeshockError):
    """An entry's file can be read, but does not hold what was written."""


def write_entry(entry: LibraryEntry, path: Path) -> LibraryEntry:
    """Readers see the old file or the new one, wherever the writer is stopped.

    Each checksum is taken of the bytes that are written, and the entry is returned with those.
    """
    if path.exists():
        with suppress(DamagedError), opened(path):
            pass  # which refuses a newer version's
    temporary = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        handle, name = tempfile.mkstemp(PARTIAL, ".", path.parent)
        os.close(handle)
        temporary = Path(name)
        with within_memory(), closing(sqlite3.connect(temporary)) as database:
            database.executescript(
                f"PRAGMA journal_mode = OFF; PRAGMA user_version = {FORMAT};"
                "CREATE TABLE entry (manifest TEXT, checksum TEXT);"
                "CREATE TABLE dataset (checksum TEXT PRIMARY KEY, content BLOB);"
            )
            stored = (_insert(database, info) for info in counted("Storing", entry.contents))
            entry = replace(entry, contents=tuple(stored))
            text = manifest(entry.added, entry.inputs, entry.contents)
            database.execute("INSERT INTO entry VALUES (?, ?)", (text, _sha(text.encode())))
            database.commit()
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    except (OSError, sqlite3.Error) as error:
        raise unwritable(path.parent, error) from error
    finally:
        if temporary:
            temporary.unlink(missing_ok=True)
    return entry


def _insert(database: sqlite3.Connection, info: DatasetInfo) -> DatasetInfo:
    content = serialized(info.load())
    row = _sha(content), zlib.compress(content, 1)
    database.execute("INSERT OR IGNORE INTO dataset VALUES (?, ?)", row)
    return replace(info, checksum=row[0])


def read_entry(path: Path, origin: Origin) -> LibraryEntry:
    """Read the manifest only; each dataset is read and checked when first used."""
    with opened(path) as database:
        stored = _manifest(database, path)
        listings = stored["listings"]
        if _format(database) == 1:
            listings = map(format_1.with_typed_notes, listings)
        # A dataset stays in memory as long as its entry does, and an upload's must not outlive it.
        contents = [info_from(x, cache(partial(_dataset, path, x["checksum"]))) for x in listings]
        return LibraryEntry(path.stem, origin, tuple(contents), stored["added"], stored["inputs"])


def verify(path: Path) -> None:
    """Read every dataset from the disk afresh, and check it against its checksum."""
    with opened(path) as database:
        for listing in _manifest(database, path)["listings"]:
            _content(database, path, listing["checksum"])


def stored_checksums(path: Path) -> set[str]:
    """What a file holds, which may be known even where its manifest is damaged."""
    try:
        with opened(path) as database:
            return {checksum for (checksum,) in database.execute("SELECT checksum FROM dataset")}
    except DamagedError:
        return set()


def _sha(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _damaged(path: Path) -> LifeshockError:
    """SQLite gives one error for a file that is damaged and for one that it may not open."""
    try:
        path.open("rb").close()
    except FileNotFoundError:
        return LifeshockError(f"The entry {path.stem} was just removed: try again.")
    except OSError as error:
        return unreadable(f"The entry {path.stem}", path, error)
    return DamagedError(
        f"The entry {path.stem} is damaged: import or fetch it again, which mends it, "
        f"or run `lifeshock remove {path.stem}`."
    )


def unreadable(what: str, path: Path, error: OSError) -> LifeshockError:
    if isinstance(error, PermissionError):
        return LifeshockError(
            f"{what} cannot be read, because permission is denied: give this user the right to "
            f"read {path}, or set LIFESHOCK_HOME to another folder."
        )
    return LifeshockError(f"{what} cannot be read ({error.strerror}): check {path}.")


def unwritable(folder: Path, error: Exception) -> LifeshockError:
    if isinstance(error, PermissionError):
        cause, remedy = "permission is denied", "give this user the right to write there"
    elif isinstance(error, NotADirectoryError | FileExistsError):
        cause, remedy = "a file is in the way", "move that file"
    else:
        cause, remedy = getattr(error, "strerror", None) or str(error), "free some space"
    return LifeshockError(
        f"Nothing was changed, because {folder} cannot be written to ({cause}): {remedy}, "
        "or set LIFESHOCK_HOME to another folder."
    )


@contextmanager
def opened(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        uri = f"{path.absolute().as_uri()}?immutable=1&mode=ro"
        with closing(sqlite3.connect(uri, uri=True)) as database:
            if _format(database) > FORMAT:
                raise LifeshockError(
                    f"The entry {path.stem} was saved by a newer Lifeshock: upgrade to open it."
                )
            yield database
    except LifeshockError:
        raise
    except (sqlite3.Error, zlib.error, ValueError, TypeError, KeyError, AttributeError) as error:
        raise _damaged(path) from error


def _manifest(database: sqlite3.Connection, path: Path) -> Any:
    text, checksum = database.execute("SELECT manifest, checksum FROM entry").fetchone()
    if _sha(text.encode()) != checksum:
        raise _damaged(path)
    return json.loads(text)


def _dataset(path: Path, checksum: str) -> Dataset:
    with opened(path) as database:
        content = _content(database, path, checksum)
        content = format_1.upgraded(content) if _format(database) == 1 else content
    return checked_once(deserialized(content))


def _content(database: sqlite3.Connection, path: Path, checksum: str) -> bytes:
    row = database.execute("SELECT content FROM dataset WHERE checksum = ?", [checksum]).fetchone()
    if row is None and all(
        x["checksum"] != checksum for x in _manifest(database, path)["listings"]
    ):
        raise LifeshockError(f"The entry {path.stem} was just replaced: try again.")
    content = zlib.decompress(row[0])
    if _sha(content) != checksum:
        others = format_1.in_other_orders(content) if _format(database) == 1 else ()
        if checksum not in map(_sha, others):
            raise _damaged(path)
    return content


def _format(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])
