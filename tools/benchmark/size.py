"""A long table of invented districts, against the time and memory that pandas needs to read it."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd

from tools.benchmark.measure import Row
from tools.harness import LIFESHOCK, ROOT

_MOST_TIME, _MOST_MEMORY, _ROUNDS = 5, 2.5, 3
_TITLE, _FOOTER = "Deaths and population by district\n\n", "\nSource: invented\n"
# A process starts with its parent's peak of memory, so a small one stands between.
_MEASURED = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
    "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
    "print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1000)"
)


def run(folder: Path) -> Iterator[Row]:
    path, rng = folder / "districts.csv", np.random.default_rng(0)
    for count in (3000, 1000):
        table = _annual(count, rng)
        table.to_csv(path, index=False)
        shock = "shock", "--country", "District 0007", "--shock", "2020", "--data"
        for command in (("import",), ("inspect",), shock):
            yield _compared(f"{count:,} districts", path, command)

    path.write_text(_TITLE + table.to_csv(index=False) + _FOOTER)
    yield _compared("1,000 districts with a title and a footer", path, skiprows=2)
    table.to_csv(packed := path.with_suffix(".csv.gz"), index=False)
    yield _compared("1,000 districts as gzip", packed)
    table = table.rename(columns={"population": "exposure"})
    table["exposure"] += rng.random(len(table))
    table.to_csv(path, index=False)
    yield _compared("exposures that all differ", path)
    french: dict[str, Any] = {"sep": ";", "decimal": ",", "encoding": "latin-1"}
    table["region"] = table["region"].str.replace("District", "Département")
    table.round(2).to_csv(path, index=False, lineterminator="\r\n", quoting=1, **french)
    yield _compared("semicolons, decimal commas, quotes, CRLF and Latin-1", path, **french)
    _weekly(1000, rng).to_csv(path, index=False)
    yield _compared("five years of weeks in 1,000 districts", path)


def _districts(count: int, **labels: Any) -> pd.DataFrame:
    labels = {"region": [f"District {number:04d}" for number in range(count)], **labels}
    return pd.MultiIndex.from_product([*labels.values()], names=[*labels]).to_frame(index=False)


def _annual(count: int, rng: np.random.Generator) -> pd.DataFrame:
    """The populations are so uneven that the checks have something to say of many districts."""
    table = _districts(count, year=range(2017, 2021), sex=["female", "male"], age=range(101))
    people = rng.integers(300, 900, len(table))
    rates = np.minimum(5e-5 * np.exp(0.09 * table["age"]), 0.5)
    return table.assign(population=people, deaths=rng.poisson(people * rates))


def _weekly(count: int, rng: np.random.Generator) -> pd.DataFrame:
    ages = ["0-64", "65-84", "85+"]
    table = _districts(count, year=range(2016, 2021), week=range(1, 53), age=ages)
    return table.assign(deaths=rng.poisson(12, len(table)))


def _compared(what: str, path: Path, command: tuple[str, ...] = ("import",), **how: Any) -> Row:
    pandas = sys.executable, "-c", f"import pandas; pandas.read_csv({str(path)!r}, **{how!r})"
    turns = [
        (*_used(path.parent, *LIFESHOCK, *command, str(path)), *_used(path.parent, *pandas))
        for _ in range(_ROUNDS)
    ]
    seconds, memory, their_seconds, their_memory = map(median, zip(*turns, strict=True))
    slower, larger = seconds / their_seconds, memory / their_memory
    return Row(
        f"`{command[0]}`: {what} ({path.stat().st_size / 2**20:.0f} MB)",
        f"{seconds:.1f} s, {slower:.1f}×; {memory:,.0f} MB, {larger:.1f}×",
        f"`read_csv`: {their_seconds:.1f} s, {their_memory:,.0f} MB",
        f"at most {_MOST_TIME}× and {_MOST_MEMORY}×",
        slower <= _MOST_TIME and larger <= _MOST_MEMORY,
    )


def _used(folder: Path, *words: str) -> tuple[float, ...]:
    """Seconds of CPU and the peak of memory in MB, with an empty library and from bytecode."""
    shutil.rmtree(home := folder / "home", ignore_errors=True)
    environment = os.environ | {"LIFESHOCK_HOME": str(home), "PYTHONDONTWRITEBYTECODE": ""}
    said = subprocess.check_output(
        [sys.executable, "-c", _MEASURED, *words], cwd=ROOT, env=environment
    )
    return tuple(map(float, said.split()))
