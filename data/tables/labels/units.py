"""The unit that a title or a heading gives its figures: per 100,000, or in thousands."""

import re
from functools import lru_cache
from math import prod

from data.tables.labels.vocabulary import any_of, senses_of, spellings, terms_of

_SIZES = {"hundred": 100, "thousand": 1000, "kilo": 1000, "lakh": 100_000, "million": 1_000_000}
_WORDS = {word: size for key, size in _SIZES.items() for word in spellings(key)}
_START = r"(?<![^\W\d_])"
_WORD = rf"{any_of(*_SIZES)}(?![^\W\d_])\.?"
_DIGITS = r"10\^[2-6]|10[²³⁴⁵⁶]|1(?:[\s,.'’_]?0){1,8}(?!\d|[,.]\d)|1(?=[\s_]?[^\W\d_])"
_AMOUNT = re.compile(
    rf"(?i)(?<![\d.,])(?:(?:{_DIGITS})(?:[\s_]?{_WORD})?|{_START}{_WORD}(?:[\s_-]?{_WORD})?)"
)
_PER = re.compile(rf"(?i)(?:{_START}{any_of('per')}|(?<![\d\s])\s?/)[\s_]*$")
_AMONG = re.compile(rf"(?i){_START}{any_of('among')}[\s_]*$")
_TIMES = re.compile(rf"(?i)(?:{_START}{any_of('times')}|[(×])[\s_]*$")
_PER_MILLE = re.compile(rf"(?i)‰|{any_of('per_thousand')}")
_ZEROS = re.compile(rf"(?i)(?<![\d,. ]) ?['’(]000s?\b|\b{any_of('times')} ['’]?000s?\b")
_BOUNDS = {"above", "below"}


@lru_cache(maxsize=20_000)
def without_scale(text: str) -> tuple[str, float | None]:
    """The text without its unit, and what a figure in that unit is in persons, or per person.

    >>> [without_scale(text)[1] for text in ("Óbitos por 100 mil", "Tote auf 1000 Einwohner")]
    [1e-05, 0.001]
    >>> [without_scale(text)[1] for text in ("Pop (1 000)", "Deaths in towns over 10 thousand")]
    [1000, None]
    """
    if found := _PER_MILLE.search(text):
        return text.replace(found[0], " ", 1), 1 / 1000
    for found in _AMOUNT.finditer(text):
        before, after, size = text[: found.start()], text[found.end() :], _size(found[0])
        last, following = terms_of(before[-40:])[-1:], terms_of(after)[:2]
        senses = {sense for term in following for sense in term.senses}
        if size < _SIZES["hundred"] or (following and "region" in following[0].senses):
            continue
        if per := _PER.search(before):
            return f"{before[: per.start()]} {after}", 1 / size
        if (last and last[0].senses & _BOUNDS) or senses & _BOUNDS:
            return f"{before} {size} {after}", None
        is_of_deaths = size >= _SIZES["thousand"] and senses_of(before) & {"deaths", "mortality"}
        among = _AMONG.search(before)
        if is_of_deaths and (senses & {"population", "per"} or (among and "both" in senses)):
            return f"{before[: among.start()] if among else before} {after}", 1 / size
        if (times := _TIMES.search(before)) and (size != _SIZES["hundred"] or found[0].isalpha()):
            return f"{before[: times.start()]} {after}", size
        if size == _SIZES["thousand"] and following and following[0].senses & {"both", "counted"}:
            return f"{before} {after}", size
    if found := _ZEROS.search(text):
        return text.replace(found[0], " ", 1), 1000
    return text, None


def _size(amount: str) -> int:
    if power := re.match(r"10\^?([2-6²³⁴⁵⁶])$", amount):
        return int(10 ** ("23456²³⁴⁵⁶".index(power[1]) % 5 + 2))
    words = re.findall(rf"(?i){any_of(*_SIZES)}", amount)
    return int(re.sub(r"\D", "", amount) or 1) * prod(_WORDS.get(w.casefold(), 1) for w in words)
