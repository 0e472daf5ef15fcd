"""A series that changes what it counts, which shows against the annual deaths of its place."""

from collections.abc import Collection, Iterator

import numpy as np

from core.dated.context import AnnualBasis
from core.dated.provisional import WholeYears
from core.dated.series import year_of
from core.notes import Note
from core.span import spans

_STEP = 0.04  # the weeks of Eurostat and the WMD drift against the HMD by up to 3.2 %
_BEYOND_CHANCE = 2  # standard deviations of a year's deaths


def coverage_steps(annual: AnnualBasis, baseline: Collection[int]) -> Iterator[Note]:
    """A doubt if the year's share of the annual deaths is not that of the baseline.

    For a year that the annual data lack, the last year that both have stands in.
    """
    population = annual.context.population
    if not (population and annual.context.has_own_annual_data) or population.source.modelled:
        return
    if annual.sex not in population.sexes:
        return
    mortality = annual.mortality(annual.sex)
    series = WholeYears(annual.series, mortality)
    doubted = {year for doubt in mortality.source.doubts for year in doubt.years}
    common = [y for y in series.compared if min(baseline) <= y <= annual.year and y not in doubted]
    before = [year for year in common if year in baseline]
    if not before:
        return

    def totals(years: list[int]) -> tuple[float, float]:
        deaths = mortality.deaths[[mortality.row(year) for year in years]]
        return float(np.sum([series.deaths(year) for year in years])), float(deaths.sum())

    usual = float(np.divide(*totals(before)))
    year = common[-1]
    own, everyone = totals([year])
    if abs(own / everyone / usual - 1) <= max(_STEP, _BEYOND_CHANCE / np.sqrt(everyone)):
        return
    text = (
        f"The series counts {own / everyone:.0%} of the deaths that "
        f"{mortality.source.name} has in {year}, against {usual:.0%} in {spans(before)}."
    )
    # A change in coverage moves every period, unlike a peak that only one of the two has.
    if abs(_level(annual, [year]) - (level := _level(annual, before))) < level * _STEP / 2:
        yield Note("sources disagree", text, "warning", years=[year])
    else:
        text += " That change in coverage would pass for a change in mortality."
        yield Note("coverage changes", text, "doubt", years=[year])


def _level(annual: AnnualBasis, years: list[int]) -> float:
    """The deaths a day in the median period."""
    series = annual.series
    per_day = series.of(annual.sex).sum(axis=-1) / series.days
    return float(np.nanmedian(per_day[np.isin(year_of(series.last_days), years)]))
