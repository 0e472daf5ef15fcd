"""The country that a table's title or a file's name speaks of, where that is beyond doubt."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from core.provenance import Place
from data.gazetteer import countries_with_region, plain
from data.places import place_of

_LONGEST_NAME = 5  # words
_LONGEST_TEXT = 300
_NARROWING = re.compile(
    r"new|nuev[oa]|(north|south|east|west)(ern)?|central|upper|lower|greater|metropolitan|mainland|"
    r"continental|rural|urban|except|excluding|without|outside|ohne|hors|sin|born|from|citizens?|"
    r"city|ciudad|state|estado|province|region|county|town"
)
_CREDIT = re.compile(
    r"(?i:^\W*(source|quelle|fuente|fonte|bron|källa|kilde|lähde))|©|^Statistics [A-Z]"
)
"""An office's name says who counted, not where."""
_BEFORE_A_NAME = {"of", "de", "del", "do", "da", "in", "the"}
# Words that happen to be a country's code, or its name in another language.
_WORDS = ("and", "are", "can", "per", "mar", "est", "com", "ind", "aus", "island")


def place_named_in(title: str, file: str) -> Place | None:
    """None if there are two, or a word such as `northern`, or the name of one of its regions.

    >>> place_named_in("", "Spain2019age.csv").name, place_named_in("Deaths in New Mexico", "")
    ('Spain', None)
    """
    stem = _words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", PurePath(file).stem))
    lines = [_words(line) for line in title.splitlines()[:10] if not _CREDIT.search(line)]
    found = {place for words in lines for place in _places(words)} or set(_places(stem))
    if len(found) != 1 or not (place := found.pop()):
        return None
    return None if any(_names_region(words, place) for words in (*lines, stem)) else place


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|[,:;()]", text[:_LONGEST_TEXT].replace("&", " and "))


def _places(words: list[str]) -> Iterator[Place | None]:
    """Longest names first, so that South Sudan is not Sudan. None stands for a part of one."""
    start = 0
    while start < len(words):
        end = min(start + _LONGEST_NAME, len(words))
        while end > start and not (place := _place(words[start:end], len(words))):
            end -= 1
        if end > start and place:
            before = [word for word in words[:start] if plain(word) not in _BEFORE_A_NAME]
            beside = map(str.lower, [*before[-1:], *words[end : end + 1]])
            is_sure = place.iso3 != "GEO" and not any(map(_NARROWING.fullmatch, beside))
            yield place if is_sure else None
        start = max(end, start + 1)


def _place(words: list[str], among: int) -> Place | None:
    text = " ".join(words)
    if not (words[0].isalpha() and words[-1].isalpha()):
        return None
    if len(text) <= 3 and not (text.isupper() and (len(text) == 3 or text in ("UK", "US"))):
        return None
    if among > 1 and text.lower() in _WORDS:
        return None
    place = place_of(text)
    return place if place.iso3 or place.parent else None


def _names_region(words: list[str], place: Place) -> bool:
    runs = (" ".join(words[i : i + n]) for n in (1, 2, 3) for i in range(len(words)))
    return any(
        len(run) > 3
        and plain(run) not in plain(place.name)
        and place.iso3 in countries_with_region(run)
        for run in runs
    )
