"""Sexes, as tables write them."""

from collections.abc import Collection, Hashable

from data.tables.labels.vocabulary import says_only, senses_of, words_of
from data.tables.tidy import SexLabel

_LETTERS: dict[str, SexLabel] = {
    **dict.fromkeys(("m", "h", "1"), "male"),
    **dict.fromkeys(("f", "w", "k", "v", "n", "d", "2"), "female"),
    **dict.fromkeys(("b", "t", "p", "mf", "btsx", "0"), "both"),
    **dict.fromkeys(("u", "other", "9"), "unknown"),
}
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
    """Read the labels of one column together: beside H for hombres, M is mujeres."""
    codes = {label: "".join(words_of(str(label).removesuffix(".0"))) for label in labels}
    letters = dict(_LETTERS)
    if "h" in codes.values():
        letters["m"] = "female"
    if set(codes.values()) == {"0", "1"}:
        letters = {}
    return {label: letters.get(code) or sex_in_words(str(label)) for label, code in codes.items()}
