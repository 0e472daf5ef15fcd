"""Undo what printing, a spreadsheet or an export did to a table's labels."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from data.tables.cells import BLANK, TEXT
from data.tables.coded import Coded
from data.tables.labels.roles import TIME_ROLES, names_role_only, roles_named, share_fitting
from data.tables.labels.sexes import sex_in_words
from data.tables.labels.times import DAY_OR_MONTH_FIRST, bare, time_of
from data.tables.labels.vocabulary import senses_of, spellings, words_of
from data.tables.layout.columns import numbers_groups
from data.tables.table import Table

_LEAST_SHARE_LEFT_BLANK = 0.3
_CODE_AND_LABEL = re.compile(r"[A-Z\d_.+-]+:(?: |(?=[A-Za-z]))")
_BARE_CODE = re.compile(r"^[A-Z]*\d[\w+-]* (?=\S)")
_MONTH_AND_NUMBER = re.compile(r"[^\W\d]+\.?-\d\d")
_MOST_LABEL_COLUMNS = 60
_YES = dict.fromkeys(("0", *spellings("no")), False) | dict.fromkeys(("1", *spellings("yes")), True)


def with_blanks_filled(table: Table) -> Table:
    """Repeat a label that is written only once above its rows."""
    last = _last_column_of_labels(table)
    if last < 1 or table.body.codes[:, :last].all():
        return table
    codes = table.body.codes.copy("F")
    is_blank = codes[:, : last + 1] == 0
    starts_section = np.diff(table.sections.codes, prepend=-1) != 0
    is_blank_so_far = np.ones(len(codes), dtype=bool)
    for at in range(last):
        # A label covers all the rows beneath it, or none: one stray blank is a mistake.
        covers = is_blank[:, at].mean() >= _LEAST_SHARE_LEFT_BLANK and not is_blank[0, at]
        if covers and "note" not in senses_of(table.names[at]):
            is_source = ~is_blank[:, at] | starts_section
            above = np.maximum.accumulate(is_source * np.arange(len(codes)))
            has_more = ~is_blank[:, at + 1 :].all(axis=1)
            takes = is_blank[:, at] & is_blank_so_far & has_more & has_more[above]
            codes[takes, at] = codes[above[takes], at]
            is_blank_so_far &= is_blank[:, at]
    return replace(table, body=replace(table.body, codes=codes))


def with_headings_split(table: Table) -> Table:
    """Headings such as "Population ; Male ; 0" are several rows of headings in one."""
    first, *others = table.headings
    parts = [re.split(r"\s*[;|]\s*", str(cell).strip("; |")) for cell in first.cells]
    counts = [len(own) for own in parts if len(own) > 1]
    if len(counts) <= max(2, len(parts) / 2) or len(set(counts)) > 1:
        return table
    stacks = [[""] * (counts[0] - len(own)) + own for own in parts]
    rows = [first._replace(cells=list(cells)) for cells in zip(*stacks, strict=True)]
    return replace(table, headings=[*rows, *others])


def mended(table: Table) -> Table:
    for at in range(min(table.body.width, _MOST_LABEL_COLUMNS)):
        column = table.body.column(at)
        labels = table.body.filled_in(at)
        if not labels:
            continue
        if all(isinstance(x, str) and _CODE_AND_LABEL.match(x) for x in labels):
            column = column.map(lambda label: _CODE_AND_LABEL.sub("", str(label), count=1))
        elif _has_codes_before_labels(table.names[at], labels):
            column = column.map(lambda label: _BARE_CODE.sub("", str(label)))
        elif known := _in_plain_words(table.names[at], labels):
            column = _translated(column, known)
        elif _is_sex_as_yes_or_no(table, at, labels):
            table, column = _with_sexes(table, at)
        elif _are_swapped(labels):
            column = column.map(
                lambda x: date(x.year, x.day, x.month) if isinstance(x, date) else x
            )
            text = (
                f"In {table.file.name}, a spreadsheet has swapped the day and the month of the "
                "dates up to the 12th; they are swapped back."
            )
            table = table.noted(table.file.note("dates swapped back", text))
        else:
            continue
        table = replace(table, body=table.body.with_column(at, column))
    return table


def _last_column_of_labels(table: Table) -> int:
    kinds = table.body.kinds()[:, :_MOST_LABEL_COLUMNS]
    is_text = (kinds == TEXT).sum(axis=0) > (kinds != BLANK).sum(axis=0) / 2
    last = -1
    for at, name in enumerate(table.names[:_MOST_LABEL_COLUMNS]):
        if is_text[at] or names_role_only(name) or numbers_groups(table, at):
            last = at
        elif table.headings[-1].cells[at] != "":
            break
    return last


def _in_plain_words(heading: str, labels: list[Hashable]) -> Mapping[str, str]:
    """For labels that only their heading, or all of them together, can explain."""
    words = words_of(heading)
    if " ".join(words[:2]) in spellings("power_of_ten"):
        return {"0": "units", "3": "thousands", "6": "millions"}
    for word, male, female in map(str.split, spellings("sex_codes")):
        if word in words and {male, female} <= set(labels):
            return {male: "male", female: "female"}
    return _months_with_short_years(labels)


def _months_with_short_years(labels: list[Hashable]) -> dict[str, str]:
    """In Jan-20, Feb-20 the number is a year; in Jan-20, Jan-21 it may be a day."""
    if len(labels) < 3 or not all(_MONTH_AND_NUMBER.fullmatch(str(label)) for label in labels):
        return {}
    times = {str(x): time for x in labels if (time := time_of(x, "month")) and time.month}
    repeats_a_month = any(one.month == other.month for one, other in pairwise(times.values()))
    if len(times) < len(labels) or repeats_a_month:
        return {}
    return {text: f"{time.year}-{time.month:02d}" for text, time in times.items()}


def _translated(column: Coded[Hashable], known: Mapping[str, str]) -> Coded[Hashable]:
    return column.map(lambda label: known.get(str(label), label))


def _has_codes_before_labels(heading: str, labels: list[Hashable]) -> bool:
    """As in "U01 Week 1" and "005 5 years", which fit their heading only without the code."""
    if not all(isinstance(label, str) and _BARE_CODE.match(label) for label in labels):
        return False
    bare_labels = [_BARE_CODE.sub("", str(label)) for label in labels]
    return any(
        share_fitting(role, labels) < 0.5 and share_fitting(role, bare_labels) == 1
        for role in set(roles_named(heading)) & {"age", *TIME_ROLES}
    )


def _is_sex_as_yes_or_no(table: Table, at: int, labels: list[Hashable]) -> bool:
    """A column headed `female`, with 0 and 1, and no column for the other sex."""
    if len(labels) != 2 or not all(str(label).casefold() in _YES for label in labels):
        return False
    named = [i for i, name in enumerate(table.names) if senses_of(name) & {"female", "male"}]
    return named == [at] and sex_in_words(table.names[at]) in ("female", "male")


def _with_sexes(table: Table, at: int) -> tuple[Table, Coded[Hashable]]:
    is_female = sex_in_words(table.names[at]) == "female"
    sexes = {text: "female" if yes == is_female else "male" for text, yes in _YES.items()}
    last = table.headings[-1]
    renamed = last._replace(cells=[*last.cells[:at], "sex", *last.cells[at + 1 :]])
    column = table.body.column(at).map(lambda label: sexes.get(str(label).casefold(), ""))
    return replace(table, headings=[*table.headings[:-1], renamed]), column


def _are_swapped(labels: list[Hashable]) -> bool:
    """A spreadsheet that expects the other order takes 03/04 wrongly, and leaves 13/04 as text."""
    texts = (DAY_OR_MONTH_FIRST.fullmatch(bare(x)) for x in labels if isinstance(x, str))
    if not all(m and max(int(m[1]), int(m[3])) > 12 for m in texts):
        return False
    days = [label for label in labels if isinstance(label, date)]
    has_texts = any(isinstance(label, str) for label in labels)
    return has_texts and bool(days) and all(day.day <= 12 for day in days)
