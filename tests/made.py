"""Invented tables and series, and short ways to read them."""

import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from core.annual.shock import shock
from core.baselines.years import Baseline
from core.dated.series import Series
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.mortality.population import Mortality
from core.provenance import Place, Source
from data.files.inputs import InputFile
from data.loading import load_files
from data.options import ReadOptions
from tools import synthetic

PLACE, SOURCE = Place("Testland", "TST"), Source("invented", "Invented")
LAND = synthetic.population("XAA", years=np.arange(2008, 2022))
YEAR_2019 = Baseline(2019, 2019)
LABELS = ["0", "1-4", *(f"{x}-{x + 4}" for x in range(5, 100, 5)), "100+"]
HEADINGS = ["year", "sex", "age", "deaths", "population"]


def mortality(deaths, exposure, ages=None, first=2019, sex="both"):
    deaths, exposure = np.array(deaths, dtype=float), np.array(exposure, dtype=float)
    ages = np.arange(deaths.shape[1]) if ages is None else np.array(ages)
    return Mortality(PLACE, SOURCE, sex, ages, first + np.arange(len(deaths)), deaths, exposure)


def rows(years=(2019, 2020)):
    """LAND in five-year groups, under HEADINGS."""
    found = []
    for year in years:
        for sex in ("female", "male"):
            deaths, people = (
                regroup(table[sex][year - LAND.years[0]], LAND.ages, ABRIDGED_AGES).astype(int)
                for table in (LAND.deaths, LAND.exposure)
            )
            columns = zip(LABELS, deaths.tolist(), people.tolist(), strict=True)
            found += [[year, sex, *cells] for cells in columns]
    return found


def text(table, headings=HEADINGS, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in [headings, *table])


def mul(population, sex="both"):
    return shock(population.mortality(sex), YEAR_2019, 2020, quick=True).mul


MUL = shock(LAND.mortality().regrouped(ABRIDGED_AGES), YEAR_2019, 2020, quick=True).mul


def report_of(files, **options):
    inputs = [InputFile.of(n, c if isinstance(c, bytes) else c.encode()) for n, c in files.items()]
    return load_files(inputs, ReadOptions(**options))


def read_all(files, **options):
    return report_of(files, **options).datasets


def read(content, name="table.csv", **options):
    (dataset,) = read_all({name: content}, **options)
    return dataset


def hmd_text(what, table, title="Testland"):
    lines = [f"{title}, {what} (period 1x1),\tLast modified: 01 Jan 2024", ""]
    lines.append("  Year   Age   Female   Male   Total")
    for row, year in enumerate(LAND.years):
        for age in LAND.ages:
            female, male = table["female"][row, age], table["male"][row, age]
            label = "100+" if age == 100 else age
            lines.append(f"  {year}  {label}  {female:.2f}  {male:.2f}  {female + male:.2f}")
    return "\n".join(lines) + "\n"


def days(count, first=date(2020, 1, 1), step=1):
    return [first + timedelta(step * n) for n in range(count)]


def series(values, first="2020-01-01", cause="covid", step="day", **more):
    length = np.timedelta64(7 if step == "week" else 1, "D")
    edges = np.datetime64(first) + np.arange(len(values) + 1) * length
    deaths = {"both": np.array(values, dtype=float).reshape(len(values), -1)}
    return Series(PLACE, SOURCE, cause, step, edges, deaths, **more)


def page(client, query="", changed="", before="", **request):
    """What the server sends for a URL: its parts, by id."""
    asked = {"query": query, "changed": changed, "before": before}
    answer = client.post("/_page", data=asked, **request)
    assert answer.status_code == 200, answer.text
    return dict(zip(("tabs", "bar", "content", "shown"), answer.json, strict=True))


def page_text(client, query="", changed="", **request):
    return json.dumps(page(client, query, changed, **request), ensure_ascii=False)


def until(population, last):
    count = last - population.years[0] + 1
    deaths, exposure, rates = (
        {sex: table[:count] for sex, table in tables.items()}
        for tables in (population.deaths, population.exposure, population.rates)
    )
    years = population.years[:count]
    return replace(population, years=years, deaths=deaths, exposure=exposure, rates=rates)
