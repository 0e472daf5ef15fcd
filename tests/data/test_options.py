import pytest

from data.files.inputs import InputFile
from data.options import question
from tests import made


@pytest.fixture
def files(tmp_path):
    for name in ("north.csv", "south.csv"):
        (tmp_path / name).write_text(made.text(made.rows()))
    return [tmp_path / "north.csv", tmp_path / "south.csv"]


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        (["north.csv:Norway", "south.csv:Malta"], ["Norway", "Malta"]),
        (["south.csv:Malta", "Zone 1: hills"], ["Zone 1: hills", "Malta"]),
    ],
)
def test_each_file_may_have_its_own_place(lifeshock, files, places, expected):
    flags = [word for place in places for word in ("--place", place)]
    contents = lifeshock.json("inspect", *files, *flags)["contents"]
    assert list(dict.fromkeys(row["place"] for row in contents)) == expected


def test_a_place_for_a_misspelt_file_is_refused(lifeshock, files):
    said = lifeshock.refusal("inspect", *files, "--place", "nort.csv:Norway")
    assert "No file is called 'nort.csv'" in said


def test_a_question_keeps_its_problem_apart_from_the_flags():
    file, adding = InputFile.of("t.csv", b""), [("column", "basis=sum")]
    asked = question(file, "they differ: choose", "where", ["basis=a b"], 3, otherwise=adding)
    assert asked.problem == "t.csv, row 3: they differ: choose."
    assert str(asked).endswith('choose (--where "basis=a b", or --column basis=sum).')
