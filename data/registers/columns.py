"""What the columns of a table hold if each of its rows is one person. No cell is ever quoted."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from data.causes.icd import Codes
from data.causes.labels import heads_causes, label_of
from data.grids.grid import column_letters
from data.options import FileOptions
from data.tables.cells import NUMBER, TEXT, kind_of
from data.tables.coded import Coded
from data.tables.labels.meanings import meaning_of
from data.tables.labels.roles import (
    names_role_only,
    role_from_labels,
    roles_named,
    share_fitting,
    speaks_of_figures,
)
from data.tables.labels.times import Time, time_of
from data.tables.labels.vocabulary import any_of, says_only, senses_of, spellings, words_of
from data.tables.layout.columns import role_said
from data.tables.table import Table, letters

TIMES = ("date", "year", "quarter", "month", "week", "day")
BIRTH, PERSON, CODE, FIGURES, UNKNOWN = "birth", "person", "code", "figures", "unknown"
"""Beside the roles of labels. `UNKNOWN` holds numbers, which may be counts."""

_SAMPLED, _FEW_LABELS, _MOSTLY = 200, 130, 0.8
_MOST_CODES = {"sex": 9, "age": 400}
_LONG_NUMBER = 1e7
_OF_FIGURES = {"value", "total", "male", "female", "cumulative"}
_YEARS_OF_A_LIFE = 10
_YEAR_LAST = re.compile(r"([0-3]?\d)([0-3]\d)((?:19|20)\d\d)")
_HAS_A_YEAR = re.compile(r"\d{4}|\d\d?[./ -]\w{1,3}[./ -]\d\d")


@dataclass(eq=False)
class Column:
    name: str
    number: int
    cells: Coded[Hashable]
    role: str = ""
    is_chosen: bool = False

    @cached_property
    def labels(self) -> list[Hashable]:
        return [label for label in self.cells.present() if label != ""]

    @cached_property
    def sample(self) -> list[Hashable]:
        """Of the rows, so that rare oddities weigh little."""
        filled = np.flatnonzero(self.cells.mask(lambda cell: cell != ""))
        return [self.cells[at] for at in filled[:: len(filled) // _SAMPLED + 1].tolist()]

    def mostly(self, test: Callable[[Hashable], object]) -> bool:
        return sum(bool(test(cell)) for cell in self.sample) > _MOSTLY * len(self.sample)

    @property
    def is_varied(self) -> bool:
        """As names and addresses are."""
        return len(self.labels) > len(self.cells) / 2

    def says(self, key: str) -> bool:
        words = words_of(self.name)
        return bool(re.search(any_of(key), "".join(words)) or spellings(f"{key}_code") & {*words})

    @property
    def says_death(self) -> bool:
        return "deaths" in senses_of(self.name) or self.says("death")

    @property
    def year(self) -> float:
        times = (day_of(cell) or time_of(cell, "year") for cell in self.sample)
        return float(np.median([time.year for time in times if time and time.year] or [0]))


def with_separators(cell: Hashable) -> Hashable:
    """
    >>> with_separators(1032020), with_separators("20200301")
    ('01/03/2020', '20200301')
    """
    found = _YEAR_LAST.fullmatch(str(cell))
    return f"{found[1]:0>2}/{found[2]}/{found[3]}" if found else cell


def day_of(cell: Hashable) -> Time | None:
    """Whichever of day and month comes first. Names never reach the caches of the readers."""
    if not (isinstance(cell, date) or _HAS_A_YEAR.search(str(cell))):
        return None
    cell = with_separators(cell)
    time = time_of(cell) or time_of(cell, "", "mdy")
    return time if time and time.is_date else None


def columns_of(table: Table, options: FileOptions) -> list[Column]:
    said = {letters(heading): role for heading, role in options.columns.items()}
    columns = []
    for at, number in enumerate(table.body.column_numbers.tolist()):
        column = Column(table.names[at], number, table.body.column(at))
        names = column.name, f"column {column_letters(number)}", f"column {number + 1}"
        if text := next((said[key] for key in map(letters, names) if key in said), None):
            role = role_said(table, text)
            column.role, column.is_chosen = role if isinstance(role, str) else FIGURES, True
        elif column.labels:
            column.role = _role(column)
        columns.append(column)
    _find_labels_of_deaths(columns)
    _find_births(columns)
    return columns


def _role(column: Column) -> str:
    name = column.name
    if column.mostly(day_of):
        return BIRTH if column.says("birth") else "date"
    if (column.says("person") and not roles_named(name)) and _tells_people_apart(column):
        return PERSON
    is_numeric = not any(kind_of(cell) == TEXT for cell in column.sample[:3]) or column.mostly(
        lambda cell: kind_of(cell) != TEXT
    )
    if is_numeric and _is_code(column):
        return CODE
    if is_numeric and _is_about_figures(name):
        is_distinct = len(column.labels) == len(column.cells)
        return UNKNOWN if is_distinct and letters(name) in spellings("row_number") else FIGURES
    if column.says("birth"):
        return CODE
    for role in roles_named(name):
        if role in ("place", "region") and (names_role_only(name) or not is_numeric):
            return "region"
        if role in (*TIMES, "age", "sex") and _fits(role, column):
            return role
        if role in _MOST_CODES and names_role_only(name) and len(column.labels) < _MOST_CODES[role]:
            return role
    if _holds_causes(column):
        return "cause"
    if is_numeric:
        return (
            UNKNOWN
            if "code" not in senses_of(name) and NUMBER in map(kind_of, column.sample)
            else ""
        )
    is_few = len(column.labels) <= _FEW_LABELS and not column.is_varied
    role = role_from_labels(column.labels) if is_few else ""
    return role if role in ("age", "sex") else ""


def _tells_people_apart(column: Column) -> bool:
    """Unlike a count of patients, or their kind."""
    is_text = column.mostly(lambda cell: kind_of(cell) == TEXT)
    return len(column.labels) > len(column.cells) / 20 + 1 if is_text else _are_keys(column)


def _are_keys(column: Column) -> bool:
    widths = {len(str(cell)) for cell in column.sample}
    return len(column.labels) > 0.95 * len(column.cells) and len(widths) == 1


def _is_code(column: Column) -> bool:
    """Of a person or of a row, and so no count."""
    name, labels = column.name, [str(label) for label in column.labels]
    if "code" in senses_of(name):
        return not (roles_named(name) or heads_causes(name))
    if len(labels) < len(column.cells) or not all(map(str.isdecimal, labels)) or roles_named(name):
        return False
    numbers = np.array(labels, dtype=float)
    if len(numbers) > 2 and (np.diff(numbers) == 1).all():
        return not speaks_of_figures(name) or meaning_of(name) is None
    is_long = numbers.min() > _LONG_NUMBER and not speaks_of_figures(name)
    return _are_keys(column) and bool(is_long) and meaning_of(name) is None


def _is_about_figures(heading: str) -> bool:
    if speaks_of_figures(heading):
        return "birth" not in words_of(heading)
    meaning = meaning_of(heading)
    if meaning and (meaning.time or (meaning.age and meaning.age.has_start)):
        return True
    return not roles_named(heading) and bool(meaning or senses_of(heading) & _OF_FIGURES)


def _fits(role: str, column: Column) -> bool:
    labels = list(dict.fromkeys(column.sample))
    return share_fitting(role, labels) > (0.5 if role == "sex" else _MOSTLY)


def _holds_causes(column: Column) -> bool:
    if heads_causes(column.name):
        return column.mostly(lambda cell: label_of(str(cell)).codes)
    initials = {str(cell)[0] for cell in column.sample}
    return len(initials) > 2 and column.mostly(lambda cell: Codes.parse(str(cell)))


def _find_labels_of_deaths(columns: list[Column]) -> None:
    """ "Death year" and "death_age" are no counts, if nothing else gives the year or the age."""
    for role in ("age", "year", "month", "week", "day"):
        taken = {column.role for column in columns}
        if role in taken or (role in TIMES[2:] and ("date" in taken or "year" not in taken)):
            continue
        for column in (c for c in columns if c.role == FIGURES and not c.is_chosen):
            if says_only(column.name, role, "deaths", "age_unit") and _fits(role, column):
                is_count = "deaths" in words_of(column.name) or "total" in senses_of(column.name)
                column.role = FIGURES if is_count else role


def _find_births(columns: list[Column]) -> None:
    """In any language, a date that lies decades before another is that of birth."""
    dated = [c for c in columns if c.role == "year" or (c.role == "date" and len(c.labels) > 1)]
    if len(dated) < 2 or any(column.role == FIGURES for column in columns):
        return
    years = {column: year for column in dated if (year := column.year)}
    latest = max((year for year in years.values() if year <= date.today().year), default=0)
    for column, year in years.items():
        if not column.is_chosen and abs(latest - year) > _YEARS_OF_A_LIFE:  # "35" is read as 2035
            column.role = BIRTH if column.role == "date" else CODE
