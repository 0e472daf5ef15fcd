"""Which of a place's tables answers for some years: real, provisional or approximate."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.provenance import Source
from data.library.catalog import PlaceData
from lifeshock.keys.selection import Selection
from lifeshock.studies.provisional import provisional


@dataclass(frozen=True)
class ProvisionalSource(Source):
    """Annual data, carried on by weekly or monthly deaths by age."""

    years: tuple[int, ...] = ()


def provisional_among(source: Source, years: Collection[int]) -> list[int]:
    return [y for y in source.years if y in years] if isinstance(source, ProvisionalSource) else []


def mortality_for(place_data: PlaceData, chosen: Selection, years: Collection[int]) -> Mortality:
    """The first annual table. Anything less sure serves only where no real table has the years."""
    table = next(iter(place_data.annual), None)
    is_known = any({*years} <= {*real.info.years} for real in place_data.annual)
    if chosen.is_gap and not is_known:
        table = place_data.approximate or table
    if table is None:
        raise place_data.no_annual_data()
    mortality = table.population().mortality(chosen.sex, chosen.open_group)
    return mortality if is_known else _carried_on(place_data, mortality, years)


def _carried_on(place_data: PlaceData, mortality: Mortality, years: Collection[int]) -> Mortality:
    found = provisional(place_data, mortality)
    if reason := next((found.left_out[y] for y in years if y in found.left_out), None):
        raise LifeshockError(reason)
    if {*found.years}.isdisjoint(years):
        return mortality
    annual = mortality.source
    source = replace(
        ProvisionalSource(**vars(annual), years=found.years),
        name=f"{annual.name}; provisional from {found.years[0]}",
        modelled=True,
        notes=(*found.notes, *annual.notes),
    )
    return replace(found.mortality, source=source)
