"""Move an exposure to the months of the deaths, where their years end in different months."""

from dataclasses import replace

import numpy as np

from core.notes import Note
from core.types import Array, Ints
from data.dataset_info import SPLIT_YEARS
from data.sources import noted
from data.tables.tidy import AgeTable

_MOVED = (
    "The deaths and the population are of years that end in different months, so the population "
    "is interpolated to the deaths' months."
)


def for_the_same_months(exposure: AgeTable, deaths: AgeTable) -> AgeTable:
    """Each group grows evenly towards the neighbouring year, or, if that is lacking, as it grew."""
    if all(note.kind != SPLIT_YEARS for note in (*deaths.source.notes, *exposure.source.notes)):
        return exposure
    years = exposure.years
    shifts = (_shifts(deaths, years) - _shifts(exposure, years)) / 12
    shifts = np.nan_to_num(shifts)
    if not shifts.any() or len(years) < 2:
        return exposure
    side = np.sign(shifts).astype(np.int64)
    values = {}
    for sex, people in exposure.values.items():
        towards, away = _growth(people, years, side), 1 / _growth(people, years, -side)
        growth = np.nan_to_num(np.where(np.isnan(towards), away, towards), nan=1)
        values[sex] = people * growth ** np.abs(shifts)[:, None]
    source = noted(exposure.source, Note("population moved", _MOVED))
    return replace(exposure, values=values, source=source)


def _shifts(table: AgeTable, years: Ints) -> Array:
    """In months; NaN where they are not known."""
    shifts = np.zeros(len(years))
    for note in table.source.notes:
        if note.kind == SPLIT_YEARS:
            shifts[np.isin(years, note.years)] = note.figures.get("shift", np.nan)
    return shifts


def _growth(people: Array, years: Ints, step: Ints) -> Array:
    rows = np.searchsorted(years, years + step).clip(max=len(years) - 1)
    is_known = (years[rows] == years + step)[:, None] & (people > 0) & (people[rows] > 0)
    return np.asarray(
        np.divide(people[rows], people, np.full(people.shape, np.nan), where=is_known)
    )
