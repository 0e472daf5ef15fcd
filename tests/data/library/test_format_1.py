import json
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path
from shutil import copytree

import numpy as np
import pytest

from data.library import format_1
from data.library.folder import Library
from data.library.format_2 import note_from
from lifeshock.text.notes import worded

FROZEN = Path(__file__).parents[1]


@pytest.fixture
def library(home):
    return Library(home / "library")


def test_format_1_opens_whole(lifeshock, home):
    """Written by version 1.0.0 from invented figures. Never make it again."""
    copytree(FROZEN / "format-1", home / "library")
    annual, weekly = Library(home / "library").scan()[0][0].contents
    assert annual.load().deaths["male"].tolist() == [[30, 200, 900], [30, 260, 1100]]
    assert annual.load().exposure["female"].tolist() == [[5000, 300_000, 20_000]] * 2
    assert (annual.source.licence, annual.source.notes) == ("CC0", ("Invented.",))
    assert weekly.load().of("both")[:, 0] == pytest.approx([40, np.nan, 60], nan_ok=True)
    assert weekly.load().expected.tolist() == [35, 35, 35]
    assert lifeshock.json("shock", "--country=Oldland")["deaths"] == 2780
    assert lifeshock.json("rolling", "--country=Oldland", "--payll=12")[
        "peak_mul"
    ] == pytest.approx(5)


def test_a_kept_upload_with_the_checksum_of_another_order_opens_whole(lifeshock, home):
    """Saved from the page by version 1.1.0, men first, with invented figures. Never remake it."""
    copytree(FROZEN / "format-1-kept", home / "library")
    (info,) = Library(home / "library").scan()[0][0].contents
    assert info.load().deaths["male"].tolist() == [[60, 400, 1800], [60, 520, 2200]]
    assert info.load().deaths["female"].tolist() == [[30, 200, 900], [30, 260, 1100]]
    assert lifeshock.json("shock", "--country=Keptland")["deaths"] == 4170
    assert lifeshock.json("list")["problems"] == []


def test_one_changed_figure_in_such_an_entry_is_still_caught(library):
    copytree(FROZEN / "format-1-kept", library.folder)
    with closing(sqlite3.connect(library.folder / "keptland.sqlite")) as database, database:
        content = zlib.decompress(database.execute("SELECT content FROM dataset").fetchone()[0])
        changed = content.replace(np.float64(2200).tobytes(), np.float64(2201).tobytes())
        database.execute("UPDATE dataset SET content = ?", [zlib.compress(changed)])
    assert "is damaged" in library.damage()["keptland"]


def test_a_draft_of_the_first_release_that_the_second_kept_opens_whole(lifeshock, library):
    """Uploaded in 1.0.0 and saved by 1.1.0, with invented figures. Never remake it."""
    copytree(FROZEN / "format-1-carried", library.folder)
    assert library.damage() == {}
    assert lifeshock.json("shock", "--country=Carriedland")["deaths"] == 4170


def test_opening_leaves_the_file_as_it_is_and_checks_its_table(lifeshock, library):
    copytree(FROZEN / "format-1", library.folder)
    lifeshock("list")
    annual = library.scan()[0][0].contents[0]
    assert (annual.source.checked, annual.load().source.checked) == (False, True)
    now, then = (folder / "old.sqlite" for folder in (library.folder, FROZEN / "format-1"))
    assert now.read_bytes() == then.read_bytes()


@pytest.mark.parametrize("stored_as", ["carriedland", "carriedland-0a1b2c"])
def test_importing_the_same_figures_again_replaces_the_entry(
    lifeshock, library, tmp_path, stored_as
):
    copytree(FROZEN / "format-1-carried", library.folder)
    (library.folder / "carriedland.sqlite").rename(library.folder / f"{stored_as}.sqlite")
    lines = [
        f"{year},{sex},{age},{count * times},{people}"
        for year, deaths in ((2019, (30, 200, 900)), (2020, (30, 260, 1100)))
        for sex, times in (("male", 2), ("female", 1))
        for age, count, people in zip(
            ("0", "1-79", "80+"), deaths, (5000, 300000, 20000), strict=True
        )
    ]
    path, text = tmp_path / "Carriedland.csv", "\n".join(["year,sex,age,deaths,population", *lines])
    path.write_text(text)
    assert f"Stored {stored_as}:" in lifeshock("import", path)
    (entry,) = library.scan()[0]
    assert entry.contents[0].source.checked
    path.write_text(text.replace("1100", "1101"))
    lifeshock("import", path)
    assert len(library.scan()[0]) == 2


def migrated(notes=(), doubts=()):
    doubts = [{"text": text, "years": [2020], "lasting": False} for text in doubts]
    record = format_1.with_typed_notes({"source": {"notes": notes, "doubts": doubts}})
    source = json.loads(json.dumps(record))["source"]
    return ([note_from(note) for note in source[name]] for name in ("notes", "doubts"))


@pytest.mark.parametrize(
    ("statement", "joint", "advice"),
    [
        ("t.csv is read as deaths from all causes", "; ", "if not, set the cause."),
        ("In t.csv, sex M is read as male and V as female", "; ", "if not, say so with --value."),
        ("It is read as mid-year", ". ", "For 1 January or 31 December, set the population date."),
        ("The new column is used", "; ", "--counts cumulative takes the other."),
        (
            "Its title is 'Deaths: infants'",
            ": ",
            "if it does count them all, say so with --cause all.",
        ),
        ("Nothing says that it is a country", ". ", "If it is, add --place GEO."),
        ("It gives numbers", ": ", "load the WHO's file of country codes with it to name them."),
        ("The deaths from “flu” are left out", ". ", "t.csv: it is odd: keep one (--where)."),
    ],
)
def test_advice_is_kept_out_of_a_briefing(statement, joint, advice):
    notes, _ = migrated([statement + joint + advice])
    assert worded(notes, "briefing", "remark") == [f"{statement}."]
    assert worded(notes, "command", "remark")[0].lower() == f"{statement}. {advice}".lower()


def test_notes_that_differ_in_numbers_or_names_merge():
    texts = [f"“Cause {n}” has {n * 1000:,} deaths in 2019–2020." for n in range(400)]
    notes, _ = migrated([*texts, "The sample's own note."])
    merged, other = worded(notes, "page", "remark")
    assert merged.startswith(f"{texts[0]} The like holds for “Cause 1”, “Cause 2”")
    assert other == "The sample's own note."


def test_weights():
    group = "t.txt is limited to this group: Hispanic or Latino."
    part = "In May the COVID-19 deaths (9) exceed the deaths from all causes (7): check that."
    odd = "In 2020 there are 9,999 deaths."
    notes, (doubt,) = migrated([group, "Invented."], [part, f"{odd} See my t.csv, cell D7."])
    assert [(note, note.weight, note.years) for note in notes] == [
        (group, "warning", ()),
        ("Invented.", "remark", ()),
        (part, "warning", (2020,)),
    ]
    assert (doubt, doubt.weight, doubt.years) == (odd, "doubt", (2020,))
    assert doubt.cell == "my t.csv, cell D7"
