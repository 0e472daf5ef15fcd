"""Which of a table's causes a name from elsewhere means."""

from collections.abc import Sequence

from core.cause_table import Cause
from data.causes.icd import NO_CODES, Codes
from data.causes.labels import label_of

_MOSTLY = 0.5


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
