"""The period of each figure, from all that its labels say, in each way that offices count weeks."""

from calendar import monthrange
from collections.abc import Hashable, Iterable, Mapping
from datetime import date, timedelta
from statistics import median
from typing import cast

import numpy as np

from core.notes import Note
from core.types import Array
from data.files.inputs import InputFile
from data.options import FileOptions, UnknownTable, question
from data.tables.coded import Coded, zipped
from data.tables.labels.times import (
    DAY_OR_MONTH_FIRST,
    FIRST_YEAR,
    Order,
    Time,
    bare,
    period_between,
)
from data.tables.tidy import Period, PeriodKind

NUMBERINGS = ("iso", "us", "january")
SPLIT = "split"
"""ISO weeks cut at New Year: a year's days before week 1 are week 0, and after week 52, week 53."""

_DAY = timedelta(1)
_CLOSE_ENOUGH = 0.25

TOTALS, SPANS = "totals over time", "figures that pool several years"
NO_TIME, NO_SUCH_DAY = "figures without a date", "days and weeks that the calendar lacks"
_NOTES = {
    "iso": "are read as ISO weeks, Monday to Sunday.",
    SPLIT: "are cut at New Year; the two parts of each are joined.",
    "january": "are read as counted from 1 January.",
}
_SEASON_START = 40


def week_period(year: int, week: int, numbering: str) -> Period | None:
    """None if that year has no such week.

    >>> [str(week_period(2020, 1, n).first) for n in ("iso", "us", "january", "split")]
    ['2019-12-30', '2019-12-29', '2020-01-01', '2020-01-01']
    """
    first = _first_day(year, numbering) + 7 * (week - 1) * _DAY
    last = first + 6 * _DAY
    if numbering in (SPLIT, "january"):
        first, last = max(first, date(year, 1, 1)), min(last, date(year, 12, 31))
    elif week < 1 or first >= _first_day(year + 1, numbering):
        return None
    return Period(first, last, "week") if first <= last else None


def numbering_of(file: InputFile, deaths: Mapping[tuple[int, int], float], given: str) -> str:
    """From the weeks at the turn of the year. `deaths` is by year and week."""
    if given and given not in NUMBERINGS:
        raise question(file, f"{given[:20]!r} is no way to number weeks", "weeks", NUMBERINGS)
    counted = {week: count for week, count in deaths.items() if count > 0}
    odd = [week for week in counted if not week_period(*week, given or "iso")]
    if not odd:
        return given or "iso"
    candidates = [n for n in (SPLIT, "january") if all(week_period(*week, n) for week in counted)]
    candidates = [n for n in candidates if not given or (given, n) == ("iso", SPLIT)]
    if candidates == [SPLIT] and any(week == 0 for _, week in odd):
        return SPLIT
    fitting = [n for n in candidates if _misfit(counted, n) < _CLOSE_ENOUGH]
    fitting.sort(key=lambda numbering: _misfit(counted, numbering))
    if len(fitting) == 1 or (
        fitting and 2 * _misfit(counted, fitting[0]) < _misfit(counted, fitting[1])
    ):
        return fitting[0]
    year, week = odd[0]
    others = [n for n in NUMBERINGS if n != given and all(week_period(*w, n) for w in counted)]
    problem = f"{year} has no week {week} in {'the' if given else 'ISO'} numbering"
    problem += " that was chosen" if given else ""
    if not others:
        raise file.error(f"{problem}: correct it, or give each week's last day")
    raise question(file, f"{problem}: say how the weeks are counted", "weeks", others)


def _first_day(year: int, numbering: str) -> date:
    """Week 1 holds 4 January, and starts on a Monday, or in the US on a Sunday."""
    if numbering == "january":
        return date(year, 1, 1)
    fourth = date(year, 1, 4)
    return fourth - (fourth.isoweekday() % 7 if numbering == "us" else fourth.weekday()) * _DAY


def _misfit(deaths: Mapping[tuple[int, int], float], numbering: str) -> float:
    """The worst miss, as a share of a week, between the deaths and the days of a year's ends."""
    misses = [1.0 for year, week in deaths if week == 53 and (year, 52) not in deaths]
    for (year, week), count in deaths.items():
        if week in (0, 1, 53) and (period := week_period(year, week, numbering)):
            near = [
                deaths[year, w] for w in ((2, 3) if week < 2 else (51, 52)) if (year, w) in deaths
            ]
            if near:
                misses.append(
                    abs(count / median(near) - ((period.last - period.first).days + 1) / 7)
                )
    return max(misses, default=1)


def date_order(file: InputFile, labels: Iterable[Hashable], given: Order | None) -> Order:
    """Settle 01/02/2020 from all the dates of a table together."""
    if given:
        return given
    proof: dict[Order, str] = {}
    texts = (part for label in labels if isinstance(label, str) for part in bare(label).split())
    dates = [match for text in texts if (match := DAY_OR_MONTH_FIRST.fullmatch(text))]
    doubtful = ""
    for match in dates:
        first, second = int(match[1]), int(match[3])
        if max(first, second) > 12:
            proof.setdefault("dmy" if first > 12 else "mdy", match[0])
        elif first != second and match[2] != ".":
            doubtful = doubtful or match[0]
    if not proof and len(dates) > 12 and len({match[4] for match in dates}) > 1:
        # The first of each month, rather than the first twelve days of each January.
        for order, day in (("dmy", 1), ("mdy", 3)):
            if all(int(match[day]) == 1 for match in dates):
                return cast("Order", order)
    if len(proof) == 2:
        raise file.error(
            f"{proof['dmy']} has the day first and {proof['mdy']} the month: write dates one way"
        )
    if doubtful and not proof:
        problem = f"no date shows whether {doubtful} has the day or the month first: say which"
        raise question(file, problem, "date_order", ["dmy", "mdy"])
    return next(iter(proof), "dmy")


def periods_of(
    file: InputFile,
    times: Coded[Time | None],
    starts: Coded[Time | None],
    ends: Coded[Time | None],
    values: Array,
    options: FileOptions,
    notes: list[Note],
) -> Coded[Period | str]:
    """A text in place of a period says why that figure is left out."""
    labels = zipped(_out_of_seasons(times), starts, ends)
    sums = np.zeros(len(labels.values))
    if any(time and time.week is not None for time in times.present()):
        sums = np.bincount(labels.codes, np.nan_to_num(values)).astype(float)
    by_week: dict[tuple[int, int], float] = {}
    for (time, start, end), total in zip(labels.values, sums.tolist(), strict=True):
        if (
            time
            and time.year
            and time.week is not None
            and not (time.is_date or start or end or time.last_year)
        ):
            by_week[time.year, time.week] = by_week.get((time.year, time.week), 0) + total
    given = options.weeks[0].casefold() if options.weeks else ""
    numbering = numbering_of(file, by_week, given)
    if by_week and numbering != given:
        notes.append(
            file.note(f"{numbering} weeks", f"The weeks of {file.name} {_NOTES[numbering]}")
        )
    periods = labels.map(lambda label: _period(numbering, *label))
    if not any(isinstance(period, Period) for period in periods.values):
        if SPANS in periods.values:
            span = next(time for time in times.present() if time and time.last_year)
            raise file.unknown(
                f"it pools several years ({span.year}–{span.last_year}), so it has no single "
                "year's figures: use a table by year"
            )
        if set(periods.values) == {TOTALS}:
            raise file.unknown("it holds totals only")
        problem = "no column is known to hold years or dates: say which does, or give the year"
        by_column = [("column", "HEADING=year")]
        raise question(file, problem, "year", ["YYYY"], kind=UnknownTable, otherwise=by_column)
    return periods


def _out_of_seasons(times: Coded[Time | None]) -> Coded[Time | None]:
    """In the season 2019-20, the weeks from the first that is listed are of 2019."""
    seasons = [t for t in times.present() if t and t.year and t.week and t.last_year == t.year + 1]
    if not seasons:
        return times
    weeks = [time.week or 0 for time in seasons if time.year == seasons[0].year]
    start = weeks[0] if min(weeks) < weeks[0] < max(weeks) else _SEASON_START
    moved = {
        time: Time(time.year if (time.week or 0) >= start else time.last_year, week=time.week)
        for time in seasons
    }
    return times.map(lambda time: moved.get(time, time) if time else None)


def _period(
    numbering: str, time: Time | None, start: Time | None, end: Time | None
) -> Period | str:
    first, last = _day(start), _day(end)
    if first and last:
        return period_between(first, last) or TOTALS
    if day := first or last:
        return Period(day, day, "start" if first else "end")
    if time is None or start or end:
        time = start or end or Time()
    if time.period:
        return time.period
    if time.total:
        return TOTALS
    if time.last_year:
        return SPANS
    if time.unknown:
        day = date(time.year or FIRST_YEAR, 1, 1)
        return Period(day, day, "unknown")
    if time.year is None:
        return NO_TIME
    if time.is_date:
        return _dated(time)
    if time.week is not None:
        return week_period(time.year, time.week, numbering) or NO_SUCH_DAY
    if time.month:
        return _months(time.year, time.month, time.month, "month")
    if time.quarter:
        return _months(time.year, 3 * time.quarter - 2, 3 * time.quarter, "quarter")
    return Period.of_year(time.year)


def _day(time: Time | None) -> date | None:
    if time and time.period:
        return time.period.first
    return time.as_date() if time else None


def _dated(time: Time) -> Period | str:
    if (day := time.as_date()) is None:
        return NO_SUCH_DAY
    begins_its_week = day.isocalendar()[1:] == (time.week, 1)
    return Period(day, day, "start" if begins_its_week else "date")


def _months(year: int, first: int, last: int, kind: PeriodKind) -> Period:
    return Period(date(year, first, 1), date(year, last, monthrange(year, last)[1]), kind)
