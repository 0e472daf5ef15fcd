"""Which of a place's series answers, and whose life table it uses."""

from dataclasses import dataclass, replace
from datetime import date
from typing import cast

from core.baselines.years import Baseline
from core.dated.context import SeriesContext
from core.dated.losses import Assumptions
from core.dated.payll import PayllChoice
from core.errors import LifeshockError, NotFoundError
from core.mortality.age_pattern import AgePattern
from core.span import Span
from data.library.catalog import Catalog, DatasetRef, PlaceData
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import DEFAULT_YEAR, Study
from lifeshock.studies.cause_patterns import pattern_for

_MOST_YEARS = 30
_STORED = ("library", "sample")
_NEAR_ENOUGH = 5  # years by which a real life table may miss the baseline and beat a rough one


@dataclass(frozen=True, eq=False)
class Candidates:
    """The series that could answer a study, the preferred first."""

    study: Study
    place_data: PlaceData
    items: list[DatasetRef]
    life_table: str

    @property
    def baseline(self) -> Baseline | None:
        """None is the automatic one, which each series finds among its own years."""
        chosen = self.study.selection.baseline
        return chosen if isinstance(chosen, Baseline) else None

    @property
    def assumed(self) -> Assumptions:
        chosen = self.study.selection
        payll = cast("PayllChoice", chosen.payll)
        if chosen.pattern and payll == "auto":
            payll = AgePattern.parse(chosen.pattern)
        return Assumptions(chosen.sex, payll, chosen.expected_deaths, chosen.competing_risks)

    def context(self, item: DatasetRef) -> SeriesContext:
        place_data, year = self.place_data, self.study.year
        years = self.baseline.years if self.baseline else range(year - 1, year)
        lender, table = self._life_table(years)
        borrowed = lender.place.key != place_data.place.key
        approximate = table is not None and table not in lender.annual
        own = [
            *place_data.structures,
            *(one for one in place_data.annual if one.info.counted_years),
        ]
        histories = [
            one
            for one in place_data.series
            if one.info.kind == "all" != item.info.kind
            and (years[-1] in one.info.years or not self.baseline)
        ]
        return SeriesContext(
            population=table.population() if table else None,
            borrowed=borrowed,
            structure=own[0].population() if own and (borrowed or not place_data.annual) else None,
            history=histories[0].series() if histories else None,
            approximate=approximate,
            pattern=pattern_for(place_data, lender, item.info.kind, year),
            open_group=self.study.selection.open_group,
        )

    def _life_table(self, years: range) -> tuple[PlaceData, DatasetRef | None]:
        """Real annual data come first: the place's own, or else its country's."""
        place_data, catalog = self.place_data, self.study.catalog
        lenders = [catalog.find(self.life_table)] if self.life_table else [place_data]
        if not (self.life_table or place_data.annual) and (
            parent := catalog.country(place_data.parent)
        ):
            lenders.append(parent)
        real = [(one, item) for one in lenders for item in one.annual if item.info.years]

        def distance(found: tuple[PlaceData, DatasetRef]) -> tuple[int, bool]:
            known = found[1].info.years
            apart = 0 if years[-1] in known else min(abs(year - years[-1]) for year in known)
            return apart, not all(year in known for year in years)

        nearest = min(real, key=distance, default=None)
        if nearest and distance(nearest)[0] <= _NEAR_ENOUGH:
            return nearest
        rough = next(((one, table) for one in lenders if (table := one.approximate)), None)
        return rough or nearest or (place_data, None)


def year_with_series(place_data: PlaceData) -> int | None:
    """2020 where the place's series have it, else their last year that is likely to be whole."""
    years = sorted({year for item in place_data.series for year in item.info.years})
    if DEFAULT_YEAR in years:
        return DEFAULT_YEAR
    return (years[-2] if len(years) > 2 else years[-1]) if years else None


def with_a_series_year(catalog: Catalog, selection: Selection) -> Selection:
    """Where no shock is named, and the place's usual year is one that only its annual data have."""
    if selection.shock:
        return selection
    study = Study(catalog, selection)
    year = year_with_series(study.place_data)
    if year is None or any(study.year in item.info.years for item in study.place_data.series):
        return selection
    return replace(selection, shock=Span.of(selection.start.year if selection.start else year))


def dates_of(study: Study) -> tuple[date, date]:
    """A date that is left open is the edge of the shock's years, or of the other date's year."""
    start, end, span = study.selection.start, study.selection.end, study.span
    start = start or date(min(span.first, end.year) if end else span.first, 1, 1)
    end = end or date(max(span.last, start.year), 12, 31)
    if end.year - start.year > _MOST_YEARS:
        raise LifeshockError(f"The dates span over {_MOST_YEARS} years: narrow them.")
    return start, end


def candidates(study: Study, *, all_causes_first: bool = False) -> Candidates:
    place_data, items, life_table = _named_series(study)
    start, end = dates_of(study)
    wanted, sex = set(range(start.year, end.year + 1)), study.selection.sex

    def rank(item: DatasetRef) -> tuple[bool, ...]:
        lacks_years, lacks_sex = wanted.isdisjoint(item.info.years), sex not in item.info.sexes
        if not all_causes_first:
            return lacks_years, lacks_sex
        # Deaths by age need no PAYLL, so they are the best, unless the user brought others.
        is_partial, is_stored = not wanted <= {*item.info.years}, item.entry.origin in _STORED
        one_cause = item.info.kind != "all"
        return lacks_years, one_cause, is_stored, is_partial, lacks_sex, not item.series().by_age

    return Candidates(study, place_data, sorted(items, key=rank), life_table)


def _named_series(study: Study) -> tuple[PlaceData, list[DatasetRef], str]:
    """`series` names a source, a kind or a file; or a place that borrows this one's table."""
    place_data, name, life_table = (
        study.place_data,
        study.selection.series,
        study.selection.life_table,
    )
    items = [item for item in place_data.series if not name or item.is_series_called(name)]
    # The kind wins over a file that only has the word in its name.
    items = [item for item in items if item.info.kind.casefold() == name.casefold()] or items
    if items:
        return place_data, items, life_table
    if not name:
        raise place_data.no_series()
    try:
        other = study.catalog.find(name)
    except NotFoundError:
        other = None
    if other is None or not other.series:
        known = ", ".join(dict.fromkeys(item.series_name for item in place_data.series))
        remedy = f"choose from {known}" if known else "load one"
        raise NotFoundError(f"{place_data.place.name} has no series {name[:40]!r}: {remedy}.")
    return other, other.series, life_table or place_data.handle
