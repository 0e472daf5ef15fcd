"""A reading's notes, as each front door words them."""

import json
import re

import pytest

from components import draft
from components.saving import Prospects
from data.uploads import Uploads
from lifeshock.results.tables import ResultTable
from lifeshock.text.reading_advice import READING_ADVICE
from tests import made
from tools.reference import DATA

TABLE = made.text(made.rows())


def shown(preview):
    return str(draft.panel(preview, ResultTable.of_records([]), Prospects(), editable=True))


def preview_of(tmp_path, content):
    uploads = Uploads(tmp_path, "secret")
    uploads.add({"t.csv": content.encode()})
    return uploads.draft()


def test_the_command_names_the_flag_and_the_page_the_control(lifeshock, tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    page = shown(preview_of(tmp_path, TABLE))
    assert "read as mid-year. For 1 January or 31 December, set “Population counted on”" in page
    for command in ("import", "inspect"):
        assert "--population-date" in lifeshock(command, tmp_path / "t.csv")


def test_advice_for_the_page_names_only_controls_that_it_has(client, tmp_path):
    texts = shown(preview_of(tmp_path, "unreadable")) + made.page_text(client, "tab=data")
    advice = " ".join(page for _, page in READING_ADVICE.values())
    assert "--" not in advice and "`" not in advice
    labels = re.findall("“(.*?)”", advice)
    assert len(labels) > 8
    assert [label for label in labels if label not in texts] == []


def test_a_doubt_marks_its_cell(tmp_path):
    rows = made.rows()
    rows[-40][3] = 9999
    preview = preview_of(tmp_path, made.text(rows))
    assert preview["doubts"][0]["cell"] == "t.csv, cell D50"
    assert "See t.csv, cell D50." in shown(preview)
    assert '["9999", "fault"]' in json.dumps(preview["previews"])


def test_places_that_are_left_out_merge_but_inspect_lists_each(lifeshock, tmp_path):
    rows = [["Whole", *row] for row in made.rows()]
    rows += [[f"Part {letter}", *row] for letter in "ABCD" for row in made.rows() if row[2] != "0"]
    path = tmp_path / "t.csv"
    path.write_text(made.text(rows, ["region", *made.HEADINGS]))
    said = lifeshock("import", path)
    assert said.count("is left out") == 1
    assert "The like holds for Part B, Part C and Part D." in said
    assert len(lifeshock.json("inspect", path)["left_out"]) == 4
    notes = lifeshock.json("shock", "--data", path)["notes"]
    assert sum("is left out" in note for note in notes) == 1


@pytest.mark.reference
@pytest.mark.parametrize(
    ("pattern", "words"),
    [("wonder_hispanic*", "limited to this group: Hispanic"), ("nchs*", "are provisional")],
)
def test_what_would_make_a_headline_misread_is_a_warning(lifeshock, pattern, words):
    said = lifeshock("import", *DATA.glob(f"causes/{pattern}")).splitlines()
    assert [line.split(":")[0] for line in said if words in line] == ["Warning"]


def test_the_preview_counts_the_figures_that_are_set_aside(tmp_path):
    rows = [[*row, 1.5 + row[3] % 7] for row in made.rows()]
    page = shown(preview_of(tmp_path, made.text(rows, [*made.HEADINGS, "percent"])))
    assert "176 are read. Set aside are 88" in page[page.index("Not used") : page.index("'Notes'")]
