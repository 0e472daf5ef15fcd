"""ICD-9 codes such as `390-459` and `E810-E825`, and the nearest codes of ICD-10."""

import re
from collections.abc import Collection
from functools import cache, lru_cache

from data.causes.icd import NO_CODES, Codes, rows_of

_CODE = r"(E ?)?(\d{1,3})(?:\.?(\d)\d?|\.?[X-]|\.)?"
_ITEM = re.compile(rf"{_CODE}(?:\s*(?:[-–—‐]|TO|BIS)\s*{_CODE})?")
_SEPARATOR = re.compile(r"\s*(?:[,;_/&+]|\bAND\b)\s*")
_FIRST_EXTERNAL, _EXTERNAL_SHIFT = 800, 200  # E800 follows 999
_FEWEST_CHAPTERS = 2


@lru_cache(maxsize=20_000)
def parse(text: str) -> Codes:
    """One bit for each four-digit code; none if `text` holds anything else.

    These sets compare with each other only: `in_icd10` gives one that compares with any.
    """
    bits = 0
    for item in _SEPARATOR.split(text.strip().upper().strip("*†")):
        if not (match := _ITEM.fullmatch(item.strip("*†"))):
            return NO_CODES
        letter, category, digit, end_letter, end_category, end_digit = match.groups()
        if not end_category:
            end_category, end_digit = category, digit
        first = _position(letter, category, digit or "0")
        last = _position(end_letter or letter, end_category, end_digit or "9")
        if not 0 <= first <= last:
            return NO_CODES
        bits |= (1 << last + 1) - (1 << first)
    return Codes(bits)


def _position(letter: str | None, category: str, digit: str) -> int:
    if letter and int(category) < _FIRST_EXTERNAL:
        return -1
    return (int(category) + _EXTERNAL_SHIFT * bool(letter)) * 10 + int(digit)


@lru_cache(maxsize=20_000)
def in_icd10(codes: Codes) -> Codes:
    """Those of every section that it touches, and of every chapter that it holds.

    >>> [str(in_icd10(parse(text))) for text in ("250", "E950-E959", "390-459", "4109")]
    ['E10-E14', 'X60-X84', 'I00-I99', 'I21-I22']
    """
    found = [new for old, new in _pairs("icd9") if old & codes]
    found += [new for old, new in _pairs("icd9_chapters") if old <= codes]
    bits = 0
    for part in found:
        bits |= part.bits
    return Codes(bits)


@cache
def _pairs(name: str) -> list[tuple[Codes, Codes]]:
    return [(parse(row["icd9"]), Codes.parse(row["codes"])) for row in rows_of(name)]


def is_all(codes: Codes) -> bool:
    return any(codes >= parse(f"001-799, {injuries}") for injuries in ("800-999", "E800-E999"))


def is_surely_external(text: str) -> bool:
    """E880 is a fall in ICD-9 and E88.0 in ICD-10, but E810 and E950 have one meaning only."""
    return text.upper().startswith("E") and bool(parse(text)) and not Codes.parse(text.upper())


def are_typical(texts: Collection[str]) -> bool:
    """Whether these codes show the revision by themselves, unlike the numbers of an own list."""
    listed = {parse(text) for text in texts}
    if any(map(is_surely_external, texts)):
        return True
    if sum(old in listed for old, _ in _pairs("icd9_chapters")) >= _FEWEST_CHAPTERS:
        return True
    common, unassigned = ("150-162", "410-414", "480-496"), parse("166-169, 406-409, 497-499")
    has_common = all(any(codes & parse(text) for codes in listed) for text in common)
    return has_common and not any(codes <= unassigned for codes in listed)
