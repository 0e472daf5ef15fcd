"""Single figures from Heuveline (2021), Brand and others (2019), the HMD and the UN."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd

from core.dated.rolling import Rolling
from core.scenarios.conversion import Converter
from lifeshock.studies.dated import curve
from tools import reference
from tools.published.check import Check

JHU = "short-term/time_series_*"
UN_PERIODS = "wpp/[mp][xo]*.txt"


def rolling(*patterns: str, **params: object) -> Rolling:
    return curve(reference.results(*patterns, **{"baseline": 2019, "shock": 2020} | params)).rolling


def _peak(
    name: str, result: Rolling, day: date, years: float | None, share: float
) -> Iterator[Check]:
    when, mul = result.peak or (date.min, np.nan)
    if years:
        yield Check("Heuveline", f"{name}, peak", years, mul, share * years)
    days = [found.timetuple().tm_yday for found in (day, when)]
    yield Check(
        "Heuveline", f"{name}, day of the peak in 2020 ({day.day} {day:%B})", days[0], days[1], 0
    )


def baja_california() -> Rolling:
    return rolling(
        UN_PERIODS, "short-term/*_mx.csv", country="Baja California", expected_deaths=17_600
    )


def within_the_year() -> Iterator[Check]:
    for country, years in (("United Kingdom", 11.9), ("Bulgaria", 9.7), ("Qatar", 26.4)):
        payll = rolling(UN_PERIODS, JHU, country=country, baseline=2020).payll
        yield Check("Heuveline", f"{country}, PAYLL", years, payll, 0.06 * years)
    quarters = rolling("hmd/BEL.*", JHU, country="BEL").quarters
    yield Check("Heuveline", "Belgium, second quarter", 2.80, quarters[1].mul, 0.15)
    yield Check("Heuveline", "Belgium, fourth quarter", 3.00, quarters[3].mul, 0.15)
    found = rolling(
        "hmd/USA.*", "short-term/us-states.csv", country="New York", expected_deaths=154_900
    )
    yield from _peak("New York", found, date(2020, 4, 13), 9.20, 0.10)
    found = rolling("hmd/ESP.*", "short-term/isciii*", country="Madrid", expected_deaths=46_700)
    yield from _peak("Madrid", found, date(2020, 3, 29), 9.12, 0.12)
    yield from _peak("Baja California", baja_california(), date(2020, 6, 9), None, 0)
    # The paper's own deaths for April: 12,004, of which 17.2 % were expected.
    payll = rolling(
        UN_PERIODS, "short-term/ecuador*", country="Guayas", baseline=2020, payll="covid"
    ).payll
    yield Check(
        "Heuveline", "Guayas, April, from the paper's deaths", 12.6, 0.828 * payll, 0.06 * 12.6
    )
    april = rolling(UN_PERIODS, "short-term/ecuador*", country="Guayas", payll="covid").months[3]
    yield Check("Heuveline", "Guayas, April, from the monthly file", 12.6, april.mul, 0.06 * 12.6)


def canadian_women() -> Converter:
    mortality = reference.mortality("CAN", "female")
    row = mortality.row(2005)
    return Converter(mortality.tables[row], mortality.exposure[row], "female")


def conversions() -> Iterator[Check]:
    yield Check(
        "Brand",
        "Canada, women, 2005: years of life lost",
        1_480_000,
        canadian_women().crude(1).total,
        5000,
    )


def life_expectancies() -> Iterator[Check]:
    for path in sorted((reference.DATA / "hmd-life-tables").glob("*ltper*")):
        code, sex = path.name[:3], "female" if "fltper" in path.name else "male"
        table = pd.read_csv(path, sep=r"\s+", skiprows=2).query("Age == '0'")
        ours = reference.mortality(code, sex, "hmd-2022")
        for year, e0 in zip(table["Year"], table["ex"], strict=True):
            yield Check(
                "HMD life tables: e0",
                f"{code} {sex} {year}",
                e0,
                ours.tables.e0[ours.row(year)],
                0.02,
            )
    for sex in ("female", "male"):
        table = pd.read_csv(reference.DATA / f"wpp/e0{sex[0].upper()}.txt", sep="\t").query(
            "country_code == 250"
        )
        ours = reference.results("wpp/?250.csv", sex=sex).mortality
        for year in range(1950, 2022):
            e0 = float(table[str(year)].iloc[0])
            yield Check(
                "UN: e0 of France", f"{sex} {year}", e0, ours.tables.e0[ours.row(year)], 0.3
            )
