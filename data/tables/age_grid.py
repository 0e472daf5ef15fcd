"""From the age groups of a table, which may overlap or hold totals, to one grid."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from core.ages import common_grid, regroup
from core.types import Array, Ints, Sex, ratio
from data.tables.labels import AgeGroup, SexLabel
from data.tables.observations import Block
from data.tables.table import Table

_OPEN = 1000
_LOWEST_UNMARKED_TOP = 80
_TOP_WORTH_KEEPING = 85
_TOTAL_TOLERANCE = 0.005

Span = tuple[int, int]
Chain = tuple[tuple[int, int], ...]
"""(first age, column) of groups that follow one another from 0 to an open one."""


@dataclass(frozen=True, eq=False)
class Gridded:
    ages: Ints
    values: dict[Sex, Array]
    notes: list[str]


def gridded(table: Table, block: Block) -> Gridded:
    """Periods × ages. A period whose groups leave a hole keeps it, as NaN."""
    notes: list[str] = []
    spans = _spans(table, block, notes)
    chain_of = cache(lambda present: _chain({i: s for i, s in spans.items() if present[i]}))
    finest = chain_of((True,) * len(block.groups))
    if finest is None:
        raise table.file.error(_hole(spans))
    rows: dict[Chain | None, list[tuple[SexLabel, Ints]]] = {}
    latest = -1, finest
    for sex, values in block.values.items():
        known = np.isfinite(values)
        packed = np.packbits(known, axis=-1)
        _, firsts, which = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), True, True)
        for number, first in enumerate(firsts):
            own, chain = np.flatnonzero(which == number), chain_of(tuple(known[first].tolist()))
            rows.setdefault(chain, []).append((sex, own))
            latest = max(latest, (int(own[-1]), chain)) if chain else latest

    # A few coarse early years must not blur all the others.
    lowest_top = min(_TOP_WORTH_KEEPING, latest[1][-1][0])
    chains = [chain for chain in rows if chain and chain[-1][0] >= lowest_top] or [finest]
    ages = common_grid(*(_starts(chain) for chain in chains))
    if any(chain and chain not in chains for chain in rows):
        notes.append(f"Periods whose ages end below {lowest_top}+ are left out.")
    if any(len(chain) > len(ages) and ages[-1] < 100 for chain in chains):
        notes.append("The age groups change over time; all are summed to the common ones.")
    tables = {sex: np.full((len(block.periods), len(ages)), np.nan) for sex in block.values}
    for chain, found in rows.items():
        if chain is None or chain in chains:
            used = chain or chains[0]
            for sex, own in found:
                cells = block.values[sex][own][:, [column for _, column in used]]
                tables[sex][own] = regroup(cells, _starts(used), ages)
    if block.measure not in ("rates", "qx", "ax", "ex"):
        _reconcile(block, tables, notes)
    by_sex: dict[Sex, Array] = {sex: v for sex, v in tables.items() if sex != "unknown"}
    return Gridded(ages, by_sex, [f"{table.file.name}: {note}" for note in notes])


def _starts(chain: Chain) -> Ints:
    return np.array([start for start, _ in chain])


def _spans(table: Table, block: Block, notes: list[str]) -> dict[int, Span]:
    """Column → (first age, first age after). A start of −1 means "the remaining ages"."""
    groups = dict(enumerate(block.groups))
    starts = sorted({g.start for g in groups.values() if g.kind in ("plain", "closed", "open")})
    ranges = [g for g in groups.values() if g.kind == "closed" and g.start > 0]
    # Some life tables write 1-5, 5-10: there the second age is not in the group.
    shared_ends = len(ranges) > 1 and all(
        g.end - 1 in starts for g in ranges if g.start < starts[-1]
    )
    shared_ends &= not any(g.kind == "plain" and g.start > 0 for g in groups.values())
    bare = [g.start for g in groups.values() if g.kind == "plain"]
    steps = np.diff(starts)
    abridged = not ranges and len(steps) > 1 and steps[-1] > 1 and (np.diff(steps) >= 0).all()
    spans: dict[int, Span] = {}
    for column, group in groups.items():
        if group.kind == "closed":
            spans[column] = group.start, max(group.end - shared_ends, group.start + 1)
        elif group.kind == "plain":
            later = [start for start in starts if start > group.start]
            spans[column] = group.start, later[0] if abridged and later else group.start + 1
        elif group.kind in ("open", "rest"):
            spans[column] = group.start if group.kind == "open" else -1, _OPEN
    ends = {end for _, end in spans.values()}
    for column, group in groups.items():
        if group.kind == "over":
            spans[column] = group.start + (group.start + 1 in ends), _OPEN
    if not spans:
        total = AgeGroup("total")
        if total not in block.groups:
            raise table.file.error("all of its ages are unknown: add the known ones")
        return {block.groups.index(total): (0, _OPEN)}
    top = max(bare, default=0)
    if all(end <= top + 1 for _, end in spans.values()) and top >= _LOWEST_UNMARKED_TOP:
        spans[block.groups.index(AgeGroup("plain", top))] = top, _OPEN
        notes.append(f"The highest age is read as {top} and over.")
    return spans


def _chain(spans: dict[int, Span]) -> Chain | None:
    """The longest chain, so that a group that sums others is never counted with them."""
    top = max((end for _, end in spans.values() if end < _OPEN), default=0)
    best: dict[int, Chain] = {0: ()}
    placed = sorted((top if start < 0 else start, end, i) for i, (start, end) in spans.items())
    for start, end, column in placed:
        if start in best and len(best[start]) >= len(best.get(end, ())):
            best[end] = (*best[start], (start, column))
    return best.get(_OPEN)


def _hole(spans: dict[int, Span]) -> str:
    reached = {0}
    for start, end in sorted(spans.values()):
        reached |= {end} if start in reached else set()
    lowest, stop = min(start for start, _ in spans.values() if start >= 0), max(reached)
    if lowest > 0:
        return f"its ages start at {lowest}, but a life table needs every age from birth: add them"
    if all(start < stop for start, _ in spans.values()):
        return f"its ages end at {stop - 1} with no open group: add a group {stop}+"
    return f"no age group starts at {stop}: add it, with 0 if there was nobody"


def _reconcile(block: Block, tables: dict[SexLabel, Array], notes: list[str]) -> None:
    """Spread unknown ages, check totals, and count unknown sex under both sexes."""
    for kind in ("unknown", "total"):
        if AgeGroup(kind) not in block.groups or next(iter(tables.values())).shape[1] == 1:
            continue
        column = block.groups.index(AgeGroup(kind))
        for sex, values in tables.items():
            given, summed = block.values[sex][:, column], values.sum(axis=-1)
            if kind == "unknown" and (given > 0).any():
                values *= 1 + np.nan_to_num(ratio(given, summed, 0))[:, None]
                notes.append("Those of unknown age are spread over the ages, in proportion.")
            elif (
                kind == "total"
                and (off := np.abs(given - summed) > 1 + _TOTAL_TOLERANCE * given).any()
            ):
                at = int(off.argmax())
                notes.append(
                    f"In {block.periods[at].first.year} the ages sum to {summed[at]:,.0f}, but the "
                    f"total says {given[at]:,.0f}. The ages are used."
                )
    if "unknown" in tables and "both" not in tables and {"female", "male"} <= set(tables):
        column_of = block.values["unknown"]
        if np.nansum(column_of) > 0:
            known = tables["female"] + tables["male"]
            extra = np.nan_to_num(ratio(np.nansum(column_of, axis=-1), known.sum(axis=-1), 0))
            complete = np.isfinite(tables["unknown"]).all(axis=-1, keepdims=True)
            tables["both"] = np.where(
                complete, known + tables["unknown"], known * (1 + extra[:, None])
            )
            notes.append("Those of unknown sex count for both sexes together only.")
