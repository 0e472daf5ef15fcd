"""A new download laid over the stored one: only good data replace old data."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.errors import LifeshockError
from core.series import Series
from data.library.entries import DatasetInfo, LibraryEntry, info_of

_REVISED_DAYS = np.timedelta64(62, "D")  # a provider may withdraw its last, provisional weeks
_MOST_NAMED = 12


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
