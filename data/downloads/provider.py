"""What a provider is. Each has a file of its own, and a line in `providers`."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from core.errors import LifeshockError
from core.provenance import Source
from data.dataset_info import Dataset
from data.downloads.client import Client
from data.downloads.failures import AbsentError, PassingError, UnusableError
from data.files.inputs import InputFile
from data.library.entries import LibraryEntry
from data.options import ReadOptions
from data.places.names import place_of
from data.settings import setting

_PLACE_HEADINGS = {"country_name", "countrycode", "country/region", "state"}
_MOST_TITLE_LINES = 5
_MOST_PLACES = 400


def cut_by_place(file: InputFile) -> dict[str, InputFile]:
    """Empty if it is no table with a column of places."""
    try:
        rows = [row for row in csv.reader(io.StringIO(file.read().decode("utf-8-sig"), "")) if row]
    except (csv.Error, UnicodeDecodeError):
        return {}
    for top, headings in enumerate(rows[:_MOST_TITLE_LINES], 1):
        for column, heading in enumerate(headings):
            if heading.casefold() in _PLACE_HEADINGS:
                return _tables(file.name, rows[:top], rows[top:], column)
    return {}


def _tables(
    name: str, head: list[list[str]], body: list[list[str]], column: int
) -> dict[str, InputFile]:
    by_place = defaultdict(list)
    for row in body:
        by_place[row[column][:60] if column < len(row) else "A row without a place"].append(row)
    if len(by_place) > _MOST_PLACES:
        return {}
    tables = {}
    for place, rows in by_place.items():
        text = io.StringIO()
        csv.writer(text).writerows([*head, *rows])
        tables[place] = InputFile.of(f"{name} (the rows of {place})", text.getvalue().encode())
    return tables


@dataclass(frozen=True)
class Piece:
    """What stands or falls as one: a country, or a provider's only file."""

    label: str
    get: Callable[[], Sequence[Dataset]]


@dataclass
class Order:
    """What is wanted from one provider, and what was learnt while getting it."""

    source: str
    client: Client
    countries: Sequence[str]
    credentials: Callable[[], tuple[str, str]]
    """The HMD's e-mail address and password; called only when a login is needed."""
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    inputs: dict[str, str] = field(default_factory=dict)
    stored: Sequence[LibraryEntry] = ()
    """What the library holds, for a provider that borrows from another."""
    store_meanwhile: Callable[[Sequence[Dataset]], None] = lambda _: None
    """For what is of use already, before another provider is waited for."""

    def at(self, site: str) -> "Order":
        """The same order, put to another site."""
        return replace(self, client=replace(self.client, site=site))

    def read(self, files: Sequence[InputFile]) -> list[Dataset]:
        self.client.progress.works(f"Reading {files[0].name} from {self.client.site}")
        datasets = self._loaded(files)
        self.record(files)
        return datasets

    def read_places(self, file: InputFile) -> list[Dataset]:
        """A table of many places. If it cannot be read whole, each place is read alone."""
        try:
            return self.read([file])
        except UnusableError as error:
            whole = error
        found, left_out = [], []
        for place, own in cut_by_place(file).items():
            try:
                found += self._loaded([own])
            except UnusableError as error:
                left_out.append(f"{place} is left out: {error.why}")
        if not found:
            raise whole
        self.left_out += left_out
        self.record([file])
        return found

    def _loaded(self, files: Sequence[InputFile]) -> list[Dataset]:
        from data.loading import load_files  # it needs pandas, which `--check` does not

        try:
            loaded = load_files(files, ReadOptions())
        except LifeshockError as error:
            raise self.unusable(str(error)) from None
        if any(dataset.source.key != self.source for dataset in loaded.datasets):
            raise self.unusable(f"{files[0].name} is not in that provider's format.")
        self.left_out += [_cause(sentence) for sentence in loaded.passed_over]
        return list(loaded.datasets)

    def record(self, files: Iterable[InputFile]) -> None:
        self.inputs |= {file.name: file.checksum() for file in files}

    def unusable(self, why: str) -> UnusableError:
        return UnusableError(self.source, _cause(why))

    def codes(self, known: Iterable[str], provider: str) -> list[str]:
        """The provider's codes for the countries that were asked for; by default all."""
        by_place = {place_of(code).key: code for code in known}
        codes = []
        for name in self.countries:
            if (code := by_place.get(place_of(name).key)) is None:
                raise LifeshockError(
                    f"{provider} has no {name[:40]!r}: choose from {' '.join(by_place.values())}."
                )
            codes.append(code)
        return list(dict.fromkeys(codes or by_place.values()))


@dataclass(frozen=True)
class Copy:
    """Another site that keeps a provider's figures."""

    key: str
    title: str
    address: str
    probe: str
    get: Callable[[Order, str], Sequence[Dataset]]
    """Takes the site's base address."""

    @property
    def base(self) -> str:
        return _base(self.key, self.address)


@dataclass(frozen=True)
class Provider:
    key: str
    title: str
    address: str
    pieces: Callable[[Order], Iterable[Piece]]
    probe: str
    """A path under the address, for `fetch --check`."""
    by_country: bool = False
    site: str = ""
    """The provider whose address setting it shares."""
    files: Mapping[str, str] = field(default_factory=dict)
    """Settings for the names of its files → their defaults. `probe` may name one."""
    copies: tuple[Copy, ...] = ()

    @property
    def base(self) -> str:
        return _base(self.site or self.key, self.address)

    @property
    def settings(self) -> list[str]:
        return [f"{(self.site or self.key).upper()}_URL", *self.files]

    def file(self, name: str) -> str:
        return setting(name, self.files[name]) if name in self.files else name

    @property
    def copies_in_use(self) -> list[Copy]:
        """Who names a mirror or a revision wants that one: a copy then needs its own setting."""
        chosen = any(map(setting, self.settings))
        return [copy for copy in self.copies if not chosen or setting(f"{copy.key.upper()}_URL")]

    def or_a_copy(self, order: Order, get: Callable[[], Sequence[Dataset]]) -> Sequence[Dataset]:
        """The provider's own files, or else the first copy that is usable."""
        try:
            return get()
        except LifeshockError as error:
            failures = [error]
        for copy in self.copies_in_use:
            order.left_out.clear()
            order.inputs.clear()
            try:
                datasets = copy.get(order.at(copy.title), copy.base)
            except LifeshockError as error:
                failures.append(error)
                continue
            order.notes.append(f"The figures are from {copy.title}. {_without_remedy(failures[0])}")
            return [changed_source(d, name=f"{d.source.name} ({copy.title})") for d in datasets]
        tried = [
            f"Trying {copy.title} failed too. {_without_remedy(why)}"
            for copy, why in zip(self.copies_in_use, failures[1:], strict=True)
        ]
        passing = any(isinstance(why, PassingError) for why in failures)
        moved = [self.if_moved] if isinstance(failures[0], AbsentError) else []
        raise (PassingError if passing else LifeshockError)(
            " ".join([str(failures[0]), *moved, *tried])
        )

    @property
    def if_moved(self) -> str:
        names = " or ".join(f"LIFESHOCK_{name}" for name in self.settings)
        return f"If it has moved, set {names}."


def changed_source(dataset: Dataset, **fields: Any) -> Dataset:
    source: Source = replace(dataset.source, **fields)
    return replace(dataset, source=source)


def _cause(refusal: str) -> str:
    """A reader's remedy is meant for the owner of a file, and not for one who downloads it."""
    return re.sub(r": (correct|download it again|get the file again)\b.*", ".", refusal)


def _without_remedy(error: Exception) -> str:
    return re.sub(r"(?<=\)): .*|: download it by hand.*|\. Try again later.*", ".", str(error))


def _base(key: str, default: str) -> str:
    return setting(f"{key.upper()}_URL", default).rstrip("/")
