"""One axis of a figure: its kind, its range, its ticks, and where a value falls on it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifeshock.charts.plot import Json
from lifeshock.drawing import lettering, ticks

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_PADDING = 0.05
_TICK_ROOM = {"x": 5.0, "y": 2.2}  # the least distance between ticks, in font sizes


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
            low, high = self.numbers(given)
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
        found = ticks.round_step(abs(self.high - self.low), most_ticks)
        return max(found, 1) if self.layout.get("tickformat") in ("d", ",d") else found

    def ticks(self, size: float) -> list[ticks.Tick]:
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
                v if isinstance(v, str) else ticks.written(v, v or 1, form) for v in values
            ]
            return list(zip(self.numbers(values), map(str, texts), strict=True))
        if self.kind == "category":
            return [(place, str(name)) for name, place in self.categories.items()]
        if self.kind == "date":
            return ticks.dates(low, high, 1.4 * self._most_ticks(size))
        return ticks.numbers(low, high, self.step(size), form)
