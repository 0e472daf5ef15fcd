"""The years that a place has, and the one to take where none is named."""

from datetime import date, timedelta
from typing import Literal

from core.notes import Note
from data.dataset_info import DatasetInfo
from data.library.place_data import DatasetRef, PlaceData
from data.sources import NCHS, OWN, WONDER

DEFAULT_YEAR = 2020
DataKind = Literal["annual", "dated", "causes"]
_SPILL = timedelta(7)  # a year's last week may reach this far into the next
_NEVER_DOWNLOADED = (OWN.key, WONDER.key, NCHS.key)


def default_year(place_data: PlaceData) -> int:
    """For flags, the API and Python, where programs count on it. The page has `own_years`."""
    return usual_year((place_data.annual or place_data.series or place_data.items)[0].info)


def usual_year(info: DatasetInfo) -> int:
    """2020 where there is one, else the last whole year."""
    years = info.counted_years or info.years
    if DEFAULT_YEAR in years or not years:
        return DEFAULT_YEAR
    return years[-2] if info.is_series and len(years) > 2 else years[-1]


def items_of(place_data: PlaceData, kind: DataKind) -> list[DatasetRef]:
    kinds = {"annual": place_data.annual, "dated": place_data.series, "causes": place_data.causes}
    return [item for item in place_data.named(kinds[kind]) if item.info.years]


def days_of(item: DatasetRef) -> tuple[date, date]:
    """The first and the last day for which a series has a figure."""
    series = item.series()
    known = series.has_figures
    return series.edges[:-1][known][0].item(), series.last_days[known][-1].item()


def years_in(item: DatasetRef) -> list[int]:
    """Those that are worth choosing as a shock, in order."""
    years = list(item.info.counted_years or item.info.years)
    if not item.info.is_series:
        return years
    last = (days_of(item)[1] - _SPILL).year
    return [year for year in years if year <= last] or years[:1]


def own_years(place_data: PlaceData, kind: DataKind) -> list[int]:
    """Those of the user's own data. An import of what can be downloaded counts as a download."""
    parts = (part for item in items_of(place_data, kind) for part in item.parts if part.info.years)
    own = (p for p in parts if p.is_the_users or p.info.source.key in _NEVER_DOWNLOADED)
    return sorted({year for part in own for year in years_in(part)})


def later_years(place_data: PlaceData, kind: DataKind, year: int) -> list[Note]:
    """For a result whose year nobody named."""
    latest = max(own_years(place_data, kind), default=year)
    text = f"No shock year was named, so {year} is taken, though your data reach {latest}."
    return [Note("later years", text, latest=latest)] if latest > year else []
