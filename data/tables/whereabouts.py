"""The place that each row of a table is about."""

import re
from pathlib import PurePath

import numpy as np
import pandas as pd

from core.provenance import Place
from core.types import Ints
from data.options import ReadOptions
from data.places import country, iso3_of, place_of, places_of, plain, region
from data.tables.labels import TOTALS
from data.tables.table import Table, Texts

_MOST_PLACES = 5000
_LONGEST_NAME = 80


def places_in(
    table: Table, countries: Texts | None, regions: Texts | None, options: ReadOptions
) -> tuple[list[Place | None], Ints]:
    """The distinct places, and each row's. None where nothing names the place."""
    parent = iso3_of(options.region_of)
    if options.region_of and not parent:
        raise table.file.error(f"{options.region_of[:40]!r} is no country: give its name or code")
    names = regions if regions is not None else countries
    if names is None:
        return [_only_place(table, "", parent, options)], np.zeros(len(table.cells), dtype=np.int64)
    owners = countries if regions is not None and countries is not None else [""] * len(names)
    codes, pairs = pd.factorize(np.fromiter(zip(owners, names, strict=True), object, len(names)))
    if len(pairs) > _MOST_PLACES:
        raise table.file.error(f"it has over {_MOST_PLACES:,} places: check which column is which")
    if len(pairs) == 1 and options.place and not iso3_of(pairs[0][1]):
        return [_only_place(table, pairs[0][1], parent, options)], codes.astype(np.int64)
    found: dict[tuple[str, str], Place] = {}
    for owner in dict.fromkeys(owner for owner, _ in pairs):
        own = {name: _name(name, owner) for other, name in pairs if other == owner}
        spelling = {plain(text): text for text in reversed(own.values())}
        own = {name: spelling[plain(text)] if plain(text) else text for name, text in own.items()}
        if "" in own.values():
            position = next(i for i, name in enumerate(names) if not name)
            raise table.error("the place is missing: fill it in", position)
        known = places_of(set(own.values()), iso3_of(owner) or parent)
        parents = {place.parent for place in known.values()} - {""}
        for name, text in own.items():
            found[owner, name] = place_of(owner) if text == owner else known[text]
            if plain(text) in TOTALS and len(parents) == 1:
                found[owner, name] = country(*parents)
    distinct = list({place.key: place for place in found.values()}.values())
    index = {place.key: number for number, place in enumerate(distinct)}
    return list(distinct), np.array([index[found[pair].key] for pair in pairs])[codes]


def _name(name: str, owner: str) -> str:
    text = owner if owner and (not name or plain(name) in TOTALS) else name
    return "".join(c for c in text[:_LONGEST_NAME] if c.isprintable()).replace(";", ",").strip()


def _only_place(table: Table, name: str, parent: str, options: ReadOptions) -> Place | None:
    if name := options.place or name:
        return places_of([name], parent)[name] if parent else place_of(name)
    stem = PurePath(table.file.name).stem
    if parent:
        return region(stem, parent)
    phrases = re.split(r"[\n,:;()–]| in | - ", table.title)
    words = [w for w in re.split(r"[\W_\d]+", stem) if len(w) > 3 or (len(w) == 3 and w.isupper())]
    for texts in ([phrase for phrase in phrases if len(phrase.strip()) > 3], [stem], words):
        named = {iso3_of(text) for text in texts if len(text) > 3 or text.isupper()} - {""}
        if len(named) == 1:
            found = country(named.pop())
            table.note(
                f"{table.file.name} is taken to be about {found.name}, from its title or name."
            )
            return found
    return None
