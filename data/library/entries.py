"""A set of loaded data, and what can be said of each item without opening it."""

import hashlib
import io
import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import lru_cache, partial
from itertools import chain, permutations, product
from typing import Any, Literal, TypeAlias

import numpy as np

from core.causes.table import Cause, CauseTable
from core.dated.series import Series
from core.errors import LifeshockError
from core.mortality.ages import age_labels
from core.mortality.open_group import OldestDeaths
from core.mortality.population import Population
from core.notes import UNSORTED, Note
from core.provenance import Place, Source
from core.span import spans
from core.types import SEXES, Sex

Dataset: TypeAlias = Population | Series | CauseTable
Origin: TypeAlias = Literal["upload", "data", "library", "sample"]

ANNUAL_KINDS = ("annual", "structure", "approximate", "causes")
"""`structure` is a population without deaths, `approximate` a country's tables from `world`, and
`causes` a table of deaths by cause."""


@dataclass(frozen=True)
class DatasetInfo:
    kind: str
    """One of `ANNUAL_KINDS`, or else the cause of a short-term series."""
    place: Place
    source: Source
    description: str
    ages: str
    sexes: tuple[Sex, ...]
    years: tuple[int, ...]
    """Years with a life table, a population, or values of a series."""
    counted_years: tuple[int, ...]
    days: int
    """The length of a series' periods."""
    problem: str
    checksum: str
    load: Callable[[], Dataset] = field(compare=False, repr=False)

    @property
    def is_series(self) -> bool:
        return self.kind not in ANNUAL_KINDS


@dataclass(frozen=True)
class LibraryEntry:
    id: str
    origin: Origin
    contents: tuple[DatasetInfo, ...]
    added: str = ""
    inputs: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each file that it was read from."""

    @property
    def checksum(self) -> str:
        return hashlib.sha256("".join(i.checksum for i in self.contents).encode()).hexdigest()

    @property
    def place_keys(self) -> list[str]:
        return list(dict.fromkeys(info.place.key for info in self.contents))

    @property
    def sources(self) -> list[Source]:
        return list({info.source.name: info.source for info in self.contents}.values())


def entry_of(name: str, origin: Origin, datasets: Iterable[Dataset]) -> LibraryEntry:
    return LibraryEntry(name, origin, tuple(info_of(dataset) for dataset in datasets))


def info_of(dataset: Dataset) -> DatasetInfo:
    ages = f"{len(dataset.ages)} groups to {age_labels(dataset.ages)[-1]}"
    info = partial(
        DatasetInfo,
        place=dataset.place,
        source=dataset.source,
        ages=ages if len(dataset.ages) > 1 else "all ages together",
        checksum=hashlib.sha256(serialized(dataset)).hexdigest(),
        load=lambda: dataset,
    )
    if isinstance(dataset, Series):
        years = tuple(dataset.years.tolist())
        return info(
            kind=dataset.cause,
            description=dataset.description,
            sexes=dataset.sexes,
            years=years,
            counted_years=years,
            days=int(dataset.days[0]),
            problem="",
        )
    if isinstance(dataset, CauseTable):
        sexes = tuple(sex for sex in dataset.sexes if len(dataset.years_of(sex)))
        years = tuple(dataset.years_of(sexes[0]).tolist())
        return info(
            kind="causes",
            description=f"annual deaths by cause ({len(dataset.causes)})",
            sexes=sexes,
            years=years,
            counted_years=years,
            days=365,
            problem="",
        )
    by_sex = [dataset.mortality(sex, "given") for sex in dataset.sexes]
    usable = [mortality for mortality in by_sex if mortality.has_rates.any()]
    first, problem = (usable or by_sex)[0], ""
    try:
        first.require_rates()
    except LifeshockError as error:
        problem = str(error)
    structure = not dataset.deaths and not dataset.rates
    counted = tuple(first.years[first.has_counts].tolist())
    what = "deaths and exposures" if counted else "death rates" if usable else "deaths"
    return info(
        kind="structure" if structure else "annual",
        description="annual population" if structure else f"annual {what}",
        sexes=tuple(mortality.sex for mortality in usable or by_sex),
        years=tuple(first.years[first.has_exposure if structure else first.has_rates].tolist()),
        counted_years=counted,
        days=365,
        problem=problem,
    )


def serialized(dataset: Dataset) -> bytes:
    """One line of JSON, then each array that it names, in NumPy's .npy format. No pickles."""
    head: dict[str, Any] = {"place": asdict(dataset.place), "source": source_record(dataset.source)}
    arrays: dict[str, Any] = {"ages": dataset.ages}
    tables = {"deaths": dataset.deaths}
    if isinstance(dataset, Series):
        head["series"] = {
            name: getattr(dataset, name) for name in ("cause", "step", "population", "zero_before")
        }
        arrays["edges"] = dataset.edges
        if dataset.expected is not None:
            arrays["expected"] = dataset.expected
    elif isinstance(dataset, CauseTable):
        head["causes"] = [asdict(cause) for cause in dataset.causes]
        arrays["years"] = dataset.years
        tables["total"] = dataset.total
    else:
        arrays["years"] = dataset.years
        tables |= {"exposure": dataset.exposure, "rates": dataset.rates}
        if dataset.oldest:
            arrays["oldest_ages"], tables["oldest"] = dataset.oldest.ages, dataset.oldest.deaths
    # In one order, so that the bytes do not depend on that of a file's columns.
    arrays |= {
        f"{name}.{s}": table[s] for name, table in tables.items() for s in SEXES if s in table
    }
    stream = io.BytesIO()
    stream.write(json.dumps(head | {"arrays": list(arrays)}).encode() + b"\n")
    for array in arrays.values():
        np.save(stream, np.ascontiguousarray(array), allow_pickle=False)
    return stream.getvalue()


def deserialized(content: bytes) -> Dataset:
    stream = io.BytesIO(content)
    head = json.loads(stream.readline())
    arrays = {name: _next_array(stream, content) for name in head["arrays"]}
    place, source = Place(**head["place"]), source_from(head["source"])

    def table(name: str) -> dict[Sex, Any]:
        return {sex: arrays[f"{name}.{sex}"] for sex in SEXES if f"{name}.{sex}" in arrays}

    if "series" in head:
        parts: dict[str, Any] = {name: arrays.get(name) for name in ("edges", "ages", "expected")}
        return Series(place, source, deaths=table("deaths"), **parts, **head["series"])
    if "causes" in head:
        causes, axes = tuple(Cause(**c) for c in head["causes"]), (arrays["ages"], arrays["years"])
        return CauseTable(place, source, *axes, causes, table("deaths"), table("total"))
    deaths, exposure, rates = (table(name) for name in ("deaths", "exposure", "rates"))
    oldest = OldestDeaths(arrays["oldest_ages"], table("oldest")) if table("oldest") else None
    ages, years = arrays["ages"], arrays["years"]
    return Population(place, source, ages, years, deaths, exposure, rates, oldest)


def in_other_orders(content: bytes) -> Iterator[bytes]:
    """The same figures, with the sexes of each table in every order.

    Up to version 1.1.0 a kept upload was written anew, with its sexes sorted, under the checksum
    of the file's own order. One of these is then what that checksum was taken of.
    """
    stream = io.BytesIO(content)
    head, blocks, tables = json.loads(stream.readline()), {}, dict[str, list[str]]()
    for name in head["arrays"]:
        start = stream.tell()
        _next_array(stream, content)
        blocks[name] = content[start : stream.tell()]
        tables.setdefault(name.partition(".")[0], []).append(name)
    if stream.read(1):
        return
    for orders in product(*map(permutations, tables.values())):
        names = list(chain(*orders))
        first_line = json.dumps(head | {"arrays": names}).encode() + b"\n"
        yield b"".join([first_line, *(blocks[name] for name in names)])


def _next_array(stream: io.BytesIO, content: bytes) -> Any:
    """A read-only view: `np.load` would copy the numbers, and parse the same header each time."""
    start = stream.read(10)
    shape, dtype = _array_header(start + stream.read(int.from_bytes(start[8:], "little")))
    array = np.frombuffer(content, dtype, math.prod(shape), stream.tell())
    stream.seek(array.nbytes, io.SEEK_CUR)
    return array.reshape(shape)


@lru_cache(maxsize=256)
def _array_header(header: bytes) -> tuple[tuple[int, ...], Any]:
    shape, _, dtype = np.lib.format.read_array_header_1_0(io.BytesIO(header[8:]))
    return shape, dtype


def source_record(source: Source) -> dict[str, Any]:
    doubts = [{"text": d.text, "years": d.years, "lasting": d.lasting} for d in source.doubts]
    return asdict(source) | {"doubts": doubts}


def source_from(fields: Mapping[str, Any]) -> Source:
    doubts = tuple(Note(UNSORTED, weight="doubt", **d) for d in fields.get("doubts", ()))
    return Source(**{**fields, "notes": tuple(fields["notes"]), "doubts": doubts})


def gaps(info: DatasetInfo) -> str:
    years = info.years
    return spans(set(range(years[0], years[-1])) - set(years)) if years else ""


def summary(info: DatasetInfo) -> dict[str, str]:
    """One row of the list of what is loaded."""
    years = info.years
    lacking = spans(set(years) - set(info.counted_years)) if info.kind == "annual" else ""
    missing = [gaps(info), f"no counts for {lacking}" if lacking else ""]
    return {
        "place": info.place.name,
        "code": info.place.code,
        "data": info.description,
        "years": spans(range(years[0], years[-1] + 1)) if years else "",
        "ages": info.ages,
        "sexes": ", ".join(info.sexes),
        "gaps": "; ".join(filter(None, missing)) if years else info.problem,
        "source": info.source.name,
    }
