import sqlite3
from contextlib import closing
from dataclasses import fields, make_dataclass, replace
from datetime import date
from pathlib import Path
from shutil import copytree

import numpy as np
import pytest

from core import LifeshockError
from core.causes.table import Cause, CauseTable
from core.dated.series import Series
from core.mortality.open_group import OldestDeaths
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place, Source
from data.library import format_2
from data.library.entries import entry_of
from data.library.folder import SAMPLE_PATH, Library, sample
from data.library.format_2 import manifest, serialized
from data.uploads import Uploads
from tests import made

FROZEN = Path(__file__).parents[1] / "format-2"
"""Written once from `invented()`. Never make it again."""

MARCH = date(2020, 3, 1), date(2020, 3, 31)
PLACE = Place("Frozenland", "FRZ", parent="NOR")
SOURCE = Source(
    "invented",
    "Invented",
    "CC0",
    "Nobody (2026)",
    modelled=True,
    notes=(
        Note("thaw", "March is odd.", "warning", dates=MARCH, share=0.25, count=np.int64(3)),
        Note("frost", "It is cold.", subject="the north", remedy="Wear a hat."),
        Note("sweeping", "The snow was swept.", "housekeeping"),
    ),
    doubts=(Note("jump", "1990 jumps.", "doubt", years=[1990], lasting=True, cell="a, cell B2"),),
    checked=True,
)


def invented():
    ages, years = np.array([0, 1, 80]), np.array([2019, 2020])
    women = np.array([[30.0, 200, 900], [30, 260, 1100]])
    deaths = {"female": women, "male": 2 * women}
    people = dict.fromkeys(deaths, np.array([[5000.0, 300_000, 20_000]] * 2))
    halves = {sex: np.repeat(table[:, -1:] / 2, 2, axis=1) for sex, table in deaths.items()}
    oldest, rates = OldestDeaths(np.array([80, 90]), halves), {"female": women / people["female"]}
    edges = np.datetime64("2020-03-02") + np.arange(0, 28, 7)
    weeks = {"both": np.array([[40], [np.nan], [60]])}
    causes = Cause("Cancer", "C00-C97"), Cause("Unknown", "R00-R99", ill_defined=True)
    parts = {sex: np.stack([table * 0.75, table * 0.25], axis=1) for sex, table in deaths.items()}
    return [
        Population(PLACE, SOURCE, ages, years, deaths, people, rates, oldest),
        Series(
            PLACE, SOURCE, "all", "week", edges, weeks, ages[:1], np.full(3, 35.0), 650_000.0, True
        ),
        CauseTable(PLACE, SOURCE, ages, years, causes, parts, deaths),
    ]


def plain(item):
    if isinstance(item, Population | Series | CauseTable | OldestDeaths):
        return {field.name: plain(getattr(item, field.name)) for field in fields(item)}
    return item


@pytest.fixture
def library(home):
    return Library(home / "library")


def test_format_2_opens_whole(lifeshock, library):
    copytree(FROZEN, library.folder)
    (entry,) = library.scan()[0]
    for info, dataset in zip(entry.contents, invented(), strict=True):
        np.testing.assert_equal(plain(info.load()), plain(dataset))
        assert (info.place, info.source, info.years[-1]) == (PLACE, SOURCE, 2020)
    assert lifeshock.json("shock", "--country=Frozenland")["deaths"] == 4170


def test_the_same_bytes_are_still_written():
    assert entry_of("a", "data", invented()).checksum == Library(FROZEN).scan()[0][0].checksum


def test_the_sample_is_in_this_format():
    with closing(sqlite3.connect(f"{SAMPLE_PATH.as_uri()}?mode=ro", uri=True)) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (format_2.FORMAT,)
    assert [note.kind for i in sample().contents for note in i.source.notes] == ["reconstructed"]


def test_the_bytes_depend_on_no_order():
    def written(turn):
        note = Note("frost", "It is cold.", **dict(turn([("a", 1), ("b", 2)])))
        table = invented()[0]
        table = replace(
            table, deaths=dict(turn(table.deaths.items())), source=replace(SOURCE, notes=(note,))
        )
        contents = entry_of("a", "data", [table]).contents
        return serialized(table), manifest("", dict(turn([("x", "1"), ("y", "2")])), contents)

    assert written(list) == written(reversed)


@pytest.mark.parametrize(
    "name", ["Place", "Source", "Cause", "Population", "Series", "CauseTable", "DatasetInfo"]
)
def test_a_new_field_in_memory_changes_neither_bytes_nor_opening(monkeypatch, name):
    (before,) = Library(FROZEN).scan()[0]
    stored = [serialized(info.load()) for info in before.contents]
    base = getattr(format_2, name)
    wider = make_dataclass(name, [("novel", str, "new")], bases=(base,), frozen=True, eq=False)
    monkeypatch.setattr(format_2, name, wider)
    (after,) = Library(FROZEN).scan()[0]
    datasets = [info.load() for info in after.contents]
    opened = [
        *after.contents,
        *datasets,
        datasets[0].place,
        datasets[0].source,
        *datasets[2].causes,
    ]
    assert any(isinstance(item, wider) for item in opened)
    assert list(map(serialized, datasets)) == stored
    assert manifest("", {}, after.contents) == manifest("", {}, before.contents)


def from_the_future(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    with closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA user_version = 3; CREATE TABLE unheard_of (thing BLOB);")
    return path.read_bytes()


def test_a_newer_entry_says_so_at_every_front_door(lifeshock, client, library):
    from_the_future(library.folder / "next.sqlite")
    said = "The entry next was saved by a newer Lifeshock: upgrade to open it."
    assert lifeshock.json("list")["problems"] == [said]
    assert said in lifeshock.refusal("shock", "--country=Nextland")
    assert said in client.get("/api/v1/shock?country=Nextland").text
    assert said in made.page_text(client, "tab=data")


def test_a_newer_entry_is_never_written_over(library):
    path, entry = library.folder / "next.sqlite", entry_of("next", "library", invented())
    before = from_the_future(path)
    assert library.add(entry).id != "next"
    with pytest.raises(LifeshockError, match="newer Lifeshock"):
        library.add(entry, overwrite=True)
    with pytest.raises(LifeshockError, match="newer Lifeshock"):
        library.update("next", lambda old: entry)
    assert path.read_bytes() == before


def test_an_entry_that_a_newer_version_replaces_while_it_is_open_says_so(library):
    library.add(entry_of("next", "library", invented()))
    (entry,) = library.scan()[0]
    from_the_future(library.folder / "next.sqlite")
    with pytest.raises(LifeshockError, match="newer Lifeshock"):
        entry.contents[0].load()


def test_a_newer_draft_says_so_and_stays(tmp_path):
    uploads = Uploads(tmp_path, "secret")
    uploads.add({"t.csv": made.text(made.rows()).encode()})
    (path,) = tmp_path.rglob("entry")
    before = from_the_future(path)
    for act in (uploads.keep, lambda: uploads.answer("place", "Testland")):
        with pytest.raises(LifeshockError, match="newer Lifeshock"):
            act()
    assert path.read_bytes() == before
