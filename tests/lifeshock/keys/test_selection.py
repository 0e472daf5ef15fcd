"""A key that an analysis does not use is passed over with a note, and changes nothing."""

import pytest

from data.library.entries import entry_of
from data.library.folder import Library
from lifeshock.analyses import ANALYSES
from tests.made import LAND
from tools import synthetic

OTHER_VALUES = {
    "against": "USA",
    "against_sex": "female",
    "rule": "conservative",
    "standard": "us",
    "window": "14",
    "epsilon": "0.2",
}


@pytest.mark.parametrize("name", ANALYSES)
def test_unused_keys_change_nothing_and_are_named(client, home, name):
    unused = {key: text for key, text in OTHER_VALUES.items() if key not in ANALYSES[name].keys}
    selection = {"country": "DNK", "shock": "1996"}
    if name == "causes":  # the sample has none
        Library(home / "library").add(entry_of("land", "library", [LAND, synthetic.causes(LAND)]))
        selection = {"country": "XAA"}
    plain = client.get(f"/api/v1/{name}", query_string=selection).json
    found = client.get(f"/api/v1/{name}", query_string=selection | unused).json
    assert found | {"notes": []} == plain | {"notes": []}
    (note,) = [note for note in found["notes"] if "passed over" in note]
    assert [key for key in unused if key not in note] == []


def test_the_help_lists_only_the_keys_in_use(lifeshock):
    assert "--against-sex" in lifeshock("shock", "--help")
    assert "--against-sex" not in lifeshock("compare", "--help")
