"""Several entries, several processes, several users, and damage."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from core import LifeshockError
from data.library.entries import entry_of
from data.library.folder import Library
from tests.made import LAND, rows, text
from tools.harness import ROOT


@pytest.fixture
def library(home):
    return Library(home / "library")


@pytest.fixture
def table(tmp_path):
    def written(name, years=(2019, 2020)):
        (tmp_path / name).write_text(text(rows(years)))
        return tmp_path / name

    return written


def python(script, *arguments, **more):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.check_output(command, cwd=ROOT, env=environment, text=True, **more)


_AT_ONCE = """
import multiprocessing, sys, time
from pathlib import Path
from data.library import folder
from data.library.entries import entry_of
from tools.synthetic import population

write = folder.write_entry
folder.write_entry = lambda *given: time.sleep(0.05) or write(*given)  # widens any race

def work(seed):
    library, new = folder.Library(Path(sys.argv[1])), population(f"XA{seed}", seed)
    start.wait()
    library.add(entry_of("same", "library", [new]))
    kept = lambda old: [info.load() for info in old.contents] if old else []
    library.update("all", lambda old: entry_of("all", "library", [*kept(old), new]))

forking = multiprocessing.get_context("fork")
start = forking.Barrier(6)
processes = [forking.Process(target=work, args=[seed]) for seed in range(6)]
[process.start() for process in processes]
[process.join() for process in processes]
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_six_processes_at_once_lose_nothing(library):
    python(_AT_ONCE, library.folder)
    entries, problems = library.scan()
    assert (problems, library.damage()) == ([], {})
    assert sorted(len(entry.contents) for entry in entries) == [1] * 6 + [6]


_AS_ANOTHER_USER = """
import encodings.idna, filelock, os, sys
from pathlib import Path
from data.library.entries import entry_of
from data.library.folder import Library
from tools.synthetic import population

os.chdir(sys.argv[1])
entry, library = entry_of("new", "library", [population("XAB")]), Library(Path("library"))
library.add(entry)
if os.getuid() == 0:
    os.chmod(".", 0o755)
    for path in (library.folder, *library.folder.iterdir()):
        os.chown(path, 65534, -1)
    os.setuid(65534)
for folder, file in ((0o000, 0o600), (0o400, 0o600), (0o500, 0o000)):
    os.chmod("library/new.sqlite", file)
    os.chmod("library", folder)
    print(*library.scan()[1])
    os.chmod("library", 0o700)
os.chmod("library", 0o500)
try:
    library.add(entry)
except ValueError as error:
    print(error)
os.chmod("library", 0o700)
"""


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="needs POSIX permissions")
def test_denied_permission_is_called_that(tmp_path):
    said = python(_AS_ANOTHER_USER, tmp_path).splitlines()
    assert [line.split(" cannot")[0] for line in said] == [
        "The library",
        "The entry new",
        "The entry new",
        "Nothing was changed, because library",
    ]
    assert all("permission is denied" in line for line in said)


def damage(path, how):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute(how) if how else path.write_bytes(b"junk")


DAMAGE = ["UPDATE entry SET manifest = '{}'", "UPDATE dataset SET content = x'789c030000000001'"]


@pytest.mark.parametrize("how", [*DAMAGE, "DELETE FROM dataset", None])
def test_a_damaged_entry_is_named_listed_and_mended(lifeshock, library, table, how):
    lifeshock("import", table("mine.csv"), "--place=Testland")
    damage(library.folder / "mine.sqlite", how)
    assert "The entry mine is damaged" in lifeshock.refusal("shock", "--country=Testland")
    assert "The entry mine is damaged" in lifeshock.json("list")["problems"][0]
    assert "Stored mine:" in lifeshock("import", table("mine.csv"), "--place=Testland")
    assert lifeshock.json("list")["problems"] == []
    assert [entry.id for entry in library.scan()[0]] == ["mine"]


@pytest.mark.parametrize("how", DAMAGE)
def test_it_is_found_by_its_checksum_under_another_name(library, how):
    library.add(entry_of("first", "library", [LAND]))
    damage(library.folder / "first.sqlite", how)
    assert library.add(entry_of("second", "library", [LAND])).id == "first"
    assert (library.scan()[1], library.damage()) == ([], {})


def test_a_newer_version_s_entry_is_never_replaced(library):
    library.add(entry_of("one", "library", [LAND]))
    damage(library.folder / "one.sqlite", "PRAGMA user_version = 99")
    assert library.add(entry_of("one", "library", [LAND])).id != "one"
    with pytest.raises(LifeshockError, match="newer Lifeshock"):
        library.update("one", lambda old: entry_of("one", "library", [LAND]))


def test_a_population_alone_is_never_an_answer_for_the_usa(lifeshock, tmp_path):
    path = tmp_path / "people.csv"
    path.write_text(text([r[:3] + r[4:] for r in rows()], ["year", "sex", "age", "population"]))
    for place in ("Testland", "USA"):
        said = lifeshock.refusal("shock", "--data", path, "--place", place)
        assert "but no deaths: give the file of deaths too." in said


def test_data_that_do_not_hold_the_chosen_place_are_pointed_out(lifeshock, table):
    given = ("shock", "--data", table("mine.csv"))
    assert "data given" not in lifeshock(*given)
    said = "The data given hold mine, not Denmark. If they are about Denmark, say so with --place."
    assert said in lifeshock.json(*given, "--country=Denmark")["notes"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_that_is_not_utf_8(lifeshock, table):
    path = table(os.fsdecode(b"d\xf6d.csv"))
    assert lifeshock("import", path).startswith("Stored dod: död.")
    assert "dod,library,död" in lifeshock("list", "--format=csv")
    said = lifeshock.refusal("import", path, "--place", os.fsdecode(b"V\xe4xj\xf6"))
    assert said.startswith("--place is not UTF-8 text")


def test_the_list_as_csv_has_its_years(lifeshock):
    assert ",1974–2012," in lifeshock("list", "--format=csv")


_ON_A_FULL_DISK = """
import resource, sys
from pathlib import Path
from data.library.entries import entry_of
from data.library.folder import Library
from tools.synthetic import population

resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
try:
    Library(Path(sys.argv[1])).add(entry_of("one", "library", [population("XAB")]), overwrite=True)
except ValueError as error:
    print(error)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_full_disk_leaves_the_old_entry_and_no_litter(library):
    old = library.add(entry_of("one", "library", [LAND]))
    said = python(_ON_A_FULL_DISK, library.folder)
    assert all(words in said for words in ("Nothing was changed", "free some space"))
    assert [entry.checksum for entry in library.scan()[0]] == [old.checksum]
    assert {path.name for path in library.folder.iterdir()} <= {"one.sqlite", ".lock"}
