"""The place that a table's labels, its title or its file's name speak of."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import PurePath

import numpy as np

from core.notes import Note
from core.provenance import Place
from core.types import Array
from data.files.inputs import InputFile
from data.options import FileOptions
from data.places.gazetteer import countries_with_region
from data.places.names import country, iso3_of, place_of, places_of, plain, region
from data.tables.coded import Coded, zipped
from data.tables.labels.vocabulary import any_of, says_only, senses_of, spellings

_MOST_WORDS = 5  # words
_LONGEST_TEXT = 300
_CREDIT = re.compile(rf"(?i:^\W*{any_of('source')})|©|^{any_of('office')} [A-Z]")
"""An office's name says who counted, not where."""

Name = str | Place | None
_Key = tuple[str, str | Place]
"""A name, after that of the place that it lies in."""

_MOST_PLACES = 12_000  # more than most countries have towns
_FEW_PLACES = 3
_LONGEST_NAME = 80
_MOSTLY = 0.7
_SUMMARIES = ("average", "median", "rates", "share", "expected")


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
        end = min(start + _MOST_WORDS, len(words))
        while end > start and not (place := _place(words[start:end], len(words))):
            end -= 1
        if end > start and place:
            before = [
                word for word in words[:start] if plain(word) not in spellings("before_place")
            ]
            beside = map(str.lower, [*before[-1:], *words[end : end + 1]])
            is_sure = place.iso3 != "GEO" and spellings("part_of_place").isdisjoint(beside)
            yield place if is_sure else None
        start = max(end, start + 1)


def _place(words: list[str], among: int) -> Place | None:
    text = " ".join(words)
    if not (words[0].isalpha() and words[-1].isalpha()):
        return None
    if len(text) <= 3 and not (text.isupper() and (len(text) == 3 or text in ("UK", "US"))):
        return None
    if among > 1 and text.lower() in spellings("no_place"):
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


def are_places(texts: Sequence[str]) -> bool:
    """Whether labels under no telling heading are countries or their regions, by name."""
    names = [text for text in texts if not is_whole(text)]
    known = [p for n, p in places_of(names).items() if (p.iso3 or p.parent) and len(n) > 2]
    return bool(names) and len(known) >= _MOSTLY * len(names)


def are_regions(texts: Sequence[str]) -> bool:
    """Whether most of them are known regions, of any level."""
    names = [text for text in texts if not (is_whole(text) or is_summary(text))]
    return sum(bool(countries_with_region(name)) for name in names) >= _MOSTLY * len(names)


def places_in(
    file: InputFile,
    places: Coded[Name],
    regions: Coded[Name],
    counts: Callable[[], Array],
    heading: str,
    lines: list[str],
    options: FileOptions,
) -> tuple[Coded[Place | None], list[Note]]:
    """With the notes on what was assumed. `lines` is the text around the table."""
    parent = iso3_of(options.region_of)
    if options.region_of and not parent:
        raise file.error(f"{options.region_of[:40]!r} is no country: give its name or code")
    pairs = zipped(places, regions)
    if len(pairs.values) > _MOST_PLACES:
        raise file.error(f"it has over {_MOST_PLACES:,} places: check which column is which")
    names = {pair: _owner_and_name(*pair) for pair in pairs.values}
    found = _named(list(names.values()), parent, heading)
    if any(regions.present()):
        found |= _towns_named_like_countries(found, pairs.map(names.__getitem__), counts, parent)
    is_open = "place" in options.firm or not any(place.iso3 for place in found.values())
    if len(names) == 1 and options.place and is_open:
        return Coded.constant(_given(options.place, parent), len(pairs)), []
    whole, notes = None, list[Note]()
    if any(name == "" for _, name in names.values()):
        whole, notes = _whole(file, list(found.values()), lines, parent, options)
    by_key = {place.key: place for place in reversed(found.values())}
    return pairs.map(lambda p: by_key[found[names[p]].key] if names[p] in found else whole), notes


def is_whole(name: str) -> bool:
    return says_only(name, "total", "place", "region")


def is_summary(name: str) -> bool:
    """A mean or a rate that stands among places.

    >>> [is_summary(name) for name in ("Mean", "5-year average", "Rate per 1,000", "Mean Creek")]
    [True, True, True, False]
    """
    text = re.sub(r"[\d,.]+", " ", name)
    beside = (*_SUMMARIES, "total", "place", "region", "year", "weekly", "deaths", "per")
    return "%" in name or any(says_only(text, sense, *beside) for sense in _SUMMARIES)


def _owner_and_name(place: Name, part: Name) -> _Key:
    """The name is blank for a total, or where there is none."""
    place, part = (_tidied(name) if not isinstance(name, Place) else name for name in (place, part))
    if isinstance(place, Place) or not part or part == place:
        return "", part if isinstance(part, Place) else place
    return place, part


def _tidied(name: str | None) -> str:
    text = "".join(c for c in (name or "")[:_LONGEST_NAME] if c.isprintable()).replace(";", ",")
    first, _, rest = text.partition(", ")
    if rest and iso3_of(first) and "place" in senses_of(rest.split()[0]):
        text = first
    return "" if is_whole(text) else text.strip()


def _named(names: list[_Key], parent: str, heading: str) -> dict[_Key, Place]:
    found: dict[_Key, Place] = {
        (owner, name): name for owner, name in names if isinstance(name, Place)
    }
    for owner in dict.fromkeys(owner for owner, _ in names):
        own = [name for other, name in names if other == owner and isinstance(name, str) and name]
        spelling = {plain(name) or name: name for name in reversed(own)}
        known = places_of(list(reversed(spelling.values())), iso3_of(owner) or parent, heading)
        found |= {(owner, name): known[spelling[plain(name) or name]] for name in own}
    return found


def _towns_named_like_countries(
    found: dict[_Key, Place], keys: Coded[_Key], counts: Callable[[], Array], parent: str
) -> dict[_Key, Place]:
    """The one country in a column of regions is their total, unless it is far smaller than one."""
    countries = [key for key, place in found.items() if place.iso3 and not place.parent]
    if len(countries) != 1 or len(found) <= _FEW_PLACES:
        return {}
    (key,) = countries
    is_own, sizes = keys.mask(key.__eq__), counts()
    own, others = (np.nanmax(sizes[rows], initial=0) for rows in (is_own, ~is_own))
    name = key[1]
    return {key: region(name, parent)} if isinstance(name, str) and 0 < own < others / 2 else {}


def _given(name: str, parent: str) -> Place:
    return places_of([name], parent)[name] if parent else place_of(name)


def _whole(
    file: InputFile, parts: list[Place], lines: list[str], parent: str, options: FileOptions
) -> tuple[Place | None, list[Note]]:
    """The place of the rows that name none, or that are the total of the others."""
    if options.place and ("place" in options.firm or not parts):
        return _given(options.place, parent), []
    parents = {place.parent for place in parts} - {""}
    if len(parents) == 1:
        return country(*parents), []
    if options.place:
        return _given(options.place, parent), []
    if parent:
        return region(lines[-1], parent), []
    if found := _place_in(lines):
        text = f"{file.name} is taken to be about {found.name}, from its title or name."
        return found, [file.note("place from title", text)]
    return None, []


def _place_in(lines: list[str]) -> Place | None:
    """A line such as "Municipality: Curitiba" outranks the country of the title."""
    *title, name = lines
    for key, _, value in (line.partition(":") for line in title):
        value = re.sub(r"^\d+ ", "", value.strip())
        if value and "region" in senses_of(key) and len(key) < 30 and not is_whole(value):
            return places_of([value], heading="region")[value]
    title.sort(key=lambda line: "place" not in senses_of(line.partition(":")[0]))
    return place_named_in("\n".join(title), f"{name}.csv")
