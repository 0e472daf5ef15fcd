"""One selection on one catalog: the results that every front end shows."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from core.baseline import USUAL_TREND, Baseline, Counterfactual
from core.conversion import Converter
from core.errors import LifeshockError, NotFoundError
from core.population import Mortality
from core.provenance import Source
from core.rolling import Rolling, rolling_mul
from core.series_context import SeriesContext
from core.shock import Shock, shock
from core.standards import STANDARDS, Standard, mean_stationary
from core.trends import Trends, trends
from data.library.catalog import Catalog, DatasetRef, PlaceData
from lifeshock.selection import Selection

DEFAULT_YEAR = 2020


def default_year(held: PlaceData) -> int:
    """2020 where there is one, else the last whole year."""
    info = (held.annual or held.series or held.items)[0].info
    years = info.counted_years or info.years
    if DEFAULT_YEAR in years or not years:
        return DEFAULT_YEAR
    return years[-2] if info.is_series and len(years) > 2 else years[-1]


def default_baseline(selection: Selection, year: int) -> Baseline:
    if selection.trend:
        return Baseline(year - USUAL_TREND, year - 1, trend=True)
    return (
        Baseline(year, year)
        if selection.against or selection.against_sex
        else Baseline(year - 1, year - 1)
    )


def mortality_of(held: PlaceData, selection: Selection) -> Mortality:
    if not held.annual:
        has = "a population but no deaths" if not held.series else "no annual deaths by age"
        raise LifeshockError(
            f"{held.place.name} has {has}: load deaths and population by age for it, "
            "or choose another place."
        )
    return held.annual[0].population().mortality(selection.sex)


class Study:
    """The results of one place. `selection` has its country and years filled in."""

    def __init__(self, catalog: Catalog, selection: Selection) -> None:
        self.catalog = catalog
        self.held = catalog.find(selection.country) if selection.country else catalog.default()
        self.place = self.held.place
        self.year = selection.shock or default_year(self.held)
        self.baseline = selection.baseline or default_baseline(selection, self.year)
        self.selection = replace(
            selection,
            country=self.held.handle,
            baseline=self.baseline,
            shock=self.year,
            trend=self.baseline.trend,
        )

    @cached_property
    def mortality(self) -> Mortality:
        return mortality_of(self.held, self.selection)

    @cached_property
    def trends(self) -> Trends:
        return trends(self.mortality)

    @cached_property
    def shock(self) -> Shock:
        chosen, against = self.selection, None
        if chosen.against or chosen.against_sex:
            other = self.catalog.find(chosen.against) if chosen.against else self.held
            against = mortality_of(other, replace(chosen, sex=chosen.against_sex or chosen.sex))
        return shock(self.mortality, self.baseline, self.year, chosen.rule, against=against)

    @cached_property
    def converter(self) -> Converter:
        """The baseline's life table with the shock year's population."""
        mortality = self.mortality
        exposure = mortality.exposure[mortality.row(self.year, counts=True)]
        rates = Counterfactual(mortality, self.baseline).rates(self.year)
        return Converter(mortality.table_of(rates), exposure, mortality.sex)

    @cached_property
    def epsilon(self) -> float:
        if self.selection.yll is not None:
            return self.converter.epsilon_for_years_lost(self.selection.yll)
        if self.selection.e0_loss is not None:
            return self.converter.epsilon_for_e0_loss(self.selection.e0_loss)
        return self.selection.epsilon

    @cached_property
    def converters(self) -> dict[str, tuple[Converter, Source]]:
        """By name, for every place whose data allow one."""
        found = {}
        for held in self.catalog.places:
            with suppress(LifeshockError):
                other = (
                    self if held.place.key == self.place.key else self._with(country=held.handle)
                )
                found[held.place.name] = other.converter, other.mortality.source
        return found

    @cached_property
    def standard(self) -> Standard:
        if self.selection.standard in STANDARDS:
            return STANDARDS[self.selection.standard]
        tables = [converter.table for converter, _ in self.converters.values()]
        return mean_stationary(tables or [self.converter.table])

    def _with(self, **changes: Any) -> Self:
        return type(self)(self.catalog, replace(self.selection, **changes))

    @cached_property
    def rolling(self) -> Rolling:
        """From the first of the place's series that can answer."""
        chosen = self.selection
        held, items, life_table = self._series()
        start, end = chosen.dates(self.year)
        wanted = set(range(start.year, end.year + 1))
        items.sort(key=lambda i: (wanted.isdisjoint(i.info.years), chosen.sex not in i.info.sexes))
        failures = []
        for item in items:
            try:
                return rolling_mul(
                    item.series(),
                    self._setting(held, life_table),
                    self.baseline,
                    self.year,
                    sex=chosen.sex,
                    window=chosen.window,
                    payll=chosen.payll_choice,
                    expected_deaths=chosen.expected_deaths,
                    start=start,
                    end=end,
                )
            except LifeshockError as error:
                failures.append(error)
        raise failures[0]

    def _series(self) -> tuple[PlaceData, list[DatasetRef], str]:
        """`series` names a source, a kind or a file; or a place that borrows this one's table."""
        held, name, life_table = self.held, self.selection.series, self.selection.life_table
        items = [item for item in held.series if not name or item.is_series_called(name)]
        if items:
            return held, items, life_table
        if not name:
            raise NotFoundError(
                f"No daily, weekly or monthly deaths are loaded for {held.place.name}: "
                "add all countries, or load a series of your own and say which place it is about."
            )
        try:
            other = self.catalog.find(name)
        except NotFoundError:
            other = None
        if other is None or not other.series:
            known = ", ".join(dict.fromkeys(item.series_name for item in held.series))
            remedy = f"choose from {known}" if known else "load one"
            raise NotFoundError(f"{held.place.name} has no series {name[:40]!r}: {remedy}.")
        return other, other.series, life_table or held.handle

    def _setting(self, held: PlaceData, life_table: str) -> SeriesContext:
        lender: PlaceData | None = held
        if life_table:
            lender = self.catalog.find(life_table)
        elif not held.annual:
            lender = self.catalog.get(held.parent)
        tables = [item for item in lender.annual if item.info.years] if lender else []
        tables.sort(key=lambda item: not set(self.baseline.years) <= set(item.info.years))
        borrowed = lender is not None and lender.place.key != held.place.key
        own = [*held.structures, *(item for item in held.annual if item.info.counted_years)]
        histories = [
            item
            for item in held.series
            if item.info.kind == "all" and self.baseline.last in item.info.years
        ]
        return SeriesContext(
            population=tables[0].population() if tables else None,
            borrowed=borrowed,
            structure=own[0].population() if borrowed and own else None,
            history=histories[0].series() if histories else None,
        )
