"""Seeded selections that mix places, sexes, spans, dates, baselines and series."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import cycle
from random import Random
from typing import Self, TypeVar
from urllib.parse import parse_qsl, urlencode

from tools.sweep.shelves import INVENTED, catalog

Keys = dict[str, str]
Option = TypeVar("Option")
_EVENTS = (1773, 1808, 1871, 1914, 1918, 1940, 1944, 1945, 1994, 2003, 2011, 2012, 2015)
_AWKWARD = ("BEL", "RUS", "PER", "USA", "SWE", "ISL", "JPN", "NOR")
_SOURCES = {"wmd": 9, "jhu": 4, "days": 1, "ages": 2, "chicago": 1, "eurostat": 5, "sample": 1}


@dataclass(frozen=True)
class Question:
    shelf: str
    analysis: str
    keys: Mapping[str, str]

    def __str__(self) -> str:
        return f"{self.shelf}/{self.analysis}?{urlencode(self.keys, safe=':,;')}"

    @classmethod
    def parse(cls, text: str) -> Self:
        path, _, query = text.partition("?")
        shelf, _, analysis = path.partition("/")
        return cls(shelf, analysis, dict(parse_qsl(query)))

    @property
    def years(self) -> range:
        first, _, last = self.keys["shock"].partition("-")
        return range(int(first), int(last or first) + 1)


def _weighted(random: Random, weights: Mapping[Option, float]) -> Option:
    return random.choices(list(weights), list(weights.values()))[0]


def _span(first: int, last: int) -> str:
    return f"{first}-{last}" if last > first else str(first)


def _sex(random: Random, share_of_both: float = 0.5) -> Keys:
    return {"sex": "both" if random.random() < share_of_both else random.choice(["female", "male"])}


def _baseline(random: Random, year: int) -> Keys:
    """Always named, since the front doors have different defaults."""
    last = min(year - 1, 2019) if random.random() < 0.6 else year - 1
    some = year - random.randint(2, 30)
    return random.choice(
        [
            *[{"baseline": "auto"}] * 8,
            *[{"baseline": str(last)}] * 2,
            {"baseline": _span(last - 4, last)},
            {"baseline": _span(last - 2, last)},
            {"baseline": _span(last - random.choice([4, 9]), last), "trend": "1"},
            random.choice(
                [
                    {"baseline": str(some)},
                    {"baseline": _span(some - 9, some), "trend": "1"},
                    {"baseline": str(year + 1)},
                    {"baseline": _span(year - 2, year)},
                ]
            ),
        ]
    )


def _years(random: Random, known: tuple[int, ...]) -> Keys:
    events = [year for year in _EVENTS if year in known] or [2020]
    first = _weighted(
        random,
        {
            random.choice(known): 6,
            random.choice(known[-6:]): 5,
            random.choice(events): 4,
            2020: 3,
            random.choice([known[0], known[0] + 2, known[-1] + 1]): 1,
        },
    )
    more = _weighted(random, {0: 16, random.randint(1, 5): 4, random.randint(6, 40): 1, 270: 2})
    shock = {"shock": _span(first, min(first + more, known[-1]))}
    if random.random() < (0.6 if more > 10 else 0.06):  # a trend would be refused so far off
        return shock | {"baseline": str(random.choice([y for y in known if y < first] or known))}
    return shock | _baseline(random, first)


def _annual(random: Random) -> tuple[str, Keys]:
    places = {
        place.handle: place.annual[0].info.years
        for place in catalog("annual").places
        if place.annual
    }
    country = _weighted(random, {random.choice(sorted(places)): 8, "ISL": 1, INVENTED: 1})
    keys = {"country": country} | _sex(random) | _years(random, places[country])
    if country == INVENTED:
        year = random.randint(2024, 2028)
        keys = {"country": country} | _sex(random) | {"shock": str(year)} | _baseline(random, year)
    return "annual", keys


def _shock(random: Random) -> tuple[str, Keys]:
    """Also with the dated deaths and the causes that the Shock tab and a briefing then show."""
    if (kind := _weighted(random, {"alone": 15, "dated": 2, "causes": 1, "gap": 1})) == "causes":
        return _causes(random)
    if kind == "dated":
        shelf, keys = _dated(random)
        return shelf, {
            k: v for k, v in keys.items() if k not in ("start", "end", "window", "places")
        }
    shelf, keys = _annual(random)
    if kind == "gap":
        other = random.choice([{"against": "JPN"}, {"against": "SWE"}, {"against_sex": "female"}])
        return shelf, keys | {"baseline": "auto", "trend": "0"} | other
    return shelf, keys


def _dated(random: Random) -> tuple[str, Keys]:
    source = _weighted(random, _SOURCES)
    shelf = {"eurostat": "recent", "sample": "annual"}.get(source, "pandemic")
    held = [
        (place, item.info)
        for place in catalog(shelf).places
        for item in place.series
        if item.entry.id == source and (item.info.place.iso3 or source != "jhu")
    ]
    with_tables = [(place, info) for place, info in held if place.annual]
    awkward = [(place, info) for place, info in held if place.handle in _AWKWARD]
    place, info = random.choice(random.choice([held, with_tables or held, awkward or held]))
    year = random.choice([2020, 2021, info.years[-1], random.choice(info.years[-12:])])
    year = year if year in info.years or random.random() < 0.2 else info.years[-1]
    last = year + _weighted(random, {0: 6, 1: 1, 2: 1})
    keys = {"country": place.handle, "series": source, "shock": _span(year, last)}
    keys |= _sex(random, 0.5 if len(info.sexes) > 1 else 0.8) | _baseline(random, year)
    if random.random() < 0.35:
        start = date(year, 1, 1) + timedelta(random.randrange(330))
        end = start + timedelta(random.choice([random.randrange(5, 60), random.randrange(60, 500)]))
        keys |= {"start": start.isoformat(), "end": end.isoformat()}
    if random.random() < 0.1:
        keys["window"] = random.choice(["14", "28"])
    others = [other.handle for other, _ in with_tables if other is not place]
    if others and random.random() < 0.15:
        keys["places"] = random.choice(others)
    if source == "chicago":
        keys["life_table"] = "USA"
    return shelf, keys


def _causes(random: Random) -> tuple[str, Keys]:
    place = random.choice([p for p in catalog("causes").places if p.causes and p.annual])
    years = _years(random, place.causes[0].info.years)
    return "causes", {"country": place.handle} | _sex(random) | years


def _compare(random: Random) -> tuple[str, Keys]:
    years = _years(random, tuple(range(1900, 2025)))
    return "annual", {"country": "SWE"} | _sex(random) | years


def _ranking(random: Random) -> tuple[str, Keys]:
    year = random.choice([2020, 2021, 2022, 2025])
    keys = {"country": "SWE", "sex": "both", "series": "eurostat", "shock": str(year)}
    quarter = f"{year}-Q{1 if year == 2025 else random.randint(1, 4)}"
    return "recent", keys | _baseline(random, year) | {"quarter": quarter}


_SHARES: dict[str, tuple[int, Callable[[Random], tuple[str, Keys]]]] = {
    "shock": (76, _shock),
    "rolling": (44, _dated),
    "quarters": (6, _dated),
    "months": (6, _dated),
    "recovery": (16, _annual),
    "averages": (14, _annual),
    "causes": (14, _causes),
    "history": (4, _annual),
    "baselines": (4, _annual),
    "ages": (4, _annual),
    "trends": (4, _annual),
    "tables": (2, _annual),
    "convert": (4, _annual),
    "compare": (1, _compare),
    "ranking": (1, _ranking),
}
"""How many of every 200 questions each analysis gets, and what draws its keys."""


def questions(seed: int) -> Iterator[Question]:
    """Without end, and none twice."""
    random, asked = Random(seed), set()
    turns = [name for name, (share, _) in _SHARES.items() for _ in range(share)]
    for analysis in cycle(random.sample(turns, len(turns))):
        while True:
            shelf, keys = _SHARES[analysis][1](random)
            if (selection := (shelf, *sorted(keys.items()))) not in asked:
                break
        asked.add(selection)
        yield Question(shelf, analysis, keys)
