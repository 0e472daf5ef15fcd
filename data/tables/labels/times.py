"""What one label says about time: all of a date, or only its year, week or day."""

import re
from collections.abc import Hashable, Iterable
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from data.tables.labels.vocabulary import (
    any_of,
    month_number,
    says_only,
    senses_of,
    spellings,
    terms_of,
    words_of,
)
from data.tables.tidy import Period, PeriodKind

Order: TypeAlias = Literal["dmy", "mdy"]

FIRST_YEAR, LAST_YEAR = 1600, 2199
_YEAR = r"(1[6-9]\d\d|2[01]\d\d)"
_CLOCK = re.compile(r"(?<=\d)[T ]\d\d?:\d\d[\d:.Z+ APM-]*$")
_MARKS = re.compile(r"^[*\[(]+|(?:\s*(?:[*†¹²³⁰⁴-⁹]+|\([^()]*\)|\[[^\[\]]*\]|(?<=\s)\d\)|[\])]))+$")
_FLAG = re.compile(rf"(?i)(?<=\d{{4}}) ?{any_of('after_year')}$")
_UNTIL = rf" - |–| {any_of('range')} |(?<=\d-\d\d)/(?=\d{{4}}-)"
_RANGE = re.compile(rf"(.*?\S) ?(?:{_UNTIL}) ?(.*\d{{4}}.*)")
DAY_OR_MONTH_FIRST = re.compile(r"(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_YEAR_FIRST = re.compile(rf"{_YEAR}(?:([./-])(\d\d?)\2(\d\d?)|M?(\d\d)D?(\d\d))", re.ASCII)
_UNITS = ("week", "month", "quarter")
_LETTER_UNITS = {letter: unit for unit in _UNITS for letter in spellings(f"{unit}_letter")}
_CODED_UNITS = {code: unit for unit in (*_UNITS, "year") for code in spellings(f"{unit}_code")}
_LARGEST = {"week": 53, "month": 12, "quarter": 4, "day": 31}
_BESIDE = {"filler", "year", "end", "start", "mid_year", "value", "date"}
_KINDS_BY_DAYS: dict[PeriodKind, range] = {
    "date": range(1, 2),
    "week": range(2, 15),
    "month": range(28, 32),
    "quarter": range(90, 93),
    "year": range(365, 367),
}
_UNKNOWN_WEEK = 99
_SPREADSHEET_DAYS = range(20_000, 70_000)
_FINANCIAL = re.compile(r"(\D+)(\d\d|\d{4})((?: ?[-–/] ?\d{2,4})?)")
_SHARED_LETTER = re.compile(
    rf"(?i)(?:{_YEAR}[-_ ]?)?{any_of('week_or_quarter')}[-_ ]?(?P<number>\d\d?)(?:[-_/ ]{_YEAR})?"
)


class Time(NamedTuple):
    year: int | None = None
    quarter: int | None = None
    month: int | None = None
    week: int | None = None
    day: int | None = None
    last_year: int | None = None
    """The end of a span such as 2015-2019, or of a season."""
    unknown: bool | None = None
    """As in "day not known"."""
    total: bool | None = None
    period: Period | None = None
    """Set by a format that knows its own calendar."""

    def joined(self, other: "Time") -> "Time":
        """What this one leaves open is taken from the other."""
        return Time(*(a if a is not None else b for a, b in zip(self, other, strict=True)))  # type: ignore[arg-type]

    @property
    def is_date(self) -> bool:
        return None not in (self.year, self.month, self.day)

    def as_date(self) -> date | None:
        """None unless it is a whole date of the calendar."""
        if self.year and self.month and self.day and _date(self.year, self.month, self.day):
            return date(self.year, self.month, self.day)
        return None


def bare(text: str) -> str:
    """Without a time of day or a footnote mark.

    >>> bare("*2020"), bare("2020 (p)"), bare("[2020]"), bare("2020-03-01T18:00:00")
    ('2020', '2020', '2020', '2020-03-01')
    """
    text = _CLOCK.sub("", _MARKS.sub("", text[:80])).strip()
    return _FLAG.sub("", text)


@lru_cache(maxsize=50_000, typed=True)
def time_of(label: Hashable, role: str = "", order: Order = "dmy") -> Time | None:
    """The role of its column says what a bare number counts.

    >>> time_of("2020-W53").week, time_of("1 januari")[2:5], time_of(3, "month").month
    (53, (1, None, 1), 3)
    """
    if isinstance(label, Time):
        return label
    if isinstance(label, Period):
        return Time(period=label)
    if isinstance(label, date):
        return _date(label.year, label.month, label.day)
    text = bare(str(label))
    if number := re.fullmatch(r"(\d{1,8})(?:[.,]0+)?", text, re.ASCII):
        return _from_number(int(number[1]), role)
    if (year := _FINANCIAL.fullmatch(text)) and "split_year" in senses_of(year[1]):
        return time_of(f"{_full_year(year[2])}{year[3]}", "year")
    if role == "date" and (shared := _SHARED_LETTER.fullmatch(text)):
        role = "week" if int(shared["number"]) > _LARGEST["quarter"] else role
    return _from_digits(text, role, order) or _from_range(text, order) or _from_words(text, role)


def units_left_open(labels: Iterable[Hashable], title: str = "") -> list[str]:
    """What labels such as T04 may count, judged from them all and from the title.

    >>> units_left_open(["T01", "T53"]), units_left_open(["2020T1"]), units_left_open(["Q1"])
    (['week'], ['quarter'], [])
    >>> units_left_open(["T01", "T04"]), units_left_open(["T1", "T9"], "Weekly deaths")
    (['quarter', 'week', 'month'], ['week'])
    """
    texts = (bare(label) for label in labels if isinstance(label, str))
    found = [match for text in texts if (match := _SHARED_LETTER.fullmatch(text))]
    if not found:
        return []
    largest = max(int(match["number"]) for match in found)
    units = [unit for unit in ("quarter", "week", "month") if largest <= _LARGEST[unit]]
    said = {sense for line in title.splitlines() for sense in senses_of(line)}
    named = [unit for unit in units if said & {unit, f"{unit}ly"}]
    years = {match[1] or match[3] for match in found}
    is_padded = any(len(match["number"]) > 1 for match in found)
    if "quarter" in units and (len(years) > 1 or not is_padded):
        return ["quarter", "week"] if named == ["week"] else ["quarter"]
    return named or units


def are_split_years(labels: Iterable[Hashable]) -> bool:
    """2010/11 is a month, unless the labels beside it are 2011/12 and 2012/13."""
    texts = [bare(label) for label in labels if isinstance(label, str)]
    found = [match for text in texts if (match := re.fullmatch(rf"{_YEAR}[-–/](\d\d)", text))]
    return len(found) > 1 and all((int(match[1]) + 1) % 100 == int(match[2]) for match in found)


def period_between(first: date, last: date) -> Period | None:
    """None for a length that is no day, week, month, quarter or year."""
    days = (last - first).days + 1
    kind = next((kind for kind, lengths in _KINDS_BY_DAYS.items() if days in lengths), None)
    return Period(first, last, kind) if kind else None


def _from_range(text: str, order: Order) -> Time | None:
    """The first day may leave its month and year to the last, as in "30 Dec - 5 Jan 2020"."""
    if not (match := _RANGE.fullmatch(text)):
        return None
    start, end = (time_of(part.strip(), "date", order) for part in match.groups())
    if start and end and start.year and start.month and not (start.day or end.day):
        is_year = (end.year, end.month) == (start.year + 1, start.month - 1)
        return Time(start.year, last_year=end.year) if is_year else None
    last = end.as_date() if end else None
    if not (start and start.day and last):
        return None
    year = start.year or last.year - ((start.month or last.month) > last.month)
    first = Time(year, month=start.month or last.month, day=start.day).as_date()
    period = period_between(first, last) if first else None
    return Time(period=period) if period else None


def _date(year: int, month: int, day: int) -> Time | None:
    try:
        date(year, month, day)
    except ValueError:
        return None
    return Time(year, month=month, day=day) if FIRST_YEAR <= year <= LAST_YEAR else None


def _part(unit: str, number: int, year: int | None = None) -> Time | None:
    if unit == "week" and number == _UNKNOWN_WEEK:
        return Time(year, unknown=True)
    if not (unit != "week") <= number <= _LARGEST[unit]:
        return None
    return Time(year)._replace(**{unit: number})  # type: ignore[arg-type]


def _from_number(number: int, role: str) -> Time | None:
    if FIRST_YEAR <= number <= LAST_YEAR:
        return Time(number)
    if role in _LARGEST and number < 100:
        return _part(role, number)
    if role == "date" and number < 100:
        return _part("day", number)
    if role in ("week", "month") and FIRST_YEAR <= number // 100 <= LAST_YEAR:
        return _part(role, number % 100, number // 100)
    if role in ("date", "day", "start", "end") and number in _SPREADSHEET_DAYS:
        return time_of(date(1899, 12, 30) + timedelta(number))
    return _date(number // 10_000, number // 100 % 100, number % 100) if number > 1e7 else None


def _from_digits(text: str, role: str, order: Order) -> Time | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return _date(int(match[1]), int(match[3] or match[5]), int(match[4] or match[6]))
    if match := DAY_OR_MONTH_FIRST.fullmatch(text):
        day, month = (match[1], match[3]) if order == "dmy" else (match[3], match[1])
        return _date(_full_year(match[4]), int(month), int(day))
    if match := re.fullmatch(rf"{_YEAR} ?[-–/] ?{_YEAR}", text):
        return Time(int(match[1]), last_year=int(match[2]))
    if match := re.fullmatch(rf"{_YEAR}[-–/_ ](\d\d?)", text):
        year, number = int(match[1]), int(match[2])
        if role == "week" or (number <= _LARGEST["month"] and role != "year"):
            return _part(role if role in ("week", "quarter") else "month", number, year)
        return Time(year, last_year=year + (number - year) % 100)
    if match := re.fullmatch(rf"(\d\d?)[./-]{_YEAR}", text):
        return _part("week" if role == "week" else "month", int(match[1]), int(match[2]))
    if match := re.fullmatch(r"(\d\d)\.(\d\d)\.", text):
        return _day_and_month(int(match[1]), int(match[2]))
    if match := re.fullmatch(rf"{_YEAR}({'|'.join(_CODED_UNITS)})(\d\d)", text):
        unit = role if match[2] in spellings(f"{role}_code") else _CODED_UNITS[match[2]]
        return Time(int(match[1])) if unit == "year" else _part(unit, int(match[3]), int(match[1]))
    if role == "week" and (match := re.fullmatch(rf"{_YEAR}-?[SW](\d\d)(?:-[17])?", text)):
        return _part("week", int(match[2]), int(match[1]))
    if role in _LARGEST and (match := re.fullmatch(r"[A-Za-z]{1,2}(\d\d?)", text)):
        return _part(role, int(match[1]))
    if match := re.fullmatch(rf"[A-Za-z]+[-_]{_YEAR}(\d\d)", text):
        return _from_number(int(match[1] + match[2]), role)
    return None


def _from_words(text: str, role: str) -> Time | None:
    senses = senses_of(text)
    if "unknown" in senses:
        return Time(unknown=True)
    if says_only(text, "total", "year", "week", "month", "time"):
        return Time(total=True)
    years, numbers, months, units = list[int](), list[int](), list[int](), list[str]()
    for term in terms_of(text):
        for word in term.text.split():
            if word.isdecimal():
                (years if re.fullmatch(_YEAR, word) else numbers).append(int(word))
            elif month := month_number(word):
                months.append(month)
            elif unit := _LETTER_UNITS.get(word) or _unit(term.senses):
                units.append(unit)
            elif "population" in term.senses or (
                word not in spellings("ordinal") and not term.senses & _BESIDE
            ):
                return None
    if len(years) > 1 or len(months) > 1 or (not years and {"year", "year_until"} <= senses):
        return None
    year = years[0] if years else None
    if months and role == "month" and numbers == months and re.match(r"\d\d?\D", text):
        return Time(year, month=months[0])  # the number in "03 March" only sorts it
    if months:
        return _in_month(year, months[0], numbers, role)
    if len(numbers) == 1 and units:
        return _part(role if role in _LARGEST else units[0], numbers[0], year)
    names_a_sex = set(words_of(text)) & spellings("male_in_heading", "female_in_heading")
    return Time(year) if year and not numbers and not names_a_sex else None


def _unit(senses: frozenset[str]) -> str | None:
    return next((unit for unit in _UNITS if unit in senses), None)


def _in_month(year: int | None, month: int, numbers: list[int], role: str) -> Time | None:
    if year is None and len(numbers) == 2:
        year, numbers = _full_year(str(numbers[1])), numbers[:1]
    if not numbers:
        return Time(year, month=month)
    if len(numbers) > 1:
        return None
    if year is None and (role == "month" or numbers[0] > _LARGEST["day"]):
        return Time(_full_year(str(numbers[0])), month=month) if numbers[0] < 100 else None
    return _date(year, month, numbers[0]) if year else _day_and_month(numbers[0], month)


def _day_and_month(day: int, month: int) -> Time | None:
    return Time(month=month, day=day) if _date(2000, month, day) else None


def _full_year(digits: str) -> int:
    return int(digits) if len(digits) > 2 else int(digits) + (2000 if int(digits) < 69 else 1900)
