"""Which data answer. Every analysis asks here, so that no two disagree."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from core.dated.dates import BAD_DATES
from core.dated.provisional import with_provisional_years
from core.errors import LifeshockError, NotFoundError
from core.mortality.population import Mortality
from core.notes import Note, weighing
from core.types import OpenGroup
from data.library.place_data import DatasetRef, PlaceData
from lifeshock.studies.completion import (
    completed,
    is_asked_about,
    is_better_than_one_table,
    with_a_join,
    with_its_sequel,
)
from lifeshock.studies.gathering import Found
from lifeshock.studies.need import Lack, Need, lack_of
from lifeshock.studies.series_choice import not_preferred, other_cause, ranked_series
from lifeshock.text.choice import other_entries, passed_over

__all__ = ["Choice", "Need", "annual_years", "choose", "offered"]

_NEAR_ENOUGH = 5  # years by which a real life table may miss the baseline and beat a rough one


@dataclass(frozen=True)
class Choice:
    place_data: PlaceData
    need: Need
    ranked: Sequence[DatasetRef]
    """All that could answer, the chosen one first."""
    reasons: Sequence[Note] = ()
    """Why it is not the one that the place usually has."""

    @property
    def item(self) -> DatasetRef:
        return self.ranked[0]

    @property
    def notes(self) -> list[Note]:
        """Why this one, and what else was there."""
        return [*self.reasons, *other_entries(self.place_data, self.item)]

    @property
    def falls_short(self) -> bool:
        """An annual table lacks something that was needed."""
        return bool(lack_of(self.item, self.need)[0])

    @property
    def onward(self) -> "Choice":
        """With the later years that the user's own table adds, for what followed a shock."""
        longer = (
            None
            if self.place_data.source
            else with_its_sequel(self.item, self.ranked[1:], self.need)
        )
        return replace(self, ranked=[longer, *self.ranked], reasons=()) if longer else self

    def first_to_answer(self, compute: Callable[[DatasetRef], Found]) -> tuple[Found, "Choice"]:
        """Whether a series has a baseline shows only in its figures, so the next may be tried.

        Where the dates or the window are at fault, only those of the same cause are.
        """
        failures: list[LifeshockError] = []
        cause = ""
        for at, item in enumerate(self.ranked):
            if cause not in ("", item.info.kind):
                continue
            try:
                found = compute(item)
            except LifeshockError as error:
                failures.append(error)
                cause = item.info.kind if error.kind == BAD_DATES else cause
                continue
            if not failures or {*self.item.parts} <= {*item.parts}:
                return found, replace(self, ranked=self.ranked[at:])
            why = Note.from_error("series passed over", failures[0], "A series was passed over.")
            reasons = [why]
            if item.info.kind != self.item.info.kind:
                reasons = [other_cause(item, failures[0].reason)]
            elif item.info.kind != "all":
                reasons += weighing(self.reasons, "warning")
            return found, replace(self, ranked=self.ranked[at:], reasons=reasons)
        first = failures[0]
        if other := next((error for error in failures if str(error) != str(first)), None):
            first.args = (f"{first} Another series cannot answer either. {other}",)
        raise first

    def mortality(self, open_group: OpenGroup) -> Mortality:
        """Years that no annual table has are carried on from dated deaths by age, if possible."""
        table = self.item.population().mortality(self.need.sex, open_group)
        if {*self.need.years} <= {*self.item.info.years}:
            return table
        return _with_provisional_years(self.place_data, table, self.need.years)


def choose(place_data: PlaceData, need: Need) -> Choice:
    """Raises `LifeshockError` if the place has nothing of the kind.

    Datasets that suit the need equally stay in the catalog's order. Where none suits it, the
    first is given, since the calculation knows best what it lacks.
    """
    if need.kind in ("annual", "gap"):
        return _annual(place_data, need)
    if ranked := offered(place_data, need):
        is_series = need.kind == "dated"
        return Choice(place_data, need, ranked, not_preferred(ranked, need) if is_series else ())
    if need.kind != "dated":
        raise place_data.no_causes() if need.kind == "causes" else place_data.no_annual_data()
    if not need.name:
        raise place_data.no_series()
    known = ", ".join(dict.fromkeys(item.series_name for item in place_data.series))
    raise NotFoundError(
        f"{place_data.place.name} has no series {need.name[:40]!r}",
        remedy=f"choose from {known}" if known else "load one",
    )


def offered(place_data: PlaceData, need: Need) -> list[DatasetRef]:
    """What `choose` would rank, or nothing: for data that a result can do without."""
    rank = {"life table": _life_tables, "population": _people, "dated": _dated, "causes": _causes}
    return rank[need.kind](place_data, need)


def annual_years(place_data: PlaceData) -> set[int]:
    """The years for which some table would be chosen."""
    tables = place_data.named(place_data.annual)
    usable = [*tables[:1], *(item for item in tables if not item.info.source.interpolated)]
    return {year for item in usable for year in item.info.years}


def _annual(place_data: PlaceData, need: Need) -> Choice:
    tables = place_data.named(place_data.annual)
    if len(tables) == 1 and need.kind == "annual":
        return Choice(place_data, need, tables)
    lacks = {item: lack_of(item, need) for item in tables}
    usual, best = next(iter(tables), None), min(lacks, key=lambda i: lacks[i][0], default=None)
    has_years = best is not None and lacks[best][0] < Lack.YEARS
    whole = completed(tables, need) if tables and not place_data.source else None
    if need.kind == "gap" and not (has_years or whole) and (rough := place_data.approximate):
        return Choice(place_data, need, [rough, *tables])
    if usual is None or best is None:
        raise place_data.no_annual_data()
    lack, least = lacks[usual][0], lacks[best][0]
    if whole and (least != Lack.NOTHING or is_better_than_one_table(whole, usual, need)):
        return Choice(place_data, need, [whole, *tables])
    # A table that falls short too is still better than one without the years or the sex.
    is_better = least == Lack.NOTHING or (least <= Lack.COUNTS and lack >= Lack.YEARS)
    if best is usual or not is_better or is_asked_about(usual, need):
        return Choice(place_data, need, tables)
    why = passed_over(usual, lacks[usual][1], best)
    return Choice(place_data, need, [best, *(item for item in tables if item is not best)], [why])


def _with_provisional_years(
    place_data: PlaceData, annual: Mortality, years: Collection[int]
) -> Mortality:
    if annual.source.interpolated or not annual.has_counts.any():
        return annual
    last = int(annual.years[annual.has_counts][-1])
    later = [
        with_provisional_years(annual, item.series())
        for item in offered(place_data, Need("dated", annual.sex, cause="all"))
        if annual.sex in item.info.sexes and max(item.info.years, default=last) > last
        if item.series().by_age
    ]
    found = max(later, key=lambda one: len(one.years), default=None)
    if found and (reason := next((found.left_out[y] for y in years if y in found.left_out), None)):
        raise reason
    if not found or {*found.years}.isdisjoint(years):
        return annual
    source = replace(
        annual.source,
        name=f"{annual.source.name}; provisional from {found.years[0]}",
        modelled=True,
        notes=(*found.notes, *annual.source.notes),
    )
    return replace(found.mortality, source=source)


def _life_tables(place_data: PlaceData, need: Need) -> list[DatasetRef]:
    """The real table nearest to the years, unless it is far from them and there is a rough one."""

    def distance(item: DatasetRef) -> tuple[int, bool]:
        known, last = item.info.years, need.years[-1]
        apart = 0 if last in known else min(abs(year - last) for year in known)
        return apart, not all(year in known for year in need.years)

    real = sorted(place_data.named([i for i in place_data.annual if i.info.years]), key=distance)
    rough = list(filter(None, [place_data.approximate]))
    return [*real, *rough] if real and distance(real[0])[0] <= _NEAR_ENOUGH else [*rough, *real]


def _people(place_data: PlaceData, need: Need) -> list[DatasetRef]:
    return [*place_data.structures, *(i for i in place_data.annual if i.info.counted_years)]


def _dated(place_data: PlaceData, need: Need) -> list[DatasetRef]:
    items = [item for item in place_data.series if need.cause in ("", item.info.kind)]
    if need.name:
        own = (part for item in items for part in item.parts)
        items = place_data.merged(part for part in own if part.is_series_called(need.name))
        # The cause wins over a file that only has the word in its name.
        items = [i for i in items if i.info.kind.casefold() == need.name.casefold()] or items
    beside = place_data.merged(_same_file(items, need.beside))
    ranked = ranked_series(beside or place_data.named(items), need)
    return with_a_join(ranked, need) if need.years and len(ranked) > 1 else ranked


def _same_file(items: Iterable[DatasetRef], other: DatasetRef | None) -> list[DatasetRef]:
    files = {(id(part.entry), part.info.source.name) for part in other.parts} if other else ()
    parts = (part for item in items for part in item.parts)
    return [part for part in parts if (id(part.entry), part.info.source.name) in files]


def _causes(place_data: PlaceData, need: Need) -> list[DatasetRef]:
    """Those with the sex and the years come first, and among them those with earlier years too."""
    years = {*need.years}

    def rank(item: DatasetRef) -> tuple[bool, int, bool]:
        info = item.info
        return need.sex not in info.sexes, len(years - {*info.years}), info.years[0] >= min(years)

    return sorted(place_data.named(place_data.causes), key=rank)
