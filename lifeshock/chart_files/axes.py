"""One axis of a figure: its kind, its range, its ticks, and where a value lies on it.

A date is a number of days since 1970, and a value on a log scale is its power of ten.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from lifeshock.chart_files import lettering
from lifeshock.charts.plot import Json
from lifeshock.text import words

Tick = tuple[float, str]
EPOCH = date(1970, 1, 1)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240)
_FORMAT = re.compile(r"(?P<sign>\+?)(?P<comma>,?)(?:\.(?P<digits>\d))?~?(?P<kind>[a-z%]?)")

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_PADDING = 0.05
_TICK_ROOM = {"x": 5.0, "y": 2.2}  # the least distance between ticks, in font sizes


def round_step(span: float, most: float) -> float:
    """
    >>> round_step(7.3, 5), round_step(0.4, 5)
    (2.0, 0.1)
    """
    rough = span / max(most, 1)
    unit = 10.0 ** math.floor(math.log10(rough))
    return next(factor * unit for factor in (1, 2, 5, 10) if factor * unit >= rough * 0.999)


def written(value: float, step: float, form: str) -> str:
    """In one of the d3 formats that the charts use. Thousands are written out, with no k or M.

    >>> written(2020, 5, "d"), written(0.25, 0.05, "+.0%"), written(-15000, 5000, "")
    ('2020', '+25\\xa0%', '−15,000')
    """
    found = _FORMAT.fullmatch(form)
    sign, comma, digits, kind = found.groups() if found else ("", "", None, "")
    scale = 100 if kind == "%" else 1
    needed = len(f"{step * scale:.8f}".rstrip("0").partition(".")[2])
    places = max(needed, int(digits) if digits and kind in ("f", "%") else 0)
    text = words.number(value * scale, places, signed=bool(sign))
    if not comma and (kind in ("d", "f") or (step < 100 and 1500 < value < 2500)):
        text = text.replace(",", "")  # years
    return f"{text}\u00a0%" if kind == "%" else text


def numbers(low: float, high: float, step: float, form: str) -> list[Tick]:
    start, end = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    values = [count * step for count in range(start, end + 1)]
    return [(value, written(value, step, form)) for value in values]


def dates(low: float, high: float, most: float) -> list[Tick]:
    """The year stands under the first tick that it has.

    >>> [text for _, text in dates(18262, 18700, 5)]
    ['Jan<br>2020', 'Apr', 'Jul', 'Oct', 'Jan<br>2021']
    """
    first, last = (EPOCH + timedelta(days) for days in (math.ceil(low), math.floor(high)))
    months = (high - low) / 30.44
    if months < 3:
        step = max(1, math.ceil((high - low) / max(most, 1)))
        days = [first + timedelta(count) for count in range(0, (last - first).days + 1, step)]
        named = [(day, f"{day.day} {day:%b}") for day in days]
    else:
        step = next((s for s in _MONTH_STEPS if months / s <= most), _MONTH_STEPS[-1])
        counts = range(12 * first.year, 12 * last.year + 12)
        days = [date(count // 12, count % 12 + 1, 1) for count in counts if count % step == 0]
        named = [(day, f"{day:%b}" if step < 12 else "") for day in days if first <= day <= last]
    ticks, year = [], None
    for day, name in named:
        lines = [name, str(day.year) if day.year != year else ""]
        ticks.append((float((day - EPOCH).days), "<br>".join(filter(None, lines))))
        year = day.year
    return ticks


def coordinates(trace: Json, letter: str) -> list[Any]:
    """The rows and columns of a heat map count from 0 where it does not name them."""
    if letter in trace:
        return list(trace[letter])
    return list(range(len(trace["z"] if letter == "y" else trace["z"][0])))


@dataclass
class Axis:
    letter: str
    layout: Json
    given: Sequence[Any]
    """The values that the traces put on it, as the figure has them."""
    low: float = 0
    high: float = 1
    start: float = 0
    """The pixel of `low`."""
    end: float = 1
    slots: Sequence[float] = ()
    """Rising values that stand evenly apart, as the categories of an Office chart do."""

    @cached_property
    def kind(self) -> str:
        first = next((value for value in self.given if value is not None), 0)
        guess = "linear" if not isinstance(first, str) else "category"
        return str(self.layout.get("type", "date" if _DATE.match(str(first)) else guess))

    @cached_property
    def categories(self) -> dict[Any, int]:
        names = dict.fromkeys(self.given)
        return {name: place for place, name in enumerate(names)}

    @property
    def title(self) -> str:
        title = self.layout.get("title") or ""
        return str(title.get("text", "") if isinstance(title, dict) else title)

    def number(self, value: Any) -> float:
        """NaN for a gap."""
        if value is None:
            return math.nan
        if self.kind == "category" and value in self.categories:
            return self.categories[value]
        if self.kind == "date":
            moment = np.datetime64(value, "ms") if isinstance(value, str) else np.float64(value)
            return float(moment.astype(float)) / 86_400_000
        if self.kind == "log":
            return math.log10(value) if value > 0 else math.nan
        return float(value)

    def numbers(self, values: Sequence[Any]) -> list[float]:
        return [self.number(value) for value in values]

    def fit(self, tight: Sequence[float], padded: Sequence[float]) -> None:
        """The range that the figure gives, or else one with room around the `padded` values."""
        given = self.layout.get("range")
        known = [value for value in (*tight, *padded) if math.isfinite(value)] or [0.0]
        low, high = min(known), max(known)
        if self.layout.get("rangemode") == "tozero":
            low, high = min(low, 0), max(high, 0)
        room = _PADDING * (high - low) or 1.0
        loose = [value for value in padded if math.isfinite(value)]
        if loose or low == high:
            stays = low == 0 and (0 in tight or self.layout.get("rangemode") == "tozero")
            low = low if stays else min(low, min(loose, default=low) - room)
            high = max(high, max(loose, default=high) + room)
        if given and given[0] != given[1]:
            low, high = given if self.kind == "log" else self.numbers(given)
        self.low, self.high = low, high

    def pixel(self, number: float) -> float:
        share = (number - self.low) / (self.high - self.low)
        if self.slots:
            place = float(np.interp(number, self.slots, range(len(self.slots))))
            share = (place + 0.5) / len(self.slots)
            share = share if self.low < self.high else 1 - share
        return self.start + share * (self.end - self.start)

    def holds(self, number: float) -> bool:
        slack = 1e-9 * abs(self.high - self.low)
        return min(self.low, self.high) - slack <= number <= max(self.low, self.high) + slack

    def step(self, size: float) -> float:
        """Between the ticks of a linear axis."""
        step = self.layout.get("dtick")
        return step if isinstance(step, int | float) else self.step_for(self._most_ticks(size))

    def step_for(self, most_ticks: float) -> float:
        found = round_step(abs(self.high - self.low), most_ticks)
        return max(found, 1) if self.layout.get("tickformat") in ("d", ",d") else found

    def ticks(self, size: float) -> list[Tick]:
        """For labels of this font size, as many as have room."""
        found = [tick for tick in self._all_ticks(size) if self.holds(tick[0])]
        if len(found) < 2:
            return found
        apart = abs(self.pixel(found[-1][0]) - self.pixel(found[0][0])) / (len(found) - 1)
        if self.letter == "y":
            two_lines_fit = apart >= 2 * size * lettering.LINE_HEIGHT
            return found if two_lines_fit else [(at, t.replace("<br>", " ")) for at, t in found]
        widest = max(lettering.extent(lettering.from_markup(text), size)[0] for _, text in found)
        return found[:: math.ceil((widest + size / 2) / max(apart, 1))]

    def _most_ticks(self, size: float) -> float:
        most = max(abs(self.end - self.start) / (_TICK_ROOM[self.letter] * size), 3)
        return float(min(most, self.layout.get("nticks") or 8))

    def _all_ticks(self, size: float) -> list[tuple[float, str]]:
        (low, high), form = sorted((self.low, self.high)), self.layout.get("tickformat", "")
        if "tickvals" in self.layout:
            values = self.layout["tickvals"]
            texts = self.layout.get("ticktext") or [
                v if isinstance(v, str) else written(v, v or 1, form) for v in values
            ]
            return list(zip(self.numbers(values), map(str, texts), strict=True))
        if self.kind == "category":
            return [(place, str(name)) for name, place in self.categories.items()]
        if self.kind == "date":
            return dates(low, high, 1.4 * self._most_ticks(size))
        ticks = numbers(low, high, self.step(size), form)
        if self.kind == "log":
            return [(power, written(10.0**power, 10.0**power, ",")) for power, _ in ticks]
        return ticks
