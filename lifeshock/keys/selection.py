"""The table of keys: what a user can choose, in a URL, an API query, flags or Python alike."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields, replace
from datetime import date
from difflib import get_close_matches
from functools import cache
from typing import Any, Literal, Self
from urllib.parse import urlencode

from core.baselines.years import Baseline
from core.dated.rolling import LONGEST_WINDOW
from core.errors import LifeshockError
from core.mortality.age_pattern import AgePattern
from core.mortality.standards import STANDARDS
from core.notes import Note
from core.scenarios.conversion import HIGHEST_EPSILON, LOWEST_EPSILON
from core.span import Span
from core.types import RULES, SEXES, Rule, Sex
from data.causes.folding import GROUPINGS, Grouping
from lifeshock.keys.kinds import (
    DAY,
    SWITCH,
    YEARS,
    Key,
    Kind,
    flag_of,
    free_text,
    key,
    number,
    one_of,
    several,
)
from lifeshock.keys.writing import plain_years, readings

AUTO: Literal["auto"] = "auto"
_LONGEST_TEXT = 2000
_MOST_PLACES = 8
_UNUSUAL_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f]")
_COUNTS = {"expected_deaths": "expected deaths", "yll": "years of life lost"}
_PAYLL_NAMES = ("auto", "covid", "excess", "proportional")
_PAYLL_YEARS = number(0.1, 100, "YEARS")

_PLACE = free_text("PLACE")
_BASELINE = Kind(
    lambda text: AUTO if text.lower() == AUTO else Baseline.parse(plain_years(text)),
    "auto, a year or a range of years",
    "auto|YEARS",
    "int | str",
)
_PAYLL = Kind(
    lambda text: text.lower() if text.lower() in _PAYLL_NAMES else _PAYLL_YEARS.read(text),
    f"years from 0.1 to 100, or one of {', '.join(_PAYLL_NAMES)}",
    "YEARS|covid|excess|proportional",
    "float | str",
)
_PATTERN = Kind(lambda text: AgePattern.parse(text) and text, "", "TEXT|FILE", "str | Path")


@dataclass(frozen=True)
class Selection:
    """Each field is a key. None and "" mean "what suits the data"."""

    country: str = key(
        "",
        _PLACE,
        "A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place "
        "of your own data, or else the United States.",
    )
    sex: Sex = key("both", one_of(*SEXES), "The default is both sexes together.")
    baseline: Baseline | Literal["auto"] | None = key(
        None,
        _BASELINE,
        "The years that stand for no shock: auto, 2019, 2015-2019 pooled, or 2015-2019,2024 with "
        "a gap. The default is auto on the page and in Python, and the year before the shock in "
        "flags and the API.",
    )
    shock: Span | None = key(
        None,
        YEARS,
        "The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last "
        "year with data; the page opens your own data at their latest year.",
    )
    trend: bool = key(False, SWITCH, "Carry the trend of the baseline years on to the shock.")
    rule: Rule = key("exact", one_of(*RULES), "The rule for years of life lost; exact by default.")
    against: str = key(
        "", _PLACE, "Take the baseline from another place, by default in the same year."
    )
    against_sex: Sex | None = key(
        None, one_of(*SEXES), "Take the baseline from another sex, by default in the same year."
    )
    standard: str = key(
        "who",
        one_of(*STANDARDS, "mean"),
        "The standard population; who by default, and mean is that of the loaded life tables.",
    )
    open_group: Literal["extended", "given"] = key(
        "extended",
        one_of("extended", "given"),
        "A last age group that starts below 95 is spread over single ages, unless this is given.",
    )
    grouping: Grouping = key(
        "groups",
        one_of(*GROUPINGS),
        "How causes of death are listed: in plain groups (the default), by ICD-10 chapter, or as "
        "in the source's own list.",
    )
    by: Literal["cause", "age", "year"] = key(
        "cause",
        one_of("cause", "age", "year"),
        "One row for each cause (the default), or for each cause and age, or cause and year.",
    )
    series: str = key(
        "",
        free_text("NAME"),
        "Which dated deaths to use: a source (jhu), a cause (all, covid, heart), a file's name, "
        "or a place that borrows this one's life table.",
    )
    window: int = key(
        7,
        number(1, LONGEST_WINDOW, "DAYS", int),
        "The days in a window; 7 by default, and a multiple of 7 for weekly data.",
    )
    payll: str | float = key(
        "auto",
        _PAYLL,
        "The years of life that one of the shock's deaths costs, or the way to find them. The "
        "default suits the series.",
    )
    pattern: str = key(
        "",
        _PATTERN,
        "Death rates by age for the PAYLL, as in 0:1,45:30,65:400 or age:female/male. The command "
        "and Python also take a file with the columns age and rate.",
    )
    expected_deaths: float | None = key(
        None, number(1, 1e9, "PER_YEAR"), "The deaths from all causes to expect in a year."
    )
    life_table: str = key(
        "", _PLACE, "The place whose life table a series borrows; by default its country."
    )
    start: date | None = key(None, DAY, "The first day; by default 1 January of the shock.")
    end: date | None = key(None, DAY, "The last day; by default 31 December of the shock.")
    competing_risks: bool = key(
        False,
        SWITCH,
        "With reported deaths from one cause, take those killed out of the population at risk.",
    )
    places: tuple[str, ...] = key(
        (), several(_MOST_PLACES, "PLACES"), "Other places to show beside it, as in ESP;ITA."
    )
    quarter: str = key(
        "", free_text("QUARTER"), "The quarter to rank, as in 2020-Q2; by default the worst."
    )
    epsilon: float = key(
        0.1,
        number(LOWEST_EPSILON, HIGHEST_EPSILON, "SHARE"),
        "The rise in all death rates to convert; 0.1 by default.",
    )
    yll: float | None = key(
        None,
        number(-1e12, 1e12, "YEARS", wanted="a number of years"),
        "Convert these years of life lost.",
    )
    e0_loss: float | None = key(
        None, number(-100, 100, "YEARS"), "Convert this loss of life expectancy."
    )
    to_age: int = key(
        75,
        number(1, 120, "AGE", int),
        "The age up to which potential years of life lost are counted; 75 by default.",
    )

    @classmethod
    @cache
    def table(cls) -> dict[str, Key]:
        return {field.name: field.metadata["key"] for field in fields(cls)}

    @classmethod
    def parse(cls, given: Mapping[str, str], *, strict: bool = True) -> Self:
        """Read texts by key. Unless `strict`, keys that mean nothing here are passed over.

        >>> Selection.parse({"baseline": "2010-2019", "trend": "1"}).query
        'sex=both&baseline=2010-2019&trend=1'
        """
        keys, values = cls.table(), dict[str, Any]()
        for name, typed in given.items():
            text = _UNUSUAL_SPACE.sub(" ", typed)
            if name not in keys:
                if strict:
                    close = get_close_matches(name[:40], keys, n=1)
                    remedy = f"did you mean {close[0]}?" if close else "leave it out."
                    raise LifeshockError(f"There is no parameter {name[:40]!r}: {remedy}")
            elif len(text) > _LONGEST_TEXT or not text.isprintable():
                raise LifeshockError(f"The value of {name} is too long or garbled: type it again.")
            elif text.strip():
                values[name] = keys[name].read(name, text.strip())
        if values.get("trend") and isinstance(values.get("baseline"), Baseline):
            values["baseline"] = replace(values["baseline"], model="trend")
        if "yll" in values and "e0_loss" in values:
            raise LifeshockError("Convert one figure at a time: give yll or e0_loss, not both.")
        return cls(**values)

    @property
    def chosen(self) -> list[str]:
        """The keys that are not at their defaults."""
        defaults = type(self)
        return [name for name, value in vars(self).items() if value != getattr(defaults, name)]

    @property
    def misreadable(self) -> list[Note]:
        """Warnings on counts whose decimal point may have been meant to group thousands."""
        both = {what: readings(self.text(name)) for name, what in _COUNTS.items()}
        return [
            Note(f"{what} read", f"The {what} are read as {ways[1]}, not as {ways[0]}.", "warning")
            for what, ways in both.items()
            if len(ways) > 1
        ]

    @property
    def is_gap(self) -> bool:
        """The baseline is another place or sex, not the place's own past."""
        return bool(self.against or self.against_sex)

    def automatic_by_default(self) -> Self:
        """For the page and Python. Flags and the API keep the year before as their default."""
        return self if self.baseline or self.trend else replace(self, baseline=AUTO)

    def changed(self, **keys: Any) -> Self:
        """As `replace`, which takes ten times as long and is called for each of many places."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), **keys)
        return other

    def only(self, names: Collection[str]) -> "Selection":
        """These keys as they are, and all others at their defaults."""
        return Selection(**{name: getattr(self, name) for name in names})

    def flags(self) -> list[str]:
        """The words of a command line that choose this selection."""
        words = []
        for name, text in self.params.items():
            words += [flag_of(name)] if self.table()[name].kind is SWITCH else [flag_of(name), text]
        return words

    @property
    def params(self) -> dict[str, str]:
        """The texts that `parse` turns back into this selection."""
        shown = {"sex", *self.chosen}
        return {name: self.text(name) for name in self.table() if name in shown}

    @property
    def query(self) -> str:
        return urlencode(self.params, safe=":,/")

    def text(self, name: str) -> str:
        value = getattr(self, name)
        if isinstance(value, Baseline | Span):
            return value.text
        if isinstance(value, tuple):
            return ";".join(value)
        if isinstance(value, bool):
            return str(int(value))
        return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
