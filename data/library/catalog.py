"""Everything that is loaded, and which of it a name means."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property

from core.errors import NotFoundError
from core.population import Population
from core.provenance import Place
from core.series import Series
from data.library.entries import DatasetInfo, LibraryEntry
from data.places import country_name, iso3_of, plain

_ORIGINS = ("upload", "data", "library", "sample")


@dataclass(frozen=True, eq=False)
class DatasetRef:
    entry: LibraryEntry
    info: DatasetInfo

    @property
    def series_name(self) -> str:
        """What `--series` calls it: `jhu`, or `sample`, or for own files `file-all`."""
        key = self.info.source.key
        return f"{key}-{self.info.kind}" if key == "file" else key

    def answers_to(self, name: str) -> bool:
        names = (self.info.source.key, self.series_name, self.entry.id, self.entry.origin)
        return name.casefold() in names

    def is_series_called(self, name: str) -> bool:
        """By its source, its kind (`all` or `covid`) or the name of its file."""
        source, name = self.info.source, name.casefold()
        in_file_name = source.key == "file" and len(name) > 3 and name in source.name.casefold()
        return self.answers_to(name) or name == self.info.kind or in_file_name

    def population(self) -> Population:
        dataset = self.info.load()
        if not isinstance(dataset, Population):
            raise TypeError("not an annual table")
        return dataset

    def series(self) -> Series:
        dataset = self.info.load()
        if not isinstance(dataset, Series):
            raise TypeError("not a series")
        return dataset


@dataclass(frozen=True, eq=False)
class PlaceData:
    """All data of one place, the preferred first."""

    handle: str
    """The text that selects this place."""
    items: tuple[DatasetRef, ...]

    @property
    def place(self) -> Place:
        return self.items[0].info.place

    @property
    def annual(self) -> list[DatasetRef]:
        return [item for item in self.items if item.info.kind == "annual"]

    @property
    def structures(self) -> list[DatasetRef]:
        return [item for item in self.items if item.info.kind == "structure"]

    @property
    def series(self) -> list[DatasetRef]:
        return [item for item in self.items if item.info.is_series]

    @property
    def parent(self) -> str:
        return next((i.info.place.parent for i in self.items if i.info.place.parent), "")


def _rank(item: DatasetRef) -> tuple[object, ...]:
    info = item.info
    return (
        info.kind != "annual",
        info.kind == "structure",
        _ORIGINS.index(item.entry.origin),
        not info.counted_years,
        info.source.modelled,
        info.source.interpolated,
        info.days,
        -max(info.years, default=0),
        -len(info.years),
    )


class Catalog:
    """An upload wins over `--data`, that over the library, and that over the sample."""

    def __init__(self, entries: Iterable[LibraryEntry], problems: Sequence[str] = ()) -> None:
        self.entries = list(entries)
        self.problems = list(problems)
        by_place = defaultdict(list)
        for entry in self.entries:
            for info in entry.contents:
                by_place[info.place.key].append(DatasetRef(entry, info))
        ranked = {key: tuple(sorted(items, key=_rank)) for key, items in by_place.items()}
        self._keys: dict[str, str] = {}
        # Countries claim their names first, so that Georgia is the country.
        for key, items in sorted(ranked.items(), key=lambda kv: not kv[1][0].info.place.iso3):
            for place in dict.fromkeys(item.info.place for item in items):
                for text in (place.code, place.iso3, place.name, f"{place.name}, {place.parent}"):
                    self._keys.setdefault(plain(text) or text, key)
        self._places = {key: PlaceData(self._handle(key, v), v) for key, v in ranked.items()}

    def _handle(self, key: str, items: tuple[DatasetRef, ...]) -> str:
        place = items[0].info.place
        texts = (place.code, f"{place.name}, {place.parent}")
        return next((t for t in texts if self._keys.get(plain(t) or t) == key), key)

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever any answer could."""
        parts = [f"{e.origin} {e.id} {e.added} {e.checksum}" for e in self.entries]
        return hashlib.sha256("\n".join([*parts, *self.problems]).encode()).hexdigest()

    @cached_property
    def places(self) -> list[PlaceData]:
        """The places with deaths or rates, by name."""
        usable = (held for held in self._places.values() if held.annual or held.series)
        return sorted(usable, key=lambda held: plain(held.place.name))

    @property
    def only_sample(self) -> bool:
        return all(entry.origin == "sample" for entry in self.entries)

    def get(self, key: str) -> PlaceData | None:
        return self._places.get(key)

    def default(self) -> PlaceData:
        """The user's own data if there are any, else the United States."""
        for entry in self.entries:
            if entry.origin in ("upload", "data"):
                own = {i.place.key: i for i in entry.contents if i.kind != "structure"}
                if own and "USA" not in own:
                    return self._places[next(iter(own))]
                if own:
                    break
        return self._places.get("USA") or self.places[0]

    def find(self, text: str) -> PlaceData:
        """By a source's code, an ISO code or a name; `hmd:USA` puts that source first."""
        if held := self._lookup(text):
            return held
        source, colon, name = text.partition(":")
        held = self._lookup(name) if colon else None
        if held is None:
            raise self._not_found(name if colon else text)
        chosen = [item for item in held.items if item.answers_to(source.strip())]
        if not chosen:
            known = ", ".join(dict.fromkeys(item.info.source.key for item in held.items))
            raise NotFoundError(
                f"No source {source[:40]!r} holds {held.place.name}: choose from {known}."
            )
        others = [item for item in held.items if item not in chosen]
        return PlaceData(f"{source.strip().casefold()}:{held.handle}", (*chosen, *others))

    def _lookup(self, text: str) -> PlaceData | None:
        if not text.strip():
            return None
        key = self._keys.get(plain(text) or text) or (text if text in self._places else None)
        return self._places.get(key or iso3_of(text))

    def _not_found(self, text: str) -> NotFoundError:
        if iso3 := iso3_of(text):
            return NotFoundError(
                f"No data are loaded for {country_name(iso3)}: add all countries on the Data tab "
                "or with `lifeshock fetch open`, or load a file of your own."
            )
        close = get_close_matches(plain(text)[:60], self._keys, n=3, cutoff=0.6)
        names = list(dict.fromkeys(self._places[self._keys[match]].place.name for match in close))
        remedy = f"did you mean {' or '.join(names)}?" if names else "`lifeshock list` shows all."
        return NotFoundError(f"There is no place {text[:60]!r}: {remedy}")
