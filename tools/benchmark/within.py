"""Curves with their band, and a ranking of places by quarter."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import httpx
import numpy as np

from core.dated.series import Series
from data.dataset_info import Dataset
from data.datasets.checks import checked
from data.library.entries import entry_of
from data.library.folder import Library
from data.library.workspace import Workspace
from data.loading import load
from data.settings import Settings
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.ranking import ranking
from tools import synthetic
from tools.benchmark.measure import Row, home_with_hmd, ms, seconds
from tools.benchmark.server import ask
from tools.harness import serving
from tools.reference import DATA

_PLACES = 200
_SERIES = ("world_mortality.csv", "time_series_covid19_deaths_global.csv")
_COUNTRIES = ("BEL", "CHE", "DNK", "ESP", "FIN", "ITA", "NLD", "NOR", "SWE", "USA")


def run(folder: Path) -> Iterator[Row]:
    yield _curves(home_with_hmd(folder / "real"))
    lands(folder / "invented")
    for kind, baseline in product(("all", "covid"), ("auto", "2019")):
        yield _ranking(folder / "invented", kind, baseline)


def _curves(home: Path) -> Row:
    series = load(*(DATA / "short-term" / name for name in _SERIES))
    Library(home / "library").add(entry_of("dated", "library", series))
    queries = [
        f"tab=within&country={country}&shock={year}&window={window}"
        for country, year, window in product(_COUNTRIES, (2019, 2020, 2021), (7, 28))
    ]
    with serving(home) as server, httpx.Client(base_url=server.url, trust_env=False) as client:
        ask(client, "tab=within&country=PRI&shock=2017")
        times = [seconds(partial(ask, client, query)) for query in queries]
    p95 = float(np.quantile(times, 0.95))
    return Row(
        f"server: the tab Within the year, with its band, for {len(queries)} new selections",
        f"p95 {ms(p95)}, median {ms(float(np.median(times)))}",
        "",
        "p95 under 100 ms",
        p95 < 0.1,
    )


def lands(home: Path) -> None:
    """Each has annual data from 1950, ten years of weekly deaths and three of daily COVID-19."""
    datasets: list[Dataset] = []
    weeks, days = (
        np.arange("2014-12-29", "2025-01-07", 7, dtype="datetime64[D]"),
        np.arange("2020-01-22", "2023-03-10", dtype="datetime64[D]"),
    )
    for seed, code in enumerate(synthetic.codes(_PLACES)):
        land, rng = synthetic.population(code, seed), np.random.default_rng(seed)
        usual = land.mortality().deaths[-5].sum() / 52
        everyone = rng.poisson(usual, (len(weeks) - 1, 1)).astype(float)
        reported = rng.poisson(20, (len(days) - 1, 1)).astype(float)
        weekly = Series(land.place, land.source, "all", "week", weeks, {"both": everyone})
        daily = Series(land.place, land.source, "covid", "day", days, {"both": reported})
        datasets += [land, weekly, daily]
    Library(home / "library").add(entry_of("lands", "library", checked(datasets)))


def _ranking(home: Path, kind: str, baseline: str) -> Row:
    catalog = Workspace(Settings(home, home)).catalog()
    study = Study(catalog, Selection.parse({"series": kind, "baseline": baseline}))
    start = time.process_time()
    ranked = len(ranking(study.changed(quarter="2020-Q2")).places)
    taken = time.process_time() - start
    return Row(
        f"ranking {ranked} places by quarter: series {kind}, baseline {baseline}",
        f"{ms(taken)} of CPU",
        "",
        "under 1 s",
        taken < 1,
    )
