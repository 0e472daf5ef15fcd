"""Annual tables: deaths, populations, exposures, rates or life tables, by age."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from core.ages import widths
from core.closing import close_published_rates
from core.life_table import life_table
from core.provenance import Source
from core.types import Array, Ints, Sex, ratio
from data.age_table import AgeTable
from data.options import CountedAt, Measure
from data.sources import noted
from data.tables.age_grid import Gridded, gridded
from data.tables.headings import counted_at
from data.tables.observations import Block, measures_by_place
from data.tables.table import Table

_DAYS: dict[tuple[int, int], CountedAt] = {
    (1, 1): "start",
    (6, 30): "mid",
    (7, 1): "mid",
    (12, 31): "end",
}
_PLAUSIBLE_E0 = (5, 110)


def is_annual(block: Block) -> bool:
    """Years, or the same day in each of several years, or one day's population."""
    days = {(period.first.month, period.first.day) for period in block.periods}
    dated = block.periods[0].kind == "date" and len(days) == 1
    return block.periods[0].kind == "year" or (dated and len(block.groups) > 1)


def parts_of(table: Table, blocks: Sequence[Block], source: Source) -> list[AgeTable]:
    by_place = measures_by_place(blocks)
    parts = []
    for own in by_place.values():
        for measure, block in own.items():
            if measure in ("deaths", "exposure", "population", "rates", "qx"):
                grid = _rates_from_qx(table, own) if measure == "qx" else gridded(table, block)
                parts.append(_part(table, block, grid, source))
    if not parts:
        raise table.file.unknown("it holds no deaths from all causes, population or rates by age")
    return parts


def _part(table: Table, block: Block, grid: Gridded, source: Source) -> AgeTable:
    measure = cast("Measure", "rates" if block.measure == "qx" else block.measure)
    first = block.periods[0]
    counted = counted_at(block.headings) or counted_at(f"{table.title} {' '.join(table.headings)}")
    if first.kind == "date":
        counted = _DAYS.get((first.first.month, first.first.day))
    if measure == "rates":
        _check_rates(table, grid)
    years = np.array([period.first.year for period in block.periods])
    source = noted(source, *table.notes, *grid.notes)
    return AgeTable(
        table.file.name, block.place, source, measure, grid.ages, years, grid.values, counted
    )


def _check_rates(table: Table, grid: Gridded) -> None:
    for sex, rates in grid.values.items():
        closed = close_published_rates(rates, grid.ages, sex, len(grid.ages) - 1)
        e0 = life_table(closed, grid.ages, sex).e0
        if np.isfinite(e0).any() and not _PLAUSIBLE_E0[0] < np.nanmedian(e0) < _PLAUSIBLE_E0[1]:
            raise table.file.error(
                f"its rates give a life expectancy of {np.nanmedian(e0):.1f} years: if they are "
                "per 1,000 or per 100,000, say so in the heading, as in 'rate per 1000'"
            )


def _rates_from_qx(table: Table, blocks: dict[str, Block]) -> Gridded:
    """m = q / (n − (n − a)·q), with the a that Lifeshock's own table gives that m."""
    if "ex" not in blocks:
        raise table.file.error("qx gives no rate for the open age group: add the column mx or ex")
    qx, ex = gridded(table, blocks["qx"]), gridded(table, blocks["ex"])
    if any((values > 1).any() for values in qx.values.values()) or set(qx.values) != set(ex.values):
        raise table.file.error("qx must be a probability, 0 to 1, with an ex beside it: correct it")
    rates = {sex: _rates(q, ex.values[sex][:, -1], qx.ages, sex) for sex, q in qx.values.items()}
    return Gridded(qx.ages, rates, [*qx.notes, f"{table.file.name}: rates are derived from qx."])


def _rates(qx: Array, last_ex: Array, ages: Ints, sex: Sex) -> Array:
    n = widths(ages)
    ax = np.broadcast_to(n / 2, qx.shape)
    for _ in range(8):
        mx = ratio(qx, n - (n - ax) * qx)
        mx[:, -1] = ratio(1.0, last_ex)
        ax = life_table(mx, ages, sex).ax
    return mx
