"""Ages and sexes, as tables write them."""

import re
from typing import Literal, NamedTuple, TypeAlias

from core.types import Sex
from data.places import plain
from data.tables.dates import month_number

SexLabel: TypeAlias = Sex | Literal["unknown"]

TOTALS = frozenset(
    [
        "total",
        "totals",
        "tot",
        "t",
        "all",
        "all ages",
        "total all ages",
        "all ages total",
        "grand total",
        "sum",
        "insgesamt",
        "gesamt",
        "zusammen",
        "totalt",
        "totale",
        "totaal",
        "ensemble",
        "todos",
        "todas las edades",
        "i alt",
        "samtliga",
    ]
)
_UNKNOWN = frozenset(
    [
        "unk",
        "u",
        "ns",
        "unknown",
        "not stated",
        "not specified",
        "unspecified",
        "age unknown",
        "unknown age",
        "unbekannt",
        "alter unbekannt",
        "inconnu",
        "desconocido",
        "no consta",
        "okand",
        "ukendt",
        "other",
    ]
)
SEX_WORDS: dict[str, Sex] = {
    **dict.fromkeys(
        [
            "male",
            "males",
            "men",
            "man",
            "boys",
            "mannlich",
            "maennlich",
            "manner",
            "maenner",
            "homme",
            "hommes",
            "masculin",
            "hombre",
            "hombres",
            "varones",
            "maschi",
            "uomini",
            "mannen",
            "homens",
            "maend",
            "menn",
            "masculino",
        ],
        "male",
    ),
    **dict.fromkeys(
        [
            "female",
            "females",
            "women",
            "woman",
            "girls",
            "weiblich",
            "frauen",
            "femme",
            "femmes",
            "feminin",
            "mujer",
            "mujeres",
            "femmine",
            "donne",
            "vrouwen",
            "mulheres",
            "kvinnor",
            "kvinder",
            "kvinner",
            "femenino",
        ],
        "female",
    ),
}
_SEX_LABELS: dict[str, SexLabel] = {
    **SEX_WORDS,
    **dict.fromkeys(("m", "h", "1", "m nnlich", "m n"), "male"),
    **dict.fromkeys(("f", "w", "k", "v", "2"), "female"),
    **dict.fromkeys((*TOTALS, "b", "0", "both", "both sexes", "persons", "ambos sexos"), "both"),
    **dict.fromkeys((*_UNKNOWN, "9"), "unknown"),
}
_UNITS = "y yr yrs year years old age aged ages of jahr jahre jahren jahrige j hrige ar r an ans "
_UNITS += "ano anos anni anno jaar de von from to bis a al till til"
_BELOW = {"under", "unter", "lt", "less", "than", "below", "moins", "menos", "menor", "menores"}
_FROM = {"and", "or", "und", "et", "ou", "y", "o", "och", "plus", "ge", "up", "older", "alter"}
_ABOVE = {"over", "above", "more", "mehr", "mas", "piu", "uber"}
_AGE_WORDS = {*_UNITS.split(), *_BELOW, *_FROM, *_ABOVE}
_GROUPS_THAT_LOOK_LIKE_DATES = ((1, 4), (5, 9), (10, 14), (1, 9), (5, 14), (1, 14), (10, 19))
_OLDEST = 130


class AgeGroup(NamedTuple):
    kind: Literal["plain", "closed", "open", "over", "rest", "total", "unknown"]
    """`plain` is a bare number, `over` is "> n", and `rest` is all ages above the others."""
    start: int = 0
    end: int = 0
    """The first age after a closed group."""
    was_date: bool = False


def sex_label(text: str) -> SexLabel | None:
    return _SEX_LABELS.get(plain(text))


def is_sex(text: str) -> bool:
    return sex_label(text) is not None


def age_group(text: str) -> AgeGroup | None:
    """
    >>> [age_group(text)[:3] for text in ("Y_LT1", "1–4", "Oct-14", "100 and over", "7")]
    [('closed', 0, 1), ('closed', 1, 5), ('closed', 10, 15), ('open', 100, 0), ('plain', 7, 0)]
    """
    key = plain(re.sub(r"(?<=\d)[.,]0+$", "", text[:60]))
    if key in TOTALS or key == "999":
        return AgeGroup("total")
    if key in _UNKNOWN:
        return AgeGroup("unknown")
    if key in ("y open", "open"):
        return AgeGroup("rest")
    numbers = [int(number) for number in re.findall(r"[0-9]+", key)]
    words = set(re.findall(r"[^\W\d]+", key))
    if len(numbers) == 3 or any(month_number(word) for word in words):
        return _from_date(numbers, words)
    if not words <= _AGE_WORDS or len(numbers) not in (1, 2) or max(numbers) > _OLDEST:
        return None
    if re.fullmatch(r"-\d+|\d+[.,]\d*[1-9]\d*", text):
        return None
    below = bool(words & _BELOW - {"than"}) or "<" in text
    if len(numbers) == 2:
        end = numbers[1] + (not below and not text.endswith(")"))
        return AgeGroup("closed", numbers[0], end) if end > numbers[0] else None
    if below:
        return AgeGroup("closed", 0, numbers[0] + ("=" in text)) if numbers[0] else None
    above = bool(words & _ABOVE) or ">" in text
    if re.search(r"[+≥=]|\d\s*[-–]$", text) or words & _FROM - {"y"} or (above and "y" in words):
        return AgeGroup("open", numbers[0])
    return AgeGroup("over" if above else "plain", numbers[0])


def _from_date(numbers: list[int], words: set[str]) -> AgeGroup | None:
    """A spreadsheet turns 1-4 into 4 January or 1 April, and 10-14 into October 2014."""
    parts = [*numbers, *filter(None, map(month_number, words))]
    pairs = [{part for part in parts if part < 100}]
    if len(parts) == 3:
        year = max(parts) if max(parts) > 99 else numbers[-1]
        rest = parts.copy()
        rest.remove(year)
        pairs = [set(rest), {max(rest), year % 100} if 1 in rest else set()]
    for pair in pairs:
        for first, last in _GROUPS_THAT_LOOK_LIKE_DATES:
            if pair == {first, last}:
                return AgeGroup("closed", first, last + 1, was_date=True)
    return None
