"""Where the codes stand in a label: alone, in brackets, or before or after the name."""

import re
from collections.abc import Callable

from data.causes import icd9
from data.causes.icd import Codes

_BRACKETS = re.compile(r"[(\[]\s*([^()\[\]]*)[)\]]")
_UP_TO_ICD10 = re.compile(r".*ICD[- ]?10:?\s*|[E\d][E\d.,–\- ]*\d[;,/] ?(?=[A-DF-Z]\d\d)")
ICD9_MARK = re.compile(r"ICD[- ]?9:?\s*")
_LISTED = r"(?P<codes>[A-Z]?\d\d[A-Z\d.,–\-*†+ ]*?)"
_CODES_AND_NAME = re.compile(rf"{_LISTED}[\s:–-]+(?P<name>[^\W\d]{{2}}.*)")
_NAME_AND_CODES = re.compile(rf"(?P<name>.*?[^\W\d]{{2}})[\s:,]+{_LISTED}")
_YEARS_OR_AGES = re.compile(r"(19|20)\d\d([-–/]\d+)?|\d\d?([-–]\d\d?)?")


def name_and_icd10(text: str) -> tuple[str, str]:
    return _name_and_codes(text, icd10_part)


def _name_and_codes(text: str, codes_in: Callable[[str], str]) -> tuple[str, str]:
    """`codes_in` gives the codes that a piece of text consists of, or nothing."""
    if listed := codes_in(text):
        return listed, listed
    for brackets in reversed(list(_BRACKETS.finditer(text))):
        inside = re.sub(r",\s*(Underlying|Multiple) Cause.*", "", brackets[1], flags=re.IGNORECASE)
        if listed := codes_in(inside):
            name = f"{text[: brackets.start()].strip()} {text[brackets.end() :].strip()}".strip()
            return name or listed, listed
    for pattern in (_CODES_AND_NAME, _NAME_AND_CODES):
        if (match := pattern.fullmatch(text)) and (listed := codes_in(match["codes"])):
            return match["name"], listed
    return text, ""


def icd10_part(text: str) -> str:
    """Without the codes of an earlier revision before it, and in capitals."""
    later = text[match.end() :] if (match := _UP_TO_ICD10.match(text)) else text
    return next((own for own in (text, later, later.upper()) if Codes.parse(own)), "")


def name_and_icd9(text: str) -> tuple[str, str]:
    def codes_in(part: str) -> str:
        listed = ICD9_MARK.sub("", part)
        is_other = part != text and listed == part and _YEARS_OR_AGES.fullmatch(part)
        return listed if icd9.parse(listed) and not is_other else ""

    name, listed = _name_and_codes(text, codes_in)
    has_both = listed and name != listed and name_and_icd10(name)[1]
    return (text, "") if has_both else (name, listed)
