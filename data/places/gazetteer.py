"""The names and codes of countries and of their regions (ISO 3166), and which of them clash."""

import gettext
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

import pycountry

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
_LANGUAGES = ("de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "nn", "fi", "is", "pl")
# In some language each of these is a country, but it is better known as something else.
_BETTER_KNOWN = "brasilia granada guadalupe norfolk man oma salvador maurice mauricio dania franca"


class Region(NamedTuple):
    name: str
    kind: str
    """Such as `state` or `province`."""


@lru_cache(maxsize=20_000)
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
        for country in _all_countries():
            for name in (country.name, _names()[country.alpha_3]):
                index.setdefault(plain(words.gettext(name)), country.alpha_3)
    return index


def bare(text: str) -> str:
    """A name without the number that an office puts before it."""
    return re.sub(r"^\d+\W+(?=\D)", "", text.strip())


def iso3_of(text: str) -> str:
    """The country that a code or name stands for, or ''.

    >>> iso3_of("NA"), iso3_of("Deutschland"), iso3_of("00 Sweden"), iso3_of("Ål")
    ('NAM', 'DEU', 'SWE', '')
    """
    return "" if plain(bare(text)) in _BETTER_KNOWN.split() else iso3_among_countries(text)


def iso3_among_countries(text: str) -> str:
    """Where only a country can be meant: there, Brasilia is the Finnish for Brazil."""
    key = plain(bare(text))
    if len(key) <= 3 and any(letter.isalpha() and not letter.isascii() for letter in text):
        return ""
    return _index().get(key) or _translated_index().get(key, "")


def iso3_of_number(m49: int) -> str:
    return "WLD" if m49 == 900 else _index().get(f"m49 {m49}", "")


def country_name(iso3: str) -> str:
    return _names().get(iso3, iso3)


def regions_called(text: str) -> dict[str, Region]:
    """The first-level region of this name or code, in each country that has one."""
    return _regions(top=True).get(plain(bare(text)), {})


def countries_with_region(text: str) -> set[str]:
    """The countries that have a region of this name at any level."""
    return {*regions_called(text), *_regions(top=False).get(plain(bare(text)), ())}


@cache
def _regions(top: bool) -> dict[str, dict[str, Region]]:
    found: dict[str, dict[str, Region]] = {}
    parts: Any = pycountry.subdivisions
    for part in parts:
        if (part.parent_code is None) == top:
            region = Region(re.split(r",| \[|\*", part.name)[0], part.type.lower())
            for text in (region.name, part.code, part.code[3:]) if top else (region.name,):
                if not text.isdigit():
                    found.setdefault(plain(text), {})[_index()[part.country_code.lower()]] = region
    return found
