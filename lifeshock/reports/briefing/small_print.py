"""The limits, notes and sources of a briefing, and the meaning of each abbreviation in it."""

import re
from collections.abc import Iterable, Sequence

from core.provenance import Source
from lifeshock.text import words

METHOD = (
    "Method: Heuveline (2021), The Mean Unfulfilled Lifespan, doi:10.1101/2020.08.09.20171264; "
    "Heuveline (2023), Demographic Research 48(1)."
)
NO_FORECAST = (
    "The figures describe those who died. They are no forecast for the living: a fall of one year "
    "in life expectancy does not mean that everyone loses a year."
)
MODELLED = "The counts are modelled or reconstructed, not registered: see the notes on the data."
_ABBREVIATIONS = {
    "MUL": "Mean Unfulfilled Lifespan, the years lost averaged over all who died",
    "PAYLL": "the years of life that one of the shock's deaths costs on average",
    "YLL": "years of life lost",
    "e0": "life expectancy at birth",
    "MAD": "mean age at death",
    "MADst": "standardized mean age at death",
    "CAL": "cross-sectional average length of life",
    "P-score": "excess deaths as a share of expected deaths",
    "CDC": "Centers for Disease Control and Prevention",
    "CSSE": "Center for Systems Science and Engineering",
    "HMD": "Human Mortality Database",
    "ICD": "International Classification of Diseases",
    "JHU": "Johns Hopkins University",
    "STMF": "Short-term Mortality Fluctuations",
    "UN": "United Nations",
    "US": "United States",
    "WHO": "World Health Organization",
    "WONDER": "an online database of deaths in the United States",
    "WPP": "World Population Prospects",
}


def abbreviations(texts: Iterable[str]) -> str:
    """
    >>> abbreviations(["The UN's e0.", "It is called the Mean Unfulfilled Lifespan (MUL)."])
    'e0: life expectancy at birth. UN: United Nations.'
    """
    text = " ".join(texts)
    return " ".join(
        f"{short}: {meaning}."
        for short, meaning in _ABBREVIATIONS.items()
        if re.search(rf"\b{short}s?\b", text) and f"({short})" not in text
    )


def within_room(sentences: Iterable[str], letters: int, others: str) -> list[str]:
    """As many as the page has room for. `others` says where to find the `{}` that are left.

    >>> within_room(["One.", "Two.", "One.", "Three."], 5, "See {} more.")
    ['One.', 'See 2 more.']
    """
    distinct = list(dict.fromkeys(filter(None, sentences)))
    kept = distinct[:1]
    for sentence in distinct[1:]:
        if sum(map(len, kept)) + len(sentence) <= letters:
            kept.append(sentence)
    left = len(distinct) - len(kept)
    return [*kept, others.format(left)] if left else kept


def for_the_reader(note: str) -> str:
    """Without the commands, which are for whoever runs Lifeshock.

    >>> for_the_reader("It is rough. `lifeshock fetch` mends it. None are loaded: run `this`.")
    'It is rough. None are loaded.'
    """
    note = re.sub(r": [^.:`]*`[^`]*`[^.]*\.", ".", note)
    return " ".join(part for part in re.split(r"(?<=\.) ", note) if "`" not in part)


def cautions(sentences: Iterable[str]) -> list[str]:
    return within_room(
        map(for_the_reader, sentences), 520, "The workbook and the dashboard list {} more."
    )


def notes(sentences: Iterable[str]) -> list[str]:
    return within_room(map(for_the_reader, sentences), 900, "The workbook lists {} more.")


def sources(used: Sequence[Source]) -> list[str]:
    return [*dict.fromkeys(map(words.citation, used)), METHOD]
