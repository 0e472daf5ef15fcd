"""The Causes tab, and the download of the WHO's whole database, on invented data."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from pathlib import Path

import httpx
import numpy as np

from data.library import world
from data.library.entries import entry_of
from data.library.folder import Library
from tools import synthetic, synthetic_who
from tools.benchmark.measure import Row, ms, seconds
from tools.benchmark.server import ask
from tools.harness import LIFESHOCK, ROOT, free_port, running, serving

_WHO_COUNTRIES, _WHO_CODES, _WHO_YEARS = 120, 900, np.arange(1999, 2024)
_UN_COUNTRIES, _UN_AGGREGATES = 237, 318


def selections() -> list[str]:
    """All different, with one year or three."""
    found = []
    for year, sex, length in product(range(2011, 2022), ("both", "female", "male"), (0, 2)):
        shock = f"{year}-{year + length}" if length else year
        for baseline in ("auto", year - 1, f"{year - 10}-{year - 1}&trend=1"):
            found.append(
                f"tab=causes&grouping=own&country=XAA&sex={sex}&shock={shock}&baseline={baseline}"
            )
    return found


def home_with_causes(folder: Path) -> Path:
    land = synthetic.population("XAA")
    Library(folder / "library").add(entry_of("land", "library", [land, synthetic.causes(land)]))
    return folder


def run(folder: Path) -> Iterator[Row]:
    queries = selections()
    with (
        serving(home_with_causes(folder / "tab"), "--workers", "1") as server,
        httpx.Client(base_url=server.url, trust_env=False) as client,
    ):
        times = [seconds(partial(ask, client, query)) for query in queries]
    p95 = float(np.quantile(times, 0.95))
    yield Row(
        f"server: the Causes tab for {len(queries)} new selections, 20 causes over 24 years",
        f"p95 {ms(p95)}, median {ms(float(np.median(times)))}",
        "",
        "p95 under 150 ms",
        p95 < 0.15,
    )
    took, held = fetch_who(_provider_files(folder / "provider"), folder / "who")
    yield Row(
        "`fetch who`: 120 countries in 5.4 million rows, and the UN's two files",
        f"{took:.0f} s, {held:,.0f} MB",
        "",
        "under 1,000 MB",
        held < 1000,
    )


def _provider_files(folder: Path) -> Path:
    folder.mkdir()
    names = [place.name for place in islice(world.countries().values(), _WHO_COUNTRIES)]
    made = {n: synthetic.population("XAA", i, _WHO_YEARS, 3e5) for i, n in enumerate(names)}
    synthetic_who.write_who_files(folder, made, names[::3], _WHO_CODES)
    synthetic.write_un_files(folder, _UN_COUNTRIES, _UN_AGGREGATES)
    return folder


def fetch_who(files: Path, home: Path) -> tuple[float, float]:
    """Seconds and peak megabytes, from a server on loopback."""
    (files / "healthz").touch()
    port = free_port()
    command = [sys.executable, "-m", "http.server", str(port), "-b", "127.0.0.1", "-d", str(files)]
    with running(["sh", "-c", 'exec "$@" 2>/dev/null', "-", *command], port, {}) as server:
        settings = {"HOME": str(home), "WHO_URL": server.url, "WPP_URL": server.url}
        environment = {f"LIFESHOCK_{name}": value for name, value in settings.items()}
        start = time.perf_counter()
        process = subprocess.Popen(
            [*LIFESHOCK, "fetch", "who"],
            cwd=ROOT,
            env=os.environ | environment | {"no_proxy": "127.0.0.1"},
            stdout=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("The download failed.")
    return time.perf_counter() - start, usage.ru_maxrss / 1000
