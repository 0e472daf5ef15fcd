"""The ways in which people write years and numbers, turned into the one that is parsed."""

import re

from core.errors import LifeshockError
from core.span import runs

_YEAR = r"[0-9]{4}"
_UP_TO = r"\s*(?:[-‐‑‒–—−]+|\.{2,3}|…|:|to|through|until|till)\s*"
_RUN = re.compile(rf"(?:from )?({_YEAR})(?:{_UP_TO}({_YEAR}|[0-9]{{2}}))?")
_BETWEEN = re.compile(rf"between ({_YEAR}) and ({_YEAR})")
_AND = re.compile(r"\s*(?:,? and |[,;&])\s*")
_LONGEST_OVER_A_CENTURY = 30  # years: 1998-02 ends in 2002, but 2019-15 is a slip
_MARKS = {",": ".", ".": ",", " ": ".,", "'": ".,", "’": ".,"}
"""What may group the thousands → the decimal marks that go with it."""


def plain_years(text: str) -> str:
    """What is not understood stays as it is, for the refusal to quote.

    >>> [plain_years(text) for text in ("2015 to 2019", "1998–02", "2011..2019 and 2024")]
    ['2015-2019', '1998-2002', '2011-2019,2024']
    """
    words = " ".join(text.lower().split())
    if re.fullmatch(rf"{_YEAR} {_YEAR}", words):
        raise LifeshockError(
            f"{words!r} may be two years or a range",
            remedy=f"write {words.replace(' ', '-')} for the range",
        )
    years: set[int] = set()
    for part in _AND.split(words) if not _BETWEEN.fullmatch(words) else [words]:
        if not (match := _RUN.fullmatch(part) or _BETWEEN.fullmatch(part)):
            return text
        first = int(match[1])
        last = _last_year(first, match[2] or match[1])
        if last < first:  # 2020-03 is more likely a month than a range that runs backwards
            return f"{first}-{last}" if len(match[2]) == 4 else text
        years.update(range(first, last + 1))
    return ",".join(run.text for run in runs(years))


def _last_year(first: int, end: str) -> int:
    if len(end) == 4:
        return int(end)
    last = first // 100 * 100 + int(end)
    return last + 100 if last + 100 - first <= _LONGEST_OVER_A_CENTURY else last


def readings(text: str) -> list[str]:
    """Each plain number that a text can mean. With two, the one with thousands comes first.

    >>> readings("29,000"), readings("1.234,5"), readings("12,5"), readings("0.125")
    (['29000', '29.000'], ['1234.5'], ['12.5'], ['0.125'])
    """
    text, found = text.replace("−", "-"), []
    for group, marks in _MARKS.items():
        mark = re.escape(group)
        lakhs = r"(?:,[0-9]{2})*" if group == "," else ""
        whole = rf"[-+]?[1-9][0-9]{{0,2}}{lakhs}(?:{mark}[0-9]{{3}})+"
        if match := re.fullmatch(rf"({whole})(?:[{marks}]([0-9]+))?", text):
            found.append(".".join(filter(None, [match[1].replace(group, ""), match[2]])))
    if re.fullmatch(r"[-+]?[0-9]*[.,][0-9]+", text):
        found.append(text.replace(",", "."))
    return found or [text]
