"""Clocks, and the shape of a result."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

from data.library.entries import entry_of
from data.library.folder import Library
from data.loading import load
from tools.reference import DATA

HMD = DATA / "hmd"


class Row(NamedTuple):
    what: str
    measured: str
    compared: str
    target: str
    met: bool


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def side_by_side(*actions: Callable[[], object], rounds: int = 9) -> list[float]:
    """The median time of each, taking turns so that all meet the same noise."""
    times = [[seconds(action) for action in actions] for _ in range(rounds + 1)][1:]
    return [median(column) for column in zip(*times, strict=True)]


def ms(duration: float) -> str:
    return f"{1000 * duration:,.0f} ms"


def home_with_hmd(folder: Path) -> Path:
    Library(folder / "library").add(entry_of("hmd", "library", load(HMD)))
    return folder


def peak_megabytes(pid: int) -> float:
    """The most memory that a process has held (Linux)."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1000
