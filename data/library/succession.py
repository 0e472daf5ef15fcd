"""A new entry beside the stored ones: which it continues, and what replacing one would lose."""

from collections import defaultdict
from collections.abc import Iterable

from core.span import spans
from data.library.entries import LibraryEntry

_MOST_NAMED = 3


def continued_by(new: LibraryEntry, stored: Iterable[LibraryEntry]) -> list[LibraryEntry]:
    """Those with the same kind of data, from the same source, for one of its places."""

    def held(entry: LibraryEntry) -> set[tuple[str, str, str]]:
        return {(i.place.key, i.kind, i.source.key) for i in entry.contents}

    own = held(new)
    return [entry for entry in stored if not own.isdisjoint(held(entry))]


def lost_by_replacing(old: LibraryEntry, new: LibraryEntry) -> str:
    """What only the old entry holds, as in "Sweden 2005–2019"; or nothing."""
    kept, lost = defaultdict(set[int]), defaultdict(set[int])
    for info in new.contents:
        kept[info.place.key, info.kind].update(info.years)
    for info in old.contents:
        lost[info.place.name].update({*info.years} - kept[info.place.key, info.kind])
    named = [f"{name} {spans(years)}" for name, years in lost.items() if years]
    more = [f"{len(named) - _MOST_NAMED} more places"] * (len(named) > _MOST_NAMED)
    return "; ".join([*named[:_MOST_NAMED], *more])
