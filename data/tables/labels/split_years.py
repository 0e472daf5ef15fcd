"""What a title or a label says about years that do not end in December."""

import re
from calendar import month_name
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from core.notes import Note
from data.dataset_info import SPLIT_YEARS
from data.files.inputs import InputFile
from data.tables.labels.vocabulary import Term, any_of, month_number, senses_of, spellings, terms_of

_DECEMBER = 12
_NAMED_BY_ITS_MONTH = re.compile(
    rf"(?i)\b{any_of('year_before_month')}([a-z]+)"
    rf"|(?<!\d )\b([a-z]+) {any_of('year_after_month')}\b"
)
_PASSED_OVER = {"filler", "year_until", "year_from"}


class SplitYear(NamedTuple):
    last_month: int | None = None
    """None for a financial year that nothing describes."""
    named_after: str = ""
    """`start` or `end`: the calendar year that gives it its number, if that is known."""

    def note(self, file: InputFile, years: Iterable[int]) -> Note:
        years = sorted(set(years))
        text = f"The years of {file.name} are not calendar years"
        first_year = years[-1] - (self.named_after == "end")
        figures = {}
        if self.last_month:
            first, last = month_name[self.last_month + 1], month_name[self.last_month]
            if self.named_after:
                text += f": they end in {last}, so {years[-1]} stands for {first} {first_year}"
                text += f" to {last} {first_year + 1}"
                figures["shift"] = self.last_month - _DECEMBER * (self.named_after == "end")
            else:
                text += f": they run from {first} to {last}"
        elif self.named_after:
            text += f": {years[-1]} stands for {first_year}/{(first_year + 1) % 100:02}"
        else:
            text += ", but financial or other years"
        return file.note(SPLIT_YEARS, f"{text}.", "warning").changed(years=years, **figures)


def split_year_in(lines: Iterable[str]) -> SplitYear | None:
    """From the first line that names a month, or else any that names such a year.

    >>> [tuple(split_year_in([line])) for line in ("Year to June", "April–March", "Fiscal year")]
    [(6, 'end'), (3, ''), (None, '')]
    >>> split_year_in(["Financial year, ending 31 December"]), split_year_in(["1 July 2020"])
    (None, None)
    """
    lines = list(lines)
    if found := next(filter(None, map(year_described, lines)), None):
        return None if found.last_month == _DECEMBER else found
    return SplitYear() if any("split_year" in senses_of(line) for line in lines) else None


@lru_cache(maxsize=2000)
def year_described(line: str) -> SplitYear | None:
    """A calendar year too, as in "year ended 31 December"."""
    terms = terms_of(line)
    for at, term in enumerate(terms):
        is_year = "year" in term.senses | senses_of(term.text.split()[-1])  # as in "age, years"
        is_year |= _are_twelve_months(terms[max(at - 1, 0) : at + 1])
        if is_year and (found := _after_the_word_year(terms[at:])):
            return found
    months = [(at, month) for at, term in enumerate(terms) if (month := _month(term))]
    for (start, first), (end, last) in pairwise(months):
        if last % _DECEMBER + 1 == first and all(map(_is_passed_over, terms[start + 1 : end])):
            return SplitYear(last)
    named = (month_number((a or b).casefold()) for a, b in _NAMED_BY_ITS_MONTH.findall(line))
    return next((SplitYear(month, "end") for month in named if month), None)


def _after_the_word_year(terms: Sequence[Term]) -> SplitYear | None:
    senses = set(terms[0].senses)
    for at, term in enumerate(terms[1:], 1):
        if month := _month(term):
            if "year_from" in senses and not any(map(_month, terms[at + 1 :])):
                return SplitYear((month - 2) % _DECEMBER + 1, "start")
            is_end = "year_until" in senses and "year_from" not in senses
            return SplitYear(month, "end") if is_end else None
        if not _is_passed_over(term) or (term.text.isdecimal() and len(term.text) > 2):
            return None
        senses |= term.senses
    return None


def _are_twelve_months(terms: Sequence[Term]) -> bool:
    return len(terms) == 2 and "month" in terms[1].senses and terms[0].text in spellings("twelve")


def _month(term: Term) -> int | None:
    """The vocabulary keeps "30 June" and "1 de julio" as one term."""
    return next(filter(None, map(month_number, term.text.split())), None)


def _is_passed_over(term: Term) -> bool:
    return (
        term.text.isdecimal()
        or term.text in spellings("ordinal")
        or bool(term.senses & _PASSED_OVER)
    )
