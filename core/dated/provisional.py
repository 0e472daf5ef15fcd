"""Years that no annual source has yet, from weekly or monthly deaths by age."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from core.dated.registration import registration
from core.dated.series import Series
from core.dated.sums import lengths, new_years, sums_between
from core.errors import LifeshockError
from core.mortality.ages import overlap
from core.mortality.closing import closed_rates
from core.mortality.population import Mortality
from core.mortality.projection import aged_forward
from core.notes import Note
from core.span import spans
from core.types import Array, ratio

PROVISIONAL = "provisional years"
MOST_YEARS = 6  # migration, which is left out, puts the population further off with each year
_MOST_DAYS_MISSING = 6  # the days of a week that lies across New Year
_COMPARED_YEARS = 3
_FEWEST_COMPARED = 1000  # deaths, for an age group to be adjusted by itself
_LEAST_COVERAGE = 0.8
_FEWEST_UNCHECKED = 0.9  # of the deaths at the last known rates, where no year can be compared


@dataclass(frozen=True, eq=False)
class Provisional:
    mortality: Mortality
    """With the provisional years after the annual ones."""
    years: tuple[int, ...] = ()
    left_out: Mapping[int, LifeshockError] = field(default_factory=dict)
    """The later years that the series reaches but cannot stand for → the reason."""
    notes: tuple[Note, ...] = ()
    """For any result that uses one of `years`."""


def with_provisional_years(mortality: Mortality, series: Series) -> Provisional:
    """Each year takes its deaths from `series`, and its people from the year before, aged."""
    if not mortality.counted_years:
        return Provisional(mortality)
    last = max(mortality.counted_years)
    weekly = WholeYears(series, mortality)
    later = [year for year in weekly.missing_days if year > last]
    if not later:
        return Provisional(mortality)
    coverage, compared = weekly.coverage()
    years = np.arange(mortality.years[0], max(later[-1], mortality.years[-1]) + 1)
    deaths, exposure = (_longer(v, len(years)) for v in (mortality.deaths, mortality.exposure))
    known = mortality.row(last)
    rates, found, left_out = mortality.rates[known], [], {}
    for row, year in enumerate(range(last + 1, later[-1] + 1), known + 1):
        if not exposure[row].sum() > 0:
            exposure[row] = aged_forward(exposure[row - 1], rates, mortality.ages, 1)
        if year not in later:
            continue
        usual = mortality.rates[known] * exposure[row]
        counted = weekly.deaths(year) / coverage @ overlap(mortality.ages, series.ages, usual)
        short = not compared and counted.sum() < _FEWEST_UNCHECKED * usual.sum()
        if reason := weekly.objection(year, last, short or coverage.max() < _LEAST_COVERAGE):
            left_out[year] = reason
        elif np.isfinite(own := closed_rates(counted, exposure[row])).all():
            deaths[row], rates = counted, own
            found.append(year)
        else:
            text = f"{series.place.name} has too few deaths in {year} for a life table."
            left_out[year] = LifeshockError(text)
    if not found:
        return Provisional(mortality, (), left_out)
    count = max(found[-1], mortality.years[-1]) - years[0] + 1
    published = mortality.published_rates
    longer = replace(
        mortality,
        years=years[:count],
        deaths=deaths[:count],
        exposure=exposure[:count],
        published_rates=None if published is None else _longer(published, count),
    )
    return Provisional(longer, tuple(found), left_out, weekly.notes(found, last, compared))


def _longer(table: Array, rows: int) -> Array:
    return np.pad(table.astype(float), ((0, rows - len(table)), (0, 0)), constant_values=np.nan)


class WholeYears:
    """A series summed to calendar years, without the stretches that lack deaths."""

    def __init__(self, series: Series, mortality: Mortality) -> None:
        self.series, self.mortality = series, mortality
        checked = registration(series, mortality.sex)
        deaths = series.of(mortality.sex)
        years = checked.months.years
        bounds = new_years(years)
        sums, days = sums_between(
            series.edges, np.where(checked.lacking[:, None], np.nan, deaths), bounds
        )
        whole = sums * ratio(lengths(bounds), days, 0)[:, None]
        self._deaths = dict(zip(years.tolist(), whole, strict=True))
        observed = set(series.years.tolist())
        missing = zip(years.tolist(), (lengths(bounds) - days).tolist(), strict=True)
        self.missing_days = {year: count for year, count in missing if year in observed}

    def deaths(self, year: int) -> Array:
        return np.asarray(self._deaths[year])

    @property
    def compared(self) -> list[int]:
        """The years that both the series and the annual data have whole."""
        whole = (y for y, days in self.missing_days.items() if days <= _MOST_DAYS_MISSING)
        return [year for year in whole if year in self.mortality.counted_years]

    def coverage(self) -> tuple[Array, list[int]]:
        """The series' deaths over the annual ones, by age, in the last years that both have."""
        mortality, ages = self.mortality, self.series.ages
        years = self.compared[-_COMPARED_YEARS:]
        if not years:
            return np.ones(len(ages)), []
        own = np.sum([self.deaths(year) for year in years], axis=0)
        annual = mortality.deaths[[mortality.row(year) for year in years]].sum(axis=0)
        annual = annual @ overlap(ages, mortality.ages, np.append(np.diff(ages), 5).astype(float))
        overall = own.sum() / annual.sum()
        # A thin group is drawn towards the coverage of all ages.
        thin = (_FEWEST_COMPARED - annual).clip(min=0)
        return (own + overall * thin) / (annual + thin), years

    def objection(self, year: int, last: int, too_few: bool) -> LifeshockError | None:
        series = self.series
        if self.missing_days[year] > _MOST_DAYS_MISSING:
            return LifeshockError(
                f"The {series.name} lack {self.missing_days[year]:.0f} days of {year}, which are "
                "missing or not fully registered, so they give no figure for the whole year",
                remedy="follow it within the year, or load newer data",
                kind="unfinished year",
            )
        if year - last > MOST_YEARS:
            return LifeshockError(
                f"The annual data of {series.place.name} end in {last}, too long before {year} to "
                "age its population forward",
                remedy="load newer annual data",
            )
        if too_few:
            return LifeshockError(
                f"The {series.name} count far fewer deaths than its annual data, so they cannot "
                f"stand for {year}",
                remedy="load annual data for that year",
            )
        return None

    def notes(self, years: list[int], last: int, compared: list[int]) -> tuple[Note, ...]:
        series = self.series
        adjusted = (
            f"They are adjusted to the annual data by their ratio in {spans(compared)}."
            if compared
            else "No year is in both sources, so they are taken to count the same deaths."
        )
        text = (
            f"The figures for {spans(years)} are provisional. The deaths are "
            f"{series.description} in {len(series.ages)} groups ({series.source.name}). {adjusted} "
            f"Where no population is given, that of {last} is aged forward without migration."
        )
        return (Note(PROVISIONAL, text, "warning", years=years, subject=series.place.name),)
