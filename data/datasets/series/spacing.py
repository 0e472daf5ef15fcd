"""How far apart the periods of a table lie, even where many are absent or one is astray."""

from calendar import monthrange
from collections import Counter
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from data.datasets.by_period import PeriodsByAge
from data.tables.tidy import Period

_MOSTLY, _DENSE = 0.6, 0.9
_WEEK, _YEAR = 7, 365.25
_DAYS = {"day": 1, "week": _WEEK}
_MONTHS = {"month": 1, "quarter": 3}
_FAR_DAYS, _FAR_PERIODS, _FEWEST_PERIODS = 200, 6, 8
_LONGEST = 200_000


def spacing_of(periods: list[Period]) -> str | None:
    """`day`, `week`, `month` or `quarter`; None for a mixture. The periods are in order."""
    kinds = {period.kind for period in periods}
    if len(kinds) > 1 or len(periods) < 2:
        return None
    if kinds <= {"week", *_MONTHS}:
        return kinds.pop()
    gaps = np.diff([period.first.toordinal() for period in periods])
    if (gaps % _WEEK == 0).mean() > _MOSTLY and len(periods) > 2:
        return "week"
    ((_, alike),) = Counter(_day_of_month(period.first) for period in periods).most_common(1)
    if alike > _MOSTLY * len(periods):
        return "quarter" if len({p.first.month % 3 for p in periods}) == 1 else "month"
    return "week" if (gaps == _WEEK).all() else "day"


def completed(periods: list[Period]) -> list[Period]:
    """With the absent ones, wherever they fit between two that are there."""
    spacing = spacing_of(periods)
    if spacing is None or (periods[-1].last - periods[0].first).days > _LONGEST:
        return periods
    found = [periods[0]]
    for before, after in pairwise(periods):
        between = []
        while (before := _next(before, spacing)).last < after.first:
            between.append(before)
        found += [*between, after] if before.first == after.first else [after]
    return found


def refuse_a_stray_year(table: PeriodsByAge) -> None:
    """A date far from all others, which in another year would fill a hole or follow the last."""
    if len(table.periods) <= _FEWEST_PERIODS:
        return
    first, second, *_, last_but_one, last = (
        p.first for p in table.periods[:2] + table.periods[-2:]
    )
    if max(second - first, last - last_but_one).days < _FAR_DAYS:
        return
    days = np.array([period.first.toordinal() for period in table.periods])
    for at, others in ((0, days[1:]), (-1, days[:-1])):
        gaps = np.diff(others)
        usual = float(np.median(gaps))
        is_far = np.abs(others - days[at]).min() >= max(_FAR_DAYS, _FAR_PERIODS * usual)
        if not is_far or (gaps < 1.5 * usual).mean() < _DENSE:
            continue
        is_single = (gaps > 1.5 * usual) & (gaps < 2.5 * usual)
        holes = np.append(others[:-1][is_single], [others[-1], others[0] - 2 * usual]) + usual
        years = (holes - days[at]) / _YEAR
        fits = (np.abs(years - years.round()) * _YEAR <= usual / 2 + 1) & (years.round() != 0)
        if fits.any():
            stray = table.periods[at]
            year = stray.middle.year
            problem = (
                f"its year {year} lies far from the other dates, and may stand for "
                f"{year + round(years[fits][0])}: correct it, or remove the row"
            )
            raise table.file.error(problem, int(table.row_numbers[at]))


def _day_of_month(day: date) -> int:
    """0 for the last."""
    return day.day % monthrange(day.year, day.month)[1]


def _next(period: Period, spacing: str) -> Period:
    if spacing in _DAYS:
        step = timedelta(_DAYS[spacing])
        first = period.last + timedelta(1) if period.kind == "week" else period.first + step
        return Period(first, period.last + step, period.kind)
    first, last = (_months_on(day, _MONTHS[spacing]) for day in period[:2])
    return Period(first, last, period.kind)


def _months_on(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    length = monthrange(year, month + 1)[1]
    return date(year, month + 1, min(_day_of_month(day) or length, length))
