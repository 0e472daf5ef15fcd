"""Sexes, as tables write them."""

from collections.abc import Collection, Hashable

from data.tables.labels.vocabulary import says_only, senses_of, spellings, words_of
from data.tables.tidy import SexLabel

_DIGITS: dict[SexLabel, str] = {"male": "1", "female": "2", "both": "0", "unknown": "9"}
_LETTERS = {code: sex for sex, n in _DIGITS.items() for code in (n, *spellings(f"{sex}_letter"))}
_BESIDE = ("sex", "total", "both", "male", "female", "onward")


def sex_in_words(text: str) -> SexLabel | None:
    """
    >>> [sex_in_words(text) for text in ("Naiset", "1 Men", "Total - gender", "Men in work")]
    ['female', 'male', 'both', None]
    """
    senses = senses_of(text)
    named: list[SexLabel] = [sex for sex in ("female", "male") if sex in senses]
    if len(named) == 1:
        return named[0] if says_only(text, named[0], *_BESIDE) else None
    if any(says_only(text, sense, *_BESIDE) for sense in ("total", "both", "male")):
        return "both"
    return "unknown" if "unknown" in senses else None


def sex_labels(labels: Collection[Hashable]) -> dict[Hashable, SexLabel | None]:
    """Read the labels of one column together, as one letter can change what another means."""
    codes = {label: "".join(words_of(str(label).removesuffix(".0"))) for label in labels}
    letters = dict(_LETTERS)
    if spellings("makes_m_female") & set(codes.values()):
        letters["m"] = "female"
    if set(codes.values()) == {"0", "1"}:
        letters = {}
    return {label: letters.get(code) or sex_in_words(str(label)) for label, code in codes.items()}
