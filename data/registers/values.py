"""The date, age, sex and cause of each death of a register. No refusal quotes a personal cell."""

from collections.abc import Hashable
from datetime import date
from functools import cache

import numpy as np

from core.errors import LifeshockError
from core.types import Array, Mask
from data.causes.icd import Codes, rows_of
from data.causes.labels import Label, labels_of
from data.options import FileOptions, question
from data.registers.columns import Column, day_of, with_separators
from data.tables.coded import Coded, zipped
from data.tables.labels.ages import OLDEST, age_groups
from data.tables.labels.sexes import sex_labels
from data.tables.labels.times import Time, time_of
from data.tables.labels.vocabulary import senses_of
from data.tables.rows.periods import date_order
from data.tables.table import Table
from data.tables.tidy import COVID, UNKNOWN_AGE, AgeGroup, SexLabel

_ODD_SEXES, _FEW_LABELS, _SHORT = 0.02, 8, 15
_MOSTLY = 0.8
_INFANTS = AgeGroup("closed", 0, 1)


def days_of(table: Table, columns: list[Column], options: FileOptions) -> list[Coded[date | None]]:
    """All columns write their dates in one order."""
    texts = [column.cells.map(with_separators) for column in columns]
    labels = (label for own in texts for label in own.present())
    try:
        order = date_order(table.file, labels, options.date_order)
    except LifeshockError:
        problem = "its dates do not show whether the day or the month comes first: say which"
        raise question(table.file, problem, "date_order", ["dmy", "mdy"]) from None
    times = (own.map(lambda cell: time_of(cell, "date", order)) for own in texts)
    return [own.map(lambda time: time.as_date() if time else None) for own in times]


def times_of(table: Table, role: str, column: Column, options: FileOptions) -> Coded[Hashable]:
    """Labels for the reader of tables; None where a cell is blank or makes no sense."""
    if role != "date" and not column.mostly(day_of):
        return column.cells.map(lambda cell: cell if _is_known(time_of(cell, role)) else None)
    (days,) = days_of(table, [column], options)
    form = {"year": "%Y", "month": "%Y-%m", "week": "%G-W%V"}.get(role, "%Y-%m-%d")
    if role == "date" and days.mask(bool).mean() < 1 - _MOSTLY:  # months or weeks, perhaps
        return column.cells.map(lambda cell: cell if _is_known(time_of(cell, role)) else None)
    return days.map(lambda day: day and day.strftime(form))


def _is_known(time: Time | None) -> bool:
    return bool(time) and not (time and (time.unknown or time.total))


def sexes_of(table: Table, column: Column) -> Coded[SexLabel]:
    if len(column.labels) > _FEW_LABELS:
        raise table.file.error(f"{column.name!r} has too many labels for sexes: choose another")
    read = sex_labels(column.labels)
    is_odd = column.cells.mask(lambda cell: cell != "" and read[cell] is None)
    if is_odd.mean() > _ODD_SEXES:
        label = str(column.cells[int(is_odd.argmax())])[:_SHORT]
        problem = f"{label!r} under {column.name!r} is not a sex: say what it means"
        meanings = ("female", "male", "unknown")
        raise question(table.file, problem, "value", [f"{label}={sex}" for sex in meanings])
    known: dict[SexLabel | None, SexLabel] = {"female": "female", "male": "male"}
    return column.cells.map(lambda cell: known.get(read.get(cell), "unknown"))


def ages_given(column: Column) -> Coded[AgeGroup]:
    plain = {label: _in_years(label) for label in column.labels}
    read = age_groups([label for label, age in plain.items() if age is None])
    known = {label: age or read[label] or UNKNOWN_AGE for label, age in plain.items()}
    ages = column.cells.map(lambda cell: known.get(cell, UNKNOWN_AGE))
    return ages.map(lambda age: age if age.has_start else UNKNOWN_AGE)


def _in_years(label: Hashable) -> AgeGroup | None:
    """An age with decimals, or an infant's in days or months."""
    text = str(label).replace(",", ".")
    if text.replace(".", "", 1).isdecimal():
        return AgeGroup("plain", int(float(text))) if float(text) <= OLDEST else UNKNOWN_AGE
    senses = senses_of(text)
    return _INFANTS if "short_unit" in senses and "year" not in senses else None


def ages_between(births: Coded[date | None], deaths: Coded[date | None]) -> Coded[AgeGroup]:
    def as_numbers(days: Coded[date | None]) -> Array:
        numbers = days.map(lambda day: int(f"{day:%Y%m%d}") if day else np.nan)
        return np.array(numbers.values, dtype=float)[numbers.codes]

    years = (as_numbers(deaths) - as_numbers(births)) // 10_000
    if (years < 0).mean() > 1 - _MOSTLY:  # years of birth with two digits
        years %= 100
    ages = [*(AgeGroup("plain", age) for age in range(OLDEST + 1)), UNKNOWN_AGE]
    return Coded(ages, np.where((years >= 0) & (years <= OLDEST), years, OLDEST + 1).astype(int))


def is_unknown(ages: Coded[AgeGroup]) -> Mask:
    return ages.mask(UNKNOWN_AGE.__eq__)


def either(first: Coded[AgeGroup], second: Coded[AgeGroup]) -> Coded[AgeGroup]:
    return zipped(first, second).map(lambda pair: pair[pair[0] == UNKNOWN_AGE])


def causes_of(column: Column) -> Coded[str]:
    """Only a wide group is kept, as a rare code may point to a person. '' where there is none."""
    texts = [str(label) for label in column.labels]
    groups = dict(zip(column.labels, map(_group_of, labels_of(texts)), strict=True))
    return column.cells.map(lambda cell: groups.get(cell, ""))


def _group_of(label: Label) -> str:
    if label.is_covid:
        return COVID
    overlaps = {name: len(label.codes & codes) for name, codes in _groups().items()}
    name = max(overlaps, key=overlaps.__getitem__)
    return name if overlaps[name] else ""


@cache
def _groups() -> dict[str, Codes]:
    """Each lies within one plain group and one chapter, so that both can be shown."""
    found = {}
    for chapter in rows_of("chapters"):
        parts = {
            group["name"]: codes
            for group in rows_of("groups")
            if (codes := Codes.parse(chapter["codes"]) & Codes.parse(group["codes"]))
            and not codes & Codes.parse("U07.1")
        }
        for name, codes in parts.items():
            found[f"{chapter['name'] if len(parts) == 1 else name} ({codes})"] = codes
    return found


def weights_of(table: Table, column: Column) -> Array:
    counts = column.cells.map(lambda cell: str(cell or 0))
    if not all(map(str.isdecimal, counts.values)):
        raise table.file.error(f"{column.name!r} does not hold counts of deaths: leave it out")
    return np.array(counts.values, dtype=float)[counts.codes]
