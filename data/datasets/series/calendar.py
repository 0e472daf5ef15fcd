"""Lay the periods of a table end to end, with gaps where it has none."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from core.dated.series import DAY, Step
from core.notes import Note
from core.span import day_in_words
from core.types import Array, Dates, Ints, Mask
from data.datasets.by_period import PeriodsByAge
from data.tables.tidy import PeriodKind

_SPACINGS: dict[Step, tuple[int, int]] = {
    "day": (1, 1),
    "week": (7, 7),
    "month": (28, 31),
    "quarter": (90, 92),
}
_WEEK = 7
_FEWEST_SLOW_REPORTS = 3
_FEW_DEATHS = 2


@dataclass(frozen=True, eq=False)
class Calendar:
    step: Step
    edges: Dates
    slots: Ints
    """For each period of the table, its place between the edges; −1 if it has none."""
    notes: list[Note]

    def laid_out(self, values: Array, blank: float = np.nan) -> Array:
        """The two parts of a week are summed."""
        full = np.full((len(self.edges) - 1, *values.shape[1:]), blank, dtype=float)
        is_placed = self.slots >= 0
        full[self.slots[is_placed]] = 0
        np.add.at(full, self.slots[is_placed], values[is_placed])
        return full


def calendar_of(table: PeriodsByAge, totals: Array, is_running: bool) -> Calendar:
    """`totals` are the deaths of each period, which show whether reporting slowed."""
    first = _dates([period.first for period in table.periods])
    last = _dates([period.last for period in table.periods])
    kinds = {period.kind for period in table.periods}
    gaps = np.diff(first) // DAY
    usual = int(np.sort(gaps)[(len(gaps) - 1) // 2])
    named: list[Step] = [step for step in _SPACINGS if step in kinds]
    spaced = [step for step, (least, most) in _SPACINGS.items() if least <= usual <= most]
    step = next(iter(named or spaced), None)
    if step is None or (named and len(kinds) > 1):
        problem = (
            "the dates are not daily, weekly, monthly or quarterly throughout: use one spacing"
        )
        raise table.file.error(problem, int(table.row_numbers[1]))
    if step in ("month", "quarter"):
        return _by_months(table, step, first)
    if named:
        return _by_weeks(table, first, last)
    if step == "day" or (gaps == 1).sum() > 2 * _WEEK:
        return _by_days(table, first, totals, is_running)
    return _by_weekly_dates(table, first, kinds)


def _by_weekly_dates(table: PeriodsByAge, days: Dates, kinds: set[PeriodKind]) -> Calendar:
    """Weeks that are counted from 1 January slip by a day or two at New Year."""
    gaps = np.diff(days) // DAY
    is_new_year = np.diff(days.astype("datetime64[Y]").astype(np.int64)) > 0
    is_odd = (gaps == 0) | ((gaps % _WEEK != 0) & ~(is_new_year & np.isin(gaps - _WEEK, (1, 2))))
    is_first_astray = len(gaps) > 2 and is_odd[0] and not is_odd[1]
    _check_in_step(table, "week", np.append(is_first_astray, is_odd))
    are_mondays = all(period.first.weekday() == 0 for period in table.periods)
    are_starts = kinds == {"start"} or ("end" not in kinds and are_mondays)
    first = days if are_starts else days - 6 * DAY
    calendar = _by_weeks(table, first, first + 6 * DAY)
    side = "first" if are_starts else "last"
    text = f"Each date of {table.file.name} is read as the {side} day of its week."
    note = table.file.note(f"{side} day of week", text)
    return replace(calendar, notes=[note]) if "date" in kinds else calendar


def _dates(days: list[date]) -> Dates:
    ordinals = np.fromiter(map(date.toordinal, days), np.int64)  # far faster than from the dates
    return np.asarray(np.datetime64("0001-01-01") + (ordinals - 1) * DAY)


def _check_in_step(table: PeriodsByAge, step: Step, is_odd: Mask) -> None:
    if is_odd.any():
        problem = f"this date is out of step with the other {step}s: correct it"
        raise table.file.error(problem, int(table.row_numbers[is_odd.argmax()]))


def _by_months(table: PeriodsByAge, step: Step, days: Dates) -> Calendar:
    length = 1 if step == "month" else 3
    months = days.astype("datetime64[M]").astype(np.int64) // length
    _check_in_step(table, step, np.append(False, np.diff(months) == 0))
    firsts = np.arange(months[0], months[-1] + 2) * length
    edges = firsts.astype("datetime64[M]").astype("datetime64[D]")
    return Calendar(step, edges, months - months[0], [])


def _by_weeks(table: PeriodsByAge, first: Dates, last: Dates) -> Calendar:
    _check_in_step(table, "week", np.append(False, first[1:] <= last[:-1]))
    days = (last - first) // DAY + 1
    is_whole = days == _WEEK
    phases = np.unique(first[is_whole].astype(np.int64) % _WEEK)
    ends_year = (last + DAY).astype("datetime64[Y]") > last.astype("datetime64[Y]")
    starts_year = first.astype("datetime64[Y]") == first
    is_part = (days < _WEEK) & (ends_year | starts_year)
    if len(phases) == 1 and (is_whole | is_part).all() and (starts_year & is_part).any():
        return _joined_at_new_year(table, first, days, int(phases[0]))
    edges = np.union1d(first, last + DAY)
    is_gap = ~np.isin(edges[:-1], first) & (np.diff(edges) > _WEEK * DAY)
    inner = [np.arange(edges[at], edges[at + 1], _WEEK * DAY) for at in np.flatnonzero(is_gap)]
    edges = np.unique(np.concatenate([edges, *inner]))
    return Calendar("week", edges, np.searchsorted(edges, first), [])


def _joined_at_new_year(table: PeriodsByAge, first: Dates, days: Ints, phase: int) -> Calendar:
    weeks = (first.astype(np.int64) - phase) // _WEEK
    edges = (np.arange(weeks[0], weeks[-1] + 2) * _WEEK + phase).astype("datetime64[D]")
    slots = weeks - weeks[0]
    is_whole = np.bincount(slots, days)[slots] == _WEEK
    text = f"Weeks of which {table.file.name} has only a part are left out."
    notes = [] if is_whole.all() else [table.file.note("parts of weeks", text)]
    return Calendar("week", edges, np.where(is_whole, slots, -1), notes)


def _by_days(table: PeriodsByAge, days: Dates, totals: Array, is_running: bool) -> Calendar:
    _check_in_step(table, "day", np.append(False, np.diff(days) == 0 * DAY))
    edges = np.arange(days[0], days[-1] + 2 * DAY)
    known = np.flatnonzero(np.isfinite(totals))
    slow = _slow_reports(days[known], totals[known], is_running)
    if not len(slow):
        return Calendar("day", edges, (days - days[0]) // DAY, [])
    for at in slow:
        edges = edges[(edges <= days[known[at - 1]] + DAY) | (edges > days[known[at]])]
    slots = np.searchsorted(edges, days, side="right") - 1
    is_inside = edges[slots + 1] != days + DAY
    day = days[known[slow[0]]].item()
    note = (
        f"From {day_in_words(day)}, {table.file.name} does not report every day; each such "
        "figure covers the days since the last."
    )
    return Calendar(
        "day", edges, np.where(is_inside, -1, slots), [table.file.note("slow reports", note)]
    )


def _slow_reports(days: Dates, totals: Array, is_running: bool) -> Ints:
    """Reports after a pause that comes again week after week, and that make up for it."""
    pauses = np.diff(days, prepend=days[:1]) // DAY
    after = np.flatnonzero((pauses > 1) & (pauses <= 2 * _WEEK))
    comes_again = [np.isin(days[after] + n * _WEEK * DAY, days[after]) for n in (1, 2)]
    is_regular = np.all(comes_again, axis=0)
    if not is_regular.any():
        return after[:0]
    after = after[int(is_regular.argmax()) :]
    first = after[:_FEWEST_SLOW_REPORTS]
    daily = totals[max(first[0] - _WEEK, 0) : first[0]].mean()
    is_sum = daily > _FEW_DEATHS and totals[first].mean() > daily * np.sqrt(pauses[first].mean())
    return after if is_running or is_sum else after[:0]
