"""Which data answer. Every analysis asks here, so that no two disagree."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal

from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import Baseline
from core.dated.provisional import with_provisional_years
from core.errors import LifeshockError, NotFoundError
from core.mortality.population import PEOPLE, Mortality
from core.notes import Note
from core.span import spans
from core.types import OpenGroup, Sex
from data.library.place_data import DatasetRef, PlaceData
from lifeshock.keys.selection import AUTO
from lifeshock.studies.gathering import Found
from lifeshock.text.choice import other_entries, passed_over

_NEAR_ENOUGH = 5  # years by which a real life table may miss the baseline and beat a rough one


@dataclass(frozen=True)
class Need:
    kind: Literal["annual", "gap", "life table", "population", "dated", "causes"]
    """A `gap` compares two populations, and a `life table` serves a series. Approximate tables
    will do for those, but not for an `annual` shock."""
    sex: Sex = "both"
    years: Sequence[int] = ()
    baseline: Baseline | Literal["auto"] | None = None
    cause: str = ""
    """Of dated deaths; any by default."""
    step: Literal["finest", "best"] = "finest"
    """The `best` dated deaths are from all causes and by age, however long their periods."""
    name: str = ""
    """As the key `series` gives it."""
    beside: DatasetRef | None = None
    """A dataset whose own file answers, if it can."""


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
        return bool(_lack(self.item, self.need)[0])

    def first_to_answer(self, compute: Callable[[DatasetRef], Found]) -> tuple[Found, "Choice"]:
        """Whether a series has a baseline shows only in its figures, so the next may be tried."""
        failures: list[LifeshockError] = []
        for at, item in enumerate(self.ranked):
            try:
                found = compute(item)
            except LifeshockError as error:
                failures.append(error)
                continue
            if not failures:
                return found, self
            why = Note.from_error("series passed over", failures[0], "A series was passed over.")
            return found, replace(self, ranked=self.ranked[at:], reasons=[why])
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
        return Choice(place_data, need, ranked)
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


class _Lack(IntEnum):
    NOTHING, BASELINE, COUNTS, SINGLE_YEARS, YEARS, SEX = range(6)


def _lack(item: DatasetRef, need: Need) -> tuple[_Lack, str]:
    info, years = item.info, {*need.years}
    if need.sex not in info.sexes:
        return _Lack.SEX, f"figures for {PEOPLE[need.sex]}"
    if missing := years.difference(info.years):
        return _Lack.YEARS, f"figures for {spans(missing)}"
    if years and info.source.interpolated and need.kind != "gap":
        return _Lack.SINGLE_YEARS, "single years"
    if missing := years.difference(info.counted_years):
        return _Lack.COUNTS, f"counts for {spans(missing)}"
    if need.baseline is None:
        return _Lack.NOTHING, ""
    if need.baseline == AUTO:
        if all(year >= need.years[0] or year in UNIVERSAL_SHOCK_YEARS for year in info.years):
            return _Lack.BASELINE, f"ordinary year before {need.years[0]}"
    elif missing := {*need.baseline.years}.difference(info.years):
        return _Lack.BASELINE, f"figures for {spans(missing)}"
    return _Lack.NOTHING, ""


def _annual(place_data: PlaceData, need: Need) -> Choice:
    tables = place_data.named(place_data.annual)
    if len(tables) == 1 and need.kind == "annual":
        return Choice(place_data, need, tables)
    lacks = {item: _lack(item, need) for item in tables}
    usual, best = next(iter(tables), None), min(lacks, key=lambda i: lacks[i][0], default=None)
    has_years = best is not None and lacks[best][0] < _Lack.YEARS
    if need.kind == "gap" and not has_years and (rough := place_data.approximate):
        return Choice(place_data, need, [rough, *tables])
    if usual is None or best is None:
        raise place_data.no_annual_data()
    lack, least = lacks[usual][0], lacks[best][0]
    # A table that falls short too is still better than one without the years or the sex.
    is_better = least == _Lack.NOTHING or (least <= _Lack.COUNTS and lack >= _Lack.YEARS)
    if best is usual or not is_better or _is_asked_about(usual, need):
        return Choice(place_data, need, tables)
    why = passed_over(usual, lacks[usual][1], best)
    return Choice(place_data, need, [best, *(item for item in tables if item is not best)], [why])


def _is_asked_about(item: DatasetRef, need: Need) -> bool:
    """The user's own table, unless it is sound and of other years. Its faults must be told."""
    if not item.is_the_users:
        return False
    return not item.info.years or not {*need.years}.isdisjoint(item.population().years.tolist())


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
        items = [item for item in items if item.is_series_called(need.name)]
        # The cause wins over a file that only has the word in its name.
        items = [i for i in items if i.info.kind.casefold() == need.name.casefold()] or items
    wanted = {*need.years}

    def rank(item: DatasetRef) -> tuple[bool, ...]:
        info = item.info
        lacks_years, lacks_sex = wanted.isdisjoint(info.years), need.sex not in info.sexes
        if need.step == "finest":
            return lacks_years, lacks_sex
        # Deaths by age need no PAYLL, so they are the best, unless the user brought others.
        one_cause, is_partial = info.kind != "all", not wanted <= {*info.years}
        no_ages = not item.series().by_age
        return lacks_years, one_cause, not item.is_the_users, is_partial, lacks_sex, no_ages

    return sorted(_same_file(items, need.beside) or place_data.named(items), key=rank)


def _same_file(items: Iterable[DatasetRef], other: DatasetRef | None) -> list[DatasetRef]:
    if other is None:
        return []
    name = other.info.source.name
    return [item for item in items if item.entry is other.entry and item.info.source.name == name]


def _causes(place_data: PlaceData, need: Need) -> list[DatasetRef]:
    """Those with the sex and the years come first, and among them those with earlier years too."""
    years = {*need.years}

    def rank(item: DatasetRef) -> tuple[bool, int, bool]:
        info = item.info
        return need.sex not in info.sexes, len(years - {*info.years}), info.years[0] >= min(years)

    return sorted(place_data.named(place_data.causes), key=rank)
