"""A parser that ends badly is reported for what happened to it."""

import subprocess
import sys
from unittest.mock import Mock

import pytest

from core.errors import LifeshockError
from data.grids import isolation
from tests.data.grids.samples import SAVED, grids

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and resource limits")
RUST_OUT_OF_MEMORY = "os.write(2, b'memory allocation of 9 bytes failed\\nnote: x'); os.abort()"


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ("raise MemoryError", "it takes too much memory to read"),
        (RUST_OUT_OF_MEMORY, "it takes too much memory to read"),
        pytest.param("while True: pass", "it takes too long to read", marks=posix),
        pytest.param("os.kill(os.getpid(), 11)", "reader crashed (Segmentation fault", marks=posix),
        ("os.write(2, b'x\\nno stack'); os._exit(3)", "reader crashed (exit status 3; no stack):"),
        ("raise BaseException('index 7\\nof 2')", "its reader crashed (index 7 of 2): save it"),
        ("raise ValueError('no sheet')", "damaged or cut short (ValueError: no sheet): get the"),
    ],
)
def test_memory_time_a_crash_and_damage_are_told_apart(fault, said, tmp_path, monkeypatch):
    start = "    from python_calamine import"
    faulty = isolation._SCRIPT.read_text().replace(start, f"    import os\n    {fault}\n{start}")
    (script := tmp_path / "parsers.py").write_text(faulty)
    monkeypatch.setattr(isolation, "_SCRIPT", script)
    with pytest.raises(LifeshockError) as refusal:
        grids(SAVED["book.xlsx"])
    assert said in str(refusal.value)


def test_a_parser_that_hangs_takes_too_long(monkeypatch):
    monkeypatch.setattr(subprocess, "run", Mock(side_effect=subprocess.TimeoutExpired("", 1)))
    with pytest.raises(LifeshockError, match="it takes too long to read"):
        grids(SAVED["book.xlsx"])


@pytest.mark.parametrize(
    ("fault", "said"), [(MemoryError(), "too much memory"), (KeyError(7), r"\(KeyError: 7\)")]
)
def test_so_are_the_failures_of_stata_s_reader(fault, said, monkeypatch):
    monkeypatch.setattr("data.grids.frame.StataReader", Mock(side_effect=fault))
    with pytest.raises(LifeshockError, match=said):
        grids(SAVED["table.dta"])
