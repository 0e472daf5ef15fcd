"""From the many ways that sources write a place to one `Place`."""

import gettext
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import PurePath
from typing import Any

import pycountry

from core.provenance import Place

_SHORT_NAMES = {
    "BES": "Caribbean Netherlands",
    "BRN": "Brunei",
    "COD": "DR Congo",
    "FLK": "Falkland Islands",
    "FSM": "Micronesia",
    "MAF": "Saint Martin",
    "PSE": "Palestine",
    "RUS": "Russia",
    "SHN": "Saint Helena",
    "SXM": "Sint Maarten",
    "VAT": "Vatican",
    "VGB": "British Virgin Islands",
    "VIR": "US Virgin Islands",
    "XKX": "Kosovo",
    "WLD": "World",
}
_ALIASES = {
    "BIH": "Bosnia",
    "CIV": "Ivory Coast",
    "COD": "Congo (Kinshasa)|Democratic Republic of the Congo|Dem. Republic of the Congo",
    "COG": "Congo (Brazzaville)",
    "CPV": "Cape Verde",
    "FRO": "Faeroe Islands",
    "FSM": "Micronesia (Fed. States of)",
    "GBR": "UK|Great Britain and Northern Ireland|GBR_NP",
    "GRC": "EL",
    "HKG": "China, Hong Kong SAR",
    "KOR": "Korea, South|Republic of Korea",
    "MAC": "Macau|China, Macao SAR",
    "MKD": "Macedonia",
    "MMR": "Burma",
    "PRK": "Korea, North|Dem. People's Republic of Korea",
    "PSE": "West Bank and Gaza|State of Palestine|occupied Palestinian territory",
    "SWZ": "Swaziland",
    "TUR": "Turkey",
    "TWN": "China, Taiwan Province of China",
    "VAT": "Holy See",
    "VIR": "United States Virgin Islands|Virgin Islands",
    "XKX": "XK",
    "DEU": "DEUTNP|DE_TOT",
    "FRA": "FRATNP",
    "NZL": "NZL_NP",
}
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
_LANGUAGES = ("de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "fi", "pl")
_MOSTLY = 0.7


def plain(text: str) -> str:
    """Lower case, without accents or punctuation.

    >>> plain("The  Côte d'Ivoire*")
    'cote d ivoire'
    """
    letters = unicodedata.normalize("NFKD", text.casefold().replace("&", " and "))
    words = re.sub(r"[\W_]+", " ", "".join(c for c in letters if not unicodedata.combining(c)))
    return words.strip().removeprefix("the ")


def _all_countries() -> list[Any]:
    return list(pycountry.countries)


@cache
def _names() -> dict[str, str]:
    return {c.alpha_3: getattr(c, "common_name", c.name) for c in _all_countries()} | _SHORT_NAMES


@cache
def _index() -> dict[str, str]:
    index = {}
    for country in _all_countries():
        official = getattr(country, "official_name", country.name)
        for text in (country.alpha_2, country.name, official, f"M49 {int(country.numeric)}"):
            index[plain(text)] = country.alpha_3
    for iso3, name in _names().items():
        for text in (iso3, name, *_ALIASES.get(iso3, iso3).split("|")):
            index[plain(text)] = iso3
    return index


@cache
def _translated_index() -> dict[str, str]:
    index: dict[str, str] = {}
    for language in _LANGUAGES:
        words = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        index |= {plain(words.gettext(c.name)): c.alpha_3 for c in _all_countries()}
    return index


def iso3_of(text: str) -> str:
    """The country that a code or name stands for, or ''.

    >>> iso3_of("NA"), iso3_of("Deutschland"), iso3_of("00 Sweden"), iso3_of("Atlantis")
    ('NAM', 'DEU', 'SWE', '')
    """
    key = re.sub(r"^\d+ (?=\D)", "", plain(text))
    return _index().get(key) or _translated_index().get(key, "")


def iso3_of_number(m49: int) -> str:
    return "WLD" if m49 == 900 else _index().get(f"m49 {m49}", "")


def country_name(iso3: str) -> str:
    return _names().get(iso3, iso3)


def country(iso3: str, code: str = "") -> Place:
    return Place(country_name(iso3), code or iso3, iso3)


def region(name: str, parent: str) -> Place:
    return Place(name, f"{name}, {parent}" if parent and iso3_of(name) else name, parent=parent)


def named_after(file: str) -> Place:
    """The place of a file that names none."""
    return region(PurePath(file).stem.replace(":", " ")[:60] or "Your file", "")


def place_of(text: str) -> Place:
    """A country, a part of one that a provider has a code for, or else a place of that name."""
    text = text.strip()
    for code, (name, parent) in _PARTS_OF_COUNTRIES.items():
        if plain(text) in (plain(code), plain(name)):
            return Place(name, code, parent=parent)
    if iso3 := iso3_of(text):
        return country(iso3, text if re.fullmatch(r"[A-Z]{3}[A-Z_]{3}", text) else "")
    return region(text, "")


@cache
def _subdivisions() -> dict[str, dict[str, str]]:
    """For each name or code of a first-level region, its name in each country that has one."""
    found: dict[str, dict[str, str]] = {}
    parts: Iterable[Any] = pycountry.subdivisions
    for part in parts:
        if part.parent_code is None:
            name = re.split(r",| \[|\*", part.name)[0]
            for text in (name, part.code, part.code[3:]):
                if not text.isdigit():
                    found.setdefault(plain(text), {})[iso3_of(part.country_code)] = name
    return found


def places_of(names: Collection[str], parent: str = "") -> dict[str, Place]:
    """Read a column of places as a whole: among US states, Georgia is no country."""
    countries = sum(bool(iso3_of(name)) for name in names)
    if not parent and len(names) > 2 and countries < len(names):
        votes = Counter(iso3 for name in names for iso3 in _subdivisions().get(plain(name), ()))
        for iso3, count in votes.most_common(1):
            parent = iso3 if count > countries and count >= _MOSTLY * len(names) else ""
    if not parent:
        return {name: place_of(name) for name in names}
    found = {}
    for name in names:
        known = _subdivisions().get(plain(name), {}).get(parent)
        if iso3_of(name) == parent and not known:
            found[name] = country(parent)
        elif iso3_of(name) == "PRI" and len(name) > 3:
            found[name] = Place(country_name("PRI"), "PRI", "PRI", parent)
        else:
            found[name] = region(known if known and name.isupper() else name, parent)
    return found
