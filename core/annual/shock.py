"""A year, or several, against a baseline: the result that every front door shows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

import numpy as np

from core.annual.band import Band
from core.annual.events import event_names
from core.annual.history import OrdinaryRange
from core.annual.intervals import Intervals, YearCompared, delta_intervals, drawn_intervals
from core.annual.per_death import why_meaningless
from core.annual.suppression import suppression_warning
from core.annual.verdict import GAP, Assessment, Leaning, Verdict, VerdictBasis, assess
from core.baselines.counterfactual import Counterfactual
from core.baselines.years import Baseline, carried_far, includes_shock
from core.mortality.ages import common_grid
from core.mortality.life_table import LifeTable
from core.mortality.population import Mortality
from core.mortality.years_lost import Loss, stationary_loss, summed, years_lost
from core.notes import Note
from core.provenance import Place, Source
from core.span import Span
from core.types import Array, Rule, Sex, ratio


@dataclass(frozen=True)
class Reference:
    """Another population or sex that serves as the baseline."""

    place: Place
    source: Source
    sex: Sex


@dataclass(frozen=True, eq=False)
class Shock:
    """Over several years `year` is the first, the counts are sums, and the tables are pooled."""

    place: Place
    source: Source
    sex: Sex
    baseline: Baseline
    year: int
    rule: Rule
    reference: Reference | None
    baseline_table: LifeTable
    shock_table: LifeTable
    exposure: Array
    loss: Loss
    intervals: Intervals
    ordinary: OrdinaryRange | None
    notes: tuple[Note, ...]
    """Of any weight. Those of the sources touch the shock's years or the baseline's."""
    band: Band | None
    """What the baseline in use misses by in ordinary years."""
    judgement: VerdictBasis
    each_year: tuple["Shock", ...] = ()
    """Empty for a single year."""

    @property
    def span(self) -> Span:
        return Span(self.year, self.each_year[-1].year if self.each_year else self.year)

    @property
    def verdict(self) -> Verdict | None:
        """Against the automatic baseline, whichever is in use; `judgement` says why if none."""
        return self.judgement.verdict

    @property
    def leaning(self) -> Leaning | None:
        """Where an ordinary year lies beyond the 80 % band of the automatic baseline."""
        return self.judgement.automatic.leaning if self.judgement.automatic else None

    @property
    def events(self) -> tuple[str, ...]:
        """The well-known events of these years, whatever the verdict. A gap has none."""
        return () if self.reference else event_names(self.place, self.span)

    @property
    def event(self) -> str | None:
        return "; ".join(self.events) or None

    @property
    def mul(self) -> float:
        return float(self.loss.mul)

    @property
    def stationary(self) -> Loss:
        """The same loss in the stationary population; its MUL is the fall in e0."""
        years = self.each_year or (self,)
        total = summed([stationary_loss(y.baseline_table, y.shock_table) for y in years])
        columns = (total.deaths_by_age, total.excess_by_age, total.yll_by_age)
        return Loss(*(column / len(years) for column in columns))

    @property
    def mul_stationary(self) -> float:
        return float(self.stationary.mul)

    @property
    def e0(self) -> float:
        """Life expectancy as observed; over several years, the mean."""
        return fmean(float(year.shock_table.e0) for year in self.each_year or (self,))

    @property
    def e0_expected(self) -> float:
        return fmean(float(year.baseline_table.e0) for year in self.each_year or (self,))

    @property
    def e0_change(self) -> float:
        return self.e0 - self.e0_expected

    @property
    def yll_per_person(self) -> float:
        return float(self.loss.yll / self.exposure.sum())

    @property
    def direction(self) -> Literal["loss", "gain", "unclear"]:
        if self.intervals.mul.holds(0):
            return "unclear"
        return "loss" if self.mul > 0 else "gain"

    @property
    def split_withheld(self) -> str | None:
        """Why years lost per excess death have no meaning here, if they have none."""
        ages, may_be_zero = self.baseline_table.ages, self.intervals.p_score.holds(0)
        why = why_meaningless(self.loss, ages, self.e0_expected, may_be_zero=may_be_zero)
        return why and why.text


def shock(
    mortality: Mortality,
    baseline: Baseline,
    year: int,
    rule: Rule = "exact",
    *,
    against: Mortality | None = None,
    quick: bool = False,
    last_year: int | None = None,
) -> Shock:
    """The MUL of `year`, or of the years from it to `last_year` as one shock, with its verdict.

    `against` takes the baseline from another population or sex. `quick` uses first-order
    intervals in place of draws, as several years always do.
    """
    span, reference = Span(year, year if last_year is None else last_year), mortality
    mortality.refresh()
    if against is None:
        mortality.require_single_years()
    else:
        against.refresh()
        ages = common_grid(mortality.ages, against.ages)
        mortality, reference = mortality.regrouped(ages), against.regrouped(ages)
    mortality.require_counts(span)
    # A gap over several years pairs each of them with the same year of the other population.
    paired = against is not None and baseline == Baseline(span.first, span.last)
    own = {y: Baseline(y, y) if paired else baseline for y in span.years}
    fitted = {b: Counterfactual(reference, b) for b in dict.fromkeys(own.values())}
    if not paired:
        fitted[baseline].require_reach(span.years)
    years = [_compared(mortality, reference, fitted[own[y]], y, rule) for y in span.years]
    spans = [span, *map(Span.of, span.years)] if span.several else [span]
    assessed = [GAP] * len(spans) if against else assess(mortality, baseline, spans, rule)

    def result(part: Sequence[YearCompared], found: Assessment, *each_year: Shock) -> Shock:
        first, loss = part[0], summed([y.loss for y in part])
        if quick or span.several:
            change = fmean(float(y.shock_table.e0 - y.baseline_table.e0) for y in part)
            intervals = delta_intervals(part, loss, change)
        else:
            intervals = drawn_intervals(mortality, year, first.counterfactual, reference.sex, rule)
        notes = _notes(mortality, reference, part, against is None)
        return Shock(
            mortality.place,
            mortality.source,
            mortality.sex,
            baseline if each_year else own[first.year],
            first.year,
            rule,
            None if against is None else Reference(against.place, against.source, against.sex),
            _pooled(reference, [y.baseline_table for y in part], part),
            _pooled(mortality, [y.shock_table for y in part], part),
            np.sum([y.exposure for y in part], axis=0),
            loss,
            intervals,
            found.ordinary,
            tuple(dict.fromkeys((*notes, *found.notes))),
            found.band,
            found.judgement,
            each_year,
        )

    each = (result([y], found) for y, found in zip(years, assessed[1:], strict=False))
    return result(years, assessed[0], *each)


def _compared(
    mortality: Mortality, reference: Mortality, fitted: Counterfactual, year: int, rule: Rule
) -> YearCompared:
    row = mortality.row(year, counts=True)
    # Copies: a view would keep every year's table alive for as long as the result.
    deaths, exposure, rates = (
        v[row].copy() for v in (mortality.deaths, mortality.exposure, mortality.rates)
    )
    before, after = reference.table_of(fitted.rates(year).copy()), mortality.table_of(rates)
    loss = years_lost(deaths, exposure, before, after, rule)
    return YearCompared(year, fitted, before, after, exposure, loss)


def _pooled(
    mortality: Mortality, tables: Sequence[LifeTable], years: Sequence[YearCompared]
) -> LifeTable:
    """The table of the rates' mean over the years, weighted by exposure."""
    if len(tables) == 1:
        return tables[0]
    rates, exposure = np.array([t.mx for t in tables]), np.array([y.exposure for y in years])
    pooled = ratio((rates * exposure).sum(axis=0), exposure.sum(axis=0))
    return mortality.table_of(np.where(np.isnan(pooled), rates.mean(axis=0), pooled))


def _notes(
    mortality: Mortality, reference: Mortality, part: Sequence[YearCompared], own_baseline: bool
) -> Iterator[Note]:
    fitted, years = part[0].counterfactual, [y.year for y in part]
    baseline, before = fitted.baseline, [b for y in part for b in y.counterfactual.baseline.years]
    yield from mortality.notes_on([*years, *before] if own_baseline else years)
    yield from reference.notes_on(before)
    yield from suppression_warning(mortality, reference, part)
    if own_baseline and years[-1] < baseline.first:
        text = "The baseline is later than the shock year, so progress since counts as loss."
        yield Note("baseline after shock", text, "warning", before=years[0])
    elif own_baseline and not {*years}.isdisjoint(baseline.years):
        yield includes_shock(years[0])
    if baseline.method.foresees_progress:
        yield from carried_far(baseline.last, years[-1])
    if not fitted.has_counts:
        text = "The baseline has rates but no counts, so the intervals leave out its noise."
        yield Note("baseline without counts", text)


def expected_e0(mortality: Mortality, baseline: Baseline, years: list[int]) -> Array:
    """The counterfactual life expectancy in each of `years`; NaN where a trend does not reach."""
    counterfactual = Counterfactual(mortality, baseline)
    rates = np.full((len(years), len(mortality.ages)), np.nan)
    for row, year in zip(rates, years, strict=True):
        if counterfactual.reaches(year):
            row[:] = counterfactual.rates(year)
    return mortality.table_of(rates).e0
