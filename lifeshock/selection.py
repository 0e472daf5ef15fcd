"""What the user chose, read in one place from a URL, an API query or the command line."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from datetime import date
from difflib import get_close_matches
from typing import Any
from urllib.parse import urlencode

from core.baseline import Baseline
from core.conversion import HIGHEST_EPSILON, LOWEST_EPSILON
from core.errors import LifeshockError
from core.payll import AgePattern
from core.rolling import LONGEST_WINDOW
from core.series_context import PayllChoice
from core.simulation import AGE_STRUCTURES, SCENARIOS
from core.standards import STANDARDS
from core.types import RULES, SEXES, Rule, Sex

TABS = ("shock", "averages", "within", "compare", "learn", "data")
LESSONS = ("story", "sandbox", "converter", "glossary")
PAYLL_NAMES = ("auto", "covid", "excess", "proportional")
PAGE_KEYS = (
    *("tab", "years", "places", "quarter", "open", "lesson", "step"),
    *("age_structure", "scenario", "size", "present", "epsilon", "yll", "e0_loss", "to_age"),
)
"""They change what the page shows, and nothing in a briefing."""
STORY_STEPS = 5
MOST_PLACES = 8
_LONGEST_TEXT = 2000
_LONGEST_RANGE = 30


@dataclass(frozen=True)
class Selection:
    """Field names are the keys of the URL and the API. None means "what suits the data"."""

    country: str = ""
    sex: Sex = "both"
    baseline: Baseline | None = None
    shock: int | None = None
    trend: bool = False
    rule: Rule = "exact"
    against: str = ""
    against_sex: Sex | None = None
    standard: str = "who"
    # Within the year
    series: str = ""
    window: int = 7
    payll: str | float = "auto"
    pattern: str = ""
    expected_deaths: float | None = None
    life_table: str = ""
    start: date | None = None
    end: date | None = None
    # Conversions
    epsilon: float = 0.1
    yll: float | None = None
    e0_loss: float | None = None
    to_age: int = 75
    # The page alone
    tab: str = "shock"
    years: tuple[int, int] | None = None
    places: tuple[str, ...] = ()
    quarter: str = ""
    open: tuple[str, ...] = ()
    lesson: str = "story"
    step: int = 1
    age_structure: str = "old"
    scenario: str = "covid"
    size: int = 20
    present: bool = False

    @classmethod
    def parse(cls, given: Mapping[str, str], *, strict: bool = True) -> "Selection":
        """Read texts by key. Unless `strict`, keys that mean nothing here are passed over.

        >>> Selection.parse({"baseline": "2010-2019", "trend": "1"}).query
        'sex=both&baseline=2010-2019&trend=1'
        """
        values: dict[str, Any] = {}
        for key, text in given.items():
            if key not in _PARSERS:
                if strict:
                    close = get_close_matches(key[:40], _PARSERS, n=1)
                    remedy = f"did you mean {close[0]}?" if close else "leave it out."
                    raise LifeshockError(f"There is no parameter {key[:40]!r}: {remedy}")
            elif len(text) > _LONGEST_TEXT or not text.isprintable():
                raise LifeshockError(f"The value of {key} is too long or garbled: type it again.")
            elif text.strip():
                values[key] = _PARSERS[key](key, text.strip())
        if values.get("trend") and "baseline" in values:
            values["baseline"] = replace(values["baseline"], trend=True)
        if "yll" in values and "e0_loss" in values:
            raise LifeshockError("Convert one figure at a time: give yll or e0_loss, not both.")
        return cls(**values)

    @property
    def params(self) -> dict[str, str]:
        """The texts that `parse` turns back into this selection, without the defaults."""
        changed = (f.name for f in fields(self) if getattr(self, f.name) != f.default)
        return {key: self.text(key) for key in sorted({"sex", *changed}, key=list(_PARSERS).index)}

    @property
    def query(self) -> str:
        return urlencode(self.params, safe=":,/")

    def text(self, key: str) -> str:
        value = getattr(self, key)
        if isinstance(value, Baseline):
            return value.text
        if isinstance(value, tuple):
            return ("-" if key == "years" else ";").join(map(str, value))
        if isinstance(value, bool):
            return str(int(value))
        return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)

    def link(self, **changes: Any) -> str:
        if isinstance(changes.get("baseline"), Baseline):
            changes["trend"] = changes["baseline"].trend
        return f"?{replace(self, **changes).query}"

    @property
    def payll_choice(self) -> PayllChoice:
        if self.pattern and self.payll == "auto":
            return AgePattern.parse(self.pattern)
        return self.payll  # type: ignore[return-value]  # `parse` admits PAYLL_NAMES only

    def dates(self, year: int) -> tuple[date, date]:
        start, end = self.start or date(year, 1, 1), self.end or date(year, 12, 31)
        if end.year - start.year > _LONGEST_RANGE:
            raise LifeshockError(f"The dates span over {_LONGEST_RANGE} years: narrow them.")
        return start, end


_Parser = Callable[[str, str], Any]


def _refusal(key: str, text: str, wanted: str) -> LifeshockError:
    return LifeshockError(f"{text[:40]!r} is no value for {key}: give {wanted}.")


def _free_text(key: str, text: str) -> str:
    return text


def _one_of(*choices: str) -> _Parser:
    def parse(key: str, text: str) -> str:
        if text.lower() not in choices:
            raise _refusal(key, text, f"{', '.join(choices[:-1])} or {choices[-1]}")
        return text.lower()

    return parse


def _number(low: float, high: float, kind: type = float, wanted: str = "") -> _Parser:
    def parse(key: str, text: str) -> Any:
        try:
            value = kind(text) if text.isascii() else math.nan
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            whole = "whole " if kind is int else ""
            raise _refusal(key, text, wanted or f"a {whole}number from {low:g} to {high:,.0f}")
        return value

    return parse


def _flag(key: str, text: str) -> bool:
    return _one_of("1", "0", "true", "false")(key, text) in ("1", "true")


def _date(key: str, text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 1000 <= day.year <= 2999:
        raise _refusal(key, text, "a date such as 2020-03-01")
    return day


def _year_range(key: str, text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{4})-([0-9]{4})", text)
    if not match or match[1] > match[2]:
        raise _refusal(key, text, "a range such as 1990-2020")
    return int(match[1]), int(match[2])


def _list(longest: int) -> _Parser:
    def parse(key: str, text: str) -> tuple[str, ...]:
        items = tuple(dict.fromkeys(item.strip() for item in text.split(";") if item.strip()))
        if len(items) > longest:
            raise _refusal(key, text, f"at most {longest}")
        return items

    return parse


def _payll(key: str, text: str) -> Any:
    wanted = f"years from 0.1 to 100, or one of {', '.join(PAYLL_NAMES)}"
    return (
        text.lower() if text.lower() in PAYLL_NAMES else _number(0.1, 100, float, wanted)(key, text)
    )


def _pattern(key: str, text: str) -> str:
    AgePattern.parse(text)
    return text


_PARSERS: dict[str, _Parser] = {
    "country": _free_text,
    "sex": _one_of(*SEXES),
    "baseline": lambda key, text: Baseline.parse(text),
    "shock": _number(1000, 2999, int, "a year such as 2020"),
    "trend": _flag,
    "rule": _one_of(*RULES),
    "against": _free_text,
    "against_sex": _one_of(*SEXES),
    "standard": _one_of(*STANDARDS, "mean"),
    "series": _free_text,
    "window": _number(1, LONGEST_WINDOW, int),
    "payll": _payll,
    "pattern": _pattern,
    "expected_deaths": _number(1, 1e9),
    "life_table": _free_text,
    "start": _date,
    "end": _date,
    "epsilon": _number(LOWEST_EPSILON, HIGHEST_EPSILON),
    "yll": _number(-1e12, 1e12, float, "a number of years"),
    "e0_loss": _number(-100, 100),
    "to_age": _number(1, 120, int),
    "tab": _one_of(*TABS),
    "years": _year_range,
    "places": _list(MOST_PLACES),
    "quarter": _free_text,
    "open": _list(30),
    "lesson": _one_of(*LESSONS),
    "step": _number(1, STORY_STEPS, int),
    "age_structure": _one_of(*AGE_STRUCTURES),
    "scenario": _one_of(*SCENARIOS),
    "size": _number(0, 100, int),
    "present": _flag,
}
KEYS = tuple(_PARSERS)
