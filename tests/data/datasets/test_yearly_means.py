"""Populations by quarter or month, on invented figures."""

import pytest

from tests.made import MUL, mul, read, read_all, rows, text

QUARTERS = {"{}Q1": -30, "{}Q2": -10, "{}Q3": 15, "{}Q4": 25}
MONTHS = {f"{{}}-{month:02}": 2 * month - 13 for month in range(1, 13)}
DAYS = {"{}-02-15": -30, "{}-05-15": -10, "{}-08-15": 15, "{}-11-15": 25}
EVERY_THIRD_MONTH = {"Mar {}": -30, "Jun {}": -10, "Sep {}": 15, "Dec {}": 25}
DEATHS = text([row[:4] for row in rows()], ["year", "sex", "age", "deaths"])


def people(parts, years=(2019, 2020)):
    return [
        [label.format(year), sex, age, count + more]
        for year, sex, age, _, count in rows(years)
        for label, more in parts.items()
    ]


def beside_deaths(table, heading="population", **options):
    files = {"deaths.csv": DEATHS, "people.csv": text(table, ["period", "sex", "age", heading])}
    (found,) = read_all(files, place="Testvale", **options)
    return found


@pytest.mark.parametrize("parts", [QUARTERS, MONTHS, DAYS, EVERY_THIRD_MONTH])
def test_a_year_s_population_is_the_mean_of_its_parts(parts):
    found = beside_deaths(people(parts))
    assert mul(found) == pytest.approx(MUL)
    assert [note.kind for note in found.source.notes] == ["mean of the year"]


def test_a_year_that_lacks_a_quarter_is_named():
    found = beside_deaths([*people(QUARTERS), *people({"{}Q1": 0}, [2021])])
    assert "lacking in 2021" in " ".join(found.source.notes)


def test_the_user_can_choose_one_count():
    found = beside_deaths(people(QUARTERS), population_date="mid")
    assert found.exposure["female"][0, 0] == rows()[0][4] + 15


def test_annual_deaths_in_the_same_table():
    table = [[*row[:3], "deaths", row[3]] for row in rows()]
    table += [[*row[:3], "population", row[3]] for row in people(QUARTERS)]
    found = read(text(table, ["period", "sex", "age", "measure", "value"]))
    assert mul(found) == pytest.approx(MUL)


def test_one_quarter_s_person_years_do_not_stand_for_the_year():
    with pytest.raises(ValueError, match="add up person-years to whole years"):
        beside_deaths(people(QUARTERS), "exposure")
    found = beside_deaths(people(QUARTERS), "exposure", columns={"exposure": "population"})
    assert mul(found) == pytest.approx(MUL)
