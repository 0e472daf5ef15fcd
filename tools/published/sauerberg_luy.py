"""The tables of Sauerberg and Luy (2024), read from the reference folder."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from core.baselines.years import Baseline
from core.mean_ages.cohorts import lagged_cohort_life_expectancy
from core.mean_ages.decomposition import AVERAGES, gap, three_averages
from core.mean_ages.over_time import Trends, trends
from core.mean_ages.rate_ratios import RateRatios
from core.mortality.population import Mortality
from tools import reference
from tools.published.check import Check

_CODES = {"Denmark": "DNK", "France": "FRATNP", "Sweden": "SWE", "Switzerland": "CHE"}
_NAMES = {"mad": "MAD", "mad_st": "MADst", "e0": "e0", "cal_left_sum": "CAL (plain sum)"}
_SEXES = ("female", "male")


def _mortality(code: str, sex: str) -> Mortality:
    return reference.mortality(code, sex, "hmd-2022")


@cache
def _trends(code: str, sex: str) -> Trends:
    return trends(_mortality(code, sex))


def _table(name: str) -> list[tuple[str, list[float]]]:
    """Each line's words and figures, from the paper's text."""
    paper = reference.REFERENCE / "papers/sauerberg-luy-2024-mean-age-at-death.txt"
    text = paper.read_text(encoding="utf-8").partition(f"Table {name}:")[2].partition("Source:")[0]
    text = re.sub("[—–]", "-", text).replace("Erance", "France")  # slips of the scan
    return [
        (line, [float(n) for n in re.findall(r"(?<![\d(])[-+]?\d+\.\d+", line)])
        for line in text.splitlines()
    ]


def levels() -> Iterator[Check]:
    for row in reference.expected("sauerberg-luy-2024.csv"):
        result = _trends(row["country"], row["sex"])
        value = getattr(result, row["measure"])[int(row["year"]) - result.years[0]]
        group = f"Table {row['table']}: {_NAMES[row['measure']]}"
        what = f"{row['country']} {row['sex']} {row['year']}"
        yield Check(group, what, float(row["value"]), value, float(row["tolerance"]))


def gaps() -> Iterator[Check]:
    """France takes the first four columns of Table 2."""
    rows = [figures for _, figures in _table("2") if len(figures) == 8]
    cases = [(year, sex) for year in (1990, 2019) for sex in _SEXES]
    for column, (year, sex) in enumerate(cases):
        found = three_averages(_mortality("FRATNP", sex), Baseline(year, year), year).after
        for name, first in (("mad", 2), ("e0", 7)):
            between = gap(found["mad" if name == "mad" else "e0"], found["mad_st"])
            parts = {
                "gap": between.years,
                "covariance": between.covariance,
                "mean ratio": between.mean_ratio,
            }
            for row, (part, value) in enumerate(parts.items(), first):
                what = f"FRATNP {sex} {year}, MADst − {_NAMES[name]}"
                yield Check(f"Table 2: {part}", what, rows[row][column], value, 0.07)


def changes() -> Iterator[Check]:
    rows = [
        figures for line, figures in _table("4") if line.startswith("Cov") and "+ Cov" not in line
    ]
    for code, (rates, structure) in (("SWE", rows[:2]), ("CHE", rows[2:])):
        for sex, first in zip(_SEXES, (0, 3), strict=True):
            found = three_averages(_mortality(code, sex), Baseline(2019, 2019), 2020).changes
            for column, name in enumerate(AVERAGES, first):
                what = f"{code} {sex}, {_NAMES[name]}"
                yield Check("Table 4: rate term", what, rates[column], found[name].rates, 0.1)
                yield Check(
                    "Table 4: structure term", what, structure[column], found[name].structure, 0.1
                )


def cohorts() -> Iterator[Check]:
    for name, sex in zip(("A-1", "A-2"), _SEXES, strict=True):
        code = None
        for line, figures in _table(name):
            if country := re.match(r"([A-Z][A-Za-z ]+) \d{4} ", line):
                code = _CODES.get(country[1])
            if code and len(figures) == 5:
                born = round(figures[4] - figures[3])
                when, e0 = lagged_cohort_life_expectancy(_mortality(code, sex))
                value = float(e0[np.round(when - e0) == born][0])
                yield Check(
                    f"Table {name}: LCLE", f"{code} {sex}, born {born}", figures[3], value, 0.35
                )


def ratios() -> Iterator[Check]:
    for name, age in (("A-3", 0), ("A-4", 50)):
        rows = [
            (_CODES[line.split()[0]], f)
            for line, f in _table(name)
            if len(f) == 6 and "Wales" not in line
        ]
        for index, (code, figures) in enumerate(rows):
            sex = _SEXES[index // len(_CODES)]
            found = three_averages(_mortality(code, sex), Baseline(2019, 2019), 2020)
            level = RateRatios(found.baseline_table, found.shock_table).level(age)
            what, inverse = f"{code} {sex}", level.inverse_after / level.inverse_before
            yield Check(
                f"Table {name}: ratio of del",
                what,
                figures[2],
                level.del_after / level.del_before,
                0.02,
            )
            yield Check(
                f"Table {name}: ratio of life-table death rates", what, figures[5], inverse, 0.002
            )
