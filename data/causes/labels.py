"""What a label or a heading says about a cause of death, and which of a table's causes it means."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from string import ascii_uppercase
from typing import Literal, TypeAlias

from core.causes.table import Cause
from data.causes.icd import NO_CODES, Codes, rows_of

Kind: TypeAlias = Literal["total", "whole", "part", "rest", "mention", "unknown"]

_LONGEST_LABEL = 600
_FILLER = re.compile(
    r"\b(deaths?|died|number|count|of|the|and|from|due|to|in|for|by|diseases?|disorders?|system"
    r"|conditions?|causes?|certain|underlying|mortality rate|defunciones|muertes|deces|de|del|des"
    r"|la|las|los|l|y|et|und|causas?|enfermedades|sistema|maladies|appareil|krankheiten)\b"
)
_TOTAL = re.compile(
    r"(all|any|total|totale|todas|toutes|tutte le|alle|alla|insgesamt|gesamt|totaal|totalt|overall)"
    r"( (all|total|combined|todesursachen|ursachen|doodsoorzaken|dodsorsaker))?|allcauses?"
)
_REST = re.compile(
    r"(all )?(others?|rest|residual|remainder|remaining|otras|otros|resto|demas|autres|altre"
    r"|sonstige|ubrige|andere)( (residual|natural))?"
)
_NEGATION = re.compile(r"\b(non|not|no|except|excl\w*|without|other than|or|sin|ohne|hors)\b")
_MENTION = re.compile(r"multiple cause|contributing|any mention|mentioned", re.IGNORECASE)
_CAUSE_HEADING = re.compile(
    r"\b(causes?|causas?|icd ?(10)?|cie ?10|cim ?10|cid ?10|ucd|cod|todesursachen?"
    r"|doodsoorza(ak|ken)|dodsorsak|dodsarsag|dodsarsak|kuolemansyy)\b"
)
_BRACKETS = re.compile(r"[(\[]\s*(?:ICD-?10:?\s*)?([^()\[\]]*)[)\]]")
_CODES_AND_NAME = re.compile(r"(?P<codes>[A-Z]\d\d[A-Z\d.,–\- ]*?)[\s:–-]+(?P<name>[^\W\d]{2}.*)")
_NAME_AND_CODES = re.compile(r"(?P<name>.*?[^\W\d]{2})[\s:,]+(?P<codes>[A-Z]\d\d[A-Z\d.,–\- ]*)")
_ALL_CAUSES = Codes.parse("A00-R99, V01-Y89")
_COVID, _VAPING = Codes.parse("U07-U12"), Codes.parse("U07.0")
_NUMBERING = re.compile(r"(?:(?i:chapter) )?(?:[IVX]{1,5}|\d[\d.]*|[A-Z](?=[.):]))[.):]? +(?:- )?")

_MOSTLY = 0.5


@dataclass(frozen=True)
class Label:
    """A cause as a file names it.

    Its kind is `total` for all causes; `whole` for every death with its codes; `part` for some
    of them ("Lung cancer", "Other external causes"); `rest` for what the other labels leave;
    `mention` for deaths that name it anywhere on the certificate; and otherwise `unknown`.
    """

    name: str
    kind: Kind
    codes: Codes = NO_CODES
    coded: bool = False
    """The file gives the codes, so they are no guess from the name."""

    @property
    def is_covid(self) -> bool:
        return self.kind == "whole" and self.codes <= _COVID and self.codes != _VAPING


@lru_cache(maxsize=20_000)
def label_of(text: str) -> Label:
    """Read ICD-10 codes, a name, or both.

    >>> heart = label_of("#Ischemic heart diseases (I20-I25)")
    >>> heart.name, heart.kind, str(heart.codes)
    ('Ischemic heart diseases', 'whole', 'I20-I25')
    >>> [label_of(text).kind for text in ("All causes", "Lung cancer", "Other", "Sweden")]
    ['total', 'part', 'rest', 'unknown']
    """
    text = " ".join(text[:_LONGEST_LABEL].split()).lstrip("#")
    name, codes = _name_and_codes(text)
    if codes >= _ALL_CAUSES:
        return Label(name, "total")
    label = Label(name, "whole", codes, coded=True) if codes else _named(name)
    return replace(label, name=text, kind="mention") if _MENTION.search(text) else label


def labels_of(texts: Sequence[str]) -> list[Label]:
    """Read a whole list. In it, `I` is all codes of that letter, or the first chapter.

    >>> [str(labels_of(texts)[0].codes) for texts in (["I", "C34"], ["I", "IX"])]
    ['I00-I99', 'A00-B99']
    """
    short = {row["numeral"]: f"{row['name']} ({row['codes']})" for row in rows_of("chapters")}
    if not any(len(text) > 1 and text in short for text in texts):
        has_codes = any(label_of(text).coded for text in texts) or set("CIJ") <= set(texts)
        short = {letter: f"{letter}00-{letter}99" for letter in ascii_uppercase if has_codes}
    return [label_of(short.get(text, text)) for text in texts]


def names_cause(text: str) -> bool:
    """Whether a heading names one cause in words, as in a table with a column for each cause.

    A bare code, "Total" or "Unknown" does not: they may be a week, both sexes or an age.
    """
    label = label_of(text)
    if label.kind == "total" or _plain(text).startswith("unknown"):
        return bool(re.search("caus|ursach", text, re.IGNORECASE))
    return label.kind == "mention" or (bool(label.codes) and not Codes.parse(label.name))


def are_causes(texts: Iterable[str]) -> bool:
    """Whether the distinct labels of a column, or a row of headings, are causes of death.

    >>> are_causes(["Total", "C34", "I21", "J18"]), are_causes(["W01", "W02", "W03"])
    (True, False)
    """
    labels = {text: label_of(text) for text in texts}
    specific = [text for text, label in labels.items() if label.kind not in ("total", "rest")]
    in_words = sum(map(names_cause, specific))
    bare = [text for text in specific if Codes.parse(text)]
    # Weeks, months and Eurostat's ages look like codes, but keep to one letter.
    as_codes = len(bare) if len({text.strip()[0] for text in bare}) > 2 else 0
    return in_words + as_codes > len(specific) / 2


def heads_causes(heading: str) -> bool:
    """Whether a heading such as "Cause of death" or "ICD-10" stands over a column of causes."""
    return bool(_CAUSE_HEADING.search(_plain(heading))) and not names_cause(heading)


def series_cause(text: str) -> str:
    """The `cause` of a series with this label: `all`, `covid`, or the label's name."""
    label = label_of(text)
    if label.kind == "total":
        return "all"
    # With a capital, no name can be taken for a key.
    return "covid" if label.is_covid else label.name[:1].upper() + label.name[1:]


def _name_and_codes(text: str) -> tuple[str, Codes]:
    if codes := Codes.parse(text):
        return text, codes
    for brackets in reversed(list(_BRACKETS.finditer(text))):
        listed = re.sub(r",\s*(Underlying|Multiple) Cause.*", "", brackets[1], flags=re.IGNORECASE)
        if codes := Codes.parse(listed):
            name = f"{text[: brackets.start()].strip()} {text[brackets.end() :].strip()}".strip()
            return name or listed, codes
    for pattern in (_CODES_AND_NAME, _NAME_AND_CODES):
        if (match := pattern.fullmatch(text)) and (codes := Codes.parse(match["codes"])):
            return match["name"], codes
    return text, NO_CODES


def _named(name: str) -> Label:
    numbered = _NUMBERING.match(name)
    plain = _plain(name[numbered.end() :] if numbered else name)
    words = " ".join(_FILLER.sub("", plain).split())
    if _TOTAL.fullmatch(words):
        return Label(name, "total")
    if _REST.fullmatch(words):
        return Label(name, "rest")
    for pattern, codes in _known_names():
        if pattern.fullmatch(words.removeprefix("all ").removeprefix("total ")):
            return Label(name, "whole", codes)
    if not _NEGATION.search(plain):
        for pattern, codes in _known_names():
            if pattern.search(words):
                return Label(name, "part", codes)
    return Label(name, "unknown")


def _plain(text: str) -> str:
    """Lower-case words without accents; `AllCause` and `all_cause` are two words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ø", "o"))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f]", "", letters)))


@cache
def _known_names() -> list[tuple[re.Pattern[str], Codes]]:
    """In order of precedence: "liver cancer" is a cancer."""
    return [
        (re.compile(rf"\b(?:{row['words']})\b"), Codes.parse(row["codes"]))
        for row in rows_of("names")
    ]


def causes_matching(causes: Sequence[Cause], text: str) -> tuple[list[int], str]:
    """Their positions, and what to call them. A cause that holds much else besides is no match.

    >>> listed = [Cause("Stroke", "I60-I69"), Cause("Rest", "I00-I59, I70-I99"), Cause("Odd")]
    >>> causes_matching(listed, "Circulatory diseases"), causes_matching(listed, "odd")[0]
    (([0, 1], '“Circulatory diseases”'), [2])
    >>> causes_matching(listed, "Heart attacks")[0]
    []
    """
    label = label_of(text)
    if named := [at for at, c in enumerate(causes) if c.name.casefold() == text.casefold()]:
        return named, f"“{causes[named[0]].name}”"
    codes = [Codes.parse(cause.codes) for cause in causes]
    if label.is_covid:
        special = Codes.parse("U00-U99")
        return [at for at, c in enumerate(codes) if c & label.codes and c <= special], "COVID-19"
    wanted = label.codes if label.kind == "whole" else NO_CODES
    within = [at for at, own in enumerate(codes) if len(own & wanted) > _MOSTLY * len(own)]
    covered = sum(len(codes[at] & wanted) for at in within)
    return within if covered > _MOSTLY * len(wanted) else [], f"“{label.name}”"
