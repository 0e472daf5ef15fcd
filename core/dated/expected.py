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
from core.dated.series import Series, year_of
from core.dated.sums import lengths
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
    drift: float = 0.0
    """The log of the growth since the baseline that nothing allows for."""
    is_even: bool = False
    """Spread evenly over the year, with no season."""

    @property
    def against(self) -> str:
        return self.given or self.baseline.label


def expectation(annual: AnnualBasis, part: Series, per_year: float | None) -> Expectation:
    """For the periods of `part`. The user's `per_year` comes first, then the source's own figures.

    Days just outside the year, which its first windows reach, are taken as days of that year.
    """
    series = annual.series
    chosen, season = baseline_season(annual, series if series.cause == "all" else None)
    supplied = None if per_year is not None else _supplied(annual, part, season is not None)
    if supplied is not None:
        unwarned = replace(chosen, notes=())
        given = "the source's own expected deaths"
        return Expectation(supplied[:, None], "as given with the series", unwarned, season, given)
    if per_year is not None and season is None:
        typed = f"{per_year:,.0f} a year as typed"
        found = _evenly(per_year, annual.year, part.edges, typed, SeriesBaseline(()))
        return replace(found, given=f"{per_year:,.0f} expected deaths a year")
    if series.cause != "all":
        return _for_one_cause(annual, part.edges)
    if season is None:
        raise cast(LifeshockError, chosen.refusal)
    if per_year is None:
        annual.notes |= dict.fromkeys(coverage_steps(annual, chosen.years))
    return _seasonal(annual, season, chosen, part.edges, per_year)


def _supplied(annual: AnnualBasis, part: Series, has_baseline: bool) -> Array | None:
    """The source's own expected deaths, unless they leave out dates that a baseline can serve."""
    series = annual.series
    if series.expected is None or part.expected is None or annual.sex != "both":
        return None
    given = series.last_days[np.isfinite(series.expected)]
    wanted = np.isfinite(part.of("both").sum(axis=-1)) & (year_of(part.last_days) == annual.year)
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
    annual: AnnualBasis, series: Series | None
) -> tuple[SeriesBaseline, Season | None]:
    sex: Sex = annual.sex
    if series is None or sex not in series.sexes:
        return SeriesBaseline(()), None
    checked = registration(series, sex)
    if annual.named:
        chosen = named_years(checked, annual.named, annual.year)
    else:
        chosen = automatic_years(checked, annual.year, annual.own_shock_years)
    if not chosen.years:
        return chosen, None
    return chosen, Season(series, checked.for_a_baseline(series.of(sex)), chosen.years)


def _seasonal(
    annual: AnnualBasis,
    season: Season,
    chosen: SeriesBaseline,
    edges: Dates,
    per_year: float | None,
) -> Expectation:
    profile, year, rates, drift = season.profile, annual.year, None, 0.0
    method = f"the same days of {spans(chosen.years)}, smoothed"
    whole = bool(np.isfinite(profile).all())
    if not whole:
        text = "The baseline has a gap of over a month; the same days have no MUL."
        annual.note("gap in baseline", text)
    if per_year is not None:
        filled = np.where(np.isnan(profile), np.nanmean(profile, axis=0), profile)
        factor = np.array(per_year / year_total(filled, year).sum())
        method += f" and scaled to {per_year:,.0f} a year as typed"
        chosen = replace(chosen, trend=False)
    elif whole and (scaled := _annual_factor(annual, season)) is not None:
        factor, rates = scaled, annual.baseline
        method += " and scaled for the population's size and ages"
        chosen = replace(chosen, trend=rates.method.foresees_progress)
        method += f", at the death rates of the {rates.label}" if chosen.trend else ""
    elif chosen.trend:
        factor = _trend_factor(annual, season)
        method += " and carried on by a straight line through those years' totals"
    else:
        factor, drift = np.ones(1), _growth(season, year)
        annual.note(
            "no growth",
            "Expected deaths are not adjusted for population growth or ageing, which count as "
            "excess.",
        )
    deaths = period_sums((profile * factor)[None], year, edges)
    return Expectation(deaths, method, chosen, season, annual=rates, drift=drift)


def _growth(season: Season, year: int) -> float:
    if len(season.years) < FEWEST_FOR_A_LINE:
        return 0.0
    return float(np.log(max(season.growth(year), _LOWEST_TREND)))


def _trend_factor(annual: AnnualBasis, season: Season) -> Array:
    if season.growth(annual.year) < _LOWEST_TREND:
        raise LifeshockError(
            f"The trend of {spans(season.years)} falls to under half of those years' deaths, "
            "which no population does",
            remedy="name baseline years without a trend",
        )
    annual.notes |= dict.fromkeys(carried_far(int(season.years[-1]), annual.year))
    return season.trend_factor(annual.year)


def _annual_factor(annual: AnnualBasis, season: Season) -> Array | None:
    """What makes the year sum to Σ m_A·N_B, so that ageing is no excess."""
    if not annual.context.has_own_annual_data:
        return None
    try:
        if annual.wants_progress and not annual.baseline.method.foresees_progress:
            return None
        total = _coverage(annual, season) * annual.expected_by_group(annual.year)
    except LifeshockError as error:
        opening = "The annual data are not used for the expected deaths."
        annual.notes[Note.from_error("annual data unused", error, opening)] = None
        return None
    return ratio(total, year_total(season.profile, annual.year), 0)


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
    total: float, year: int, edges: Dates, method: str, chosen: SeriesBaseline
) -> Expectation:
    deaths = lengths(edges)[:, None] * total / days_in(year)
    return Expectation(deaths, f"{method}, spread evenly", chosen, is_even=True)


def _for_one_cause(annual: AnnualBasis, edges: Dates) -> Expectation:
    context, series, year = annual.context, annual.series, annual.year
    if not context.has_own_annual_data:
        chosen, season = baseline_season(annual, context.history)
        if season is not None and np.isfinite(season.profile).all():
            annual.credit(season.series.source, "deaths from all causes")
            factor = _trend_factor(annual, season) if chosen.trend else 1
            own = float(year_total(season.profile * factor, year).sum())
            return _evenly(own, year, edges, f"the place's own deaths in {chosen.label}", chosen)
    total = float(annual.expected_by_group(year).sum())
    if context.borrowed and context.structure is None:
        if series.population is None or annual.sex != "both":
            raise LifeshockError(
                f"Nothing says how many deaths to expect in {series.place.name}",
                remedy="type its expected deaths a year, or load its population or its deaths from "
                "all causes",
            )
        total *= series.population / float(annual.conditions(year)[1].sum())
    rates = annual.baseline
    warnings = () if context.approximate or not annual.named else disturbed_years(rates.years)
    chosen = SeriesBaseline(
        tuple(rates.years), rates.method.foresees_progress, notes=tuple(warnings)
    )
    what = "approximate death rates" if context.approximate else "death rates"
    found = _evenly(total, year, edges, f"the {what} of {rates.label} × the population", chosen)
    return replace(found, annual=rates)
