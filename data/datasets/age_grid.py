"""From the age groups of a table, which may overlap or hold totals, to one grid."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.mortality.ages import common_grid, regroup
from core.mortality.population import PEOPLE
from core.notes import Note, Weight
from core.span import day_in_words
from core.types import Array, Ints, Mask, Sex, ratio
from data.datasets.by_period import PeriodsByAge
from data.tables.tidy import ALL_AGES, UNKNOWN_AGE, AgeGroup, SexLabel

_OPEN = 1000
_LOWEST_UNMARKED_TOP = 80

Span = tuple[int, int]
"""The first age, and the first age after. A start of −1 means "the remaining ages"."""
Chain = tuple[tuple[int, int], ...]
"""(first age, column) of groups that follow one another from 0 to an open one."""

OTHER_TOTAL = "total differs from ages"

_REMEMBERED, _LONGEST_REMEMBERED = 32, 30_000
"""The places of a table nearly all have the same age groups, which are worked out once."""
_TOP_WORTH_KEEPING = 85
_TOTAL_TOLERANCE, _TOTAL_DOUBTED = 0.005, 0.02
_COUNTS = ("deaths", "population", "exposure", "expected")


def spans_of(groups: dict[int, AgeGroup], notes: list[Note]) -> dict[int, Span]:
    """By column. The total serves only where there is nothing else."""
    starts = sorted({g.start for g in groups.values() if g.kind in ("plain", "closed", "open")})
    ranges = [g for g in groups.values() if g.kind == "closed" and g.start > 0]
    bare = {g.start: column for column, g in groups.items() if g.kind == "plain"}
    # Some tables write 1-5, 5-10: there the second age is not in the group.
    closed = [g for g in groups.values() if g.kind == "closed" and g.end - g.start > 1]
    inner = [g.end - 1 in starts for g in closed if g.start < starts[-1]]
    ends_shared = bool(inner) and all(inner) and max(bare, default=0) == 0
    steps = np.diff(starts)
    is_abridged = not ranges and len(steps) > 1 and steps[-1] > 1 and (np.diff(steps) >= 0).all()
    following = dict(zip(starts, starts[1:], strict=False)) if is_abridged else {}  # noqa: RUF007
    spans: dict[int, Span] = {}
    for column, group in groups.items():
        if group.kind == "closed":
            spans[column] = group.start, max(group.end - ends_shared, group.start + 1)
        elif group.kind == "plain":
            spans[column] = group.start, following.get(group.start, group.start + 1)
        elif group.kind in ("open", "rest"):
            spans[column] = group.start if group.kind == "open" else -1, _OPEN
    ends = {end for _, end in spans.values()}
    for column, group in groups.items():
        if group.kind == "over":
            spans[column] = group.start + (group.start + 1 in ends), _OPEN
    if not spans:
        return {column: (0, _OPEN) for column, group in groups.items() if group == ALL_AGES}
    top = max(bare, default=0)
    if all(end <= top + 1 for _, end in spans.values()) and top >= _LOWEST_UNMARKED_TOP:
        spans[bare[top]] = top, _OPEN
        notes.append(Note("highest age open", f"The highest age is read as {top} and over."))
    return spans


def chain_of(spans: dict[int, Span]) -> Chain | None:
    """The longest chain, so that a group that sums others is never counted with them."""
    top = max((end for _, end in spans.values() if end < _OPEN), default=0)
    best: dict[int, Chain] = {0: ()}
    placed = sorted((top if start < 0 else start, end, i) for i, (start, end) in spans.items())
    for start, end, column in placed:
        if start in best and len(best[start]) >= len(best.get(end, ())):
            best[end] = (*best[start], (start, column))
    return best.get(_OPEN)


def hole_in(spans: dict[int, Span]) -> str:
    """Why the groups make no chain."""
    if not any(start >= 0 for start, _ in spans.values()):
        return "all of its ages are unknown: add the known ones"
    reached = {0}
    for start, end in sorted(spans.values()):
        reached |= {end} if start in reached else set()
    lowest, stop = min(start for start, _ in spans.values() if start >= 0), max(reached)
    if lowest > 0:
        return f"its ages start at {lowest}, but a life table needs every age from birth: add them"
    if all(start < stop for start, _ in spans.values()):
        return f"its ages end at {stop - 1} with no open group: add a group {stop}+"
    return f"no age group starts at {stop}: add it, with 0 if there was nobody"


@dataclass(frozen=True, eq=False)
class AgeGrid:
    ages: Ints
    values: dict[Sex, Array]
    """Periods × ages. A period whose groups leave a hole keeps it, as NaN."""
    notes: list[Note]
    first_ages: list[int | None]
    used: dict[SexLabel, Array]
    """The figures as they came, periods × groups; NaN for those that are not used."""


def on_one_grid(table: PeriodsByAge) -> AgeGrid:
    patterns = tuple(
        _Pattern(sex, (~table.is_absent[sex].all(axis=0)).tobytes(), np.isfinite(values).tobytes())
        for sex, values in table.values.items()
    )
    is_short = len(table.periods) * len(table.groups) < _LONGEST_REMEMBERED
    plan = (_remembered_plan if is_short else _plan)(tuple(table.groups), patterns)
    if isinstance(plan, str):
        raise table.file.error(plan)
    ages, notes = plan.ages.copy(), list(plan.notes)
    tables = {sex: np.full((len(table.periods), len(ages)), np.nan) for sex in table.values}
    used = {sex: np.full(values.shape, np.nan) for sex, values in table.values.items()}
    for run, own_ages, cells in plan.runs:
        used[run.sex].ravel()[cells] = figures = table.values[run.sex].take(cells)
        tables[run.sex][run.periods] = regroup(figures, own_ages, ages)
    if table.measure in _COUNTS:
        _spread_unknown_ages(table, tables, used, notes)
        _check_totals(table, tables, notes)
        _count_unknown_sex(table, tables, notes)
    by_sex: dict[Sex, Array] = {sex: v for sex, v in tables.items() if sex != "unknown"}
    notes = [_in_file(table.file.name, note) for note in notes]
    return AgeGrid(ages, by_sex, notes, list(plan.starts), used)


@lru_cache(maxsize=_REMEMBERED)
def _in_file(name: str, note: Note) -> Note:
    return note.changed(text=f"{name}: {note}", subject=name)


@dataclass(frozen=True, eq=False)
class _Run:
    """The periods in which one sex has figures for the same groups."""

    sex: SexLabel
    periods: Ints
    chain: Chain
    is_whole: bool


class _Pattern(NamedTuple):
    """Of one sex, as masks: the groups that it lists, and the cells that hold a figure."""

    sex: SexLabel
    is_listed: bytes
    is_known: bytes


class _Plan(NamedTuple):
    ages: Ints
    starts: list[int | None]
    runs: list[tuple[_Run, Ints, Ints]]
    """Each with the first ages of its groups, and the positions of its cells."""
    notes: list[Note]


def _plan(groups: tuple[AgeGroup, ...], patterns: tuple[_Pattern, ...]) -> _Plan | str:
    """All that does not depend on the figures themselves, or why there is no grid."""
    notes: list[Note] = []
    problems: list[str] = []
    runs = [run for pattern in patterns for run in _runs(groups, pattern, notes, problems)]
    if len(problems) == len(patterns):
        return problems[0]
    if problems and all(pattern.sex != "unknown" for pattern in patterns):
        notes.append(Note("sex without ages", f"One sex has no result, as {problems[0]}."))
    chains = _chains_worth_keeping(runs, notes)
    ages = common_grid(*(np.array(chain)[:, 0] for chain in chains))
    if any(len(chain) > len(ages) and ages[-1] < 100 for chain in chains):
        text = (
            f"The age groups differ between the years or the sexes; all are summed to the "
            f"common ones, the last {ages[-1]}+."
        )
        notes.append(Note("ages summed", text))
    starts, kept = np.full(len(groups), None), []
    for run in (run for run in runs if run.chain in chains):
        own_ages, columns = np.array(run.chain).T
        kept.append((run, own_ages, run.periods[:, None] * len(groups) + columns))
        if len(ages) > 1:
            starts[columns] = own_ages
    return _Plan(ages, starts.tolist(), kept, list(dict.fromkeys(notes)))


_remembered_plan = lru_cache(maxsize=_REMEMBERED)(_plan)


def _runs(
    groups: tuple[AgeGroup, ...], pattern: _Pattern, notes: list[Note], problems: list[str]
) -> Iterator[_Run]:
    spans, finest, assumed = _listed(groups, pattern.is_listed)
    notes += assumed
    if finest is None:
        problems.append(hole_in(spans))
        return
    for periods, is_known in _alike(np.frombuffer(pattern.is_known, bool).reshape(-1, len(groups))):
        known = {column: span for column, span in spans.items() if is_known[column]}
        chain = finest if len(known) == len(spans) else chain_of(known)
        yield _Run(pattern.sex, periods, chain or finest, chain is not None)


@lru_cache(maxsize=_REMEMBERED)
def _listed(
    groups: tuple[AgeGroup, ...], is_listed: bytes
) -> tuple[dict[int, Span], Chain | None, list[Note]]:
    notes: list[Note] = []
    spans = spans_of({at: group for at, group in enumerate(groups) if is_listed[at]}, notes)
    return spans, chain_of(spans), notes


def _alike(is_known: Mask) -> Iterator[tuple[Ints, Mask]]:
    packed = np.packbits(is_known, axis=-1)
    _, firsts, which = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), True, True)
    order = np.argsort(which, kind="stable")
    return zip(np.split(order, np.cumsum(np.bincount(which))[:-1]), is_known[firsts], strict=True)


def _chains_worth_keeping(runs: list[_Run], notes: list[Note]) -> set[Chain]:
    """A few coarse early years, or a sex with totals only, must not blur all the others."""
    whole = [run for run in runs if run.is_whole] or runs
    latest = max(whole, key=lambda run: (len(run.chain) > 1, run.periods[-1], run.chain[-1][0]))
    lowest_top = min(_TOP_WORTH_KEEPING, latest.chain[-1][0])
    tops = {run.sex: run.chain[-1][0] for run in whole if run.periods[-1] == latest.periods[-1]}
    lowest_top = min([lowest_top, *(top for top in tops.values() if top > 0)])
    chains = {run.chain for run in whole if run.chain[-1][0] >= lowest_top}
    if any(run.chain not in chains and run.sex != "unknown" for run in whole):
        text = f"Figures whose ages end below {lowest_top}+ are left out."
        notes.append(Note("coarse ages left out", text))
    return chains


def _spread_unknown_ages(
    table: PeriodsByAge,
    tables: dict[SexLabel, Array],
    used: dict[SexLabel, Array],
    notes: list[Note],
) -> None:
    if UNKNOWN_AGE not in table.groups:
        return
    column = table.groups.index(UNKNOWN_AGE)
    for sex, values in tables.items():
        unknown, summed = table.values[sex][:, column], values.sum(axis=-1)
        if values.shape[1] > 1 and (unknown > 0).any():
            used[sex][:, column] = np.where(np.isfinite(summed), unknown, np.nan)
            values *= 1 + np.nan_to_num(ratio(unknown, summed, 0))[:, None]
            notes.append(
                Note("unknown age", "Those of unknown age are spread over the ages, in proportion.")
            )


def _check_totals(table: PeriodsByAge, tables: dict[SexLabel, Array], notes: list[Note]) -> None:
    if ALL_AGES not in table.groups:
        return
    for sex, values in sorted(tables.items()):
        given, summed = table.values[sex][:, table.groups.index(ALL_AGES)], values.sum(axis=-1)
        if (off := np.abs(given - summed) > 1 + _TOTAL_TOLERANCE * np.abs(given)).any():
            years = np.array([period.first.year for period in table.periods])
            is_known = np.isfinite(given + summed)
            missed, whole = (
                np.abs(np.bincount(years, np.where(is_known, counts, 0)))
                for counts in (given - summed, given)
            )
            doubted = np.flatnonzero(missed > 2 + _TOTAL_DOUBTED * whole)
            touched = doubted if len(doubted) else np.unique(years[off])
            at = int(np.nanargmax(np.where(np.isin(years, touched), abs(given - summed), np.nan)))
            first, last, kind = table.periods[at]
            when = f"In {first.year}" if kind == "year" else f"For {day_in_words(last)}"
            whose = f" of {PEOPLE[sex]}" if sex in ("female", "male") else ""
            text = (
                f"{when} the ages{whose} sum to {summed[at]:,.0f}, but the total says "
                f"{given[at]:,.0f}. The ages are used."
            )
            weight: Weight = "doubt" if len(doubted) else "warning"
            notes.append(Note(OTHER_TOTAL, text, weight, years=touched))


def _count_unknown_sex(
    table: PeriodsByAge, tables: dict[SexLabel, Array], notes: list[Note]
) -> None:
    if "both" in tables or not {"female", "male", "unknown"} <= set(tables):
        return
    given = table.values["unknown"]
    if np.nansum(given) > 0:
        by_age = [column for column, group in enumerate(table.groups) if group != ALL_AGES]
        counts = np.nansum(given[:, by_age] if np.nansum(given[:, by_age]) else given, axis=-1)
        known = tables["female"] + tables["male"]
        share = np.nan_to_num(ratio(counts, known.sum(axis=-1), 0))[:, None]
        is_whole = np.isfinite(tables["unknown"]).all(axis=-1, keepdims=True)
        tables["both"] = np.where(is_whole, known + tables["unknown"], known * (1 + share))
        notes.append(
            Note("unknown sex", "Those of unknown sex count for both sexes together only.")
        )
