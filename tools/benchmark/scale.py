"""The whole world, and ten times that, on invented data in the UN's layout and size."""

import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import httpx

from data.datasets.checks import checked
from data.library.entries import entry_of
from data.library.folder import Library
from tools import synthetic
from tools.benchmark.measure import Row, ms, peak_megabytes, seconds
from tools.benchmark.server import ask
from tools.harness import LIFESHOCK, ROOT, serving

_COUNTRIES, _AGGREGATES, _TENFOLD = 237, 318, 2400


def run(folder: Path) -> Iterator[Row]:
    world, tenfold = folder / "world", folder / "tenfold"
    files = synthetic.write_un_files(folder, _COUNTRIES, _AGGREGATES)
    rows = (_COUNTRIES + _AGGREGATES) * len(synthetic.UN_YEARS) * len(synthetic.AGES)
    took, held = _import(files, world)
    what = f"importing two UN files of {rows / 1e6:.1f} million rows"
    yield Row(
        what,
        f"{took:.0f} s, {held:,.0f} MB",
        "",
        "under 60 s and 1,500 MB",
        took < 60 and held < 1500,
    )

    starts = [(_start(world), _start(folder / "empty")) for _ in range(5)]
    full, bare = map(median, zip(*starts, strict=True))
    yield Row(
        "start-up with 237 countries",
        ms(full),
        f"the sample alone: {ms(bare)}",
        "at most 500 ms more",
        full - bare <= 0.5,
    )

    first, later, memory, several = _compare(world)
    for what, taken in (
        ("a new selection", later),
        ("a worker's first, read from disk", first),
        ("three years as one shock", several),
    ):
        yield Row(f"Compare on 237 countries: {what}", ms(taken), "", "under 1 s", taken < 1)
    yield Row("a worker's memory after that", f"{memory:,.0f} MB", "", "under 400 MB", memory < 400)

    made = (synthetic.population(code, seed) for seed, code in enumerate(synthetic.codes(_TENFOLD)))
    Library(tenfold / "library").add(entry_of("tenfold", "library", checked(list(made))))
    more_first, more_later, more_memory, _ = _compare(tenfold)
    growth = more_first / first, more_later / later, more_memory / memory
    yield Row(
        "the same on 2,400 populations",
        f"{ms(more_later)}, first {ms(more_first)}, {more_memory:,.0f} MB",
        f"237: {growth[1]:.1f}×, {growth[0]:.1f}× and {growth[2]:.1f}×",
        f"at most {_TENFOLD / _COUNTRIES:.1f}×",
        max(growth) <= _TENFOLD / _COUNTRIES,
    )


def _import(files: list[Path], home: Path) -> tuple[float, float]:
    start, environment = time.perf_counter(), os.environ | {"LIFESHOCK_HOME": str(home)}
    process = subprocess.Popen(
        [*LIFESHOCK, "import", *files], cwd=ROOT, env=environment, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("The import failed.")
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def _start(home: Path) -> float:
    start = time.perf_counter()
    with serving(home):
        return time.perf_counter() - start


def _compare(home: Path) -> list[float]:
    """Medians of three starts: the first time, later times, memory, and the time for a span."""
    return [median(column) for column in zip(*(_compare_once(home) for _ in range(3)), strict=True)]


def _compare_once(home: Path) -> tuple[float, float, float, float]:
    shutil.rmtree(home / "cache", ignore_errors=True)
    with (
        serving(home, "--workers", "1") as server,
        httpx.Client(base_url=server.url, trust_env=False, timeout=100) as client,
    ):
        ask(client, "")
        first, *later = (
            seconds(partial(ask, client, f"tab=compare&baseline=auto&shock={year}"))
            for year in range(2020, 2014, -1)
        )
        several = seconds(partial(ask, client, "tab=compare&baseline=auto&shock=2020-2022"))
        return first, median(later), max(map(peak_megabytes, server.workers())), several
