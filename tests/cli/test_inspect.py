"""`inspect` gives the same figures at every front door, and stores nothing."""

import csv
import io

import pytest

import lifeshock as package
from data.files import inputs
from tests import made

TABLE = made.text(made.rows())
RIVALS = made.text(
    [[*row, basis] for row in made.rows() for basis in ("final", "first count")],
    [*made.HEADINGS, "basis"],
)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="land.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def test_all_front_doors_agree(lifeshock, client, saved, home):
    path = saved(TABLE)
    record = lifeshock.json("inspect", path, "--place", "Sweden")
    assert len(record["rows"]) == 2 * len(made.rows())
    assert {
        "place": "Sweden",
        "measure": "deaths",
        "cause": "all",
        "year": 2019,
        "start": None,
        "end": None,
        "sex": "female",
        "age": 1,
        "value": made.rows()[1][3],
    } in record["rows"]
    assert package.inspect(path, place="Sweden").to_dict() == record
    sent = {"file": (io.BytesIO(TABLE.encode()), "land.csv"), "place": "Sweden"}
    assert client.post("/api/v1/inspect", data=sent).json == record
    text = lifeshock("inspect", path, "--place", "Sweden", "--format", "csv")
    expected = [{k: "" if v is None else str(v) for k, v in row.items()} for row in record["rows"]]
    assert list(csv.DictReader(io.StringIO(text))) == expected
    assert not list(home.rglob("*.sqlite"))


def test_people_see_roles_totals_and_the_cell_in_doubt(lifeshock, saved):
    rows = made.rows()
    rows[-40][3] = 9999
    shown = " ".join(lifeshock("inspect", saved(made.text(rows))).split())
    assert shown.startswith("176 figures were read: deaths and population for land.")
    assert "column C age age 0 | 1-4 | 5-9" in shown
    assert f"{sum(row[3] for row in rows if row[0] == 2020):,} in 2020" in shown
    assert "Warning: In 2020 there are 9,999 deaths" in shown
    assert f"See land.csv, cell D{len(rows) - 38}." in shown


def test_a_file_without_a_place_shares_that_of_its_partner(saved):
    deaths = saved(made.text([row[:4] for row in made.rows()], made.HEADINGS[:4]))
    people = made.text([[*r[:3], r[4]] for r in made.rows()], [*made.HEADINGS[:3], "population"])
    result = package.inspect([deaths, saved(people, "people.csv")])
    assert set(result.to_frame()["place"]) == {"land"}
    assert result.chart().title.startswith("land: ")


def test_a_refusal_names_the_option(lifeshock, client, saved):
    path = saved(RIVALS)
    assert "--where basis=final" in lifeshock.refusal("inspect", path)
    with pytest.raises(package.LifeshockError, match="--where basis=final"):
        package.inspect(path)
    assert len(package.inspect(path, where={"basis": "final"}).rows) == 2 * len(made.rows())
    assert "No file arrived" in client.post("/api/v1/inspect").json["error"]


def test_standard_input(lifeshock, monkeypatch):
    weeks = b"week,deaths\n2020-W14,1400\n2020-W15,700\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(weeks)))
    inputs._piped.cache_clear()
    row = lifeshock.json("inspect", "-")["rows"][-1]
    inputs._piped.cache_clear()
    assert (row["start"], row["end"], row["value"]) == ("2020-04-06", "2020-04-12", 700)
