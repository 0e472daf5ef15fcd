"""Annual deaths by cause as tables of causes, and their totals as deaths from all causes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core.causes.table import CauseTable
from core.errors import LifeshockError
from core.mortality.ages import check_grid
from core.notes import Note
from core.provenance import Place
from core.types import Array, Mask
from data.causes.labels import Label, labels_of
from data.causes.listing import cause_table
from data.datasets.age_grid import OTHER_TOTAL, on_one_grid
from data.datasets.annual import age_tables
from data.datasets.by_period import PeriodsByAge
from data.datasets.pairing import family_of
from data.places.names import named_after
from data.report import FiguresUsed, SheetReport
from data.sources import noted
from data.tables.tidy import (
    ALL_AGES,
    ALL_CAUSES,
    COVID,
    UNKNOWN_AGE,
    AgeTable,
    Period,
    TidyRows,
    concatenated,
)

_LARGEST = 30_000_000


def labels_in(rows: TidyRows) -> dict[str, Label]:
    causes = rows.cause.present()
    names = [{ALL_CAUSES: "All causes", COVID: "COVID-19"}.get(cause, cause) for cause in causes]
    return dict(zip(causes, labels_of(names), strict=True))


def cause_table_of(rows: TidyRows, place: Place) -> tuple[CauseTable, list[FiguresUsed]]:
    """`rows` are deaths in whole years. All causes share one grid of ages."""
    rows.refuse_negatives()
    causes, periods = rows.cause.present(), sorted(rows.period.present())
    stacked, notes = _stacked(rows, causes, periods)
    grid = on_one_grid(stacked)
    if len(grid.ages) == 1:
        raise rows.file.error(
            "its causes of death are for all ages together, and years of life lost need ages: "
            "export it by age"
        )
    check_grid(grid.ages)

    def apart(values: Array) -> Array:
        return values.reshape(len(periods), len(causes), -1)

    table = cause_table(
        place,
        noted(rows.credited(), *notes, *(note for note in grid.notes if note.kind != OTHER_TOTAL)),
        grid.ages,
        np.array([period.first.year for period in periods]),
        list(labels_in(rows).values()),
        {sex: apart(values) for sex, values in grid.values.items()},
    )
    if not any(len(table.years_of(sex)) for sex in table.sexes):
        raise rows.file.error("no year has deaths by cause at all ages: add the missing ages")
    used = [
        FiguresUsed(
            place,
            "deaths",
            cause,
            periods,
            grid.first_ages,
            {sex: apart(values)[:, at] for sex, values in grid.used.items()},
        )
        for at, cause in enumerate(causes)
        if cause != ALL_CAUSES
    ]
    return table, used


def _stacked(
    rows: TidyRows, causes: list[str], periods: list[Period]
) -> tuple[PeriodsByAge, list[Note]]:
    """One row for each year and cause."""
    age, sex = rows.age.compact(), rows.sex.compact()
    shape = len(sex.values), len(periods), len(causes), len(age.values)
    if np.prod(shape) > _LARGEST:
        raise rows.file.error("it has too many causes, years and ages: split it")
    when = rows.period.map({period: at for at, period in enumerate(periods)}.__getitem__)
    cause = rows.cause.compact()
    cells = sex.codes, np.array(when.values)[when.codes], cause.codes, age.codes
    values, is_blank = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    values[cells], is_blank[cells] = rows.value, np.isnan(rows.value)

    is_aged = np.array([group not in (ALL_AGES, UNKNOWN_AGE) for group in age.values])
    is_total = np.array([cause == ALL_CAUSES for cause in causes])[:, None]
    is_nil = _unwritten(values, is_aged) & ~(is_blank & is_total)
    blanks = int((is_nil & is_blank).sum())
    notes = [_blanks_note(rows, blanks)] if blanks else []
    values[is_nil] = 0
    by_sex = {
        name: own.reshape(-1, shape[-1]) for name, own in zip(sex.values, values, strict=True)
    }
    stacked = PeriodsByAge(
        rows.file,
        "deaths",
        [period for period in periods for _ in causes],
        np.full(len(periods) * len(causes), rows.row[0]),
        list(age.values),
        by_sex,
        {name: np.isnan(own) for name, own in by_sex.items()},
    )
    return stacked, notes


def _blanks_note(rows: TidyRows, count: int) -> Note:
    return rows.file.note(
        "suppressed causes",
        f"{rows.file.name} has {count:,} blank or suppressed figures for single causes. They "
        "count as 0, so small causes are too low.",
    )


def _unwritten(values: Array, is_aged: Mask) -> Mask:
    """Sexes × years × causes × ages: cells that stand for no deaths.

    Most tables by cause have no rows for nil. An age is taken to be there if another cause has it
    in that year, or, in a table that never writes 0, in any year.
    """
    known = np.isfinite(values) & is_aged
    elsewhere = (2,) if (values == 0).any() else (0, 1, 2)
    has_age = known.any(axis=elsewhere, keepdims=True)
    return np.asarray(~known & has_age & known.any(axis=-1, keepdims=True))


def whole_years(rows: TidyRows) -> TidyRows | None:
    """Deaths by month or quarter, summed to the calendar years that they cover in full."""
    days: Counter[int] = Counter()
    for first, last, kind in rows.period.where(np.isfinite(rows.value)).present():
        if kind in ("month", "quarter"):
            days[first.year] += (last - first).days + 1
    whole = {year for year, count in days.items() if count in (365, 366)}
    kept = rows.where(
        rows.period.mask(lambda p: p.kind in ("month", "quarter") and p.first.year in whole)
        & rows.measure.mask("deaths".__eq__)
        & ~rows.cumulative.mask(bool)
    )
    if not len(kept):
        return None
    # A month that is suppressed must not blank the whole year of a single cause.
    is_blank = np.isnan(kept.value) & kept.cause.mask(bool)
    if is_blank.any():
        kept = kept.where(~is_blank).noted(_blanks_note(rows, int(is_blank.sum())))
    return replace(kept, period=kept.period.map(lambda p: Period.of_year(p.first.year))).summed()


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
    left_out: list[tuple[str, LifeshockError]] = field(default_factory=list)
    """The places that have their total only."""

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
            self.left_out.append((total.place.name if total.place else total.file, error))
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
