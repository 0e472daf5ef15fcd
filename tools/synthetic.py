"""Invented populations under invented names, for tests and benchmarks."""

import gzip
from collections.abc import Collection, Iterator
from itertools import islice, product
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from core.causes.table import Cause, CauseTable
from core.mortality.life_table import life_table
from core.mortality.population import Population
from core.provenance import Place, Source
from core.types import Array, Ints, Sex
from data.causes.icd import rows_of
from data.places.names import iso3_of

AGES = np.arange(101)
UN_YEARS = np.arange(1950, 2024)
_UN_HEADINGS = (
    "SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,"
    "VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan"
)
UN_FILES = {
    "Death": "WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz",
    "Pop": "WPP2024_PopulationExposureBySingleAgeSex_Medium_1950-2023.csv.gz",
}


def codes(count: int) -> list[str]:
    """Three letters that no country has."""
    letters = ("".join(three) for three in product("XQZYWVJ", ascii_uppercase, ascii_uppercase))
    return list(islice((code for code in letters if not iso3_of(code)), count))


def population(code: str, seed: int = 0, years: Ints = UN_YEARS, births: float = 5e4) -> Population:
    """Falling mortality with Poisson noise, and a shock in 2020 and 2021."""
    rng = np.random.default_rng(seed)
    level = np.exp(-0.012 * (years - 2019) + rng.uniform(-0.2, 0.3))[:, None]
    level = level * np.where(np.isin(years, (2020, 2021)), rng.uniform(1.08, 1.3), 1)[:, None]
    deaths: dict[Sex, Array] = {}
    exposure: dict[Sex, Array] = {}
    sexes: dict[Sex, float] = {"female": 0.8, "male": 1.2}
    for sex, factor in sexes.items():
        rates = factor * (0.004 * np.exp(-2 * AGES) + 0.0003 + 0.00002 * np.exp(0.098 * AGES))
        people = np.ceil(births * life_table(rates, AGES, sex).Lx)
        exposure[sex] = np.tile(people, (len(years), 1))
        deaths[sex] = rng.poisson(rates * level * people).astype(float)
    place, source = Place(f"Land {code}", code, code), Source("invented", "Invented", "None")
    return Population(place, source, AGES, years, deaths, exposure, {})


def write_un_files(
    folder: Path, countries: int, aggregates: int, years: Ints = UN_YEARS
) -> list[Path]:
    """The official layout: a BOM, thousands, and aggregates with no ISO3 code."""
    paths = []
    for prefix, name in UN_FILES.items():
        paths.append(folder / name)
        with gzip.open(paths[-1], "wt", 1, encoding="utf-8-sig") as out:
            out.write(f"{_UN_HEADINGS},{prefix}Male,{prefix}Female,{prefix}Total\n")
            for number, code in enumerate(codes(countries + aggregates)):
                made = population(code, number, years)
                head = f"{number},{number + 1},,{code},NA,1,4,Country/Area,1,{made.place.name}"
                if number >= countries:
                    head = f'{number},{number + 1000},,,,,,,,"Group {number}, invented"'
                out.writelines(_un_rows(head, made, prefix))
    return paths


def write_un_populations(folder: Path, countries: Collection[Population]) -> list[Path]:
    """The same layout, for given countries."""
    for prefix, name in UN_FILES.items():
        with gzip.open(folder / name, "wt", 1, encoding="utf-8-sig") as out:
            out.write(f"{_UN_HEADINGS},{prefix}Male,{prefix}Female,{prefix}Total\n")
            for number, made in enumerate(countries):
                head = f"{number},{number + 1},,{made.place.iso3},NA,1,4,Country/Area,1,Land"
                out.writelines(_un_rows(head, made, prefix))
    return [folder / name for name in UN_FILES.values()]


def _un_rows(head: str, made: Population, prefix: str) -> Iterator[str]:
    table = made.deaths if prefix == "Death" else made.exposure
    ages = [f"{age},{age},1" for age in AGES[:-1]] + ["100+,100,-1"]
    men, women = ((table[sex] / 1000).tolist() for sex in ("male", "female"))
    for year, male, female in zip(made.years.tolist(), men, women, strict=True):
        for age, m, f in zip(ages, male, female, strict=True):
            yield f"{head},2,Medium,{year},{year}.5,{age},{m},{f},{m + f:.3f}\n"


def causes(made: Population, first: int = 2000, count: int = 20) -> CauseTable:
    """The deaths of `made` by ICD-10 chapter. Those beyond 2019's are COVID-19 in 2020–2021."""
    chapters = [Cause(row["name"], row["codes"]) for row in rows_of("chapters")][-count:]
    years, covid = made.years[made.years >= first], len(chapters) - 2
    tilt = np.linspace(-0.03, 0.03, len(chapters))[::-1, None] * (made.ages - 60)
    shares = np.exp(tilt) * np.random.default_rng(0).uniform(0.2, 1, (len(chapters), 1))
    shares[covid] = 0
    deaths, total = {}, {}
    for sex, counts in made.deaths.items():
        total[sex] = counts[made.years >= first]
        new = (total[sex] - total[sex][years == 2019]).clip(min=0)
        new[~np.isin(years, (2020, 2021))] = 0
        deaths[sex] = (total[sex] - new)[:, None] * shares / shares.sum(axis=0)
        deaths[sex][:, covid] = new
    return CauseTable(made.place, made.source, made.ages, years, tuple(chapters), deaths, total)
