"""The numbers of a sentence as a reader takes them: size, rounding, unit and direction."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

Unit = Literal["years", "deaths", "excess", "yll", "share", "ratio", "days", "tally"]
Scale = Literal["harm", "height"]
MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
MONTH = "|".join(MONTHS)
_NO_FIGURES = re.compile(
    "|".join(
        [
            rf"\b(\d\d? (to|and) )?\d\d? ({MONTH})",
            r"(?<![\d,.])(1[789]|20)\d\d(?![,.]?\d)(/\d\d)?",
            r"\b([Aa]ges?|aged|[Ff]rom age) \d+([–-]\d+| to \d+)?",
            r"\b\d+ and (over|older)|over-\d+s|\b\d+-day|(the|of) \d+ days (to|may)",
            r"(only|counted in|series has) \d+ (age )?groups",
            r"[A-Za-z_]+-?\d[\w-]*",
            r"\b(95|80) % (interval|of ordinary|band)",
            r"(per|of|if) 10?0?,000 (people|newborns|are born)",
            r"\(?1 ?\+ ?(P|0\.4ε)|\b1 is no change|no \D* as much as 0\.01",
        ]
    )
)
_NUMBER = re.compile(r"([−+-]?)(\d+(?:,\d{3})*)(?:\.(\d+))?( million| billion)?( %)?")
_SIZES = {" million": 1e6, " billion": 1e9, None: 1}
_WORDS: dict[tuple[Scale, int], str] = {
    ("harm", 1): "less|shorter|lost|lose|loss|costs?|cut|(?<=lives )fell short|took",
    ("harm", -1): "longer|gained|gain|saved|gave back|(?<=would have )added",
    ("height", 1): "more|higher|above|rose|raised|older|exceeded|excess(?= deaths?| of)",
    ("height", -1): "fewer|lower|lowered|younger|below|fell|averted|avoided|shortfall",
}
_DIRECTION = re.compile("|".join(rf"\b({words})\b" for words in _WORDS.values()), re.IGNORECASE)
_SUBJECT = re.compile(r"([Ll]ife expectancy|mean age|MAD|CAL|^_ was)|MUL|loss|deaths|dead|rate")
"""With a group for the lengths of life, where higher means less harm."""
_CLAUSE = re.compile(r"[,;(]| (?:and|but|while|to|against|than|or) ")


@dataclass(frozen=True)
class Direction:
    word: str
    scale: Scale
    sign: int


@dataclass(frozen=True)
class Claim:
    text: str
    value: float
    leeway: float
    """Half of the last digit shown. Zeros at the end count from the second digit on."""
    units: tuple[Unit, ...]
    is_signed: bool
    direction: Direction | None


def directions(text: str) -> list[Direction]:
    senses = list(_WORDS)
    return [Direction(m[0], *senses[(m.lastindex or 1) - 1]) for m in _DIRECTION.finditer(text)]


def claims(sentence: str) -> Iterator[Claim]:
    """Dates, ages and names are no figures.

    >>> [(c.value, c.leeway, c.units) for c in claims("In 2020, 200,000 fewer deaths at ages 5–9.")]
    [(200000.0, 5000.0, ('excess',))]
    """
    text = _NO_FIGURES.sub("_", sentence)
    numbers = list(_NUMBER.finditer(text))
    edges = [0, *(edge for number in numbers for edge in number.span()), len(text)]
    for at, number in enumerate(numbers):
        sign, whole, decimals, size, per_cent = number.groups()
        digits, scale = whole.replace(",", ""), _SIZES[size] / (100 if per_cent else 1)
        place = len(digits) - max(len(digits.rstrip("0")), 2 if size else min(2, len(digits)))
        value = float(f"{digits}.{decimals or 0}") * (-scale if sign in ("−", "-") else scale)
        before = text[edges[2 * at] : number.start()]
        # In "516 (2.3 %) more", the word is about both.
        after = re.sub(r"^( \([^)]*\)|\))", "", text[number.end() :])
        after = _CLAUSE.split(re.split(r"\d", after)[0])[0]
        said = directions(after)[:1] or directions(_CLAUSE.split(before)[-1])[-1:]
        if re.search(r"\bwhile .*the other way", text) and " while " in text[: number.start()]:
            said = [replace(way, sign=-way.sign) for way in directions(text)[:1]]
        subjects = _SUBJECT.findall(text[: number.start()])
        if said and said[0].scale == "height" and subjects and subjects[-1]:
            said = [Direction(said[0].word, "harm", -said[0].sign)]
        yield Claim(
            number[0],
            value,
            0.5 * scale * 10.0 ** (-len(decimals) if decimals else place),
            ("share",) if per_cent else _units(after, bool(decimals and not size)),
            bool(sign),
            said[0] if said and not sign else None,
        )


def _units(after: str, has_decimals: bool) -> tuple[Unit, ...]:
    if after.startswith(" times"):
        return ("ratio",)
    if has_decimals:
        return ("days",) if after.startswith(" days") else ("years",)
    if after.startswith(" years"):
        return ("yll", "years", "tally")
    if re.match(r" (excess|more|fewer|reported)\b", after):
        return ("excess",) if "death" in after else ("excess", "tally")
    if re.match(r" (deaths|expected)\b(?! from)", after):
        return ("deaths",)
    counts: tuple[Unit, ...] = ("deaths", "excess", "yll", "tally")
    return counts if after else (*counts, "years")
