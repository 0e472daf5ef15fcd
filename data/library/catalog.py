"""Everything that is loaded, and which of it a name means."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property

from core.errors import LifeshockError, NotFoundError
from data.dataset_info import DatasetInfo
from data.library import world
from data.library.entries import LibraryEntry
from data.library.place_data import DatasetRef, PlaceData
from data.places.names import country_name, iso3_of, plain
from data.sources import WHO_MORTALITY

_ORIGINS = ("upload", "data", "library", "sample")
_MOST_NAMED = 3


def _rank(item: DatasetRef) -> tuple[object, ...]:
    info = item.info
    return (
        info.kind != "annual",
        info.kind == "structure",
        item.is_of_a_named_cause,
        _ORIGINS.index(item.entry.origin),
        not info.counted_years,
        # Fetched for its causes: its few years and wide age groups must not hide other sources.
        info.kind == "annual" and info.source.key == WHO_MORTALITY.key,
        info.source.modelled,
        info.source.interpolated,
        info.days,
        -max(info.years, default=0),
        -len(info.years),
    )


def _claim(item: DatasetRef) -> tuple[bool, bool]:
    """Georgia is the country, unless the files given just now hold only another Georgia."""
    return not item.is_the_users, not item.info.place.iso3


class Catalog:
    """An upload wins over `--data`, that over the library, and that over the sample.

    The entries of one origin are given newest first.
    """

    def __init__(self, entries: Iterable[LibraryEntry], problems: Sequence[str] = ()) -> None:
        self.entries = list(entries)
        self.problems = list(problems)
        by_place = defaultdict(list)
        by_origin = sorted(self.entries, key=lambda entry: _ORIGINS.index(entry.origin))
        for precedence, entry in enumerate(by_origin):
            for info in entry.contents:
                by_place[info.place.key].append(DatasetRef(entry, info, precedence))
        ranked = {key: tuple(sorted(items, key=_rank)) for key, items in by_place.items()}
        self._keys: dict[str, str] = {}
        for key, items in sorted(ranked.items(), key=lambda kv: _claim(kv[1][0])):
            for place in dict.fromkeys(item.info.place for item in items):
                for text in (place.code, place.iso3, place.name, f"{place.name}, {place.parent}"):
                    self._keys.setdefault(plain(text) or text, key)
        self._fetched = frozenset(e.id for e in self.entries if e.origin == "library")
        self._places = {
            key: PlaceData(self._handle(key, items), items, self._fetched)
            for key, items in ranked.items()
        }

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
        usable = (
            place_data
            for place_data in self._places.values()
            if place_data.annual or place_data.series or place_data.causes
        )
        return sorted(usable, key=lambda place_data: plain(place_data.place.name))

    @property
    def only_sample(self) -> bool:
        return all(entry.origin == "sample" for entry in self.entries)

    def get(self, key: str) -> PlaceData | None:
        return self._places.get(key)

    def country(self, iso3: str) -> PlaceData | None:
        """Any country, even one that has nothing loaded."""
        if iso3 in self._places or iso3 not in world.countries():
            return self._places.get(iso3)
        return PlaceData(iso3, (DatasetRef(world.ENTRY, world.approximate(iso3)),), self._fetched)

    def default(self) -> PlaceData:
        """The user's own data if there are any, else the United States."""
        for entry in self.entries:
            if entry.origin not in ("upload", "data"):
                continue
            # One that can answer, rather than one whose deaths lack a population.
            infos = sorted(entry.contents, key=lambda info: not info.years)
            own = [info.place.key for info in infos if self._has_deaths_beside(info)]
            if own:
                return self._places["USA" if "USA" in own else own[0]]
            if entry.origin == "data":
                raise LifeshockError(
                    f"The data given hold the population of {places_in(entry)} but no deaths: "
                    "give the file of deaths too."
                )
        return self._places.get("USA") or self.places[0]

    def _has_deaths_beside(self, info: DatasetInfo) -> bool:
        """A population alone is of use to a series of the user's own."""
        series = self._places[info.place.key].series
        return info.kind != "structure" or any(item.entry.origin != "sample" for item in series)

    def find(self, text: str) -> PlaceData:
        """By a source's code, an ISO code or a name; `hmd:USA` picks a source."""
        if place_data := self._lookup(text):
            return place_data
        source, colon, name = text.partition(":")
        place_data = self._lookup(name) if colon else None
        if place_data is None:
            raise self.with_problems(self._not_found(name if colon else text))
        chosen = [item for item in place_data.items if item.answers_to(source.strip())]
        if not place_data.has_data:
            raise self.with_problems(place_data.no_annual_data())
        if not chosen:
            known = ", ".join(dict.fromkeys(item.info.source.key for item in place_data.items))
            lack = f"No source {source[:40]!r} holds {place_data.place.name}: choose from {known}."
            raise self.with_problems(NotFoundError(lack))
        others = [item for item in place_data.items if item not in chosen]
        source = source.strip().casefold()
        handle = f"{source}:{place_data.handle}"
        return replace(place_data, handle=handle, items=(*chosen, *others), source=source)

    def _lookup(self, text: str) -> PlaceData | None:
        if not text.strip():
            return None
        key = self._keys.get(plain(text) or text) or (text if text in self._places else None)
        return self._places[key] if key else self.country(iso3_of(text))

    def _not_found(self, text: str) -> NotFoundError:
        if iso3 := iso3_of(text):
            return NotFoundError(
                f"No data are loaded for {country_name(iso3)}: load a file of your own."
            )
        known = {plain(place.name): place.name for place in world.countries().values()}
        known |= {name: self._places[key].place.name for name, key in self._keys.items()}
        close = get_close_matches(plain(text)[:60], known, n=3, cutoff=0.7)
        names = list(dict.fromkeys(known[match] for match in close))
        remedy = f"did you mean {' or '.join(names)}?" if names else "`lifeshock list` shows all."
        return NotFoundError(f"There is no place {text[:60]!r}: {remedy}")

    def with_problems(self, error: LifeshockError, *more: str) -> LifeshockError:
        """What was asked for may well be in an entry that did not open."""
        unsaid = (text for text in (*more, *self.problems[:_MOST_NAMED]) if text not in str(error))
        error.args = (" ".join([str(error), *unsaid]),)
        return error


def places_in(entry: LibraryEntry) -> str:
    names = list(dict.fromkeys(info.place.name for info in entry.contents))
    return " and ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} places"
