"""An entry on disk: one SQLite file, written whole and then moved into place.

Format 1 has the tables `entry(manifest, checksum)`, in JSON, and `dataset(checksum, content)`:
the content is `entries.serialized`, compressed with zlib. `PRAGMA user_version` is the format.
"""

import hashlib
import json
import os
import sqlite3
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, fields
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from core.errors import LifeshockError
from core.provenance import Place
from data.library.entries import (
    Dataset,
    DatasetInfo,
    LibraryEntry,
    Origin,
    deserialized,
    serialized,
    source_from,
)

FORMAT = 1
SUFFIX = ".sqlite"
PARTIAL = ".partial"
_DATASETS_IN_MEMORY = 4000


def write_entry(entry: LibraryEntry, path: Path) -> None:
    """Readers see the old file or the new one, wherever the writer is stopped."""
    manifest = {
        "added": entry.added,
        "inputs": dict(entry.inputs),
        "checksum": entry.checksum,
        "listings": [_record(info) for info in entry.contents],
    }
    rows = ((i.checksum, zlib.compress(serialized(i.load()), 1)) for i in entry.contents)
    temporary = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        handle, name = tempfile.mkstemp(PARTIAL, ".", path.parent)
        os.close(handle)
        temporary = Path(name)
        with closing(sqlite3.connect(temporary)) as database:
            database.executescript(
                f"PRAGMA journal_mode = OFF; PRAGMA user_version = {FORMAT};"
                "CREATE TABLE entry (manifest TEXT, checksum TEXT);"
                "CREATE TABLE dataset (checksum TEXT PRIMARY KEY, content BLOB);"
            )
            text = json.dumps(manifest)
            database.execute("INSERT INTO entry VALUES (?, ?)", (text, _sha(text.encode())))
            database.executemany("INSERT OR IGNORE INTO dataset VALUES (?, ?)", rows)
            database.commit()
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    except (OSError, sqlite3.Error) as error:
        raise LifeshockError(
            f"Nothing was saved, because {path.parent} cannot be written to ({error}): "
            "free some space or set LIFESHOCK_HOME to another folder."
        ) from error
    finally:
        if temporary:
            temporary.unlink(missing_ok=True)


def read_entry(path: Path, origin: Origin) -> LibraryEntry:
    """Read the manifest only; each dataset is read and checked when first used."""
    with _opened(path) as database:
        if database.execute("PRAGMA user_version").fetchone()[0] > FORMAT:
            raise LifeshockError(
                f"The entry {path.stem} was saved by a newer Lifeshock: upgrade to open it."
            )
        text, checksum = database.execute("SELECT manifest, checksum FROM entry").fetchone()
        if _sha(text.encode()) != checksum:
            raise _damaged(path)
        manifest = json.loads(text)
        contents = tuple(_info(record, path) for record in manifest["listings"])
        return LibraryEntry(path.stem, origin, contents, manifest["added"], manifest["inputs"])


def _sha(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _damaged(path: Path) -> LifeshockError:
    return LifeshockError(
        f"The entry {path.stem} is damaged or was just replaced: if this stays, import it again "
        f"or run `lifeshock remove {path.stem}`."
    )


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        uri = f"{path.absolute().as_uri()}?immutable=1&mode=ro"
        with closing(sqlite3.connect(uri, uri=True)) as database:
            yield database
    except LifeshockError:
        raise
    except (sqlite3.Error, zlib.error, ValueError, TypeError, KeyError, AttributeError) as error:
        raise _damaged(path) from error


def _record(info: DatasetInfo) -> dict[str, Any]:
    record = {f.name: getattr(info, f.name) for f in fields(info) if f.name != "load"}
    return record | {"place": asdict(info.place), "source": asdict(info.source)}


def _info(record: dict[str, Any], path: Path) -> DatasetInfo:
    record |= {name: tuple(record[name]) for name in ("sexes", "years", "counted_years")}
    record |= {"place": Place(**record["place"]), "source": source_from(record["source"])}
    return DatasetInfo(**record, load=partial(_dataset, path, record["checksum"]))


@lru_cache(maxsize=_DATASETS_IN_MEMORY)
def _dataset(path: Path, checksum: str) -> Dataset:
    with _opened(path) as database:
        found = database.execute("SELECT content FROM dataset WHERE checksum = ?", (checksum,))
        content = zlib.decompress(found.fetchone()[0])
        if _sha(content) != checksum:
            raise _damaged(path)
        return deserialized(content)
