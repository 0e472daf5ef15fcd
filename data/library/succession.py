"""A new entry beside the stored ones: which it continues, and what replacing one would lose."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np

from core.dated.series import DAY, Series
from core.mortality.population import PEOPLE
from core.span import spans
from core.types import Dates
from data.dataset_info import DatasetInfo
from data.library.entries import LibraryEntry

_MOST_NAMED = 3


def continued_by(new: LibraryEntry, stored: Iterable[LibraryEntry]) -> list[LibraryEntry]:
    """Those with the same kind of data, from the same source, for one of its places."""

    def held(entry: LibraryEntry) -> set[tuple[str, str, str]]:
        return {(i.place.key, i.kind, i.source.key) for i in entry.contents}

    own = held(new)
    return [entry for entry in stored if not own.isdisjoint(held(entry))]


def lost_by_replacing(old: LibraryEntry, new: LibraryEntry) -> str:
    """What only the old entry holds, as in "Sweden 2005–2019"; or nothing."""
    successors = defaultdict(list)
    for info in new.contents:
        successors[info.place.key, info.kind].append(info)
    lost = {
        f"{info.place.name} {what}": None
        for info in old.contents
        if (what := _lost(info, successors[info.place.key, info.kind]))
    }
    named, more = [*lost][:_MOST_NAMED], len(lost) - _MOST_NAMED
    return "; ".join([*named, *[f"{more} more"] * (more > 0)])


def _lost(old: DatasetInfo, new: Sequence[DatasetInfo]) -> str:
    if not new:
        return f"{spans(old.years)} ({old.description})"
    if years := {*old.years}.difference(*(info.years for info in new)):
        return spans(years)
    if sexes := [sex for sex in old.sexes if all(sex not in info.sexes for info in new)]:
        return f"for {PEOPLE[sexes[-1]]}"
    if not old.is_series:
        return ""
    days = np.setdiff1d(_days(old), np.concatenate([_days(info) for info in new]))
    return f"on {len(days):,} days from {days[0]} to {days[-1]}" if len(days) else ""


def _days(info: DatasetInfo) -> Dates:
    series = cast(Series, info.load())
    has_figure = np.isfinite(series.of(series.sexes[0]).sum(axis=-1))
    every = np.arange(series.edges[0], series.edges[-1], DAY)
    return np.asarray(every[np.repeat(has_figure, series.days.astype(int))])
