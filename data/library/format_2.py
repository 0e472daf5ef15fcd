"""Format 2 of the library: every field that is stored, under the name that it has on disk.

Nothing here follows from the classes in memory, so those may change while entries go on opening.
A change to what is written needs a new number, and a migration like that in `format_1`.
"""

import io
import json
import math
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from core.causes.table import Cause, CauseTable, Suppressed
from core.dated.series import Series
from core.mortality.open_group import OldestDeaths
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place, Source
from core.types import Sex
from data.dataset_info import Dataset, DatasetInfo

FORMAT = 2
Record: TypeAlias = dict[str, Any]

_SEXES: tuple[Sex, ...] = ("both", "female", "male")
_PLACE = ("name", "code", "iso3", "parent")
_SOURCE = ("key", "name", "licence", "citation", "modelled", "interpolated", "checked")
_NOTE = ("kind", "text", "weight", "years", "lasting", "cell")
_SERIES = ("cause", "step", "population", "zero_before")
_CAUSE = ("name", "codes", "ill_defined")
_LISTING = ("kind", "description", "ages", "days", "problem", "checksum")
_LISTS = ("sexes", "years", "counted_years")


def manifest(added: str, inputs: Mapping[str, str], contents: Iterable[DatasetInfo]) -> str:
    """JSON with the day of storing, each input's SHA-256, and a listing for each dataset."""
    listings = [_written(info, _LISTING + _LISTS) | _provenance(info) for info in contents]
    return _json({"added": added, "inputs": dict(inputs), "listings": listings})


def info_from(listing: Record, load: Callable[[], Dataset]) -> DatasetInfo:
    lists: Record = {name: tuple(listing[name]) for name in _LISTS}
    return DatasetInfo(**_read(listing, _LISTING), **lists, **_provenance_from(listing), load=load)


def serialized(dataset: Dataset) -> bytes:
    """One line of JSON, then each array that it names, in NumPy's .npy format. No pickles."""
    head, tables = _provenance(dataset), {"deaths": dataset.deaths}
    arrays: Record = {"ages": dataset.ages}
    if isinstance(dataset, Series):
        head["series"], arrays["edges"] = _written(dataset, _SERIES), dataset.edges
        if dataset.expected is not None:
            arrays["expected"] = dataset.expected
    elif isinstance(dataset, CauseTable):
        head["causes"] = [_written(cause, _CAUSE) for cause in dataset.causes]
        arrays["years"], tables["total"] = dataset.years, dataset.total
        if hidden := dataset.suppressed:
            head["suppressed"] = [[_written(c, _CAUSE) for c in pair] for pair in hidden.pairs]
            arrays |= {"suppressed_years": hidden.years, "suppressed_ages": hidden.ages}
            tables |= {"less": hidden.less, "more": hidden.more}
    else:
        arrays["years"] = dataset.years
        tables |= {"exposure": dataset.exposure, "rates": dataset.rates}
        if dataset.oldest:
            arrays["oldest_ages"], tables["oldest"] = dataset.oldest.ages, dataset.oldest.deaths
    for name, table in tables.items():
        arrays |= {f"{name}.{sex}": table[sex] for sex in _SEXES if sex in table}
    stream = io.BytesIO()
    stream.write(_json(head | {"arrays": list(arrays)}).encode() + b"\n")
    for array in arrays.values():
        array = np.ascontiguousarray(array)
        stream.write(_header_for(array.shape, array.dtype) + array.tobytes())
    return stream.getvalue()


@lru_cache(maxsize=256)
def _header_for(shape: tuple[int, ...], dtype: Any) -> bytes:
    """Making it takes longer than writing a table."""
    stream, blank = io.BytesIO(), np.zeros(shape, dtype)
    np.save(stream, blank, allow_pickle=False)
    return stream.getvalue()[: stream.tell() - blank.nbytes]


def deserialized(content: bytes) -> Dataset:
    stream = io.BytesIO(content)
    head = json.loads(stream.readline())
    arrays = {name: next_array(stream, content) for name in head["arrays"]}

    def table(name: str) -> dict[Sex, Any]:
        return {sex: arrays[f"{name}.{sex}"] for sex in _SEXES if f"{name}.{sex}" in arrays}

    common: Record = _provenance_from(head) | {"ages": arrays["ages"], "deaths": table("deaths")}
    if "series" in head:
        common |= _read(head["series"], _SERIES)
        return Series(**common, edges=arrays["edges"], expected=arrays.get("expected"))
    common["years"] = arrays["years"]
    if "causes" in head:
        if "suppressed" in head:
            pairs = tuple((_cause(own), _cause(wider)) for own, wider in head["suppressed"])
            grid = arrays["suppressed_years"], arrays["suppressed_ages"]
            common["suppressed"] = Suppressed(*grid, pairs, table("less"), table("more"))
        return CauseTable(**common, causes=tuple(map(_cause, head["causes"])), total=table("total"))
    oldest = OldestDeaths(arrays["oldest_ages"], table("oldest")) if table("oldest") else None
    return Population(**common, exposure=table("exposure"), rates=table("rates"), oldest=oldest)


def _cause(record: Record) -> Cause:
    return Cause(**_read(record, _CAUSE))


def next_array(stream: io.BytesIO, content: bytes) -> Any:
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


def note_record(note: Note) -> Record:
    dates = note.dates and [day.isoformat() for day in note.dates]
    figures = {name: np.asarray(value).tolist() for name, value in note.figures.items()}
    return _written(note, _NOTE) | {"dates": dates, "figures": figures}


def note_from(record: Record) -> Note:
    dates = record["dates"] and tuple(map(date.fromisoformat, record["dates"]))
    return Note(**_read(record, _NOTE), dates=dates, **record["figures"])


def _provenance(item: Dataset | DatasetInfo) -> Record:
    source = _written(item.source, _SOURCE)
    source["notes"] = [note_record(note) for note in item.source.notes]
    source["doubts"] = [note_record(doubt) for doubt in item.source.doubts]
    return {"place": _written(item.place, _PLACE), "source": source}


def _provenance_from(record: Record) -> Record:
    source = record["source"]
    notes, doubts = (tuple(map(note_from, source[name])) for name in ("notes", "doubts"))
    return {
        "place": Place(**_read(record["place"], _PLACE)),
        "source": Source(**_read(source, _SOURCE), notes=notes, doubts=doubts),
    }


def _written(item: object, names: Iterable[str]) -> Record:
    return {name: getattr(item, name) for name in names}


def _read(record: Record, names: Iterable[str]) -> Record:
    return {name: record[name] for name in names}


def _json(record: Record) -> str:
    return json.dumps(record, sort_keys=True)
