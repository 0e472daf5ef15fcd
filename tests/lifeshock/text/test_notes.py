"""A note shows where its weight says, in the words of its reader, and merges with its kind."""

import re
from dataclasses import replace

import numpy as np
import pytest

from core.notes import Note
from data.library.entries import entry_of
from data.library.folder import Library
from lifeshock import briefing
from lifeshock.text.notes import in_words, worded
from tests.made import page_text
from tools import synthetic

LAND = synthetic.population("XAA", years=np.arange(2000, 2023))
WEIGHED = [
    Note("limited", "It holds only the islands.", "warning"),
    Note("spread", "Unknown ages are spread."),
    Note("sheet", "The second sheet was read.", "housekeeping"),
    Note("odd", "The year 2001 is odd.", years=[2001]),
]


@pytest.fixture
def stored(home):
    library = Library(home / "library")
    older = synthetic.population("XAA", 3, years=LAND.years[:5])
    library.add(
        entry_of("older", "library", [replace(older, source=replace(older.source, key="b"))])
    )
    library.add(
        entry_of("newer", "library", [replace(LAND, source=replace(LAND.source, notes=WEIGHED))])
    )


@pytest.mark.usefixtures("stored")
def test_each_weight_has_its_place_at_every_front_door(lifeshock, client):
    record = lifeshock.json("shock", "--country=XAA")
    assert (record["doubts"], record["warnings"]) == ([], ["It holds only the islands."])
    assert record["notes"][:2] == ["It holds only the islands.", "Unknown ages are spread."]
    printed = lifeshock("shock", "--country=XAA")
    assert printed.splitlines()[1] == "It holds only the islands."
    page = page_text(client, "country=XAA")
    assert page.index("only the islands") < page.index("data-chart") < page.index("ages are spread")
    made = briefing(country="XAA")
    assert made.cautions == ["It holds only the islands."]
    assert "Unknown ages are spread." in made.notes
    for said in (str(record), printed, page, " ".join(made.texts())):
        assert "second sheet" not in said
    assert "2001 is odd" not in printed
    assert "2001 is odd" in lifeshock("shock", "--country=XAA", "--shock=2002")


@pytest.mark.usefixtures("stored")
def test_a_flag_for_the_command_a_control_for_the_page_and_neither_in_a_briefing(lifeshock, client):
    assert "to use older, give --country older:XAA." in lifeshock("shock", "--country=XAA")
    page = page_text(client, "country=XAA&open=options")
    assert "To use the entry older, choose it under “Source”" in page
    assert "--country" not in page
    assert '"value": "older:XAA"' in page
    assert "older" not in " ".join(briefing(country="XAA").texts())


@pytest.mark.parametrize(
    "keys",
    [
        {"country": "USA"},
        {"country": "USA", "baseline": "2018-2020"},
        {"country": "DNK", "shock": 1996, "baseline": 1999},
        {"country": "PRI", "shock": 2018, "baseline": 2017},
        {"country": "PRI", "shock": 2017},
        {"country": "ECU", "against": "USA"},
    ],
)
def test_a_briefing_tells_nobody_to_run_or_choose_anything(home, keys):
    said = " ".join(briefing(**keys).texts())
    assert re.findall(r"`|--\w|lifeshock |[Cc]hoose |Data tab|\b[Ss]et the|Fetch", said) == []


def test_hundreds_of_one_kind_are_one_sentence():
    many = [Note("sum", f"Cause {n} does not add up.", subject=f"cause {n}") for n in range(400)]
    (said,) = worded(many, "command", "remark")
    assert said.startswith("Cause 0 does not add up. The like holds for cause 1, cause 2,")
    assert said.endswith("cause 8 and 391 more.")
    twice = [many[0], many[0].changed(text="Nor in 2020."), many[1]]
    assert worded(twice, "page", "remark")[0].endswith("The like holds for cause 1.")


def test_plain_texts_never_merge_and_doubts_come_first():
    notes = [*map(Note.of, "ABC"), Note("cell", "D", "doubt", cell="a.csv, B2")]
    assert worded(notes, "page", "doubt", "remark") == ["D See a.csv, B2.", "A", "B", "C"]
    assert in_words(notes[-1], "briefing") == "D"
