"""Ages, as tables write them."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from datetime import date
from functools import lru_cache

from data.tables.labels.times import time_of
from data.tables.labels.vocabulary import (
    Term,
    any_of,
    month_number,
    says_only,
    senses_of,
    spellings,
    terms_of,
)
from data.tables.tidy import ALL_AGES, UNKNOWN_AGE, AgeGroup

OLDEST = 130
_AGE_SENSES = {"age_unit", "age", "below", "above", "onward", "up_to", "filler"}
_FIGURE_SENSES = {"female", "male", "deaths", "population", "exposure", "rates"}
_BESIDE_TOTAL = ("age", "age_unit", "deaths", "population", "both")
_MANY = 16
_GROUPS_THAT_LOOK_LIKE_DATES = ((1, 4), (5, 9), (10, 14), (1, 9), (5, 14), (1, 14), (10, 19))
_ONE = re.compile(rf"\b{any_of('one')}\b(?= [ayjå])", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\s*(\[[^\]]*\]|\(\w\)|(?<=\s)\d\)|\*+)$|(?<=[a-z]{3})( \d\d?)+$")
_SORT_KEY = re.compile(r"[(\[]?(\d{1,3}|[A-Za-z]\d{0,2})(?:[)\]_.:|]+ ?| ?[-–] ?| )(\S.*)")
_NO_END = re.compile(r"\d\s*[-–]\s*$")


def age_group(label: Hashable) -> AgeGroup | None:
    """
    >>> [tuple(age_group(text)) for text in ("Y_LT1", "1–4", "Oct-14", "100 y más años", 7)]
    [('closed', 0, 1), ('closed', 1, 5), ('closed', 10, 15), ('open', 100, 0), ('plain', 7, 0)]
    """
    if isinstance(label, AgeGroup):
        return label
    return _read(str(label), frozenset()) or as_date(label)


def age_groups(labels: Collection[Hashable]) -> dict[Hashable, AgeGroup | None]:
    """Read the labels of one column together, which settles words of an unknown language.

    >>> [tuple(g) for g in age_groups(["до 1 года", "1-4 лет", "5-9 лет", "10 лет и старше"]).values()]
    [('closed', 0, 1), ('closed', 1, 5), ('closed', 5, 10), ('open', 10, 0)]
    """  # noqa: E501
    texts = without_sort_keys(labels)
    groups = _read_together(list(texts.values()))
    return {label: groups[text] for label, text in texts.items()}


def without_sort_keys(labels: Collection[Hashable]) -> dict[Hashable, Hashable]:
    """Each label without a number or letter that only keeps the ages in order.

    >>> list(without_sort_keys(["a) 0", "b) 1-4", "c) 5+", "All"]).values())
    ['0', '1-4', '5+', 'All']
    >>> list(without_sort_keys(["00_04", "05_09", "10_14"]).values())
    ['00_04', '05_09', '10_14']
    """
    keyed = {x: found for x in labels if isinstance(x, str) and (found := _SORT_KEY.fullmatch(x))}
    keys = {found[1] for found in keyed.values()}
    if len(keys) == len(keyed) > max(len(labels) / 2, 2):
        gained = sum(bool(age_group(found[2])) - bool(age_group(x)) for x, found in keyed.items())
        if gained > len(keyed) / 2 or all(key.isalpha() for key in keys):
            return {label: keyed[label][2] if label in keyed else label for label in labels}
    return {label: label for label in labels}


def _read_together(labels: Collection[Hashable]) -> dict[Hashable, AgeGroup | None]:
    numbered = [label for label in labels if re.search(r"\d", str(label))]
    if numbered and all((time := time_of(x, "date")) and time.week for x in numbered):
        return dict.fromkeys(labels)  # though W is "and over" in Swedish
    shared = _shared_words(labels)
    groups = {
        label: _read(label, shared) or as_date(label)
        if isinstance(label, str)
        else age_group(label)
        for label in labels
    }
    _close_groups_without_end(groups)
    _settle_first_year(groups)
    _settle_ends(groups)
    return groups


def as_date(label: Hashable) -> AgeGroup | None:
    """A spreadsheet turns 1-4 into 4 January or 1 April, and 10-14 into October 2014."""
    if not isinstance(label, str | date):
        return None
    terms = [term.text for term in terms_of(str(label))]
    parts = [int(t) if t.isdecimal() else month_number(t) or -1 for t in terms]
    if -1 in parts or len(parts) < 2 + all(t.isdecimal() for t in terms):
        return None
    pairs = [{part for part in parts if part < 100}]
    if len(parts) == 3:
        year = max(parts) if max(parts) > 99 else parts[-1]
        parts.remove(year)
        pairs = [set(parts), {max(parts), year % 100} if 1 in parts else set()]
    for pair in pairs:
        for first, last in _GROUPS_THAT_LOOK_LIKE_DATES:
            if pair == {first, last}:
                return AgeGroup("closed", first, last + 1)
    return None


@lru_cache(maxsize=20_000)
def _read(text: str, passed_over: frozenset[str]) -> AgeGroup | None:
    text = re.sub(r"(?<=\d)[.,]0+$", "", text[:120])
    if not re.search(r"\d", text):
        text = _ONE.sub("1", text)
    if re.search(r"\d", bare := _FOOTNOTE.sub("", text)):
        text = bare
    terms = [
        term
        for term in terms_of(text)
        if term.text not in passed_over or term.senses & {"below", "above", "up_to"}
    ]
    numbers = _numbers(terms)
    if not numbers or numbers == [999]:
        return ALL_AGES if numbers else _without_numbers(" ".join(term.text for term in terms))
    words = [term for term in terms if not term.text.isdecimal()]
    if len(numbers) > 2 or max(numbers) > OLDEST or re.fullmatch(r"-\d+|\d+[.,]\d+|.*\d \d+", text):
        return None
    if not all(term.senses & _AGE_SENSES for term in words):
        return None
    return _group(text, numbers, words)


def _group(text: str, numbers: list[int], words: list[Term]) -> AgeGroup | None:
    senses = {sense for term in words for sense in term.senses}
    below = bool(senses & {"below", "up_to"}) or "<" in text
    if len(numbers) == 2:
        includes = any(phrase in text for phrase in spellings("up_to_and_including"))
        last_is_out = (below and not includes) or re.fullmatch(r"\[.*[)\[]", text)
        end = numbers[1] + (not last_is_out)
        return AgeGroup("closed", numbers[0], end) if end > numbers[0] else None
    (age,) = numbers
    onward = any("onward" in t.senses and t.text not in spellings("not_onward") for t in words)
    if below or "≤" in text or re.match(r"[-–] \d", text):
        last_is_in = not below or "=" in text or onward
        return AgeGroup("closed", 0, age + last_is_in) if age + last_is_in else None
    above = "above" in senses or ">" in text
    if (
        re.search(r"[+≥=]", text)
        or _NO_END.search(text)
        or onward
        or (above and "onward" in senses)
    ):
        return AgeGroup("open", age)
    return AgeGroup("over" if above else "plain", age)


def _without_numbers(text: str) -> AgeGroup | None:
    senses = senses_of(text)
    if "unknown" in senses or text in spellings("unknown_age"):
        return UNKNOWN_AGE
    if text.upper() in spellings("total_code") or says_only(text, "total", *_BESIDE_TOTAL):
        return ALL_AGES
    return AgeGroup("rest") if says_only(text, "rest", "age_unit", "age") else None


def _numbers(terms: Iterable[Term]) -> list[int]:
    return [int(term.text) for term in terms if term.text.isdecimal()]


def _shared_words(labels: Collection[Hashable]) -> frozenset[str]:
    """Words that most labels have cannot tell one age from another, but M1 to M12 are months."""
    numbered = (label for label in labels if re.search(r"\d", str(label)))
    if all(time_of(label, "date") for label in numbered):
        return frozenset()
    counts = Counter(
        word
        for label in labels
        for word in {t.text for t in terms_of(str(label)) if not t.text.isdecimal()}
    )
    common = (word for word, count in counts.items() if count > max(len(labels) / 2, 2))
    shared = {word for word in common if not senses_of(word) & {"week", "month", "day"}}
    if len(labels) >= _MANY:  # as in m0, m1 … f0, f1
        shared |= {w for w in counts if w in ("m", "f") or senses_of(w) & _FIGURE_SENSES}
    return frozenset(shared)


def _close_groups_without_end(groups: dict[Hashable, AgeGroup | None]) -> None:
    """In 5-, 10-, 15- each group runs to the next."""
    dashed = sorted(
        (group.start, str(label))
        for label, group in groups.items()
        if group and group.kind == "open" and _NO_END.search(str(label))
    )
    starts = {group.start for group in groups.values() if group}
    for start, label in dashed if len(dashed) > 2 else ():
        if later := [other for other in starts if other > start]:
            groups[label] = AgeGroup("closed", start, min(later))


def _settle_first_year(groups: dict[Hashable, AgeGroup | None]) -> None:
    """ "In 1st year" comes before "1 year", -14 before 15-19, and infants before 1-4."""
    ones = [label for label, group in groups.items() if group == AgeGroup("plain", 1)]
    from_one = [group for group in groups.values() if group and group.start == 1]
    for label in ones:
        if re.search(rf"1 ?({any_of('first')}|\.)", str(label)) and len(from_one) > 1:
            groups[label] = AgeGroup("closed", 0, 1)
    starts = {group.start for group in groups.values() if group}
    for label, group in groups.items():
        if not group and re.fullmatch(r"-\d\d?", str(label)) and 1 - int(str(label)) in starts:
            groups[label] = AgeGroup("closed", 0, 1 - int(str(label)))
    if min((g.start for g in groups.values() if g and g.has_start), default=0) == 1:
        infants = [x for x in groups if says_only(str(x), "infants", "age", "deaths", "population")]
        groups |= dict.fromkeys(infants[:1], AgeGroup("closed", 0, 1))


def _settle_ends(groups: dict[Hashable, AgeGroup | None]) -> None:
    """Unknown words with a number, just where the other groups begin or end, are those ends."""
    known = [g for g in groups.values() if g and g.has_start]
    odd = [
        (label, _numbers(terms_of(label)))
        for label, group in groups.items()
        if group is None and isinstance(label, str)
        if not senses_of(label) & {"short_unit", "narrowing"}
    ]
    if len(known) < 2:
        return
    lowest = min(group.start for group in known)
    ends = {max(g.end, g.start + 1) for g in known if g.kind in ("plain", "closed")}
    is_open = any(group.kind in ("open", "over") for group in known)
    for label, numbers in odd:
        if len(numbers) == 2 and numbers[0] in ends and numbers[0] < numbers[1] <= OLDEST:
            groups[label] = AgeGroup("closed", numbers[0], numbers[1] + 1)
        elif numbers == [lowest] and lowest > 0:
            groups[label] = AgeGroup("closed", 0, lowest)
        elif len(numbers) == 1 and not is_open and numbers[0] == max(ends, default=-1):
            groups[label] = AgeGroup("open", numbers[0])
        elif (
            len(numbers) == 1 and numbers[0] in ends and numbers[0] not in {g.start for g in known}
        ):
            groups[label] = AgeGroup("plain", numbers[0])
