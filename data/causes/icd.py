"""Sets of ICD-10 codes, read from and written as text such as `I00-I09, I11, I20-I51`."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from string import ascii_uppercase

_PER_LETTER = 1000  # a hundred categories, each with ten subdivisions
# Registers pad a code to a fixed length, and may add a fifth character of their own.
_SUBDIVISION = r"(?:[. ]?(\d)[\dA-Z]?|\.?X)?(?:[.X_-]*(?![\w\s]))? ?[*†‡+!]?"
_CODE = rf"[*†]?([A-Z])(\d\d){_SUBDIVISION}"
_RANGE_END = rf"[*†]?([A-Z]?)(\d\d){_SUBDIVISION}"
_ASTERISK_CODE = re.compile(r"(?<=[†‡+]) ?[A-Z]\d\d[\d.X-]*\*")
_ONLY_IN_ICD9 = re.compile(r"E(8[12]|9[1-9])\d")
_EXCEPT = re.compile(r",? \(?(?i:except|excl(?:uding|\.)?|without|ohne|sauf|excepto) ")
_ITEM = re.compile(rf"{_CODE}(?:\s*(?:[-–—‐]|to|bis)\s*{_RANGE_END})?")
_SEPARATOR = re.compile(r"\s*(?:[,;/&]|[_+](?= ?\*?[A-Z])|\band\b)\s*|(?<=\d)\s+(?=\*?[A-Z]\d)")


@dataclass(frozen=True)
class Codes:
    """A set of four-character codes, held as one bit for each.

    >>> Codes.parse("I20-I25") <= Codes.parse("I00-I99")
    True
    >>> str(Codes.parse("U07") - Codes.parse("U070"))
    'U07.1-U07.9'
    """

    bits: int = 0

    @classmethod
    def parse(cls, text: str) -> "Codes":
        """The codes that `text` lists, or none if it holds anything else.

        Of a dagger code and its asterisk code, the first is the underlying cause.

        >>> [str(Codes.parse(text)) for text in ("I10X", "C61--", "W1909", "G30.1† F00.1*", "E950")]
        ['I10', 'C61', 'W19.0', 'G30.1', '']
        """
        text, *excepted = _EXCEPT.split(text.strip(), maxsplit=1)
        if excepted:
            return cls.parse(text) - less if (less := cls.parse(excepted[0].rstrip(")"))) else less
        if _ONLY_IN_ICD9.search(text):
            return cls()
        bits = 0
        for item in _SEPARATOR.split(_ASTERISK_CODE.sub("", text)):
            match = _ITEM.fullmatch(item)
            if not match:
                return cls()
            letter, category, digit, end_letter, end_category, end_digit = match.groups()
            first = _position(letter, category, digit or "0")
            if end_category:
                last = _position(end_letter or letter, end_category, end_digit or "9")
            else:
                last = _position(letter, category, digit or "9")
            if last < first:
                return cls()
            bits |= (1 << last + 1) - (1 << first)
        return cls(bits)

    def __len__(self) -> int:
        return self.bits.bit_count()

    def __bool__(self) -> bool:
        return self.bits != 0

    def __and__(self, other: "Codes") -> "Codes":
        return Codes(self.bits & other.bits)

    def __or__(self, other: "Codes") -> "Codes":
        return Codes(self.bits | other.bits)

    def __sub__(self, other: "Codes") -> "Codes":
        return Codes(self.bits & ~other.bits)

    def __le__(self, other: "Codes") -> bool:
        return self.bits & other.bits == self.bits

    def __str__(self) -> str:
        return ", ".join(_written(first, end - 1) for first, end in self._runs())

    def categories(self) -> list[str]:
        """The three-character categories that it touches.

        >>> Codes.parse("I20-I21, U07.1").categories()
        ['I20', 'I21', 'U07']
        """
        tens = (at for first, end in self._runs() for at in range(first - first % 10, end, 10))
        return [_written(at, at + 9) for at in dict.fromkeys(tens)]

    def _runs(self) -> list[tuple[int, int]]:
        return [run.span() for run in re.finditer("1+", f"{self.bits:b}"[::-1])]


NO_CODES = Codes()


def _position(letter: str, category: str, digit: str) -> int:
    return ascii_uppercase.index(letter) * _PER_LETTER + int(category + digit)


def _written(first: int, last: int) -> str:
    start, end = (
        f"{ascii_uppercase[at // _PER_LETTER]}{at % _PER_LETTER / 10:04.1f}" for at in (first, last)
    )
    if start.endswith("0") and end.endswith("9"):
        start, end = start[:3], end[:3]
    return start if start == end else f"{start}-{end}"


@cache
def rows_of(name: str) -> tuple[dict[str, str], ...]:
    """One of the lists of causes."""
    text = files("data.causes").joinpath("lists", f"{name}.csv").read_text(encoding="utf-8")
    return tuple(csv.DictReader(text.splitlines()))
