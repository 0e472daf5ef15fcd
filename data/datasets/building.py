"""From the tidy rows of all files to datasets. Each place stands alone."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from core.errors import LifeshockError
from core.provenance import Place
from core.types import Array, Mask
from data.dataset_info import Dataset
from data.datasets.annual import age_tables
from data.datasets.by_period import without_repeats
from data.datasets.causes import CauseParts, whole_years
from data.datasets.pairing import by_place, family_of, population_of
from data.datasets.series.dated import series_of
from data.datasets.series.omitted import Listing
from data.datasets.suppressed import with_suppressed_counts
from data.files.inputs import InputFile
from data.options import OpenQuestion, ReadOptions, question
from data.progress import counted
from data.report import FiguresUsed, SheetReport
from data.tables.tidy import ALL_CAUSES, COVID, AgeTable, Period, SexLabel, TidyRows, concatenated

_FEWEST_AGE_GROUPS = 3
_MOST_PERIODS = 10_000_000  # of all places together, gaps included


def count_once(sheets: list[SheetReport]) -> None:
    """Keep each year's figures as used on the sheet with the finest ages, as `merged` does."""
    annual = [
        (sheet, at, used)
        for sheet in sheets
        for at, used in enumerate(sheet.used)
        if used.periods and used.periods[0].kind == "year" and not used.cause
    ]
    taken: dict[tuple[object, ...], set[Period]] = {}
    for sheet, at, used in sorted(annual, key=lambda found: -len(found[2].ages)):
        values = {
            sex: np.where(_take(taken, used, sex)[:, None], table, np.nan)
            for sex, table in used.values.items()
        }
        sheet.used[at] = replace(used, values=values)


def _take(taken: dict[tuple[object, ...], set[Period]], used: FiguresUsed, sex: SexLabel) -> Mask:
    earlier = taken.setdefault((used.place and used.place.key, used.measure, sex), set())
    is_new = np.array([period not in earlier for period in used.periods])
    filled = np.flatnonzero(np.isfinite(used.values[sex]).any(axis=-1))
    earlier.update(used.periods[at] for at in filled.tolist())
    return is_new


@dataclass(frozen=True, eq=False)
class _DatedRows:
    """Of one place in one sheet."""

    rows: TidyRows
    sheet: SheetReport
    workbook: InputFile
    listing: Listing


@dataclass
class Builder:
    options: ReadOptions
    tables: list[AgeTable] = field(default_factory=list)
    dated: list[_DatedRows] = field(default_factory=list)
    counted_years: list[tuple[TidyRows, InputFile]] = field(default_factory=list)
    """The whole years of registers. Their figures are the series'."""
    causes: CauseParts = field(default_factory=CauseParts)
    failures: list[tuple[Place | None, LifeshockError]] = field(default_factory=list)

    def add_table(self, table: AgeTable, sheet: SheetReport) -> None:
        periods = [Period.of_year(year) for year in table.years.tolist()]
        values = cast("Mapping[SexLabel, Array]", table.values)
        sheet.used.append(
            FiguresUsed(table.place, table.measure, "", periods, table.ages.tolist(), values)
        )
        self.tables.append(table)

    def add_rows(self, rows: TidyRows, file: InputFile, sheet: SheetReport) -> None:
        """Raises if no place of these rows can be used."""
        places, failed = list(rows.split("place")), len(self.failures)
        listing = Listing(rows)
        for place, own in counted("Reading the places", places):
            with self._alone(place):
                if not np.isfinite(own.value).any():
                    raise own.file.unknown("it has no figures")
                self._add_place(without_repeats(own), file, sheet, listing)
        if len(self.failures) - failed == len(places):
            _, error = self.failures[failed]
            del self.failures[failed:]
            raise error

    def datasets(self) -> list[Dataset]:
        found: list[Dataset] = []
        self._add_counted_years()
        self.causes.build()
        self.failures[:0] = self.causes.failures
        groups = by_place([*self.causes.totals, *self.tables])
        for place, tables in groups:
            with self._alone(place):
                if kept := self.causes.yielding(tables):
                    found.append(population_of(place, kept, self.options))
        found += self.causes.tables(groups)
        size = 0
        for parts in counted("Reading the series", list(self._dated_by_place())):
            with self._alone(parts[0].rows.place[0]):
                rows = concatenated([part.rows for part in parts])
                series, used = series_of(rows, [part.listing for part in parts])
                parts[0].sheet.used += used
                found += series
                size += sum(len(own.days) for own in series)
            if size > _MOST_PERIODS:
                raise parts[0].rows.file.error(
                    "its dates span too long for so many places: split it"
                )
        return _told_apart(found)

    @contextmanager
    def _alone(self, place: Place | None) -> Iterator[None]:
        try:
            yield
        except LifeshockError as error:
            if isinstance(error, OpenQuestion) and error.option == "sheet":
                raise
            self.failures.append((place, error))

    def _add_place(
        self, rows: TidyRows, file: InputFile, sheet: SheetReport, listing: Listing
    ) -> None:
        is_annual = rows.period.mask(lambda period: period.kind == "year")
        if not is_annual.all():
            dated = rows.where(~is_annual)
            if len(dated.period.present()) > 1 or not is_annual.any():
                text = f"In {rows.file.name}, the totals of whole years are not used."
                notes = [
                    rows.file.note("yearly totals", text, "housekeeping")
                ] * is_annual.any().item()
                self.dated.append(_DatedRows(dated.noted(*notes), sheet, file, listing))
                self._add_whole_years(dated)
                return
            said = f"In {rows.file.name}, figures that are not for a whole year are not used."
            rows = rows.where(is_annual).noted(rows.file.note("parts of years", said))
        rows = self._without_causes(with_suppressed_counts(rows), sheet)
        tables, used = age_tables(rows) if len(rows) else ([], [])
        if any(len(table.ages) < 2 for table in tables):
            raise rows.file.unknown("a life table needs at least two age groups: split it by age")
        name = sheet.grid.sheet if sheet.grid else ""
        self.tables += [replace(t, workbook=file, sheet=name) for t in tables] if name else tables
        sheet.used += used

    def _without_causes(self, rows: TidyRows, sheet: SheetReport) -> TidyRows:
        """Deaths that come with single causes go another way, and their totals with them."""
        if not any(rows.cause.present()):
            return rows
        is_single, is_death = rows.cause.mask(bool), rows.measure.mask("deaths".__eq__)
        if (is_single & is_death).any():
            self.causes.add(rows.where(is_death), sheet)
            return rows.where(~is_death & ~is_single)
        if not (rows.measure.mask(lambda m: m in ("deaths", "rates")) & ~is_single).any():
            raise rows.file.unknown("it has rates by cause, and causes need counts of deaths")
        note = f"In {rows.file.name}, the rates by cause are not used, as causes need counts."
        return rows.where(~is_single).noted(rows.file.note("rates by cause", note, "housekeeping"))

    def _add_whole_years(self, dated: TidyRows) -> None:
        """Months by age and cause also make annual causes. Their figures are the series'."""
        has_ages = len(dated.age.present()) > _FEWEST_AGE_GROUPS
        is_named = set(dated.cause.present()) - {ALL_CAUSES, COVID}
        if has_ages and is_named and (years := whole_years(dated)):
            self.causes.add(years, SheetReport(dated.file.name))

    def _add_counted_years(self) -> None:
        """Where they have causes, or a population that has no other deaths."""
        people, deaths = (
            {table.place and table.place.key for table in self.tables if table.measure in measures}
            for measures in (("population", "exposure"), ("deaths", "rates"))
        )
        for rows, file in self.counted_years:
            is_alone = len(rows.place.present()) == 1
            for place, own in rows.split("place"):
                keys = {place.key, *[None] * is_alone} if place else people
                if len(own.cause.present()) > 1 or keys & (people - deaths):
                    with self._alone(place):
                        self._add_place(own, file, SheetReport(rows.file.name), Listing(own))

    def _dated_by_place(self) -> Iterator[list[_DatedRows]]:
        """Sheets and files that add years or sexes to each other make one series."""
        together = defaultdict(list)
        for part in self.dated:
            place = part.rows.place[0]
            together[
                place.key if place else family_of(part.rows.file.name), part.rows.source.key
            ].append(part)
        for parts in together.values():
            groups: list[list[_DatedRows]] = []
            for part in parts:
                if (group := next((g for g in groups if _adds_to(g, part)), None)) is not None:
                    group.append(part)
                else:
                    groups.append([part])
            _check_no_rival_sheets(groups, self.options)
            yield from groups


def _told_apart(datasets: list[Dataset]) -> list[Dataset]:
    """Places that are named after files which were not joined keep those files' whole names."""
    codes = defaultdict(set)
    for dataset in datasets:
        if not (dataset.place.iso3 or dataset.place.parent):
            codes[type(dataset), dataset.place.key].add(dataset.place.code)
    return [
        replace(own, place=replace(own.place, name=own.place.code))
        if len(codes[type(own), own.place.key]) > 1
        else own
        for own in datasets
    ]


def _kind(rows: TidyRows) -> tuple[object, ...]:
    kinds = {period.kind for period in rows.period.present()} - {"unknown"}
    causes = set(rows.cause.present())
    causes = {ALL_CAUSES} & causes or causes  # the file of a later year may add COVID-19
    return kinds, causes, set(rows.age.present()), set(rows.cumulative.present())


def _adds_to(group: list[_DatedRows], part: _DatedRows) -> bool:
    if _kind(group[0].rows) != _kind(part.rows):
        return False
    return not concatenated([*(other.rows for other in group), part.rows]).has_repeats()


def _check_no_rival_sheets(groups: list[list[_DatedRows]], options: ReadOptions) -> None:
    by_workbook = defaultdict(list)
    for first, *_ in groups:
        for cause in first.rows.cause.where(first.rows.measure.mask("deaths".__eq__)).present():
            by_workbook[id(first.workbook), cause].append(first)
    for rivals in by_workbook.values():
        sheets = [rival.sheet.grid.sheet for rival in rivals if rival.sheet.grid]
        if len(sheets) > 1 and not options.sheet:
            problem = "several sheets give the deaths of the same place: choose one"
            raise question(rivals[0].workbook, problem, "sheet", sheets)
