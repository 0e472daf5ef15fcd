"""The deaths from all causes that each period of a series would have had without the shock."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.ages import spans, spread_evenly
from core.errors import LifeshockError
from core.seasonal import calendar_day, days_in, seasonal_profile, year_total
from core.series import DAY, year_of
from core.series_context import AnnualBasis
from core.types import Array, Dates, ratio

_SAME_COVERAGE = 0.01


@dataclass(frozen=True, eq=False)
class Expectation:
    deaths: Array
    """Periods × ages."""
    method: str


def expectation(
    annual: AnnualBasis, edges: Dates, years: range, supplied: Array | None, per_year: float | None
) -> Expectation:
    """`supplied` is the source's own expectation; `per_year`, the user's, comes before all.

    Days just outside `years`, which the first windows reach, take the nearest of those years.
    """
    series = annual.series
    if per_year is None and supplied is not None and np.isfinite(supplied).any():
        return Expectation(supplied[:, None], "as given with the series")
    if series.cause == "all":
        profiles, method = _seasonal(annual, years, per_year)
    else:
        totals, method = _yearly_totals(annual, years, per_year)
        profiles = np.array([np.full((366, 1), totals[y] / days_in(y)) for y in years])
    dates = np.arange(edges[0], edges[-1])
    daily = profiles[(year_of(dates) - years[0]).clip(0, len(years) - 1), calendar_day(dates)]
    starts = ((edges[:-1] - edges[0]) / DAY).astype(int)
    return Expectation(np.add.reduceat(daily, starts, axis=0), method)


def _seasonal(annual: AnnualBasis, years: range, per_year: float | None) -> tuple[Array, str]:
    series, baseline = annual.series, annual.baseline
    covered = set(baseline.years) & set(series.years.tolist())
    if per_year is not None and not covered and not series.by_age:
        even = [np.full((366, 1), per_year / days_in(year)) for year in years]
        return np.array(even), f"{per_year:,.0f} a year as typed, spread evenly"
    profile = seasonal_profile(series, annual.sex, baseline)
    if covered and len(covered) < len(baseline.years):
        annual.note(f"Of the baseline years, the series covers {spans(covered)} only.")
    method = f"the same days of {spans(covered) or baseline.text}, smoothed"
    complete = bool(np.isfinite(profile).all())
    if not complete:
        annual.note("The baseline has gaps of over a month; the same days have no MUL.")
    elif per_year is not None:
        scaled = [profile * per_year / year_total(profile, year).sum() for year in years]
        return np.array(scaled), f"{method} and scaled to {per_year:,.0f} a year as typed"
    elif annual.setting.population is not None and not annual.setting.borrowed:
        with suppress(LifeshockError):
            share = _coverage(annual, profile, sorted(covered))
            scaled = [
                profile * ratio(share * annual.expected_by_group(y), year_total(profile, y), 0)
                for y in years
            ]
            return np.array(scaled), f"{method} and scaled for the population's size and ages"
    annual.note(
        "Expected deaths are not adjusted for population growth or ageing, which count as excess."
    )
    return np.array([profile] * len(years)), method


def _coverage(annual: AnnualBasis, profile: Array, years: list[int]) -> Array:
    """The share of the annual data's deaths that the series counts, in each of its age groups.

    Two registers seldom count the same deaths, and the difference must not pass for a shock.
    """
    mortality, _ = annual.fit(annual.sex)
    rows = [mortality.row(year, counts=True) for year in years]
    if not rows:
        return np.ones(1)
    in_series = np.sum([year_total(profile, year) for year in years], axis=0)
    in_annual = spread_evenly(
        mortality.deaths[rows].sum(axis=0), mortality.ages, annual.series.ages
    )
    share = float(in_series.sum() / in_annual.sum())
    if abs(share - 1) > _SAME_COVERAGE:
        annual.note(
            f"In the baseline the series counts {share:.0%} of the deaths in the annual data; "
            "expected deaths keep that share."
        )
    elif not annual.series.by_age:
        return np.ones(1)
    return ratio(in_series, in_annual, 1)


def _yearly_totals(
    annual: AnnualBasis, years: range, per_year: float | None
) -> tuple[dict[int, float], str]:
    setting, series = annual.setting, annual.series
    if per_year is not None:
        return dict.fromkeys(years, per_year), f"{per_year:,.0f} a year as typed, spread evenly"
    own_table = setting.population is not None and not setting.borrowed
    if not own_table and setting.history is not None:
        with suppress(LifeshockError):
            profile = seasonal_profile(setting.history, annual.sex, annual.baseline)
            if np.isfinite(profile).all():
                totals = {year: float(year_total(profile, year).sum()) for year in years}
                return totals, f"the place's own deaths in {annual.baseline.label}, spread evenly"
    totals = {year: float(annual.expected_by_group(year).sum()) for year in years}
    if not own_table and setting.structure is None:
        if series.population is None or annual.sex != "both":
            raise LifeshockError(
                f"Nothing says how many deaths to expect in {series.place.name}: type its expected "
                "deaths a year, or load its population or its deaths from all causes."
            )
        totals = {
            year: total * series.population / float(annual.conditions(year)[1].sum())
            for year, total in totals.items()
        }
    return totals, f"the death rates of {annual.baseline.label} × the population, spread evenly"
