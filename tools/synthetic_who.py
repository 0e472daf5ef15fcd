"""Invented deaths in the layout of the WHO Mortality Database, for tests and benchmarks."""

import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np

from core.mortality.ages import regroup
from core.mortality.population import Population
from core.types import Array, Sex

_AGES = np.array([0, 1, 2, 3, 4, *range(5, 100, 5)])
_SEXES: dict[int, Sex] = {1: "male", 2: "female"}
_PARTS = ((1990, 2002), (2003, 2007), (2008, 2012), (2013, 2016), (2017, 2020), (2021, 2099))
_USUAL_CODES = ("I219", "C349", "J189", "F03", "X42", "V892", "E119", "K703", "R99", "N189")
DEATHS_HEADINGS = "Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,IM_Frmat," + ",".join(
    [*(f"Deaths{n}" for n in range(1, 27)), *(f"IM_Deaths{n}" for n in range(1, 5))]
)
POPULATION_HEADINGS = (
    f"Country,Admin1,SubDiv,Year,Sex,Frmat,{','.join(f'Pop{n}' for n in range(1, 27))},Lb"
)


def write_who_files(
    folder: Path,
    countries: Mapping[str, Population],
    without_population: Iterable[str] = (),
    codes: int = len(_USUAL_CODES),
) -> list[Path]:
    """`countries` are by the WHO's name, and are numbered from 4001."""
    numbered = dict(enumerate(countries.items(), 4001))
    lacking = set(without_population)
    names = (f'{number},"{name}"' for number, (name, _) in numbered.items())
    people = (
        row
        for number, (name, made) in numbered.items()
        if name not in lacking
        for row in _population_rows(number, made)
    )
    paths = [
        _zipped(folder / "mort_country_codes.zip", "country_codes", "country,name", names),
        _zipped(folder / "mort_pop.zip", "pop", POPULATION_HEADINGS, people),
    ]
    for part, (first, last) in enumerate(_PARTS, 1):
        rows = (
            row
            for number, (_, made) in numbered.items()
            for year in made.years[(made.years >= first) & (made.years <= last)].tolist()
            for row in _death_rows(number, made, year, codes)
        )
        path = folder / f"morticd10_part{part}.zip"
        paths.append(_zipped(path, f"Morticd10_part{part}", DEATHS_HEADINGS, rows))
    return paths


def _zipped(path: Path, name: str, headings: str, rows: Iterable[str]) -> Path:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w", force_zip64=True) as out,
    ):
        out.write(f"{headings}\r\n".encode())
        out.writelines(f"{row}\r\n".encode() for row in rows)
    return path


def _by_age(made: Population, counts: Array, year: int) -> Array:
    return regroup(counts[year - made.years[0]], made.ages, _AGES)


def _figures(counts: list[int]) -> str:
    return f"{sum(counts)},{','.join(map(str, counts))},0"


def _population_rows(number: int, made: Population) -> Iterator[str]:
    for year in made.years.tolist():
        for code, sex in _SEXES.items():
            people = _by_age(made, made.exposure[sex], year).astype(int).tolist()
            yield f"{number},,,{year},{code},00,{_figures(people)},"


def _death_rows(number: int, made: Population, year: int, count: int) -> Iterator[str]:
    """A seventh of the deaths of 2020 and 2021 are from COVID-19."""
    more = (f"{'ABCDEFGIJKLMNQRVWX'[n % 18]}{n // 18 % 30:02}{n // 540}" for n in range(count))
    codes = [*dict.fromkeys([*_USUAL_CODES, *more])][:count]
    shares = 1 / np.arange(1, count + 1)
    shares = np.append(shares, shares.sum() / 6 if year in (2020, 2021) else 0)
    rng = np.random.default_rng([number, year])
    for code, sex in _SEXES.items():
        deaths = _by_age(made, made.deaths[sex], year).astype(int)
        by_cause = rng.multinomial(deaths, shares / shares.sum()).T.tolist()
        for cause, counts in zip(
            ["AAA", *codes, "U071"], [deaths.tolist(), *by_cause], strict=True
        ):
            if any(counts):
                figures = f"{_figures(counts)},{counts[0]},,,"
                yield f"{number},,,{year},104,{cause},{code},00,08,{figures}"
