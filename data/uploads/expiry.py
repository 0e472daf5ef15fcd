"""How long uploads stay, on disk and in a worker's memory."""

import gc
import shutil
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

HOURS_KEPT = 24
MINUTES_KEPT_IF_PERSONAL = 60
PERSONAL = ".personal"
"""Marks a draft whose files have a row for each person."""

_CACHED = type(cache(int))


def sweep(root: Path) -> None:
    """Delete every browser's expired uploads."""
    for folder in root.glob("*"):
        expire(folder)


def expire(folder: Path) -> None:
    if _is_older(folder, HOURS_KEPT * 60):
        shutil.rmtree(folder, ignore_errors=True)
    elif _is_older(folder / "draft" / PERSONAL, MINUTES_KEPT_IF_PERSONAL):
        shutil.rmtree(folder / "draft", ignore_errors=True)


def _is_older(path: Path, minutes: int) -> bool:
    with suppress(OSError):
        return time.time() - path.stat().st_mtime > minutes * 60
    return False


def forget() -> None:
    """Empty every bounded cache in which this process may hold figures or labels of an upload.

    They are looked for, not listed, so that a new one cannot be overlooked. The unbounded ones hold
    Lifeshock's own tables, and the library's datasets stay with their entries.
    """
    for cached in [x for x in gc.get_objects() if type(x) is _CACHED]:
        is_ours = str(cached.__module__).startswith(("core.", "data.", "lifeshock."))
        if is_ours and cached.cache_info().maxsize:
            cached.cache_clear()
    gc.collect()
