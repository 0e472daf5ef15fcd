"""What all joins share: which part gives each row, and the source and notes of the whole."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from core.causes.table import CauseTable
from core.dated.series import Series
from core.mortality.ages import TOP_AGE, age_labels, common_grid
from core.mortality.population import PEOPLE, Population
from core.notes import Note, Weight
from core.provenance import Source
from core.span import spans
from core.types import Array, Ints, Sex
from data.sources import noted

JOINED, REVISED, SEAM, UNCHECKED = "joined", "revised", "seam", "seam unchecked"
NOBODY = -1
ROUNDING = 0.51
"""A count that moves by less than this was not revised."""
_MOST_NAMED = 3

Joinable = TypeVar("Joinable", Population, Series, CauseTable)


@dataclass(frozen=True, eq=False)
class Part(Generic[Joinable]):
    name: str
    """Tells it from the other parts, even if their sources have one name."""
    data: Joinable

    def revises(self, other: "Part[Joinable]") -> bool:
        """A later release of the same source, which is expected to differ at the other's end."""
        return self.data.source.key == other.data.source.key


def givers(grades: Mapping[Sex, Array]) -> dict[Sex, Ints]:
    """For each sex and row, the first part with the best grade (parts × rows; 0 is no figure).

    Both sexes together are left to be summed where a part gives a newer figure for one of them.

    >>> grades = {"both": [[0, 0], [1, 1]], "female": [[0, 0], [1, 1]], "male": [[0, 1], [1, 1]]}
    >>> found = givers({sex: np.array(grade) for sex, grade in grades.items()})
    >>> {sex: at.tolist() for sex, at in found.items()}
    {'both': [1, -1], 'female': [1, 1], 'male': [1, 0]}
    """
    best = {sex: grade.max(axis=0) for sex, grade in grades.items()}
    found = {s: np.where(best[s] > 0, grade.argmax(axis=0), NOBODY) for s, grade in grades.items()}
    if len(found) == 3:
        as_good = np.minimum(best["female"], best["male"]) >= best["both"]
        is_newer = np.minimum(found["female"], found["male"]) < found["both"]
        found["both"] = np.where(as_good & is_newer, NOBODY, found["both"])
    return found


def rows_given(giver: Mapping[Sex, Ints], count: int) -> list[Ints]:
    """For each part, the rows that it gives for some sex."""
    every = np.array(list(giver.values()))
    return [np.flatnonzero((every == at).any(axis=0)) for at in range(count)]


def picked(tables: Mapping[int, Array], giver: Ints) -> Array:
    """Each row from its giver's table, and NaN where that has none."""
    found = np.full_like(next(iter(tables.values())), np.nan, dtype=float)
    for at, table in tables.items():
        found[giver == at] = table[giver == at]
    return found


def seams(giver: Mapping[Sex, Ints]) -> Iterator[tuple[int, int, int]]:
    """The row at which another part takes over, the part before it, and that part."""
    found: dict[tuple[int, int, int], None] = {}
    for own in giver.values():
        rows = np.flatnonzero(own != NOBODY)
        for at in np.flatnonzero(np.diff(own[rows])).tolist():
            found[int(rows[at + 1]), int(own[rows[at]]), int(own[rows[at + 1]])] = None
    yield from found


def shared_ages(grids: Sequence[Ints]) -> tuple[Ints, list[Note]]:
    """The groups that all can be summed to, with a note if that loses detail below age 100."""
    ages = common_grid(*grids)
    if all(len(grid[grid <= TOP_AGE]) <= len(ages) for grid in grids):
        return ages, []
    groups = f"{len(ages)} common groups, the last {age_labels(ages)[-1]}"
    text = (
        "The joined data differ in their age groups, so they are summed to "
        f"{groups if len(ages) > 1 else 'all ages together'}."
    )
    return ages, [Note("common ages of joined data", text)]


def credited(sources: Sequence[Source]) -> Source:
    """The first, under the names, licences and citations of all."""
    names = list(dict.fromkeys(source.name for source in sources))
    if len(names) > _MOST_NAMED and len({source.key for source in sources}) == 1:
        names = [f"{names[0]} and {len(names) - 1} earlier imports"]
    cited = any(source.citation for source in sources)
    return replace(
        sources[0],
        name="; ".join(names),
        licence=_each_once(source.licence for source in sources),
        citation=_each_once(source.citation or source.name for source in sources) if cited else "",
        modelled=any(source.modelled for source in sources),
    )


def _each_once(texts: Iterable[str]) -> str:
    return "; ".join(filter(None, dict.fromkeys(texts)))


def source_of(
    given: Mapping[Part[Any], Collection[int]], shares: Mapping[str, str], *notes: Note
) -> Source:
    """`given` has the years that each part gives, and `shares` the same in words, by its name."""
    sources = [part.data.source for part in given]
    if len(given) == 1:
        return noted(sources[0], *notes)
    held: dict[Note, set[int]] = {}
    for source, years in zip(sources, given.values(), strict=True):
        for note in (*source.doubts, *source.notes):
            held.setdefault(note, set()).update(years)
    every = {year for years in given.values() for year in years}
    kept = filter(None, (_limited(note, years, every) for note, years in held.items()))
    whole = replace(credited(sources), notes=(), doubts=())
    return noted(whole, _who_gives_what(shares), *notes, *kept)


def _limited(note: Note, given: set[int], every: set[int]) -> Note | None:
    """A part's note holds for the years that it gives, and no others."""
    if not note.years:
        return note if given == every else note.changed(years=sorted(given))
    years = [year for year in note.years if year in given or year not in every]
    return note.changed(years=years) if years else None


def _who_gives_what(shares: Mapping[str, str]) -> Note:
    said = [f"{share} from {name}" for name, share in shares.items()]
    if (more := len(said) - _MOST_NAMED) > 1:
        said[_MOST_NAMED:] = [f"the rest from {more} others"]
    return Note(JOINED, f"The data are joined: {', '.join(said[:-1])}, and {said[-1]}.")


def disagreement(how: str, year: int, first: str, second: str) -> Note:
    text = (
        f"{first} and {second} are joined in {year}, but they disagree where they overlap: {how}. "
        "That difference would pass for a change in mortality."
    )
    return Note(SEAM, text, "doubt", years=[year], lasting=True)


def unchecked(
    first: str, second: str, unit: str, rest: str, year: int, *, is_weighty: bool
) -> Note:
    text = (
        f"{first} and {second} share no {unit}, so {rest} could be compared where they meet. If "
        "they count deaths differently, that passes for a change in mortality."
    )
    weight: Weight = "warning" if is_weighty else "remark"
    return Note(UNCHECKED, text, weight, years=[year], lasting=True)


def superseded(
    parts: Sequence[Part[Joinable]], grades: Mapping[Sex, Array], giver: Mapping[Sex, Ints]
) -> dict[tuple[Part[Joinable], Part[Joinable]], dict[Sex, Ints]]:
    """For a release and an earlier one: the rows in which it takes that one's place."""
    found: dict[tuple[Part[Joinable], Part[Joinable]], dict[Sex, Ints]] = {}
    for sex, own in giver.items():
        is_later = np.arange(len(parts))[:, None] > own
        holds = is_later & (grades[sex] == grades[sex].max(axis=0)) & (own != NOBODY)
        former = np.where(holds.any(axis=0), holds.argmax(axis=0), NOBODY)
        for new, old in dict.fromkeys(zip(own.tolist(), former.tolist(), strict=True)):
            if old != NOBODY and parts[new].revises(parts[old]):
                rows = np.flatnonzero((own == new) & (former == old))
                found.setdefault((parts[new], parts[old]), {})[sex] = rows
    return found


def revised_years(
    parts: Sequence[Part[Joinable]],
    grades: Mapping[Sex, Array],
    giver: Mapping[Sex, Ints],
    years: Ints,
    what_changed: Callable[[Joinable, Joinable, Sex, int], str],
) -> Iterator[Note]:
    """A note for each release that changes years of an earlier one. It tells the last change."""
    for (new, old), by_sex in superseded(parts, grades, giver).items():
        changes: dict[int, str] = {}
        for sex, rows in by_sex.items():
            for year in years[rows].tolist():
                if year not in changes and (said := what_changed(old.data, new.data, sex, year)):
                    changes[year] = said
        if changes:
            last = max(changes)
            example = f"in {last}, " * (len(changes) > 1) + changes[last]
            text = f"{new.name} revises {spans(changes)} in {old.name}: {example}."
            yield Note(REVISED, text, years=sorted(changes))


def change(what: str, sex: Sex, old: float, new: float) -> str:
    """
    >>> change("deaths", "male", 1200, 1234.2), change("deaths", "both", 5, 5)
    ('the deaths of men from 1,200 to 1,234', 'the deaths within the same total')
    """
    whose = "" if sex == "both" else f" of {PEOPLE[sex]}"
    if round(old) == round(new):
        return f"the {what}{whose} within the same total"
    return f"the {what}{whose} from {old:,.0f} to {new:,.0f}"


def years_in_words(given: Mapping[Part[Joinable], Collection[int]]) -> dict[str, str]:
    return {part.name: spans(years) for part, years in given.items()}
