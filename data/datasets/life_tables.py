"""Death rates from the columns of a life table."""

from dataclasses import replace

import numpy as np

from core.ages import widths
from core.closing import close_published_rates
from core.life_table import life_table
from core.types import Array, Ints, Sex, ratio
from data.datasets.age_grid import AgeGrid
from data.files import InputFile
from data.report import question

_PLAUSIBLE_E0 = (5, 110)
_SLOPES = (0.06, 0.13)
_YEARS_FOLLOWED = np.arange(0.25, 50, 0.5)


def check_rates(file: InputFile, grid: AgeGrid) -> None:
    for sex, rates in grid.values.items():
        closed = close_published_rates(rates, grid.ages, sex, len(grid.ages) - 1)
        e0 = life_table(closed, grid.ages, sex).e0
        if np.isfinite(e0).any() and not _PLAUSIBLE_E0[0] < np.nanmedian(e0) < _PLAUSIBLE_E0[1]:
            problem = (
                f"its rates give a life expectancy of {np.nanmedian(e0):.1f} years: if they are "
                "per 1,000 or per 100,000, say so"
            )
            choices = [f"HEADING=rates per {n}" for n in (1000, 100_000)]
            raise question(file, problem, "column", choices)


def rates_from_qx(file: InputFile, qx: AgeGrid, ex: AgeGrid | None) -> AgeGrid:
    """m = q / (n − (n − a)·q), with the a that Lifeshock's own table gives that m."""
    if any((values > 1).any() for values in qx.values.values()):
        problem = "a probability of dying is above 1: if they are per 1,000, say so"
        raise question(file, problem, "column", ["HEADING=qx per 1000"])
    if len(qx.ages) < 3:
        raise file.error("it has too few age groups for a life table: split the data by age")
    note = f"{file.name}: rates are derived from the probabilities of dying."
    rates = {}
    for sex, values in qx.values.items():
        last_ex = None
        if ex and sex in ex.values and ex.values[sex].shape == values.shape:
            last_ex = ex.values[sex][:, -1]
        else:
            note = (
                f"{file.name}: rates are derived from the probabilities of dying. These give none "
                f"for the open group {qx.ages[-1]}+, which is extrapolated from the ages below."
            )
        rates[sex] = _rates(values, last_ex, qx.ages, sex)
    return replace(qx, values=rates, notes=[*qx.notes, note])


def _rates(qx: Array, last_ex: Array | None, ages: Ints, sex: Sex) -> Array:
    n = widths(ages)
    ax = np.broadcast_to(n / 2, qx.shape)
    for _ in range(8):
        mx = ratio(qx, n - (n - ax) * qx)
        mx[:, -1] = ratio(1.0, _open_ex(mx, ages) if last_ex is None else last_ex)
        ax = life_table(mx, ages, sex).ax
    return mx


def _open_ex(mx: Array, ages: Ints) -> Array:
    """Life expectancy in the open group, on a Gompertz line through the last two closed groups."""
    middles = (ages + widths(ages) / 2)[-3:-1]
    rise = np.maximum(ratio(mx[:, -2], mx[:, -3]), 1)
    slope = (np.log(rise) / np.diff(middles)).clip(*_SLOPES)[:, None]
    at_start = mx[:, -2:-1] * np.exp(slope * (ages[-1] - middles[1]))
    return np.asarray(
        np.exp(-at_start / slope * np.expm1(slope * _YEARS_FOLLOWED)).sum(axis=-1) / 2
    )
