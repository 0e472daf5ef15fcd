"""A place's annual data, carried on by its dated deaths by age."""

from functools import lru_cache

from core.dated.provisional import Provisional, with_provisional_years
from core.mortality.population import Mortality
from core.types import Sex
from data.library.catalog import DatasetRef, PlaceData


def provisional(place_data: PlaceData, mortality: Mortality) -> Provisional:
    """From the series that adds the most years. Without one, `mortality` stays as it is."""
    if mortality.source.interpolated or not mortality.has_counts.any():
        return Provisional(mortality)
    last = int(mortality.years[mortality.has_counts][-1])
    every = (item.series() for item in _later_series(place_data, mortality.sex, last))
    found = [_carried_on(mortality, series) for series in every if series.by_age]
    return max(found, key=lambda one: len(one.years), default=Provisional(mortality))


_carried_on = lru_cache(maxsize=16)(with_provisional_years)


def _later_series(place_data: PlaceData, sex: Sex, last: int) -> list[DatasetRef]:
    return [
        item
        for item in place_data.series
        if item.info.kind == "all"
        and sex in item.info.sexes
        and max(item.info.years, default=last) > last
    ]
