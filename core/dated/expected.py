"""The deaths that each period would have had without the shock."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from core.baselines.years import Baseline
from core.dated.baseline_years import (
    OBSERVED_SHARE,
    SeriesBaseline,
    automatic_years,
    named_years,
    shocks_among,
)
from core.dated.context import AnnualBasis
from core.dated.coverage import coverage_steps
from core.dated.level import Level, level_of, trend_factor
from core.dated.registration import registration
from core.dated.season import Season, days_in, period_sums, year_total
from core.dated.series import Series, year_of
from core.dated.sums import lengths
from core.errors import LifeshockError
from core.span import day_in_words, spans
from core.types import Array, Dates, Sex


@dataclass(frozen=True, eq=False)
class Expectation:
    deaths: Array
    """Periods × ages."""
    method: str
    baseline: SeriesBaseline
    """The years that it rests on, or that its band does; none for figures that were given."""
    against: str
    """Names what sets its level."""
    season: Season | None = None
    is_given: bool = False
    """Its level was typed, or came with the series."""
    uses_baseline: bool = True
    """Otherwise the baseline's years serve only the band."""
    annual: Baseline | None = None
    """The baseline of the annual death rates that play a part."""
    is_annual: bool = False
    """Those rates set its level, and not the series' own deaths."""
    drift: float = 0.0
    """The log of the growth since the baseline that nothing allows for."""
    is_even: bool = False
    """Spread evenly over the year, with no season."""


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
        found = Expectation(supplied[:, None], "as given with the series", unwarned, given, season)
        return replace(found, is_given=True, uses_baseline=False)
    if per_year is not None and season is None:
        typed = f"{per_year:,.0f} a year as typed"
        found = _evenly(per_year, annual.year, part.edges, typed, SeriesBaseline(()))
        return replace(found, against=_typed(per_year), is_given=True, uses_baseline=False)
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
        chosen = named_years(checked, annual.named, annual)
    else:
        chosen = automatic_years(checked, annual)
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
    profile = season.profile
    if not np.isfinite(profile).all():
        text = "The baseline has a gap of over a month; the same days have no MUL."
        annual.note("gap in baseline", text)
    if per_year is None:
        level = level_of(annual, season, chosen)
    else:
        filled = np.where(np.isnan(profile), np.nanmean(profile, axis=0), profile)
        factor = np.array(per_year / year_total(filled, annual.year).sum())
        level = Level(factor, _typed(per_year), f" and scaled to {per_year:,.0f} a year as typed")
    notes = chosen.notes
    if annual.named and level.is_annual:
        notes += tuple(shocks_among({*annual.named.years} - {*chosen.years}, annual))
    return Expectation(
        period_sums((profile * level.factor)[None], annual.year, edges),
        f"the same days of {spans(chosen.years)}, smoothed{level.method}",
        replace(chosen, trend=level.trend, notes=notes),
        level.label,
        season,
        is_given=per_year is not None,
        annual=level.annual,
        is_annual=level.is_annual,
        drift=level.drift,
    )


def _typed(per_year: float) -> str:
    return f"{per_year:,.0f} expected deaths a year"


def _evenly(
    total: float, year: int, edges: Dates, method: str, chosen: SeriesBaseline
) -> Expectation:
    deaths = lengths(edges)[:, None] * total / days_in(year)
    return Expectation(deaths, f"{method}, spread evenly", chosen, chosen.label, is_even=True)


def _for_one_cause(annual: AnnualBasis, edges: Dates) -> Expectation:
    context, series, year = annual.context, annual.series, annual.year
    if not context.has_own_annual_data:
        chosen, season = baseline_season(annual, context.history)
        if season is not None and np.isfinite(season.profile).all():
            annual.credit(season.series.source, "deaths from all causes")
            factor = trend_factor(annual, season) if chosen.trend else 1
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
    warnings = () if context.approximate or not annual.named else shocks_among(rates.years, annual)
    chosen = SeriesBaseline(
        tuple(rates.years), rates.method.foresees_progress, notes=tuple(warnings)
    )
    what = "approximate death rates" if context.approximate else "death rates"
    found = _evenly(total, year, edges, f"the {what} of {rates.label} × the population", chosen)
    return replace(found, annual=rates, is_annual=True)
