"""One calendar year, or several in a row."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from core.errors import LifeshockError


@dataclass(frozen=True)
class Span:
    first: int
    last: int

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise LifeshockError(
                f"The years {self.text} run backwards: write {self.last}-{self.first}."
            )

    @classmethod
    def of(cls, year: int) -> "Span":
        return cls(year, year)

    @classmethod
    def parse(cls, text: str) -> "Span":
        """
        >>> Span.parse("2020-2022").label, Span.parse("1918").years
        ('2020–2022', range(1918, 1919))
        """
        match = re.fullmatch(r"\s*([12][0-9]{3})\s*(?:[-–]\s*([12][0-9]{3})\s*)?", text)
        if not match:
            raise LifeshockError(
                f"{text[:40]!r} is not a year or a range of years: write 2020 or 2020-2022."
            )
        return cls(int(match[1]), int(match[2] or match[1]))

    @property
    def years(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def several(self) -> bool:
        return self.last > self.first

    @property
    def text(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"

    @property
    def label(self) -> str:
        return self.text.replace("-", "–")


def runs(years: Iterable[int]) -> list[Span]:
    """The unbroken stretches among these years, in order."""
    ends: list[list[int]] = []
    for year in sorted(map(int, years)):
        if ends and year == ends[-1][1] + 1:
            ends[-1][1] = year
        else:
            ends.append([year, year])
    return [Span(first, last) for first, last in ends]


def spans(years: Iterable[int]) -> str:
    """Write years as runs.

    >>> spans([1912, 1913, 1919])
    '1912–1913, 1919'
    """
    return ", ".join(run.label for run in runs(years))


def day_in_words(day: date) -> str:
    """
    >>> day_in_words(date(2020, 4, 5))
    '5 April 2020'
    """
    return f"{day.day} {day:%B %Y}"
