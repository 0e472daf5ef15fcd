"""Sheets of one workbook often give the same years twice, by single ages and by groups."""

from dataclasses import replace

import numpy as np

from core.types import Mask
from data.report import FiguresUsed, SheetReport
from data.tidy import Period, SexLabel


def count_once(sheets: list[SheetReport]) -> None:
    """Keep each year's figures as used on the sheet with the finest ages, as `merged` does."""
    annual = [
        (sheet, at, used)
        for sheet in sheets
        for at, used in enumerate(sheet.used)
        if used.periods and used.periods[0].kind == "year" and not used.cause
    ]
    taken: dict[tuple[object, ...], set[Period]] = {}
    for sheet, at, used in sorted(annual, key=lambda found: -len(found[2].ages)):
        values = {
            sex: np.where(_take(taken, used, sex)[:, None], table, np.nan)
            for sex, table in used.values.items()
        }
        sheet.used[at] = replace(used, values=values)


def _take(taken: dict[tuple[object, ...], set[Period]], used: FiguresUsed, sex: SexLabel) -> Mask:
    earlier = taken.setdefault((used.place and used.place.key, used.measure, sex), set())
    is_new = np.array([period not in earlier for period in used.periods])
    filled = np.flatnonzero(np.isfinite(used.values[sex]).any(axis=-1))
    earlier.update(used.periods[at] for at in filled.tolist())
    return is_new
