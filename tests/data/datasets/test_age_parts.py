"""Files that each hold some ages are joined, and a part is not taken for the whole."""

import numpy as np
import pytest

from core.errors import LifeshockError
from data.loading import load
from tests import made
from tools.reference import DATA

AGES = {"0-64": 10, "65-84": 40, "85+": 50}
WEEKS = made.days(60, step=7)


def weekly(age, sex="female", weeks=WEEKS, headings=("week ending", "age", "sex", "deaths")):
    rows = [
        {"week ending": day, "age": age, "sex": sex, "deaths": AGES[age] + at % 2}
        for at, day in enumerate(weeks)
    ]
    return made.text([[row[name] for name in headings] for row in rows], headings)


def files(ages=AGES, sexes=("female", "male")):
    return {f"{sex} {age}.csv": weekly(age, sex) for age in ages for sex in sexes}


def annual(labels):
    return made.text([row for row in made.rows() if row[2] in labels])


def test_series_by_age_and_sex_are_joined():
    (series,) = made.read_all(files())
    assert series.ages.tolist() == [0, 65, 85]
    assert series.of("both")[0].tolist() == [20, 80, 100]


def test_the_age_may_stand_in_the_name_alone():
    headings = ("week ending", "deaths")
    (series,) = made.read_all({f"deaths_{a}.csv": weekly(a, headings=headings) for a in AGES})
    assert series.of("both")[0].tolist() == [10, 40, 50]


@pytest.mark.parametrize("names", [("a 0-39.csv", "a 40+.csv"), ("early.csv", "late.csv")])
def test_annual_tables_are_joined(names):
    texts = annual(made.LABELS[:9]), annual(made.LABELS[9:])
    (table,) = made.read_all(dict(zip(names, texts, strict=True)))
    assert made.mul(table) == pytest.approx(made.mul(made.read(annual(made.LABELS))))


def test_a_missing_age_is_named():
    with pytest.raises(LifeshockError, match="no age group starts at 65"):
        made.read_all(files(["0-64", "85+"]))


def test_a_sex_that_lacks_an_age_is_left_out():
    (series,) = made.read_all({n: text for n, text in files().items() if n != "male 85+.csv"})
    assert series.sexes == ("female",)
    assert [note.weight for note in series.source.notes if note.kind == "ages missing"] == [
        "warning"
    ]


def test_a_year_that_lacks_an_age_is_left_out():
    (series,) = made.read_all(
        files(sexes=["female"]) | {"female 85+.csv": weekly("85+", weeks=WEEKS[:53])}
    )
    assert series.years.tolist() == [2019, 2020]
    assert np.isfinite(series.of("female")).all()


def test_files_that_disagree_are_refused():
    other = {"female 85+ 2.csv": weekly("85+").replace(",50", ",55")}
    with pytest.raises(LifeshockError, match=r"female 85\+.csv gives another figure"):
        made.read_all(files() | other)


def test_the_total_of_the_old_is_not_all_deaths():
    counts = {"65-84": 40, "85+": 50, "Total": 90}
    rows = [[day, age, count] for day in WEEKS for age, count in counts.items()]
    (doubt,) = made.read(made.text(rows, ["week ending", "age", "deaths"])).source.doubts
    assert "ages from 65 only" in doubt


@pytest.mark.reference
def test_spain_s_regions_by_week():
    found = {series.place.name: series for series in load(DATA / "regions/spain-weekly")}
    assert len(found) == 19
    assert {(s.place.parent, s.step, len(s.ages), len(s.sexes)) for s in found.values()} == {
        ("ESP", "week", 19, 3)
    }
    assert found["ES3"].of("male")[:3, 0].tolist() == [3, 1, 3]


def test_a_total_that_differs_is_quoted_where_it_differs_most():
    def notes(totals):
        rows = [
            [day, age, totals.get(at, 100) if age == "total" else AGES[age]]
            for at, day in enumerate(WEEKS)
            for age in (*AGES, "total")
        ]
        (series,) = made.read_all({"a.csv": made.text(rows, ("week ending", "age", "deaths"))})
        return [note for note in series.source.notes if "the total says" in note]

    assert notes({}) == []
    (note,) = notes({3: 104, 9: 110})
    assert "For 4 March 2020 the ages sum to 100, but the total says 110." in note
