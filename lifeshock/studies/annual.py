"""One selection on one catalog: the annual results of one place, each computed once."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, wraps
from typing import Any, cast

from core.annual.recovery import MOST_YEARS_FOLLOWED, Recovery, recovery
from core.annual.shock import Shock, shock
from core.annual.shock_years import automatic_baseline, shock_years
from core.annual.year_by_year import VerdictHistory, verdict_history
from core.baselines.counterfactual import Counterfactual
from core.baselines.years import USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.mean_ages.decomposition import ThreeAverages, three_averages
from core.mean_ages.over_time import Trends, trends
from core.mortality.population import Mortality
from core.mortality.standards import STANDARDS, Standard, mean_stationary, standardized_loss
from core.mortality.years_lost import Loss
from core.notes import Note
from core.provenance import Source
from core.scenarios.conversion import Converter
from core.span import Span
from data.library.catalog import Catalog
from data.library.place_data import PlaceData
from lifeshock.keys.selection import AUTO, Selection
from lifeshock.results.summary import Against, Summary, summary_of
from lifeshock.studies.choice import Choice, Need, choose
from lifeshock.studies.gathering import Found, Gathered, gather
from lifeshock.studies.years import default_year
from lifeshock.text.choice import other_entries, unused_data
from lifeshock.text.notes import Reader, worded


def place_label(place_data: PlaceData) -> str:
    """Tells a region from a country of the same name."""
    place = place_data.place
    return place.name if place.iso3 or not place.parent else f"{place.name} ({place.parent})"


def _unnamed_baseline(selection: Selection, span: Span) -> Baseline:
    """What flags and the API take where no baseline is named."""
    if selection.trend:
        return Baseline(span.first - USUAL_TREND, span.first - 1, trend=True)
    if selection.is_gap:
        return Baseline(span.first, span.last)
    return Baseline(span.first - 1, span.first - 1)


class Study:
    """A result raises `LifeshockError` with the reason if the data do not allow it.

    `selection` has its country and shock filled in, and a baseline that is years or `AUTO`.
    The `reader` decides how notes are worded, and which series answers if none is named.
    """

    def __init__(self, catalog: Catalog, selection: Selection, reader: Reader = "command") -> None:
        self.catalog, self.reader = catalog, reader
        self.computed: dict[object, Any] = {}
        self.place_data = (
            catalog.find(selection.country) if selection.country else catalog.default()
        )
        self.place = self.place_data.place
        self.span = selection.shock or Span.of(default_year(self.place_data))
        self.year = self.span.first
        baseline = selection.baseline or _unnamed_baseline(selection, self.span)
        self.selection = selection.changed(
            country=self.place_data.handle,
            shock=self.span,
            baseline=baseline,
            trend=selection.trend if baseline == AUTO else baseline.trend,
        )

    def changed(self, **keys: Any) -> "Study":
        return self._of(self.selection.changed(**keys))

    def limited_to(self, keys: Collection[str]) -> "Study":
        return self._of(self.selection.only(keys))

    def _of(self, selection: Selection) -> "Study":
        return (
            self
            if vars(selection) == vars(self.selection)
            else Study(self.catalog, selection, self.reader)
        )

    def against_own_past(self) -> "Study":
        """For what a gap between two populations cannot show."""
        if not self.selection.is_gap:
            return self
        return self.changed(against="", against_sex=None, baseline=AUTO, trend=False)

    def each_place(self, compute: Callable[["Study"], Found]) -> Gathered[Found]:
        """The same selection in every place that has annual data, by name."""
        places = {
            place_label(place_data): place_data.handle
            for place_data in self.catalog.places
            if place_data.annual
        }
        return gather(places, lambda handle: compute(self.changed(country=handle)))

    @cached_property
    def baseline(self) -> Baseline:
        chosen = self.selection.baseline
        return chosen if isinstance(chosen, Baseline) else self.automatic_baseline

    @cached_property
    def automatic_baseline(self) -> Baseline:
        if self.selection.is_gap:
            return Baseline(self.span.first, self.span.last)
        return automatic_baseline(self.mortality, self.year)

    @cached_property
    def choice(self) -> Choice:
        chosen, years = self.selection, self.span.years
        if chosen.is_gap:
            return choose(self.place_data, Need("gap", chosen.sex, years))
        return choose(self.place_data, Need("annual", chosen.sex, years, chosen.baseline))

    @cached_property
    def mortality(self) -> Mortality:
        return self.choice.mortality(self.selection.open_group)

    @cached_property
    def onward(self) -> "Study":
        """For what followed the shock, which may take later years from another source."""
        last = max(self.choice.item.info.counted_years, default=0)
        is_enough = last >= self.span.last + MOST_YEARS_FOLLOWED
        if is_enough or (choice := self.choice.onward) is self.choice:
            return self
        study = Study(self.catalog, self.selection, self.reader)
        vars(study).update(choice=choice, onward=study)
        return study

    @property
    def later_sources(self) -> list[Source]:
        """Those that only `onward` rests on."""
        own = self.choice.item.parts
        return [part.info.source for part in self.onward.choice.item.parts if part not in own]

    @cached_property
    def other_side(self) -> "Study":
        """Of a gap: the other population in the baseline's years."""
        chosen, baseline = self.selection, self.baseline
        country, sex = chosen.against or chosen.country, chosen.against_sex or chosen.sex
        return self.changed(country=country, sex=sex, shock=Span(baseline.first, baseline.last))

    def notes_on(self, choice: Choice) -> list[Note]:
        """Where the data come from, and what else was there."""
        unused = unused_data(self.catalog, choice.place_data, choice.item)
        return [*choice.notes, *unused, *self.selection.misreadable]

    def notes_through(self, years: Iterable[int]) -> list[Note]:
        """For a result that sets these years against the baseline, but has no verdict."""
        own = self.mortality.notes_on([*self.baseline.years, *years])
        return [*own, *self.notes_on(self.choice)]

    @property
    def first_year_notes(self) -> list[Note]:
        text = f"This describes one year at a time: {self.year}, the first of {self.span.label}."
        several = [Note("first year only", text, "warning")] * self.span.several
        return [*self.notes_through(self.span.years), *several]

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """A refusal gains the other entries that hold the place, and those that did not open."""
        try:
            yield
        except LifeshockError as error:
            own = self.place_data
            used = self.choice.item if own.annual else None
            notes = (
                other_entries(own, used, refused=True) if used and self.choice.falls_short else []
            )
            notes += unused_data(self.catalog, own, used)
            said = worded(
                notes, "page" if self.reader == "page" else "command", "warning", "remark"
            )
            raise self.catalog.with_problems(error, *said) from None

    @cached_property
    def trends(self) -> Trends:
        return trends(self.mortality)

    @cached_property
    def averages(self) -> ThreeAverages:
        return three_averages(self.mortality, self.baseline, self.year)

    @cached_property
    def shock(self) -> Shock:
        """Draws take half of a page's time, so only a baseline that the user named gets them."""
        is_named = isinstance(self.selection.baseline, Baseline) or self.selection.is_gap
        return self.shock_against(self.baseline) if is_named else self.quick_shock

    @cached_property
    def summary(self) -> Summary:
        other = self.other_side.choice.reasons if self.selection.is_gap else ()
        return summary_of(self.shock, *self.notes_on(self.choice), *other)

    @cached_property
    def against(self) -> Against:
        """As a summary has it, also for years that have rates alone and so no MUL."""
        baseline, mortality = self.baseline, self.mortality
        is_far = baseline.is_far_from(self.span)
        if self.selection.baseline == AUTO and not self.selection.is_gap:
            return Against(baseline.label, baseline, not is_far, True, is_far=is_far)
        if self.has_counts(self.span.years) and not mortality.source.interpolated:
            return summary_of(self.quick_shock).against
        struck = tuple(sorted(shock_years(mortality).intersection(baseline.years)))
        is_later = baseline.first > self.span.last
        return Against(baseline.label, baseline, False, False, struck, None, is_later, is_far)

    @cached_property
    def quick_shock(self) -> Shock:
        """With first-order intervals, for many places at once."""
        return self.shock_against(self.baseline, quick=True)

    def shock_against(self, baseline: Baseline, *, quick: bool = False) -> Shock:
        chosen, against = self.selection, None
        if chosen.is_gap:
            against = self.other_side.mortality
            # The same people on both sides make it a shock in disguise.
            if (against.place.key, against.sex) == (self.place.key, chosen.sex):
                against.require_single_years()
                self.mortality.require_single_years()
        first, last, rule = self.span.first, self.span.last, chosen.rule
        return shock(
            self.mortality, baseline, first, rule, against=against, quick=quick, last_year=last
        )

    @cached_property
    def recovery(self) -> Recovery:
        return recovery(self.mortality, self.baseline, self.span, self.selection.rule)

    def has_counts(self, years: Iterable[int]) -> bool:
        return self.mortality.counted_years.issuperset(years)

    @cached_property
    def history(self) -> VerdictHistory:
        return verdict_history(self.mortality, self.selection.rule)

    @cached_property
    def standardized(self) -> Loss:
        """The shock in the standard population."""
        result = self.shock
        tables = result.baseline_table, result.shock_table
        return standardized_loss(*tables, self.standard, result.rule)

    @cached_property
    def converter(self) -> Converter:
        """The baseline's life table with the shock year's population."""
        mortality = self.mortality
        exposure = mortality.exposure[mortality.row(self.year, counts=True)]
        rates = Counterfactual(mortality, self.baseline).rates(self.year)
        return Converter(mortality.table_of(rates), exposure, mortality.sex)

    @cached_property
    def converters(self) -> Gathered[Converter]:
        return self.each_place(lambda study: study.converter)

    @cached_property
    def epsilon(self) -> float:
        if self.selection.yll is not None:
            return self.converter.epsilon_for_years_lost(self.selection.yll)
        if self.selection.e0_loss is not None:
            return self.converter.epsilon_for_e0_loss(self.selection.e0_loss)
        return self.selection.epsilon

    @cached_property
    def standard(self) -> Standard:
        if self.selection.standard in STANDARDS:
            return STANDARDS[self.selection.standard]
        tables = [converter.table for converter in self.converters.found.values()]
        return mean_stationary(tables or [self.converter.table])

    @property
    def standard_notes(self) -> list[Note]:
        if self.selection.standard in STANDARDS:
            return []
        return [
            Note("standard", f"The mean standard leaves out {name}. {why.reason}", subject=name)
            for name, why in self.converters.failures.items()
        ]


def once(compute: Callable[[Study], Found]) -> Callable[[Study], Found]:
    """So that an analysis and the tab that shows it share the work."""

    @wraps(compute)
    def remembered(study: Study) -> Found:
        if compute not in study.computed:
            study.computed[compute] = compute(study)
        return cast("Found", study.computed[compute])

    return remembered
