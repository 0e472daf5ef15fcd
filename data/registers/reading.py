"""Count the rows of a register. Nothing but the counts and the headings leaves this file."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from core.notes import Note
from core.types import Array, Ints, Mask
from data.datasets.sheets import rows_of_sheet
from data.grids.grid import Grid, rows_of
from data.options import FileOptions, question
from data.registers import values
from data.registers.columns import BIRTH, CODE, FIGURES, PERSON, TIMES, Column, day_of
from data.registers.counts import Counts, counts_of
from data.registers.recognition import Register, corrected, needed
from data.report import ReadReport, SheetReport
from data.tables.coded import Coded, chosen, group_numbers, zipped
from data.tables.labels.roles import roles_named
from data.tables.tidy import ALL_AGES, ALL_CAUSES, COVID, AgeGroup, TidyRows

_NOTABLE, _MOSTLY, _ONE_CAUSE = 0.02, 0.7, 0.9
_FEWEST_FOR_ONE_CAUSE, _MOST_ROWS_EACH = 30, 10


def counted_register(
    found: Register, grid: Grid, options: FileOptions, sheet: SheetReport
) -> Counts:
    sheet.grid, sheet.personal, sheet.columns = found.headings(grid), True, found.roles()
    sheet.format = "one row for each death"
    found = corrected(found, options)
    used = needed(found)
    sheet.columns = found.roles(used)
    return _Counter(found, used, grid, options).counts()


def _on_repeats(found: Register, used: dict[str, Column]) -> Iterator[Note]:
    """Some registers have a row for each cause that a certificate mentions."""
    size, file = len(found.table), found.table.file
    keys = [c for c in found.having(PERSON, CODE) if len(c.labels) > size / _MOST_ROWS_EACH]
    if not keys or "date" not in used or FIGURES in used:
        return
    about = [*keys, *(column for role, column in used.items() if role != "cause")]
    again = size - 1 - int(group_numbers((column.cells for column in about), size).max())
    if again > _NOTABLE * size:
        text = (
            f"In {file.name}, {again:,} rows seem to repeat the person of another, yet all count."
        )
        yield file.note("persons repeated", text, "doubt")


class _Counter:
    def __init__(
        self, found: Register, used: dict[str, Column], grid: Grid, options: FileOptions
    ) -> None:
        self.table, self.used, self.grid, self.options = found.table, used, grid, options
        self.file, self.notes = found.table.file, list(_on_repeats(found, used))
        self.weights: Array = np.ones(len(found.table))
        if FIGURES in used:
            self.weights = values.weights_of(found.table, used[FIGURES])

    def counts(self) -> Counts:
        times = {
            role: values.times_of(self.table, role, column, self.options)
            for role, column in self.used.items()
            if role in TIMES
        }
        is_dated = self._dated(times)
        people = np.flatnonzero(is_dated)
        places: Coded[Hashable] = Coded.constant("", len(people))
        if "region" in self.used:
            people, places = self._with_places(people)
        labels = {"region": places} | {role: own.where(people) for role, own in times.items()}
        rows, kept = self._placed_and_dated(labels, self.weights[people])
        people = people[kept]
        rows = replace(rows, value=self.weights[people], age=self._ages().where(people))
        if "sex" in self.used:
            rows = replace(rows, sex=values.sexes_of(self.table, self.used["sex"]).where(people))
        by = ", ".join(repr(column.name) for column in self.used.values())
        text = f"The rows of {self.file.name} are counted as one death each, by {by}."
        rows = rows.noted(self.file.note("rows counted", text), *self.notes)
        return counts_of(*self._with_causes(rows, people))

    def _left_out(self, is_lacking: Mask, what: str) -> None:
        if count := self.weights[is_lacking].sum():
            text = f"In {self.file.name}, {count:,.0f} rows with no known {what} are left out."
            is_many = count > _NOTABLE * self.weights.sum()
            note = self.file.note(f"rows without {what}", text, "warning" if is_many else "remark")
            self.notes.append(note)

    def _dated(self, times: dict[str, Coded[Hashable]]) -> Mask:
        is_dated: Mask = self.weights > 0
        for role, own in times.items():
            is_known, column = own.mask(lambda time: time is not None), self.used[role]
            is_odd = column.cells.mask(lambda cell: cell != "") & ~is_known
            if is_odd.mean() > 1 - _MOSTLY or not is_known.any():
                problem = f"many cells under {column.name!r} are no {role}: correct them"
                raise self.table.error(problem, int(is_odd.argmax()))
            is_dated &= is_known
        if not is_dated.any():
            raise self.file.unknown("it has no row with a death and its date")
        self._left_out(~is_dated, "date")
        return is_dated

    def _with_places(self, people: Ints) -> tuple[Ints, Coded[Hashable]]:
        """Where the whole is named, each death counts for it too."""
        column = self.used["region"]
        has_place = column.cells.mask(lambda cell: cell != "")
        placed = people[has_place[people]]
        if not self.options.place or len(column.labels) == 1:
            self._left_out(~has_place, "place")
            return placed, column.cells.where(placed)
        both = np.concatenate([people, placed])
        total = Coded.constant("Total", len(both))
        return both, chosen(np.arange(len(both)) < len(people), total, column.cells.where(both))

    def _placed_and_dated(
        self, labels: dict[str, Coded[Hashable]], weights: Array
    ) -> tuple[TidyRows, Mask]:
        """One row for each death. The reader of tables, which knows titles, sees counts only."""
        region = self.used.get("region")
        labels = {role: own for role, own in labels.items() if role != "region" or region}
        names = [region.name if region and role == "region" else role for role in labels]
        roles = {role: role for role in labels if role != "region"}
        if region and (region.is_chosen or not roles_named(region.name)):
            roles[region.name] = region.role
        cells = zipped(*labels.values(), Coded.constant("0+", len(weights)))
        sums = np.bincount(cells.codes, weights).tolist()
        records = [[*names, "age", "deaths"]]
        records += [[*own, count] for own, count in zip(cells.values, sums, strict=True)]
        rows = rows_of(self.file, enumerate(records, -1))
        grid = replace(self.grid, rows=rows, title=self.table.title, headed=True)
        options = replace(self.options, columns=roles, where=(), value=(), counts="new")
        sheet = SheetReport(self.file.name, grid)
        read = rows_of_sheet(grid, options, sheet, ReadReport(sheets=[sheet]))
        position = np.full(len(sums), -1)
        position[read.row] = np.arange(len(read))
        kept = position[cells.codes] >= 0
        return read.where(position[cells.codes][kept]), kept

    def _ages(self) -> Coded[AgeGroup]:
        """An age that is coded, or in no known unit, yields to that from the date of birth."""
        given, born = self.used.get("age"), self.used.get(BIRTH)
        if given and given.mostly(day_of):
            given, born = None, given
        found = [values.ages_given(given)] if given else []
        died = next((c for r in TIMES if (c := self.used.get(r)) and c.mostly(day_of)), None)
        if born and died:
            found += [values.ages_between(*values.days_of(self.table, [born, died], self.options))]
        if not found:
            return Coded.constant(ALL_AGES, len(self.table))
        found.sort(key=lambda ages: values.is_unknown(ages).mean() > _NOTABLE)
        ages = values.either(found[0], found[-1])
        if values.is_unknown(ages).mean() > 1 - _MOSTLY:
            name = (self.used.get("age") or self.used[BIRTH]).name
            problem = f"many cells under {name!r} give no age in years: correct or leave them out"
            raise question(self.file, problem, "column", [f"{name}=ignore"])
        return ages

    def _with_causes(self, rows: TidyRows, people: Ints) -> tuple[TidyRows, Coded[str]]:
        """With the cause of the whole register, and beside it the group of each death."""
        if "cause" not in self.used or rows.cause[0] != ALL_CAUSES:
            return rows, Coded.constant("", len(rows))
        groups = values.causes_of(self.used["cause"]).where(people).compact()
        sizes = np.bincount(groups.codes)
        main = groups.values[int(sizes.argmax())]
        is_one = main and sizes.max() > max(_ONE_CAUSE * len(rows), _FEWEST_FOR_ONE_CAUSE)
        if not is_one or self.options.cause == "all":
            return rows, groups
        name = "COVID-19" if main == COVID else main
        text = (
            f"Nearly all deaths of {self.file.name} are from {name}, so it is read as that cause."
        )
        notes = [note for note in rows.source.notes if note.kind != "read as all causes"]
        source = replace(rows.source, notes=(*notes, self.file.note("one cause", text, "warning")))
        rows = replace(rows, source=source, cause=Coded.constant(main, len(rows)))
        return rows, Coded.constant("", len(rows))
