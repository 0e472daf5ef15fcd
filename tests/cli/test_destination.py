"""Outputs never destroy anything, and failures to write get a sentence."""

import subprocess
import sys
from pathlib import Path

import pytest

import cli
from tests.made import rows, text
from tools.harness import ROOT

FULL = Path("/dev/full")
needs_a_full_disk = pytest.mark.skipif(not FULL.exists(), reason="needs /dev/full")


@pytest.fixture
def table(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/t.csv").write_text(text(rows()))
    return tmp_path / "in/t.csv"


def command(*arguments, **streams):
    return subprocess.run([sys.executable, "-m", "cli", *arguments], cwd=ROOT, **streams)


@pytest.mark.parametrize("way", ["itself", "a link", "its folder"])
def test_an_output_that_is_an_input_is_refused(lifeshock, table, tmp_path, way):
    (tmp_path / "link.xlsx").symlink_to(table)
    data = table.parent if way == "its folder" else table
    output = tmp_path / "link.xlsx" if way == "a link" else table
    said = lifeshock.refusal("workbook", "--data", data, "--output", output)
    assert "is one of the inputs" in said
    assert table.read_text() == text(rows())


def test_a_dash_is_standard_output():
    assert command("workbook", "--output", "-", capture_output=True).stdout.startswith(b"PK")


@needs_a_full_disk
def test_a_full_disk_under_a_file_gets_a_sentence(lifeshock):
    assert "No space left" in lifeshock.refusal("workbook", "--output", FULL)


@needs_a_full_disk
def test_a_full_disk_under_standard_output_gets_a_sentence():
    with FULL.open("w") as full:
        done = command("trends", stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr


def test_ctrl_c_while_starting_is_no_traceback(monkeypatch, capsys):
    class Interrupting:
        def __getattr__(self, name):
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setitem(sys.modules, "cli.commands", Interrupting())
        cli.main()
    assert (stop.value.code, capsys.readouterr().err) == (130, "Stopped.\n")
