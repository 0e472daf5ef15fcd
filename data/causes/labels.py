"""What a label or a heading says about a cause of death, and which of a table's causes it means."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from string import ascii_uppercase
from typing import Literal, TypeAlias

from core.causes.table import COVID_NAME, Cause
from data.causes import icd9
from data.causes.codes_in_labels import ICD9_MARK, icd10_part, name_and_icd9, name_and_icd10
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
# "Non" takes back one word, and "except" all that follows. What is left still names a cause.
_NEGATED = re.compile(
    r"\b(non|no|nicht) \w+|\b(not|except\w*|excl\w*|without|other than|sin|ohne|hors|sauf)\b.*"
)
_MENTION = re.compile(
    r"multiple cause|contributing|any mention|mentioned|not (the )?underlying", re.IGNORECASE
)
_CAUSE_HEADING = re.compile(
    r"\b(causes?|causas?|icd ?(9|10)?|ci[emd] ?(9|10)|ucd|cod|todesursachen?"
    r"|doodsoorza(ak|ken)|dodsorsak|dodsarsag|dodsarsak|kuolemansyy)\b"
)
_REVISION = re.compile(r"(?i)(icd|ci[emd])?[- ]?(9|10)(th)?( revision)?")
_ALL_CAUSES = Codes.parse("A00-R99, V01-Y89")
_COVID, _EMERGENCY_USE = Codes.parse("U07.1-U07.2, U08-U10"), Codes.parse("U07-U12")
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
    icd9: Codes = NO_CODES
    """Where the file gives those; `codes` are then the nearest of ICD-10."""

    @property
    def is_covid(self) -> bool:
        return self.kind == "whole" and self.codes <= _EMERGENCY_USE and bool(self.codes & _COVID)


@lru_cache(maxsize=20_000)
def label_of(text: str) -> Label:
    """Read ICD-10 codes, a name, or both.

    >>> heart = label_of("#Ischemic heart diseases (I20-I25)")
    >>> heart.name, heart.kind, str(heart.codes)
    ('Ischemic heart diseases', 'whole', 'I20-I25')
    >>> [label_of(text).kind for text in ("All causes", "Lung cancer", "Other", "Sweden")]
    ['total', 'part', 'rest', 'unknown']
    """
    text = _tidy(text)
    name, listed = name_and_icd9(text)
    is_named = bool(listed) and name != listed and bool(_agrees(name, listed))
    is_sure = is_named or icd9.is_surely_external(listed) or icd9.is_all(icd9.parse(listed))
    return _read(text, in_icd9=bool(listed and (is_sure or ICD9_MARK.search(text))))


def _tidy(text: str) -> str:
    return " ".join(text[:_LONGEST_LABEL].split()).lstrip("#")


def _read(text: str, *, in_icd9: bool) -> Label:
    name, listed = name_and_icd9(text) if in_icd9 else name_and_icd10(text)
    name = f"ICD-9 {name}" if in_icd9 and name == listed else name
    old = icd9.parse(listed) if in_icd9 else NO_CODES
    codes = icd9.in_icd10(old) if in_icd9 else Codes.parse(listed)
    if codes >= _ALL_CAUSES or icd9.is_all(old):
        return Label(name, "total")
    label = Label(name, "whole", codes, coded=True, icd9=old) if codes else _named(name)
    return replace(label, name=text, kind="mention") if _MENTION.search(text) else label


def labels_of(texts: Sequence[str]) -> list[Label]:
    """Read a whole list. In it, `I` is all codes of that letter, or the first chapter.

    >>> [str(labels_of(texts)[0].codes) for texts in (["I", "C34"], ["I", "IX"])]
    ['I00-I99', 'A00-B99']
    >>> [str(labels_of(texts)[0].codes) for texts in (["E880", "I21"], ["E880", "E950"])]
    ['E88.0', 'W00-W19']
    """
    short = {row["numeral"]: f"{row['name']} ({row['codes']})" for row in rows_of("chapters")}
    older = {r["numeral"]: f"{r['name']} (ICD-9 {r['icd9']})" for r in rows_of("icd9_chapters")}
    if {"VII", "XVI"} <= set(texts) and not set(texts) & (short.keys() - older.keys()):
        short = older
    elif not any(len(text) > 1 and text in short for text in texts):
        has_codes = any(label_of(text).coded for text in texts) or set("CIJ") <= set(texts)
        short = {letter: f"{letter}00-{letter}99" for letter in ascii_uppercase if has_codes}
    old = icd9_among(texts)
    return [
        _read(_tidy(text), in_icd9=True) if text in old else label_of(short.get(text, text))
        for text in texts
    ]


def icd9_among(texts: Iterable[str]) -> dict[str, str]:
    """Those that are in ICD-9, each with a spelling that says so. The whole list decides.

    An office's own numbers look the same, so the names must bear the codes out, or else the codes
    must be typical. Beside ICD-10, a code that both revisions have is left to that.
    """
    split = {text: name_and_icd9(_tidy(text)) for text in texts}
    found = {text: parts for text, parts in split.items() if parts[1]}
    votes = [vote for parts in found.values() if (vote := _agrees(*parts)) is not None]
    codes = [listed for _, listed in found.values()]
    if not (2 * sum(votes) > len(votes) if votes else icd9.are_typical(codes)):
        return {}
    is_mixed = any(label_of(text).coded for text in split if text not in found)
    return {
        text: f"ICD-9 {listed}" if name == listed else f"{name} (ICD-9 {listed})"
        for text, (name, listed) in found.items()
        if not (is_mixed and Codes.parse(listed.upper()))
    }


def _agrees(name: str, listed: str) -> bool | None:
    """Whether the name fits these ICD-9 codes; None if the name is not known."""
    named = _named(name).codes
    return bool(named & icd9.in_icd10(icd9.parse(listed))) if named else None


def with_their_codes(rows: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], str]:
    """One label from the columns of a cause: its name and its ICD codes. Other codes are dropped.

    >>> list(with_their_codes([("250", "Diabetes"), ("410", "Heart attack")]).values())
    ['Diabetes (250)', 'Heart attack (410)']
    """
    found, older = {}, {}
    for row in rows:
        said = [text for text in row if not _REVISION.fullmatch(text)] or list(row)
        name, *others = sorted(said, key=lambda text: (is_code(text), -len(text)))
        others = [text for text in others if text not in name]
        found[row] = next((f"{name} ({text})" for text in others if icd10_part(text)), name)
        if code := next(filter(icd9.parse, others), None):
            older[row] = f"{name} ({code})"
    confirmed = icd9_among(older.values())
    return found | {row: text for row, text in older.items() if text in confirmed}


def is_code(text: str) -> bool:
    return bool(icd10_part(text) or icd9.parse(ICD9_MARK.sub("", text)))


def names_cause(text: str) -> bool:
    """Whether a heading names one cause in words, as in a table with a column for each cause.

    A bare code, "Total" or "Unknown" does not: they may be a week, both sexes or an age.
    """
    label = label_of(text)
    if label.kind == "total" or _plain(text).startswith("unknown"):
        return bool(re.search("caus|ursach", text, re.IGNORECASE))
    return label.kind == "mention" or (bool(label.codes) and not is_code(label.name))


def are_causes(texts: Iterable[str]) -> bool:
    """Whether the distinct labels of a column, or a row of headings, are causes of death.

    >>> are_causes(["Total", "C34", "I21", "J18"]), are_causes(["W01", "W02", "W03"])
    (True, False)
    """
    labels = {text: label_of(text) for text in texts}
    specific = [text for text, label in labels.items() if label.kind not in ("total", "rest")]
    in_words = sum(map(names_cause, specific))
    bare = [text.strip(" *†").upper() for text in specific if icd10_part(text)]
    # Weeks, months and Eurostat's ages look like codes, but keep to one letter.
    as_codes = len(bare) if len({text[0] for text in bare}) > 2 else 0
    is_older = any(map(icd9.is_surely_external, specific)) and are_codes_of_icd9(specific)
    return is_older or in_words + as_codes > len(specific) / 2


def are_codes_of_icd9(texts: Collection[str]) -> bool:
    """Whether labels that look like numbers are mostly such codes.

    >>> are_codes_of_icd9(["162", "410", "486"]), are_codes_of_icd9(["1", "2", "3"])
    (True, False)
    """
    return 2 * sum(map(is_code, icd9_among(texts))) > len(texts)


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
    if "or" not in affirmed(plain).split():
        words = " ".join(_FILLER.sub("", affirmed(plain)).split())
        for pattern, codes in _known_names():
            if pattern.search(words):
                return Label(name, "part", codes)
    return Label(name, "unknown")


def affirmed(text: str) -> str:
    """Its plain words, without those that it negates.

    >>> affirmed("Non-transport accidents, not elsewhere classified")
    'accidents'
    """
    return _NEGATED.sub("", _plain(text)).strip()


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
        return [at for at, c in enumerate(codes) if c & label.codes and c <= special], COVID_NAME
    wanted = label.codes if label.kind == "whole" else NO_CODES
    within = [at for at, own in enumerate(codes) if len(own & wanted) > _MOSTLY * len(own)]
    covered = sum(len(codes[at] & wanted) for at in within)
    return within if covered > _MOSTLY * len(wanted) else [], f"“{label.name}”"
