"""All data of one place, and what to say where it lacks something."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from core.causes.table import CauseTable
from core.dated.series import RESERVED_CAUSES, Series
from core.errors import LifeshockError, NotFoundError
from core.mortality.population import Population
from core.provenance import Place
from data.dataset_info import DatasetInfo
from data.library import world
from data.library.entries import LibraryEntry
from data.library.joins.listing import joined_info

_SOURCES_OF_SEVERAL_CAUSES = ("file", "nchs")


class NoDataError(LifeshockError):
    """`download` is the source that would bring the data, or '' where none would.

    `country` is the code of the only country that it need bring.
    """

    def __init__(
        self, text: str, download: str = "", country: str = "", *, remedy: str = ""
    ) -> None:
        super().__init__(text, remedy=remedy)
        self.download, self.country = download, country


class NothingLoadedError(NoDataError, NotFoundError):
    """The place, or the series, is not there at all."""


@dataclass(frozen=True, eq=False)
class DatasetRef:
    entry: LibraryEntry
    info: DatasetInfo
    precedence: int = 0
    """Where two releases hold the same year, the lower wins."""
    joined_from: tuple["DatasetRef", ...] = ()
    """The preferred first. `entry` is then that one's."""

    @property
    def parts(self) -> tuple["DatasetRef", ...]:
        return self.joined_from or (self,)

    @property
    def series_name(self) -> str:
        """What `--series` calls it: `jhu`, `file-all` where a source has several, or its cause."""
        key, kind = self.info.source.key, self.info.kind
        if self.is_of_a_named_cause:
            return kind.casefold()
        return f"{key}-{kind}" if key in _SOURCES_OF_SEVERAL_CAUSES else key

    @property
    def is_of_a_named_cause(self) -> bool:
        return self.info.is_series and self.info.kind not in RESERVED_CAUSES

    @property
    def is_the_users(self) -> bool:
        """It was brought for this visit or this run, and is not stored."""
        return self.entry.origin in ("upload", "data")

    def answers_to(self, name: str) -> bool:
        names = (self.info.source.key, self.series_name, self.entry.id, self.entry.origin)
        return name.casefold() in names

    def is_series_called(self, name: str) -> bool:
        """By its source, its cause or a part of that, its description, or the name of its file."""
        source, name = self.info.source, name.casefold()
        in_file_name = source.key == "file" and len(name) > 3 and name in source.name.casefold()
        in_cause = self.is_of_a_named_cause and len(name) > 2 and name in self.series_name
        is_its_kind = name in (self.info.kind, self.info.description.casefold())
        return self.answers_to(name) or is_its_kind or in_cause or in_file_name

    def population(self) -> Population:
        dataset = self.info.load()
        if not isinstance(dataset, Population):
            raise TypeError("not an annual table")
        return dataset

    def cause_table(self) -> CauseTable:
        dataset = self.info.load()
        if not isinstance(dataset, CauseTable):
            raise TypeError("not a table of causes")
        return dataset

    def series(self) -> Series:
        dataset = self.info.load()
        if not isinstance(dataset, Series):
            raise TypeError("not a series")
        return dataset


def joined(items: Sequence[DatasetRef]) -> DatasetRef:
    """One dataset, in which each year or period comes from the first of these that has it."""
    parts = tuple(part for item in items for part in item.parts)
    if len(parts) == 1:
        return parts[0]
    info = joined_info([(part.entry.id, part.info) for part in parts])
    return DatasetRef(parts[0].entry, info, parts[0].precedence, parts)


@dataclass(frozen=True, eq=False)
class PlaceData:
    """All data of one place, the preferred first."""

    handle: str
    """The text that selects this place."""
    items: tuple[DatasetRef, ...]
    """Each entry's own. For a country with nothing loaded, its item from `world` alone."""
    fetched: frozenset[str] = frozenset()
    """The ids of the library's entries, so that no download is offered twice."""
    source: str = ""
    """The source or entry that the user put before the place, as in `hmd:USA`."""

    def named(self, items: list[DatasetRef]) -> list[DatasetRef]:
        """Those from `source`, which no other may stand in for; or all, if it has none."""
        own = [item for item in items if item.answers_to(self.source)] if self.source else []
        return own or items

    def merged(self, items: Iterable[DatasetRef]) -> list[DatasetRef]:
        """With the releases of each table or series joined. An entry that is named stays apart."""
        releases: dict[object, list[DatasetRef]] = {}
        seen = Counter[object]()
        for item in items:
            info, is_named = item.info, bool(self.source) and item.answers_to(self.source)
            what = info.kind, info.is_series and info.description, info.source.key, is_named
            seen[id(item.entry), what] += 1  # two of one entry are rivals
            is_alone = item.entry.origin == "sample"
            releases.setdefault(
                item if is_alone else (what, seen[id(item.entry), what]), []
            ).append(item)
        return [joined(sorted(own, key=lambda i: i.precedence)) for own in releases.values()]

    @cached_property
    def datasets(self) -> Sequence[DatasetRef]:
        """`items`, as analyses see them."""
        return self.merged(self.items) if len(self.items) > 1 else self.items

    @property
    def place(self) -> Place:
        return self.items[0].info.place

    @cached_property
    def annual(self) -> list[DatasetRef]:
        return [item for item in self.datasets if item.info.kind == "annual"]

    @cached_property
    def structures(self) -> list[DatasetRef]:
        return [item for item in self.datasets if item.info.kind == "structure"]

    @cached_property
    def causes(self) -> list[DatasetRef]:
        return [item for item in self.datasets if item.info.kind == "causes"]

    @cached_property
    def series(self) -> list[DatasetRef]:
        return [item for item in self.datasets if item.info.is_series]

    def has_series_called(self, name: str) -> bool:
        return any(item.info.is_series and item.is_series_called(name) for item in self.items)

    @property
    def parent(self) -> str:
        return next((i.info.place.parent for i in self.items if i.info.place.parent), "")

    @property
    def has_data(self) -> bool:
        return self.items[0].info.kind != "approximate"

    @property
    def approximate(self) -> DatasetRef | None:
        """The country's tables from the UN's tenth years, which can show no year's shock."""
        if self.place.iso3 not in world.countries():
            return None
        info = world.approximate(self.place.iso3)
        return DatasetRef(world.ENTRY, info) if info.years else None

    def no_annual_data(self) -> NoDataError:
        name = self.place.name
        if self.causes and not self.causes[0].cause_table().total:
            lack = f"{name} has deaths from some causes only, not from all causes"
        elif self.structures and self.structures[0].entry.origin != "sample":
            lack = f"{name} has a population but no deaths by age"
        elif self.causes:
            lack = f"{name} has deaths by cause but no population by age"
        elif self.has_data:
            lack = f"{name} has no annual deaths by age"
        else:
            lack = f"No data are loaded for {name}"
        kind = NoDataError if self.has_data else NothingLoadedError
        if self._would_gain_from("wpp"):
            add = "add all countries (on the page, or with `lifeshock fetch open`)"
            return kind(lack, "open", remedy=f"{add}, or load a file of your own")
        return kind(
            lack, remedy="load deaths and population by age for it, or choose another place"
        )

    def no_series(self) -> NoDataError:
        lack = f"No daily, weekly or monthly deaths are loaded for {self.place.name}"
        own = "load a series of your own and say which place it is about"
        if self._would_gain_from("jhu", "wmd"):
            add = "add them (on the page, or with `lifeshock fetch small`)"
            return NothingLoadedError(lack, "small", remedy=f"{add}, or {own}")
        if self.parent == "USA" and "cdc" not in self.fetched:
            add = "add those of the US states (on the page, or with `lifeshock fetch cdc`)"
            return NothingLoadedError(lack, "cdc", remedy=f"{add}, or {own}")
        return NothingLoadedError(lack, remedy=own)

    def no_causes(self) -> NoDataError:
        iso3 = self.place.iso3
        how = f"run `lifeshock fetch who --country {iso3}`, or load" if iso3 else "load"
        return NoDataError(
            f"No deaths by cause are loaded for {self.place.name}",
            "who" if iso3 else "",
            iso3,
            remedy=f"{how} a table of deaths by year, age and cause",
        )

    def _would_gain_from(self, *sources: str) -> bool:
        return self.place.iso3 in world.countries() and not self.fetched.issuperset(sources)
