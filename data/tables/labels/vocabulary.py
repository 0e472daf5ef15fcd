"""The words of tables, in each language of the folder `languages`."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

_LONGEST_TEXT, _LONGEST_PHRASE = 400, 5
_WIDER = {"split_year": "year"}
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ð": "d", "þ": "th", "ł": "l"})
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_SUPERSCRIPTS = re.compile("[¹²³⁰⁴-⁹⁽⁾]+")


class Term(NamedTuple):
    """A word or a phrase, with the keys of the vocabulary that it stands under."""

    text: str
    senses: frozenset[str]


def words_of(text: str) -> list[str]:
    """
    >>> words_of("NumberOfDeaths_2019"), words_of("Døde¹ (Mænd)")
    (['number', 'of', 'deaths', '2019'], ['dode', 'maend'])
    """
    text = _CAMEL_CASE.sub(" ", text[:_LONGEST_TEXT]).casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", _SUPERSCRIPTS.sub(" ", text).translate(_LETTERS))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return re.findall(r"[0-9]+|[^\W\d_]+", text)


@lru_cache(maxsize=20_000)
def terms_of(text: str) -> tuple[Term, ...]:
    """
    >>> [(term.text, sorted(term.senses)) for term in terms_of("Marital status: widowed")]
    [('marital status', ['parts']), ('widowed', ['part'])]
    """
    words, terms, at = words_of(text), [], 0
    phrases, _ = _entries()
    while at < len(words):
        longest = min(_LONGEST_PHRASE, len(words) - at)
        length = next((n for n in range(longest, 1, -1) if _joined(words, at, n) in phrases), 1)
        phrase = _joined(words, at, length)
        terms.append(Term(phrase, _senses(phrase)))
        at += length
    return tuple(terms)


def senses_of(text: str) -> frozenset[str]:
    return frozenset(sense for term in terms_of(text) for sense in term.senses)


def says_only(text: str, sense: str, *beside: str) -> bool:
    """Whether a text has this sense, and no word but of the senses beside it or a footnote mark.

    >>> says_only("Age - total 1)", "total", "age"), says_only("Total fertility", "total")
    (True, False)
    """
    allowed = {sense, "filler", *beside}
    words = (term for term in terms_of(text) if not (term.text.isdigit() and len(term.text) < 3))
    return sense in senses_of(text) and all(term.senses & allowed for term in words)


def month_number(word: str) -> int | None:
    return _months().get(word)


@cache
def spellings(*keys: str) -> frozenset[str]:
    """What the languages list under these keys of their table `spellings`."""
    tables = [language.get("spellings", {}) for language in _languages()]
    lists = (table[key] for table in tables for key in keys if key in table)
    return frozenset(word.strip() for words in lists for word in words.split(","))


def any_of(*keys: str) -> str:
    """Those spellings as a regular expression.

    >>> any_of("age")
    '(?:aged|age)'
    """
    longest_first = sorted(spellings(*keys), key=lambda word: (-len(word), word))
    return f"(?:{'|'.join(map(re.escape, longest_first))})"


def _joined(words: list[str], at: int, length: int) -> str:
    return " ".join(words[at : at + length])


@lru_cache(maxsize=20_000)
def _senses(phrase: str) -> frozenset[str]:
    phrases, stems = _entries()
    if phrase in phrases:
        return frozenset(phrases[phrase])
    beginnings = (phrase[:length] for length in range(min(len(phrase), 30), 3, -1))
    return frozenset(next((stems[stem] for stem in beginnings if stem in stems), ()))


@cache
def _languages() -> list[dict[str, Any]]:
    found = sorted(files(__package__).joinpath("languages").iterdir(), key=lambda f: f.name)
    return [tomllib.loads(f.read_text("utf-8")) for f in found if f.name.endswith(".toml")]


@cache
def _entries() -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    """The senses of each phrase, and of each stem."""
    phrases: dict[str, set[str]] = defaultdict(set)
    stems: dict[str, set[str]] = defaultdict(set)
    for language in _languages():
        for sense, entries in language.items():
            for entry in entries.split(",") if sense not in ("months", "spellings") else ():
                phrase = " ".join(words_of(entry))
                phrases[phrase] |= {sense, _WIDER.get(sense, sense)}
                if entry.endswith("*"):
                    stems[phrase] |= {sense, _WIDER.get(sense, sense)}
    return dict(phrases), dict(stems)


@cache
def _months() -> dict[str, int]:
    return {
        word: number
        for language in _languages()
        for number, names in enumerate(language.get("months", "").split(","), 1)
        for word in words_of(names)
    }
