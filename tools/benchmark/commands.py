"""Whole commands, from a cold interpreter to their output."""

import csv
import os
import shlex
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
    # Both sides run from bytecode, as installed packages do.
    environment |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}

    def command(*words: str | Path) -> None:
        subprocess.run(words, cwd=ROOT, env=environment, capture_output=True, check=True)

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

    with (DATA / "offices-dated/cases.csv").open(encoding="utf-8") as listing:
        options = {row["file"]: shlex.split(row["options"]) for row in csv.DictReader(listing)}
    sizes = {name: (DATA / "offices-dated" / name).stat().st_size for name in options}
    for kind, ending in (("workbook", ".xls"), ("text file", ".csv")):
        name = max((name for name in sizes if ending in name), key=sizes.__getitem__)
        words = *LIFESHOCK, "inspect", str(DATA / "offices-dated" / name), *options[name]
        (took,) = side_by_side(partial(command, *words), rounds=3)
        what = f"`lifeshock inspect` on an office's largest {kind} ({sizes[name] / 1e6:.1f} MB)"
        yield Row(what, ms(took), "", "under 5 s", took < 5)
