"""The years of age that each group of a table covers, and the groups that cover all once."""

import numpy as np

from core.types import Ints
from data.tidy import ALL_AGES, AgeGroup

_OPEN = 1000
_LOWEST_UNMARKED_TOP = 80

Span = tuple[int, int]
"""The first age, and the first age after. A start of −1 means "the remaining ages"."""
Chain = tuple[tuple[int, int], ...]
"""(first age, column) of groups that follow one another from 0 to an open one."""


def spans_of(groups: dict[int, AgeGroup], notes: list[str]) -> dict[int, Span]:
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
        notes.append(f"The highest age is read as {top} and over.")
    return spans


def first_ages(chain: Chain) -> Ints:
    return np.array([start for start, _ in chain])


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
