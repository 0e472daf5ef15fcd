"""An entry: the datasets that were loaded together."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath
from typing import Literal, TypeAlias

from core.causes.table import CauseTable
from core.dated.series import Series
from core.errors import LifeshockError
from core.mortality.ages import age_labels
from core.provenance import Source
from core.span import spans
from data.dataset_info import Dataset, DatasetInfo
from data.datasets.checks import checked_once
from data.files.inputs import InputFile
from data.library.format_2 import serialized
from data.progress import counted, within_memory

Origin: TypeAlias = Literal["upload", "data", "library", "sample"]
_WHERE_TO_FIND = {
    "no population from 85": "CDC WONDER has it in its export “Single-Race Population Estimates”, "
    "and beside deaths by ten-year age groups."
}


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
    with within_memory():
        contents = tuple(map(info_of, counted("Listing the data", list(datasets))))
    return LibraryEntry(name, origin, contents)


def info_of(dataset: Dataset) -> DatasetInfo:
    dataset = checked_once(dataset)
    ages = f"{len(dataset.ages)} groups to {age_labels(dataset.ages[-1:])[0]}"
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
        problem = f"{error} {_WHERE_TO_FIND.get(error.kind, '')}".rstrip()
    structure = not dataset.deaths and not dataset.rates
    with_counts = tuple(first.years[first.has_counts].tolist())
    what = "deaths and exposures" if with_counts else "death rates" if usable else "deaths"
    return info(
        kind="structure" if structure else "annual",
        description="annual population" if structure else f"annual {what}",
        sexes=tuple(mortality.sex for mortality in usable or by_sex),
        years=tuple(first.years[first.has_exposure if structure else first.has_rates].tolist()),
        counted_years=with_counts,
        days=365,
        problem=problem,
    )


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


def entry_from(
    files: Sequence[InputFile], datasets: Sequence[Dataset], origin: Origin, name: str = ""
) -> LibraryEntry:
    """Deaths without a population are refused: entries are never paired with one another."""
    entry = entry_of(name or _name(files, datasets), origin, datasets)
    if all(info.kind == "annual" and info.problem for info in entry.contents):
        raise LifeshockError(entry.contents[0].problem)
    return replace(entry, inputs={file.name: file.checksum() for file in files})


def _name(files: Sequence[InputFile], datasets: Sequence[Dataset]) -> str:
    sources = {dataset.source.key for dataset in datasets}
    places = {dataset.place.code for dataset in datasets}
    if len(sources) > 1 or sources == {"file"}:
        folder = PurePath(files[0].folder).name if files[0].found else ""
        return folder or files[0].name.split(".")[0]
    return "-".join([*sources, *(places if len(places) == 1 else ["files"])])
