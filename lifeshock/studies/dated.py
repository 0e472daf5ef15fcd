"""A study's dated deaths: the MUL within the year, of one place or of several."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import cast

from core.baselines.years import Baseline
from core.causes.population import pattern_of
from core.dated.context import SeriesContext
from core.dated.dates import Losses, losses_between
from core.dated.losses import Assumptions
from core.dated.payll import PayllChoice
from core.dated.rolling import Rolling, rolling_mul
from core.errors import LifeshockError, NotFoundError
from core.mortality.age_pattern import AgePattern
from core.span import Span
from data.causes.labels import causes_matching
from data.library.catalog import Catalog
from data.library.place_data import DatasetRef, PlaceData
from lifeshock.keys.selection import Selection
from lifeshock.results.summary import Summary, summary_of
from lifeshock.studies.annual import Study, once
from lifeshock.studies.choice import Choice, Need, choose, offered
from lifeshock.studies.gathering import Found, Gathered, gather
from lifeshock.studies.years import DEFAULT_YEAR

_MOST_YEARS = 30


class DatedStudy:
    """The series that could answer a study, and the other data that each would rest on."""

    def __init__(self, study: Study) -> None:
        chosen, self.study, self.dates = study.selection, study, dates_of(study)
        self.place_data, name, self._life_table = study.place_data, chosen.series, chosen.life_table
        if borrower := _place_called(study, name):
            self.place_data, name = borrower, ""
            self._life_table = chosen.life_table or study.place_data.handle
        years = range(self.dates[0].year, self.dates[1].year + 1)
        # Flags and the API keep their released default.
        need = Need("dated", chosen.sex, years, chosen.baseline, name=name)
        self._need = need if study.reader == "command" else replace(need, step="best")
        self.baseline = chosen.baseline if isinstance(chosen.baseline, Baseline) else None
        """None is the automatic one, which each series finds among its own years."""
        payll = cast("PayllChoice", chosen.payll)
        if chosen.pattern and payll == "auto":
            payll = AgePattern.parse(chosen.pattern)
        self.assumed = Assumptions(
            chosen.sex, payll, chosen.expected_deaths, chosen.competing_risks
        )

    def answer(self, compute: Callable[[DatasetRef], Found]) -> tuple[Found, Choice]:
        choice, years = choose(self.place_data, self._need), self.study.span.years
        if choice.item.info.kind != "all" and years != self._need.years:
            # Other dates must not turn the shock's deaths from all causes into those of one.
            usual = choose(self.place_data, replace(self._need, years=years)).item
            if usual.info.kind == "all" and not {*years}.isdisjoint(usual.info.years):
                choice = replace(choice, ranked=[usual], reasons=())
        return choice.first_to_answer(compute)

    def losses(self, item: DatasetRef) -> Losses:
        """Without windows or a band."""
        context = partial(self.context, item)
        return losses_between(item.series(), context, self.baseline, self.dates, self.assumed)

    def context(self, item: DatasetRef, year: int) -> SeriesContext:
        own, cause = self.place_data, item.info.kind
        years = self.baseline.years if self.baseline else range(year - 1, year)
        lender, table = self._lender(Need("life table", years=years))
        borrowed = lender.place.key != own.place.key
        people = offered(own, Need("population")) if borrowed or not own.annual else []
        wholes = [] if cause == "all" else offered(own, Need("dated", cause="all", beside=item))
        wholes = [one for one in wholes if not self.baseline or years[-1] in one.info.years]
        return SeriesContext(
            population=table.population() if table else None,
            borrowed=borrowed,
            structure=people[0].population() if people else None,
            history=wholes[0].series() if wholes else None,
            approximate=table is not None and table.info.kind == "approximate",
            pattern=None if cause == "all" else _pattern([own, lender], cause, year),
            open_group=self.study.selection.open_group,
        )

    def _lender(self, need: Need) -> tuple[PlaceData, DatasetRef | None]:
        """Real annual data come first: the place's own, or else its country's."""
        own, catalog = self.place_data, self.study.catalog
        lenders = [catalog.find(self._life_table)] if self._life_table else [own]
        if not (self._life_table or own.annual) and (parent := catalog.country(own.parent)):
            lenders.append(parent)
        best = [(one, item) for one in lenders for item in offered(one, need)[:1]]
        return min(best, key=lambda found: found[1].info.kind != "annual", default=(own, None))


def _place_called(study: Study, name: str) -> PlaceData | None:
    """`series` may also name a place, which then borrows this one's life table."""
    if not name or study.place_data.has_series_called(name):
        return None
    try:
        other = study.catalog.find(name)
    except NotFoundError:  # `choose` then lists the series that there are
        return None
    return other if other.series else None


def _pattern(places: list[PlaceData], cause: str, year: int) -> AgePattern | None:
    """From the place's own deaths by cause, or else its lender's."""
    for place_data in places:
        for item in offered(place_data, Need("causes", years=[year])):
            table = item.cause_table()
            matching, name = causes_matching(table.causes, cause)
            for people in offered(place_data, Need("life table", years=[year])):
                if found := pattern_of(table, matching, name, people.population(), year):
                    return found
    return None


@dataclass(frozen=True, eq=False)
class Curve:
    rolling: Rolling
    summary: Summary


@once
def curve(study: Study) -> Curve:
    dated = DatedStudy(study)

    def of_series(item: DatasetRef) -> Rolling:
        return rolling_mul(
            item.series(),
            partial(dated.context, item),
            dated.baseline,
            study.span.first,
            last_year=study.span.last,
            window=study.selection.window,
            start=dated.dates[0],
            end=dated.dates[1],
            **vars(dated.assumed),
        )

    rolling, choice = dated.answer(of_series)
    return Curve(rolling, summary_of(rolling, *study.notes_on(choice)))


def reported_beside(study: Study) -> Gathered[Curve]:
    """Beside a curve of all causes, the reported COVID-19 deaths of the very days that it sums."""
    own = curve(study).summary
    first, last = own.dates
    years = range(first.year, last.year + 1)
    wanted = own.cause == "all" and own.place.key == study.place.key
    reported = offered(study.place_data, Need("dated", years=years, cause="covid"))[:1]
    named = {i.info.description: "covid" for i in reported if {*years} & {*i.info.years}}
    every = gather(
        named if wanted else {},
        lambda kind: curve(study.changed(series=kind, start=first, end=last)),
    )
    alike = {
        name: one
        for name, one in every.found.items()
        if (one.summary.dates, one.summary.totals.days) == (own.dates, own.totals.days)
    }
    return Gathered(alike, every.failures)


def elsewhere(study: Study, handle: str, kind: str, *, same_kind_only: bool) -> Study:
    """The same question of another place. Typed expected deaths and life table are not shared."""
    wishes = filter(None, (study.selection.series, kind))
    usable = filter(study.catalog.find(handle).has_series_called, wishes)
    series = next(usable, kind if same_kind_only else "")
    return study.changed(country=handle, series=series, expected_deaths=None, life_table="")


@once
def curves(study: Study) -> Gathered[Curve]:
    """This place and those beside it, by handle, from the same kind of series where they can."""
    own, chosen = curve(study), study.selection
    others = gather(
        {handle: handle for handle in chosen.places if handle != chosen.country},
        lambda handle: curve(elsewhere(study, handle, own.summary.cause, same_kind_only=False)),
    )
    same = own.rolling.series
    distinct = {h: one for h, one in others.found.items() if one.rolling.series is not same}
    return Gathered({chosen.country: own} | distinct, others.failures)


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
