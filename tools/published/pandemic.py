"""Others' estimates for 2020–2024 beside those against the automatic baseline.

They rest on other data and other baselines, so they are compared and never tuned towards.
"""

import csv
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from core.annual.shock import Shock, shock
from core.annual.shock_years import automatic_baseline
from core.mortality.population import Mortality
from data.places.names import iso3_of
from tools import reference
from tools.calibration.detection import Finding, finding

_Z = 1.96


@dataclass(frozen=True)
class Estimate:
    what: str
    published: float
    low: float
    high: float
    """The published 95 % interval."""
    computed: float
    scale: float = 1
    """Differences in deaths are compared as percentages of the expected deaths."""

    @property
    def difference(self) -> float:
        return (self.computed - self.published) / self.scale

    @property
    def inside(self) -> bool:
        return self.low <= self.computed <= self.high


def _rows(pattern: str) -> list[dict[str, str]]:
    with next(reference.DATA.glob(f"published/{pattern}")).open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def _tables() -> dict[str, Mortality]:
    return {mortality.place.iso3: mortality for mortality in reference.histories()}


def _shock(mortality: Mortality | None, first: int, last: int) -> Shock | None:
    if mortality is None or mortality.years[-1] < last:
        return None
    return shock(mortality, automatic_baseline(mortality, first), first, quick=True, last_year=last)


def _in_deaths(result: Shock, published: float, low: float, high: float) -> Estimate:
    excess = float(result.loss.excess_deaths)
    percent = (float(result.loss.deaths) - excess) / 100
    return Estimate(result.place.name, published, low, high, excess, percent)


def _years_of_schoeley() -> Iterator[tuple[dict[str, str], Shock]]:
    tables = _tables()
    for row in _rows("schoeley*"):
        year = int(row["year"][:4])
        mortality = tables.get(iso3_of(row["region"]) or "") if len(row["region"]) == 2 else None
        if row["year"].isdigit() and (result := _shock(mortality, year, year)):
            yield row, result


def e0_deficits() -> Iterator[Estimate]:
    """Schöley and others: observed minus expected e0, on a Lee–Carter baseline."""
    for row, result in _years_of_schoeley():
        median, low, high = (float(row[f"e0deficit_Q{q}"]) for q in ("50", "025", "975"))
        yield Estimate(f"{result.place.name} {result.year}", median, low, high, result.e0_change)


def significant_deficits() -> Counter[Finding]:
    """What is found in the years whose deficit they mark as significant."""
    marked = (result for row, result in _years_of_schoeley() if row["sig"] == "sig")
    return Counter(finding(result.judgement.automatic) for result in marked)


def who_excess_deaths() -> Iterator[Estimate]:
    """2020 and 2021 together."""
    tables = _tables()
    for row in _rows("who*"):
        if row["year"] == "2021" and (result := _shock(tables.get(row["iso3"]), 2020, 2021)):
            yield _in_deaths(
                result, *(float(row[f"cumulative_{k}"]) for k in ("excess", "low", "high"))
            )


def karlinsky_kobak_excess_deaths() -> Iterator[Estimate]:
    """2020 and 2021 together."""
    tables = _tables()
    for row in _rows("karlinsky*"):
        if result := _shock(tables.get(iso3_of(row["country"]) or ""), 2020, 2021):
            excess, reach = float(row["excess_2020_2021"]), _Z * float(row["excess_2020_2021_sd"])
            yield _in_deaths(result, excess, excess - reach, excess + reach)
