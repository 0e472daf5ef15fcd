"""A long read says how far it is, and ends in a sentence if memory runs out."""

import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

import lifeshock as interface
from core.errors import LifeshockError
from data.loading import load
from data.progress import OUT_OF_MEMORY, Step, watched_by
from tests import made
from tools.harness import ROOT

LIMITED = """
import resource, sys, psutil, cli, cli.commands, data.loading
limit = psutil.Process().memory_info().vms + 40_000_000
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
cli.main()
"""


@pytest.fixture
def table(tmp_path):
    headings, *rows = made.text(made.rows(range(2019, 2021))).splitlines()
    lines = [f"{place},{row}" for place in ("Oakvale", "Elmford") for row in rows]
    (path := tmp_path / "towns.csv").write_text("\n".join([f"region,{headings}", *lines]))
    return path


def test_a_watcher_is_told_of_each_place_and_of_the_end(table):
    steps = []
    with watched_by(steps.append):
        load(table)
        assert steps[-1] is None
    assert steps[0] == Step("Reading the files", 0, None)
    assert Step("Reading the places", 1, 2) in steps


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_bar_is_drawn_on_a_terminal_only(is_terminal, table, home, capsys, monkeypatch):
    from cli.commands import run

    monkeypatch.setattr("cli.progress._QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    assert run(["import", str(table)]) == 0
    out, err = capsys.readouterr()
    assert out.startswith("Stored towns")
    assert "Storing" in err if is_terminal else err == ""


@pytest.mark.parametrize(
    "step",
    ["data.grids.reading.decode", "data.tables.cells._kinds", "data.library.entries.serialized"],
)
def test_lack_of_memory_is_one_sentence(step, table, lifeshock, monkeypatch):
    monkeypatch.setattr(step, Mock(side_effect=MemoryError))
    assert lifeshock.refusal("import", table) == f"{OUT_OF_MEMORY}\n"
    with pytest.raises(LifeshockError, match="not enough memory"):
        interface.shock(country="Oakvale", shock=2020, data=table)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on a process's memory")
def test_so_it_is_under_a_real_limit(tmp_path, home):
    (path := tmp_path / "long.csv").write_text("year,age,deaths\n" + "2020,5,17\n" * 2_000_000)
    done = subprocess.run(
        [sys.executable, "-c", LIMITED, "import", path],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (2, f"{OUT_OF_MEMORY}\n")
