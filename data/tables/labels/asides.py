"""Why figures are set aside, and the words by which a label gives such a reason."""

from collections.abc import Hashable
from typing import Literal, TypeAlias

from data.tables.labels.meanings import meaning_of, read_phrase
from data.tables.labels.vocabulary import senses_of, terms_of

Reason: TypeAlias = Literal[
    "total", "part", "rate", "other_years", "other_kind", "code", "undated", "chosen", "unlike"
]

REASONS: dict[Reason, str] = {
    "total": "in totals",
    "part": "in parts of a total that is used",
    "rate": "in rates or shares",
    "other_years": "in means or in other years",
    "other_kind": "in subgroups or other measures",
    "code": "in codes",
    "undated": "on days that the calendar lacks",
    "chosen": "by your choice",
    "unlike": "under labels that are not understood, and that cannot change the result",
}
_LONGEST_NAME = 6


def reason_in(label: str) -> Reason | None:
    """What a label that is not wholly understood says against taking its figures for counts.

    >>> [reason_in(label) for label in ("Average deaths", "Infant deaths", "% of all", "Zgony")]
    ['other_years', 'other_kind', 'rate', None]
    """
    senses, said = senses_of(label), read_phrase(label)[0]
    if "%" in label or "share" in senses or (said.scale or 1) < 1:
        return "rate"
    if senses & {"expected", "earlier"} or ("average" in senses and said.measure != "population"):
        return "other_years"
    if {"total", "onward"} <= senses:
        return None  # as in "nationals and foreigners, total"
    return "other_kind" if senses & {"narrowing", "subset", "cases"} else None


def reason_to_set_aside(line: Hashable) -> Reason | None:
    """For the line above a block. A long one may mention a subgroup without being about it."""
    text = str(line)
    if meaning_of(line) or read_phrase(text)[0].measure == "rates":
        return None
    reason = reason_in(text)
    longest = 2 * _LONGEST_NAME if reason == "other_years" else _LONGEST_NAME
    return reason if len(terms_of(text)) <= longest else None
