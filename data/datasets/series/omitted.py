"""Tell the rows that a table omits because nobody died from the gaps in its series."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.types import Array, Mask
from data.datasets.by_period import PeriodsByAge, by_period_and_age, omits_zeros
from data.datasets.series.spacing import completed, spacing_of
from data.tables.coded import Coded
from data.tables.tidy import ALL_AGES, ALL_CAUSES, AgeGroup, Period, SexLabel, TidyRows

Cell = tuple[SexLabel, AgeGroup]

_SURPRISE = 4
"""Chance alone makes a run of nils look like a gap in one table out of e to this power."""
_SHORTEST_WINDOW, _LONGEST_LULL = 14, 3
_MANY_DEATHS, _MANY_PERIODS = 8, 8
_MOST_MISSED = 20
"""Places differ in their ages by more than chance, so one may lack this many of a group."""


@dataclass(frozen=True, eq=False)
class Listing:
    """What a sheet lists for all its places together, which a small place alone does not show."""

    rows: TidyRows

    @cached_property
    def whole(self) -> PeriodsByAge | None:
        """The sum of its dated deaths; None if it writes its zeros, or has no small counts."""
        rows = self.rows
        is_dated = rows.period.mask(lambda period: period.kind not in ("year", "unknown"))
        is_new = rows.measure.mask("deaths".__eq__) & ~rows.cumulative.mask(bool) & is_dated
        if not omits_zeros([rows.value[is_new]]):
            return None
        rows = rows.where(is_new)
        nothing = Coded.constant(None, len(rows))
        together = replace(
            rows,
            place=nothing,
            counted_at=nothing,
            cumulative=nothing,
            cause=Coded.constant(ALL_CAUSES, len(rows)),
            value=np.nan_to_num(rows.value),
        )
        return by_period_and_age(together.summed())

    @cached_property
    def places(self) -> int:
        return len(self.rows.place.present())

    @cached_property
    def periods(self) -> list[Period]:
        """From its first to its last, but for those that lack too many deaths for chance."""
        if self.whole is None:
            return []
        table = _widened(self.whole, completed(self.whole.periods), [])
        return table.where(~_gaps(table, ALL_CAUSES in self.rows.cause.present(), 1)).periods

    @cached_property
    def spacing(self) -> str | None:
        return spacing_of(self.whole.periods) if self.whole else None


def with_omitted_zeros(
    table: PeriodsByAge, listings: Sequence[Listing], is_steady: bool
) -> PeriodsByAge:
    """The deaths from all causes are steady; those from one cause may pause for months."""
    wholes = [listing.whole for listing in listings if listing.whole]
    if len(wholes) < len(listings) or not table.periods:
        return table
    places = max(listing.places for listing in listings)
    listed = _deaths_by_cell([table])
    cells = [*listed, *_rare_cells(listed, _deaths_by_cell(wholes))]
    table = _widened(table, _periods(table, listings), cells)
    if not any(absent.any() for absent in table.is_absent.values()):
        return table
    values = {}
    for sex, own in table.values.items():
        is_nil = _could_be_nil(own, table.is_absent[sex], is_steady, places * len(cells))
        is_counted = np.array([(sex, group) in cells for group in table.groups])
        values[sex] = np.where(is_nil & is_counted, 0, own)
    is_absent = {sex: own & np.isnan(values[sex]) for sex, own in table.is_absent.items()}
    is_gap = _gaps(table, is_steady, places)
    table = replace(table, values=values, is_absent=is_absent).where(~is_gap)
    return replace(table, has_zeros_added=any((own == 0).any() for own in table.values.values()))


def _periods(table: PeriodsByAge, listings: Sequence[Listing]) -> list[Period]:
    """A place that reports at other intervals than the rest keeps its own."""
    own, spacings = table.periods, {listing.spacing for listing in listings}
    if len(listings) == 1 and own == listings[0].periods:
        return own
    is_apart = len(own) >= _MANY_PERIODS and spacings != {spacing_of(own)}
    if is_apart or None in spacings or len(spacings) > 1:
        return completed(own)
    if len(listings) == 1:
        return listings[0].periods if set(own) <= set(listings[0].periods) else completed(own)
    return completed(sorted({*own, *(p for listing in listings for p in listing.periods)}))


def _deaths_by_cell(tables: Iterable[PeriodsByAge]) -> dict[Cell, float]:
    found: dict[Cell, float] = {}
    for table in tables:
        for sex, values in table.values.items():
            sums, is_absent = np.nansum(values, axis=0).tolist(), table.is_absent[sex].all(axis=0)
            for at in np.flatnonzero(~is_absent).tolist():
                cell = sex, table.groups[at]
                found[cell] = found.get(cell, 0) + sums[at]
    return found


def _rare_cells(own: dict[Cell, float], of_all: dict[Cell, float]) -> list[Cell]:
    """The sexes and ages of other places in which one of this size may have had no death."""
    share = sum(own.values()) / max(sum(of_all.get(cell, 0) for cell in own), 1)
    has_ages, has_sexes = any(age != ALL_AGES for _, age in own), any(s != "both" for s, _ in own)
    return [
        (sex, age)
        for (sex, age), deaths in of_all.items()
        if (sex, age) not in own and deaths * share <= _MOST_MISSED
        if (age != ALL_AGES, sex != "both") == (has_ages, has_sexes)
    ]


def _widened(table: PeriodsByAge, periods: list[Period], cells: list[Cell]) -> PeriodsByAge:
    """With these periods, sexes and ages, absent where it did not have them."""
    sexes = list(dict.fromkeys([*table.values, *(sex for sex, _ in cells)]))
    groups = list(dict.fromkeys([*table.groups, *(age for _, age in cells)]))
    shape = len(sexes), len(periods), len(groups)
    if shape == (len(table.values), len(table.periods), len(table.groups)):
        return table
    positions = {period: at for at, period in enumerate(periods)}
    at = np.array([positions[period] for period in table.periods])
    values, is_absent = np.full(shape, np.nan), np.ones(shape, dtype=bool)
    values[: len(table.values), at, : len(table.groups)] = list(table.values.values())
    is_absent[: len(table.values), at, : len(table.groups)] = list(table.is_absent.values())
    nearest = np.searchsorted(at, np.arange(len(periods))).clip(max=len(at) - 1)
    return replace(
        table,
        periods=periods,
        row_numbers=table.row_numbers[nearest],
        groups=groups,
        values=dict(zip(sexes, values, strict=True)),
        is_absent=dict(zip(sexes, is_absent, strict=True)),
    )


def _gaps(table: PeriodsByAge, is_steady: bool, tries: int) -> Mask:
    """The periods without any row in which deaths there must have been."""
    is_absent = np.all(list(table.is_absent.values()), axis=(0, 2))[:, None]
    values = np.nan_to_num(list(table.values.values()))
    for axis, is_total in (
        (2, np.array([group == ALL_AGES for group in table.groups])),
        (0, np.array([sex == "both" for sex in table.values])),
    ):
        sums = (values.compress(m, axis).sum(axis, keepdims=True) for m in (is_total, ~is_total))
        values = np.maximum(*sums)
    totals = np.where(is_absent, np.nan, values[0])
    return np.asarray(is_absent & ~_could_be_nil(totals, is_absent, is_steady, tries))[:, 0]


def _could_be_nil(values: Array, is_absent: Mask, is_steady: bool, tries: int) -> Mask:
    """Where m deaths are expected, there are none with the chance exp(−m). Runs go down columns."""
    length = len(values)
    at = np.arange(length)[:, None]
    period, column = np.nonzero(is_absent)
    start = np.maximum.accumulate(np.where(is_absent, 0, at + 1))[period, column]
    end = np.minimum.accumulate(np.where(is_absent, length, at)[::-1])[::-1][period, column]
    run = end - start if is_steady else np.minimum(end - start, _LONGEST_LULL)
    window = np.maximum(2 * run, _SHORTEST_WINDOW)
    low, high = np.maximum(start - window, 0), np.minimum(end + window, length)

    def around(counts: Array | Mask) -> Array:
        sums = np.pad(np.cumsum(counts, axis=0), ((1, 0), (0, 0)))
        return np.asarray(sums[high, column] - sums[low, column])

    deaths = around(np.nan_to_num(values))
    listed = deaths / np.maximum(around(np.isfinite(values)), 1)
    # Beside large counts, other absent periods are no nils that would lower the level.
    level = np.where(
        listed > _MANY_DEATHS, listed, deaths / np.maximum(high - low - end + start, 1)
    )
    is_nil = np.zeros(values.shape, dtype=bool)
    is_nil[period, column] = level * run <= np.log(length * tries) + _SURPRISE
    return is_nil
