"""Know a register, with one row for each death, and find the columns that are needed of it."""

import math
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice

import numpy as np

from data.grids.grid import Grid, rows_of
from data.options import FileOptions, OpenQuestion, UnknownTable, question
from data.registers.columns import (
    BIRTH,
    CODE,
    FIGURES,
    PERSON,
    TIMES,
    UNKNOWN,
    Column,
    columns_of,
    day_of,
)
from data.report import ColumnRole
from data.tables.cells import NUMBER, TEXT, Cells, kind_of
from data.tables.coded import Coded, group_numbers
from data.tables.labels.roles import roles_named
from data.tables.labels.vocabulary import says_only, senses_of, spellings
from data.tables.layout.corrections import filtered, relabelled
from data.tables.table import HeadingRow, Table

_ROWS_TRIED, _ROWS_OF_TITLE, _WIDEST = 100, 20, 500
_FEWEST_ROWS, _FEWEST_DATED, _FEW_LABELS = 50, 5, 8
_REPEATED, _SPARSE, _ONES = 0.3, 0.25, 0.3
_EACH_ROW = ("counts", "rows")
_LABELS = (*TIMES, "age", "sex", "region", "place", "cause")


@dataclass(frozen=True, eq=False)
class Register:
    table: Table
    columns: list[Column]

    def having(self, *roles: str) -> list[Column]:
        """Those that the user chose, if any."""
        found = [column for column in self.columns if column.role in roles]
        return [column for column in found if column.is_chosen] or found

    @property
    def names_people(self) -> bool:
        return bool(self.having(PERSON, BIRTH))

    def headings(self, grid: Grid) -> Grid:
        """All of the grid that may be shown."""
        rows = rows_of(grid.file, [(self.table.headings[0].number, self.table.names)])
        return replace(grid, rows=rows, title="")

    def roles(self, used: dict[str, Column] | None = None) -> list[ColumnRole]:
        """Without examples. Before the columns are picked, with the roles that they may have."""
        taken = {column: role for role, column in (used or {}).items()}
        if used is None:
            taken = {column: column.role for column in self.columns if column.role in _LABELS}
        shown = {BIRTH: "age", FIGURES: "deaths"}
        return [
            ColumnRole(c.name, shown.get(role := taken.get(c, "ignore"), role), c.number, None, ())
            for c in self.columns
        ]


def register_in(grid: Grid, options: FileOptions) -> Register | None:
    """Also if it only may be one, so that its cells are not shown."""
    start = replace(grid, rows=rows_of(grid.file, islice(grid.rows, _ROWS_TRIED)))
    is_said = options.counts == "rows"
    for own in (start, grid):  # the first rows of most tables show that they have figures
        if (table := _table(own)) is None:
            return None
        found = Register(table, columns_of(table, options))
        if not (is_said or found.names_people) and not all(map(_is_flag, found.having(FIGURES))):
            return None
    return found if is_said or found.names_people or _lists_events(found) else None


def _table(grid: Grid) -> Table | None:
    """Under one row of headings, or under none."""
    top = [cells for _, cells in islice(grid.rows, _ROWS_OF_TITLE)]
    filled = [sum(cell != "" for cell in cells) for cells in top]
    at = next(at for at, count in enumerate(filled) if count > max(filled) / 2)
    figures = sum(isinstance(cell, date) or kind_of(cell) == NUMBER for cell in top[at])
    dates = [column for column, cell in enumerate(top[at]) if day_of(cell)]
    if at + 1 == len(top) or len(top[at]) > _WIDEST or (figures > 1 and not dates):
        return None
    beneath = dict(enumerate(top[at + 1]))
    if not all(day_of(beneath.get(column, "")) for column in dates):
        return None
    named = [cell for cell in top[at] if cell != ""]
    if not dates and len(named) - len(set(named)) > len(named) / 4:
        return None  # the upper of several rows of headings
    cells = Cells.of(grid)
    names = [""] * cells.width if dates else cells.row(at)
    body = cells.rows_at(slice(at + (not dates), None))
    lines = [" ".join(map(str, cells)).strip() for cells in top[:at] if not dates]
    return Table(
        grid.file,
        [HeadingRow(int(cells.row_numbers[at]), list(names))],
        body,
        Coded.constant((), len(body)),
        title="\n".join([grid.title, *lines]).strip(),
    )


def _is_flag(column: Column) -> bool:
    """A count of 1 in each row, or 1 for those who died."""
    is_count = column.says_death or says_only(column.name, "value")
    return is_count and {str(label) for label in column.labels} in ({"1"}, {"0", "1"})


def _lists_events(found: Register) -> bool:
    """A table has each combination of its labels once, and most of them."""
    size, ages, people = len(found.table), found.having("age")[:1], found.having("age", "sex")
    times = found.having(*TIMES)
    is_dated = bool(found.having("date", "day"))
    is_flat = all(own.cells.mask(lambda cell: cell != "").mean() > 0.9 for own in people[:1])
    if size < (_FEWEST_DATED if is_dated else _FEWEST_ROWS) or not is_flat:
        return False
    if not times and len(people) < 2:
        return False
    others = [column for column in found.columns if column.role in ("", CODE)]
    labels = [column for column in found.columns if column.role in (*_LABELS, "sum")]
    labels += [column for column in others if not column.is_varied]
    sizes = np.bincount(group_numbers((column.cells for column in labels), size))
    repeats = len(set(sizes.tolist())) > 2 and sizes[sizes > 1].sum() > _REPEATED * size
    has_names = bool(people) and any(column.is_varied and not column.role for column in others)
    if found.having(FIGURES):
        return bool(sizes.max() > 1 or has_names)
    dates = group_numbers((column.cells for column in times), size).max() + 1
    if unknown := found.having(UNKNOWN):
        is_sparse = size < _SPARSE * dates * sum(len(column.labels) for column in ages)
        has_ones = any(c.cells.mask(lambda x: str(x) == "1").mean() > _ONES for c in unknown)
        return repeats or has_names or bool(is_sparse and not has_ones)
    says_death = any(column.says_death for column in found.having("date"))
    is_full = size >= dates * math.prod(len(column.labels) for column in people)
    return repeats or has_names or ((says_death or bool(people)) and not is_full)


def corrected(found: Register, options: FileOptions) -> Register:
    """After the user's filters and meanings. It raises unless each row is surely one death."""
    file = found.table.file
    try:
        table = relabelled(filtered(found.table, options)[0], options)
    except OpenQuestion:
        raise file.error("no row has the value that is to be kept: correct it") from None
    found = Register(table, columns_of(table, options))
    if options.counts == "rows":
        return found
    for column in found.columns:
        if (dead := _labels_of_the_dead(column)) and not _all_died(found, column, dead):
            problem = (
                f"some of its rows may not be deaths, going by {column.name!r}: keep those that "
                "are, or say that each row is one death"
            )
            choices = [f"{column.name}={label}" for label in dead]
            raise question(file, problem, "where", choices, otherwise=[_EACH_ROW])
    if (unknown := found.having(UNKNOWN)) and not (found.names_people or found.having(FIGURES)):
        roles = ["deaths"] if found.having("age") else ["age", "deaths"]
        problem = (
            "it may have one row for each death, but not all its columns of numbers are known: "
            "say what they hold, or that each row is one death"
        )
        choices = [f"{column.name}={role}" for column in unknown for role in roles]
        raise question(file, problem, "column", choices, kind=UnknownTable, otherwise=[_EACH_ROW])
    is_meant = options.measure == "deaths" or any(column.is_chosen for column in found.columns)
    if not (is_meant or _speaks_of_deaths(found)):
        problem = "it has one row for each person, and nothing says that these died: say so"
        raise question(file, problem, "counts", ["rows"], kind=UnknownTable)
    return found


def _labels_of_the_dead(column: Column) -> list[str]:
    """In a list of cases or patients, as "Died" beside "Recovered"."""
    if column.role or not 1 < len(column.cells.present()) <= _FEW_LABELS:
        return []
    texts = [str(label) for label in column.labels if kind_of(label) == TEXT]
    is_question = column.says_death and len(senses_of(column.name) - {"filler", "deaths"}) == 0
    yes = spellings("has_died") if is_question else frozenset()
    return [text for text in texts if says_only(text, "deaths") or text.casefold() in yes]


def _all_died(found: Register, outcome: Column, dead: list[str]) -> bool:
    """Each row has a date of death, and not one of "death or discharge", nor a stand-in."""
    is_other = outcome.cells.mask(lambda cell: cell not in dead)
    return any(
        column.says_death
        and not ("/" in column.name or "onward" in senses_of(column.name))
        and column.cells.mask(day_of).all()
        and len(column.cells.where(is_other).present()) > 1
        for column in found.having("date")
    )


def _speaks_of_deaths(found: Register) -> bool:
    said = senses_of(f"{found.table.file.name} {found.table.title}")
    headed = any(column.says_death for column in found.columns)
    caused = any("caus" in column.name.casefold() for column in found.having("cause"))
    return bool(said & {"deaths", "mortality"}) or headed or caused


def needed(found: Register) -> dict[str, Column]:
    """One column for each role."""
    times = {role: own for role in TIMES if (own := found.having(role))}
    chosen = {role: own for role, own in times.items() if own[0].is_chosen}
    if "date" in (chosen or times):
        times = {"date": times["date"]}
    elif chosen:
        times.pop("date", None)
    used = {role: _time_of_death(found, role, own) for role, own in times.items()}
    places = [column for column in found.having("region", "place") if _holds_areas(found, column)]
    varying = [column for column in places if len(column.labels) > 1]
    if places := varying or places:  # the widest areas, by name
        used["region"] = min(places, key=lambda c: (len(c.labels), kind_of(c.labels[0]) != TEXT))
    for role in ("age", "sex", BIRTH, "cause"):
        if own := found.having(role):
            used[role] = max(own, key=lambda c, role=role: _rank(c, role))  # type: ignore[misc]
    for column in found.having(FIGURES):
        if column.is_chosen or _is_flag(column) or says_only(column.name, "deaths", "value"):
            used.setdefault(FIGURES, column)
    return used


def _holds_areas(found: Register, column: Column) -> bool:
    """And not addresses or names."""
    is_personal = column.says("person") and not roles_named(column.name)
    is_personal |= column.is_varied and len(column.labels) > _FEW_LABELS
    if is_personal and column.is_chosen:
        raise found.table.file.error(
            f"{column.name!r} tells single persons apart, and is not kept: choose wider places"
        )
    return bool(column.labels) and not is_personal


def _rank(column: Column, role: str) -> tuple[object, ...]:
    """The age of the dead and not their mother's, in years; the underlying cause."""
    is_plain = says_only(column.name, role, "deaths", "age_unit") or column.says("underlying")
    return is_plain, len(column.labels) if role == "age" else 0


def _time_of_death(found: Register, role: str, columns: list[Column]) -> Column:
    of_death = [own for own in columns if own.says_death and not own.says("registration")]
    if len(rivals := of_death or columns) > 1:
        problem = f"several columns hold a {role}: say which is that of death"
        choices = [f"{column.name}={role}" for column in rivals]
        raise question(found.table.file, problem, "column", choices)
    return rivals[0]
