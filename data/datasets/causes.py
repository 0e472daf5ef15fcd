"""Annual deaths by cause as tables of causes, and their totals as deaths from all causes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from core.causes.table import CauseTable
from core.errors import LifeshockError
from core.mortality.ages import check_grid
from core.notes import Note, Weight
from core.provenance import Place
from core.span import spans
from core.types import Array, Ints, Mask
from data.causes.listing import cause_table
from data.datasets.age_grid import OTHER_TOTAL, AgeGrid, on_one_grid
from data.datasets.annual import age_tables
from data.datasets.by_period import PeriodsByAge
from data.datasets.cause_labels import labels_in, with_one_spelling, with_total_named
from data.datasets.pairing import family_of
from data.datasets.suppressed import with_suppressed_counts
from data.places.names import named_after
from data.report import FiguresUsed, SheetReport
from data.sources import noted
from data.tables.tidy import (
    ALL_AGES,
    ALL_CAUSES,
    UNKNOWN_AGE,
    AgeTable,
    Period,
    SexLabel,
    TidyRows,
    concatenated,
)

S = TypeVar("S", bound=SexLabel)

_LARGEST = 30_000_000


def cause_table_of(rows: TidyRows, place: Place) -> tuple[CauseTable, list[FiguresUsed]]:
    """`rows` are deaths in whole years. All causes share one grid of ages."""
    rows.refuse_negatives()
    stack = _Stack(rows)
    grid = stack.on_one_grid(rows.value, "deaths")
    if len(grid.ages) == 1:
        raise rows.file.error(
            "its causes of death are for all ages together, and years of life lost need ages: "
            "export it by age"
        )
    check_grid(grid.ages)
    leeway = None
    if rows.bounds is not None and np.isfinite(rows.bounds).any():
        gaps = np.abs(rows.limits().T - rows.value)
        less, more = (stack.apart(stack.on_one_grid(gap, "leeway").values) for gap in gaps)
        leeway = less, more
    notes = [*stack.notes, *(note for note in grid.notes if note.kind != OTHER_TOTAL)]
    table = cause_table(
        place,
        noted(rows.credited(), *notes),
        grid.ages,
        np.array([period.first.year for period in stack.periods]),
        list(labels_in(rows).values()),
        stack.apart(grid.values),
        leeway,
    )
    if not any(len(table.years_of(sex)) for sex in table.sexes):
        raise rows.file.error("no year has deaths by cause at all ages: add the missing ages")
    figures = stack.apart(grid.used)
    used = [
        FiguresUsed(
            place,
            "deaths",
            cause,
            stack.periods,
            grid.first_ages,
            {sex: values[:, at] for sex, values in figures.items()},
        )
        for at, cause in enumerate(stack.causes)
        if cause != ALL_CAUSES
    ]
    return table, used


class _Stack:
    """One row for each year and cause."""

    def __init__(self, rows: TidyRows) -> None:
        cause, age, sex = rows.cause.compact(), rows.age.compact(), rows.sex.compact()
        self.causes, self.periods = list(cause.values), sorted(rows.period.present())
        self._rows, self._groups, self._sexes = rows, list(age.values), sex.values
        shape = len(sex.values), len(self.periods), len(self.causes), len(age.values)
        if np.prod(shape) > _LARGEST:
            raise rows.file.error("it has too many causes, years and ages: split it")
        when = rows.period.map({period: at for at, period in enumerate(self.periods)}.__getitem__)
        self._cells = sex.codes, np.array(when.values)[when.codes], cause.codes, age.codes
        values, is_blank = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
        values[self._cells], is_blank[self._cells] = rows.value, np.isnan(rows.value)

        is_aged = np.array([group not in (ALL_AGES, UNKNOWN_AGE) for group in age.values])
        is_total = np.array([cause == ALL_CAUSES for cause in self.causes])[:, None]
        self._is_nil = _unwritten(values, is_aged) & ~(is_blank & is_total)
        blanks = (self._is_nil & is_blank).sum(axis=(0, 2, 3))
        years = np.repeat([period.first.year for period in self.periods], blanks)
        self.notes = [_blanks_note(rows, years)] if len(years) else []

    def on_one_grid(self, figures: Array, measure: str) -> AgeGrid:
        """`figures` has one for each row."""
        values = np.full(self._is_nil.shape, np.nan)
        values[self._cells] = figures
        values[self._is_nil] = 0
        stacked = values.reshape(len(values), -1, values.shape[-1])
        by_sex = dict(zip(self._sexes, stacked, strict=True))
        table = PeriodsByAge(
            self._rows.file,
            measure,
            [period for period in self.periods for _ in self.causes],
            np.full(stacked.shape[1], self._rows.row[0]),
            self._groups,
            by_sex,
            {name: np.isnan(own) for name, own in by_sex.items()},
        )
        return on_one_grid(table)

    def apart(self, by_sex: Mapping[S, Array]) -> dict[S, Array]:
        """Years × causes × ages."""
        shape = len(self.periods), len(self.causes), -1
        return {sex: values.reshape(shape) for sex, values in by_sex.items()}


def _blanks_note(rows: TidyRows, years: Ints) -> Note:
    """`years` has one for each blank. In a table that writes 0, a blank is probably not nil."""
    text = (
        f"{rows.file.name} has {len(years):,} blank figure{'s' * (len(years) > 1)} for single "
        f"causes in {spans(np.unique(years))}. A blank counts as 0, so those causes may be too low."
    )
    weight: Weight = "warning" if (rows.value == 0).any() else "remark"
    return rows.file.note("blank causes", text, weight).changed(years=np.unique(years))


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
    # A month that is blank must not blank the whole year of a single cause.
    is_blank = np.isnan(kept.limits()[:, 0]) & kept.cause.mask(bool)
    years = kept.period.map(lambda period: period.first.year)
    kept = replace(kept, period=years.map(Period.of_year))
    if is_blank.any():
        note = _blanks_note(rows, np.array(years.values)[years.codes[is_blank]])
        kept = kept.where(~is_blank).noted(note)
    return with_suppressed_counts(kept.summed())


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
            rows = with_total_named(with_one_spelling(concatenated([own for own, _ in group])))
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
