"""Put the checks of plausibility to what was just read, and to what was stored long ago."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from core.checks.annual import findings_of_all
from core.checks.dated import codes_for_missing, part_above_whole
from core.checks.rebasing import rebased_of_all
from core.dated.series import Series
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place
from data.dataset_info import Dataset, DatasetInfo
from data.datasets.sizes import size_doubts
from data.places.names import not_a_country
from data.progress import counted
from data.sources import HMD, WPP, WPP_PERIODS, noted

if TYPE_CHECKING:
    from data.tables.tidy import TidyRows

_MEASURES = {"deaths": ("deaths",), "rates": ("rates",), "population": ("population", "exposure")}


class _Cells:
    """Finds a figure's cell. The tables are sorted by place only once, and only if need be."""

    def __init__(self, tables: Iterable["TidyRows"] = ()) -> None:
        self._tables = tables

    @cached_property
    def _by_place(self) -> dict[str, list["TidyRows"]]:
        found: dict[str, list[TidyRows]] = {}
        for table in self._tables:
            for place, rows in table.split("place"):
                found.setdefault(place.key if place else "", []).append(rows)
        return found

    def of(self, figure: Mapping[str, Any], place: Place) -> str:
        for rows in (*self._by_place.get(place.key, ()), *self._by_place.get("", ())):
            at = np.flatnonzero(
                rows.measure.mask(lambda measure: measure in _MEASURES[figure["measure"]])
                & rows.period.mask(lambda period: period.first.year == figure["year"])
                & rows.sex.mask(lambda sex: sex == figure["sex"])
                & rows.age.mask(lambda age: age.kind not in ("total", "unknown"))
                & rows.age.mask(lambda age: age.start == figure["age"])
                & rows.cause.mask(lambda cause: not cause)
            )
            if len(at):
                return f"{rows.file.name}, {rows.cell(int(at[0]))}"
        return ""


def checked(
    datasets: Sequence[Dataset], tables: Iterable["TidyRows"] | None = None
) -> list[Dataset]:
    """The datasets with what the checks find, which names the cell if it is among the `tables`.

    Without those they were not read just now, and so no reader can have mistaken their place.
    """
    series = {(d.place.key, d.cause): d for d in datasets if isinstance(d, Series)}
    cells, found = _Cells(tables or ()), []
    # A model's output has no typing errors, and its genocides and exoduses are meant.
    modelled = (WPP.key, WPP_PERIODS.key)
    annual = [d for d in datasets if isinstance(d, Population) and d.source.key not in modelled]
    findings = dict(zip(annual, findings_of_all(annual), strict=True))
    as_counted = [d for d in annual if d.source.key != HMD.key and not d.source.modelled]
    steps = rebased_of_all(as_counted, [findings[d] for d in as_counted])
    for population, own in zip(as_counted, steps, strict=True):
        findings[population] = [*findings[population], *own]
    for dataset in counted("Checking the figures", datasets):
        notes = not_a_country(dataset.place)
        if isinstance(dataset, Population):
            notes += _annual_doubts(dataset, findings.get(dataset, []), cells)
        elif isinstance(dataset, Series):
            cause = "covid" if dataset.cause == "all" else dataset.cause
            part, whole = (series.get((dataset.place.key, name)) for name in (cause, "all"))
            notes += codes_for_missing(dataset)
            notes += part_above_whole(part, whole) if part and whole else []
        if tables is not None and isinstance(dataset, Population | Series):
            notes += size_doubts(dataset)
        source = replace(noted(dataset.source, *notes), checked=True)
        found.append(replace(dataset, source=source))
    return found


def notes_of(items: Sequence[Dataset | DatasetInfo]) -> list[Note]:
    """Each once. A doubt or a warning starts with its place, unless it holds for all of them."""
    places: dict[Note, dict[str, None]] = {}
    every = {item.place.name for item in items}
    for item in items:
        for note in (*item.source.doubts, *item.source.notes):
            places.setdefault(note, {})[item.place.name] = None
    found = []
    for note, names in places.items():
        if note.weight in ("doubt", "warning") and len(names) < len(every):
            found += [note.changed(text=f"{name}: {note}", subject=name) for name in names]
        else:
            found.append(note)
    return found


def checked_once(dataset: Dataset) -> Dataset:
    """For an annual table that no reader made, or that was stored before there were checks."""
    is_due = isinstance(dataset, Population) and not dataset.source.checked
    return checked([dataset])[0] if is_due else dataset


def _annual_doubts(population: Population, found: list[Note], cells: _Cells) -> Iterator[Note]:
    for finding in found:
        if finding.kind == "jump" and population.source.key == HMD.key:
            continue  # the HMD fits its populations to its deaths across censuses and borders
        if "measure" in finding.figures:
            finding = finding.changed(cell=cells.of(finding.figures, population.place))
        yield finding
