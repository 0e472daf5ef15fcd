"""From the many ways that sources write a place to one `Place`. No place is guessed."""

import re
from collections import Counter
from collections.abc import Collection
from pathlib import PurePath

from core.notes import Note
from core.provenance import Place
from data.places.gazetteer import (
    bare,
    countries_with_region,
    country_name,
    iso3_among_countries,
    iso3_of,
    iso3_of_number,
    plain,
    regions_called,
)

__all__ = [
    "country",
    "country_name",
    "iso3_of",
    "iso3_of_number",
    "named_after",
    "not_a_country",
    "place_of",
    "places_of",
    "plain",
    "region",
]

_PARTS_OF_COUNTRIES = {
    "DEUTE": ("East Germany", "DEU"),
    "DEUTW": ("West Germany", "DEU"),
    "FRACNP": ("France (civilians)", "FRA"),
    "FX": ("Metropolitan France", "FRA"),
    "GBRCENW": ("England and Wales (civilians)", "GBR"),
    "GBRTENW": ("England and Wales", "GBR"),
    "GBR_NIR": ("Northern Ireland", "GBR"),
    "GBR_SCO": ("Scotland", "GBR"),
    "NZL_MA": ("New Zealand (Māori)", "NZL"),
    "NZL_NM": ("New Zealand (non-Māori)", "NZL"),
}
_COUNTRY_HEADING = re.compile(
    r"\b(countr(y|ies)\w*|nation|member states?|iso\w*|geo|cntr|ref area|pop ?(code|name)|"
    r"pays|pais|paese|nazione|staat|land(en|er)?|maa|valtio)\b"
)
_REGION_HEADING = re.compile(
    r"\b(states?|estados?|uf|entidad\w*|\w*provin\w+|regi\w+|count(y|ies)|districts?|distrito|"
    r"(bundes)?land|[kc]anton\w*|depart\w+|lan|fylke|maakunta|territory|jurisdiction|city|town|"
    r"munici\w+|[kc]omm?un\w*|gemeinde|gemeente|kunta|kreis|ccaa)\b"
)
_LIST_TERRITORIES = {"CHN", "FIN", "FRA", "NLD"}
"""ISO lists as regions of these countries some places that have a country code too."""
_RELEASE = re.compile(
    r"(?i)(?<![^\W_])(?:(?:week|wk|kw|w)[ _-]?\d\d?"
    r"|(?:19|20)\d\d(?:\d{4}|(?:[-.]\d\d){0,2}))(?![^\W_])"
    r"|(?<=[a-z]{3})(?:19|20)\d\d(?!\d)| ?\(\d+\)$"
)
_MOSTLY = 0.7


def country(iso3: str, code: str = "") -> Place:
    return Place(country_name(iso3), code or iso3, iso3)


def region(name: str, parent: str) -> Place:
    return Place(name, f"{name}, {parent}" if parent and iso3_of(name) else name, parent=parent)


def named_after(file: str) -> Place:
    """The place of a file that names none. It is the same for next year's file.

    >>> named_after("deaths_2005-2019 (1).csv").name, named_after("2020.csv").name
    ('deaths', '2020')
    """
    stem = PurePath(file).stem.replace(":", " ")[:60] or "Your file"
    name = re.sub(r"[ _.-]+(?=[ _.-])", "", _RELEASE.sub("", stem)).strip(" _.-")
    return Place(name if re.search(r"[^\W\d_]{2}", name) else stem, stem)


def place_of(text: str) -> Place:
    """A country, a part of one that a provider has a code for, or else a place of that name."""
    text = text.strip()
    if part := _part_of_country(text):
        return part
    if (iso3 := iso3_of(text)) and not _is_short_word(text):
        return country(iso3, text if re.fullmatch(r"[A-Z]{3}[A-Z_]{3}", text) else "")
    return region(text, "")


def _part_of_country(text: str) -> Place | None:
    for code, (name, parent) in _PARTS_OF_COUNTRIES.items():
        if plain(text) in (plain(code), plain(name)):
            return Place(name, code, parent=parent)
    return None


def _is_code(text: str) -> bool:
    return len(plain(bare(text))) <= 3 and plain(text) not in ("usa", "uk")


def _is_short_word(text: str) -> bool:
    """The town of Bra is not BRA."""
    return _is_code(text) and bare(text).istitle()


def places_of(names: Collection[str], parent: str = "", heading: str = "") -> dict[str, Place]:
    """Read a column as a whole, with its heading: among US states, Georgia is no country.

    >>> [place.name for place in places_of(["CA", "DE", "IN"], heading="state").values()]
    ['California', 'Delaware', 'Indiana']
    """
    words = plain(heading)
    says_country = bool(_COUNTRY_HEADING.search(words))
    if words == "land" and all("DEU" in regions_called(name) for name in names):
        says_country = len(names) < 3  # the German for a state is also a word for a country
    says_region = bool(_REGION_HEADING.search(words)) and not says_country
    if parent := parent or _common_country(names, words, says_country, says_region):
        return {name: _within(name, parent) for name in names}
    if says_country and (words not in ("land", "lander", "geo") or _are_countries(names)):
        return {name: _surely_country(name) for name in names}
    if not says_region and _are_countries(names):
        return {name: _surely_country(name) for name in names}
    expects_country = says_country or not words
    known = [name for name in names if _speaks_for_itself(name, says_region, expects_country)]
    if says_region and len(known) < _MOSTLY * len(names):
        # Among towns, only the total can be a country, and a total comes first or last.
        ends = {*list(names)[:1], *list(names)[-1:]}
        known = [n for n in known if _part_of_country(n) or (n in ends and len(known) == 1)]
    return {name: place_of(name) if name in known else region(name, "") for name in names}


def _are_countries(names: Collection[str]) -> bool:
    found = sum(bool(iso3_of(name)) and not _is_short_word(name) for name in names)
    return found > 1 and found >= _MOSTLY * len(names)


def _surely_country(name: str) -> Place:
    place, iso3 = place_of(name), iso3_among_countries(name)
    return country(iso3) if iso3 and not (place.iso3 or place.parent) else place


def _speaks_for_itself(name: str, says_region: bool, says_country: bool) -> bool:
    """Whether this name means a country even with no other country beside it."""
    if _part_of_country(name):
        return True
    if not iso3_of(name):
        return False
    if _is_code(name):
        return says_country or (len(bare(name)) == 3 and not says_region)
    if says_region:
        return countries_with_region(name) <= _LIST_TERRITORIES
    return says_country or plain(bare(name)) != "georgia"


def _common_country(
    names: Collection[str], heading: str, says_country: bool, says_region: bool
) -> str:
    """The one country whose regions most of the names are."""
    countries = sum(bool(iso3_of(name)) for name in names)
    votes = Counter(iso3 for name in names for iso3 in regions_called(name))
    most = max(votes.values(), default=0)
    leaders = [iso3 for iso3, count in votes.items() if count == most]
    if len(leaders) > 1:
        leaders = [iso3 for iso3 in leaders if _has_kind(names, iso3, heading)]
    if len(leaders) != 1:
        return ""
    regions = [name for name in names if iso3_of(name) != leaders[0] or regions_called(name)]
    if most < _MOSTLY * len(regions):
        return ""
    if len(names) > 2:
        is_plain = most > countries or (says_region and most == len(regions))
    else:  # one or two codes fit too many countries that ISO's list lacks
        is_plain = says_region and _has_kind(names, leaders[0], heading)
        is_plain = is_plain and not any(map(_is_code, names))
    return leaders[0] if is_plain and not (says_country and countries == len(names)) else ""


def _has_kind(names: Collection[str], iso3: str, heading: str) -> bool:
    regions = (regions_called(name).get(iso3) for name in names)
    return any(region.kind in heading.split() for region in regions if region)


def _within(name: str, parent: str) -> Place:
    known = regions_called(name).get(parent)
    if iso3_of(name) == parent and not known:
        return country(parent)
    if parent == "USA" and iso3_of(name) == "PRI" and len(name) > 3:
        return Place(country_name("PRI"), "PRI", "PRI", parent)
    return region(known.name if known and name.isupper() else name, parent)


def not_a_country(place: Place) -> list[Note]:
    """For a place that could be mistaken for a country."""
    if place.iso3 or place.parent or not (iso3 := iso3_among_countries(place.name)):
        return []
    text = (
        f"{place.name} is not taken for {country_name(iso3)}, since nothing says that it is a "
        "country."
    )
    return [Note("not a country", text, subject=place.name, iso3=iso3)]
