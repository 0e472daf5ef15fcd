"""The core and the HMD reader, against the `lifetables` package and bare pandas."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars as pl

from core.annual.history import year_on_year
from core.mean_ages.over_time import trends
from core.mortality.life_table import life_table
from core.mortality.population import Population
from core.types import SEXES
from data.files.inputs import files_at
from data.formats import hmd
from data.loading import load
from data.options import ReadOptions
from tools.benchmark.measure import HMD, Row, ms, side_by_side
from tools.packages import download


def run(folder: Path) -> Iterator[Row]:
    populations = [dataset for dataset in load(HMD) if isinstance(dataset, Population)]
    by_sex = [population.mortality(sex) for population in populations for sex in SEXES]
    rates = [(m.rates[m.has_rates], m.ages, m.sex) for m in by_sex]
    stacked = np.concatenate([mx for mx, _, _ in rates])
    tables, ages = np.indices(stacked.shape).reshape(2, -1)
    frame = pl.DataFrame({"table": tables, "age": ages, "mortality": stacked.ravel()})
    peer = _peer(folder)

    def everything() -> None:
        for population in populations:
            for sex in SEXES:
                mortality = population.mortality(sex)
                trends(mortality)
                year_on_year(mortality).mul  # noqa: B018 (a property that computes)

    ours, measures, theirs = side_by_side(
        lambda: [life_table(*arguments).e0 for arguments in rates],
        everything,
        lambda: peer(frame.lazy(), by=["table"]).collect(),
    )
    compared = f"`lifetables`: {ms(theirs)}"
    what = f"{len(stacked):,} life tables from rates"
    yield Row(
        what,
        f"{ms(ours)}, {theirs / ours:.1f}× faster",
        compared,
        "15× faster",
        theirs >= 15 * ours,
    )
    yield Row(
        "MAD, MADst, CAL, e0 and MUL for the same, from counts",
        ms(measures),
        compared,
        "less",
        measures < theirs,
    )

    path = HMD / "SWE.Deaths_1x1.txt"
    ours, theirs = side_by_side(
        lambda: hmd.read(files_at([path])[0], ReadOptions()),
        lambda: pd.read_csv(path, sep=r"\s+", skiprows=2, na_values="."),
        rounds=31,
    )
    measured = f"{ms(ours)}, {ours / theirs:.2f}×"
    yield Row(
        "reading Sweden's deaths",
        measured,
        f"`read_csv`: {ms(theirs)}",
        "at most 1.5×",
        ours <= 1.5 * theirs,
    )


def _peer(folder: Path) -> Any:
    """Its one module runs on Python 3.11, though the package does not install there."""
    names: dict[str, Any] = {}
    with zipfile.ZipFile(download("lifetables", folder)) as wheel:
        exec(wheel.read("lifetables/life_table.py"), names)
    return names["create_life_table"]
