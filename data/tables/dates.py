"""Years, days, weeks, months and quarters, as tables write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal, NamedTuple, TypeAlias

from core.errors import LifeshockError

Order: TypeAlias = Literal["dmy", "mdy"]

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
} | {"okt": 10, "mai": 5, "maj": 5, "abr": 4, "avr": 4, "ene": 1, "janv": 1, "dez": 12}
_YEAR = r"(1[6-9]\d\d|2[01]\d\d)"
_TIME = r"(?:[T ]\d\d?:\d\d[\d:.Z+ APM-]*)?"
_DAY_OR_MONTH_FIRST = re.compile(rf"(\d\d?)([./-])(\d\d?)\2(\d{{4}}|\d\d){_TIME}", re.ASCII)
_FIRST_YEAR, _LAST_YEAR = 1600, 2199
_UNKNOWN_WEEK = 99


class Period(NamedTuple):
    first: date
    kind: Literal["year", "date", "week", "month", "quarter", "unknown"]
    """A `date` may be a day, or stand for the week or month that it begins or ends."""


def month_number(word: str) -> int | None:
    return _MONTH_NUMBERS.get(word.lower())


def is_period(text: str) -> bool:
    return any(period_of(text, order) for order in ("dmy", "mdy"))


def period_of(text: str, order: Order = "dmy") -> Period | None:
    """
    >>> [str(period_of(t).first) for t in ("2020-W53", "2020Q2", "29 Feb 2020", "1/2/20")]
    ['2020-12-28', '2020-04-01', '2020-02-29', '2020-02-01']
    """
    try:
        period = _parse(text, order) if len(text) < 40 and text.isascii() else None
    except ValueError:
        return None
    return period if period and _FIRST_YEAR <= period.first.year <= _LAST_YEAR else None


def _parse(text: str, order: Order) -> Period | None:
    if match := re.fullmatch(rf"{_YEAR}(?:[.,]0+)?", text):
        return Period(date(int(match[1]), 1, 1), "year")
    if match := re.fullmatch(rf"{_YEAR}(?:([./-])(\d\d?)\2(\d\d?)|(\d\d)(\d\d)){_TIME}", text):
        month, day = match[3] or match[5], match[4] or match[6]
        return Period(date(int(match[1]), int(month), int(day)), "date")
    if match := _DAY_OR_MONTH_FIRST.fullmatch(text):
        day, month = (match[1], match[3]) if order == "dmy" else (match[3], match[1])
        return Period(date(_full_year(match[4]), int(month), int(day)), "date")
    if match := re.fullmatch(rf"{_YEAR}[ -]?([WQM]|(?<=-))(\d\d?)", text.upper()):
        return _numbered(int(match[1]), match[2] or "M", int(match[3]))
    named = re.fullmatch(r"(?:(\d\d?)[ .-]+)?([A-Za-z]+)[ .-]+(?:(\d\d?),? +)?(\d{4}|\d\d)", text)
    if named and (number := month_number(named[2])):
        day = named[1] or named[3]
        return Period(date(_full_year(named[4]), number, int(day or 1)), "date" if day else "month")
    return None


def _full_year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < 69 else 1900)


def _numbered(year: int, unit: str, number: int) -> Period:
    if unit == "W" and number == _UNKNOWN_WEEK:
        return Period(date(year, 1, 1), "unknown")
    if unit == "W":
        return Period(date.fromisocalendar(year, number, 1), "week")
    if unit == "Q":
        return Period(date(year, 3 * number - 2, 1), "quarter")
    return Period(date(year, number, 1), "month")


def spreadsheet_day(number: str) -> str:
    """
    >>> spreadsheet_day("43831")
    '2020-01-01'
    """
    return (date(1899, 12, 30) + timedelta(int(number))).isoformat()


def sunday_week(year: int, week: int) -> date:
    """The first day of a US (MMWR) week: week 1 is the one that holds 4 January.

    >>> str(sunday_week(2015, 1)), str(sunday_week(2020, 53))
    ('2015-01-04', '2020-12-27')
    """
    fourth = date(year, 1, 4)
    return fourth + timedelta(7 * (week - 1) - fourth.isoweekday() % 7)


def date_order(texts: Iterable[str], given: Order | None) -> Order:
    """Settle 01/02/2020 from all the dates of a table together."""
    if given:
        return given
    proof: dict[Order, str] = {}
    doubtful = ""
    for text in texts:
        if match := _DAY_OR_MONTH_FIRST.fullmatch(text):
            first, second = int(match[1]), int(match[3])
            if max(first, second) > 12:
                proof.setdefault("dmy" if first > 12 else "mdy", text)
            elif first != second:
                doubtful = doubtful or text
    if len(proof) == 2:
        raise LifeshockError(
            f"{proof['dmy']} has the day first and {proof['mdy']} the month: write dates one way"
        )
    if doubtful and not proof:
        raise LifeshockError(
            f"no date shows whether {doubtful} has the day or the month first: "
            "set the date order (--date-order dmy or mdy)"
        )
    return next(iter(proof), "dmy")
