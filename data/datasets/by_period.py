"""Tidy rows of one place, measure and cause, as arrays of periods × age groups."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.notes import Note
from core.types import Array, Ints, Mask
from data.files.inputs import InputFile
from data.tables.coded import first_of_each
from data.tables.tidy import AgeGroup, Period, SexLabel, TidyRows

_LARGEST = 20_000_000
_FEW_DEATHS, _REACH = 4, 7


@dataclass(frozen=True, eq=False)
class PeriodsByAge:
    file: InputFile
    measure: str
    periods: list[Period]
    """In order."""
    row_numbers: Ints
    """For each period, a row that has it."""
    groups: list[AgeGroup]
    """As the table has them, so they may overlap."""
    values: dict[SexLabel, Array]
    is_absent: dict[SexLabel, Mask]
    """The table has no cell for it, not even a blank one."""
    has_zeros_added: bool = False

    def where(self, kept: Mask) -> "PeriodsByAge":
        return replace(
            self,
            periods=[period for period, keep in zip(self.periods, kept, strict=True) if keep],
            row_numbers=self.row_numbers[kept],
            values={sex: values[kept] for sex, values in self.values.items()},
            is_absent={sex: absent[kept] for sex, absent in self.is_absent.items()},
        )


def by_period_and_age(rows: TidyRows) -> PeriodsByAge:
    period, age, sex = rows.period.compact(), rows.age.compact(), rows.sex.compact()
    order = sorted(range(len(period.values)), key=period.values.__getitem__)
    when = period.looked_up(np.argsort(order))
    shape = len(sex.values), len(order), len(age.values)
    if math.prod(shape) > _LARGEST:
        raise rows.file.error("it has too many dates and ages: split it")
    values, is_absent = np.full(shape, np.nan), np.ones(shape, dtype=bool)
    cells = (sex.codes * shape[1] + when) * shape[2] + age.codes
    values.ravel()[cells], is_absent.ravel()[cells] = rows.value, False
    return PeriodsByAge(
        rows.file,
        rows.measure[0],
        [period.values[at] for at in order],
        rows.row[period.firsts()[order]],
        list(age.values),
        dict(zip(sex.values, values, strict=True)),
        dict(zip(sex.values, is_absent, strict=True)),
    )


def without_repeats(rows: TidyRows) -> TidyRows:
    """A blank beside a figure is no repeat, and a place that is listed twice alike counts once."""
    if not rows.has_repeats():
        return rows
    groups = rows.groups()
    order = np.argsort(np.isnan(rows.value), kind="stable")
    firsts = order[first_of_each(groups[order])]
    is_repeat = np.isfinite(rows.value)
    is_repeat[firsts] = False
    kept = rows.where(np.sort(firsts))
    if not is_repeat.any():
        return kept
    is_copy = rows.value == rows.value[firsts][groups]
    if (
        is_copy[is_repeat].all()
        and is_repeat.sum() % np.isfinite(kept.value).sum() == 0
        and len(kept) > 1
    ):
        name = rows.place[0].name if rows.place[0] else "the table"
        text = f"{rows.file.name} gives {name} twice, with the same figures; it counts once."
        return kept.noted(Note("given twice", text, "housekeeping", subject=name))
    at = int((is_repeat & ~is_copy if not is_copy[is_repeat].all() else is_repeat).argmax())
    first = rows.row[firsts[groups[at]]]
    raise rows.error(f"it repeats the place, time, age and sex of row {first}: remove one", at)


def omits_zeros(values: list[Array]) -> bool:
    """Counts that go down to 1 but never to 0 come from a table without rows for nil."""
    if not all(table.all() for table in values):
        return False
    known = np.concatenate([v[np.isfinite(v)] for v in values])
    return len(known) > 0 and known.min() == 1 and bool((known % 1 == 0).all())


def with_zeros(values: Array, is_absent: Mask) -> Array:
    """Absent counts are 0 where those around them are so small that nil is likely."""
    padded = np.pad(
        np.where(is_absent, np.nan, values), ((_REACH, _REACH), (0, 0)), constant_values=np.nan
    )
    period, group = np.nonzero(is_absent)
    around = sliding_window_view(padded, 2 * _REACH + 1, axis=0)[period, group]
    level = np.nansum(around, axis=-1) / np.maximum(np.isfinite(around).sum(axis=-1), 1)
    filled = values.copy()
    filled[period, group] = np.where(level <= _FEW_DEATHS, 0, np.nan)
    return filled
