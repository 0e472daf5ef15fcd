"""Fold a table's own causes into plain groups or ICD-10 chapters."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache, lru_cache, reduce
from itertools import chain
from operator import or_
from typing import Literal, TypeAlias, get_args

import numpy as np

from core.causes.table import FIRST_COVID_YEAR, OTHER, Cause, CauseTable
from core.notes import Note
from data.causes.icd import NO_CODES, Codes, rows_of

Grouping: TypeAlias = Literal["groups", "chapters", "own"]
GROUPINGS: tuple[Grouping, ...] = get_args(Grouping)

ILL_DEFINED = Codes.parse("R00-R99")
_COVID, _SPECIAL_PURPOSES = Codes.parse("U07.1"), Codes.parse("U00-U99")
# Overdoses can be most of a change in external causes, so a group that holds them says so.
_INJURIES, _MIXED_INJURIES = "Injuries and violence", "Injuries and overdoses"
_EARLY_SPECIAL = "Codes for special purposes"
_OVERDOSES = Codes.parse("X40-X44")
_OWN_LIST = (
    "Most deaths have causes without ICD-10 codes or a name that Lifeshock knows, so the file's "
    "own list is shown."
)
_MOST_NAMED = 5
_MOSTLY, _NEARLY_ALL = 0.5, 0.99


@lru_cache(maxsize=32)
def folded(table: CauseTable, grouping: Grouping) -> tuple[CauseTable, tuple[Note, ...]]:
    """The table in that grouping, and notes on what its own list cannot tell apart.

    A cause goes whole to the group that holds most of its codes. A list whose causes are mostly
    unknown to Lifeshock stays as it is.
    """
    if grouping == "own":
        return table, ()
    deaths = np.sum([np.nansum(v, axis=(0, 2)) for v in table.deaths.values()], axis=0)
    uncoded = [cause for cause in table.causes if not cause.codes and cause != OTHER]
    if deaths[[cause in uncoded for cause in table.causes]].sum() > _MOSTLY * deaths.sum():
        return table, (Note("own list", _OWN_LIST),)
    homes = [_group_of(cause.codes, grouping) for cause in table.causes]
    groups = tuple(group for group in (*_groups(grouping), OTHER) if group in homes)
    shown = {group: _as_shown(group, table.causes, homes) for group in groups}
    notes = _straddling(table.causes, homes, shown, grouping) + _partly_named(table, grouping)
    if uncoded:
        text = (
            f"Counted under “{OTHER.name}”, for lack of ICD-10 codes: "
            f"{quoted(cause.name for cause in uncoded)}."
        )
        notes.append(Note("uncoded causes", text))
    index = np.array([groups.index(home) for home in homes])
    grouped = table.folded(tuple(shown.values()), index)
    if table.suppressed:
        home = {cause: _group_of(cause.codes, grouping) for cause in chain(*table.suppressed.pairs)}
        found = table.suppressed.grouped(lambda cause: shown.get(home[cause], home[cause]))
        grouped = replace(grouped, suppressed=found)
    grouped, early = _without_early_covid(grouped, grouping)
    return grouped, (*notes, *early)


def _without_early_covid(table: CauseTable, grouping: Grouping) -> tuple[CauseTable, list[Note]]:
    """Before 2020 the same codes served for SARS, terrorism and vaping."""
    name, is_early = _group_of(str(_COVID), grouping).name, table.years < FIRST_COVID_YEAR
    at = next((at for at, cause in enumerate(table.causes) if cause.name == name), None)
    if at is None:
        return table, []
    years = table.years[is_early & np.any([v[:, at] > 0 for v in table.deaths.values()], (0, 2))]
    if not len(years) and not is_early.all():
        return table, []
    home = OTHER if grouping == "groups" else Cause(_EARLY_SPECIAL, table.causes[at].codes)
    causes = tuple(dict.fromkeys([*table.causes, home]))
    deaths = {sex: np.eye(len(causes), len(table.causes)) @ v for sex, v in table.deaths.items()}
    for counts in deaths.values():
        counts[is_early, causes.index(home)] += counts[is_early, at]
        counts[is_early, at] *= 0
    kept = [other for other in range(len(causes)) if other != at or not is_early.all()]
    moved = replace(
        table,
        causes=tuple(causes[other] for other in kept),
        deaths={sex: counts[:, kept] for sex, counts in deaths.items()},
    )
    text = (
        f"Before {FIRST_COVID_YEAR}, deaths with the codes {table.causes[at].codes} are counted "
        f"under “{home.name}”."
    )
    return moved, [Note("special purposes", text, years=years)] * bool(len(years))


@cache
def _groups(grouping: Grouping) -> dict[Cause, Codes]:
    """Without "Other causes", which takes whatever is left."""
    return {
        Cause(name, ill_defined=codes == ILL_DEFINED): codes
        for name, codes in _listed(grouping).items()
        if name != OTHER.name
    }


@cache
def _listed(grouping: Grouping) -> dict[str, Codes]:
    return {row["name"]: Codes.parse(row["codes"]) for row in rows_of(grouping)}


@lru_cache(maxsize=20_000)
def _group_of(text: str, grouping: Grouping) -> Cause:
    """Codes that no group lists are mostly unassigned, and do not count."""
    codes = _codes(text)
    if _COVID <= codes <= _SPECIAL_PURPOSES:  # nearly all of that chapter's deaths
        codes = _COVID
    in_use = sum(len(codes & listed) for listed in _listed(grouping).values())
    for group, listed in _groups(grouping).items():
        if len(codes & listed) > _MOSTLY * in_use:
            return group
    return OTHER


@lru_cache(maxsize=20_000)
def _codes(text: str) -> Codes:
    return Codes.parse(text)


def _as_shown(group: Cause, causes: tuple[Cause, ...], homes: list[Cause]) -> Cause:
    """The group with the codes that this table puts in it."""
    members = (cause for cause, home in zip(causes, homes, strict=True) if home == group)
    if group == OTHER:
        return group
    codes = _union(members)
    is_mixed = group.name == _INJURIES and codes >= _OVERDOSES
    return replace(group, name=_MIXED_INJURIES if is_mixed else group.name, codes=str(codes))


def _straddling(
    causes: tuple[Cause, ...], homes: list[Cause], shown: dict[Cause, Cause], grouping: Grouping
) -> list[Note]:
    """Name each group most of whose codes lie in causes that went to other groups."""
    notes = []
    for group, listed in _groups(grouping).items():
        elsewhere = [
            (len(_codes(cause.codes) & listed), home)
            for cause, home in zip(causes, homes, strict=True)
            if home != group and _codes(cause.codes) & listed
        ]
        if sum(size for size, _ in elsewhere) > _MOSTLY * len(listed):
            text = (
                f"The source's list cannot separate “{group.name}”: "
                f"{'some of ' if group in homes else ''}those deaths are counted under "
                f"{quoted(shown[home].name for _, home in elsewhere)}."
            )
            notes.append(Note("inseparable group", text, subject=f"“{group.name}”"))
    return notes


def _partly_named(table: CauseTable, grouping: Grouping) -> list[Note]:
    """Where the listed causes leave deaths over, those may belong to groups that are shown."""
    sex = table.sexes[0]
    named = np.nansum(table.of(sex)[:, [bool(cause.codes) for cause in table.causes]])
    has_causes = np.isfinite(table.of(sex)).any(axis=(1, 2))
    if table.total and named >= _NEARLY_ALL * np.nansum(table.total_of(sex)[has_causes]):
        return []
    covered = _union(table.causes)
    partly = [
        group.name
        for group, listed in _groups(grouping).items()
        if 0 < len(covered & listed) < _MOSTLY * len(listed) and not listed & _COVID
    ]
    if not partly:
        return []
    text = f"The source lists only part of {quoted(partly)}; the rest is in “{OTHER.name}”."
    return [Note("groups in part", text)]


def _union(causes: Iterable[Cause]) -> Codes:
    return reduce(or_, (_codes(cause.codes) for cause in causes), NO_CODES)


def quoted(names: Iterable[str]) -> str:
    """The first few names, for a sentence.

    >>> quoted("abcdefg")
    '“a”, “b”, “c”, “d”, “e” and 2 more'
    """
    words = [f"“{name}”" for name in dict.fromkeys(names)]
    if len(words) > _MOST_NAMED:
        words = [*words[:_MOST_NAMED], f"{len(words) - _MOST_NAMED} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def is_standard(cause: Cause) -> bool:
    """Whether it has the name of a group or a chapter, and not a source's own."""
    return cause.name in (*_listed("groups"), *_listed("chapters"), _MIXED_INJURIES, _EARLY_SPECIAL)


def lower_first(name: str) -> str:
    """
    >>> lower_first("Cancer"), lower_first("HIV disease"), lower_first("I00-I99")
    ('cancer', 'HIV disease', 'I00-I99')
    """
    return name[0].lower() + name[1:] if name[1:2].islower() else name
