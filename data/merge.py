"""One measure of one place from several files, and populations turned into exposures."""

from dataclasses import replace

import numpy as np

from core.ages import common_grid, regroup
from core.errors import LifeshockError
from core.types import Array, Ints, Mask, Sex
from data.age_table import AgeTable
from data.options import CountedAt
from data.report import question
from data.sources import combined, noted

_AGREE = 1e-3


def on_years(values: Array, years: Ints, wanted: Ints) -> Array:
    """The rows of `wanted`, NaN where `years` lacks one."""
    if np.array_equal(years, wanted):
        return values
    rows = np.searchsorted(years, wanted).clip(max=len(years) - 1)
    return np.where((years[rows] == wanted)[:, None], values[rows], np.nan)


def as_exposure(part: AgeTable, default: CountedAt | None) -> AgeTable:
    if part.measure != "population":
        return part
    counted = part.counted_at or default
    if counted in (None, "mid"):
        note = (
            "The file does not say when its population was counted; it is read as mid-year. "
            "For 1 January or 31 December, set the population date."
        )
        source = part.source if counted else noted(part.source, note)
        return replace(part, measure="exposure", source=source)
    step = 1 if counted == "start" else -1
    other = part.on_old_territory or part.values
    values = {
        sex: (counts + on_years(other[sex], part.years, part.years + step)) / 2
        for sex, counts in part.values.items()
    }
    day = "1 January" if counted == "start" else "31 December"
    note = f"Exposure is the mean of the populations of {day} on either side of the year."
    return replace(part, measure="exposure", values=values, source=noted(part.source, note))


def merged(parts: list[AgeTable]) -> AgeTable:
    """Files may add sexes or years to each other, but must agree where they overlap."""
    if len(parts) == 1:
        return parts[0]
    parts = sorted(parts, key=lambda part: -len(part.ages))
    years = np.unique(np.concatenate([part.years for part in parts]))
    taken: dict[Sex, list[tuple[AgeTable, Array]]] = {}
    for part in parts:
        for sex, values in part.values.items():
            rows = on_years(values, part.years, years).copy()
            rows[~_usable(part, rows)] = np.nan
            for earlier, held in taken.get(sex, []):
                _check_agreement(earlier, held, part, rows, years)
                rows[_usable(earlier, held)] = np.nan
            if _usable(part, rows).any():
                taken.setdefault(sex, []).append((part, rows))
    used = [part for found in taken.values() for part, _ in found]
    if not used:
        return parts[0]
    ages = common_grid(*(part.ages for part in used))
    if used[0].measure == "rates" and any(len(part.ages) != len(ages) for part in used):
        names = " and ".join(dict.fromkeys(part.file for part in used))
        raise LifeshockError(f"{names} give rates for different age groups: load one kind.")
    tables = {
        sex: np.fmax.reduce([regroup(rows, part.ages, ages) for part, rows in found])
        for sex, found in taken.items()
    }
    source = combined([part.source for part in used])
    file = ", ".join(dict.fromkeys(part.file for part in used))
    return replace(used[0], file=file, source=source, ages=ages, years=years, values=tables)


def _usable(part: AgeTable, rows: Array) -> Mask:
    known = np.isfinite(rows)
    return np.asarray(known[:, 0] if part.measure == "rates" else known.all(axis=-1))


def _check_agreement(
    first: AgeTable, held: Array, second: AgeTable, rows: Array, years: Ints
) -> None:
    if first.measure == "rates":
        # Raw rates and a life table's smoothed ones differ by design at the oldest ages.
        if first.source.key == second.source.key == "hmd" or len(first.ages) != len(second.ages):
            return
        a, b, rounding = held, rows, 1e-5
    else:
        ages = common_grid(first.ages, second.ages)
        a, b, rounding = regroup(held, first.ages, ages), regroup(rows, second.ages, ages), 1
    differs = (np.abs(a - b) > rounding + _AGREE * a).any(axis=-1)
    if differs.any():
        if first.workbook and first.workbook is second.workbook:
            problem = f"two sheets give different {first.measure} for {years[differs][0]}"
            sheets = [first.sheet, second.sheet]
            raise question(first.workbook, f"{problem}: choose one", "sheet", sheets)
        raise LifeshockError(
            f"{first.file} and {second.file} give different {first.measure} for "
            f"{years[differs][0]}: load one of them, or load them apart under different places."
        )
