"""The days of a numbered week, in each of the ways in which offices count."""

from collections.abc import Mapping
from datetime import date, timedelta
from statistics import median

from data.files import InputFile
from data.report import question
from data.tidy import Period

NUMBERINGS = ("iso", "us", "january")
SPLIT = "split"
"""ISO weeks cut at New Year: a year's days before week 1 are week 0, and after week 52, week 53."""

_DAY = timedelta(1)
_CLOSE_ENOUGH = 0.25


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
