"""A selection's results across places, sexes and years, and the choices that the data allow."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import cache

from core.baseline import Baseline
from core.errors import LifeshockError
from core.history import History, shock_history
from core.population import Mortality
from core.rolling import Rolling
from core.shock import shock
from core.trends import Trends
from core.types import SEXES, Sex
from data.library.catalog import Catalog, PlaceData
from data.library.folder import sample
from lifeshock.results import Compared, Comparison, Curves, Options
from lifeshock.selection import Selection
from lifeshock.study import Study
from lifeshock.words import SEX_LABELS, capital

_EXAMPLES = {
    "COVID-19 in the USA": Selection("USA", baseline=Baseline(2019, 2019), shock=2020),
    "Hurricane Maria": Selection("PRI", baseline=Baseline(2015, 2016), shock=2017, tab="within"),
    "A Danish influenza winter": Selection(
        "DNK",
        baseline=Baseline(1994, 1994),
        shock=1995,
        start=date(1995, 7, 1),
        end=date(1996, 6, 30),
        tab="within",
    ),
    "The 1918 influenza in Sweden": Selection("SWE", baseline=Baseline(1917, 1917), shock=1918),
    "French men in 1915": Selection("FRA", "male", Baseline(1913, 1913), 1915),
    "Finnish men in 1941": Selection("FIN", "male", Baseline(1938, 1938), 1941),
    "The Dutch famine of 1945": Selection("NLD", baseline=Baseline(1939, 1939), shock=1945),
}
_YEARS_COMPARED = 3
_DEFAULT_TRAJECTORIES = 4


class Survey(Study):
    """Implements `components.results.Results`."""

    @property
    def only_sample(self) -> bool:
        return self.catalog.only_sample

    def of_sex(self, sex: Sex) -> "Survey":
        return self if sex == self.selection.sex else self._with(sex=sex)

    def example_rolling(self) -> Rolling:
        return _maria()

    def examples(self) -> Options:
        """Link → title, for the examples whose data are loaded."""
        links = {}
        for title, example in _EXAMPLES.items():
            held = self.catalog.get(example.country)
            items = [] if not held else held.series if example.tab == "within" else held.annual[:1]
            if any(example.shock in item.info.counted_years for item in items):
                links[example.link(present=self.selection.present)] = title
        return links

    def curves(self) -> Curves:
        """The selected place, and the others chosen beside it."""
        return self._curves(self.selection.places, same_kind_only=False)

    def all_curves(self) -> Curves:
        handles = (held.handle for held in self.catalog.places if held.series)
        return self._curves(handles, same_kind_only=True)

    def _curves(self, handles: Iterable[str], *, same_kind_only: bool) -> Curves:
        """Expected deaths and a life table that were typed belong to the selected place alone."""
        kind = self.rolling.series.cause
        found, left_out = {self.selection.country: self.rolling}, {}
        for handle in handles:
            name = handle
            try:
                held = self.catalog.find(handle)
                if held.place.key == self.place.key:
                    continue
                name = held.place.name
                wishes = (self.selection.series, kind)
                usable = (w for w in wishes if any(i.is_series_called(w) for i in held.series))
                series = next(usable, kind if same_kind_only else "")
                other = self._with(
                    country=handle, series=series, expected_deaths=None, life_table=""
                )
                found[held.handle] = other.rolling
            except LifeshockError as error:
                left_out[name] = str(error)
        return Curves(found, left_out)

    def comparison(self) -> Comparison:
        """Every place with annual data, each from the first of its sources that has the years."""
        rows, left_out = [], {}
        for held in self.catalog.places:
            try:
                if held.annual:
                    rows.append(self._compared(held))
            except LifeshockError as error:
                left_out[held.place.name] = str(error)
        return Comparison(sorted(rows, key=lambda row: -row.shock.mul), left_out)

    def _compared(self, held: PlaceData) -> Compared:
        chosen, failures = self.selection, []
        for item in held.annual:
            source = item.info.source.key
            try:
                mortality = item.population().mortality(chosen.sex)
                result = shock(mortality, self.baseline, self.year, chosen.rule, quick=True)
            except LifeshockError as error:
                failures.append(error)
                continue
            handle = held.handle if item is held.annual[0] else f"{source}:{held.handle}"
            return Compared(held.place.name, handle, result)
        raise failures[0]

    def years_and_sexes(self) -> Comparison:
        """The selected place alone: each sex, in the shock year and the years after it."""
        rows = []
        for sex in SEXES:
            for year in range(self.year, self.year + _YEARS_COMPARED):
                with suppress(LifeshockError):
                    mortality = self.of_sex(sex).mortality
                    result = shock(mortality, self.baseline, year, self.selection.rule, quick=True)
                    rows.append(Compared(f"{SEX_LABELS[sex]}, {year}", self.held.handle, result))
        return Comparison(sorted(rows, key=lambda row: -row.shock.mul), {})

    def histories(self) -> list[tuple[str, Mortality, History]]:
        found = []
        for held in self.catalog.places:
            with suppress(LifeshockError):
                mortality = self._with(country=held.handle).mortality
                if mortality.has_counts.sum() > 1:
                    history = shock_history(mortality, self.selection.rule)
                    found.append((held.handle, mortality, history))
        return found

    def chosen_trends(self) -> dict[str, Trends]:
        others = list(self.selection.places)
        if not others:
            own = self.place.key
            usable = [held for held in self.catalog.places if held.annual and held.place.key != own]
            usable.sort(key=lambda held: -len(held.annual[0].info.counted_years))
            others = [held.handle for held in usable[: _DEFAULT_TRAJECTORIES - 1]]
        found = {}
        for handle in (self.selection.country, *others):
            with suppress(LifeshockError):
                found[handle] = self._with(country=handle).trends
        return found

    def place_options(self, *, series: bool = False) -> Options:
        return {
            held.handle: _label(held)
            for held in self.catalog.places
            if (held.series if series else held.annual)
        }

    def country_options(self) -> Options:
        options = {held.handle: _label(held) for held in self.catalog.places}
        return options | {self.held.handle: _label(self.held)}

    def series_options(self) -> Options:
        return {
            item.series_name: f"{capital(item.info.description)} ({item.info.source.name})"
            for item in reversed(self.held.series)
        }

    def source_options(self) -> Options:
        preferred = self.catalog.get(self.place.key) or self.held
        options: Options = {}
        for item in preferred.annual:
            prefix = f"{item.info.source.key}:" if options else ""
            options.setdefault(f"{prefix}{preferred.handle}", item.info.source.name)
        return options


@cache
def _maria() -> Rolling:
    """From the sample, whatever else is loaded."""
    return Study(Catalog([sample()]), _EXAMPLES["Hurricane Maria"]).rolling


def _label(held: PlaceData) -> str:
    place = held.place
    return place.name if place.iso3 or not place.parent else f"{place.name} ({place.parent})"
