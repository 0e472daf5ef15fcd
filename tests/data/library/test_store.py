import os
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from core import LifeshockError
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import SAMPLE_PATH, Library, sample
from tests.made import LAND, MUL, page_text, rows, text
from tools import synthetic
from tools.harness import ROOT


@pytest.fixture
def library(home):
    return Library(home / "library")


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "my table.csv"
    path.write_text(text(rows()))
    return path


def test_import_list_and_remove(lifeshock, table):
    assert "Stored my-table" in lifeshock("import", table, "--place", "Testland")
    row = lifeshock.json("list")["rows"][0]
    assert (row["id"], row["origin"], row["years"]) == ("my-table", "library", "2019–2020")
    assert all(row[key] for key in ("source", "licence", "added", "checksum"))
    assert lifeshock.json("shock", "--country", "testland")["mul"] == pytest.approx(MUL)
    lifeshock("remove", "my-table")
    assert "no entry 'my-table'" in lifeshock.refusal("remove", "my-table")


def test_an_import_can_carry_its_own_credit(lifeshock, table):
    lifeshock("import", table, "--source=The Office", "--licence=CC0", "--citation=Office (2021)")
    found = lifeshock.json("shock", "--country", "my table")
    assert [found[k] for k in ("source", "licence", "citation")] == [
        "The Office",
        "CC0",
        "Office (2021)",
    ]


def test_deaths_alone_are_not_stored(lifeshock, table, library):
    table.write_text(text([row[:4] for row in rows()], ["year", "sex", "age", "deaths"]))
    assert "deaths but no exposures" in lifeshock.refusal("import", table)
    assert library.scan() == ([], [])


def test_other_data_under_the_same_name_replace_nothing(library):
    for made in (LAND, LAND, synthetic.population("XAB")):
        library.add(entry_of("same", "library", [made]))
    assert len(library.scan()[0]) == 2


def test_data_wins_over_the_library_and_that_over_the_sample(lifeshock, table):
    lifeshock("import", table, "--place=USA")
    assert lifeshock.json("shock", "--country=usa")["mul"] == pytest.approx(MUL)
    assert lifeshock.json("shock", "--country=sample:USA")["mul"] > 2
    other = table.with_name("other.csv")
    other.write_text(text(rows()))
    assert lifeshock.json("shock", "--data", other, "--place=USA")["source"] == "other.csv"


def test_a_running_dashboard_sees_a_new_entry(client, library):
    assert "Land XAA" not in page_text(client, "tab=compare")
    library.add(entry_of("new", "library", [LAND]))
    assert "Land XAA" in page_text(client, "tab=compare")


@pytest.mark.parametrize("damage", ["UPDATE entry SET manifest = '{}'", None])
def test_a_damaged_entry_is_reported_and_the_rest_open(library, damage):
    for name in ("good", "bad"):
        library.add(entry_of(name, "library", [LAND]))
    path = library.folder / "bad.sqlite"
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute(damage) if damage else path.write_bytes(b"junk")
    entries, (problem,) = library.scan()
    assert [entry.id for entry in entries] == ["good"]
    assert "The entry bad" in problem


def test_damaged_numbers_are_caught_by_their_checksum(library):
    library.add(entry_of("bad", "library", [LAND]))
    with closing(sqlite3.connect(library.folder / "bad.sqlite", isolation_level=None)) as database:
        database.execute("UPDATE dataset SET content = x'789c030000000001'")
    with pytest.raises(LifeshockError, match="is damaged"):
        library.scan()[0][0].contents[0].load()


def test_writers_at_once_leave_a_whole_entry(library):
    made = [entry_of("one", "library", [synthetic.population("XAA", seed)]) for seed in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda entry: Library(library.folder).add(entry, overwrite=True), made))
    (entry,), problems = library.scan()
    assert not problems
    assert entry.checksum in {other.checksum for other in made}


_KILLED_AT_EVERY_LINE = """
import os, signal, sys
from pathlib import Path
from data.library.entries import entry_of
from data.library.folder import Library
from tools.synthetic import population

library = Library(Path(sys.argv[1]))
old, new = (entry_of("one", "library", [population(c, n) for c in ("A", "B")]) for n in (1, 2))
for stop in range(1, 10_000):
    library.add(old, overwrite=True)
    if not (child := os.fork()):
        def trace(frame, event, argument):
            global stop
            if frame.f_code.co_name in ("add", "write_entry", "serialized", "manifest"):
                stop -= 1
                if not stop:
                    os.kill(os.getpid(), signal.SIGKILL)
                return trace
        sys.settrace(trace)
        library.add(new, overwrite=True)
        os._exit(0)
    killed = os.waitpid(child, 0)[1]
    (entry,), problems = Library(library.folder).scan()
    assert not problems and all(info.load() for info in entry.contents)
    print({old.checksum: "old", new.checksum: "new"}[entry.checksum], flush=True)
    for leftover in library.folder.glob(".*"):
        leftover.unlink()
    if not killed:
        break
"""


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs fork and SIGKILL")
def test_an_import_killed_at_any_line_leaves_the_old_entry_or_the_new(library):
    command = [sys.executable, "-c", _KILLED_AT_EVERY_LINE, library.folder]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    states = subprocess.check_output(command, cwd=ROOT, env=environment, text=True).split()
    assert states.count("old") > 30
    assert states == sorted(states, reverse=True)
    assert states[-1] == "new"


def test_the_sample_is_small_and_credited():
    assert SAMPLE_PATH.stat().st_size < 2_000_000
    assert all(i.source.licence and i.source.citation for i in sample().contents)
    assert Catalog([sample()]).find("USA").annual[0].info.source.modelled
