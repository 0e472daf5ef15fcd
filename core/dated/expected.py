"""The deaths that each period would have had without the shock."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from core.baselines.years import Baseline, carried_far
from core.dated.baseline_years import (
    FEWEST_FOR_A_LINE,
    OBSERVED_SHARE,
    SeriesBaseline,
    automatic_years,
    disturbed_years,
    named_years,
)
from core.dated.context import AnnualBasis
from core.dated.coverage import coverage_steps
from core.dated.registration import registration
from core.dated.season import Season, days_in, period_sums, year_total
from core.dated.series import DAY, Series, year_of
from core.errors import LifeshockError
from core.notes import Note
from core.span import day_in_words, spans
from core.types import Array, Dates, Sex, ratio

_SAME_COVERAGE = 0.01
_LOWEST_TREND = 0.5  # of the baseline's mean


@dataclass(frozen=True, eq=False)
class Expectation:
    deaths: Array
    """Periods × ages."""
    method: str
    baseline: SeriesBaseline
    """The years that it rests on, or that its band does; none for figures that were given."""
    season: Season | None = None
    given: str = ""
    """Names figures that stand in place of a baseline."""
    annual: Baseline | None = None
    """The baseline of the annual death rates that set its level."""
    drift: Array | float = 0.0
    """In each period, the log of the growth since the baseline that nothing allows for."""
    is_even: bool = False
    """Spread evenly over the year, with no season."""

    @property
    def against(self) -> str:
        return self.given or self.baseline.label


def expectation(
    annual: AnnualBasis, part: Series, years: range, per_year: float | None
) -> Expectation:
    """For the periods of `part`. The user's `per_year` comes first, then the source's own figures.

    Days just outside `years`, which the first windows reach, take the nearest of those years.
    """
    series = annual.series
    chosen, season = baseline_season(annual, series if series.cause == "all" else None, years[0])
    supplied = None if per_year is not None else _supplied(annual, part, years, season is not None)
    if supplied is not None:
        unwarned = replace(chosen, notes=())
        given = "the source's own expected deaths"
        return Expectation(supplied[:, None], "as given with the series", unwarned, season, given)
    if per_year is not None and season is None:
        typed = f"{per_year:,.0f} a year as typed"
        found = _evenly(dict.fromkeys(years, per_year), part.edges, typed, SeriesBaseline(()))
        return replace(found, given=f"{per_year:,.0f} expected deaths a year")
    if series.cause != "all":
        return _for_one_cause(annual, part.edges, years)
    if season is None:
        raise cast(LifeshockError, chosen.refusal)
    if per_year is None:
        annual.notes |= dict.fromkeys(coverage_steps(annual, chosen.years, years))
    return _seasonal(annual, season, chosen, part.edges, years, per_year)


def _supplied(annual: AnnualBasis, part: Series, years: range, has_baseline: bool) -> Array | None:
    """The source's own expected deaths, unless they leave out dates that a baseline can serve."""
    series = annual.series
    if series.expected is None or part.expected is None or annual.sex != "both":
        return None
    given = series.last_days[np.isfinite(series.expected)]
    wanted = np.isfinite(part.of("both").sum(axis=-1)) & np.isin(year_of(part.last_days), years)
    covered = np.isfinite(part.expected[wanted])
    if not len(given) or covered.sum() >= OBSERVED_SHARE * len(covered):
        return part.expected if covered.any() else None
    is_used = covered.any() and not has_baseline
    first, last = day_in_words(given[0].item()), day_in_words(given[-1].item())
    reach = f"end on {last}" if given[-1] < part.last_days[wanted][-1] else f"start on {first}"
    if given[0] <= part.last_days[wanted][0] and given[-1] >= part.last_days[wanted][-1]:
        reach = "have gaps"
    outcome = "the other dates have no MUL" if is_used else "the baseline years are used instead"
    annual.note(
        "expected deaths in part",
        f"The source's own expected deaths {reach}, so {outcome}.",
        weight="warning" if is_used else "remark",
    )
    return part.expected if is_used else None


def baseline_season(
    annual: AnnualBasis, series: Series | None, first_shown: int
) -> tuple[SeriesBaseline, Season | None]:
    sex: Sex = annual.sex
    if series is None or sex not in series.sexes:
        return SeriesBaseline(()), None
    checked = registration(series, sex)
    if annual.named:
        chosen = named_years(checked, annual.named, annual.year)
    else:
        chosen = automatic_years(checked, min(annual.year, first_shown), annual.own_shock_years)
    if not chosen.years:
        return chosen, None
    return chosen, Season(series, checked.for_a_baseline(series.of(sex)), chosen.years)


def _seasonal(
    annual: AnnualBasis,
    season: Season,
    chosen: SeriesBaseline,
    edges: Dates,
    years: range,
    per_year: float | None,
) -> Expectation:
    profile, rates = season.profile, None
    drift: Array | float = 0.0
    method = f"the same days of {spans(chosen.years)}, smoothed"
    whole = bool(np.isfinite(profile).all())
    if not whole:
        text = "The baseline has a gap of over a month; the same days have no MUL."
        annual.note("gap in baseline", text)
    if per_year is not None:
        filled = np.where(np.isnan(profile), np.nanmean(profile, axis=0), profile)
        factors = [np.array(per_year / year_total(filled, year).sum()) for year in years]
        method += f" and scaled to {per_year:,.0f} a year as typed"
        chosen = replace(chosen, trend=False)
    elif whole and (factors := _annual_factors(annual, season, years)):
        rates = annual.baseline
        method += " and scaled for the population's size and ages"
        chosen = replace(chosen, trend=rates.method.foresees_progress)
        method += f", at the death rates of the {rates.label}" if chosen.trend else ""
    elif chosen.trend:
        factors = _trend_factors(annual, season, years)
        method += " and carried on by a straight line through those years' totals"
    else:
        factors = [np.ones(1)] * len(years)
        drift = _growth(season, edges)
        annual.note(
            "no growth",
            "Expected deaths are not adjusted for population growth or ageing, which count as "
            "excess.",
        )
    deaths = period_sums(np.array([profile * factor for factor in factors]), years[0], edges)
    return Expectation(deaths, method, chosen, season, annual=rates, drift=drift)


def _growth(season: Season, edges: Dates) -> Array | float:
    if len(season.years) < FEWEST_FOR_A_LINE:
        return 0.0
    years, each = np.unique(year_of(edges[1:] - DAY), return_inverse=True)
    by_age = np.nansum(season.profile, axis=0)
    lines = np.array([by_age @ season.trend_factor(year) for year in years])
    return np.asarray(np.log(ratio(lines, by_age.sum(), 1).clip(min=_LOWEST_TREND))[each])


def _trend_factors(annual: AnnualBasis, season: Season, years: range) -> list[Array]:
    factors = [season.trend_factor(year) for year in years]
    by_age = np.nansum(season.profile, axis=0)
    if min(float(by_age @ factor) for factor in factors) < _LOWEST_TREND * by_age.sum():
        raise LifeshockError(
            f"The trend of {spans(season.years)} falls to under half of those years' deaths, "
            "which no population does",
            remedy="name baseline years without a trend",
        )
    annual.notes |= dict.fromkeys(carried_far(int(season.years[-1]), years[-1]))
    return factors


def _annual_factors(annual: AnnualBasis, season: Season, years: range) -> list[Array]:
    """What makes each year sum to Σ m_A·N_B, so that ageing is no excess. It may be empty."""
    if not annual.context.has_own_annual_data:
        return []
    try:
        if annual.wants_progress and not annual.baseline.method.foresees_progress:
            return []
        share = _coverage(annual, season)
        totals = [share * annual.expected_by_group(year) for year in years]
    except LifeshockError as error:
        opening = "The annual data are not used for the expected deaths."
        annual.notes[Note.from_error("annual data unused", error, opening)] = None
        return []
    return [ratio(t, year_total(season.profile, y), 0) for t, y in zip(totals, years, strict=True)]


def _coverage(annual: AnnualBasis, season: Season) -> Array:
    """The series' deaths in the baseline years over the annual data's, in each of its age groups.

    Two registers seldom count the same deaths, and the difference must not pass for a shock. Where
    the annual data lack those years, the series sets the level and they give only its growth.
    """
    mortality, years = annual.mortality(annual.sex), season.years.tolist()
    in_series = np.sum([year_total(season.profile, year) for year in years], axis=0)
    if not set(years) <= mortality.counted_years or annual.named not in (None, annual.baseline):
        return ratio(in_series, np.sum([annual.expected_by_group(y) for y in years], axis=0), 1)
    deaths = mortality.deaths[[mortality.row(year) for year in years]].sum(axis=0)
    in_annual = annual.by_group(deaths, mortality.ages)
    share = float(in_series.sum() / in_annual.sum())
    if abs(share - 1) > _SAME_COVERAGE:
        annual.note(
            "coverage of series",
            f"In the baseline the series counts {share:.0%} of the deaths in the annual data; "
            "expected deaths keep that share.",
            subject=annual.series.place.name,
        )
    elif not annual.series.by_age:
        return np.ones(1)
    return ratio(in_series, in_annual, 1)


def _evenly(
    totals: dict[int, float], edges: Dates, method: str, chosen: SeriesBaseline
) -> Expectation:
    profiles = np.array([np.full((366, 1), total / days_in(y)) for y, total in totals.items()])
    deaths = period_sums(profiles, min(totals), edges)
    return Expectation(deaths, f"{method}, spread evenly", chosen, is_even=True)


def _for_one_cause(annual: AnnualBasis, edges: Dates, years: range) -> Expectation:
    context, series = annual.context, annual.series
    if not context.has_own_annual_data:
        chosen, season = baseline_season(annual, context.history, years[0])
        if season is not None and np.isfinite(season.profile).all():
            annual.credit(season.series.source, "deaths from all causes")
            level = [np.ones(1)] * len(years)
            factors = _trend_factors(annual, season, years) if chosen.trend else level
            own = {
                year: float(year_total(season.profile * factor, year).sum())
                for year, factor in zip(years, factors, strict=True)
            }
            return _evenly(own, edges, f"the place's own deaths in {chosen.label}", chosen)
    totals = {year: float(annual.expected_by_group(year).sum()) for year in years}
    if context.borrowed and context.structure is None:
        if series.population is None or annual.sex != "both":
            raise LifeshockError(
                f"Nothing says how many deaths to expect in {series.place.name}",
                remedy="type its expected deaths a year, or load its population or its deaths from "
                "all causes",
            )
        totals = {
            year: total * series.population / float(annual.conditions(year)[1].sum())
            for year, total in totals.items()
        }
    rates = annual.baseline
    warnings = () if context.approximate or not annual.named else disturbed_years(rates.years)
    chosen = SeriesBaseline(
        tuple(rates.years), rates.method.foresees_progress, notes=tuple(warnings)
    )
    what = "approximate death rates" if context.approximate else "death rates"
    found = _evenly(totals, edges, f"the {what} of {rates.label} × the population", chosen)
    return replace(found, annual=rates)
