"""The deaths by cause of all files, and how their totals take part among the other tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core.cause_table import CauseTable
from core.errors import LifeshockError
from core.provenance import Place
from data.age_table import AgeTable
from data.assemble import family_of
from data.datasets.annual import age_tables
from data.datasets.cause_tables import cause_table_of
from data.places import named_after
from data.report import SheetReport
from data.tidy import ALL_CAUSES, TidyRows, concatenated


@dataclass(frozen=True, eq=False)
class _Found:
    table: CauseTable
    rows: TidyRows
    total: AgeTable | None


@dataclass
class CauseParts:
    """Takes annual deaths that include single causes. All their totals come back as age tables."""

    _parts: dict[tuple[str, str], list[list[tuple[TidyRows, SheetReport]]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    _found: list[_Found] = field(default_factory=list)
    totals: list[AgeTable] = field(default_factory=list)
    failures: list[tuple[Place | None, LifeshockError]] = field(default_factory=list)
    """The places of which nothing is left."""
    passed_over: list[str] = field(default_factory=list)

    def add(self, rows: TidyRows, sheet: SheetReport) -> None:
        """Files that add years, sexes or causes to each other make one table."""
        place = rows.place[0]
        groups = self._parts[place.key if place else family_of(rows.file.name), rows.source.key]
        for group in groups:
            together = concatenated([*(other for other, _ in group), rows])
            if not together.has_repeats() and _ages_agree(group[0][0], rows):
                group.append((rows, sheet))
                return
        groups.append([(rows, sheet)])

    def build(self) -> None:
        for group in (group for groups in self._parts.values() for group in groups):
            rows = concatenated([own for own, _ in group])
            try:
                self._build_one(rows, group[0][1])
            except LifeshockError as error:
                self.failures.append((rows.place[0], error))

    def _build_one(self, rows: TidyRows, sheet: SheetReport) -> None:
        is_total, total = rows.cause.mask(ALL_CAUSES.__eq__), None
        if is_total.any():
            (total,), used = age_tables(rows.where(is_total))
            sheet.used += used
            self.totals.append(total)
        try:
            table, used = cause_table_of(rows, rows.place[0] or named_after(rows.file.name))
        except LifeshockError as error:
            if total is None:
                raise
            self.passed_over.append(f"The single causes are left out. {error}")
            return
        sheet.used += used
        if total is None and table.total:
            total = _summed(table, rows)
            self.totals.append(total)
        self._found.append(_Found(table, rows, total))

    def yielding(self, tables: Sequence[AgeTable]) -> list[AgeTable]:
        """Of one place's tables, those to make its population from.

        A total of causes gives way to any other table of deaths, and is of no use without people.
        """
        others = [table for table in tables if table not in self.totals]
        if not _has_people(others):
            has_causes = [found.total for found in self._found]
            return [table for table in tables if table not in has_causes]
        kept = list(others)
        for total in (table for table in tables if table in self.totals):
            rivals = [table for table in kept if table.measure in ("deaths", "rates")]
            new = ~np.isin(total.years, [year for table in rivals for year in table.years])
            if new.all() or (new.any() and all(table.measure == "deaths" for table in rivals)):
                values = {sex: counts[new] for sex, counts in total.values.items()}
                kept.append(replace(total, years=total.years[new], values=values))
        return kept

    def tables(self, groups: Sequence[tuple[Place, list[AgeTable]]]) -> Iterator[CauseTable]:
        """A table that names no place takes that of the tables that it goes with."""
        peopled = [(place, group) for place, group in groups if _has_people(group)]
        for found in self._found:
            own = (place for place, group in peopled if _goes_with(found, group))
            lone = peopled[0][0] if len(peopled) == 1 else found.table.place
            yield replace(found.table, place=found.rows.place[0] or next(own, lone))


def _has_people(tables: Sequence[AgeTable]) -> bool:
    return any(table.measure in ("population", "exposure") for table in tables)


def _ages_agree(first: TidyRows, second: TidyRows) -> bool:
    one, other = set(first.age.present()), set(second.age.present())
    return len(one & other) > min(len(one), len(other)) * 3 / 4


def _goes_with(found: _Found, group: list[AgeTable]) -> bool:
    return any(table is found.total or table.file == found.rows.file.name for table in group)


def _summed(table: CauseTable, rows: TidyRows) -> AgeTable:
    return AgeTable(
        rows.file.name,
        rows.place[0],
        replace(rows.source, notes=table.source.notes),
        "deaths",
        table.ages,
        table.years,
        table.total,
        folder=rows.file.folder,
    )
