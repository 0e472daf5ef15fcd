"""A joined dataset in the catalog: described from its parts' listings, and made when first used."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from hashlib import sha256
from typing import Any, TypeAlias

from core.mortality.population import sexes_of
from data.dataset_info import Dataset, DatasetInfo
from data.library.joins import annual, causes, dated
from data.library.joins.parts import Part, credited

Held: TypeAlias = tuple[str, DatasetInfo]
"""A dataset, with the id of its entry."""


def joined_info(held: Sequence[Held]) -> DatasetInfo:
    """The preferred part comes first."""
    infos, seen, adding = [info for _, info in held], set[object](), []
    for info in infos:
        own = {(sex, year, year in info.counted_years) for sex in info.sexes for year in info.years}
        adding += [info] * (not own <= seen)
        seen |= own
    adding = adding or infos[:1]
    years = tuple(sorted({year for info in infos for year in info.years}))
    sexes = sexes_of({sex for info in infos for sex in info.sexes})
    return replace(
        max(adding, key=lambda info: bool(info.counted_years)),
        source=credited([info.source for info in adding]),
        sexes=sexes,
        years=years,
        counted_years=tuple(sorted({year for info in infos for year in info.counted_years})),
        problem="" if years else infos[0].problem,
        checksum=sha256("".join(info.checksum for info in infos).encode()).hexdigest(),
        load=partial(_joined, tuple(held)),
    )


@lru_cache(maxsize=256)
def _joined(held: tuple[Held, ...]) -> Dataset:
    """Kept by content, since a browser with an upload gets a new catalog for each request."""
    times_named = Counter(info.source.name for _, info in held)
    parts: list[Part[Any]] = []
    for entry, info in held:
        name = info.source.name
        parts.append(Part(name if times_named[name] == 1 else f"{name} ({entry})", info.load()))
    if held[0][1].is_series:
        return dated.joined(parts)
    return causes.joined(parts) if held[0][1].kind == "causes" else annual.joined(parts)
