"""The whole command that writes a briefing, in each format, with every chart that it can have."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from core.mortality.population import Population
from data.library.entries import entry_of
from data.library.folder import Library
from data.loading import load
from tools import synthetic
from tools.benchmark.measure import HMD, Row, home_with_hmd, ms, side_by_side
from tools.reference import DATA

_MOST_SECONDS, _MOST_HTML_BYTES = 3, 1_000_000


def run(folder: Path) -> Iterator[Row]:
    library = Library(home_with_hmd(folder) / "library")
    library.add(entry_of("weeks", "library", load(DATA / "short-term/world_mortality.csv")))
    [usa] = [found for found in load(*HMD.glob("USA.*")) if isinstance(found, Population)]
    library.add(entry_of("causes", "library", [synthetic.causes(usa)]))
    settings = os.environ | {"LIFESHOCK_HOME": str(folder)}
    command = [sys.executable, "-m", "cli", "briefing", "--country=USA", "--baseline=auto"]
    for ending in (".html", ".pdf", ".pptx"):
        target = folder / f"briefing{ending}"
        whole = [*command, "--shock=2020-2022", f"--output={target}"]
        write = partial(subprocess.run, whole, env=settings, check=True, capture_output=True)
        [taken], size = side_by_side(write, rounds=5), target.stat().st_size
        is_html = ending == ".html"
        yield Row(
            f"`lifeshock briefing` as `{ending}`, with seven charts",
            f"{ms(taken)}, {size / 1000:,.0f} kB",
            "",
            "under 3 s" + " and 1 MB" * is_html,
            taken < _MOST_SECONDS and not (is_html and size >= _MOST_HTML_BYTES),
        )
