"""Files with one row for each death are counted, and nothing about a person is kept or shown."""

import json
import re
import sqlite3
import zlib
from collections import Counter
from contextlib import closing, suppress
from datetime import date, timedelta
from functools import cache

import numpy as np
import pytest

from core.errors import LifeshockError
from data.files.inputs import InputFile
from data.loading import read_files
from data.options import OpenQuestion, ReadOptions
from data.readback.preview import previewed
from tests import made

CODES = ["I21.9", "C349", "J18", "G30.9", "X59", "K70.3", "E11", "R99"]
COLUMNS = ("id", "surname", "date of birth", "date of death", "sex")
SECRETS = ("Zzyx", "7700123")


@cache
def people(count=1500, days=731):
    rng, found = np.random.default_rng(1), []
    for at in range(count):
        died = date(2019, 1, 1) + timedelta(int(rng.integers(days)))
        age = int(np.clip(100 - rng.gamma(2, 10), 0, 99))
        born = died - timedelta(int(age * 365.25) + int(rng.integers(3, 360)))
        found.append(
            {
                "id": f"7700123{at * 37:06}",
                "surname": f"Zzyx{at:04}son",
                "date of birth": born,
                "date of death": died,
                "registered": died + timedelta(3),
                "year": died.year,
                "month": died.month,
                "day": died.day,
                "age": age,
                "age group": "90+" if age >= 90 else f"{age // 10 * 10}-{age // 10 * 10 + 9}",
                "sex": "FM"[at % 2],
                "region": "Southvale" if at % 50 else "Northvale",
                "ICD-10": "U07.1" if died.year == 2020 and at % 9 == 0 else CODES[at % 8],
                "schooling": 10 + at % 7,
                "outcome": "Died" if at % 3 else "Recovered",
            }
        )
    return found


def register(*columns, rows=None, headings=None):
    return made.text([[row[c] for c in columns] for row in rows or people()], headings or columns)


def read(*columns, rows=None, headings=None, name="deaths.csv", **options):
    return made.read_all({name: register(*columns, rows=rows, headings=headings)}, **options)


def population():
    rows = [[year, sex, age, 500] for year, sex, age, *_ in made.rows()]
    return made.text(rows, ["year", "sex", "age", "population"])


def by_day(series):
    days = zip(series.edges.tolist(), series.of("both").sum(axis=-1), strict=False)
    return {day: count for day, count in days if count != 0}


def by_age(rows, edges):
    return np.histogram([row["age"] for row in rows], [*edges, 200])[0].tolist()


@pytest.mark.parametrize(
    "columns",
    [
        COLUMNS,
        ("date of death", "age"),
        ("surname", "registered", "date of death", "age group", "schooling"),
        ("id", "year", "month", "day", "sex", "age"),
    ],
)
def test_each_row_is_one_death_and_a_day_without_a_row_has_none(columns):
    (series,) = read(*columns)
    assert by_day(series) == Counter(row["date of death"] for row in people())
    assert series.of("both").sum(axis=0).tolist() == by_age(people(), series.ages)


@pytest.mark.parametrize("form", ["%d/%m/%y", "%d%m%Y"])
def test_dates_of_birth_and_death_are_told_apart_in_any_language(form):
    rows = [
        {"a": row["date of birth"].strftime(form), "b": row["date of death"].strftime(form)}
        for row in people()
    ]
    (series,) = read("a", "b", rows=rows, headings=["születés", "halál"])
    assert series.of("both").sum(axis=0).tolist() == by_age(people(), series.ages)


def test_a_small_region_has_all_the_days():
    found = {s.place.name: s for s in read("date of death", "age", "region", place="Testland")}
    totals = {name: series.of("both").sum() for name, series in found.items()}
    assert totals == {"Testland": 1500, "Southvale": 1470, "Northvale": 30}
    assert np.array_equal(found["Northvale"].edges, found["Testland"].edges)


@pytest.mark.parametrize("time", ["year", "date of death"])
def test_with_a_population_it_makes_an_annual_table(time):
    files = {"deaths.csv": register("id", time, "age", "sex"), "population.csv": population()}
    table, *_ = made.read_all(files)
    women = [row for row in people() if row["year"] == 2020 and row["sex"] == "F"]
    assert table.deaths["female"][1].tolist() == by_age(women, table.ages)
    assert table.exposure["female"].min() == 500


def test_a_part_of_a_year_makes_no_annual_table():
    rows = [row for row in people() if row["date of death"] < date(2020, 10, 1)]
    files = {"deaths.csv": register(*COLUMNS, rows=rows), "population.csv": population()}
    assert made.read_all(files)[0].years.tolist() == [2019]


def test_codes_are_folded_into_groups():
    causes, whole, covid = read("date of death", "age", "ICD-10")
    counts = Counter(row["ICD-10"] for row in people())
    assert (whole.of("both").sum(), covid.of("both").sum()) == (1500, counts["U07.1"])
    deaths = dict(zip(causes.causes, causes.of("both").sum(axis=(0, 2)), strict=True))
    assert {cause.codes: count for cause, count in deaths.items()}["I00-I99"] == counts["I21.9"]
    assert sum(deaths.values()) == 1500


def test_a_register_of_one_cause_is_not_all_deaths():
    rows = [row for row in people() if row["ICD-10"] == "U07.1"]
    assert [s.cause for s in read("date of death", "age", "ICD-10", rows=rows)] == ["covid"]


def test_stray_deaths_and_missing_months_make_no_zeros():
    rows = [row for row in people() if (row["year"], row["month"]) != (2019, 6)]
    stray = people()[0] | {"date of death": date(2016, 5, 5)}
    (series,) = read("date of death", "age", rows=[stray, *rows])
    assert series.edges[0] >= np.datetime64("2019-01-01")
    assert 30 <= np.isnan(series.of("both")[:, 0]).sum() < 35
    assert np.nansum(series.of("both")) == len(rows)
    assert {n.weight for n in series.source.notes if n.kind == "time not covered"} == {"remark"}


def test_more_than_stray_deaths_are_left_out_with_a_warning():
    earlier = [
        people()[0] | {"date of death": date(2014 + at % 4, 1 + at // 4, 5)} for at in range(48)
    ]
    (series,) = read("date of death", "age", rows=[*earlier, *people()])
    assert np.nansum(series.of("both")) == len(people())
    assert {n.weight for n in series.source.notes if n.kind == "time not covered"} == {"warning"}


def test_the_files_of_two_years_make_one_series():
    files = {
        f"deaths {year}.csv": register(*COLUMNS, rows=[r for r in people() if r["year"] == year])
        for year in (2019, 2020)
    }
    (series,) = made.read_all(files)
    assert np.nansum(series.of("both")) == 1500


def test_unknown_ages_and_sexes_count_and_unknown_dates_are_told():
    rows = [row | {"age": 999, "sex": "9"} for row in people()[:20]]
    rows += [people()[20] | {"date of death": "2020-02-31"}, *people()[21:]]
    (series,) = read("date of death", "age", "sex", rows=rows)
    assert series.of("both").sum() == pytest.approx(1499)
    assert {"rows without date", "unknown age"} <= {note.kind for note in series.source.notes}


@pytest.mark.parametrize(
    ("columns", "name", "answer", "count"),
    [
        (("date of death", "age", "schooling"), "deaths.csv", {"counts": "rows"}, 1500),
        (("registered", "age", "sex"), "list.csv", {"counts": "rows"}, 1500),
        (("registered", "age", "outcome"), "deaths.csv", {"where": ("outcome=Died",)}, 1000),
    ],
)
def test_rows_that_may_not_be_deaths_raise_a_question(columns, name, answer, count):
    headings = [{"registered": "date"}.get(column, column) for column in columns]
    with pytest.raises(OpenQuestion) as asked:
        read(*columns, name=name, headings=headings)
    assert f"--{next(iter(answer))}" in str(asked.value)
    (series,) = read(*columns, name=name, headings=headings, **answer)
    assert series.of("both").sum() == count


def test_several_rows_for_one_person_are_doubted():
    assert read(*COLUMNS)[0].source.doubts == ()
    (doubt,) = read(*COLUMNS, rows=[*people(), *people()[:500]])[0].source.doubts
    assert "500 rows seem to repeat" in doubt


def test_a_sparse_table_of_counts_is_no_register():
    counts = Counter((row["date of death"], row["age group"]) for row in people())
    table = made.text([[*labels, n] for labels, n in counts.items()], ["date", "age", "deaths"])
    report = read_files([InputFile.of("t.csv", table.encode())], ReadOptions())
    assert not report.sheets[0].personal


def test_a_table_whose_counts_are_blank_is_no_register():
    rows = [[day, sex, ""] for day in made.days(30) for sex in "FM"]
    with pytest.raises(LifeshockError):
        made.read(made.text(rows, ["date of death", "sex", "deaths"]))


def secrets_in(text):
    births = {str(row["date of birth"]) for row in people() if row["age"] > 3}
    dates = births.intersection(re.findall(r"\d{4}-\d\d-\d\d", text))
    return [*dates, *(secret for secret in SECRETS if secret in text)]


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (str, {}),
        (lambda text: text.partition("\n")[2], {}),
        (lambda text: "a,b,c,d,e\n" + text.partition("\n")[2], {}),
        (lambda text: "Extract for the board\n\n" + text.replace(",F", ",Q"), {}),
        (lambda text: text.replace(",2019-", ",Zzyx"), {}),
        (lambda text: text.replace("son,", "son,Zzyx,", 1), {}),
        (str, {"where": ("surname=Nobody",)}),
        (str, {"columns": {"surname": "sex"}}),
        (str, {"columns": {"surname": "age", "date of birth": "ignore"}}),
        (str, {"columns": {"surname": "date"}}),
        (str, {"columns": {"surname": "deaths"}}),
        (str, {"columns": {"surname": "region"}}),
    ],
)
def test_no_preview_and_no_refusal_shows_a_person(change, options):
    file = InputFile.of("deaths.csv", change(register(*COLUMNS, rows=people()[:200])).encode())
    preview, _ = previewed([file], ReadOptions(**options))
    assert secrets_in(json.dumps(preview)) == []
    assert preview["problem"] or preview["found"]


def test_nothing_about_a_person_is_printed_or_stored(lifeshock, home, tmp_path):
    path = tmp_path / "deaths.csv"
    path.write_text(register(*COLUMNS, "ICD-10"))
    said = [lifeshock(*command, path) for command in (["import"], ["inspect"])]
    stored = [file.read_bytes() for file in home.rglob("*") if file.is_file()]
    for file in home.rglob("*.sqlite"):
        with closing(sqlite3.connect(file)) as database:
            for (table,) in database.execute("SELECT name FROM sqlite_master WHERE type='table'"):
                for cell in (c for row in database.execute(f"SELECT * FROM {table}") for c in row):
                    with suppress(TypeError, zlib.error):
                        stored.append(zlib.decompress(cell))
    text = " ".join([*said, *(content.decode("latin-1") for content in stored)])
    assert "Circulatory" in text
    assert secrets_in(text) == []
    assert "K70.3" not in text


def test_deaths_by_year_need_ages():
    with pytest.raises(LifeshockError, match="no column is known to hold ages"):
        read("surname", "year", "sex")
