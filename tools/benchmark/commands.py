"""Whole commands, from a cold interpreter to their output."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from tools.benchmark.measure import Row, home_with_hmd, ms, side_by_side
from tools.harness import LIFESHOCK, ROOT
from tools.reference import DATA


def run(folder: Path) -> Iterator[Row]:
    environment = os.environ | {"LIFESHOCK_HOME": str(home_with_hmd(folder))}

    def command(*words: str | Path, check: bool = True) -> None:
        subprocess.run(words, cwd=ROOT, env=environment, capture_output=True, check=check)

    ours, pandas = side_by_side(
        partial(command, *LIFESHOCK, "shock", "--country", "SWE", "--baseline", "auto"),
        partial(command, sys.executable, "-c", "import pandas"),
    )
    yield Row(
        "the command `lifeshock shock`",
        f"{ms(ours)}, {ours / pandas:.2f}×",
        f"`import pandas`: {ms(pandas)}",
        "at most 1.6×",
        ours <= 1.6 * pandas,
    )

    for kind, pattern in (("workbook", "*.xls*"), ("file of any kind", "*.*")):
        largest = max(DATA.glob(f"offices-*/*/{pattern}"), key=lambda path: path.stat().st_size)
        (took,) = side_by_side(partial(command, *LIFESHOCK, "inspect", largest), rounds=3)
        what = f"`lifeshock inspect` on an office's largest {kind}"
        size = f"{largest.stat().st_size / 1e6:.1f} MB"
        yield Row(f"{what} ({size})", ms(took), "", "under 5 s", took < 5)
